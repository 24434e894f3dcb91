//! Narrates the events that decide which individuals survive.

use super::acceptance::Comparison;
use super::labels::Labels;
use super::narrated_event::{Contender, ContenderKind, Emphasis, NarratedEvent, Picture};
use crate::search::Restart;
use crate::search::trace::{CombDrop, LISTED, MultiDynPick, Participant, SurvivalRule};
use crate::support::text;

/// An event about more individuals than this mentions only a few of them.
const MOST_MENTIONS: usize = 5 * LISTED;

pub fn narrate(
    labels: &Labels,
    kept: &[Participant],
    dropped: &[Participant],
    rule: &SurvivalRule,
) -> NarratedEvent {
    let comparison = |candidate, incumbent| Comparison {
        labels,
        candidate,
        incumbent,
        is_accepted: kept.contains(&candidate),
    };
    let kept_count = text::grouped(kept.len() as u64);
    let worst_kept = worst_score(labels, kept);
    let others_are_removed = match dropped {
        [] => "Nobody is removed".into(),
        [only] => format!("Only {} is removed", labels.name(*only)),
        _ => format!("The other {} are removed", text::grouped(dropped.len() as u64)),
    };
    let event = match rule {
        &SurvivalRule::Acceptance { candidate, incumbent, acceptance } => {
            return comparison(candidate, incumbent).narrate(acceptance);
        }
        SurvivalRule::RestrictedTournament { child, window, nearest } => {
            return comparison(*child, nearest[0].0).restricted_tournament(*window, nearest);
        }
        SurvivalRule::MultiDynPick(pick) => return multi_dyn_pick(labels, kept[0], pick),
        SurvivalRule::CombDrop(drop) => return comb_drop(labels, drop),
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
        SurvivalRule::NewestAnts => NarratedEvent::new(
            "new grids",
            "The grids of the last generation are forgotten. The colony remembers only the pheromone and the stored grid.",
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
        SurvivalRule::MultiDynBest => NarratedEvent::new(
            "MULTI_DYN",
            format!(
                "{} is the best of parents and children, so it is the first survivor.",
                labels.with_score(kept[0])
            ),
        ),
        SurvivalRule::MultiDynRest => {
            NarratedEvent::new("MULTI_DYN", format!("The new population is full. {others_are_removed}."))
        }
        SurvivalRule::CombRest => NarratedEvent::new(
            "combined ranking",
            format!("Enough individuals have been removed, so the remaining {kept_count} survive."),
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
    let origin = labels.generation.origin();
    if labels.holds_one_grid() {
        return NarratedEvent::new("first grid", format!("The search starts from a grid that was {origin}."));
    }
    let sentence = if labels.has_ants() {
        "The ants filled in these grids while all digits had the same amount of pheromone.".into()
    } else {
        format!("These grids were {origin}. They have no parents, and all later grids descend from them.")
    };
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
    let time = text::counted(stagnant_steps, labels.iteration());
    let whom = if labels.holds_one_grid() {
        "the current grid".into()
    } else if restart.fraction >= 1.0 {
        format!("every {}", labels.noun())
    } else {
        format!("each {} in the worst {} of the population", labels.noun(), text::percent(restart.fraction))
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

/// The distance from a contender to the nearest survivor.
pub fn distance_of(pick: &MultiDynPick, who: Participant) -> u32 {
    pick.contenders.iter().find(|(other, _)| *other == who).map_or(0, |&(_, distance)| distance)
}

fn multi_dyn_pick(labels: &Labels, picked: Participant, pick: &MultiDynPick) -> NarratedEvent {
    let name = labels.with_score(picked);
    let cells = text::counted(distance_of(pick, picked) as usize, "cell");
    let sentence = match pick.front.len() {
        0 => format!(
            "Everyone is nearer to a survivor than the threshold of {}, so the farthest survives. That is {name}, {cells} from the nearest survivor.",
            pick.threshold
        ),
        1 => format!(
            "Only {name} is not dominated: no other is both better and farther from the survivors. It survives, {cells} from the nearest survivor."
        ),
        count => format!(
            "{count} individuals are not dominated: no other is both better and farther from the survivors. One of them is drawn at random and survives: {name}, {cells} from the nearest survivor."
        ),
    };
    let mut contenders = Vec::new();
    for &(who, distance) in &pick.contenders {
        let kind = if who == picked {
            ContenderKind::Picked
        } else if pick.front.contains(&who) {
            ContenderKind::NotDominated
        } else if distance < pick.threshold {
            ContenderKind::TooNear
        } else {
            ContenderKind::Dominated
        };
        contenders.push(Contender { distance, objective: labels.evaluation(who).score.value(), kind });
    }
    NarratedEvent::new("MULTI_DYN", sentence)
        .with(picked, "survives", Emphasis::Wins)
        .showing(Picture::Front { threshold: pick.threshold, contenders })
}

fn comb_drop(labels: &Labels, CombDrop { count, weight, worst }: &CombDrop) -> NarratedEvent {
    let (removed, objective_rank, diversity_rank) = worst[0];
    let sum = f64::from(objective_rank) + weight * f64::from(diversity_rank);
    let sentence = format!(
        "Among {count} individuals, {} has rank {objective_rank} by objective and rank {diversity_rank} by diversity. Its sum, {objective_rank} + {weight:.2} × {diversity_rank} = {sum:.1}, is the highest, so it is removed.",
        labels.with_score(removed)
    );
    let mut event = NarratedEvent::new("combined ranking", sentence);
    for &(who, objective_rank, diversity_rank) in worst {
        let emphasis = if who == removed { Emphasis::Loses } else { Emphasis::Involved };
        event = event.with(who, format!("ranks {objective_rank} and {diversity_rank}"), emphasis);
    }
    event
}
