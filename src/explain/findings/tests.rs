//! Every number of every finding, worked out again from the populations.

use std::collections::BTreeSet;

use super::*;
use crate::algorithms::Preset;
use crate::run::{Run, Timeline};
use crate::search::trace::{Details, Operator};
use crate::sudoku::testing::{bundled, solution_of};
use crate::sudoku::{Cell, UnitKind};

fn kept_grids(run: &Run) -> Vec<Grid> {
    let populations = run.state.driver.populations();
    let kept = populations.swarm.map_or_else(|| populations.all().collect(), |(_, bests)| vec![bests]);
    kept.iter()
        .flat_map(|population| population.iter())
        .map(|individual| Grid::from_bytes(run.puzzle.shape(), individual.genes))
        .collect()
}

fn mean(grids: &[Grid]) -> f64 {
    grids.iter().map(|grid| f64::from(grid.fitness())).sum::<f64>() / grids.len() as f64
}

/// The change in fitness of each swap of two free cells in a unit of this kind.
fn gains_of_swaps(run: &Run, kind: UnitKind) -> Vec<i32> {
    let best = run.best();
    let mut gains = Vec::new();
    for unit in 0..9 {
        let free: Vec<Cell> =
            best.shape().unit(kind, unit).filter(|&cell| run.puzzle.givens()[cell] == BLANK).collect();
        for (index, &first) in free.iter().enumerate() {
            for &second in &free[..index] {
                let mut grid = best.clone();
                grid[first] = best[second];
                grid[second] = best[first];
                gains.push(i32::from(grid.fitness()) - i32::from(best.fitness()));
            }
        }
    }
    gains
}

/// The change in fitness of each mutation, or of each crossover, in the next generation.
fn gains_of_operator(timeline: &mut Timeline, is_wanted: fn(&Operator) -> bool) -> Vec<i32> {
    let generation = timeline.generation(timeline.step() + 1).unwrap();
    let fitness = |genes: &[u8]| i32::from(Grid::from_bytes(generation.shape, genes).fitness());
    let mut gains = Vec::new();
    for event in &generation.trace.events {
        if let Details::Variation { variation, .. } = &event.details
            && is_wanted(&variation.operator)
        {
            let best_parent = variation.parents.iter().map(|parent| fitness(&parent.genes)).max();
            gains.push(fitness(&variation.after) - best_parent.unwrap_or_else(|| fitness(&variation.before)));
        }
    }
    gains
}

fn count(gains: &[i32], sign: i32) -> f64 {
    gains.iter().filter(|gain| gain.signum() == sign).count() as f64
}

