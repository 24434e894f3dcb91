//! What is printed after the screen closes: the result, and the command that repeats it.

use super::run_handle::RunHandle;
use super::state::Model;
use crate::algorithms::Preset;
use crate::formats::library;
use crate::formats::{Reference, infer_shape};
use crate::run::{Ability, Snapshot};
use crate::sudoku::Puzzle;
use crate::support::text;

pub fn exit_summary(model: &Model) -> String {
    let run = model.active();
    let max_fitness = run.puzzle.shape().max_fitness();
    let outcome = |snapshot: &Snapshot| {
        snapshot.status.now.outcome(snapshot.status.stop, max_fitness, snapshot.counts_evaluations)
    };
    if run.is_race() {
        let mut lines = vec![format!("Race on {}, seed {}:", run.puzzle.name(), run.seed)];
        for (label, snapshot) in run.labels.iter().zip(run.snapshots()) {
            lines.push(format!("  {label}: {}", outcome(snapshot)));
        }
        lines.extend(program_troubles(run));
        return lines.join("\n");
    }
    if run.kind().has_output() {
        let result = run.snapshot().filter(|snapshot| snapshot.has_generation);
        let result = result.map(|snapshot| format!("{}: {}", run.title(), outcome(snapshot)));
        return text::joined(result.into_iter().chain(program_troubles(run)), "\n");
    }
    let Some(snapshot) = run.snapshot() else { return String::new() };
    // A run that only waited behind the sandbox or the list of lessons is not worth a summary.
    if snapshot.frontier == 0 && !model.view_kind().is_the_run() {
        return String::new();
    }
    let repeat = match command(run, snapshot) {
        Ok(command) => format!("Repeat it with: {command}"),
        Err(reason) => {
            format!("No command repeats it, because {reason}. A run saved with w replays exactly.")
        }
    };
    format!("{}: {}\n{repeat}", run.title(), outcome(snapshot))
}

/// Why a program has failed or is silent, so that the user can read it again while mending the program.
fn program_troubles(run: &RunHandle) -> Vec<String> {
    let mut troubles = Vec::new();
    for output in &run.outputs {
        troubles.extend(output.remarks().silence);
        troubles
            .extend(output.ensure_no_failure().err().map(|error| text::sanitise_lines(&error.to_string())));
    }
    troubles
}

/// The command that repeats the run, or the reason why there is none.
fn command(run: &RunHandle, snapshot: &Snapshot) -> Result<String, &'static str> {
    let RunHandle { preset, puzzle, seed, .. } = run;
    if snapshot.was_edited {
        return Err("it was edited while it ran");
    }
    if !run.kind().can(Ability::Replay) {
        return Err("it is only a recording");
    }
    if preset.stop.seconds.is_some() {
        return Err("its budget is in seconds");
    }
    if snapshot.first_settings.script() != preset.settings.script() {
        return Err("its script has changed");
    }
    let original = match Preset::open(&preset.name) {
        Ok(original) if original.settings.has_same_algorithm_as(&preset.settings) => original,
        _ => return Err("its preset file is not here"),
    };
    let mut words = vec!["evoku".into()];
    words.extend(puzzle_arguments(puzzle));
    words.extend(["--preset".into(), preset.name.clone()]);
    for assignment in snapshot.first_settings.assignments_from(&original.settings) {
        words.extend(["--set".into(), assignment]);
    }
    words.extend(["--seed".into(), seed.to_string()]);
    if preset.stop != original.stop {
        words.extend(preset.stop.as_arguments().ok_or("its preset file has changed")?);
    }
    Ok(text::joined(words.iter().map(|word| quoted(word)), " "))
}

/// The word as a shell must be given it. Double quotes are the only ones that cmd.exe knows.
fn quoted(word: &str) -> String {
    // An assignment needs no quotes, though `shlex` would give it some.
    let is_plain = word.split('=').all(|part| shlex::try_quote(part).is_ok_and(|quoted| quoted == part));
    if is_plain {
        word.into()
    } else if cfg!(windows) || !word.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{word}\"")
    } else {
        shlex::try_quote(word).unwrap_or_default().into()
    }
}

/// A bundled puzzle by its name, and any other as its line, which works wherever its file has gone.
fn puzzle_arguments(puzzle: &Puzzle) -> Vec<String> {
    let Reference { source, number } = Reference::parse(puzzle.name());
    let is_bundled = library::source(source).is_some()
        && Puzzle::open(puzzle.name()).is_ok_and(|bundled| bundled == *puzzle);
    if is_bundled {
        let mut words = vec![source.into()];
        if let Some(number) = number {
            words.extend(["--index".into(), number.to_string()]);
        }
        return words;
    }
    let mut words = vec![puzzle.givens().to_string()];
    if infer_shape(puzzle.givens()) != Some(puzzle.shape()) {
        words.extend(["--box".into(), puzzle.shape().to_string()]);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::quoted;

    #[test]
    fn a_word_gets_double_quotes_where_they_are_safe() {
        assert_eq!([quoted("mutation=0.3"), quoted("my preset.ron")], ["mutation=0.3", "\"my preset.ron\""]);
        #[cfg(unix)]
        assert_eq!(quoted("$a.ron"), "'$a.ron'");
    }
}
