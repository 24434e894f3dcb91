//! Whole runs of several settings, all on one puzzle with one budget and the same seeds. No run is made twice.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Result;
use rayon::prelude::*;

use super::course::Course;
use super::design::{Experiment, PlannedRun};
use super::execution::{FinishedRun, execute_while};
use super::job::{Job, JobProgress};
use super::results::Results;
use super::shard::Shard;
use crate::algorithms::{Budget, Preset};
use crate::program::Output;
use crate::run::{CostUnit, Run, Wake};
use crate::sudoku::Puzzle;
use crate::support::lock;

/// The seeds for finding out how many evaluations a preset uses. They are far from the seeds that are compared.
const PILOT_SEEDS: Range<u64> = 1_000_000..1_000_005;
/// A program may have no end of its own, so its pilot runs are cut short.
const PROGRAM_PILOT_TIME: Duration = Duration::from_secs(5);
/// How many times a range is made finer around its best value.
const REFINEMENTS: u64 = 2;

pub struct SeedTests {
    puzzle: Puzzle,
    /// The presets that the limit of every run is taken from.
    first: Vec<Preset>,
    /// Each setting is run with the seeds from 1 to this.
    pub seeds: u64,
    limit: OnceLock<(u64, CostUnit)>,
    /// In the order in which they were added.
    rows: Mutex<Vec<(Preset, Results)>>,
    /// How the runs went, for each row that is a program.
    courses: Mutex<HashMap<usize, Vec<Course>>>,
}

impl SeedTests {
    /// There must be at least one preset.
    pub fn new(puzzle: Puzzle, first: Vec<Preset>, seeds: u64) -> Arc<Self> {
        Arc::new(Self {
            puzzle,
            first,
            seeds,
            limit: OnceLock::new(),
            rows: Mutex::default(),
            courses: Mutex::default(),
        })
    }

    /// Whether a preset belongs in these tests. A budget that is not in evaluations means other work for each algorithm.
    pub fn is_for(&self, puzzle: &Puzzle, preset: &Preset) -> bool {
        let first = &self.first[0];
        self.puzzle == *puzzle
            && first.stop == preset.stop
            && (preset.stop.evaluations.is_some() || first.name == preset.name)
    }

    /// What each run may use, once that is known.
    pub fn limit(&self) -> Option<(u64, CostUnit)> {
        self.limit.get().copied()
    }

    /// Every setting that was tested, with its results so far.
    pub fn rows(&self) -> Vec<(Preset, Results)> {
        lock(&self.rows).clone()
    }

    /// Whether the preset is a program that has given the same run with every seed.
    pub fn has_same_runs(&self, preset: &Preset) -> bool {
        let row = lock(&self.rows).iter().position(|(known, _)| known.settings == preset.settings);
        let all_courses = lock(&self.courses);
        let courses = row.and_then(|row| all_courses.get(&row));
        courses.is_some_and(|courses| courses.len() as u64 >= self.seeds && Course::are_copies(courses))
    }

    /// Adds a row for each new preset, and makes the runs that these presets lack.
    pub fn test(self: &Arc<Self>, presets: Vec<Preset>, wake: Wake) -> Job {
        self.add_rows(&presets);
        let tests = Arc::clone(self);
        Job::start(wake, move |progress| tests.complete(&presets, 0, progress))
    }

    /// Tests values across the range of one parameter, and then further values beside the best one. The presets
    /// in `others` are completed first.
    pub fn test_range(
        self: &Arc<Self>,
        preset: Preset,
        index: usize,
        others: Vec<Preset>,
        wake: Wake,
    ) -> Job {
        let tests = Arc::clone(self);
        Job::start(wake, move |progress| {
            let domain = &preset.settings.params()[index].domain;
            let current = preset.settings.values()[index];
            let with = |value| {
                let changed = preset.with_settings(preset.settings.steered(index, value).ok()?);
                changed.ensure_room_on(tests.puzzle.shape()).ok().map(|()| changed)
            };
            let mut values = domain.spread(current);
            values.retain(|&value| value != current);
            values.insert(values.partition_point(|&value| value.as_number() < current.as_number()), current);
            values.retain(|&value| with(value).is_some());
            tests.complete(&others, (values.len() as u64 + 2 * REFINEMENTS) * tests.seeds, progress)?;
            for refinement in 0..=REFINEMENTS {
                let presets: Vec<Preset> = values.iter().filter_map(|&value| with(value)).collect();
                let rows = tests.add_rows(&presets);
                tests.complete(&presets, 2 * (REFINEMENTS - refinement) * tests.seeds, progress)?;
                let all = tests.rows();
                let best =
                    (0..rows.len()).max_by(|&a, &b| all[rows[a]].1.compare(&all[rows[b]].1)).unwrap_or(0);
                // The gap above comes first, so that the index of the gap below stays right.
                for gap in [best + 1, best] {
                    if (1..values.len()).contains(&gap)
                        && let Some(middle) = domain.halfway(values[gap - 1], values[gap])
                        && with(middle).is_some()
                    {
                        values.insert(gap, middle);
                    }
                }
            }
            Ok(())
        })
    }

