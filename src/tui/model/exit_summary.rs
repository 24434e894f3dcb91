//! What is printed after the screen closes: the result, and the command that repeats it.

use super::run_handle::RunHandle;
use super::state::Model;
use crate::algorithms::{Budget, Preset};
use crate::formats::library;
use crate::formats::{Reference, infer_shape};
use crate::run::Snapshot;
use crate::sudoku::Puzzle;
use crate::support::text;

pub fn title_with_seed(model: &Model) -> String {
    match model.race_on_show() {
        Some(race) => {
            format!("a race of {} on {}, seed {}", race.labels.join(", "), model.run.puzzle.name(), race.seed)
        }
        None => model.run.title(),
    }
}

pub fn exit_summary(model: &Model) -> String {
    let max_fitness = model.run.puzzle.shape().max_fitness();
    if let Some(race) = model.race_on_show() {
        let lanes = race.labels.iter().zip(race.worker.latest().into_iter().flatten());
        let results = lanes.map(|(label, lane)| {
            format!("\n  {label}: {}", lane.status.now.outcome(lane.status.stop, max_fitness))
        });
        return format!(
            "Race on {}, seed {}:{}",
            model.run.puzzle.name(),
            race.seed,
            text::joined(results, "")
        );
    }
    // A run that only waited behind the sandbox or the list of lessons has nothing to tell.
    let was_seen = |snapshot: &&Snapshot| snapshot.frontier > 0 || model.view_kind().is_the_run();
    let Some(snapshot) = model.run.snapshot().filter(was_seen) else { return String::new() };
    let repeat = match command(&model.run, snapshot) {
        Ok(command) => format!("Repeat it with: {command}"),
        Err(unsupported_reason) => {
            format!("No command repeats it, as {unsupported_reason}. A run saved with w replays exactly.")
        }
    };
    format!(
        "{}: {}\n{repeat}",
        title_with_seed(model),
        snapshot.status.now.outcome(snapshot.status.stop, max_fitness)
    )
}

/// The command, or what stands in its way.
fn command(run: &RunHandle, snapshot: &Snapshot) -> Result<String, &'static str> {
    let RunHandle { preset, puzzle, seed, .. } = run;
    if snapshot.was_steered {
        return Err("it was steered on the way");
    } else if snapshot.divergence.is_some() {
        return Err("it is only a recording");
    } else if preset.stop.seconds.is_some() {
        return Err("it went by the clock");
    }
    if snapshot.first_settings.script() != preset.settings.script() {
        return Err("its script has changed");
    }
    let is_same = |original: &Preset| original.settings.has_same_algorithm_as(&preset.settings);
    let original = Preset::open(&preset.name).ok().filter(is_same).ok_or("its preset file is not here")?;
    let mut words = vec!["evoku".into()];
    words.extend(puzzle_arguments(puzzle));
    words.extend(["--preset".into(), preset.name.clone()]);
    words.extend(
        snapshot
            .first_settings
            .assignments_from(&original.settings)
            .into_iter()
            .flat_map(|set| ["--set".into(), set]),
    );
    words.extend(["--seed".into(), seed.to_string()]);
    if preset.stop != original.stop {
        let evaluations = preset
            .stop
            .evaluations
            .filter(|_| Budget::of(preset.stop.evaluations, None) == Some(preset.stop));
        words.extend(["--max-evals".into(), evaluations.ok_or("its preset file has changed")?.to_string()]);
    }
    Ok(text::joined(words.iter().map(|word| quoted(word)), " "))
}

/// The word as a shell must be given it. An assignment needs no quotes, though `shlex` would give it some.
fn quoted(word: &str) -> String {
    let is_plain = word.split('=').all(|part| shlex::try_quote(part).is_ok_and(|quoted| quoted == part));
    if is_plain { word.into() } else { shlex::try_quote(word).unwrap_or_default().into() }
}

/// A bundled puzzle by its name, and any other as its line, which works wherever its file has gone.
fn puzzle_arguments(puzzle: &Puzzle) -> Vec<String> {
    let Reference { source, number } = Reference::parse(puzzle.name());
    if library::source(source).is_some()
        && Puzzle::open(puzzle.name()).is_ok_and(|bundled| bundled == *puzzle)
    {
        let index = number.into_iter().flat_map(|number| ["--index".into(), number.to_string()]);
        return [source.into()].into_iter().chain(index).collect();
    }
    let mut words = vec![puzzle.givens().to_string()];
    if infer_shape(puzzle.givens()) != Some(puzzle.shape()) {
        words.extend(["--box".into(), puzzle.shape().to_string()]);
    }
    words
}
