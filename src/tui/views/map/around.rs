//! The radar in its panel, with a legend.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::explain::map::{Centre, Map};
use crate::run::{PopulationSample, PopulationStats};
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, flow, split_bottom};
use crate::tui::widgets::radar::{CENTRE, Radar, SIGNS};

pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    map: &Map,
    sample: &PopulationSample,
    stats: Option<&PopulationStats>,
) {
    let title = match map.centre {
        Centre::Solution(_) => format!("{CENTRE} the solution"),
        Centre::Best(_) => format!("{CENTRE} the best grid"),
    };
    let inside = canvas.panel(area, &title);
    canvas.aside(area, &title, canvas.muted(format!("rings: cells from {CENTRE}")));
    let wordings = [
        "The distance between two dots means nothing.",
        "Distances between dots mean nothing.",
        "Only distances to ★ are true.",
    ];
    canvas.footnote_that_fits(area, wordings.map(|words| canvas.muted(words).into()));

    // A single grid is not chosen from anything.
    let stats = if sample.population > 1 { stats } else { None };
    let legend = flow(legend(canvas, map, sample, stats), inside.width);
    let (disc, bottom) = split_bottom(inside, legend.len() as u16);
    canvas.centre_lines(bottom, legend);
    let radar = Radar::draw(canvas, disc, map);
    if let Some(stats) = stats {
        radar.mark(canvas, map.centre.spot(&stats.chosen.grid), canvas.strong("◆"));
    }
}

fn legend(
    canvas: &Canvas,
    map: &Map,
    sample: &PopulationSample,
    stats: Option<&PopulationStats>,
) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    let mut entries: Vec<Line> = Vec::new();
    if let Some(stats) = stats {
        entries.push(canvas.strong(format!("◆ {} #{}", stats.noun(), stats.chosen.place + 1)).into());
    }
    let (low, high) = map.fitness_range();
    let mut colours = Line::from(canvas.muted(format!("colour: fitness {low} ")));
    colours.extend((0..=5).map(|fifths| Span::styled("●", theme.ramp_ink(f64::from(fifths) / 5.0))));
    colours.push_span(canvas.muted(format!(" {high}")));
    if theme.can_mix() {
        entries.push(colours);
    }
    if sample.islands.len() > 1 {
        for (sign, name) in SIGNS.iter().zip(&sample.islands) {
            entries.push(canvas.muted(format!("{sign} {name} island")).into());
        }
    }
    if map.spots.len() < sample.population {
        let population = text::grouped(sample.population as u64);
        entries.push(canvas.muted(format!("a sample: {} of {population}", map.spots.len())).into());
    }
    if let Centre::Best(_) = map.centre {
        entries.push(canvas.muted("no unique solution known").into());
    }
    entries
}
