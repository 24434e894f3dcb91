//! A histogram of fitness: each bar is as tall as the number of individuals with that fitness.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::canvas::{Canvas, part, split_bottom, split_left};
use crate::sudoku::Fitness;
use crate::support::text;

/// Blocks that fill one to eight eighths of a row.
const BLOCKS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const WIDEST_BAR: u16 = 12;

/// The lowest and the highest fitness.
pub fn range(fitnesses: &[Fitness]) -> (Fitness, Fitness) {
    let low = fitnesses.iter().copied().min().unwrap_or(0);
    let high = fitnesses.iter().copied().max().unwrap_or(0);
    (low, high)
}

/// Draws the histogram with both axes. If any fitnesses are `marked`, only their bars have colour.
pub fn draw(canvas: &mut Canvas, area: Rect, fitnesses: &[Fitness], marked: &[Fitness]) {
    let margin = text::grouped(fitnesses.len() as u64).len() as u16 + 1;
    let (upper, lower) = split_bottom(area, 1);
    let (y_axis, plot) = split_left(upper, margin);
    let x_axis = split_left(lower, margin).1;
    if plot.is_empty() {
        return;
    }

    // Several neighbouring values share a bar if there are more values than columns.
    let (low, high) = range(fitnesses);
    let values = usize::from(high - low) + 1;
    let values_in_bar = values.div_ceil(plot.width.into());
    let bar_of = |fitness: Fitness| usize::from(fitness - low) / values_in_bar;
    let mut counts = vec![0; values.div_ceil(values_in_bar)];
    for &fitness in fitnesses {
        counts[bar_of(fitness)] += 1;
    }
    let tallest = counts.iter().copied().fold(1, u64::max);
    for row in 0..plot.height {
        let label = if row == 0 { format!("{}┐", text::grouped(tallest)) } else { "│".into() };
        canvas.right(y_axis, row, canvas.muted(label));
    }

    let pitch = (plot.width / counts.len() as u16).clamp(1, WIDEST_BAR);
    let bar_width = if pitch > 2 { pitch - 1 } else { pitch };
    let mut next_free_column = 0;
    for (bar, &count) in counts.iter().enumerate() {
        let column = bar as u16 * pitch;
        let is_marked = marked.iter().any(|&fitness| fitness >= low && bar_of(fitness) == bar);
        let style = if marked.is_empty() || is_marked { canvas.theme.accent } else { canvas.theme.frame };
        let eighths = (count * 8 * u64::from(plot.height)).div_ceil(tallest) as usize;
        draw_bar(canvas, part(plot, column, 0, bar_width, plot.height), eighths, style);

        let label = (usize::from(low) + bar * values_in_bar).to_string();
        let end = column + label.len() as u16;
        if column >= next_free_column && end <= x_axis.width {
            next_free_column = end + 1;
            canvas.put(x_axis, column, 0, canvas.muted(label));
        }
    }
}

/// Fills this many eighths of a row, from the bottom of `area` up.
fn draw_bar(canvas: &mut Canvas, area: Rect, mut eighths: usize, style: Style) {
    for row in (0..area.height).rev() {
        let filled = eighths.min(8);
        if filled > 0 {
            canvas.put(area, 0, row, Span::styled(BLOCKS[filled - 1].repeat(area.width.into()), style));
        }
        eighths -= filled;
    }
}

#[cfg(test)]
mod tests {
    use ratatui::buffer::Buffer;

    use super::*;
    use crate::tui::theme::{Surface, Theme, ThemeName};
    use crate::tui::widgets::canvas::Targets;

    #[test]
    fn equal_counts_get_equal_bars_and_half_the_count_gets_half_the_height() {
        let area = Rect::new(0, 0, 6, 3);
        let mut buffer = Buffer::empty(area);
        let theme = Theme::new(ThemeName::NoColour, Surface::guess());
        let mut canvas =
            Canvas { buffer: &mut buffer, theme: &theme, targets: Targets::default(), shows_hints: true };
        draw(&mut canvas, area, &[200, 200, 201, 203, 203], &[]);
        let symbols: String = buffer.content.iter().map(ratatui::buffer::Cell::symbol).collect();
        assert_eq!(symbols, ["2┐█  █", " │██ █", "  200 "].concat());
    }
}
