//! A sweep runs a program briefly: to learn its puzzle and parameters, and to see whether it has changed.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::course::Course;
use super::design::{Configuration, Experiment, PlannedRun};
use super::record::RunRecord;
use crate::algorithms::Preset;
use crate::run::{DECLARED_BY, Run};
use crate::sudoku::Puzzle;

/// A finished run is repeated for this long at most.
const REPEAT_TIME: Duration = Duration::from_secs(5);

pub struct ProbedProgram {
    /// The program, with the parameters that it has declared.
    pub preset: Preset,
    /// The puzzle that it solves when it is offered the given one.
    pub puzzle: Puzzle,
}

/// The seeds are the first and the last of the sweep.
pub fn probe(program: &Preset, offered: &Puzzle, [first_seed, last_seed]: [u64; 2]) -> Result<ProbedProgram> {
    let mut run = Run::new(offered, program, first_seed);
    run.finish_while(|run| run.steps() < DECLARED_BY);
    run.check()?;
    let probed = ProbedProgram {
        preset: program.with_settings(run.state.settings.clone()),
        puzzle: Puzzle::clone(&run.puzzle),
    };
    drop(run);
    if probed.puzzle.givens() != offered.givens() {
        let again = Run::new(offered, program, last_seed);
        again.check()?;
        ensure!(
            again.puzzle.givens() == probed.puzzle.givens(),
            "it makes another puzzle at each start, so its runs cannot be compared. Take the puzzle from \
             evoku.puzzle(default=...), or from EVOKU_RUN, and name the puzzles with --puzzle"
        );
    }
    Ok(probed)
}

/// Repeats one finished run of each program, because an edit of a file that it imports changes no id.
/// Fails if a program has changed. Returns a warning for each program of which that cannot be told.
pub fn check_programs_unchanged(experiment: &Experiment, records: &[RunRecord]) -> Result<Vec<String>> {
    let mut programs: BTreeMap<&str, (&Configuration, &RunRecord)> = BTreeMap::new();
    for (PlannedRun { configuration, .. }, record) in experiment.finished_runs(records) {
        if configuration.preset.is_program() {
            let chosen = programs.entry(&record.preset).or_insert((configuration, record));
            if record.curve.gains().len() > chosen.1.curve.gains().len() {
                *chosen = (configuration, record);
            }
        }
    }
    let mut warnings = Vec::new();
    for (name, (configuration, record)) in programs {
        let now = repeat(configuration, record.seed)?;
        if now.agrees_with(&record.course()) {
            continue;
        }
        ensure!(
            !now.agrees_with(&repeat(configuration, record.seed)?),
            "{name} now gives another run with seed {}, so it has changed since these results were made. Choose \
             another name for --out; `evoku report OLD.csv NEW.csv` then compares the two versions",
            record.seed
        );
        warnings.push(format!(
            "{name} gives another run each time with the same seed, so evoku cannot tell whether it has changed \
             since the earlier runs. Seed it with evoku.seed(); after an edit, choose another name for --out"
        ));
    }
    Ok(warnings)
}

fn repeat(configuration: &Configuration, seed: u64) -> Result<Course> {
    let mut run = Run::new(&configuration.puzzle, &configuration.preset, seed);
    let started = Instant::now();
    run.finish_while(|_| started.elapsed() < REPEAT_TIME);
    run.check()?;
    Ok(Course::of(run.result()))
}
