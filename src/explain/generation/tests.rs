use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Narration, handout};
use crate::algorithms::Preset;
use crate::run::testing::{after, fingerprint, small};
use crate::run::{Effects, Run, Timeline};
use crate::search::story::{CellMark, Effect, Emphasis, Labels, NarratedEvent, Picture};
use crate::search::trace::{Details, EventKind, Participant, SelectionRule, SurvivalRule};
use crate::search::{Acceptance, IndividualId};
use crate::sudoku::testing::{bundled, unsolvable};
use crate::sudoku::{UnitKind, fitness};
use crate::support::text;

const VARIANTS: [&str; 24] = [
    "ga-textbook:selection=sus,crossover=order,mutator=insert",
    "ga-textbook:survival=mu-plus-lambda,children=17,crossover=edge,mutator=inversion",
    "ga-textbook:survival=steady-state,replaced=3,encoding=block,crossover=cycle,mutator=scramble",
    "ga-tournament:selection=rank,elitism=off",
    "ga-tournament:tournament=12,sharing=45",
    "ga:crossover=none",
    "ejection-guided:moves=0",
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

/// Steps 1 to 4 of every preset, each with the run as a step without a trace leaves it.
fn narrations() -> impl Iterator<Item = (&'static str, Narration, Run)> {
    Preset::names().chain(VARIANTS).flat_map(|name| {
        let needs_hard_puzzle = ["repair", "ejection", "ants"].iter().any(|start| name.starts_with(start));
        let puzzle = if needs_hard_puzzle { bundled("25x25") } else { bundled("hard") };
        let fresh = Run::new(&puzzle, &small(name), 2);
        let mut timeline = Timeline::new(fresh.clone());
        (1..=4).map(move |step| {
            let narration = Narration::new(Arc::new(timeline.generation(step).unwrap()));
            (name, narration, after(step, fresh.clone()))
        })
    })
}

/// The first generation of a preset, on the classic puzzle with seed 1.
fn first_generation(preset: &str) -> Narration {
    let run = Run::new(&bundled("classic"), &Preset::open_variant(preset).unwrap(), 1);
    Narration::new(Arc::new(Timeline::new(run).generation(1).unwrap()))
}

/// The same with a script whose objective is this Lua expression.
fn with_objective(preset: &str, objective: &str) -> Narration {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("function objective(grid) return {objective} end")).unwrap();
    first_generation(&format!("{preset}:script={}", file.path().display()))
}

#[test]
fn the_events_alone_rebuild_the_next_population() {
    for (name, narration, run) in narrations() {
        let labels = &narration.labels;
        let populations = run.state.driver.populations();
        let mut rebuilt = vec![BTreeSet::new(); populations.all().count()];
        for who in labels.trace().initial_individuals() {
            rebuilt[usize::from(labels.trace().get(who).population)].insert(who);
        }
        for event in narration.events() {
            if let Details::Survival { kept, dropped, .. } = &event.details {
                let members = &mut rebuilt[usize::from(event.population)];
                members.extend(kept);
                members.retain(|who| !dropped.contains(who));
            }
        }
        for (members, real) in rebuilt.iter().zip(populations.all()) {
            let mut narrated: Vec<_> = members.iter().map(|&who| labels.evaluation(who)).collect();
            let mut real = real.evaluations().to_vec();
            narrated.sort_by_key(|evaluation| evaluation.id.serial);
            real.sort_by_key(|evaluation| evaluation.id.serial);
            assert_eq!(narrated, real, "{name}");
        }
        for who in labels.trace().everyone() {
            let survives = rebuilt.iter().any(|members| members.contains(&who));
            let start = text::capitalised(&labels.with_score(who)) + " survives";
            let sentence = narration.survival_of(who);
            assert_eq!(sentence.starts_with(&start), survives, "{name}: {sentence}");
        }
    }
}

