use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Narration, Summary, handout};
use crate::algorithms::Preset;
use crate::run::testing::{after, fingerprint, small};
use crate::run::{Run, Timeline};
use crate::search::trace::{Details, EventKind, Participant, SelectionRule, SurvivalRule};
use crate::search::{Acceptance, IndividualId};
use crate::sudoku::testing::{bundled, unsolvable};

const VARIANTS: [&str; 23] = [
    "ga-textbook:selection=sus,crossover=order,mutator=insert",
    "ga-textbook:survival=mu-plus-lambda,children=17,crossover=edge,mutator=inversion",
    "ga-textbook:survival=steady-state,replaced=3,encoding=block,crossover=cycle,mutator=scramble",
    "ga-tournament:selection=rank,elitism=off",
    "ga-tournament:tournament=12,sharing=45",
    "ga:crossover=none",
    "islands:interval=2,migrants=2",
    "memetic:distance=40,mutation=0.5",
    "memetic-sawtooth:period=3",
    "gpso:accept-ties=on",
    "hill-climber:accept-ties=off",
    "de-geometric:mutation=0.5",
    "ga-textbook:elites=3,restart-after=1,restart-share=0.3",
    "ga:restart-after=1,kick=2",
    "gpso:restart-after=1,restart-share=0.5",
    "gpso:restart-after=1,kick=3",
    "islands:interval=2,restart-after=1,restart-share=0.25,kick=2",
    "memetic:learning=baldwin",
    "de:restart-after=1",
    "annealing-reheat:chain=0.01,reheat-after=2",
    "tabu:tenure=3,restart-after=2",
    "ils:accept=better,restart-after=1",
    "annealing:restart-after=1,temperature=2,kick=4",
];

/// Steps 1 to 4 of every preset, each with the run as an unwatched step leaves it.
fn stories() -> impl Iterator<Item = (&'static str, Narration, Run)> {
    Preset::names().chain(VARIANTS).flat_map(|name| {
        let puzzle =
            if name.starts_with("repair") || name == "ejection" { bundled("25x25") } else { bundled("hard") };
        let fresh = Run::new(&puzzle, &small(name), 2);
        let mut timeline = Timeline::new(fresh.clone());
        (1..=4).map(move |step| {
            (name, Narration::new(Arc::new(timeline.generation(step).unwrap())), after(step, fresh.clone()))
        })
    })
}

#[test]
fn the_told_events_alone_rebuild_the_next_population() {
    for (name, narration, run) in stories() {
        let (labels, populations) = (&narration.labels, run.state.algorithm.populations());
        let mut groups = vec![BTreeSet::new(); populations.all().count()];
        labels
            .trace()
            .initial_individuals()
            .for_each(|id| _ = groups[usize::from(labels.trace().get(id).population)].insert(id));
        for (at, entry) in narration.events().iter().enumerate() {
            assert!(narration.narrate(at).sentence.ends_with('.'));
            if let Details::Survival { kept, dropped, .. } = &entry.details {
                let group = &mut groups[usize::from(entry.population)];
                group.extend(kept);
                group.retain(|id| !dropped.contains(id));
            }
        }
        for (told, real) in groups.iter().zip(populations.all()) {
            let (mut told, mut real): (Vec<_>, _) =
                (told.iter().map(|&id| labels.evaluation(id)).collect(), real.evaluations().to_vec());
            for records in [&mut told, &mut real] {
                records.sort_by_key(|record| record.id.serial);
            }
            assert_eq!(told, real, "{name}");
        }
        for id in labels.trace().initial_individuals().chain(labels.trace().children()) {
            let lives = groups.iter().any(|group| group.contains(&id));
            assert_eq!(narration.fate(id).contains(") lives on"), lives, "{name}: {}", narration.fate(id));
        }
    }
}

