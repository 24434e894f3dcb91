//! The grids that an event is about. Each cell has a *mark*, which says where its digit came from or what
//! happened to it. The view turns a mark into a style, and the handout turns it into a letter.

use std::collections::BTreeSet;

use super::ants;
use super::ejection::ejected_cells;
use super::labels::Labels;
use super::narration::Narration;
use super::variation::role_name;
use crate::operators::crossover::MaskRule;
use crate::operators::ejection::Constraint;
use crate::search::trace::{
    AntEvent, Details, EjectionMove, Genes, MoveChoice, Operator, ParentRecord, Participant, SurvivalRule,
    Variation,
};
use crate::search::{Acceptance, CellSwap, EvenIfWorse, Role};
use crate::sudoku::{BLANK, Cell, Grid, Shape, UnitKind, fitness};
use crate::support::text;

pub struct Grids {
    pub shape: Shape,
    pub all: Vec<MarkedGrid>,
    /// The index of the grid to show if there is room for only one.
    pub main: usize,
    /// The name of each parent, for the marks `FromParent`.
    parent_names: Vec<String>,
    /// The meaning of the mark `Changed`.
    change_name: &'static str,
}

pub struct MarkedGrid {
    pub title: String,
    /// Its fitness or another figure, with the name of that figure.
    pub figure: String,
    pub genes: Genes,
    /// One mark for each of the genes.
    marks: Vec<CellMark>,
    /// For a parent, its number among the parents.
    pub parent: Option<usize>,
}

/// A legend lists the marks in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellMark {
    /// The child has this digit from the parent with this number.
    FromParent(usize),
    /// Several parents have this digit here, and no mask says which of them gave it.
    Shared,
    /// No parent has this digit here.
    FromNoParent,
    Changed,
    Placed,
    Ejected,
    /// The cell, or one of the row, that a move of the ejection search tried to fill.
    Tried,
    Empty,
    /// A parent's digit that the child does not take.
    NotTaken,
    Guessed,
    Given,
}

impl Grids {
    fn new(labels: &Labels, grids: Vec<MarkedGrid>) -> Self {
        Self {
            shape: labels.generation.shape,
            main: grids.len().saturating_sub(1),
            all: grids,
            parent_names: Vec::new(),
            change_name: "changed",
        }
    }

    /// The grids of some individuals, as they are. The first is the main one.
    pub fn of_individuals(labels: &Labels, individuals: &[(Participant, String)]) -> Self {
        let grids = individuals.iter().map(|(who, title)| MarkedGrid::of(labels, *who, title)).collect();
        Self { main: 0, ..Self::new(labels, grids) }
    }

    /// Each mark that occurs in the `shown` grids, with its meaning.
    pub fn legend(&self, shown: &[MarkedGrid]) -> Vec<(CellMark, String)> {
        let mut marks = BTreeSet::new();
        for grid in shown {
            marks.extend(self.shape.cells().map(|cell| grid.mark(cell)));
        }
        marks.into_iter().map(|mark| (mark, self.meaning(mark))).collect()
    }

    fn meaning(&self, mark: CellMark) -> String {
        let words = match mark {
            CellMark::FromParent(parent) => return format!("from {}", self.parent_names[parent]),
            CellMark::Shared => "in several parents",
            CellMark::FromNoParent => "in no parent",
            CellMark::Changed => self.change_name,
            CellMark::Placed => "placed",
            CellMark::Ejected => "ejected",
            CellMark::Tried => "tried",
            CellMark::Empty => "· empty",
            CellMark::NotTaken => "not taken",
            CellMark::Guessed => "guessed",
            CellMark::Given => "given",
        };
        words.into()
    }
}

impl MarkedGrid {
    /// A grid in which each cell is marked as given, guessed or empty.
    fn new(labels: &Labels, title: &str, figure: String, genes: &[u8]) -> Self {
        let givens = &labels.generation.givens;
        let mark = |cell: Cell| match genes[cell] {
            BLANK => CellMark::Empty,
            digit if digit == givens[cell] => CellMark::Given,
            _ => CellMark::Guessed,
        };
        let marks = (0..genes.len()).map(Cell::at).map(mark).collect();
        Self { title: title.into(), figure, genes: genes.into(), marks, parent: None }
    }

    fn of(labels: &Labels, who: Participant, title: &str) -> Self {
        let figure = format!("{} {}", labels.score_name(), labels.score(who));
        Self::new(labels, title, figure, &labels.trace().get(who).genes)
    }

    /// A grid on the way to a child. It has a fitness, but no objective yet.
    fn unfinished(labels: &Labels, title: &str, genes: &[u8]) -> Self {
        let figure = format!("fitness {}", fitness(labels.generation.shape, genes));
        Self::new(labels, title, figure, genes)
    }

    /// A grid whose figure is its number of empty cells.
    fn partial(labels: &Labels, title: &str, grid: &Grid) -> Self {
        Self::new(labels, title, text::counted(grid.empty_cells(), "empty cell"), grid.bytes())
    }