#[test]
fn every_decision_follows_its_rule() {
    let mut headings = BTreeSet::new();
    for (name, narration, _) in narrations() {
        for (at, event) in narration.events().iter().enumerate() {
            let holds = match &event.details {
                Details::Selection { selected, rule } => selection_holds(&narration.labels, *selected, rule),
                Details::Survival { kept, dropped, rule } => {
                    survival_holds(&narration.labels, kept, dropped, rule)
                }
                _ => true,
            };
            let narrated = narration.narrate(at);
            assert!(
                narration.labels.generation.pseudocode.line_of(event.kind).is_some(),
                "{name}: {:?}",
                event.kind
            );
            assert!(
                holds && story_holds(&narration, &narrated) && narrated.sentence.ends_with('.'),
                "{name}: {}",
                narrated.sentence
            );
            headings.insert(narrated.heading);
        }
    }
    for heading in [
        "MULTI_DYN",
        "combined ranking",
        "restricted tournament",
        "rank selection",
        "roulette wheel",
        "universal sampling",
        "steady state",
        "the migrant",
        "a random grid",
        "2 digits ejected",
        "fitness sharing",
        "stagnation",
        "kick",
        "cooling",
        "reheating",
        "reinforcement",
        "deposit",
        "the reward",
        "the most likely digits",
        "the best moves",
        "Baldwinian learning",
    ] {
        assert!(headings.contains(heading), "{heading}");
    }
}

fn selection_holds(labels: &Labels, winner: Participant, rule: &SelectionRule) -> bool {
    let trace = labels.trace();

    let is_best_of = |others: &[Participant]| {
        others.contains(&winner) && others.iter().all(|&other| labels.compare(winner, other).is_ge())
    };
    match rule {
        SelectionRule::Tournament { entrants, .. } => {
            let score = |who| entrants.iter().find(|(other, _)| *other == who).unwrap().1;
            if matches!(trace.events[0].details, Details::Story(_)) {
                // Fitness sharing has lowered the scores.
                entrants.iter().all(|&(other, shared)| {
                    shared <= score(winner) && shared <= labels.evaluation(other).fitness.into()
                })
            } else {
                is_best_of(&entrants.iter().map(|&(who, _)| who).collect::<Vec<_>>())
            }
        }
        SelectionRule::Wheel { pointer, .. } => {
            trace.wheel.iter().find(|(_, end)| end > pointer).unwrap().0 == winner
        }
        SelectionRule::Script(_) => true,
    }
}

/// Checks an event of an algorithm's own by what it shows.
fn story_holds(narration: &Narration, event: &NarratedEvent) -> bool {
    let labels = &narration.labels;
    let mentioned: Vec<Participant> = event.mentions.iter().map(|mention| mention.who).collect();
    let with = |emphasis| {
        event.mentions.iter().find(|mention| mention.emphasis == emphasis).map(|mention| mention.who)
    };
    let winner_beats = |others: &[Participant]| {
        others.iter().all(|&other| labels.compare(with(Emphasis::Wins).unwrap(), other).is_ge())
    };
    let numbers =
        |text: &str| -> Vec<f64> { text.split([' ', ',']).filter_map(|word| word.parse().ok()).collect() };
    match (event.heading.as_str(), &event.picture) {
        ("from the elite", _) => {
            matches!(&narration.events()[0].details, Details::Survival { kept, .. } if kept.contains(&mentioned[0]))
        }
        ("neighbourhood best", _) if event.sentence.contains("whole swarm") => {
            winner_beats(&labels.initial_of(1))
        }
        ("neighbourhood best", _) => winner_beats(&mentioned[1..]),
        ("the target", _) => mentioned.len() == if event.sentence.contains("are drawn") { 4 } else { 1 },
        ("MULTI_DYN", Picture::Scatter(scatter)) => {
            let &(own_distance, own_objective, _) = scatter.points.iter().find(|point| point.2 == 3).unwrap();
            let dominates = |&(distance, objective, _): &(u32, f32, u8)| {
                distance >= own_distance
                    && objective <= own_objective
                    && (distance > own_distance || objective < own_objective)
            };
            if own_distance >= scatter.threshold {
                !scatter.points.iter().any(dominates)
            } else {
                scatter.points.iter().all(|point| point.0 <= own_distance)
            }
        }
        ("MULTI_DYN", _) if event.sentence.contains("first survivor") => {
            let population = labels.trace().get(mentioned[0]).population;
            winner_beats(&labels.initial_of(population)) && winner_beats(&bred_children(labels, population))
        }
        ("combined ranking", _) if event.sentence.contains("Its sum") => {
            let weight = numbers(event.sentence.split_once('+').unwrap().1)[0];
            let sum = |note: &str| numbers(note)[0] + weight * numbers(note)[1];
            // The weight is shown with two decimals.
            with(Emphasis::Loses) == Some(mentioned[0])
                && event.mentions.iter().all(|other| sum(&other.note) <= sum(&event.mentions[0].note) + 0.12)
        }
        ("restricted tournament", _) => {
            let opponent = *mentioned.iter().find(|&&who| Some(who) != event.child).unwrap();
            (with(Emphasis::Wins) == event.child) == labels.compare(event.child.unwrap(), opponent).is_ge()
        }
        ("with a penalty", _) => with(Emphasis::Loses) == event.child,
        ("", _) if event.grids.is_some() => {
            let other = *mentioned.iter().find(|&&who| Some(who) != with(Emphasis::Wins)).unwrap();
            winner_beats(&[other])
        }
        (heading, _) if heading.ends_with("ejected") || heading == "no change" => {
            let grids = event.grids.as_ref().unwrap();
            let ejected =
                grids.shape.cells().filter(|&cell| grids.all[0].mark(cell) == CellMark::Erased).count();
            let most = if event.sentence.contains("may eject") {
                numbers(event.sentence.split_once("may eject").unwrap().1)[0]
            } else {
                1.0
            };
            ejected as f64 <= most
                && (event.effect == Effect::Nothing) == (grids.all[0].genes == grids.all[1].genes)
        }
        _ => true,
    }
}

