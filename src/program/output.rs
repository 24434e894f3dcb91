//! What a program prints besides its messages, made safe to show, and evoku's remarks about the program.

use std::collections::VecDeque;
use std::sync::{Arc, LazyLock, Mutex};

use anyhow::{Result, bail};
use regex_lite::Regex;

use super::diagnosis;
use crate::support::{lock, text};

/// Older lines than these are forgotten.
const MAX_LINES: usize = 2000;
/// How much of the output an error quotes.
const TAIL_LINES: usize = 12;
/// A longer line is cut short.
const MAX_LINE_BYTES: usize = 1000;

/// The codes that colour text or move the cursor. They are left out, and any other is made harmless.
static ESCAPE_CODE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\x1b\[[0-?]*[ -/]*[@-~]").expect("the pattern is valid"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Standard,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputLine {
    pub text: Arc<str>,
    pub stream: Stream,
}

/// A handle that the reading threads and the screen share.
#[derive(Clone, Default)]
pub struct Output(Arc<Mutex<Kept>>);

#[derive(Default)]
struct Kept {
    lines: VecDeque<OutputLine>,
    forgotten: u64,
    /// For each stream, what it has printed since its last line ended.
    unfinished: [Option<OutputLine>; 2],
    remarks: Remarks,
    /// Whether the process is still there, and so may print more.
    is_open: bool,
}

/// What evoku has to say about a program. Each is a few sentences, on one line.
#[derive(Clone, Default)]
pub struct Remarks {
    /// Doubts that do not stop the run.
    pub warnings: Vec<String>,
    /// The likely cause, while the next generation is long in coming.
    pub silence: Option<String>,
    /// Why no more generations come, if that is not a solution or the budget.
    pub ending: Option<Ending>,
}

/// Why a program sends no more messages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It came to its own end, after at least one generation.
    Finished,
    /// What went wrong, with the likely cause.
    Failed(String),
}

impl OutputLine {
    fn new(bytes: &[u8], stream: Stream) -> Self {
        let mut text =
            String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_LINE_BYTES)]).replace('\t', "    ");
        if text.contains('\x1b') {
            text = ESCAPE_CODE.replace_all(&text, "").into_owned();
        }
        if bytes.len() > MAX_LINE_BYTES {
            text.push_str("...");
        }
        Self { text: text::sanitise(&text).into(), stream }
    }
}

impl Output {
    /// The kept lines, oldest first and with any unfinished ones last, and how many came before them.
    pub fn lines(&self) -> (Vec<OutputLine>, u64) {
        let kept = lock(&self.0);
        // A message that is still arriving is not output.
        let unfinished = kept.unfinished.iter().flatten().filter(|line| !line.text.starts_with('{'));
        (kept.lines.iter().chain(unfinished).cloned().collect(), kept.forgotten)
    }

    /// How many lines have been printed in all.
    pub(super) fn line_count(&self) -> u64 {
        let kept = lock(&self.0);
        kept.forgotten + kept.lines.len() as u64
    }

    /// Adds a warning to the remarks.
    pub fn warn(&self, warning: String) {
        self.change_remarks(|remarks| remarks.warnings.push(warning));
    }

    pub fn remarks(&self) -> Remarks {
        lock(&self.0).remarks.clone()
    }

    pub fn has_remarks(&self) -> bool {
        let Remarks { warnings, silence, ending } = &lock(&self.0).remarks;
        !warnings.is_empty() || silence.is_some() || ending.is_some()
    }

    /// Why no more generations come, with any advice that the output suggests.
    pub fn explain_ending(&self) -> Option<String> {
        Some(match self.remarks().ending? {
            Ending::Failed(reason) => reason,
            Ending::Finished => {
                let advice = diagnosis::unshown_solution(self).unwrap_or_default();
                format!("The program ended without showing a solution.{advice}")
            }
        })
    }

    /// Fails if the program has, with the reason and the end of the output.
    pub fn ensure_no_failure(&self) -> Result<()> {
        match self.remarks().ending {
            Some(Ending::Failed(reason)) => bail!(self.after(&reason)),
            _ => Ok(()),
        }
    }

    pub(super) fn change_remarks(&self, change: impl FnOnce(&mut Remarks)) {
        change(&mut lock(&self.0).remarks);
    }

    pub fn is_open(&self) -> bool {
        lock(&self.0).is_open
    }

    pub(super) fn set_open(&self, is_open: bool) {
        lock(&self.0).is_open = is_open;
    }

    /// The words, followed by the end of the error output, or else of the standard output.
    pub(super) fn after(&self, words: &str) -> String {
        let mut last_lines = self.tail(Stream::Error);
        if last_lines.is_empty() {
            last_lines = self.tail(Stream::Standard);
        }
        if last_lines.is_empty() {
            return words.into();
        }
        format!("{words}\nIts output ends with:\n  {}", text::joined(last_lines, "\n  "))
    }

    pub(super) fn push(&self, bytes: &[u8], stream: Stream, overwrites: bool) {
        let line = OutputLine::new(bytes, stream);
        let mut kept = lock(&self.0);
        // What a program prints while evoku ends it would hide the cause of the end.
        if kept.remarks.ending.is_some() {
            return;
        }
        if overwrites && kept.lines.back().is_some_and(|last| last.stream == stream) {
            kept.lines.pop_back();
        }
        if kept.lines.len() == MAX_LINES {
            kept.lines.pop_front();
            kept.forgotten += 1;
        }
        kept.lines.push_back(line);
        kept.unfinished[stream as usize] = None;
    }

    pub(super) fn set_unfinished(&self, bytes: &[u8], stream: Stream) {
        let line = if bytes.is_empty() { None } else { Some(OutputLine::new(bytes, stream)) };
        let mut kept = lock(&self.0);
        if kept.remarks.ending.is_none() {
            kept.unfinished[stream as usize] = line;
        }
    }

    /// The last lines of one stream that are not blank.
    pub(super) fn tail(&self, stream: Stream) -> Vec<Arc<str>> {
        let (mut lines, _) = self.lines();
        lines.retain(|line| line.stream == stream && !line.text.trim().is_empty());
        lines.drain(lines.len().saturating_sub(TAIL_LINES)..).map(|line| line.text).collect()
    }

    pub(super) fn unfinished(&self) -> Option<Arc<str>> {
        lock(&self.0).unfinished.iter().flatten().next().map(|line| Arc::clone(&line.text))
    }
}
