//! The words and pictures of the events of backtracking. Nothing here changes the search.

use super::{Backtracking, Visit};
use crate::search::story::{CellMark, Effect, Grids, Labels, MarkedGrid, NarratedEvent};
use crate::search::trace::{EventKind, Operator, SurvivalRule, Trace};
use crate::search::{Child, FavouredValues, Individual};
use crate::sudoku::{BLANK, Cell, Grid, Shape, Values, bits};
use crate::support::text;

pub const CHOOSE: EventKind = EventKind::Own { name: "choose", phase: "Choice" };
pub const DEAD_END: EventKind = EventKind::Own { name: "dead end", phase: "Dead end" };
pub const EVALUATE: EventKind = EventKind::Own { name: "evaluate", phase: "Evaluation" };
pub const STEP_BACK: EventKind = EventKind::Own { name: "step back", phase: "Step back" };

/// The digit has just been placed, and `visit` is as it was before.
pub fn choice(trace: &mut Trace, backtracking: &Backtracking, visit: Visit) {
    let grid = backtracking.grid.clone();
    let shape = grid.shape();
    let cell = shape.name_of(visit.cell);
    let digit = shape.symbol(grid[visit.cell]);
    let sentence = if visit.untried.is_power_of_two() {
        format!("In {cell}, only the candidate {digit} is left to try, so it is placed.")
    } else {
        let candidates = digits(shape, visit.untried);
        format!(
            "In {cell}, the candidates {candidates} are left to try. The {digit} is drawn at random, and placed."
        )
    };
    trace.add_story(CHOOSE, move |labels| {
        let grids = marked(labels, &grid, visit.cell, CellMark::Placed);
        NarratedEvent { effect: Effect::Improves, ..NarratedEvent::new(&cell, &sentence).with_grids(grids) }
    });
}

/// Tells nothing if the grid is full.
pub fn dead_end(trace: &mut Trace, backtracking: &Backtracking) {
    let Some(&Visit { cell, .. }) = backtracking.path.last() else { return };
    if backtracking.grid[cell] != BLANK {
        return;
    }
    let grid = backtracking.grid.clone();
    let name = grid.shape().name_of(cell);
    let sentence = format!(
        "This is a dead end: {name} has no candidate, because its row, its column and its box together hold every digit."
    );
    trace.add_story(DEAD_END, move |labels| {
        let grids = marked(labels, &grid, cell, CellMark::Tried).meaning(CellMark::Tried, "no candidate");
        let event = NarratedEvent::new(&name, &sentence).with_grids(grids);
        NarratedEvent { effect: Effect::Changes, ..event }
    });
}

pub fn new_grid(trace: &mut Trace, grid: &Child) {
    let operator =
        Operator::Own { title: "backtracking", cause: "The digits that were taken back and placed" };
    trace.add_variation(EVALUATE, operator, &[], grid.genes());
}

pub fn replaces(trace: &mut Trace, new: Individual, old: Individual) {
    let pair = [trace.participant(new), trace.participant(old)];
    let story = move |labels: &Labels| {
        let [new, old] = pair.map(|who| labels.with_score(who));
        let sentence = format!(
            "{new} takes the place of {old}. The fitness is only reported, and does not guide this search."
        );
        NarratedEvent::new("always accepted", sentence).comparing(labels, pair, true)
    };
    trace.add_contest(EVALUATE, pair, true, SurvivalRule::Own(Box::new(story), None));
}

/// The digit has not been taken back yet.
pub fn step_back(trace: &mut Trace, grid: &Grid, visit: Visit) {
    let grid = grid.clone();
    let shape = grid.shape();
    let cell = shape.name_of(visit.cell);
    let digit = shape.symbol(grid[visit.cell]);
    let next = if visit.untried == 0 {
        "That cell has no other candidate to try, so the search must go further back.".into()
    } else {
        format!(
            "The next step goes on in that cell, where it can still try {}.",
            digits(shape, visit.untried)
        )
    };
    let sentence = format!("The {digit} in {cell} is taken back. {next}");
    trace.add_story(STEP_BACK, move |labels| {
        let grids =
            marked(labels, &grid, visit.cell, CellMark::Erased).meaning(CellMark::Erased, "taken back");
        NarratedEvent { effect: Effect::Changes, ..NarratedEvent::new(&cell, &sentence).with_grids(grids) }
    });
}

pub fn no_solution(trace: &mut Trace) {
    let sentence =
        "No choice is left to take back. Every possibility has failed, so the puzzle has no solution.";
    trace.add_story(STEP_BACK, move |_| NarratedEvent::new("no solution", sentence));
}

pub fn current_grid(backtracking: &Backtracking) -> FavouredValues {
    let open = backtracking.path.iter().filter(|visit| visit.untried != 0).map(|visit| visit.cell);
    FavouredValues::current_grid(backtracking.grid.clone(), "has more candidates", open)
}

fn marked(labels: &Labels, grid: &Grid, cell: Cell, mark: CellMark) -> Grids {
    let mut marked = MarkedGrid::partial(labels, "the grid", grid);
    marked.set_mark(cell, mark);
    Grids::new(labels, vec![marked])
}

fn digits(shape: Shape, set: Values) -> String {
    text::listed(bits(set).map(|digit| shape.symbol(digit as u8)))
}
