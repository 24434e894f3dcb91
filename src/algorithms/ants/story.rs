//! The words and pictures of the ant colony's events. Nothing here changes the search.

use super::AntColony;
use super::ant::Ant;
use super::pheromone::Pheromone;
use crate::search::story::{
    CellMark, Emphasis, Grids, Labels, MarkedGrid, NarratedEvent, Picture, probability_bar,
};
use crate::search::trace::{EventKind, Operator, Participant, SurvivalRule, Trace};
use crate::search::{FavouredValues, FirstGrids, Individual, Nouns, Outline, Population};
use crate::sudoku::{BLANK, Board, Cell, Grid, Shape, UnitKind, Values, bits};
use crate::support::text;

const FIRST_GRIDS: FirstGrids = FirstGrids {
    line: "let each ant fill in a grid",
    origin: "filled in by the ants and by propagation, before any pheromone was deposited",
};
const NOUNS: Nouns = Nouns {
    member: "grid",
    old_and_new: ["Older grids", "New grids"],
    new_label: "ant ",
    new_name: "ant ",
    ..Nouns::POPULATION
};
pub const OUTLINE: Outline =
    Outline { nouns: NOUNS, has_parents: false, ..Outline::population("Ant colony", FIRST_GRIDS) };

pub const PLACE_ANTS: EventKind = EventKind::Own { name: "place ants", phase: "Construction" };
pub const CHOOSE_DIGIT: EventKind = EventKind::Own { name: "choose digit", phase: "Construction" };
pub const FINISH_GRID: EventKind = EventKind::Own { name: "finish grid", phase: "Construction" };
pub const REWARD: EventKind = EventKind::Own { name: "reward", phase: "Pheromone update" };
pub const DEPOSIT: EventKind = EventKind::Own { name: "deposit", phase: "Pheromone update" };
pub const LOWER_REWARD: EventKind = EventKind::Own { name: "lower reward", phase: "Pheromone update" };

/// How an ant chose the digit of its cell.
#[derive(Clone, Copy)]
pub struct Choice {
    pub candidates: Values,
    pub is_greedy: bool,
    pub greediness: f64,
    pub pheromone_after: f32,
}

pub fn first_cells(trace: &mut Trace, puzzle: &Board, ants: &[Ant]) {
    let puzzle = puzzle.grid();
    let cells: Vec<Cell> = ants.iter().map(Ant::cell).collect();
    trace.add_story(PLACE_ANTS, move |labels| {
        let sentence = format!(
            "Each ant gets its own copy of the puzzle, in which all forced cells are filled in. It starts on a random cell, and goes on in reading order. Ant 1 starts on {}.",
            puzzle.shape().name_of(cells[0])
        );
        let mut grid = MarkedGrid::partial(labels, "the puzzle", &puzzle);
        grid.mark_guesses(|_| CellMark::Given);
        for &cell in &cells {
            grid.set_mark(cell, CellMark::Changed);
        }
        let grids = Grids::new(labels, vec![grid]).meaning(CellMark::Changed, "an ant starts here");
        NarratedEvent::new("the first cells", sentence).with_grids(grids)
    });
}

/// The ant has placed its digit, whose pheromone has not been lowered yet.
pub fn choice(trace: &mut Trace, ant: &Ant, choice: Choice, pheromone: &Pheromone) {
    let shape = trace.shape;
    let number = ant.number;
    let cell = ant.cell();
    let digit = ant.board.bytes()[cell];
    let candidates: Vec<(u8, f32)> =
        bits(choice.candidates).map(|other| (other as u8, pheromone[(cell, other as u8)])).collect();
    let before = pheromone[(cell, digit)];
    let forced: Vec<Cell> =
        ant.board.placed().iter().copied().rev().take_while(|&other| other != cell).collect();
    let filled = filled_columns(&ant.board);
    trace.add_story(CHOOSE_DIGIT, move |labels| {
        let name = format!("ant {}", number + 1);
        let place = shape.name_of(cell);
        let symbol = shape.symbol(digit);
        let decision = if choice.is_greedy {
            format!("{name} is greedy this time, so in {place} it takes the digit {symbol}: no candidate has more pheromone.")
        } else if choice.greediness > 0.0 {
            let greediness = text::percent(choice.greediness);
            format!("In {place}, {name} draws the digit {symbol}. The first probability includes {greediness} for a greedy choice.")
        } else {
            format!("In {place}, {name} has {} candidates, and draws the digit {symbol}.", candidates.len())
        };
        let lowering = match [before, choice.pheromone_after].map(amount) {
            [before, after] if before == after => String::new(),
            [before, after] => format!(" Its pheromone then falls from {before} to {after}."),
        };
        let propagation = match forced.len() {
            0 => "This forces no other cell.".into(),
            count => format!("This forces {}.", text::counted(count, "other cell")),
        };
        let mut grid = MarkedGrid::partial(labels, &name, &unfinished_grid(labels, number, &filled));
        grid.set_mark(cell, CellMark::Placed);
        for &other in &forced {
            grid.set_mark(other, CellMark::Changed);
        }
        NarratedEvent::new(format!("{name} in {place}"), format!("{decision}{lowering} {propagation}"))
            .showing(probabilities(shape, &candidates, digit, choice.greediness as f32))
            .with_grids(Grids::new(labels, vec![grid]).meaning(CellMark::Changed, "forced"))
    });
}