/// Migrants and the grids of a restart are left out, because they come after the replacement.
fn bred_children(labels: &Labels, population: u8) -> Vec<Participant> {
    let mut children = labels.children_of(population);
    children.retain(|&child| {
        labels.trace().events.iter().any(|event| {
            event.kind == EventKind::Cross
                && matches!(event.details, Details::Variation { child: made, .. } if made == child)
        })
    });
    children
}

fn survival_holds(
    labels: &Labels,
    kept: &[Participant],
    dropped: &[Participant],
    rule: &SurvivalRule,
) -> bool {
    let beats_all = |first: &[Participant], second: &[Participant]| {
        first.iter().all(|&a| second.iter().all(|&b| labels.compare(a, b).is_ge()))
    };
    let population = kept.first().map_or(0, |&who| labels.trace().get(who).population);
    let parents = labels.initial_of(population);
    let mut children = bred_children(labels, population);
    match rule {
        SurvivalRule::Truncation | SurvivalRule::BestOfAll => beats_all(kept, dropped),
        SurvivalRule::SteadyState => {
            let stayed: Vec<Participant> =
                kept.iter().copied().filter(|&who| !labels.is_child(who)).collect();
            beats_all(&stayed, dropped) && children.iter().all(|child| kept.contains(child))
        }
        SurvivalRule::Elitism => {
            let other_parents: Vec<_> =
                parents.iter().copied().filter(|parent| !kept.contains(parent)).collect();
            children.retain(|child| !dropped.contains(child));
            beats_all(kept, &other_parents) && beats_all(&children, dropped)
        }
        &SurvivalRule::Acceptance { candidate, incumbent, acceptance } => {
            let order = labels.compare(candidate, incumbent);
            let gain = labels.evaluation(candidate).score.gain_over(labels.evaluation(incumbent).score);
            let is_accepted = match acceptance {
                Acceptance::Always(_) => true,
                Acceptance::Better { takes_ties } => order.is_gt() || (order.is_eq() && takes_ties),
                Acceptance::Metropolis { temperature, random_number } => {
                    random_number <= (gain / temperature).exp()
                }
            };
            is_accepted == (kept[0] == candidate)
        }
        _ => true,
    }
}

