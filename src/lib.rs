//! Evolutionary and swarm searches for Sudoku: the engine of the `evoku` program.
//!
//! A [`Run`] is one [`Preset`] at work on one [`Puzzle`]. It repeats exactly for the same seed, here and
//! in `evoku solve`, and its live parameters can be changed between steps.
//!
//! ```
//! use evoku::{Preset, Puzzle, Run, Stop};
//!
//! let puzzle: Puzzle = "..3. .4.. ...2 1...".parse()?;
//! let preset = Preset::named("gpso")?.with("topology", "ring")?;
//! let mut run = Run::new(&puzzle, &preset, 7);
//! run.step();
//! run.set("mutation", 0.3)?;
//! assert_eq!(run.finish(), Stop::Solved);
//! assert_eq!(run.best().to_string(), "2134342143121243");
//! # Ok::<(), evoku::Error>(())
//! ```

mod algorithms;
mod api;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod cli;
mod experiment;
mod explain;
mod formats;
mod operators;
mod program;
mod run;
mod scripting;
mod search;
mod sudoku;
mod support;
mod tui;

pub use algorithms::Preset;
pub use api::{Error, command_line};
pub use run::{Run, Stop};
pub use sudoku::{Grid, Puzzle};
