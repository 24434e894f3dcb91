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
        for finding in findings(&Observations::of(&run, first_mean), Some(&solution)) {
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
    let first_mean = run.mean_fitness();
    let count = |run: &Run| findings(&Observations::of(run, first_mean), Some(&solution_of(&puzzle))).len();
    assert_eq!(count(&run), 0);
    run.finish();
    assert_eq!(count(&run), 0);
}