#[test]
fn every_told_decision_follows_its_rule() {
    let mut seen = BTreeSet::new();
    for (name, narration, _) in stories() {
        for (at, entry) in narration.events().iter().enumerate() {
            let holds = match &entry.details {
                Details::Selection { selected: parents, rule: choice } => {
                    choice_holds(&narration, parents, choice)
                }
                Details::Survival { kept, dropped, rule: reason } => {
                    verdict_holds(&narration, kept, dropped, reason)
                }
                Details::EjectionMove(made) => {
                    made.after.filled() + made.max_ejections as usize > made.before.filled()
                        && (made.placement.is_some() || made.before == made.after)
                }
                _ => true,
            };
            assert!(holds, "{name}: {}", narration.narrate(at).sentence);
            seen.insert(narration.narrate(at).heading);
        }
    }
    for heading in [
        "MULTI_DYN",
        "COMB's two ranks",
        "restricted tournament",
        "rank wheel",
        "roulette wheel",
        "sus wheel",
        "steady state",
        "migration",
        "refill",
        "a gap opens",
        "fitness sharing",
        "restart",
        "kick",
        "cooling",
        "reheating",
        "the best moves",
        "Baldwinian learning",
    ] {
        assert!(seen.contains(heading), "{heading}");
    }
}

fn choice_holds(
    Narration { labels, .. }: &Narration,
    parents: &[Participant],
    choice: &SelectionRule,
) -> bool {
    let trace = labels.trace();
    let is_best_of = |winner: Participant, others: &[Participant]| {
        others.contains(&winner) && others.iter().all(|&other| labels.compare(winner, other).is_ge())
    };
    match choice {
        SelectionRule::Tournament { entrants, .. } => match &trace.events[0].details {
            Details::Sharing(scores) => {
                let shared =
                    |id: Participant| f32::from(labels.evaluation(id).fitness) / scores[id.index()].1;
                entrants.iter().all(|&(other, _)| shared(parents[0]) >= shared(other) - 1e-3)
            }
            _ => is_best_of(parents[0], &entrants.iter().map(|&(id, _)| id).collect::<Vec<_>>()),
        },
        SelectionRule::Wheel { pointer, .. } => {
            trace.wheel.iter().find(|(_, end)| end > pointer).unwrap().0 == parents[0]
        }
        SelectionRule::FromElite => {
            matches!(&trace.events[0].details, Details::Survival { kept, .. } if kept.contains(&parents[0]))
        }
        SelectionRule::NeighbourhoodBest { neighbours, .. } if neighbours.is_empty() => {
            is_best_of(parents[0], &labels.group(1)[0])
        }
        SelectionRule::NeighbourhoodBest { neighbours, .. } => is_best_of(parents[0], neighbours),
        SelectionRule::TargetAndDonors => parents.iter().collect::<BTreeSet<_>>().len() == 4,
        SelectionRule::Target
        | SelectionRule::RandomMate
        | SelectionRule::Emigrant
        | SelectionRule::Script(_) => true,
    }
}

