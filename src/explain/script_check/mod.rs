//! `evoku script check`: says in plain words whether a script works, and what it does.
//!
//! The *verdict* comes from real runs, so it is always the one that `evoku solve` gives. Before it come
//! *measurements* of each hook on sample grids, such as how often a mutation improves a grid.

mod adaptation;
mod geometry;
mod objective;
mod sampler;
mod selection;
mod variation;

use std::sync::Arc;

use anyhow::Result;

use self::adaptation::History;
use self::sampler::{Sampler, TRIES};
use crate::algorithms::Preset;
use crate::run::{Run, Stop};
use crate::scripting::{Hook, Script, ScriptError};
use crate::sudoku::Puzzle;
use crate::support::choice::Choice;
use crate::support::text;

/// A run that is solved early says little. So more seeds follow, until there are this many evaluations in all.
const MIN_EVALUATIONS: u64 = 20_000;
const MAX_RUNS: u64 = 20;
const LINE_WIDTH: usize = 80;

pub struct Report {
    pub text: String,
    /// The error that stopped a run, if one did.
    pub error: Option<ScriptError>,
}

/// A preset with the script in it. The preset is written as `--preset` takes it.
pub fn preset_with(script: &Arc<Script>, written: Option<&str>) -> Result<Preset> {
    let usual = if script.has(Hook::Select) { "ga-textbook" } else { "gpso" };
    let (name, changes) = Preset::split_variant(written.unwrap_or(usual))?;
    let preset = Preset::open(name)?;
    // The script comes first, because the changes may name its parameters.
    Ok(preset.with_settings(preset.settings.carrying(Some(Arc::clone(script))).with(&changes)?))
}

/// Checks the script that [`preset_with`] has put into a preset.
pub fn check(script: &Script, preset: &Preset, puzzle: &Puzzle, first_seed: u64) -> Report {
    let mut lines = Vec::new();
    for &hook in &script.hooks {
        let Some(mut sampler) = Sampler::new(&preset.settings, puzzle) else { continue };
        let findings = match hook {
            Hook::Mutate | Hook::Cross => variation::measure(&mut sampler, hook),
            Hook::Select => selection::measure(&mut sampler),
            Hook::Objective => objective::measure(&mut sampler),
            // It needs a run, so the verdict tells what it does.
            Hook::Adapt => continue,
        };
        let tries = text::grouped(TRIES as u64);
        lines.push(format!("{} in {}, tried {tries} times on {}", hook.name(), script.name, puzzle.name()));
        let findings =
            findings.unwrap_or_else(|error| vec![format!("It fails on one of the tries. {error}")]);
        lines.extend(findings.iter().map(|finding| indented(finding)));
    }
    if !script.warnings.is_empty() {
        lines.push("Warnings".into());
        lines.extend(script.warnings.iter().map(|warning| indented(warning)));
    }
    let (verdict, error) = verdict(preset, puzzle, first_seed);
    lines.push(format!("{} on {}, run as `evoku solve` runs it", preset.title(), puzzle.name()));
    lines.extend(verdict.iter().map(|sentence| indented(sentence)));
    Report { text: lines.join("\n"), error }
}

/// What real runs come to, and the error that stopped one of them.
fn verdict(preset: &Preset, puzzle: &Puzzle, first_seed: u64) -> (Vec<String>, Option<ScriptError>) {
    let mut sentences = Vec::new();
    let mut evaluations = 0;
    let mut runs = 0;
    let mut steps = 0;
    for seed in (first_seed..=u64::MAX).take(MAX_RUNS as usize) {
        let mut run = Run::new(puzzle, preset, seed);
        let mut histories: Vec<History> =
            preset.settings.values().iter().copied().map(History::new).collect();
        while run.stop().is_none() {
            run.step();
            for (history, &value) in histories.iter_mut().zip(run.settings_in_effect().values()) {
                history.add(value);
            }
        }
        if let Err(error) = run.check_script() {
            sentences
                .push(format!("With seed {seed} the script fails in step {}.", text::grouped(run.steps())));
            return (sentences, Some(error));
        }
        if seed == first_seed {
            sentences.push(format!("Seed {seed}: {}.", run.outcome()));
            if preset.settings.script().is_some_and(|script| script.has(Hook::Adapt)) && run.steps() > 0 {
                sentences.extend(adaptation::findings(&preset.settings, &histories));
            }
        }
        runs += 1;
        steps += run.steps();
        evaluations += run.evaluations();
        if run.stop() != Some(Stop::Solved) || evaluations >= MIN_EVALUATIONS {
            break;
        }
    }
    if steps == 0 {
        sentences.push(
            "No run took a step, so this shows little. Try a harder puzzle, as in --puzzle hard.".into(),
        );
    } else {
        sentences.push(format!("The script made no error in {}.", text::counted(runs, "run")));
    }
    (sentences, None)
}

fn indented(sentence: &str) -> String {
    let options = textwrap::Options::new(LINE_WIDTH).initial_indent("  ").subsequent_indent("    ");
    // A file's name must not be split at a dash.
    textwrap::fill(sentence, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}
