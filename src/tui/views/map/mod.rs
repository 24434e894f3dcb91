//! The Map view: where the individuals are.
//!
//! ```text
//! ╭ Radar ╮╭ Fitness against distance ╮
//! │       │╭ Parameters               ╮
//! │       │╭ Fitness                  ╮
//! ```

mod around;
mod scatter;

use anyhow::Result;
use ratatui::layout::Rect;

use crate::search::Direction::{self, Next, Previous};
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{
    Action, Context, Hint, Keymap, Request, SaveOption, Section, View, ViewEntry, keymap,
};
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::{Canvas, split_bottom, split_left};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::{params, timeline};

inventory::submit!(ViewEntry { name: "map", keys: &['7'], make: || Box::new(MapView) });

const LEAST_SIDE: u16 = 36;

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
        let (area, run) = (cx.above_page(canvas, area), &cx.model.run);
        let Some(sample) = &snapshot.sample else {
            return canvas.centred_message(area, "A recording holds no population.");
        };
        let map = cx.map(&run.puzzle, sample, &snapshot.status.best);
        let (left, side) = split_left(
            area,
            (2 * area.height + 2).max(44).min(area.width - LEAST_SIDE.min(area.width * 9 / 20)),
        );
        around::draw(canvas, left, &map, (sample, snapshot.population_stats.as_ref()), run.settings());

        let (upper, chart) = split_bottom(side, if side.height >= 20 { side.height / 4 } else { 0 });
        let (plot, settings) =
            split_bottom(upper, params::height(run.settings()).min((side.height / 4).max(5)));
        scatter::draw(canvas, plot, &map, sample.population, &snapshot.status);
        cx.draw_params(canvas, settings, "Parameters");
        if !chart.is_empty() {
            timeline::draw(canvas, chart, snapshot, run.puzzle.shape().max_fitness());
        }
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        vec![
            play_hint(cx.looks_paused()),
            KEYS.hint(&[Key::Choose(Previous), Key::Choose(Next)], "choose"),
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
        let (key, population_stats) =
            (KEYS.action_for(input)?, cx.model.run.snapshot()?.population_stats.as_ref()?);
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