fn verdict_holds(
    Narration { labels, .. }: &Narration,
    kept: &[Participant],
    dropped: &[Participant],
    reason: &SurvivalRule,
) -> bool {
    let beats_all = |first: &[Participant], second: &[Participant]| {
        first.iter().all(|&a| second.iter().all(|&b| labels.compare(a, b).is_ge()))
    };
    let [founders, mut children] =
        labels.group(kept.first().map_or(0, |&id| labels.trace().get(id).population));
    // Migrants and the grids of a restart come after the replacement.
    children.retain(|&child| {
        labels.trace().events.iter().any(|event| {
            let is_bred = matches!(event.kind, EventKind::Cross | EventKind::Copy);
            is_bred && matches!(event.details, Details::Variation { child: made, .. } if made == child)
        })
    });
    match reason {
        SurvivalRule::Truncation | SurvivalRule::BestOfAll => beats_all(kept, dropped),
        SurvivalRule::SteadyState => {
            let stayed: Vec<Participant> = kept.iter().copied().filter(|&id| !labels.is_child(id)).collect();
            beats_all(&stayed, dropped) && children.iter().all(|child| kept.contains(child))
        }
        SurvivalRule::Elitism => {
            let other_parents: Vec<_> =
                founders.iter().copied().filter(|parent| !kept.contains(parent)).collect();
            children.retain(|child| !dropped.contains(child));
            beats_all(kept, &other_parents) && beats_all(&children, dropped)
        }
        SurvivalRule::MultiDynBest => beats_all(kept, &founders) && beats_all(kept, &children),
        SurvivalRule::MultiDynPick(front) => {
            let own = front.contenders.iter().find(|(id, _)| *id == kept[0]).unwrap().1;
            let dominates = |&(other, distance): &(Participant, u32)| {
                let order = labels.compare(other, kept[0]);
                distance >= own && order.is_ge() && (distance > own || order.is_gt())
            };
            let is_farthest = front.contenders.iter().all(|&(_, distance)| distance <= own);
            if own >= front.threshold {
                front.front.contains(&kept[0]) && !front.contenders.iter().any(dominates)
            } else {
                is_farthest
            }
        }
        SurvivalRule::CombDrop(ranks) => {
            let sum = |&(_, first, second): &(Participant, u32, u32)| {
                f64::from(first) + ranks.weight * f64::from(second)
            };
            ranks.worst[0].0 == dropped[0]
                && ranks.worst.iter().all(|other| sum(other) <= sum(&ranks.worst[0]) + 1e-9)
        }
        SurvivalRule::Acceptance { candidate: child, incumbent: rival, acceptance: duel } => {
            let (order, gain) = (
                labels.compare(*child, *rival),
                labels.evaluation(*child).score.gain_over(labels.evaluation(*rival).score),
            );
            let wins = match duel {
                Acceptance::Always(_) => true,
                Acceptance::Better { takes_ties } | Acceptance::PersonalBest { takes_ties } => {
                    order.is_gt() || order.is_eq() && *takes_ties
                }
                Acceptance::Penalised { penalty } => gain >= f64::from(*penalty),
                Acceptance::Metropolis { temperature, least_gain: bound } => {
                    (bound / temperature).exp() <= (gain / temperature).exp()
                }
            };
            wins == (kept[0] == *child)
        }
        SurvivalRule::RestrictedTournament { child, nearest, .. } => {
            let opponent = nearest[0].0;
            let expected = if labels.compare(*child, opponent).is_ge() {
                [*child, opponent]
            } else {
                [opponent, *child]
            };
            [kept[0], dropped[0]] == expected
        }
        _ => true,
    }
}

#[test]
fn the_told_parents_are_those_of_the_real_mating() {
    for name in Preset::names().filter(|name| !name.starts_with("de") && *name != "gpso-implicit") {
        let mut timeline = Timeline::new(Run::new(&bundled("16x16#20"), &small(name), 1));
        let Ok(generation) = timeline.generation(2) else { continue };
        let trace = &generation.trace;
        for child in trace.children().take(6).map(|id| trace.get(id)) {
            let elders = timeline.mating_of(child.evaluation.id).unwrap().0.parents();
            let real = elders.iter().map(|elder| crate::sudoku::fitness(generation.shape, &elder.genes));
            assert!(
                real.eq(child.parents.iter().map(|&parent| trace.get(parent).evaluation.fitness)),
                "{name}"
            );
        }
    }
}

#[test]
fn the_summary_counts_every_child_once_for_each_operator() {
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &Preset::open("ga-small").unwrap(), 1));
    let before = fingerprint(&timeline.run);
    let narration = Narration::new(Arc::new(timeline.generation(1).unwrap()));
    assert!(before == fingerprint(&timeline.run));
    let (summary, labels) = (Summary::of(&narration.labels), &narration.labels);
    let finished = [1, 0, -1].map(|order| {
        labels.trace().children().filter(|&child| labels.progress(child).unwrap() as i8 == order).count()
    });
    assert_eq!(
        (summary.operators[0].1.iter().sum::<usize>(), summary.operators[1]),
        (10, ("mutation", finished))
    );
    assert!(handout("", &narration).contains(&format!("{} of 10 became parents", summary.parents)));
    assert_eq!(narration.find(IndividualId { step: 1, serial: 10 }).unwrap().0, Participant(10));
}

#[test]
fn a_step_that_does_not_exist_is_named() {
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &small("ga-tournament"), 1));
    let refusal = timeline.generation(41).err().unwrap().to_string();
    assert_eq!(refusal, "there is no step 41: the run ended at step 40 (out of steps)");
    assert!(timeline.generation(40).is_ok() && timeline.generation(u64::MAX).is_err());
}