#[test]
fn every_mark_of_a_cell_is_true() {
    for (name, narration, _) in narrations() {
        for at in 0..narration.events().len().min(40) {
            let event = narration.narrate(at);
            let Some(shown) = &event.grids else { continue };
            let (last, others) = shown.all.split_last().unwrap();
            if event.heading == "the best moves" {
                let marked = shown.shape.cells().filter(|&cell| last.mark(cell) == CellMark::Changed);
                let names: Vec<String> = marked.map(|cell| shown.shape.name_of(cell)).collect();
                assert!(
                    event.sentence.contains(&format!("swapping {}", names.join(" and "))),
                    "{}",
                    event.sentence
                );
                continue;
            }
            // An ant's marks have a test of their own.
            if others.is_empty() && matches!(narration.events()[at].details, Details::Story(_)) {
                continue;
            }
            let are_unrelated =
                matches!(narration.events()[at].kind, EventKind::Migrate | EventKind::Restart)
                    && matches!(narration.events()[at].details, Details::Survival { .. });
            if are_unrelated {
                continue;
            }
            let parents: Vec<_> = others.iter().filter(|grid| grid.parent.is_some()).collect();
            for cell in shown.shape.cells() {
                let owners = parents.iter().filter(|parent| parent.genes[cell] == last.genes[cell]).count();
                let is_changed =
                    parents.is_empty() && others.iter().any(|old| old.genes[cell] != last.genes[cell]);
                let is_true = match last.mark(cell) {
                    CellMark::Changed | CellMark::Placed | CellMark::Erased => is_changed,
                    _ if is_changed => false,
                    CellMark::Given => last.genes[cell] == narration.labels.generation.givens[cell],
                    _ if parents.is_empty() => true,
                    CellMark::FromParent(parent) => parents[parent].genes[cell] == last.genes[cell],
                    CellMark::Shared => owners > 1,
                    CellMark::FromNoParent => owners == 0,
                    mark => mark == CellMark::Empty,
                };
                assert!(is_true, "{name}, event {at}, {cell:?}: {:?}", last.mark(cell));
            }
        }
    }
}

#[test]
fn a_child_is_marked_by_its_mask_even_where_its_parents_agree() {
    let narration = first_generation("ga-small:crossover=whole-row");
    let shown = narration.narrate(2).grids.unwrap();
    let child = &shown.all[shown.main];
    let mut sources = BTreeSet::new();
    for row in 0..9 {
        let mut marks: BTreeSet<_> =
            shown.shape.unit(UnitKind::Row, row).map(|cell| child.mark(cell)).collect();
        marks.remove(&CellMark::Given);
        assert_eq!(marks.len(), 1, "row {row}");
        sources.extend(marks);
    }
    assert_eq!(sources, [CellMark::FromParent(0), CellMark::FromParent(1)].into());
}

#[test]
fn the_handout_of_a_small_ga() {
    insta::assert_snapshot!(handout("ga-small", &first_generation("ga-small")));
}

#[test]
fn a_search_with_one_grid_has_steps_and_no_children() {
    let text = handout("", &first_generation("annealing"));
    assert!(text.starts_with(": step 1"));
    for word in ["generation", "child", "parent"] {
        assert!(!text.contains(word), "{word} is in:\n{text}");
    }
}

#[test]
fn iterated_local_search_is_told_by_its_kick_and_its_objective_alone() {
    let narration = first_generation("ils:kick=3");
    let text = handout("", &narration);
    assert!(!text.contains("mutat") && !text.contains("fitness"), "{text}");
    assert_eq!(text.matches("the kick swaps").count(), 3, "{text}");
    assert_eq!(narration.phase(0), "Kick");
}

#[test]
fn the_objective_of_a_stage_is_the_one_that_the_search_goes_by() {
    for (name, narration, _) in narrations() {
        let labels = &narration.labels;
        if labels.has_objective && !name.contains("baldwin") {
            for individual in &labels.trace().individuals {
                assert_eq!(labels.score_of(&individual.genes), individual.evaluation.score, "{name}");
            }
        }
    }
}

