//! The words and pictures of the memetic algorithm's events. Nothing here changes the search.

use super::multi_dyn::Contender;
use crate::search::story::{Emphasis, Labels, NarratedEvent, Picture, Scatter};
use crate::search::trace::{EventKind, LISTED, Participant, SelectionRule, SurvivalRule, Trace};
use crate::search::{Individual, Population};
use crate::support::text;

pub fn free_place(trace: &mut Trace, individual: Individual) {
    trace.add_survival(EventKind::Initialise, [trace.participant(individual)], [], SurvivalRule::FreePlace);
}

pub fn tournament(trace: &mut Trace, entrants: [Individual; 2], winner: Individual) {
    let entrants = entrants.map(|entrant| (trace.participant(entrant), entrant.evaluation.score.value()));
    let rule = SelectionRule::Tournament { size: 2, entrants: entrants.into() };
    trace.add_selection(trace.participant(winner), rule);
}

pub fn emigrant(trace: &mut Trace, emigrant: Individual, host: &Population) {
    trace.population = host.number;
    trace.override_kind(EventKind::Migrate);
    let emigrant = trace.participant(emigrant);
    trace.add_selection_story(move |labels| {
        let name = labels.with_score(emigrant);
        let island = labels.generation.islands[usize::from(labels.trace().get(emigrant).population)];
        let sentence = format!(
            "{name} is among the best of the {island} island, so a copy of it migrates to this island."
        );
        NarratedEvent::new("the migrant", sentence).with(emigrant, "migrates", Emphasis::Wins)
    });
}

pub fn best_of_all(trace: &mut Trace, pool: &Population, survivors: &[usize]) {
    trace.add_survivors(trace.all_of(pool), &trace.participants(pool, survivors), SurvivalRule::BestOfAll);
}

/// The first of the survivors is the best parent.
pub fn best_parent_and_children(trace: &mut Trace, pool: &Population, survivors: &[usize]) {
    let mut others = trace.all_of(pool);
    let best_parent = others.remove(survivors[0]);
    trace.add_survival(EventKind::Elitism, [best_parent], [], SurvivalRule::Elitism);
    trace.add_survivors(others, &trace.participants(pool, survivors), SurvivalRule::Generational);
}

pub fn first_survivor(trace: &mut Trace, best: Individual) {
    let best = trace.participant(best);
    let story = move |labels: &Labels| {
        let name = labels.with_score(best);
        NarratedEvent::new(
            "MULTI_DYN",
            format!("{name} is the best of parents and children, so it is the first survivor."),
        )
    };
    let reason = |_: &Labels, _| "survives, because it is the best of parents and children.".into();
    let rule = SurvivalRule::Own(Box::new(story), Some(Box::new(reason)));
    trace.add_survival(EventKind::Survive, [best], [], rule);
}

pub fn next_survivor(
    trace: &mut Trace,
    pool: &Population,
    picked: Contender,
    contenders: &[Contender],
    front: &[Contender],
    threshold: u32,
) {
    let who = trace.participant(pool.get(picked.place));
    let front_size = front.len();
    let mut points = Vec::new();
    for contender in contenders {
        // This is an index into `classes` below.
        let class = if contender.place == picked.place {
            3
        } else if front.iter().any(|member| member.place == contender.place) {
            2
        } else {
            u8::from(contender.distance >= threshold)
        };
        points.push((contender.distance, contender.score.value(), class));
    }
    let story = move |labels: &Labels| {
        let name = labels.with_score(who);
        let cells = text::counted(picked.distance as usize, "cell");
        let sentence = match front_size {
            0 => format!(
                "Everyone is nearer to a survivor than the threshold of {threshold}, so the farthest survives. That is {name}, {cells} from the nearest survivor."
            ),
            1 => format!(
                "Of those not too near, only {name} is not dominated: no other is as good and farther, or better and as far. Equal ones count once. It survives, {cells} from the nearest survivor."
            ),
            count => format!(
                "Of those not too near, {count} are not dominated: no other is as good and farther, or better and as far. Equal ones count once. A random one survives, {name}, {cells} from the nearest survivor."
            ),
        };
        let scatter = Scatter {
            x_title: "cells to the nearest survivor",
            y_title: "objective (lower is better)",
            threshold,
            classes: ["too near", "dominated", "not dominated", "survives"],
            points: points.clone(),
        };
        NarratedEvent::new("MULTI_DYN", sentence)
            .with(who, "survives", Emphasis::Wins)
            .showing(Picture::Scatter(scatter))
    };
    trace.add_survival(EventKind::Survive, [who], [], SurvivalRule::Own(Box::new(story), None));
}

