//! The grids of an event that makes or changes a child.

use super::variation::{Stage, role_name};
use crate::operators::crossover::MaskRule;
use crate::search::Structure;
use crate::search::story::{CellMark, Grids, Labels, MarkedGrid};
use crate::search::trace::{Operator, ParentRecord, Variation};
use crate::sudoku::Cell;

impl Stage<'_> {
    pub fn grids(&self) -> Grids {
        let Self { labels, child, variation, crossover_before, .. } = *self;
        let title = self.next_role.map_or_else(|| labels.name(child), |role| role_name(role).into());
        if !variation.parents.is_empty() {
            return family_grids(labels, &title, variation);
        }
        let is_unchanged = matches!(variation.operator, Operator::NoMutation { .. });
        if is_unchanged && let Some(crossover) = crossover_before {
            return family_grids(labels, &title, crossover);
        }
        if is_unchanged || variation.before.is_empty() {
            return Grids::new(labels, vec![MarkedGrid::unfinished(labels, &title, &variation.after)]);
        }
        let before = MarkedGrid::unfinished(labels, "before", &variation.before);
        let after = MarkedGrid::unfinished(labels, "after", &variation.after);
        let mut grids = Grids::differing(labels, before, after);
        if variation.operator.is_mutation() && labels.structure() != Structure::OneGrid {
            grids = grids.meaning(CellMark::Changed, "mutated");
            if let Some(crossover) = crossover_before {
                grids = with_names_of_parents(grids, labels, crossover);
                for grid in &mut grids.all {
                    grid.mark_guesses(|cell| source(crossover, cell));
                }
            }
        }
        grids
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
fn family_grids(labels: &Labels, title: &str, variation: &Variation) -> Grids {
    let mut child_grid = MarkedGrid::unfinished(labels, title, &variation.after);
    child_grid.mark_guesses(|cell| source(variation, cell));

    let mut grids = Vec::new();
    for (number, parent) in variation.parents.iter().enumerate() {
        let role = role_name(parent.role);
        let mut grid = match parent.participant {
            Some(who) if labels.structure() == Structure::OneGrid => {
                MarkedGrid::of(labels, who, &labels.label(who))
            }
            Some(who) => MarkedGrid::of(labels, who, &format!("{role} {}", labels.label(who))),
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
    with_names_of_parents(Grids::new(labels, grids), labels, variation)
}

fn with_names_of_parents(mut grids: Grids, labels: &Labels, variation: &Variation) -> Grids {
    let is_twice =
        |who| variation.parents.iter().filter(|parent| parent.participant == Some(who)).count() > 1;
    let name = |parent: &ParentRecord| match parent.participant {
        Some(who) if is_twice(who) => format!("the {}", parent.role.name()),
        Some(who) => labels.label(who),
        None => format!("the {}", role_name(parent.role)),
    };
    for (number, parent) in variation.parents.iter().enumerate() {
        grids = grids.meaning(CellMark::FromParent(number), format!("from {}", name(parent)));
    }
    grids
}
