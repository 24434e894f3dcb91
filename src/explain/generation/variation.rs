//! Tells how parents are chosen and children are made.

use std::cmp::Ordering;

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent, Picture};
use crate::explain::mating::{mutation_effect, quote};
use crate::operators::{Crossover, Mutation, Selection};
use crate::search::Role;
use crate::search::trace::{Difference, EventKind, Operator, Participant, SelectionRule, Variation};
use crate::search::trace::{GeneLayout, LISTED};
use crate::support::choice::Choice as _;
use crate::support::text;

/// With as many decimals as tell scores apart.
pub fn figure(score: f32) -> String {
    format!(
        "{score:.0$}",
        if score.fract() == 0.0 {
            0
        } else if score < 1.0 {
            3
        } else {
            1
        }
    )
}

pub fn shared(labels: &Labels, scores: &[(f32, f32)]) -> NarratedEvent {
    let mut order: Vec<Participant> = labels.trace().initial_individuals().collect();
    order.sort_by(|a, b| scores[b.index()].1.total_cmp(&scores[a.index()].1));
    let change = |id: Participant| {
        let (score, crowding) = scores[id.index()];
        (figure(score), figure(score / crowding))
    };
    let (most, (before, after)) = (order[0], change(order[0]));
    let sentence = if scores[most.index()].1 > 1.0 {
        format!(
            "Each score is divided by how crowded its grid is. {} is the most crowded: its {before} is divided by {:.2}, which leaves {after}.",
            labels.name(most),
            scores[most.index()].1
        )
    } else {
        "Each score is divided by how crowded its grid is. No two are near enough, so all keep their scores."
            .into()
    };
    order.into_iter().take(2 * LISTED).fold(NarratedEvent::new("fitness sharing", sentence), |moment, id| {
        let (before, after) = change(id);
        moment.with(id, format!("{before}→{after}"), Emphasis::Involved)
    })
}

/// `is_second` for the second parent of a couple.
pub fn chosen(
    labels: &Labels,
    parents: &[Participant],
    choice: &SelectionRule,
    is_second: bool,
) -> NarratedEvent {
    let (first, name) = (parents[0], labels.name(parents[0]));
    let becomes = format!("becomes the {} parent", if is_second { "second" } else { "first" });
    match choice {
        SelectionRule::Tournament { size, entrants } => tournament(labels, first, *size, entrants, &becomes),
        &SelectionRule::Wheel { selection, pointer, arms } => {
            let wheel = &labels.trace().wheel;
            let slice = wheel.iter().position(|(id, _)| *id == first).unwrap_or(0);
            let share = 100.0 * (wheel[slice].1 - slice.checked_sub(1).map_or(0.0, |before| wheel[before].1));
            let share = figure(share as f32);
            let spin = match selection {
                Selection::Universal => format!(
                    "One spin set {arms} evenly spaced arms, which are used in random order. This one is"
                ),
                Selection::Rank => "Each has a slice as wide as its rank. The pointer stops".into(),
                _ => "Each has a slice as wide as its score. The pointer stops".into(),
            };
            let sentence = format!(
                "{spin} at {pointer:.3} of a turn, in {name}'s slice of {share}%, so {name} {becomes}."
            );
            NarratedEvent::new(format!("{} wheel", selection.name()), sentence)
                .with(first, format!("{share}%"), Emphasis::Wins)
                .showing(Picture::Wheel { pointer, arms })
        }
        SelectionRule::Script(printed) => {
            let sentence =
                format!("The script picks {}, which {becomes}.{}", labels.with_score(first), quote(printed));
            NarratedEvent::new("the script's choice", sentence).with(first, "picked", Emphasis::Wins)
        }
        SelectionRule::FromElite => {
            let sentence = format!(
                "Any of the elite is as likely as another. {} is drawn, and {becomes}.",
                labels.with_score(first)
            );
            NarratedEvent::new("a draw from the elite", sentence).with(first, "drawn", Emphasis::Wins)
        }
        SelectionRule::NeighbourhoodBest { particle, neighbours } => {
            let name = labels.name(*particle);
            let heard = if neighbours.is_empty() {
                "the whole swarm".into()
            } else {
                text::counted(neighbours.len(), "neighbour")
            };
            let sentence = format!(
                "Particle {name} looks at the personal bests of {heard}. The highest is {}, which becomes its leader.",
                labels.with_score(first)
            );
            let moment = NarratedEvent::new("the leader", sentence)
                .with(*particle, "looks", Emphasis::Involved)
                .with(first, "leader", Emphasis::Wins);
            neighbours
                .iter()
                .fold(moment, |moment, &other| moment.with(other, "neighbour", Emphasis::Involved))
        }
        SelectionRule::RandomMate => {
            let sentence = format!(
                "It is the turn of {}. Its mate is drawn at random: {}.",
                labels.with_score(first),
                labels.with_score(parents[1])
            );
            NarratedEvent::new("a mate", sentence).with(first, "its turn", Emphasis::Wins).with(
                parents[1],
                "mate",
                Emphasis::Involved,
            )
        }
        SelectionRule::Target => {
            let sentence = format!(
                "Every member takes a turn as the target, good or bad. Now it is {}.",
                labels.with_score(first)
            );
            NarratedEvent::new("the target", sentence).with(first, "target", Emphasis::Wins)
        }
        SelectionRule::TargetAndDonors => {
            let others = labels.names(parents[1..].iter().copied());
            let sentence = format!(
                "The target is {}. {others} are drawn at random, to make its trial.",
                labels.with_score(first)
            );
            let moment = NarratedEvent::new("the target", sentence).with(first, "target", Emphasis::Wins);
            parents[1..]
                .iter()
                .zip(["base", "added", "subtracted"])
                .fold(moment, |moment, (&id, role)| moment.with(id, role, Emphasis::Involved))
        }
        SelectionRule::Emigrant => {
            let island = labels.generation.islands[usize::from(labels.trace().get(first).population)];
            let sentence = format!(
                "{} is among the best of the {island} island, so a copy of it migrates here.",
                labels.with_score(first)
            );
            NarratedEvent::new("migration", text::capitalised(&sentence)).with(
                first,
                "emigrant",
                Emphasis::Wins,
            )
        }
    }
}

