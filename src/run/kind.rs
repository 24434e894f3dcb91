//! The kinds of run, and what each of them can do.

use anyhow::{Result, bail};

use crate::algorithms::Preset;
use crate::program::Program;

/// Why the Crossover and Generation views have nothing to show for a user's program.
pub const NOT_EXPLAINED: &str = "evoku sees only the populations of your program, and not how it selects, crosses and mutates. \
                                 So it cannot step through a crossover or a generation.";

/// A later kind can do less than an earlier one, so a race is of the last kind among its lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RunKind {
    Algorithm,
    /// A saved run that this build cannot repeat, so that only its curve and its best grids are shown.
    Recording,
    Program,
    /// A file of the lines that a program once printed.
    ProgramFile,
}

/// Something that not every kind of run can do.
#[derive(Clone, Copy)]
pub enum Ability {
    /// To take its steps again, in order to explain or to log them.
    Replay,
    /// To take an edit at a step before its last.
    Fork,
    Undo,
    /// To be saved as a preset or as a whole run.
    Save,
    /// To wait in the background after another run has replaced it, until the user brings it back.
    BringBack,
    TryOtherSeeds,
}

impl RunKind {
    pub fn of(preset: &Preset) -> Self {
        match preset.settings.program() {
            None => Self::Algorithm,
            Some(Program::File(_)) => Self::ProgramFile,
            Some(_) => Self::Program,
        }
    }

    /// Whether the run prints lines of its own, which the screen shows.
    pub fn has_output(self) -> bool {
        matches!(self, Self::Program | Self::ProgramFile)
    }

    pub fn can(self, ability: Ability) -> bool {
        self.ensure_can(ability).is_ok()
    }

    /// Fails with the reason if a run of this kind cannot do that.
    pub fn ensure_can(self, ability: Ability) -> Result<()> {
        let reason = match (self, ability) {
            (Self::Recording, Ability::Replay | Ability::Fork) => {
                "this is only a recording; press r to start the run again"
            }
            (Self::Algorithm | Self::Recording, _) | (Self::Program, Ability::TryOtherSeeds) => return Ok(()),
            (Self::ProgramFile, Ability::TryOtherSeeds) => {
                "A file holds only one run, so there are no other seeds to try."
            }
            (_, Ability::Replay) => NOT_EXPLAINED,
            (_, Ability::Fork) => {
                "Your program cannot go back in time, so the run cannot fork here. Press End for its latest generation."
            }
            (_, Ability::Undo) => {
                "Your program cannot go back in time, so a change cannot be undone. Change the value back, or press r to restart."
            }
            (_, Ability::Save) => "no file can hold a program, so only its log can be saved",
            (_, Ability::BringBack) => {
                "There is nothing to undo. An earlier run of your program cannot be brought back."
            }
        };
        bail!(reason)
    }
}