    /// Returns the row of each preset.
    fn add_rows(&self, presets: &[Preset]) -> Vec<usize> {
        let mut rows = lock(&self.rows);
        let mut indices = Vec::new();
        for preset in presets {
            let index =
                rows.iter().position(|(known, _)| known.settings == preset.settings).unwrap_or(rows.len());
            if index == rows.len() {
                rows.push((preset.clone(), Results::default()));
            }
            indices.push(index);
        }
        indices
    }

    /// Makes the runs that the presets lack. `later_runs` is how many more the job will make afterwards.
    fn complete(&self, presets: &[Preset], later_runs: u64, progress: &JobProgress) -> Result<()> {
        let (limit, unit) = self.limit().unwrap_or_else(|| common_limit(&self.first, &self.puzzle, progress));
        if !progress.should_continue() {
            return Ok(());
        }
        _ = self.limit.set((limit, unit));
        let stop = match unit {
            CostUnit::Evaluations => Budget::of_evaluations(limit),
            CostUnit::Generations => Budget::of_steps(limit),
        };
        let mut experiment = Experiment::new(1, self.seeds)?;
        let mut row_of = HashMap::new();
        for (preset, row) in presets.iter().zip(self.add_rows(presets)) {
            if !row_of.values().any(|&known| known == row) {
                let preset = Preset { stop, ..preset.clone() };
                row_of.insert(experiment.add(&preset, &row.to_string(), &self.puzzle)?, row);
            }
        }
        let mut runs = experiment.runs(Shard::WHOLE);
        runs.retain(|run| !lock(&self.rows)[row_of[&run.configuration.id]].1.0.contains_key(&run.seed));
        progress.expect(runs.len() as u64 + later_runs);

        let add_result = |planned: &PlannedRun, FinishedRun { mut run, .. }| {
            let row = row_of[&planned.configuration.id];
            run.cost_unit = unit;
            match run.check() {
                Ok(()) => {
                    if run.is_program() {
                        lock(&self.courses).entry(row).or_default().push(Course::of(run.result()));
                    }
                    lock(&self.rows)[row].1.0.insert(planned.seed, run.result().rank_key());
                }
                Err(error) => progress.fail(&error),
            }
            progress.count_finished_run();
            Ok(())
        };
        execute_while(&runs, None, || progress.should_continue(), add_result)
    }
}