/// For each row, the set of its filled columns. A whole grid for every choice would take too much memory.
fn filled_columns(board: &Board) -> Vec<Values> {
    let mut filled = vec![0; board.shape().side()];
    for &cell in board.placed() {
        let (row, column) = board.shape().locate(UnitKind::Row, cell);
        filled[row] |= 1 << column;
    }
    filled
}

/// The finished grid of an ant, without the cells that it filled later.
fn unfinished_grid(labels: &Labels, ant: usize, filled_columns: &[Values]) -> Grid {
    let trace = labels.trace();
    let finished = &trace.individuals[trace.initial + ant].genes;
    let mut grid = Grid::empty(trace.shape);
    for (row, &columns) in filled_columns.iter().enumerate() {
        for column in bits(columns) {
            let cell = trace.shape.cell(row, column);
            grid[cell] = finished[cell];
        }
    }
    grid
}

fn probabilities(shape: Shape, candidates: &[(u8, f32)], chosen: u8, greediness: f32) -> Picture {
    let mut candidates = candidates.to_vec();
    candidates.sort_by(|first, second| second.1.total_cmp(&first.1));
    let total: f32 = candidates.iter().map(|(_, pheromone)| pheromone).sum();
    let mut rows = Vec::new();
    for (rank, (digit, pheromone)) in candidates.into_iter().enumerate() {
        let by_greed = if rank == 0 { greediness } else { 0.0 };
        let probability = by_greed + (1.0 - greediness) * pheromone / total;
        let chance = format!(
            "{:>5}% {}",
            text::decimal((probability * 100.0).into(), 1),
            probability_bar(probability)
        );
        let emphasis = if digit == chosen { Emphasis::Wins } else { Emphasis::Involved };
        rows.push((vec![shape.symbol(digit), amount(pheromone), chance], emphasis));
    }
    Picture::Table { headings: vec!["digit", "pheromone", "probability"], rows }
}

pub fn finished_grid(trace: &mut Trace, ant: &Ant) {
    let result = match ant.board.grid().empty_cells() {
        0 => "It could fill them all, so its grid is a solution.".into(),
        count => format!("It has left {}, where no digit fits.", text::counted(count, "empty cell")),
    };
    let outcome = format!("has visited every cell. {result}");
    trace.add_variation(FINISH_GRID, Operator::Construction { outcome }, &[], ant.board.bytes());
}

pub fn new_grids(trace: &mut Trace, older: &Population, new: &Population) {
    let sentence = "The grids of the last generation are forgotten. The colony remembers only the pheromone and the stored grid.";
    let story = move |_: &Labels| NarratedEvent::new("new grids", sentence);
    let reason = |labels: &Labels, who: Participant| {
        if labels.is_child(who) {
            "survives, because its grid was made in this generation.".into()
        } else {
            "is removed, because the ants make new grids in every generation.".into()
        }
    };
    let rule = SurvivalRule::Own(Box::new(story), Some(Box::new(reason)));
    trace.add_survival(EventKind::Survive, trace.all_of(new), trace.all_of(older), rule);
}

