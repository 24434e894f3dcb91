//! The radar in its panel, with the chosen individual and what pulls on it.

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
use crate::tui::widgets::canvas::{Canvas, spaced, split_bottom, width};
use crate::tui::widgets::dots::between;
use crate::tui::widgets::radar::{CENTRE, Radar, SIGNS};

struct Pull<'a> {
    sign: &'static str,
    name: &'static str,
    grid: &'a Grid,
    weight: f64,
    style: Style,
}

pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    map: &Map,
    (sample, population_stats): (&PopulationSample, Option<&PopulationStats>),
    settings: &Settings,
) {
    let theme = canvas.theme;
    let (title, rings) = match map.centre {
        Centre::Solution(_) => (format!("{CENTRE} the solution"), "rings: wrong cells"),
        Centre::Best(_) => (format!("{CENTRE} the best: no unique solution known"), "rings: cells from it"),
    };
    let inside = canvas.panel(area, &title);
    canvas.aside(area, &title, canvas.muted(rings));
    canvas.footnote(area, canvas.muted("only the radius is exact"));

    let chosen =
        population_stats.map(|population_stats| &population_stats.chosen).filter(|_| sample.population > 1);
    let weight = |name| if let Some(Value::Number(weight)) = settings.get(name) { weight } else { 0.0 };
    let pulls: Vec<Pull> = chosen
        .into_iter()
        .flat_map(|chosen| {
            let own = chosen.personal_best.as_ref().map(|grid| Pull {
                sign: "P",
                name: "its best",
                grid,
                weight: weight("memory"),
                style: theme.accent,
            });
            let leader = chosen.leader.as_ref().map(|grid| Pull {
                sign: "L",
                name: "leader",
                grid,
                weight: weight("sociality"),
                style: theme.series[1],
            });
            leader.into_iter().chain(own)
        })
        .collect();

    let mut legend = Vec::new();
    if let Some(chosen) = chosen {
        legend.push(Span::styled(format!("◆ #{}", text::grouped(chosen.place as u64 + 1)), theme.strong));
        let gap = |pull: &Pull| {
            format!("{} to {} {}", hamming(chosen.grid.bytes(), pull.grid.bytes()), pull.sign, pull.name)
        };
        legend.extend(pulls.iter().rev().map(|pull| Span::styled(gap(pull), pull.style)));
    }
    let islands = SIGNS.iter().zip(&sample.islands).filter(|_| sample.islands.len() > 1);
    legend.extend(islands.map(|(sign, name)| canvas.muted(format!("{sign} {name}"))));
    legend.push(Span::styled("··the best's trail", theme.series[3]));
    let fitting = (1..=legend.len())
        .map(|count| spaced(legend[..count].to_vec(), "  "))
        .rfind(|line: &Line| width(line) <= inside.width);
    let (disc, bottom) = split_bottom(inside, 1);
    canvas.centre(bottom, 0, fitting.unwrap_or_default());

    let mut radar = Radar::draw(canvas, disc, map);
    let Some(position) = chosen.map(|chosen| radar.place(map.centre.spot(&chosen.grid))) else { return };
    // A pull is solid for its weight's share of the way.
    for pull in &pulls {
        let end = radar.place(map.centre.spot(pull.grid));
        radar.dots.line(position, end, 4.0, pull.style);
        radar.dots.line(position, between(position, end, pull.weight), 0.5, pull.style);
    }
    // Signs that would cover each other stand side by side.
    let mut taken = vec![radar.dots.cell(position)];
    for pull in pulls.iter().rev() {
        let mut place = radar.place(map.centre.spot(pull.grid));
        while radar.dots.cell(place).is_some_and(|cell| taken.contains(&Some(cell))) {
            place.0 += 2.0;
        }
        taken.push(radar.dots.cell(place));
        radar.dots.text(place, pull.sign, pull.style.bold().reversed());
    }
    radar.dots.text(position, "◆", theme.strong);
}
