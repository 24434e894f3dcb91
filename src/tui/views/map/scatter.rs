//! Fitness against distance, exact on both axes, over a faint trace of the past.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::explain::map::{Centre, Map, Spot};
use crate::run::Status;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_left};
use crate::tui::widgets::dots::Dots;
use crate::tui::widgets::radar;

pub fn draw(canvas: &mut Canvas, area: Rect, map: &Map, population: usize, status: &Status) {
    let (title, theme, range) = ("Fitness by distance", canvas.theme, map.fitness_range());
    let inside = canvas.panel(area, title);
    if let Some(correlation) = map.correlation() {
        canvas.aside(area, title, canvas.strong(format!("r = {correlation:.2}")));
    }
    if map.spots.len() < population {
        canvas.footnote(
            area,
            canvas.muted(format!("a sample: {} of {}", map.spots.len(), text::grouped(population as u64))),
        );
    } else if let Centre::Solution(_) = map.centre {
        let best = format!("best {} from {}", map.centre.spot(&status.best).distance, radar::CENTRE);
        let diversity =
            status.now.diversity.map(|share| format!(", diversity {}", text::percent(share.into())));
        canvas.footnote(area, canvas.muted(best + &diversity.unwrap_or_default()));
    }
    let (upper, lower) = split_bottom(inside, 1);
    let (y_axis, plot) = split_left(upper, range.1.to_string().len() as u16 + 1);
    let (x_axis, last_row) = (split_left(lower, y_axis.width).1, plot.height.saturating_sub(1));
    // The axis is also the legend of the colours.
    for row in 0..plot.height {
        let share = 1.0 - f64::from(row) / f64::from(last_row.max(1));
        let label = [(0, range.1), (last_row, range.0)]
            .into_iter()
            .find(|&(at, _)| at == row)
            .map(|(_, value)| value.to_string());
        canvas.right(
            y_axis,
            row,
            vec![canvas.muted(label.unwrap_or_default()), Span::styled("▌", theme.ramp_ink(share))],
        );
    }
    canvas.put(x_axis, 0, 0, canvas.muted("0"));
    canvas.centre(x_axis, 0, canvas.muted(format!("cells from {}", radar::CENTRE)));
    canvas.right(x_axis, 0, canvas.muted(map.reach.to_string()));

    let mut dots = Dots { canvas, area: plot };
    let (width, height) = dots.size();
    let place = |spot: Spot| {
        let (across, up) = (
            (f64::from(spot.distance) / f64::from(map.reach)).min(1.0),
            text::fraction_of(spot.fitness.into(), range),
        );
        (across * (width - 1.0), (1.0 - up) * (height - 1.0))
    };
    map.past.iter().for_each(|&spot| dots.dot(place(spot), theme.frame));
    for pair in map.trail.windows(2).filter(|_| population == 1) {
        dots.line(place(pair[0]), place(pair[1]), 1.0, theme.series[3]);
    }
    for &entry in &map.spots {
        let (sign, style) = radar::look(map, range, entry, theme);
        dots.text(place(entry.0), sign, style);
    }
}
