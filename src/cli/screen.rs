//! Hands over to the screen.

use anyhow::{Result, bail};

use super::output::{Exit, print};
use crate::tui::{self, Launch, Progress};

/// Opens the screen, and afterwards prints a summary. `instead` is the advice if there is no terminal.
pub fn show(launch: Launch, instead: &str) -> Result<Exit> {
    launch.check()?;
    if let Some(reason) = tui::unsupported_reason() {
        bail!("{reason}; {instead}");
    }
    let progress_file = if launch.is_presenting { None } else { Progress::usual_path() };
    let summary = tui::run(Launch { progress_file, ..launch })?;
    if !summary.is_empty() {
        // After a hang-up there is nowhere to print to, and that is no error.
        _ = print(summary);
    }
    Ok(Exit::Done)
}
