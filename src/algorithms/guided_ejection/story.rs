//! The words and pictures of the events of belief propagation.

use std::sync::Arc;

use super::beliefs::{Beliefs, Estimate, most_likely};
use crate::search::story::{
    CellMark, Emphasis, Grids, Labels, MarkedGrid, NarratedEvent, Picture, probability_bar,
};
use crate::search::trace::{EventKind, Operator, Trace};
use crate::search::{Child, FavouredValues};
use crate::sudoku::{Board, Cell, Grid, UnitKind};
use crate::support::text;

pub const ESTIMATE: EventKind = EventKind::Own { name: "estimate", phase: "Belief propagation" };
pub const REINFORCE: EventKind = EventKind::Own { name: "reinforce", phase: "Belief propagation" };
pub const PLACE_MOST_LIKELY: EventKind =
    EventKind::Own { name: "place most likely", phase: "Belief propagation" };

/// A longer table of candidates would leave no room for the grid on a small screen.
const MOST_ROWS: usize = 4;

/// Each box with an empty cell gets an event, about the cell whose estimates changed the most.
pub fn sweep(trace: &mut Trace, before: &Beliefs, after: &Beliefs, certainty: f64, board: &Board) {
    let shape = trace.shape;
    let cells: Vec<_> =
        before.estimates().zip(after.estimates()).map(|((cell, old), (_, new))| (cell, old, new)).collect();
    let puzzle = Arc::new(board.grid());
    let box_of = |cell| shape.locate(UnitKind::Box, cell).0;
    for in_box in cells.chunk_by(|first, second| box_of(first.0) == box_of(second.0)) {
        let largest = in_box
            .iter()
            .max_by(|first, second| change(&first.1, &first.2).total_cmp(&change(&second.1, &second.2)));
        if let Some((cell, old, new)) = largest.cloned() {
            let puzzle = Arc::clone(&puzzle);
            trace.add_story(ESTIMATE, move |labels| updated_cell(labels, &puzzle, cell, &old, &new));
        }
    }
    let favoured = most_likely_digits(after, board);
    trace.add_story(ESTIMATE, move |_| {
        let sentence = format!(
            "The sweep has updated every box. The certainty, which is the mean probability of the most likely choices, is now {}.",
            percent(certainty)
        );
        NarratedEvent::new("the most likely digits", sentence).showing(Picture::Favoured(favoured.clone()))
    });
}

fn change(before: &[Estimate], after: &[Estimate]) -> f32 {
    before.iter().zip(after).map(|(old, new)| (new.probability - old.probability).abs()).sum()
}

fn updated_cell(
    labels: &Labels,
    puzzle: &Grid,
    cell: Cell,
    before: &[Estimate],
    after: &[Estimate],
) -> NarratedEvent {
    let shape = puzzle.shape();
    let favourite = most_likely(after).map_or(0, |estimate| estimate.value);
    let mut candidates: Vec<(&Estimate, &Estimate)> = before.iter().zip(after).collect();
    // Of equally likely digits the favourite is the last, so the order is reversed to put it first.
    candidates.sort_by(|first, second| first.1.probability.total_cmp(&second.1.probability));
    candidates.reverse();

    let listed = if candidates.len() > MOST_ROWS { MOST_ROWS - 1 } else { candidates.len() };
    let mut rows = Vec::new();
    for (old, new) in &candidates[..listed] {
        let bar = probability_bar(new.probability);
        let row = vec![
            shape.symbol(new.value),
            percent(old.probability.into()),
            percent(new.probability.into()),
            bar,
        ];
        rows.push((row, if new.value == favourite { Emphasis::Wins } else { Emphasis::Involved }));
    }
    if listed < candidates.len() {
        let others = format!("{} more", candidates.len() - listed);
        rows.push((vec![others, String::new(), String::new(), String::new()], Emphasis::Involved));
    }
    let name = shape.name_of(cell);
    let sentence = format!(
        "In box {}, each missing digit becomes more likely where other digits and boxes compete less. {name} changes most, and its most likely digit is {}.",
        shape.locate(UnitKind::Box, cell).0 + 1,
        shape.symbol(favourite)
    );
    let picture = Picture::Table { headings: vec!["digit", "before", "after", ""], rows };

    let mut with_favourite = puzzle.clone();
    with_favourite[cell] = favourite;
    let mut grid = MarkedGrid::partial(labels, "the puzzle", &with_favourite);
    grid.mark_guesses(|_| CellMark::Given);
    grid.set_mark(cell, CellMark::Changed);
    let grids =
        Grids::new(labels, vec![grid]).meaning(CellMark::Changed, format!("most likely digit in {name}"));
    NarratedEvent::new(format!("probabilities in {name}"), sentence).showing(picture).with_grids(grids)
}

pub fn reinforcement(trace: &mut Trace, before: f64, after: f64, gain: f64, wanted_gain: f64) {
    let reason = if gain < wanted_gain { "less" } else { "more" };
    let result = if after > before {
        "rises, which sharpens the estimates"
    } else if after < before {
        "falls, which evens the estimates out"
    } else {
        "stays at its lowest"
    };
    let sentence = format!("The certainty gained {reason} than was wanted, so the reinforcement {result}.");
    let row = |label: &str, figure: String| (vec![label.to_owned(), figure], Emphasis::Involved);
    let rows = vec![
        row("wanted gain", format!("{:+.3}%", wanted_gain * 100.0)),
        row("actual gain", format!("{:+.3}%", gain * 100.0)),
        row("reinforcement before", format!("{before:+.4}")),
        row("reinforcement after", format!("{after:+.4}")),
    ];
    trace.add_story(REINFORCE, move |_| {
        let table = Picture::Table { headings: vec!["quantity", "value"], rows: rows.clone() };
        NarratedEvent::new("reinforcement", &sentence).showing(table)
    });
}

pub fn likely_digits(trace: &mut Trace, grid: &Child) {
    let operator =
        Operator::Own { title: "belief propagation", cause: "The digits with a probability over 50%" };
    trace.add_variation(EventKind::Survive, operator, &[], grid.genes());
}

pub fn guess(trace: &mut Trace, grid: &Child) {
    let cause = "The estimates are finished. From the most likely down, all digits that fit";
    trace.add_variation(
        PLACE_MOST_LIKELY,
        Operator::Own { title: "belief propagation", cause },
        &[],
        grid.genes(),
    );
}

/// The most likely value of each empty cell of the board, with its probability as its strength.
pub fn most_likely_digits(beliefs: &Beliefs, board: &Board) -> FavouredValues {
    let mut favoured = FavouredValues::new("Most likely digits", "probability", board.grid());
    for (cell, estimates) in beliefs.estimates() {
        if let Some(estimate) = most_likely(&estimates) {
            favoured.set(cell, estimate.value, estimate.probability);
        }
    }
    favoured
}

fn percent(probability: f64) -> String {
    text::decimal(probability * 100.0, 1) + "%"
}