fn tournament(
    labels: &Labels,
    winner: Participant,
    size: u32,
    entrants: &[(Participant, f32)],
    becomes: &str,
) -> NarratedEvent {
    let has_own_scores = entrants.iter().any(|&(id, score)| figure(score) != figure(labels.score(id)));
    let best = entrants.iter().find(|(id, _)| *id == winner).map(|(_, score)| score);
    let is_tied = entrants.iter().any(|(id, score)| *id != winner && Some(score) == best);
    let drawn = match size {
        1 => format!("Only {} was drawn", labels.name(winner)),
        2..=6 => format!("{} were drawn", labels.names(entrants.iter().map(|&(id, _)| id))),
        _ => format!("{size} were drawn"),
    };
    let merit = match () {
        () if has_own_scores => "has the highest score",
        () if labels.has_objective => "has the lowest objective",
        () => "is the fittest",
    };
    let tie = if is_tied { " (in a tie, which the order of the draw decides)" } else { "" };
    let sentence =
        format!("{drawn}. {} {merit}{tie}, so it {becomes}.", text::capitalised(&labels.name(winner)));
    entrants.iter().fold(
        NarratedEvent::new(format!("tournament of {size}"), text::capitalised(&sentence)),
        |moment, &(id, score)| {
            let (word, tone) =
                if id == winner { ("wins", Emphasis::Wins) } else { ("drawn", Emphasis::Involved) };
            moment.with(
                id,
                if has_own_scores { format!("{} {word}", figure(score)) } else { word.into() },
                tone,
            )
        },
    )
}

