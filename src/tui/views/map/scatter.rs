//! A scatter plot of fitness against the distance from the map's centre. Both axes are exact.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::explain::map::Map;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::chart::{Plot, XAxis, YAxis};
use crate::tui::widgets::radar;

const TITLE: &str = "Fitness by distance";

pub fn draw(canvas: &mut Canvas, area: Rect, map: &Map) {
    let theme = canvas.theme;
    let inside = canvas.panel(area, TITLE);
    if let Some(correlation) = map.correlation() {
        let figure = format!("correlation {correlation:.2}");
        let wordings = [format!("{figure} (at -1, fitter is always nearer)"), figure];
        canvas.footnote_that_fits(area, wordings.map(|words| canvas.strong(words).into()));
    }
    let range = map.fitness_range();
    let legend = vec![Span::styled("·", theme.frame), canvas.muted(" earlier")];
    canvas.aside(area, TITLE, legend);

    let unit = format!("cells from {}", radar::CENTRE);
    let x_axis = XAxis { end: map.reach.into(), unit: Some(&unit) };
    let plot = Plot::draw_axes(canvas, inside, x_axis, YAxis::Linear { low: range.0, high: range.1 });
    let earlier = map.past.iter().map(|&spot| (spot, Span::styled("·", theme.frame)));
    let now = map.spots.iter().map(|&entry| (entry.0, radar::look(range, entry, theme)));
    for (spot, sign) in earlier.chain(now) {
        canvas.put(plot.area, plot.column_of(spot.distance.into()), plot.row_of(spot.fitness.into()), sign);
    }
}
