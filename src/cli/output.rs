//! Results go to standard output; progress, notes and errors to standard error.

use std::fmt::Display;
use std::io::{Write, stderr, stdout};
use std::path::{Path, PathBuf};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::support::files::{self, Existing};
use crate::support::text;

/// How a command went. Of several, the worst counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done,
    NotSolved,
    BadInput,
}

/// Prints a line. Unlike `println!`, it does not panic when the pipe has closed.
pub fn print(line: impl Display) -> Result<()> {
    Ok(writeln!(stdout().lock(), "{line}")?)
}

pub fn note(line: impl Display) {
    _ = writeln!(stderr().lock(), "{}", text::sanitise_lines(&line.to_string()));
}

/// A bar with the time left. It shows only on a terminal, and leaves nothing behind.
pub fn progress(total: usize, unit: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} {prefix}, {eta} left {msg}");
    let bar =
        ProgressBar::new(total as u64).with_prefix(unit.to_owned()).with_finish(ProgressFinish::AndClear);
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.set_style(if crate::tui::has_unicode() { style } else { style.progress_chars("#.") });
    bar.enable_steady_tick(std::time::Duration::from_millis(250));
    bar
}

#[derive(clap::Args)]
pub struct Destination {
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long, requires = "out")]
    force: bool,
}

impl Destination {
    /// Refuses early what [`Self::write`] would refuse after the work is done, and the command's own input.
    pub fn check(&self, inputs: &[impl AsRef<Path>]) -> Result<()> {
        let Some(path) = &self.out else { return Ok(()) };
        let inputs: Vec<&Path> = inputs.iter().map(AsRef::as_ref).collect();
        files::check_output(path, Existing::from_force(self.force), &inputs)
    }

    pub fn ensure_ending(&self, own: &[&str], what: &str) -> Result<()> {
        self.out.as_ref().map_or(Ok(()), |path| files::ensure_ending(path, own, what))
    }

    pub fn write(&self, text: &str) -> Result<()> {
        self.write_bytes(format!("{text}\n").as_bytes())
    }

    pub fn write_bytes(&self, contents: &[u8]) -> Result<()> {
        let Some(path) = &self.out else { return Ok(stdout().lock().write_all(contents)?) };
        files::write_atomically(path, contents, Existing::from_force(self.force))
    }
}

/// Checks the result file of a sweep. One that exists is resumed, and is checked when it is opened.
pub fn check_result_file(path: &Path) -> Result<()> {
    if path.is_file() {
        return Ok(());
    }
    files::check_output(path, Existing::Keep, &[])
}
