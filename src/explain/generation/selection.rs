//! Narrates how parents are selected.

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent, Picture};
use crate::explain::mating::quote;
use crate::operators::Selection;
use crate::search::Role;
use crate::search::trace::{LISTED, Participant, SelectionRule};
use crate::support::text;

/// The entrants of a larger tournament are not named in its sentence.
const MOST_NAMED_ENTRANTS: u32 = 6;

/// `scores` holds the score and the niche count of each individual.
pub fn sharing(labels: &Labels, scores: &[(f32, f32)]) -> NarratedEvent {
    let score = |who: Participant| scores[who.index()].0;
    let niche_count = |who: Participant| scores[who.index()].1;
    let shown = |value: f32| text::significant(value, text::FEWEST_DIGITS);
    let mut by_niche_count: Vec<Participant> = labels.trace().initial_individuals().collect();
    by_niche_count.sort_by(|&a, &b| niche_count(b).total_cmp(&niche_count(a)));

    let first = by_niche_count[0];
    let example = if niche_count(first) > 1.0 {
        format!(
            "{} has the highest niche count, so its score becomes {} / {} = {}.",
            labels.name(first),
            shown(score(first)),
            shown(niche_count(first)),
            shown(score(first) / niche_count(first))
        )
    } else {
        "No two grids are similar enough, so no score changes.".into()
    };
    let sentence = format!(
        "Each score is divided by a niche count, which grows with the number of similar grids. {example}"
    );
    let mut event = NarratedEvent::new("fitness sharing", sentence);
    for &who in by_niche_count.iter().take(2 * LISTED) {
        event =
            event.with(who, format!("score {}", shown(score(who) / niche_count(who))), Emphasis::Involved);
    }
    event
}

pub fn narrate(labels: &Labels, selected: &[Participant], rule: &SelectionRule) -> NarratedEvent {
    let first = selected[0];
    let name = labels.with_score(first);
    match rule {
        SelectionRule::Tournament { size, entrants } => tournament(labels, first, *size, entrants),
        &SelectionRule::Wheel { selection, pointer, arms } => wheel(labels, first, selection, pointer, arms),
        SelectionRule::NeighbourhoodBest { particle, neighbours } => {
            neighbourhood_best(labels, first, *particle, neighbours)
        }
        SelectionRule::Script(printed) => {
            let sentence = format!("The script selects {name} as a parent.{}", quote(printed));
            NarratedEvent::new("by the script", sentence).with(first, "selected", Emphasis::Wins)
        }
        SelectionRule::FromElite => {
            let sentence = format!("{name} is drawn at random from the elite, and becomes a parent.");
            NarratedEvent::new("from the elite", sentence).with(first, "drawn", Emphasis::Wins)
        }
        SelectionRule::RandomMate => {
            let mate = selected[1];
            let sentence = format!(
                "Each individual is a parent in turn, and now it is {name}. The other parent, {}, is drawn at random.",
                labels.with_score(mate)
            );
            let event = NarratedEvent::new("a random mate", sentence).with(first, "its turn", Emphasis::Wins);
            event.with(mate, "drawn", Emphasis::Involved)
        }
        SelectionRule::Target => {
            let sentence = format!(
                "Each individual is the target in turn, however good or bad it is. Now it is {name}."
            );
            NarratedEvent::new("the target", sentence).with(first, "target", Emphasis::Wins)
        }
        SelectionRule::TargetAndDonors => target_and_donors(labels, first, &selected[1..]),
        SelectionRule::Emigrant => {
            let island = labels.generation.islands[usize::from(labels.trace().get(first).population)];
            let sentence = format!(
                "{name} is among the best of the {island} island, so a copy of it migrates to this island."
            );
            NarratedEvent::new("the migrant", sentence).with(first, "migrates", Emphasis::Wins)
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

fn neighbourhood_best(
    labels: &Labels,
    best: Participant,
    particle: Participant,
    neighbours: &[Participant],
) -> NarratedEvent {
    let compared = if neighbours.is_empty() {
        "the personal bests of the whole swarm".into()
    } else {
        format!("only the personal bests of its {}", text::counted(neighbours.len(), "neighbour"))
    };
    let sentence = format!(
        "Particle {} compares {compared}. {} has the {}, {}, so it is the neighbourhood best.",
        labels.name(particle),
        labels.label(best),
        labels.best_score_name(),
        labels.score(best)
    );
    let mut event = NarratedEvent::new("neighbourhood best", sentence)
        .with(particle, "this particle", Emphasis::Involved)
        .with(best, Role::NeighbourhoodBest.name(), Emphasis::Wins);
    for &neighbour in neighbours {
        event = event.with(neighbour, "neighbour", Emphasis::Involved);
    }
    event
}

fn target_and_donors(labels: &Labels, target: Participant, donors: &[Participant]) -> NarratedEvent {
    let sentence = format!(
        "The target is {}. {} are drawn at random, and its trial will be made from them.",
        labels.with_score(target),
        labels.names(donors.iter().copied())
    );
    let mut event = NarratedEvent::new("the target", sentence).with(target, "target", Emphasis::Wins);
    for (&donor, note) in donors.iter().zip(["base", "added", "subtracted"]) {
        event = event.with(donor, note, Emphasis::Involved);
    }
    event
}
