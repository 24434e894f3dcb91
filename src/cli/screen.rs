//! Hands over to the screen.

use anyhow::{Result, bail};

use super::output::{Exit, print};
use crate::tui::{self, Launch};

/// Opens the screen, and afterwards prints what came of it. `instead` is the advice if there is no terminal.
pub fn show(launch: Launch, instead: &str) -> Result<Exit> {
    launch.check()?;
    if let Some(obstacle) = tui::obstacle() {
        bail!("{obstacle}; {instead}");
    }
    let farewell = tui::run(launch)?;
    if !farewell.is_empty() {
        // After a hang-up there is nowhere to print to, and that is no fault.
        _ = print(farewell);
    }
    Ok(Exit::Done)
}
