//! The options for a run and for the screen, which several commands share.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::output::note;
use crate::algorithms::{Audience, Budget, Preset, Settings};
use crate::program::Program;
use crate::run::{NOT_EXPLAINED, Speed};
use crate::scripting::Hook;
use crate::search::Value;
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;
use crate::tui::{Launch, PlayState, ThemeName};

#[derive(clap::Args)]
#[command(next_help_heading = "The run")]
pub struct RunOptions {
    /// A bundled preset (see `evoku presets`) or a preset file, perhaps followed by `:KEY=VALUE,...` [default: gpso, unless said above]
    #[arg(long, value_name = "NAME|FILE")]
    pub preset: Option<String>,
    /// A program of your own in place of a preset, such as "python ga.py"; see `evoku program`
    #[arg(long, value_name = "COMMAND", value_parser = Program::command, conflicts_with_all = ["preset", "script"])]
    program: Option<Program>,
    /// A file that is the program's standard input; its parameters are then set only at its start
    #[arg(long, value_name = "FILE", value_parser = Program::input_file, requires = "program", conflicts_with_all = ["preset", "script"])]
    input: Option<PathBuf>,
    /// Change a parameter, by its name on screen; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = text::assignment)]
    set: Vec<(String, String)>,
    /// A Lua file whose functions replace operators or adapt parameters; see `evoku script`
    #[arg(long, value_name = "FILE.lua")]
    script: Option<String>,
    #[command(flatten)]
    pub limits: SeedAndLimits,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The run")]
pub struct SeedAndLimits {
    /// The same seed gives the same run
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Stop after this many evaluations, instead of by the preset's rule
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    max_evals: Option<u64>,
    /// Stop after this many generations (steps); of several limits, the first one reached ends the run
    #[arg(long, visible_alias = "max-generations", value_name = "N", value_parser = at_least_one)]
    max_steps: Option<u64>,
    /// Stop after this many seconds, instead of by the preset's rule
    #[arg(long, value_name = "S")]
    max_seconds: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The screen")]
pub struct ScreenOptions {
    /// Wait for Space before the first step
    #[arg(long)]
    paused: bool,
    /// Steps a second, or max [default: the preset's pace]
    #[arg(long, value_name = "N|max")]
    speed: Option<Speed>,
    #[command(flatten)]
    look: LookOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The screen")]
pub struct LookOptions {
    /// Colours and characters [default: by the terminal and `NO_COLOR`]
    #[arg(long, value_name = "NAME")]
    theme: Option<ThemeName>,
    /// For an audience: few, large things, no key hints, and no saved progress
    #[arg(long)]
    present: bool,
}

/// Reads a count, which may be written as `100,000` or `100_000`.
pub fn at_least_one(written: &str) -> Result<u64> {
    match written.replace(['_', ','], "").parse() {
        Ok(number) if number > 0 => Ok(number),
        _ => bail!("give a whole number from 1"),
    }
}

impl RunOptions {
    /// Whether the user gave none of these options.
    pub fn is_empty(&self) -> bool {
        self.preset.is_none()
            && self.program.is_none()
            && self.script.is_none()
            && self.set.is_empty()
            && self.limits.seed.is_none()
            && self.limits.unchecked_budget() == Budget::default()
    }

    /// The user's program if there is one, and otherwise as [`Self::preset_or`].
    pub fn program_or_preset(&self, audience: Audience) -> Result<Preset> {
        let Some(program) = &self.program else { return self.preset_or("gpso") };
        let mut preset = Preset::of_program(program.with_input(self.input.as_deref()), audience);
        preset.settings = preset.settings.with(&self.set)?;
        self.limits.apply(preset)
    }

    /// The preset that the user named, or else `default`, with all the user's changes.
    pub fn preset_or(&self, default: &str) -> Result<Preset> {
        ensure!(self.program.is_none(), "{NOT_EXPLAINED} Leave out --program.");
        let (name, _) = Preset::split_variant(self.preset.as_deref().unwrap_or(default))?;
        let mut preset = Preset::open(name)?;
        preset.settings = preset.settings.with(&self.changes()?)?;
        for warning in preset.settings.script_warnings() {
            note(warning);
        }
        self.note_settings_without_effect(&preset.settings);
        self.limits.apply(preset)
    }