#[test]
fn the_first_of_two_crossovers_gives_a_mix_and_not_the_child() {
    let narration = first_generation("gpso-implicit");
    assert!(narration.narrate(1).sentence.contains("gives a mix of the two"));
    assert!(narration.narrate(2).sentence.contains("and the mix gives child c1"));
}

#[test]
fn differential_evolution_mutates_the_mutant_and_not_the_child() {
    let narration = first_generation("de");
    assert!(narration.narrate(1).sentence.starts_with("In the mutant, a mutation swaps"));
    assert!(narration.narrate(2).sentence.starts_with("Child c1 takes"));
}

#[test]
fn rank_selection_says_how_ties_are_ranked() {
    let narration = first_generation("ga-small:selection=rank");
    assert!(
        narration.narrate(0).sentence.contains("equal fitness, the later in the list gets the higher rank")
    );
    let labels = &narration.labels;
    let mut ties = labels
        .trace()
        .wheel
        .windows(2)
        .filter(|pair| labels.compare(pair[0].0, pair[1].0).is_eq())
        .peekable();
    assert!(ties.peek().is_some());
    // The slices are in the order of their ranks.
    assert!(ties.all(|pair| pair[0].0 < pair[1].0));
}

#[test]
fn a_copy_is_not_counted_as_a_crossover() {
    let narration = first_generation("ga-small:crossover=none");
    let operators: Vec<_> = narration.summary().operators.iter().map(|(name, _)| name).collect();
    assert_eq!(operators, ["mutation"]);
    assert!(!handout("", &narration).contains("after crossover"));
}

#[test]
fn different_objectives_are_shown_differently_at_any_scale() {
    for (objective, pattern) in [
        ("grid:conflicts() / 10000", "0.004"),
        ("grid:conflicts() * 1e-20", "e-19"),
        ("1 + grid:conflicts() / 1e6", "1.00004"),
    ] {
        let narration = with_objective("ga-small", objective);
        let labels = &narration.labels;
        for first in labels.trace().everyone() {
            assert!(labels.score(first).len() <= 8, "{}", labels.score(first));
            for second in labels.trace().everyone() {
                assert_eq!(
                    labels.score(first) == labels.score(second),
                    labels.compare(first, second).is_eq()
                );
            }
        }
        let sentence = narration.narrate(0).sentence;
        assert!(sentence.contains("lowest objective") && sentence.contains(pattern), "{sentence}");
    }
}

#[test]
fn a_swarm_with_an_objective_follows_the_lowest() {
    let sentence = with_objective("gpso", "grid:conflicts()").narrate(0).sentence;
    assert!(sentence.contains("has the lowest objective") && !sentence.contains("highest"), "{sentence}");
    assert!(first_generation("gpso").narrate(0).sentence.contains("has the highest fitness"));
}

#[test]
fn the_narrated_parents_are_those_of_the_real_mating() {
    for name in Preset::names().filter(|name| !name.starts_with("de") && *name != "gpso-implicit") {
        let mut timeline = Timeline::new(Run::new(&bundled("16x16#20"), &small(name), 1));
        let Ok(generation) = timeline.generation(2) else { continue };
        let trace = &generation.trace;
        for child in trace.children().take(6).map(|who| trace.get(who)) {
            let mating = timeline.mating_of(child.evaluation.id);
            let parents = mating.map(|(mating, _)| mating.parents()).unwrap_or_default();
            let real = parents.iter().map(|parent| fitness(generation.shape, &parent.genes));
            let narrated = child.parents.iter().map(|&parent| trace.get(parent).evaluation.fitness);
            assert!(real.eq(narrated), "{name}");
        }
    }
}

#[test]
fn the_summary_counts_every_child_once_for_each_operator() {
    let preset = Preset::open_variant("ga-small:mutation=1,crossover-rate=1").unwrap();
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &preset, 1));
    let before = fingerprint(&timeline.run);
    let narration = Narration::new(Arc::new(timeline.generation(1).unwrap()));
    assert!(before == fingerprint(&timeline.run));

    let mut finished = Effects::default();
    for child in narration.labels.trace().children() {
        finished.add(narration.labels.progress(child).unwrap());
    }
    let summary = narration.summary();
    assert_eq!(summary.operators[0].1.total(), 10);
    assert_eq!(summary.operators[1], ("mutation".into(), finished));
    assert_eq!(narration.find(IndividualId { step: 1, serial: 10 }).unwrap().0, Participant(10));
}

