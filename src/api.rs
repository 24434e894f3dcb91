//! The library's fallible entry points, which keep the error type opaque.

use std::fmt::Display;
use std::process::ExitCode;
use std::str::FromStr;

use anyhow::anyhow;

use crate::formats::{Collection, Options};
use crate::run::Change;
use crate::{Preset, Puzzle, Run};

/// Bad input. Its message names the cause and the fix.
#[derive(Debug, thiserror::Error)]
#[error("{0:#}")]
pub struct Error(anyhow::Error);

/// Runs the `evoku` program on this process's arguments.
#[must_use]
pub fn command_line() -> ExitCode {
    crate::cli::main()
}

/// Reads the first puzzle of a text, in any format that the program reads.
impl FromStr for Puzzle {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self, Error> {
        Collection::parse(Collection::CUSTOM, source, Options::default())
            .and_then(|puzzles| puzzles.get(0))
            .map_err(Error)
    }
}

impl Puzzle {
    /// A bundled puzzle by its name, such as `hard` or `16x16#3`, or the first of a file by its path.
    ///
    /// # Errors
    /// If there is neither, or the puzzle is damaged.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::open(name).map_err(Error)
    }
}

impl Preset {
    /// A bundled preset by its name, or a preset file by its path.
    ///
    /// # Errors
    /// If there is neither, or the file is not a valid preset.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::open(name).map_err(Error)
    }

    /// This preset with one parameter changed, as `--set` does. The key `script` takes a Lua file.
    ///
    /// # Errors
    /// If there is no such parameter, or the value makes no sense with the others.
    pub fn with(&self, parameter: &str, value: impl Display) -> Result<Self, Error> {
        self.settings.with(&[(parameter, value)]).map(|settings| self.with_settings(settings)).map_err(Error)
    }
}

impl Run {
    /// The file, the line and the cause, if the run has ended with [`crate::Stop::Script`].
    #[must_use]
    pub fn fault(&self) -> Option<Error> {
        self.check_script().err().map(|error| Error(error.into()))
    }

    /// Changes a live parameter from the next step on.
    ///
    /// # Errors
    /// As [`Preset::with`], and if the parameter needs a restart or the run's script has failed. The run is then unchanged.
    pub fn set(&mut self, parameter: &str, value: impl Display) -> Result<(), Error> {
        if let Some(error) = self.fault() {
            return Err(error);
        }
        let settings = self.state.settings.with(&[(parameter, value)]).map_err(Error)?;
        if settings.must_start_again_from(&self.state.settings) {
            return Err(Error(anyhow!(
                "{parameter} cannot change during a run; set it on the preset and start anew"
            )));
        }
        self.edit(Change::Tune(settings));
        Ok(())
    }
}
