//! The two kinds of message between the screen and the search thread: commands go in, and replies come out.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use anyhow::{Error, Result};

use super::{Generation, Inspection, Origin, SaveKind, Speed, Wait};
use crate::algorithms::Settings;
use crate::search::{Direction, IndividualId};
use crate::support::files::Existing;

/// What the screen can ask of a run or a race.
pub enum Command {
    Pause,
    Resume,
    /// Pauses, and takes one step.
    Step,
    SetSpeed(Speed),
    /// Pauses once the wait is over in every lane.
    PauseWhen(Option<Wait>),

    /// Changes the live parameters of one lane.
    Tune {
        lane: usize,
        settings: Settings,
    },
    /// Gives every lane a new budget.
    ExtendBudget,
    /// Takes back so many of the last commands `Tune` or `ExtendBudget`, which must have gone to the same lanes.
    Undo(usize),

    /// Moves to a step of a single run, or to a number of evaluations of a race.
    Seek(u64),
    StepBack,
    /// Moves by a twentieth of what has been played.
    Jump(Direction),

    /// Chooses the individual that snapshots describe, if any.
    SelectIndividual(Option<usize>),
    /// Replays the mating that made the individual with this index, or else the best grid.
    Inspect(Option<usize>),
    InspectIndividual(IndividualId),
    /// Replays this generation, or else the next. For a run that has ended, that is the last.
    ReplayGeneration(Option<u64>),
    /// Asks for the copies that a forecast starts from.
    CopyRun,
    Save(SaveKind, PathBuf, Existing),
}

/// The answer to a command, or the news that a step has failed.
pub enum Reply {
    /// The command could not be carried out.
    Refused(Error),
    /// An edit was not made, so there is nothing to undo.
    EditRejected(Error),
    /// A step failed, and the lane waits at its last good step.
    StepFailed(Error),
    /// The edit that was made at this step has been taken back.
    Undone(u64),
    Mating(Inspection),
    Generation(Result<Arc<Generation>>),
    Copied(Result<Arc<Mutex<Origin>>>),
    Saved(Result<PathBuf>),
}
