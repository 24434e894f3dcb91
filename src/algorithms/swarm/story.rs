//! The words of the swarm's events.

use crate::search::story::{Emphasis, Grids, Labels, NarratedEvent};
use crate::search::trace::{EventKind, Participant, SurvivalRule, Trace};
use crate::search::{FirstGrids, Individual, Nouns, Outline, Population, Role, Structure, Topology};
use crate::support::text;

pub const OUTLINE: Outline = Outline {
    structure: Structure::Swarm,
    nouns: Nouns { member: "particle", old_and_new: ["Particles", "New positions"], ..Nouns::POPULATION },
    ..Outline::population("Particle swarm", FirstGrids::RANDOM)
};

pub fn neighbourhood_best(
    trace: &mut Trace,
    particle: usize,
    best_neighbour: usize,
    topology: Topology,
    personal_bests: &Population,
) {
    let neighbours =
        trace.participants(personal_bests, &topology.neighbours(particle, personal_bests.size()));
    let best = trace.participant(personal_bests.get(best_neighbour));
    // The positions are the first individuals of a swarm's trace.
    let particle = Participant(particle as u32);
    trace.add_selection_story(move |labels| {
        let compared = if topology == Topology::Global {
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
        for &neighbour in &neighbours {
            event = event.with(neighbour, "neighbour", Emphasis::Involved);
        }
        event
    });
}

pub fn particle_moves(trace: &mut Trace, old_position: Individual, new_position: Individual) {
    let old = trace.participant(old_position);
    let new = trace.participant(new_position);
    let sentence = move |labels: &Labels| {
        let [old, new] = [old, new].map(|who| labels.with_score(who));
        format!("Particle {old} moves to {new}. A particle always moves, even to a worse grid.")
    };
    let story = move |labels: &Labels| {
        NarratedEvent::new("always accepted", sentence(labels)).comparing(labels, [new, old], true)
    };
    let reason = move |labels: &Labels, who| {
        if who == old {
            format!("is an old position. The particle has moved to {}.", labels.with_score(new))
        } else {
            format!("survives. {}", sentence(labels))
        }
    };
    let rule = SurvivalRule::Own(Box::new(story), Some(Box::new(reason)));
    trace.add_survival(EventKind::Survive, [new], [old], rule);
}

pub fn personal_best(trace: &mut Trace, position: Individual, personal_best: Individual, is_new_best: bool) {
    trace.population = personal_best.population;
    let new = trace.participant(position);
    let old = trace.participant(personal_best);
    let story = move |labels: &Labels| {
        let outcome = if is_new_best {
            "so it becomes the new personal best"
        } else if labels.compare(new, old).is_eq() {
            "but it would have to be better, so the personal best stays"
        } else {
            "so the personal best stays"
        };
        let sentence = format!(
            "The new position, {}, is {} {}, {outcome}.",
            labels.with_score(new),
            labels.relation(new, old),
            labels.with_score(old)
        );
        let event = NarratedEvent::new("", sentence).about(new).with_grids(Grids::compared(labels, old, new));
        if is_new_best {
            event.with(new, "new personal best", Emphasis::Wins).with(old, "removed", Emphasis::Loses)
        } else {
            event.with(new, "new position", Emphasis::Involved).with(old, "personal best", Emphasis::Wins)
        }
    };
    let rule = SurvivalRule::Contest(Box::new(story));
    trace.add_contest(EventKind::UpdatePersonalBest, [new, old], is_new_best, rule);
}
