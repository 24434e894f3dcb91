//! At 80x24 no text is cut: the canvas notes whatever it clips or shortens, and these tests look at every screen.

use std::collections::BTreeMap;

use super::*;
use crate::tui::component::ViewEntry;
use crate::tui::widgets::canvas::testing::{CLIPPED, SHORTENED};

/// The most presses of an arrow key in one view. They choose each parameter, event or lesson in turn.
const PRESSES: usize = 20;

/// Each text that was cut, with the first place where that happened.
#[derive(Default)]
struct Cuts(BTreeMap<String, String>);

impl Cuts {
    fn look_at(&mut self, screen: &mut Screen, place: &str) {
        CLIPPED.take();
        SHORTENED.take();
        screen.buffer();
        for text in CLIPPED.take().into_iter().chain(SHORTENED.take()) {
            self.0.entry(text).or_insert_with(|| place.into());
        }
    }

    /// Looks before and after each press of a key.
    fn look_while_pressing(&mut self, screen: &mut Screen, key: KeyCode, presses: usize, place: &str) {
        self.look_at(screen, place);
        for press in 1..=presses {
            self.look_at(screen.press(key), &format!("{place}, {key} {press} times"));
        }
    }

    #[track_caller]
    fn assert_none(self) {
        let lines = self.0.iter().map(|(text, place)| format!("{place}: {text}"));
        assert!(self.0.is_empty(), "these are cut:\n{}", crate::support::text::joined(lines, "\n"));
    }
}

#[test]
fn no_view_cuts_text_with_any_preset() {
    let mut cuts = Cuts::default();
    for preset in Preset::names() {
        let mut screen = Screen::of(preset, "hard");
        screen.steps(1);
        for view in ViewEntry::all() {
            screen.keys(&view.keys[0].to_string());
            cuts.look_while_pressing(
                &mut screen,
                KeyCode::Down,
                PRESSES,
                &format!("{preset}, {}", view.name),
            );
        }
    }
    cuts.assert_none();
}

#[test]
fn no_view_cuts_text_on_a_large_puzzle() {
    let mut cuts = Cuts::default();
    for (preset, puzzle) in
        [("gpso", "16x16"), ("ga-textbook", "25x25"), ("repair", "25x25"), ("ejection", "49x49")]
    {
        let mut screen = Screen::of(preset, puzzle);
        for view in ViewEntry::all() {
            screen.keys(&view.keys[0].to_string());
            cuts.look_while_pressing(
                &mut screen,
                KeyCode::Down,
                PRESSES,
                &format!("{preset} {puzzle}, {}", view.name),
            );
        }
    }
    cuts.assert_none();
}

#[test]
fn no_dialog_cuts_text() {
    let mut cuts = Cuts::default();
    for preset in ["gpso", "memetic-replace-worst", "annealing"] {
        for keys in ["a", "p", "p\t", "w", "mi", "t"] {
            let mut screen = Screen::of(preset, "classic");
            let presses = if keys == "a" { Preset::names().count() } else { 5 };
            cuts.look_while_pressing(
                screen.keys(keys),
                KeyCode::Down,
                presses,
                &format!("{preset}, keys {keys:?}"),
            );
        }
    }
    for view in ViewEntry::all() {
        let mut screen = Screen::of("gpso", "classic");
        screen.keys(&format!("{}?", view.keys[0]));
        for _ in 0..3 {
            cuts.look_while_pressing(
                screen.press(KeyCode::Right),
                KeyCode::PageDown,
                PRESSES,
                &format!("help of {}", view.name),
            );
        }
    }
    cuts.assert_none();
}

#[test]
fn a_race_of_four_long_names_is_not_cut() {
    let mut cuts = Cuts::default();
    let names = [
        "ga-textbook:tournament=20",
        "ga-textbook:survival=mu-plus-lambda,tournament=1",
        "memetic-replace-worst",
        "annealing",
    ];
    for count in 2..=names.len() {
        let lanes: Vec<Preset> =
            names[..count].iter().map(|name| Preset::open_variant(name).unwrap()).collect();
        let launch = Launch::new(bundled("hard"), lanes[0].clone(), 3);
        let mut screen = Screen::open(Launch { opening: Opening::Race(lanes), ..launch });
        cuts.look_while_pressing(screen.keys(".]"), KeyCode::Down, PRESSES, &format!("{count} lanes"));
        screen.shows("mu-plus-lambda").shows("tournament=20");
    }
    cuts.assert_none();
}
