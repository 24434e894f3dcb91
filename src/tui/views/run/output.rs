//! Where the output of a user's program goes in the Run view, and how it is scrolled.

use std::cell::RefCell;
use std::ops::Range;

use ratatui::layout::Rect;

use crate::explain::findings::{Finding, FindingKind, findings};
use crate::search::Direction;
use crate::tui::component::Context;
use crate::tui::widgets::canvas::{Canvas, split_bottom};
use crate::tui::widgets::program_output::OutputPanel;

const TITLE: &str = "Output of your program";
/// The rows that the other panels like to have, and the least that they need.
const ROOMY_ROWS_ABOVE: u16 = 15;
const LEAST_ROWS_ABOVE: u16 = 11;
/// A remark is shown with this many of the printed lines before it, such as the end of a traceback.
const ROWS_BEFORE_REMARKS: u16 = 4;
/// In a lower view, a second finding would take the room of the grid.
const ROWS_FOR_TWO_FINDINGS: u16 = 32;

#[derive(Default)]
pub struct OutputState {
    /// Whether the user has given it the whole view.
    pub is_large: bool,
    /// The number of the paragraph after the last one shown. Without it, the panel follows the latest.
    end: Option<u64>,
    /// The paragraphs that the last frame showed, and all that there were.
    last_drawn: RefCell<(Range<u64>, Range<u64>)>,
}

impl OutputState {
    /// Draws the panel at the bottom of `area`, and returns what is left above it, if anything is.
    pub fn draw(&self, cx: &Context, canvas: &mut Canvas, area: Rect) -> Option<Rect> {
        let mut panel = OutputPanel::new(&cx.model.run.outputs[0], cx.theme);

        for finding in shown_findings(cx, self.is_large, area) {
            let start = if finding.suggests_bug { "This is likely a bug. " } else { "" };
            panel.add_remark(&format!("{start}{}", finding.text()), cx.theme);
        }
        let has_generation = cx.model.run.snapshot().is_some_and(|snapshot| snapshot.has_generation);
        let is_large = self.is_large || !has_generation;
        let rows = if is_large { area.height } else { small_height(&panel, area) };
        let (above, area) = split_bottom(area, rows);
        let shown = panel.draw(canvas, area, TITLE, self.end);
        let mut keys = Vec::new();
        if has_generation {
            keys.push(("F", if is_large { "show the run" } else { "fill the view" }));
        }
        if shown != panel.numbers() {
            keys.push(("PgUp PgDn", "scroll"));
        }
        if !keys.is_empty() {
            canvas.footnote(area, canvas.key_hints(&keys, area.width.saturating_sub(4)));
        }
        self.last_drawn.replace((shown, panel.numbers()));
        if is_large { None } else { Some(above) }
    }

    pub fn scroll_page(&mut self, direction: Direction) {
        let shown = self.last_drawn.get_mut().0.clone();
        self.scroll(direction, (shown.end - shown.start).saturating_sub(1).max(1));
    }

    pub fn scroll(&mut self, direction: Direction, paragraphs: u64) {
        let (shown, all) = self.last_drawn.get_mut();
        let end = match direction {
            Direction::Next => shown.end + paragraphs,
            Direction::Previous => shown.end - paragraphs.min(shown.start - all.start),
        };
        self.end = if end < all.end { Some(end) } else { None };
    }
}

/// Likely bugs are shown at once, and other findings once the run is stuck or has ended.
fn shown_findings(cx: &Context, is_large: bool, area: Rect) -> Vec<Finding> {
    let Some(snapshot) = cx.model.run.snapshot() else { return Vec::new() };
    let Some(observations) = &snapshot.observations else { return Vec::new() };
    let mut found = findings(observations, cx.model.run.solution().ok());
    let is_stuck = observations.is_stuck() || snapshot.status.stop.is_some();
    // A dropped solution is among the remarks already.
    found
        .retain(|finding| finding.kind != FindingKind::SolutionDropped && (finding.suggests_bug || is_stuck));
    if !is_large {
        found.truncate(if area.height >= ROWS_FOR_TWO_FINDINGS { 2 } else { 1 });
    }
    found
}

/// A quarter of the view, and more while evoku has something to say.
fn small_height(panel: &OutputPanel, area: Rect) -> u16 {
    let usual = area.height.saturating_sub(ROOMY_ROWS_ABOVE).clamp(3, (area.height / 4).max(6));
    match panel.remark_rows(area.width) {
        0 => usual,
        rows => (rows + panel.printed_lines().min(ROWS_BEFORE_REMARKS.into()) as u16 + 2)
            .min(area.height.saturating_sub(LEAST_ROWS_ABOVE))
            .max(usual),
    }
}
