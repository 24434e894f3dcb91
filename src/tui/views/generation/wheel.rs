//! The wheel of roulette, rank and universal selection. Its slices run clockwise from the top.

use std::f64::consts::TAU;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::search::story::Labels;
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, centred, flow, split_bottom};

const TALLEST: u16 = 25;
/// On a wheel with more slices, their names would not fit.
const MOST_NAMED_SLICES: usize = 26;
/// How far from the centre the tip of a pointer and the name of a slice are, as fractions of the radius.
const POINTER_REACH: f64 = 0.95;
const NAME_REACH: f64 = 0.75;

/// A circle on the screen. It has two columns for each row, because a character is twice as tall as it is wide.
struct Disc {
    area: Rect,
    /// In rows.
    radius: f64,
}

impl Disc {
    /// Writes at a fraction of a turn, and a fraction of the radius from the centre.
    fn put(&self, canvas: &mut Canvas, turn: f64, reach: f64, text: Span) {
        let (across, up) = (turn * TAU).sin_cos();
        let column = 2.0 * self.radius * (1.0 + reach * across);
        let row = self.radius * (1.0 - reach * up);
        canvas.put(self.area, column as u16, row as u16, text);
    }

    /// The fraction of a turn at which a character lies, or `None` if it is outside the circle.
    fn turn_at(&self, column: u16, row: u16) -> Option<f64> {
        let across = (f64::from(column) + 0.5) * 0.5 - self.radius;
        let up = self.radius - (f64::from(row) + 0.5);
        if across.hypot(up) > self.radius {
            return None;
        }
        Some((across.atan2(up) / TAU).rem_euclid(1.0))
    }
}

pub fn draw(canvas: &mut Canvas, area: Rect, labels: &Labels, pointer: f64, arms: u32) {
    let theme = canvas.theme;
    let mut entries = vec![Line::from(Span::styled("●◆ pointer", theme.warning))];
    if arms > 1 {
        entries.push(Span::styled("◇ other pointers", theme.given).into());
    }
    let legend = flow(entries, area.width);
    let legend_height = legend.len() as u16;
    // With an odd number of rows, one character is at the centre.
    let rows =
        area.height.saturating_sub(legend_height).min(area.width / 2).min(TALLEST).saturating_sub(1) | 1;
    let (upper, lower) = split_bottom(centred(area, area.width, rows + legend_height), legend_height);
    canvas.centre_lines(lower, legend);
    let disc = Disc { area: centred(upper, 2 * rows, rows), radius: f64::from(rows) / 2.0 };

    let slices = &labels.trace().wheel;
    let slice_at = |turn: f64| slices.partition_point(|&(_, end)| end <= turn).min(slices.len() - 1);
    for row in 0..disc.area.height {
        for column in 0..disc.area.width {
            if let Some(slice) = disc.turn_at(column, row).map(slice_at) {
                canvas.put(disc.area, column, row, fill(slice, slice == slice_at(pointer), theme));
            }
        }
    }
    // Very many pointers would cover the rim, so only some of them are drawn.
    let every = arms.div_ceil(4 * u32::from(rows)).max(1);
    for arm in (1..arms).step_by(every as usize) {
        let turn = pointer + f64::from(arm) / f64::from(arms);
        disc.put(canvas, turn, POINTER_REACH, Span::styled("◇", theme.given));
    }
    for dot in 0..2 * rows {
        let reach = POINTER_REACH * f64::from(dot) / f64::from(2 * rows);
        disc.put(canvas, pointer, reach, Span::styled("●", theme.warning));
    }
    disc.put(canvas, pointer, POINTER_REACH, Span::styled("◆", theme.warning));
    if slices.len() <= MOST_NAMED_SLICES {
        let mut start = 0.0;
        for &(who, end) in slices {
            disc.put(
                canvas,
                f64::midpoint(start, end),
                NAME_REACH,
                Span::styled(labels.label(who), theme.given),
            );
            start = end;
        }
    }
}

/// One character of a slice. Neighbouring slices take turns in being light and dark.
fn fill(slice: usize, is_selected: bool, theme: &Theme) -> Span<'static> {
    let (style, strength, shade) = if is_selected {
        (theme.success, 0.5, "█")
    } else if slice.is_multiple_of(2) {
        (theme.accent, 0.18, "░")
    } else {
        (theme.accent, 0.34, "▒")
    };
    match theme.faded(style.fg.unwrap_or_default(), strength) {
        Some(colour) => Span::styled(" ", Style::new().bg(colour)),
        None => Span::styled(shade, style),
    }
}