/// The distances and the front are those from which the last survivor was picked.
pub fn not_picked(
    trace: &mut Trace,
    pool: &Population,
    rest: &[Contender],
    front: &[Contender],
    threshold: u32,
) {
    let with_distance =
        |contender: &Contender| (trace.participant(pool.get(contender.place)), contender.distance);
    let front: Vec<(Participant, u32)> = front.iter().map(with_distance).collect();
    let mut rest = rest.to_vec();
    rest.sort_by_key(|contender| contender.place);
    let rest: Vec<(Participant, u32)> = rest.iter().map(with_distance).collect();
    let dropped: Vec<Participant> = rest.iter().map(|&(who, _)| who).collect();
    let named = dropped.clone();
    let story = move |labels: &Labels| {
        NarratedEvent::new(
            "MULTI_DYN",
            format!("The new population is full. {}.", labels.others_are_removed(&named)),
        )
    };
    let reason = move |labels: &Labels, who| {
        let distance = rest.iter().find(|(other, _)| *other == who).map_or(0, |&(_, distance)| distance);
        let cells = text::counted(distance as usize, "cell");
        let dominates = |&&(other, others_distance): &&(Participant, u32)| {
            other != who && labels.compare(other, who).is_ge() && others_distance >= distance
        };
        let cause = if distance < threshold {
            format!("it is {cells} from a survivor, which is less than the threshold of {threshold}")
        } else if let Some(&(other, others_distance)) = front.iter().find(dominates) {
            let name = labels.with_score(other);
            format!(
                "{name} was at least as good, and at least as far from the survivors: {others_distance} against {cells}"
            )
        } else {
            "the last random draw chose another individual".into()
        };
        format!("is removed, because {cause}.")
    };
    let rule = SurvivalRule::Own(Box::new(story), Some(Box::new(reason)));
    trace.add_survival(EventKind::Survive, [], dropped, rule);
}

/// `window` holds the individuals that were drawn, each with its distance to the child.
pub fn restricted_tournament<'a>(
    trace: &mut Trace,
    child: Individual,
    window: impl Iterator<Item = (Individual<'a>, u32)>,
    is_accepted: bool,
) {
    let child = trace.participant(child);
    let mut nearest: Vec<_> = window.map(|(other, distance)| (trace.participant(other), distance)).collect();
    let window_size = nearest.len();
    nearest.sort_by_key(|&(_, distance)| distance);
    nearest.truncate(LISTED);
    let (opponent, distance) = nearest[0];
    let story = move |labels: &Labels| {
        let sentence = format!(
            "Of {} drawn at random, {} is the most similar to {}: they differ in {}. The child is {} it, so {}.",
            text::counted(window_size, "individual"),
            labels.with_score(opponent),
            labels.with_score(child),
            text::counted(distance as usize, "cell"),
            labels.relation(child, opponent),
            labels.outcome(is_accepted, opponent)
        );
        let mut event = NarratedEvent::new("restricted tournament", sentence).comparing(
            labels,
            [child, opponent],
            is_accepted,
        );
        for &(other, distance) in &nearest {
            event = event.with(other, format!("distance {distance}"), Emphasis::Involved);
        }
        event
    };
    let rule = SurvivalRule::Contest(Box::new(story));
    trace.add_contest(EventKind::Survive, [child, opponent], is_accepted, rule);
}

/// `worst_first` holds each place with its ranks by objective and by diversity. The first of them is dropped.
pub fn combined_ranking(
    trace: &mut Trace,
    pool: &Population,
    worst_first: &[(usize, u32, u32)],
    weight: f64,
) {
    let count = worst_first.len();
    let with_ranks = |&(place, by_objective, by_diversity)| {
        (trace.participant(pool.get(place)), by_objective, by_diversity)
    };
    let worst: Vec<(Participant, u32, u32)> = worst_first.iter().take(LISTED).map(with_ranks).collect();
    let (removed, objective_rank, diversity_rank) = worst[0];
    let story = move |labels: &Labels| {
        let sum = f64::from(objective_rank) + weight * f64::from(diversity_rank);
        let sentence = format!(
            "Among {count} individuals, {} has rank {objective_rank} by objective and rank {diversity_rank} by diversity. Its sum, {objective_rank} + {weight:.2} × {diversity_rank} or about {sum:.1}, is the highest, so it is removed.",
            labels.with_score(removed)
        );
        let mut event = NarratedEvent::new("combined ranking", sentence);
        for &(who, by_objective, by_diversity) in &worst {
            let emphasis = if who == removed { Emphasis::Loses } else { Emphasis::Involved };
            event = event.with(who, format!("ranks {by_objective} and {by_diversity}"), emphasis);
        }
        event
    };
    trace.add_survival(EventKind::Survive, [], [removed], SurvivalRule::Own(Box::new(story), None));
}

pub fn never_dropped(trace: &mut Trace, pool: &Population, survivors: &[usize]) {
    let mut places = survivors.to_vec();
    places.sort_unstable();
    let count = text::grouped(places.len() as u64);
    let sentence = format!("Enough individuals have been removed, so the remaining {count} survive.");
    let story = move |_: &Labels| NarratedEvent::new("combined ranking", &sentence);
    let reason = |_: &Labels, _| "survives, because its sum of ranks was never the highest.".into();
    let rule = SurvivalRule::Own(Box::new(story), Some(Box::new(reason)));
    trace.add_survival(EventKind::Survive, trace.participants(pool, &places), [], rule);
}