#[test]
fn a_step_that_does_not_exist_is_named() {
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &small("ga-tournament"), 1));
    let refusal = timeline.generation(41).err().unwrap().to_string();
    assert_eq!(refusal, "there is no generation 41: the run ended at generation 40 (out of steps)");
    assert!(timeline.generation(40).is_ok() && timeline.generation(u64::MAX).is_err());
}

#[test]
fn the_choices_of_an_ant_alone_rebuild_its_grid() {
    let run = Run::new(&bundled("25x25"), &small("ants"), 1);
    let narration = Narration::new(Arc::new(Timeline::new(run).generation(2).unwrap()));
    let trace = narration.labels.trace();
    assert_eq!(trace.children().count(), 10);
    for (number, ant) in trace.children().enumerate() {
        let mut rebuilt = narration.narrate(0).grids.unwrap().all[0].genes.to_vec();
        for event in (0..narration.events().len()).map(|at| narration.narrate(at)) {
            if event.heading.starts_with(&format!("ant {} in", number + 1)) {
                let grid = &event.grids.unwrap().all[0];
                for cell in trace.shape.cells() {
                    let is_marked = matches!(grid.mark(cell), CellMark::Placed | CellMark::Changed);
                    assert_eq!(is_marked, rebuilt[cell] != grid.genes[cell]);
                }
                rebuilt = grid.genes.to_vec();
            }
        }
        assert_eq!(rebuilt, &*trace.get(ant).genes);
    }
}

#[test]
fn under_an_objective_no_child_is_judged_by_its_fitness() {
    let narration = with_objective("ga-small", "300 - grid:conflicts()");
    let sentences: Vec<String> =
        (0..narration.events().len()).map(|at| narration.narrate(at).sentence).collect();
    assert!(sentences.iter().any(|sentence| sentence.contains("Its fitness is")));
    assert!(sentences.iter().all(|sentence| !sentence.contains("than its best parent")));
}

#[test]
fn step_0_says_how_the_first_grids_were_made() {
    for (preset, origin) in [
        ("gpso", "were drawn at random."),
        ("memetic", "were drawn at random and hill-climbed."),
        ("annealing-reheat", "was drawn at random, and then changed by random moves."),
        ("ejection", "was made from the givens and the digits that they force."),
        ("ants", "were filled in by the ants"),
    ] {
        let mut timeline = Timeline::new(Run::new(&bundled("25x25"), &small(preset), 1));
        let narration = Narration::new(Arc::new(timeline.generation(0).unwrap()));
        assert!(narration.narrate(0).sentence.contains(origin), "{preset}");
        let says_random = narration.survival_of(Participant(0)).contains("random")
            || narration.labels.generation.pseudocode.lines[0].0.contains("random");
        assert_eq!(says_random, origin.contains("random"), "{preset}");
    }
}

#[test]
fn the_handout_of_backtracking_shows_a_choice_a_dead_end_and_the_step_back() {
    insta::assert_snapshot!(handout("backtracking", &first_generation("backtracking")));
}

#[test]
fn a_child_is_compared_with_the_scores_that_the_narration_shows() {
    let printed = |preset, puzzle| {
        let run = Run::new(&bundled(puzzle), &Preset::open_variant(preset).unwrap(), 1);
        let narration = Narration::new(Arc::new(Timeline::new(run).generation(1).unwrap()));
        text::joined((0..narration.events().len()).map(|at| narration.narrate(at).sentence), " ")
    };
    let geometric = printed("de-geometric:population=4", "classic");
    assert!(geometric.contains("B (196). With fitness 204, it is better than the target"), "{geometric}");
    let baldwin = printed("memetic:population=4,learning=baldwin", "hard");
    assert!(baldwin.contains("With objective 2623, it is worse than its best parent"), "{baldwin}");
}