/// The limit of the first preset that has a budget, in a unit that all presets can count. If that budget has no limit
/// in this unit, it is the most that the preset uses in a few pilot runs.
fn common_limit(presets: &[Preset], puzzle: &Puzzle, progress: &JobProgress) -> (u64, CostUnit) {
    let start_pilot = |preset, seed| {
        Run::start(puzzle, preset, seed, Output::default(), || progress.should_continue()).only_on(puzzle)
    };
    let mut programs = presets.iter().filter(|preset| preset.is_program());
    let all_count = programs.all(|program| start_pilot(program, PILOT_SEEDS.start).counts_evaluations());
    let unit = if all_count { CostUnit::Evaluations } else { CostUnit::Generations };
    let preset = presets.iter().find(|preset| preset.stop != Budget::default()).unwrap_or(&presets[0]);
    let own_limit = if all_count { preset.stop.evaluations } else { preset.stop.steps };
    let used_with = |seed| {
        let mut run = start_pilot(preset, seed);
        run.cost_unit = unit;
        let started = Instant::now();
        run.finish_while(|run| {
            progress.should_continue() && (!run.is_program() || started.elapsed() < PROGRAM_PILOT_TIME)
        });
        if all_count { run.allowed_evaluations() } else { run.cost() }
    };
    (own_limit.unwrap_or_else(|| PILOT_SEEDS.into_par_iter().map(used_with).max().unwrap_or(1).max(1)), unit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::testing::bundled;

    fn finished(puzzle: &str, presets: &[&str], seeds: u64) -> Arc<SeedTests> {
        let presets: Vec<Preset> = presets.iter().map(|name| Preset::open_variant(name).unwrap()).collect();
        let tests = SeedTests::new(bundled(puzzle), presets.clone(), seeds);
        tests.test(presets, Arc::new(|| {})).wait(|_| {});
        assert!(tests.results().iter().all(|results| results.success().total == seeds), "runs are missing");
        tests
    }

    impl SeedTests {
        pub fn results(&self) -> Vec<Results> {
            self.rows().into_iter().map(|(_, results)| results).collect()
        }
    }

    #[test]
    fn no_run_is_made_twice_and_a_range_is_finer_around_its_best_value() {
        let tests = finished("6x6", &["gpso:population=10"], 10);
        let preset = tests.rows().remove(0).0;
        let again = tests.test(vec![preset.clone()], Arc::new(|| {}));
        again.wait(|_| {});
        assert!(again.fraction() == 0.0 && tests.rows().len() == 1);

        tests.test_range(preset, 0, Vec::new(), Arc::new(|| {})).wait(|_| {});
        let mut values: Vec<String> =
            tests.rows().iter().map(|(preset, _)| preset.settings.values()[0].to_string()).collect();
        assert_eq!(values[..7], ["0.70", "0.00", "0.20", "0.40", "0.60", "0.80", "1.00"]);
        let count = values.len();
        values.sort();
        values.dedup();
        assert!(count > 7 && values.len() == count, "{values:?}");
    }

    #[cfg(unix)]
    #[test]
    fn a_program_that_ignores_the_seed_has_the_same_runs_and_a_preset_never() {
        use crate::algorithms::Audience;
        use crate::program::testing::{PUZZLE, stand_in};

        let program =
            Preset::of_program(stand_in("show $POOR; show $GOOD; show $SOLUTION"), Audience::Screen);
        let presets = vec![program, Preset::open("ga-small").unwrap()];
        let tests = SeedTests::new(Puzzle::open(PUZZLE).unwrap(), presets.clone(), 6);
        tests.test(presets.clone(), Arc::new(|| {})).wait(|_| {});
        assert!(tests.has_same_runs(&presets[0]) && !tests.has_same_runs(&presets[1]));
    }

    #[test]
    fn a_larger_population_gets_no_more_evaluations() {
        let experiment =
            finished("hard", &["ga-tournament:population=500", "ga-tournament:population=3000"], 20);
        let results = experiment.results();
        assert_eq!(experiment.limit(), Some((500 * 41, CostUnit::Evaluations)));
        assert!(results[1].against(&results[0]).a < 0.1);
    }

    #[test]
    fn a_gain_shows_though_few_runs_solve() {
        let presets = ["ga-tournament:population=500", "ga-tournament:population=500,mutation=0.4"];
        let results = finished("medium", &presets, 60).results();
        assert!(results[1].success().fisher(results[0].success()) > 0.3);
        assert!(results[1].against(&results[0]).p < 0.01);
    }

    #[test]
    fn a_preset_beats_itself_on_other_seeds_in_about_one_comparison_of_twenty() {
        let preset = Preset {
            stop: Budget::of_evaluations(150),
            ..Preset::open_variant("gpso:population=10").unwrap()
        };
        let puzzle = bundled("4x4");
        let result_of = |seed| {
            let mut run = Run::new(&puzzle, &preset, seed);
            run.finish();
            run.result().rank_key()
        };
        let sample = |number: u64| {
            Results((200 * number..200 * (number + 1)).map(|seed| (seed, result_of(seed))).collect())
        };
        let significant =
            (0..200).filter(|pair| sample(2 * pair).against(&sample(2 * pair + 1)).is_significant()).count();
        assert!((4..=17).contains(&significant), "{significant} of 200");
    }
}