#[test]
fn every_number_of_every_finding_is_true() {
    let puzzle = bundled("hard");
    let solution = solution_of(&puzzle);
    let mut kinds = BTreeSet::new();
    for (variant, steps) in [
        ("gpso-global", 400),
        ("gpso-global:mutation=0", 150),
        ("ga-textbook", 250),
        ("ga-textbook:tournament=1,elitism=off", 60),
        ("annealing:temperature=0", 60),
        ("backtracking", 5),
        ("islands:population=6,interval=2", 3),
        ("tabu:tenure=0", 40),
    ] {
        let mut timeline = Timeline::new(Run::new(&puzzle, &Preset::open_variant(variant).unwrap(), 2));
        let first_mean = mean(&kept_grids(&timeline.run));
        let mut last_change = 0;
        for step in 1..=steps {
            let before = kept_grids(&timeline.run);
            timeline.advance();
            if kept_grids(&timeline.run) != before {
                last_change = step;
            }
        }
        let run = timeline.run.clone();
        let grids = kept_grids(&run);
        let cells = || puzzle.shape().cells();
        for finding in findings(&Observations::of(&run), Some(&solution)) {
            let expected = match finding.kind {
                FindingKind::Blanks => {
                    vec![run.best().values().filter(|&value| value == BLANK).count() as f64]
                }
                FindingKind::NoSelection => {
                    [mean(&grids), first_mean].map(|mean| (mean * 10.0).round() / 10.0).into()
                }
                FindingKind::LocalOptimum => {
                    let kind =
                        UnitKind::ALL.into_iter().find(|kind| finding.seen.contains(kind.name())).unwrap();
                    let gains = gains_of_swaps(&run, kind);
                    assert!(gains.iter().all(|&gain| gain <= 0));
                    let wrong = cells().filter(|&cell| run.best()[cell] != solution[cell]).count();
                    vec![wrong as f64, count(&gains, 0)]
                }
                FindingKind::DigitsLost => {
                    vec![
                        cells().filter(|&cell| grids.iter().all(|grid| grid[cell] != solution[cell])).count()
                            as f64,
                    ]
                }
                FindingKind::Collapsed => {
                    let different: BTreeSet<String> = grids.iter().map(Grid::to_string).collect();
                    [grids.len(), different.len()]
                        .into_iter()
                        .filter(|&count| count > 1)
                        .map(|count| count as f64)
                        .collect()
                }
                FindingKind::Frozen => vec![f64::from(steps - last_change)],
                FindingKind::Mutations => {
                    let gains = gains_of_operator(&mut timeline, |operator| {
                        matches!(operator, Operator::Mutation(_))
                    });
                    vec![gains.len() as f64, count(&gains, -1), count(&gains, 0), count(&gains, 1)]
                }
                FindingKind::Crossovers => {
                    let gains = gains_of_operator(&mut timeline, Operator::is_crossover);
                    vec![gains.len() as f64, count(&gains, 1), count(&gains, 0), count(&gains, -1)]
                }
                other => panic!("only a program has {other:?}"),
            };
            let words = finding
                .seen
                .split(' ')
                .chain(finding.explanation.split(' '))
                .map(|word| word.trim_end_matches(['.', ',']));
            let numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
            assert_eq!(numbers, expected, "{variant}: {}", finding.seen);
            kinds.insert(format!("{:?}", finding.kind));
        }
    }
    assert_eq!(kinds.len(), 8, "{kinds:?}");
}

#[test]
fn a_run_that_has_just_begun_or_is_solved_has_no_findings() {
    let puzzle = bundled("classic");
    let mut run = Run::new(&puzzle, &Preset::open("gpso").unwrap(), 3);

    let count = |run: &Run| findings(&Observations::of(run), Some(&solution_of(&puzzle))).len();
    assert_eq!(count(&run), 0);
    run.finish();
    assert_eq!(count(&run), 0);
}

/// Made-up programs, as files of the lines that they would print.
mod programs {
    use serde_json::json;

    use super::*;
    use crate::algorithms::Audience;
    use crate::operators::{Initialisation, Problem};
    use crate::program::Program;
    use crate::sudoku::Puzzle;
    use crate::support::random::Random;

    const SIZE: usize = 40;