/// A stage that takes a child from the fitness `before`, if it had one, to `after`.
pub fn made(
    labels: &Labels,
    (child, variation, kind): (Participant, &Variation, EventKind),
    before: Option<u16>,
    after: u16,
) -> NarratedEvent {
    let (name, parents) = (labels.name(child), &labels.trace().get(child).parents);
    let (shape, from) = (labels.generation.shape, labels.names(parents.iter().copied()));
    let standing = match labels.best_parents_fitness(child).map(|best| (after.cmp(&best), best)) {
        Some((Ordering::Greater, best)) => format!("fitness {after}, better than its best parent's {best}"),
        Some((Ordering::Equal, _)) => format!("fitness {after}, the same as its best parent"),
        Some((Ordering::Less, best)) => format!("fitness {after}, worse than its best parent's {best}"),
        None => format!("fitness {after}"),
    };
    // A stage that is not told, such as the copy before a move, leaves the parent's fitness.
    let before = before.or(labels.best_parents_fitness(child)).unwrap_or(after);
    let change = if before == after {
        format!("Its fitness stays {after}")
    } else {
        format!("Its fitness goes from {before} to {after}")
    };
    let in_role = |role| variation.parent(role).and_then(|parent| parent.participant);
    let name_in_role = |role| in_role(role).map(|parent| labels.name(parent)).unwrap_or_default();
    let effect = |mutator| {
        mutation_effect(GeneLayout::Grid(shape), mutator, Difference::of(&variation.before, &variation.after))
    };
    let (heading, sentence) = match variation.operator {
        Operator::Random if kind == EventKind::Restart => {
            ("restart".into(), format!("{name} is a new random grid, with {standing}."))
        }
        Operator::Copy if kind == EventKind::Restart => {
            ("kick".into(), format!("{name} starts as a copy of {from}."))
        }
        Operator::UndoClimb => (
            "Baldwinian learning".into(),
            format!(
                "{name} gets back the grid that it had before its climb, and keeps only the objective of the improved grid, {}.",
                labels.score(child)
            ),
        ),
        Operator::Random => (
            "refill".into(),
            format!("The population is short, so {name} is drawn at random, with {standing}."),
        ),
        Operator::Copy if kind == EventKind::Migrate => {
            ("migration".into(), format!("The copy arrives as {name}."))
        }
        Operator::Copy => (
            "no crossover".into(),
            format!("There is no crossover, so {name} starts as a copy of {from}, with fitness {after}."),
        ),
        Operator::Crossover { crossover: Crossover::ExtensionRay, .. } => (
            "the trial".into(),
            format!(
                "A ray from {} through that mix leads to the trial, with fitness {after}.",
                name_in_role(Role::Subtracted)
            ),
        ),
        Operator::Crossover { .. } if in_role(Role::Base).is_some() => (
            "the trial".into(),
            format!(
                "{} are mixed, which gives fitness {after}.",
                text::listed([Role::Base, Role::Added].map(name_in_role))
            ),
        ),
        Operator::Crossover { .. } | Operator::ScriptedCrossover { .. } => {
            let crossover = if let Operator::Crossover { crossover, .. } = variation.operator {
                crossover.name()
            } else {
                "the script's"
            };
            let from = if variation.parent(Role::Trial).is_some() {
                format!("{} and its trial", name_in_role(Role::Target))
            } else {
                from
            };
            (format!("{crossover} crossover"), format!("Crossing {from} gives {name}: {standing}."))
        }
        Operator::Rebuild { .. } => (
            "repair crossover".into(),
            format!("{from} offer their values, and what fits builds {name}: {standing}."),
        ),
        Operator::NoMutation => {
            ("mutation".into(), format!("The mutation coin says no, so {name} stays as it is."))
        }
        Operator::Mutation(mutator) => {
            let effect = effect(mutator);
            ("mutation".into(), format!("In {name}, mutation {effect}. {change}."))
        }
        Operator::ScriptedMutation => {
            let effect = effect(Mutation::None);
            ("mutation".into(), format!("In {name}, the script {effect}. {change}."))
        }
        Operator::Repair => (
            "mending".into(),
            format!("Repeats in {name} are replaced, so that each unit is a permutation. {change}."),
        ),
        Operator::Ejection => ("the new grid".into(), format!("Together these moves make {name}. {change}.")),
        Operator::Climb => {
            let objective = labels.score(child);
            (
                "hill climbing".into(),
                format!("{name} swaps until no swap helps. {change}, and its objective is {objective}."),
            )
        }
    };
    let moment = NarratedEvent::new(heading, text::capitalised(&sentence)).about(child).with(
        child,
        "new",
        Emphasis::Wins,
    );
    parents.iter().fold(moment, |moment, &parent| moment.with(parent, "parent", Emphasis::Involved))
}
