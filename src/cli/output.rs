//! Results go to standard output; progress, notes and errors to standard error.

use std::fmt::Display;
use std::io::{Write, stderr, stdout};
use std::path::{Path, PathBuf};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::support::files::{self, Existing};
use crate::support::text;

/// The exit status of a command, from the best to the worst.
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

/// Prints a line on standard error, without any escape codes that a name in it may hold.
pub fn note(line: impl Display) {
    _ = writeln!(stderr().lock(), "{}", text::sanitise_lines(&line.to_string()));
}

pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
}

/// A progress bar with the time left. It shows only on a terminal, and leaves nothing behind.
pub fn progress(total: usize, unit: &str) -> ProgressBar {
    let template = "{wide_bar} {human_pos}/{human_len} {prefix}, {eta} left {msg}";
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar =
        ProgressBar::new(total as u64).with_prefix(unit.to_owned()).with_finish(ProgressFinish::AndClear);
    bar.set_style(if crate::tui::has_unicode() { style } else { style.progress_chars("#.") });
    bar.enable_steady_tick(std::time::Duration::from_millis(250));
    bar
}

// Where a command writes its result. Clap would show a doc comment here as the help of the command.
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
    /// Checks before the work begins that the file can be written, and that it is none of the command's `inputs`.
    pub fn check(&self, inputs: &[impl AsRef<Path>]) -> Result<()> {
        let Some(path) = &self.out else { return Ok(()) };
        let inputs: Vec<&Path> = inputs.iter().map(AsRef::as_ref).collect();
        files::check_output(path, Existing::from_force(self.force), &inputs)
    }

    /// Refuses a file name whose ending promises another format than one of `endings`. `what` names the format.
    pub fn ensure_ending(&self, endings: &[&str], what: &str) -> Result<()> {
        let Some(path) = &self.out else { return Ok(()) };
        files::ensure_ending(path, endings, what)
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
