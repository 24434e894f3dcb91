//! The diversity or the temperature, and any further numbers that the algorithm reports.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::run::Snapshot;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, flow, split_bottom};
use crate::tui::widgets::pixels::Ink;
use crate::tui::widgets::timeline;

const LEAST_FITNESS_ROWS: u16 = 8;
const OWN_FITNESS_ROWS: u16 = 4;
/// With this many rows for both charts together, the diversity or the temperature gets a chart too.
const ROWS_FOR_CHART: u16 = 14;
/// The columns that the gauge leaves for its name and its value.
const GAUGE_TEXT: u16 = 21;

/// The further numbers that the algorithm or the program reports.
pub fn readouts(canvas: &Canvas, snapshot: &Snapshot) -> Vec<Line<'static>> {
    let mut readouts = Vec::new();
    for readout in snapshot.status.readouts.iter().filter(|readout| readout.fitness.is_none()) {
        readouts.push(vec![canvas.muted(readout.label), format!(" {}", readout.value).into()].into());
    }
    if let Some(correlation) = snapshot.status.own_fitness.and_then(|own| own.correlation()) {
        let label = canvas.muted("your fitness correlates with conflicts at");
        readouts.push(vec![label, format!(" {correlation:.2}").into()].into());
    }
    readouts
}

/// Draws the measures at the bottom of `area`, and returns what is left above them.
///
/// `legend` holds the readouts, and the entries of the grid's legend that had no room beside the grid itself.
pub fn draw(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot, legend: Vec<Line<'static>>) -> Rect {
    let now = snapshot.status.now;
    let mut lines = flow(legend, area.width.saturating_sub(4));
    // The fitness chart matters more, so in a low terminal the last numbers are left out.
    lines.truncate(area.height.saturating_sub(LEAST_FITNESS_ROWS + 1).into());
    let mut rest = draw_lines(canvas, area, lines);
    if let Some(own) = snapshot.status.own_fitness
        && rest.height > LEAST_FITNESS_ROWS + OWN_FITNESS_ROWS
    {
        const TITLE: &str = "Your fitness";
        let (above, panel) = split_bottom(rest, OWN_FITNESS_ROWS.max(rest.height / 4));
        let inside = canvas.panel(panel, TITLE);
        canvas.aside(panel, TITLE, canvas.strong(format!("mean {}", text::significant(own.mean as f32, 4))));
        timeline::own_fitness(canvas, inside, snapshot);
        rest = above;
    }

    let (title, value) = match (now.temperature, now.diversity) {
        (Some(temperature), _) => ("Temperature", vec![canvas.strong(format!("{temperature:.3}"))]),
        (None, Some(diversity)) => {
            ("Diversity", gauge(canvas, diversity.into(), area.width.saturating_sub(GAUGE_TEXT)))
        }
        (None, None) => return rest,
    };
    if rest.height < ROWS_FOR_CHART {
        let line = [vec![canvas.strong(format!("{title} "))], value].concat();
        return draw_lines(canvas, rest, vec![line.into()]);
    }
    let (above, panel) = split_bottom(rest, rest.height * 3 / 10);
    let inside = canvas.panel(panel, title);
    canvas.aside(panel, title, value);
    if now.temperature.is_some() {
        timeline::temperature(canvas, inside, snapshot);
    } else {
        timeline::diversity(canvas, inside, snapshot);
    }
    above
}

/// The gauge is drawn with small squares, because full blocks would touch the chart under it.
fn gauge(canvas: &Canvas, fraction: f64, length: u16) -> Vec<Span<'static>> {
    let length = usize::from(length.min(30));
    let filled = (fraction * length as f64).round() as usize;
    let rest = if canvas.theme.can_mix() { "■" } else { "·" };
    let faint = Style::new().fg(Ink::faded(canvas.theme.muted, 0.25, ' ', canvas.theme).colour);
    vec![
        Span::styled("■".repeat(filled), canvas.theme.success),
        Span::styled(rest.repeat(length - filled), faint),
        canvas.strong(format!("{:>5}", text::percent(fraction))),
    ]
}

fn draw_lines(canvas: &mut Canvas, area: Rect, lines: Vec<Line>) -> Rect {
    let (above, below) = split_bottom(area, lines.len() as u16);
    for (row, line) in (0..).zip(lines) {
        canvas.put(below.inner(Margin::new(2, 0)), 0, row, line);
    }
    above
}
