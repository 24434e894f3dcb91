//! The diversity or the temperature, and any further numbers that the algorithm reports, in as much detail as there is room for.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::run::Snapshot;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, flow, part, split_bottom, split_top};
use crate::tui::widgets::timeline;

const LEAST_FITNESS_ROWS: u16 = 7;
const LEAST_TEMPERATURE_ROWS: u16 = 6;
/// With this many rows for the measures and the fitness chart together, the measures get a frame.
const ROWS_FOR_FRAME: u16 = 13;
/// With this many, the diversity gets a chart of its own.
const ROWS_FOR_CHART: u16 = 21;

/// Draws the measures at the bottom of `area`, and returns what is left above them.
///
/// `legend` is the legend of the grid, if that had no room beside the grid itself.
pub fn draw(canvas: &mut Canvas, area: Rect, snapshot: &Snapshot, legend: Option<Line<'static>>) -> Rect {
    let columns = area.width.saturating_sub(4);
    let readouts = snapshot.status.readouts.iter();
    let readouts = readouts
        .map(|readout| vec![canvas.muted(readout.label), format!(" {}", readout.value).into()].into());
    let mut lines = flow(legend.into_iter().chain(readouts), columns);
    // The fitness chart matters more, so in a low terminal the last numbers are left out.
    let gauge_rows = u16::from(snapshot.status.now.diversity.is_some());
    lines.truncate(area.height.saturating_sub(LEAST_FITNESS_ROWS + gauge_rows).max(1).into());

    if let Some(temperature) = snapshot.status.now.temperature {
        lines.truncate(area.height.saturating_sub(LEAST_FITNESS_ROWS + LEAST_TEMPERATURE_ROWS).into());
        let rest = draw_bare(canvas, area, lines);
        let (above, panel) = split_bottom(rest, rest.height / 2);
        let inside = canvas.panel(panel, &format!("Temperature {temperature:.3}"));
        timeline::temperature(canvas, inside, snapshot);
        return above;
    }
    let Some(diversity) = snapshot.status.now.diversity.map(f64::from) else {
        return draw_bare(canvas, area, lines);
    };
    let percent = text::percent(diversity);
    if area.height < ROWS_FOR_FRAME + lines.len() as u16 {
        let label = canvas.strong("Diversity ");
        let [filled, empty] = canvas.bar(diversity, columns.saturating_sub(15), canvas.theme.series[2]);
        lines.insert(0, vec![label, filled, empty, format!("{percent:>5}").into()].into());
        return draw_bare(canvas, area, lines);
    }

    let has_chart = area.height >= ROWS_FOR_CHART;
    let picture_rows = if has_chart { area.height / 3 - 2 } else { 1 };
    let (above, panel) = split_bottom(area, picture_rows + lines.len() as u16 + 2);
    let title = format!("Diversity {percent}");
    let (picture, below) = split_top(canvas.panel(panel, &title), picture_rows);
    let wordings = ["0% is all the same, 100% is as different as random grids", "0% all alike, 100% random"];
    canvas.aside_that_fits(panel, &title, wordings.map(|words| canvas.muted(words).into()));
    if has_chart {
        timeline::diversity(canvas, picture, snapshot);
    } else {
        canvas.put(picture, 0, 0, canvas.bar(diversity, columns, canvas.theme.series[2]).to_vec());
    }
    for (row, line) in (0..).zip(lines) {
        canvas.put(below, 0, row, line);
    }
    above
}

fn draw_bare(canvas: &mut Canvas, area: Rect, lines: Vec<Line>) -> Rect {
    let (above, below) = split_bottom(area, lines.len() as u16);
    let inside = part(below, 2, 0, below.width.saturating_sub(4), below.height);
    for (row, line) in (0..).zip(lines) {
        canvas.put(inside, 0, row, line);
    }
    above
}
