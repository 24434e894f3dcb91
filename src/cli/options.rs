//! The options for a run and for the screen, which several commands share.

use anyhow::{Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::output::note;
use crate::algorithms::{Budget, Preset, Settings};
use crate::run::Speed;
use crate::scripting::Hook;
use crate::search::Value;
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;
use crate::tui::{Launch, PlayState, ThemeName};

#[derive(clap::Args)]
#[command(next_help_heading = "The run")]
pub struct RunOptions {
    /// A bundled preset (see `evoku presets`) or a preset file, perhaps followed by `:KEY=VALUE,...` [default: gpso]
    #[arg(long, value_name = "NAME|FILE")]
    pub preset: Option<String>,
    /// Change a parameter, by its name on screen; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = text::assignment)]
    set: Vec<(String, String)>,
    /// A Lua file whose functions replace operators; see `evoku script`
    #[arg(long, value_name = "FILE.lua")]
    script: Option<String>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The run")]
pub struct Limits {
    /// The same seed gives the same run
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Stop after this many evaluations, instead of by the preset's rule
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    max_evals: Option<u64>,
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
    look: ThemeOption,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The screen")]
pub struct ThemeOption {
    /// Colours and characters [default: by the terminal and `NO_COLOR`]
    #[arg(long, value_name = "NAME")]
    theme: Option<ThemeName>,
}

pub fn at_least_one(written: &str) -> Result<u64> {
    let number = written.replace(['_', ','], "").parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| anyhow::anyhow!("give a whole number from 1"))
}

impl RunOptions {
    pub fn is_empty(&self) -> bool {
        let Limits { seed, max_evals, max_seconds } = self.limits;
        self.preset.is_none()
            && self.script.is_none()
            && self.set.is_empty()
            && seed.or(max_evals).is_none()
            && max_seconds.is_none()
    }

    pub fn preset_or(&self, default: &str) -> Result<Preset> {
        let (name, mut changes) = Preset::split_variant(self.preset.as_deref().unwrap_or(default))?;
        changes.extend(
            self.script
                .iter()
                .map(|file| (Settings::SCRIPT.into(), file.clone()))
                .chain(self.set.iter().cloned()),
        );
        let mut preset = Preset::open(name)?;
        preset.settings = preset.settings.with(&changes)?;
        if preset.settings.script().is_some_and(|script| script.has(Hook::Mutate))
            && preset.settings.get("mutation") == Some(Value::Number(0.0))
        {
            note(
                "note: mutation is 0, so the script's mutate is never called; raise it, as with --set mutation=0.5",
            );
        }
        for index in self.set.iter().filter_map(|(name, _)| preset.settings.index_of(name)) {
            if !preset.settings.applies(index) {
                note(format_args!(
                    "note: {} has no effect with these other settings",
                    preset.settings.params()[index].name
                ));
            }
        }
        self.limits.apply(preset)
    }
}

impl Limits {
    pub fn budget(&self) -> Result<Option<Budget>> {
        Budget::of(self.max_evals, self.max_seconds).map(Budget::checked).transpose()
    }

    pub fn apply(&self, preset: Preset) -> Result<Preset> {
        Ok(Preset { stop: self.budget()?.unwrap_or(preset.stop), ..preset })
    }

    /// The first of `runs` seeds in a row; a random one if none was given.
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

impl ThemeOption {
    pub fn apply(&self, launch: Launch) -> Launch {
        Launch { theme: self.theme, ..launch }
    }
}

/// Takes a choice by its name, and lists them all in the help.
pub fn choice<C: Choice + Send + Sync>() -> impl TypedValueParser<Value = C> {
    let values = C::ALL.iter().map(|choice| PossibleValue::new(choice.name()).help(choice.label().help));
    PossibleValuesParser::new(values).try_map(|name| C::named(&name).ok_or("unknown name"))
}