    /// Gives each guessed digit the mark that `mark` chooses for its cell.
    fn mark_guesses(&mut self, mark: impl Fn(Cell) -> CellMark) {
        for (index, old_mark) in self.marks.iter_mut().enumerate() {
            if *old_mark == CellMark::Guessed {
                *old_mark = mark(Cell::at(index));
            }
        }
    }

    pub fn caption(&self) -> String {
        format!("{}: {}", self.title, self.figure)
    }

    pub fn mark(&self, cell: Cell) -> CellMark {
        self.marks[cell.index()]
    }
}

impl Narration {
    /// The grids that show what an event does, if it makes, changes or compares grids.
    pub fn grids(&self, at: usize) -> Option<Grids> {
        let labels = &self.labels;
        match &self.events()[at].details {
            Details::Variation { child, variation, .. } => Some(self.variation_grids(at, *child, variation)),
            Details::EjectionMove(attempt) => Some(ejection_grids(labels, attempt)),
            Details::Ants(event) => self.ant_grid(at, event),
            Details::MoveChoice(choice) => Some(chosen_move_grid(labels, choice)),
            &Details::Survival {
                rule: SurvivalRule::Acceptance { candidate, incumbent, acceptance },
                ..
            } => {
                let are_unrelated =
                    matches!(acceptance, Acceptance::Always(EvenIfWorse::Migrant | EvenIfWorse::Restart));
                if are_unrelated {
                    let [old, new] = [incumbent, candidate].map(|who| (who, labels.label(who)));
                    return Some(Grids { main: 1, ..Grids::of_individuals(labels, &[old, new]) });
                }
                Some(compared_grids(labels, incumbent, candidate))
            }
            Details::Survival { rule: SurvivalRule::RestrictedTournament { child, nearest, .. }, .. } => {
                Some(compared_grids(labels, nearest[0].0, *child))
            }
            _ => None,
        }
    }

    fn variation_grids(&self, at: usize, child: Participant, variation: &Variation) -> Grids {
        let labels = &self.labels;
        if !variation.parents.is_empty() {
            return family_grids(labels, child, variation);
        }
        let crossover = self.crossover_before(at, child);
        let is_unchanged = matches!(variation.operator, Operator::NoMutation { .. });
        if is_unchanged && let Some(crossover) = crossover {
            return family_grids(labels, child, crossover);
        }
        if is_unchanged || variation.before.is_empty() {
            let title = if self.makes_trial(at) { role_name(Role::Trial).into() } else { labels.name(child) };
            return Grids::new(labels, vec![MarkedGrid::unfinished(labels, &title, &variation.after)]);
        }

        let before = MarkedGrid::unfinished(labels, "before", &variation.before);
        let after = MarkedGrid::unfinished(labels, "after", &variation.after);
        let mut grids = differing_grids(labels, before, after);
        if matches!(variation.operator, Operator::Mutation(_) | Operator::ScriptedMutation) {
            grids.change_name = "mutated";
            if let Some(crossover) = crossover {
                grids.parent_names = parent_names(labels, crossover);
                for grid in &mut grids.all {
                    grid.mark_guesses(|cell| source(crossover, cell));
                }
            }
        }
        grids
    }

    /// The puzzle with the first cell of each ant, or the grid of one ant after its choice.
    fn ant_grid(&self, at: usize, event: &AntEvent) -> Option<Grids> {
        let labels = &self.labels;
        match event {
            AntEvent::Start { puzzle, cells } => {
                let mut grid = MarkedGrid::partial(labels, "the puzzle", puzzle);
                grid.mark_guesses(|_| CellMark::Given);
                for cell in cells {
                    grid.marks[cell.index()] = CellMark::Changed;
                }
                Some(Grids { change_name: "an ant starts here", ..Grids::new(labels, vec![grid]) })
            }
            AntEvent::Choice(choice) => {
                let filled = ants::grid_after(&self.events()[..=at], choice.ant)?;
                let mut grid = MarkedGrid::partial(labels, &format!("ant {}", choice.ant + 1), &filled);
                grid.marks[choice.cell.index()] = CellMark::Placed;
                for (cell, _) in &choice.forced {
                    grid.marks[cell.index()] = CellMark::Changed;
                }
                Some(Grids { change_name: "forced", ..Grids::new(labels, vec![grid]) })
            }
            _ => None,
        }
    }

    /// The crossover of this child, if that is the event just before.
    fn crossover_before(&self, at: usize, child: Participant) -> Option<&Variation> {
        match &self.events()[at.checked_sub(1)?].details {
            Details::Variation { child: same, variation, .. }
                if *same == child && variation.operator.is_crossover() =>
            {
                Some(variation)
            }
            _ => None,
        }
    }
}

