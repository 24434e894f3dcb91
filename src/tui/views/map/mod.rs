//! The Map view: where the individuals are.
//!
//! ```text
//! ╭ Radar ╮╭ Fitness against distance ╮
//! │       │╭ Particle                 ╮
//! │       │╭ Parameters                ╮
//! │       │╭ Fitness                  ╮
//! ```

mod around;
mod guide;
mod particle;
mod scatter;

use anyhow::Result;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::run::{Point, PopulationStats};
use crate::search::Direction::{self, Next, Previous};
use crate::support::text;
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{
    Action, Context, Hint, Keymap, Note, Request, SaveOption, Section, View, ViewEntry, keymap,
};
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_left, split_top};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::timeline;

inventory::submit!(ViewEntry { name: "map", keys: &['7'], make: || Box::new(MapView) });

const LEAST_SIDE: u16 = 36;
const LEAST_RADAR: u16 = 44;
/// The rows that a chart or a triangle needs. Those that matter least are left out.
const PICTURE_ROWS: u16 = 7;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Choose(Direction),
    Fittest,
}

const KEYS: Keymap<Key> = keymap! { "Map";
    "[ ]", "choose an individual": Char('[') => Key::Choose(Previous), Char(']') => Key::Choose(Next);
    "b", "choose the best": Char('b') => Key::Fittest;
};

struct MapView;

impl View for MapView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Individuals
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let Some(snapshot) = cx.snapshot_or_wait(canvas, area) else { return };
        let area = cx.above_page(canvas, area);
        let Some(sample) = &snapshot.sample else {
            return canvas.centred_message(area, "A recording holds no population.");
        };
        let map = cx.map(sample, &snapshot.status.best);
        // The radar is round if its panel has twice as many columns as rows.
        let most_columns = area.width - LEAST_SIDE.min(area.width * 9 / 20);
        let (left, side) = split_left(area, (2 * area.height + 2).max(LEAST_RADAR).min(most_columns));
        let is_plain = cx.plain_page().is_some();
        // A plain lesson chooses no individual.
        let stats = if is_plain { None } else { snapshot.population_stats.as_ref() };
        around::draw(canvas, left, &map, sample, stats);

        let (heading, side) = split_top(side, 1);
        canvas.centre(heading, 0, figures(canvas, snapshot.status.now));
        let (mut pictures, parameters) = split_bottom(side, cx.params_rows());
        cx.draw_params(canvas, parameters, "Parameters");
        if is_plain {
            return timeline::fitness(canvas, pictures, snapshot);
        }
        if pictures.height >= 4 * PICTURE_ROWS {
            let (above, chart) = split_bottom(pictures, pictures.height / 3);
            timeline::fitness(canvas, chart, snapshot);
            pictures = above;
        }
        if let Some(PopulationStats { chosen, .. }) = stats
            && let Some(neighbourhood_best) = &chosen.neighbourhood_best
            && let Some(personal_best) = &chosen.personal_best
            && pictures.height >= 2 * PICTURE_ROWS
        {
            let (above, panel) = split_bottom(pictures, pictures.height.div_ceil(2));
            let grids = [&chosen.grid, neighbourhood_best, personal_best];
            particle::draw(canvas, panel, chosen.place + 1, grids);
            pictures = above;
        }
        scatter::draw(canvas, pictures, &map);
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        vec![
            play_hint(cx.looks_paused()),
            KEYS.hint(&[Key::Choose(Previous), Key::Choose(Next)], "individual"),
            hint(&[Action::ChooseParam(Previous), Action::ChooseParam(Next)], "parameter"),
            hint(&[Action::ChangeParam(Previous), Action::ChangeParam(Next)], "change it"),
            KEYS.hint(&[Key::Fittest], "best"),
            hint(&[Action::Scrub(Previous)], "rewind"),
            hint(&[Action::Reseed], "new seed"),
            speed_hint(),
            hint(&[Action::Save], "save"),
        ]
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, cx: &Context) -> Option<Result<Request>> {
        let key = KEYS.action_for(input)?;
        let population_stats = cx.model.run.snapshot()?.population_stats.as_ref()?;
        let count = population_stats.fitnesses.len();
        Some(Ok(Request::ChooseIndividual(match key {
            Key::Choose(direction) => direction.around(cx.model.focus.individual.min(count - 1), count),
            Key::Fittest => population_stats.fittest(),
        })))
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        cx.chart_save_option().into_iter().collect()
    }
}

/// The best fitness and the diversity, which the map itself does not show.
fn figures(canvas: &Canvas, now: Point) -> Line<'static> {
    let mut spans = vec![canvas.muted("best fitness "), canvas.strong(now.best.to_string())];
    if let Some(diversity) = now.diversity {
        spans.push(canvas.muted("  diversity "));
        spans.push(canvas.strong(text::percent(diversity.into())));
    }
    spans.into()
}