pub fn reward(trace: &mut Trace, best_ant: Individual, reward: f32, reward_to_beat: f32) {
    let ant = trace.participant(best_ant);
    let empty_cells = Grid::from_bytes(trace.shape, best_ant.genes).empty_cells();
    let to_beat = amount(reward_to_beat);
    let outcome = if reward_to_beat == 0.0 {
        "No grid is stored yet, so this one is stored.".into()
    } else if reward > reward_to_beat {
        format!("That beats the stored grid's {to_beat}, so this grid is stored in its place.")
    } else {
        format!("That does not beat the stored grid's {to_beat}, so the stored grid stays.")
    };
    trace.add_story(REWARD, move |labels| {
        let rule = if empty_cells == 0 {
            "for which a solution counts as having one"
        } else {
            "which is cells / empty cells"
        };
        let sentence = format!(
            "The best of the ants is {}, with {}. Its reward, {rule}, is {}. {outcome}",
            labels.name(ant),
            text::counted(empty_cells, "empty cell"),
            amount(reward)
        );
        NarratedEvent::new("the reward", sentence).with(ant, "best", Emphasis::Wins)
    });
}

/// The cell has got its deposit. Only the first cell with a choice of digits gets an event, as an example.
pub fn deposit(trace: &mut Trace, colony: &AntColony, cell: Cell, before: f32, rate: f64) {
    let shape = trace.shape;
    let had_choice =
        |&other: &Cell| colony.puzzle.candidates(other) != 0 && colony.stored_grid[other] != BLANK;
    if shape.cells().find(had_choice) != Some(cell) {
        return;
    }
    let stored_digit = colony.stored_grid[cell];
    let mut rows = Vec::new();
    for digit in bits(colony.puzzle.candidates(cell)).map(|digit| digit as u8) {
        let now = amount(colony.pheromone[(cell, digit)]);
        if digit == stored_digit {
            rows.push((vec![shape.symbol(digit), amount(before), now], Emphasis::Wins));
        } else {
            rows.push((vec![shape.symbol(digit), now.clone(), now], Emphasis::Involved));
        }
    }
    let sentence = format!(
        "The pheromone on each digit of the stored grid moves {} of the way to its reward, {}. The table shows the cell {}, where that grid has the digit {}.",
        text::percent(rate),
        amount(colony.stored_reward),
        shape.name_of(cell),
        shape.symbol(stored_digit)
    );
    trace.add_story(DEPOSIT, move |_| {
        let headings = vec!["digit", "pheromone before", "after"];
        NarratedEvent::new("deposit", &sentence).showing(Picture::Table { headings, rows: rows.clone() })
    });
}

pub fn lower_reward(trace: &mut Trace, before: f32, after: f32) {
    trace.add_story(LOWER_REWARD, move |_| {
        let digits = text::digits_to_tell_apart([before, after]);
        let [before, after] = [before, after].map(|reward| text::significant(reward, digits));
        let sentence = if before == after {
            format!("The reward of the stored grid stays {before}, because the reward loss is 0.")
        } else {
            format!(
                "The reward of the stored grid falls from {before} to {after}. So in time a slightly worse grid can take its place, and lead the ants elsewhere."
            )
        };
        let row = |time: &str, reward| (vec![time.to_owned(), reward], Emphasis::Involved);
        let rows = vec![row("before", before), row("after", after)];
        NarratedEvent::new("the reward falls", sentence).showing(Picture::Table { headings: vec!["", "reward"], rows })
    });
}

/// The candidate with the most pheromone in each empty cell. Its strength is its share of the cell's pheromone.
/// A cell stays empty while all its candidates have the same amount.
pub fn favoured_digits(pheromone: &Pheromone, puzzle: &Board) -> FavouredValues {
    let mut favoured = FavouredValues::new("Favoured digits", "share of pheromone", puzzle.grid());
    for cell in puzzle.shape().cells() {
        let candidates = puzzle.candidates(cell);
        if candidates != 0 {
            let strongest = pheromone.strongest(cell, candidates);
            let most = pheromone[(cell, strongest)];
            let others_have_less = bits(candidates).any(|digit| pheromone[(cell, digit as u8)] < most);
            let digit = if others_have_less { strongest } else { BLANK };
            favoured.set(cell, digit, most / pheromone.total(cell, candidates));
        }
    }
    favoured
}

fn amount(pheromone: f32) -> String {
    text::significant(pheromone, 3)
}