/// Which parent a cell of the child has its digit from.
fn source(variation: &Variation, cell: Cell) -> CellMark {
    let has_digit = |&parent: &usize| variation.parents[parent].genes[cell] == variation.after[cell];
    let owners: Vec<usize> = (0..variation.parents.len()).filter(has_digit).collect();
    if let Operator::Crossover { crossover, mask, .. } = &variation.operator {
        let mask_names_parents = !matches!(crossover.rule(), MaskRule::Edge | MaskRule::Ray);
        let named = usize::from(mask[cell]);
        if mask_names_parents && owners.contains(&named) {
            return CellMark::FromParent(named);
        }
    }
    match owners[..] {
        [] => CellMark::FromNoParent,
        [only] => CellMark::FromParent(only),
        _ => CellMark::Shared,
    }
}

/// The parents and then their child. In a parent, the digits that the child takes have the same mark as there.
fn family_grids(labels: &Labels, child: Participant, variation: &Variation) -> Grids {
    let title = if variation.parent(Role::Base).is_some() {
        role_name(Role::FirstChild).into()
    } else if variation.parent(Role::Subtracted).is_some() {
        role_name(Role::Trial).into()
    } else {
        labels.name(child)
    };
    let mut child_grid = MarkedGrid::unfinished(labels, &title, &variation.after);
    child_grid.mark_guesses(|cell| source(variation, cell));

    let mut grids = Vec::new();
    for (number, parent) in variation.parents.iter().enumerate() {
        let role = role_name(parent.role);
        let mut grid = match parent.participant {
            Some(who) if labels.holds_one_grid() => MarkedGrid::of(labels, who, &labels.label(who)),
            Some(who) => {
                MarkedGrid::of(labels, who, &format!("{} {}", caption_role(parent), labels.label(who)))
            }
            None => MarkedGrid::unfinished(labels, role, &parent.genes),
        };
        grid.parent = Some(number);
        grid.mark_guesses(|cell| match child_grid.mark(cell) {
            CellMark::FromParent(giver) if giver == number => CellMark::FromParent(number),
            CellMark::Shared if parent.genes[cell] == variation.after[cell] => CellMark::Shared,
            _ => CellMark::NotTaken,
        });
        grids.push(grid);
    }
    grids.push(child_grid);
    Grids { parent_names: parent_names(labels, variation), ..Grids::new(labels, grids) }
}

fn caption_role(parent: &ParentRecord) -> &'static str {
    match parent.role {
        Role::CurrentPosition => "particle",
        Role::Kicked => "parent",
        role => role_name(role),
    }
}

fn parent_names(labels: &Labels, variation: &Variation) -> Vec<String> {
    let is_twice =
        |who| variation.parents.iter().filter(|parent| parent.participant == Some(who)).count() > 1;
    let name = |parent: &ParentRecord| match parent.participant {
        Some(who) if is_twice(who) => format!("the {}", parent.role.name()),
        Some(who) => labels.label(who),
        None => format!("the {}", role_name(parent.role)),
    };
    variation.parents.iter().map(name).collect()
}

fn chosen_move_grid(labels: &Labels, choice: &MoveChoice) -> Grids {
    let mut grid = MarkedGrid::of(labels, choice.current, &labels.label(choice.current));
    let CellSwap(first, second) = choice.chosen.swap;
    grid.marks[first.index()] = CellMark::Changed;
    grid.marks[second.index()] = CellMark::Changed;
    Grids { change_name: "to be swapped", ..Grids::new(labels, vec![grid]) }
}

fn compared_grids(labels: &Labels, incumbent: Participant, candidate: Participant) -> Grids {
    let [old, new] = [incumbent, candidate].map(|who| MarkedGrid::of(labels, who, &labels.label(who)));
    Grids { change_name: "different", ..differing_grids(labels, old, new) }
}

/// Two grids, with a mark on each cell in which they differ.
fn differing_grids(labels: &Labels, mut first: MarkedGrid, mut second: MarkedGrid) -> Grids {
    for cell in labels.generation.shape.cells() {
        if first.genes[cell] != second.genes[cell] {
            first.marks[cell.index()] = CellMark::Changed;
            second.marks[cell.index()] = CellMark::Changed;
        }
    }
    Grids::new(labels, vec![first, second])
}

fn ejection_grids(labels: &Labels, attempt: &EjectionMove) -> Grids {
    let shape = labels.generation.shape;
    let mut before = MarkedGrid::partial(labels, "before", &attempt.before);
    let mut after = MarkedGrid::partial(labels, "after", &attempt.after);
    for cell in ejected_cells(attempt) {
        before.marks[cell.index()] = CellMark::Ejected;
        after.marks[cell.index()] = CellMark::Ejected;
    }
    if let Some(placement) = attempt.placement {
        after.marks[placement.cell(shape).index()] = CellMark::Placed;
    } else {
        let tried: Vec<Cell> = match attempt.constraint {
            Constraint::Cell { row, column } => vec![shape.cell(row, column)],
            Constraint::Row { row, .. } => shape.unit(UnitKind::Row, row).collect(),
        };
        for cell in tried {
            if after.mark(cell) != CellMark::Given {
                before.marks[cell.index()] = CellMark::Tried;
                after.marks[cell.index()] = CellMark::Tried;
            }
        }
    }
    Grids::new(labels, vec![before, after])
}
