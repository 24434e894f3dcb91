//! The radar in its panel, with a legend, and lines from the chosen particle to the grids that it moves towards.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::algorithms::Settings;
use crate::explain::map::{Centre, Map};
use crate::operators::distance::hamming;
use crate::run::{PopulationSample, PopulationStats};
use crate::search::Value;
use crate::sudoku::Grid;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, flow, split_bottom};
use crate::tui::widgets::dots::{Place, between};
use crate::tui::widgets::radar::{CENTRE, Radar, SIGNS};

/// A grid that a particle moves towards.
struct Pull<'a> {
    sign: &'static str,
    name: &'static str,
    grid: &'a Grid,
    /// How strongly the particle moves towards it, from 0 to 1.
    weight: f64,
    style: Style,
}

pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    map: &Map,
    sample: &PopulationSample,
    stats: Option<&PopulationStats>,
    settings: &Settings,
) {
    let title = match map.centre {
        Centre::Solution(_) => format!("{CENTRE} the solution"),
        Centre::Best(_) => format!("{CENTRE} the best grid"),
    };
    let inside = canvas.panel(area, &title);
    canvas.aside(area, &title, canvas.muted(format!("rings: cells from {CENTRE}")));
    let wordings = [
        "The scale of the rings is not linear. The angle only groups similar grids.",
        "The scale of the rings is not linear.",
        "The scale is not linear.",
    ];
    canvas.footnote_that_fits(area, wordings.map(|words| canvas.muted(words).into()));

    // A single grid is not chosen from anything.
    let stats = if sample.population > 1 { stats } else { None };
    let pulls = stats.map_or(Vec::new(), |stats| pulls(canvas, stats, settings));
    let legend = flow(legend(canvas, map, sample, stats, &pulls), inside.width);
    let (disc, bottom) = split_bottom(inside, legend.len() as u16);
    for (row, line) in (0..).zip(legend) {
        canvas.centre(bottom, row, line);
    }
    let mut radar = Radar::draw(canvas, disc, map);
    if let Some(stats) = stats {
        let position = radar.place(map.centre.spot(&stats.chosen.grid));
        draw_chosen(&mut radar, map, position, &pulls);
    }
}

fn pulls<'a>(canvas: &Canvas, stats: &'a PopulationStats, settings: &Settings) -> Vec<Pull<'a>> {
    let weight = |name| if let Some(Value::Number(weight)) = settings.get(name) { weight } else { 0.0 };
    let mut pulls = Vec::new();
    if let Some(grid) = &stats.chosen.personal_best {
        pulls.push(Pull {
            sign: "P",
            name: "personal best",
            grid,
            weight: weight("memory"),
            style: canvas.theme.series[2],
        });
    }
    if let Some(grid) = &stats.chosen.neighbourhood_best {
        let style = canvas.theme.series[1];
        pulls.push(Pull { sign: "N", name: "neighbourhood best", grid, weight: weight("sociality"), style });
    }
    pulls
}

fn legend(
    canvas: &Canvas,
    map: &Map,
    sample: &PopulationSample,
    stats: Option<&PopulationStats>,
    pulls: &[Pull],
) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    let mut entries: Vec<Line> = Vec::new();
    if let Some(stats) = stats {
        entries.push(canvas.strong(format!("◆ {} #{}", stats.noun(), stats.chosen.place + 1)).into());
    }
    entries.push(Span::styled("⠒⠒ path of the best", theme.series[3]).into());
    if let Some(stats) = stats {
        for pull in pulls {
            let cells = text::counted(hamming(stats.chosen.grid.bytes(), pull.grid.bytes()) as usize, "cell");
            entries.push(
                Span::styled(format!("{} {}: {cells} from ◆", pull.sign, pull.name), pull.style).into(),
            );
        }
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

fn draw_chosen(radar: &mut Radar, map: &Map, position: Place, pulls: &[Pull]) {
    // A line is solid for the fraction of the way that is its weight, and dotted from there on.
    for pull in pulls.iter().rev() {
        let end = radar.place(map.centre.spot(pull.grid));
        radar.dots.line(position, end, 4.0, pull.style);
        radar.dots.line(position, between(position, end, pull.weight), 0.5, pull.style);
    }
    // Signs that would cover each other stand side by side.
    let mut taken = vec![radar.dots.cell(position)];
    for pull in pulls {
        let mut place = radar.place(map.centre.spot(pull.grid));
        while radar.dots.cell(place).is_some_and(|cell| taken.contains(&Some(cell))) {
            place.0 += 2.0;
        }
        taken.push(radar.dots.cell(place));
        radar.dots.text(place, pull.sign, pull.style.bold().reversed());
    }
    let style = radar.dots.canvas.theme.strong;
    radar.dots.text(position, "◆", style);
}
