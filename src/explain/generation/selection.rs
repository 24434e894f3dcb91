//! Narrates how parents are selected.

use crate::explain::mating::quote;
use crate::operators::Selection;
use crate::search::story::{Emphasis, Labels, NarratedEvent, Picture};
use crate::search::trace::{Participant, SelectionRule};
use crate::support::text;

/// The entrants of a larger tournament are not named in its sentence.
const MOST_NAMED_ENTRANTS: u32 = 6;

pub fn narrate(labels: &Labels, selected: Participant, rule: &SelectionRule) -> NarratedEvent {
    let name = labels.with_score(selected);
    match rule {
        SelectionRule::Tournament { size, entrants } => tournament(labels, selected, *size, entrants),
        &SelectionRule::Wheel { selection, pointer, arms } => {
            wheel(labels, selected, selection, pointer, arms)
        }
        SelectionRule::Script(printed) => {
            let sentence = format!("The script selects {name} as a parent.{}", quote(printed));
            NarratedEvent::new("by the script", sentence).with(selected, "selected", Emphasis::Wins)
        }
    }
}

/// The entrants of a tournament, each with its score as text. Different scores get different texts.
pub fn shown_scores(labels: &Labels, entrants: &[(Participant, f32)]) -> Vec<(Participant, String)> {
    let digits = text::digits_to_tell_apart(entrants.iter().map(|&(_, score)| score));
    let has_own_scores = has_own_scores(labels, entrants);
    let shown =
        |who, score| if has_own_scores { text::significant(score, digits) } else { labels.score(who) };
    entrants.iter().map(|&(who, score)| (who, shown(who, score))).collect()
}

/// Whether selection goes by other numbers than the fitness or the objective, as it does after fitness sharing.
fn has_own_scores(labels: &Labels, entrants: &[(Participant, f32)]) -> bool {
    entrants.iter().any(|&(who, score)| score.total_cmp(&labels.evaluation(who).score.value()).is_ne())
}

fn tournament(
    labels: &Labels,
    winner: Participant,
    size: u32,
    entrants: &[(Participant, f32)],
) -> NarratedEvent {
    let has_own_scores = has_own_scores(labels, entrants);
    let scores = shown_scores(labels, entrants);
    let best =
        scores.iter().find(|(who, _)| *who == winner).map(|(_, score)| score.clone()).unwrap_or_default();
    let is_tied = scores.iter().any(|(who, score)| *who != winner && *score == best);

    let name = text::capitalised(&labels.name(winner));
    let merit = if has_own_scores { "highest score" } else { labels.best_score_name() };
    let drawn = if size <= MOST_NAMED_ENTRANTS {
        labels.names(entrants.iter().map(|&(who, _)| who))
    } else {
        text::counted(size as usize, "individual")
    };
    let tie = if is_tied { " The order of the draw decides the tie." } else { "" };
    let sentence = if size == 1 {
        format!("A tournament of 1: only {drawn} is drawn at random, so it becomes a parent.")
    } else {
        format!(
            "A tournament of {size}: {drawn} are drawn at random. {name} has the {merit}, {best}, so it becomes a parent.{tie}"
        )
    };

    let mut event = NarratedEvent::new(format!("tournament of {size}"), sentence);
    for (who, score) in scores {
        let word = if who == winner { "wins" } else { "drawn" };
        let emphasis = if who == winner { Emphasis::Wins } else { Emphasis::Involved };
        let note = if has_own_scores { format!("{word}, score {score}") } else { word.into() };
        event = event.with(who, note, emphasis);
    }
    event
}

fn wheel(
    labels: &Labels,
    selected: Participant,
    selection: Selection,
    pointer: f64,
    arms: u32,
) -> NarratedEvent {
    let mut fraction = 0.0;
    let mut slice_start = 0.0;
    for &(who, slice_end) in &labels.trace().wheel {
        if who == selected {
            fraction = slice_end - slice_start;
        }
        slice_start = slice_end;
    }
    let places = if fraction < 0.01 { 3 } else { 1 };
    let percentage = text::decimal(100.0 * fraction, places) + "%";

    let (heading, rule) = match selection {
        Selection::Universal => (
            "universal sampling",
            format!(
                "One spin sets {arms} evenly spaced pointers, which are used in random order. This one is"
            ),
        ),
        Selection::Rank => (
            "rank selection",
            format!(
                "Each slice is proportional to the rank. Of individuals with equal {}, the later in the list gets the higher rank. The pointer stops",
                labels.score_name()
            ),
        ),
        _ => (
            "roulette wheel",
            "Each slice is proportional to the individual's score. The pointer stops".into(),
        ),
    };
    let name = labels.name(selected);
    let sentence = format!(
        "{rule} in the slice of {name}, which is {percentage} of the wheel, so {name} becomes a parent."
    );
    NarratedEvent::new(heading, sentence)
        .with(selected, "selected", Emphasis::Wins)
        .showing(Picture::Wheel { pointer, arms })
}