    /// The values that the user set in `preset`, as `mutation=0.30 topology=ring`.
    pub fn assignments(&self, preset: &Preset) -> Result<String> {
        let mut assignments = Vec::new();
        for (parameter, _) in self.changes()? {
            if let Some(assignment) = preset.settings.assignment(&parameter)
                && !assignments.contains(&assignment)
            {
                assignments.push(assignment);
            }
        }
        Ok(assignments.join(" "))
    }

    /// The files that these options may name.
    pub fn files(&self) -> Vec<&Path> {
        self.preset.iter().chain(&self.script).map(Path::new).chain(self.input.as_deref()).collect()
    }

    /// The values given after the preset's name, by `--script` and by `--set`, in that order.
    fn changes(&self) -> Result<Vec<(String, String)>> {
        let (_, mut changes) = Preset::split_variant(self.preset.as_deref().unwrap_or_default())?;
        if let Some(file) = &self.script {
            changes.push((Settings::SCRIPT.into(), file.clone()));
        }
        changes.extend(self.set.iter().cloned());
        Ok(changes)
    }

    fn note_settings_without_effect(&self, settings: &Settings) {
        let script_mutates =
            settings.script().is_some_and(|script| script.has(Hook::Mutate) && !script.has(Hook::Adapt));
        if script_mutates && settings.get("mutation") == Some(Value::Number(0.0)) {
            note(
                "note: mutation is 0, so the script's mutate is never called; raise it, as with --set mutation=0.5",
            );
        }
        for index in self.set.iter().filter_map(|(name, _)| settings.index_of(name)) {
            if !settings.applies(index) {
                let name = &settings.params()[index].name;
                note(format_args!("note: {name} has no effect with these other settings"));
            }
        }
    }
}

impl SeedAndLimits {
    /// The budget that these limits make, if the user gave any.
    pub fn budget(&self) -> Result<Option<Budget>> {
        let budget = self.unchecked_budget();
        if budget == Budget::default() {
            return Ok(None);
        }
        Ok(Some(budget.checked()?))
    }

    fn unchecked_budget(&self) -> Budget {
        Budget {
            evaluations: self.max_evals,
            steps: self.max_steps,
            seconds: self.max_seconds,
            ..Budget::default()
        }
    }

    /// The preset with these limits in place of its own budget, if the user gave any.
    pub fn apply(&self, mut preset: Preset) -> Result<Preset> {
        if let Some(budget) = self.budget()? {
            preset.stop = budget;
        }
        for words in preset.budget_notes() {
            note(words);
        }
        Ok(preset)
    }

    /// The first of `runs` seeds in a row. It is random if the user gave none.
    pub fn first_seed(&self, runs: u64) -> Result<u64> {
        let seed = self.seed.unwrap_or_else(Random::fresh_seed);
        ensure!(
            seed.checked_add(runs - 1).is_some(),
            "the seeds would pass {}; choose a smaller seed",
            u64::MAX
        );
        Ok(seed)
    }
}

impl ScreenOptions {
    pub fn apply(&self, launch: Launch) -> Launch {
        Launch {
            play_state: if self.paused { PlayState::Paused } else { PlayState::Running },
            speed: self.speed,
            ..self.look.apply(launch)
        }
    }
}

impl LookOptions {
    pub fn apply(&self, launch: Launch) -> Launch {
        Launch { theme: self.theme, is_presenting: self.present, ..launch }
    }
}

/// Takes a choice by its name, and lists them all in the help.
pub fn choice<C: Choice + Send + Sync>() -> impl TypedValueParser<Value = C> {
    let values = C::ALL.iter().map(|choice| PossibleValue::new(choice.name()).help(choice.label().help));
    PossibleValuesParser::new(values).try_map(|name| C::named(&name).ok_or("unknown name"))
}
