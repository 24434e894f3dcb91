//! The words and pictures of the events of tabu search.

use std::cmp::Reverse;

use super::{Move, Status};
use crate::operators::Mutation;
use crate::search::story::{CellMark, Emphasis, Grids, Labels, MarkedGrid, NarratedEvent, Picture};
use crate::search::trace::{EventKind, LISTED, Operator, Participant, Trace};
use crate::search::{Child, Individual};
use crate::support::text;

pub fn choice(trace: &mut Trace, current: Individual, moves: &[Move], chosen: Move) {
    let current = trace.participant(current);
    let count = moves.len();
    let mut best = moves.to_vec();
    best.sort_by_key(|other| (Reverse(other.score), other.is_allowed(), other.swap != chosen.swap));
    best.truncate(LISTED);
    if best.iter().all(|other| other.swap != chosen.swap) {
        best[LISTED - 1] = chosen;
    }
    trace.add_story(EventKind::Select, move |labels| narrate(labels, current, count, &best, &chosen));
}

pub fn swap(trace: &mut Trace, grid: &Child) {
    trace.add_variation(EventKind::Mutate, Operator::Mutation(Mutation::UnitSwap), &[], grid.genes());
}

/// `best` holds the best few of `count` moves, best first.
fn narrate(
    labels: &Labels,
    current: Participant,
    count: usize,
    best: &[Move],
    chosen: &Move,
) -> NarratedEvent {
    let shape = labels.generation.shape;
    let cells = |made: &Move| format!("{} and {}", shape.name_of(made.swap.0), shape.name_of(made.swap.1));
    let digits = text::digits_to_tell_apart(best.iter().map(|candidate| candidate.score.value()));
    let score = |made: &Move| text::significant(made.score.value(), digits);
    let result = format!("swapping {}, with {} {}", cells(chosen), labels.score_name(), score(chosen));
    let has_better_tabu_move = best.iter().any(|other| other.score > chosen.score);
    let decision = match chosen.status {
        Status::Allowed if has_better_tabu_move => {
            format!("The best move is tabu, so the search takes the best allowed move: {result}.")
        }
        Status::Allowed => format!("The best allowed move is {result}."),
        Status::Aspiration => {
            format!(
                "The best move is {result}. It is tabu, but aspiration allows it, because it beats the best grid so far."
            )
        }
        Status::Tabu { .. } => {
            format!("All of them are tabu, so the search takes the best anyway: {result}.")
        }
    };
    let sentence = format!(
        "There are {1} from {0}. {decision}",
        labels.with_score(current),
        text::counted(count, "possible move")
    );

    let mut rows = Vec::new();
    for candidate in best {
        let is_chosen = candidate.swap == chosen.swap;
        let status = match candidate.status {
            Status::Allowed if is_chosen => "chosen".into(),
            Status::Allowed => "allowed".into(),
            Status::Tabu { steps_left } => format!("tabu: {}", text::counted(steps_left, "step")),
            Status::Aspiration => "aspiration".into(),
        };
        let emphasis = if is_chosen {
            Emphasis::Wins
        } else if candidate.is_allowed() {
            Emphasis::Involved
        } else {
            Emphasis::Loses
        };
        rows.push((vec![cells(candidate), score(candidate), status], emphasis));
    }
    let headings = vec!["swap", labels.score_name(), "status"];
    let mut grid = MarkedGrid::of(labels, current, &labels.label(current));
    grid.set_mark(chosen.swap.0, CellMark::Changed);
    grid.set_mark(chosen.swap.1, CellMark::Changed);
    NarratedEvent::new("the best moves", sentence)
        .showing(Picture::Table { headings, rows })
        .with_grids(Grids::new(labels, vec![grid]).meaning(CellMark::Changed, "to be swapped"))
}
