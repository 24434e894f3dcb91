//! A page of the window: an introduction, a table of results, and a conclusion.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::experiment::statistics::Proportion;
use crate::experiment::{Job, Results};
use crate::support::text;
use crate::tui::widgets::canvas::{
    Canvas, Target, part, split_bottom, split_top, width, window, wrap, wrap_styled,
};

/// The columns of the count, the interval and the mean fitness.
const FIGURES: u16 = 36;
const LEAST_BAR: u16 = 10;
/// This many rows are kept for the conclusion, so that the window keeps its size when the work ends.
const CONCLUSION_ROWS: usize = 3;

#[derive(Default)]
pub struct Table {
    pub introduction: String,
    pub rows: Vec<(String, Results)>,
    pub chosen: usize,
    pub conclusion: Vec<Line<'static>>,
    pub is_working: bool,
}

impl Table {
    /// Makes the conclusion say how far the job is, or why it failed. Returns false if it is finished.
    pub fn tell_progress(&mut self, canvas: &Canvas, job: &Job) -> bool {
        self.is_working = !job.has_ended();
        if let Some(error) = job.error() {
            self.conclusion.extend(
                error.lines().map(|line| Span::styled(text::sanitise(line), canvas.theme.warning).into()),
            );
        } else if !self.is_working {
            return false;
        } else {
            let mut line = canvas.bar(job.fraction(), 20, canvas.theme.muted).to_vec();
            line.push(canvas.muted(match job.time_left() {
                Some(left) => format!(" This will take about {} more.", indicatif::HumanDuration(left)),
                None => " The first runs are under way.".into(),
            }));
            self.conclusion.push(line.into());
        }
        true
    }

    pub fn height(&self, columns: u16) -> u16 {
        let words = wrap(&self.introduction, columns).len() + self.conclusion_lines(columns).len();
        // The table has a heading above it, and an empty row under it.
        let rows = words + self.lines(columns).len() + 2;
        rows.min(1000) as u16
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let conclusion = self.conclusion_lines(area.width);
        let (upper, lower) = split_bottom(area, (conclusion.len() as u16).min(area.height * 2 / 3));
        canvas.put_lines(lower, conclusion);
        let first_row = canvas.prose(upper, 0, &self.introduction, canvas.theme.muted);
        if self.rows.is_empty() {
            return;
        }
        let (heading, body) = split_top(split_top(upper, first_row).1, 1);
        let (body, gap) = split_bottom(body, 1);
        let label_columns = self.label_columns(area.width);
        let bar_columns = area.width.saturating_sub(label_columns + FIGURES);
        canvas.right(heading, 0, canvas.muted("solved  95% interval  mean best"));

        let lines = self.lines(area.width);
        let chosen_line = lines.iter().rposition(|(row, _)| *row == self.chosen).unwrap_or(0);
        let shown = window(chosen_line, lines.len(), body.height);
        if shown.len() < lines.len() {
            canvas.put(gap, 2, 0, canvas.muted(format!("↑↓ row {} of {}", self.chosen + 1, self.rows.len())));
        }
        for (y, index) in (0..).zip(shown) {
            let (row, label) = &lines[index];
            let is_chosen = *row == self.chosen;
            let style = if is_chosen { canvas.theme.accent.bold() } else { canvas.theme.base };
            let is_last_line = lines.get(index + 1).is_none_or(|next| next.0 != *row);
            let pointer = if is_chosen && is_last_line { "›" } else { " " };
            canvas.put(body, 0, y, Span::styled(format!("{pointer} {label}"), style));
            canvas.target(part(body, 0, y, body.width, 1), Target::Item(*row));
            let results = &self.rows[*row].1;
            let success = results.success();
            if is_last_line && success.total > 0 {
                canvas.put(body, label_columns, y, bar(canvas, success, bar_columns));
                canvas.right(body, y, Span::styled(figures(results), style));
            }
        }
    }

    fn label_columns(&self, columns: u16) -> u16 {
        let longest = self.rows.iter().map(|(label, _)| width(&label.as_str().into())).max().unwrap_or(0);
        (longest + 4).max(24).min(columns.saturating_sub(FIGURES + LEAST_BAR).max(20))
    }

    /// The lines of the labels, each with the index of its row.
    fn lines(&self, columns: u16) -> Vec<(usize, String)> {
        let room = self.label_columns(columns).saturating_sub(3);
        let mut lines = Vec::new();
        for (row, (label, _)) in self.rows.iter().enumerate() {
            // A name such as accept-ties stays in one piece.
            let options = textwrap::Options::new(room.max(1).into())
                .word_splitter(textwrap::WordSplitter::NoHyphenation)
                .word_separator(textwrap::WordSeparator::AsciiSpace);
            lines.extend(textwrap::wrap(label, options).into_iter().map(|line| (row, line.into_owned())));
        }
        lines
    }

    fn conclusion_lines(&self, columns: u16) -> Vec<Line<'static>> {
        let mut lines: Vec<Line> =
            self.conclusion.iter().flat_map(|line| wrap_styled(line, columns)).collect();
        lines.resize(lines.len().max(CONCLUSION_ROWS), Line::default());
        lines
    }
}

/// The fraction of runs that solve the puzzle. A faint part goes on to the upper end of its confidence interval.
fn bar(canvas: &Canvas, success: Proportion, columns: u16) -> Vec<Span<'static>> {
    let length = |fraction: f64| (fraction * f64::from(columns)).round() as usize;
    let solid = length(success.rate());
    let faint = length(success.interval().1).saturating_sub(solid);
    vec![
        Span::styled("■".repeat(solid), canvas.theme.accent),
        Span::styled("·".repeat(faint), canvas.theme.frame),
    ]
}

/// The figures of a row, aligned under the heading.
fn figures(results: &Results) -> String {
    let success = results.success();
    let (low, high) = success.interval();
    let interval = format!("{:.0}–{:.0}%", 100.0 * low, 100.0 * high);
    format!("{} of {:>3}{interval:>14}{:>11.1}", success.successes, success.total, results.mean_fitness())
}
