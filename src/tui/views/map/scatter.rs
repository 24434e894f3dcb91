//! A scatter plot of fitness against the distance from the map's centre. Both axes are exact.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::explain::map::{Map, Spot};
use crate::tui::widgets::canvas::{Canvas, split_bottom};
use crate::tui::widgets::chart::{Plot, XAxis, YAxis};
use crate::tui::widgets::dots::Dots;
use crate::tui::widgets::radar;

pub fn draw(canvas: &mut Canvas, area: Rect, map: &Map) {
    let theme = canvas.theme;
    let inside = canvas.panel(area, "Fitness by distance");
    if let Some(correlation) = map.correlation() {
        let figure = format!("correlation {correlation:.2}");
        let wordings = [format!("{figure} (at -1, fitter is always nearer)"), figure];
        canvas.footnote_that_fits(area, wordings.map(|words| canvas.strong(words).into()));
    }
    let range = map.fitness_range();
    let (chart, legend) = split_bottom(inside, 1);
    canvas.centre(
        legend,
        0,
        vec![
            Span::styled("•", theme.ramp_ink(0.6)),
            canvas.muted(" now  "),
            Span::styled("⠢⠂", theme.frame),
            canvas.muted(" earlier"),
        ],
    );

    let unit = format!("cells from {}", radar::CENTRE);
    let x_axis = XAxis { end: map.reach.into(), unit: &unit };
    let plot = Plot::draw_axes(canvas, chart, x_axis, YAxis::fitness([range.0], range.1));
    let place = |spot: Spot| plot.place(spot.distance.into(), spot.fitness.into());
    let mut dots = Dots { canvas, area: plot.area };
    for &spot in &map.past {
        dots.dot(place(spot), theme.frame);
    }
    if map.spots.len() == 1 {
        for pair in map.trail.windows(2) {
            dots.line(place(pair[0]), place(pair[1]), 1.0, theme.series[3]);
        }
    }
    for &entry in &map.spots {
        let (sign, style) = radar::look(map, range, entry, theme);
        dots.text(place(entry.0), sign, style);
    }
}
