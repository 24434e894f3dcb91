//! Narrates the choice of a move in tabu search, and the changes of temperature in annealing.

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent, Picture};
use crate::search::trace::MoveChoice;
use crate::search::{EvaluatedMove, TabuStatus};
use crate::support::text;

pub fn move_choice(labels: &Labels, choice: &MoveChoice) -> NarratedEvent {
    let shape = labels.generation.shape;
    let cells =
        |made: &EvaluatedMove| format!("{} and {}", shape.name_of(made.swap.0), shape.name_of(made.swap.1));
    let digits = text::digits_to_tell_apart(choice.best.iter().map(|candidate| candidate.score.value()));
    let score = |made: &EvaluatedMove| text::significant(made.score.value(), digits);
    let chosen = &choice.chosen;
    let result = format!("swapping {}, with {} {}", cells(chosen), labels.score_name(), score(chosen));
    let has_better_tabu_move = choice.best.iter().any(|other| other.score > chosen.score);
    let decision = match chosen.status {
        TabuStatus::Allowed if has_better_tabu_move => {
            format!("The best move is tabu, so the search takes the best allowed move: {result}.")
        }
        TabuStatus::Allowed => format!("The best allowed move is {result}."),
        TabuStatus::Aspiration { .. } => {
            format!(
                "The best move is {result}. It is tabu, but aspiration allows it, because it gives the best grid so far."
            )
        }
        TabuStatus::Tabu { .. } => {
            format!("All of them are tabu, so the search takes the best anyway: {result}.")
        }
    };
    let sentence = format!(
        "There are {1} from {0}. {decision}",
        labels.with_score(choice.current),
        text::counted(choice.count, "possible move")
    );

    let mut rows = Vec::new();
    for candidate in &choice.best {
        let is_chosen = candidate.swap == chosen.swap;
        let status = match candidate.status {
            TabuStatus::Allowed if is_chosen => "chosen".into(),
            TabuStatus::Allowed => "allowed".into(),
            TabuStatus::Tabu { steps_left } => format!("tabu: {}", text::counted(steps_left, "step")),
            TabuStatus::Aspiration { .. } => "aspiration".into(),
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
    NarratedEvent::new("the best moves", sentence).showing(Picture::Table { headings, rows })
}

pub fn cooling(before: f64, factor: f64) -> NarratedEvent {
    let after = before * factor;
    let sentence = format!(
        "A chain of moves is over, so the temperature falls from {before:.3} to {factor} × {before:.3} = {after:.3}."
    );
    NarratedEvent::new("cooling", sentence)
}

pub fn reheating(before: f64, after: f64) -> NarratedEvent {
    let sentence = format!(
        "Too many chains in a row have ended no better than they began. So the search is reheated, from the temperature {before:.3} to {after:.3}."
    );
    NarratedEvent::new("reheating", sentence)
}