    /// The bugs that evoku finds in a small GA with this flaw.
    fn bugs_found(flaw: Option<FindingKind>, seed: u64) -> Vec<FindingKind> {
        let puzzle = bundled("hard");
        let problem = Problem::new(puzzle.givens().clone());
        let mut random = Random::new(seed);
        let mut population = vec![puzzle.givens().clone(); SIZE];
        for grid in &mut population {
            problem.randomise(Initialisation::Permutations, UnitKind::Row, grid.bytes_mut(), &mut random);
        }
        let mut scores: Vec<u16> = population.iter().map(Grid::fitness).collect();
        let mut lines = String::new();
        for generation in 0..60 {
            let mut grids: Vec<String> = population.iter().map(Grid::to_string).collect();
            match flaw {
                Some(FindingKind::UnitsIgnored) => {
                    let in_columns = |grid: &Grid| {
                        (0..9).map(|unit| grid.values_in(UnitKind::Column, unit).count_ones() as u16).sum()
                    };
                    scores = population.iter().map(in_columns).collect();
                }
                Some(FindingKind::GivensChanged) => grids[1] = solution_of(&bundled("classic")).to_string(),
                Some(FindingKind::Growing) => grids.extend(vec![grids[0].clone(); generation]),
                _ => {}
            }
            let shared = if flaw == Some(FindingKind::SharedMemory) { 7 } else { 0 };
            lines += &(json!({"population": grids, "fitness": scores, "shared": shared}).to_string() + "\n");
            let (children, before_mutation) = children(&population, flaw, &problem, &mut random);
            if flaw != Some(FindingKind::Frozen) {
                population = children;
            }
            scores = population.iter().map(Grid::fitness).collect();
            if flaw == Some(FindingKind::StaleFitness) {
                scores = before_mutation;
            }
        }
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, lines).unwrap();
        kinds_of_bugs(&puzzle, Program::File(file.path().into()))
    }

    fn children(
        population: &[Grid],
        flaw: Option<FindingKind>,
        problem: &Problem,
        random: &mut Random,
    ) -> (Vec<Grid>, Vec<u16>) {
        let entrants = if flaw == Some(FindingKind::NoSelection) { 1 } else { 3 };
        let mut children = Vec::new();
        let mut before_mutation = Vec::new();
        for _ in 0..SIZE {
            let mut select = || {
                (0..entrants)
                    .map(|_| &population[random.below(SIZE)])
                    .max_by_key(|grid| grid.fitness())
                    .unwrap()
            };
            let mut child = select().clone();
            let other = select();
            for row in problem.units(UnitKind::Row) {
                if flaw != Some(FindingKind::NoMixing) && random.chance(0.5) {
                    row.free.iter().for_each(|&cell| child[cell] = other[cell]);
                }
            }
            before_mutation.push(child.fitness());
            let row = problem.random_unit(UnitKind::Row, random);
            let (first, second) = random.pick_two(&row.free).unwrap();
            if flaw == Some(FindingKind::PermutationsBroken) {
                child[first] = child[second];
            } else if flaw == Some(FindingKind::BestLost) || random.chance(0.6) {
                child.bytes_mut().swap(first.index(), second.index());
            }
            children.push(child);
        }
        if !matches!(flaw, Some(FindingKind::BestLost | FindingKind::NoSelection)) {
            children[0] = population.iter().max_by_key(|grid| grid.fitness()).unwrap().clone();
            before_mutation[0] = children[0].fitness();
        }
        (children, before_mutation)
    }

    fn kinds_of_bugs(puzzle: &Puzzle, program: Program) -> Vec<FindingKind> {
        let mut run = Run::new(puzzle, &Preset::of_program(program, Audience::Screen), 1);
        run.finish();
        run.close_program();
        let found = findings(&Observations::of(&run), None);
        found.into_iter().filter(|finding| finding.suggests_bug).map(|finding| finding.kind).collect()
    }

    #[test]
    fn each_flaw_is_named_and_a_healthy_search_is_not_accused() {
        use FindingKind::*;
        for seed in 1..=3 {
            assert_eq!(bugs_found(None, seed), []);
            for flaw in [
                SharedMemory,
                StaleFitness,
                PermutationsBroken,
                Frozen,
                NoMixing,
                BestLost,
                NoSelection,
                UnitsIgnored,
                GivensChanged,
                Growing,
            ] {
                let found = bugs_found(Some(flaw), seed);
                assert!(
                    found.contains(&flaw)
                        && (found.len() == 1 || [NoSelection, GivensChanged, StaleFitness].contains(&flaw)),
                    "{flaw:?}, {seed}: {found:?}"
                );
            }
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_solution_that_is_dropped_is_named_unless_the_program_has_further_rules() {
        let bugs = |script| kinds_of_bugs(&Puzzle::classic(), crate::program::testing::stand_in(script));
        assert_eq!(bugs("show $POOR; show $SOLUTION; show $GOOD; sleep 0.2"), [FindingKind::SolutionDropped]);
        assert_eq!(bugs("show $POOR; show $SOLUTION; show $SOLUTION; show $POOR; sleep 0.2"), []);
        assert_eq!(bugs(r#"show $POOR; show $SOLUTION '"solved": false'; show $GOOD"#), []);
    }
}
