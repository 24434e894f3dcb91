//! Narrates the events that decide which individuals survive.

use super::acceptance;
use crate::search::story::{Emphasis, Labels, NarratedEvent};
use crate::search::trace::{LISTED, Participant, SurvivalRule};
use crate::search::{Restart, Structure};
use crate::support::text;

/// An event about more individuals than this mentions only a few of them.
const MOST_MENTIONS: usize = 5 * LISTED;

pub fn narrate(
    labels: &Labels,
    kept: &[Participant],
    dropped: &[Participant],
    rule: &SurvivalRule,
) -> NarratedEvent {
    let kept_count = text::grouped(kept.len() as u64);
    let worst_kept = worst_score(labels, kept);
    let others_are_removed = labels.others_are_removed(dropped);
    let event = match rule {
        &SurvivalRule::Acceptance { candidate, incumbent, acceptance } => {
            return acceptance::narrate(
                labels,
                [candidate, incumbent],
                acceptance,
                kept.contains(&candidate),
            );
        }
        SurvivalRule::Contest(story) | SurvivalRule::Own(story, _) => {
            let event = story(labels);
            if !event.mentions.is_empty() {
                return event;
            }
            event
        }
        SurvivalRule::FirstPopulation => first_population(labels),
        SurvivalRule::Truncation => NarratedEvent::new(
            "truncation",
            format!(
                "The elite is the best {kept_count}, and its worst has {worst_kept}. {others_are_removed}, to make room for children."
            ),
        ),
        SurvivalRule::FreePlace => {
            let sentence = match kept {
                [only] => format!("{} takes a free place in the population.", labels.with_score(*only)),
                _ => format!("All {kept_count} children take the free places, however good or bad they are."),
            };
            NarratedEvent::new("free places", sentence)
        }
        SurvivalRule::Elitism => NarratedEvent::new("elitism", elitism(labels, kept, dropped)),
        SurvivalRule::Generational => NarratedEvent::new(
            "generational",
            format!(
                "The next generation gets {}, however good or bad. {others_are_removed}.",
                if kept.len() == 1 { "1 child".into() } else { format!("{kept_count} children") }
            ),
        ),
        SurvivalRule::BestOfAll => NarratedEvent::new(
            "(μ+λ)",
            format!(
                "Of parents and children together, the best {kept_count} survive. The worst of them has {worst_kept}. {others_are_removed}."
            ),
        ),
        SurvivalRule::SteadyState => NarratedEvent::new(
            "steady state",
            format!(
                "The children, however good or bad they are, replace the worst {}. All other parents survive.",
                text::counted(dropped.len(), "parent")
            ),
        ),
    };
    mention_survivors(event, labels, kept, dropped)
}

/// Such as `fitness 197`.
pub fn worst_score(labels: &Labels, several: &[Participant]) -> String {
    let score = labels.worst_of(several).map(|worst| labels.score(worst));
    format!("{} {}", labels.score_name(), score.unwrap_or_default())
}

/// Of very many individuals, this mentions only the worst that survive and the best that do not.
fn mention_survivors(
    mut event: NarratedEvent,
    labels: &Labels,
    kept: &[Participant],
    dropped: &[Participant],
) -> NarratedEvent {
    let mut kept = kept.to_vec();
    let mut dropped = dropped.to_vec();
    kept.sort_by(|&a, &b| labels.compare(a, b));
    dropped.sort_by(|&a, &b| labels.compare(b, a));
    if kept.len() + dropped.len() > MOST_MENTIONS {
        kept.truncate(LISTED / 2);
        dropped.truncate(LISTED / 2);
    }
    let note = if labels.generation.step == 0 { "new" } else { "survives" };
    for &who in kept.iter().rev() {
        event = event.with(who, note, Emphasis::Wins);
    }
    for who in dropped {
        event = event.with(who, "removed", Emphasis::Loses);
    }
    event
}

fn first_population(labels: &Labels) -> NarratedEvent {
    let outline = labels.generation.outline;
    let origin = outline.first_grids.origin;
    if outline.structure == Structure::OneGrid {
        return NarratedEvent::new("first grid", format!("The search starts from a grid that was {origin}."));
    }
    let mut sentence = format!("These grids were {origin}.");
    if outline.has_parents {
        sentence += " They have no parents.";
    }
    NarratedEvent::new("first population", sentence)
}

fn elitism(labels: &Labels, kept: &[Participant], dropped: &[Participant]) -> String {
    match (kept, dropped) {
        ([best], [worst]) => format!(
            "{} is the best parent, so elitism keeps it in place of the worst child, {} {}.",
            labels.with_score(*best),
            labels.label(*worst),
            labels.in_brackets(*worst)
        ),
        ([best], _) => format!("{} is the best parent, so elitism keeps it.", labels.with_score(*best)),
        _ => format!("Elitism keeps the {0} best parents, in place of the {0} worst children.", kept.len()),
    }
}

pub fn restart(labels: &Labels, restart: Restart, stagnant_steps: usize) -> NarratedEvent {
    let time = text::counted(stagnant_steps, labels.nouns().iteration);
    let whom = if labels.structure() == Structure::OneGrid {
        "the current grid".into()
    } else if restart.fraction >= 1.0 {
        format!("every {}", labels.nouns().member)
    } else {
        format!(
            "each {} in the worst {} of the population",
            labels.nouns().member,
            text::percent(restart.fraction)
        )
    };
    let action = if restart.kick == 0 {
        format!("replaces {whom} by a random grid")
    } else {
        format!("gives {whom} {}", text::counted(restart.kick, "mutation"))
    };
    NarratedEvent::new(
        "stagnation",
        format!("The best grid has not improved for {time}, so a restart {action}."),
    )
}
