//! The Population view: every individual as a tile, the grids of a chosen one, and a histogram of fitness.

mod guide;
mod panels;
mod tiles;

use anyhow::Result;
use ratatui::layout::Rect;

use crate::search::Structure;
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{
    Action, Context, Hint, Keymap, Note, Request, Route, Section, View, ViewEntry, keymap,
};
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::{Canvas, Target, Targets};
use crate::tui::widgets::input::{Arrow, Input};

inventory::submit!(ViewEntry {
    name: "population",
    keys: &['2'],
    make: || Box::new(PopulationView::default())
});

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Move(Arrow),
    Fittest,
    NextGrid,
    Inspect,
}

const KEYS: Keymap<Key> = keymap! { "Population";
    "arrows", "choose an individual":
        Left | Char('h') => Key::Move(Arrow::Left), Right | Char('l') => Key::Move(Arrow::Right),
        Up | Char('k') => Key::Move(Arrow::Above), Down | Char('j') => Key::Move(Arrow::Below);
    "b", "choose the best": Char('b') => Key::Fittest;
    "v", "next grid, if not all fit": Char('v') => Key::NextGrid;
    "x", "see how it was made": Char('x') => Key::Inspect;
};

#[derive(Default)]
struct PopulationView {
    /// Which grid comes first, if not all of them fit.
    first_grid: usize,
}

impl View for PopulationView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Individuals
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        if let Some(snapshot) = cx.snapshot_or_wait(canvas, area) {
            let area = cx.above_page(canvas, area);
            panels::draw(cx, canvas, area, snapshot, self.first_grid);
        }
    }

    fn compares_with_solution(&self) -> bool {
        true
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        let method = cx.model.run.settings().method();
        let mut hints = vec![play_hint(cx.looks_paused())];
        if method.outline().structure == Structure::OneGrid {
            hints.push(KEYS.hint(&[Key::Inspect], "its move"));
        } else {
            let arrows = [Arrow::Left, Arrow::Right, Arrow::Above, Arrow::Below];
            hints.push(KEYS.hint(&arrows.map(Key::Move), "choose"));
            hints.push(KEYS.hint(&[Key::Fittest], "best"));
            if method.outline().has_parents {
                hints.push(KEYS.hint(&[Key::Inspect], "its crossover"));
            }
            hints.push(KEYS.hint(&[Key::NextGrid], "next grid"));
        }
        hints.extend([hint(&[Action::Check], "check"), speed_hint()]);
        hints
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, cx: &Context) -> Option<Result<Request>> {
        let key = KEYS.action_for(input)?;
        let stats = cx.model.run.snapshot().and_then(|snapshot| snapshot.population_stats.as_ref());
        let request = match (key, stats) {
            (Key::Inspect, _) => Request::Open(Route::Mating),
            (Key::NextGrid, _) => {
                self.first_grid += 1;
                Request::Nothing
            }
            (Key::Fittest, Some(stats)) => Request::ChooseIndividual(stats.fittest()),
            (Key::Move(arrow), Some(stats)) => {
                let chosen = cx.model.focus.individual.min(stats.fitnesses.len() - 1);
                tile_beside(chosen, arrow, cx.targets).map_or(Request::Nothing, Request::ChooseIndividual)
            }
            (_, None) => Request::Nothing,
        };
        Some(Ok(request))
    }
}

/// The first individual of the nearest tile in the direction of an arrow, as the last frame laid them out.
fn tile_beside(place: usize, arrow: Arrow, targets: &Targets) -> Option<usize> {
    let tiles = || {
        targets.iter().filter_map(|(tile, target)| match target {
            Target::Individuals(first, count) => Some((tile, first..first + count)),
            _ => None,
        })
    };
    let (from, _) = tiles().find(|(_, places)| places.contains(&place))?;
    let lies_that_way = |tile: Rect| match arrow {
        Arrow::Left => tile.y == from.y && tile.x < from.x,
        Arrow::Right => tile.y == from.y && tile.x > from.x,
        Arrow::Above => tile.y < from.y,
        Arrow::Below => tile.y > from.y,
    };
    let candidates = tiles().filter(|(tile, _)| lies_that_way(*tile));
    let nearest =
        candidates.map(|(tile, places)| (tile.y.abs_diff(from.y), tile.x.abs_diff(from.x), places.start));
    nearest.min().map(|(.., first)| first)
}
