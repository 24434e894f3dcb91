//! Random input.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Mutex;

use super::*;
use crate::scripting::Hook;

/// The keys that open each window, and text that only it shows. The last two are the pages of "What would help?",
/// once they have rows.
const WINDOWS: [(&str, &str); 10] = [
    ("a", "╭ Algorithm "),
    ("?", "╭ Help "),
    ("3XK", "╭ Mask "),
    ("3XP", "╭ Parents "),
    ("p", "╭ Puzzle "),
    ("w", "╭ Save "),
    ("m:", "╭ mutation "),
    ("p\t", "╭ Type a puzzle "),
    (".i", "enter make this change"),
    (".i\t", "enter run the row"),
];

/// What the panel of a program's output shows when it is small, large, and scrolled.
const OUTPUT_HINTS: [&str; 3] = ["F fill the view", "F show the run", " below "];

/// Where the events have led.
#[derive(Default)]
struct Visited {
    /// The keys that were pressed in each view and in each window.
    keys: BTreeMap<&'static str, HashSet<KeyCode>>,
    output_hints: BTreeSet<&'static str>,
}

#[test]
fn thousands_of_random_events_bring_no_panic_and_no_hang() {
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, Hook::Mutate.example()).unwrap();
    let scripted = format!("ga-small:script={}", script.path().display());
    let presets: Vec<String> = Preset::names().map(String::from).chain([scripted]).collect();
    let visited = Mutex::default();
    std::thread::scope(|scope| {
        for half in 0..2 {
            let presets = (0..).zip(&presets).skip(half).step_by(2);
            scope.spawn(|| presets.for_each(|(seed, preset)| send_random_events(preset, seed, &visited)));
        }
    });
    for view in component::ViewEntry::all() {
        assert_eq!(keys_not_pressed(view.name, &visited), [], "in the view {}", view.name);
    }
}

/// Many keys close a window, so each window is opened again until it has had every key.
#[test]
fn random_events_reach_every_window_with_every_key() {
    let visited = Mutex::default();
    for (keys, window) in WINDOWS {
        for seed in 0..2000 {
            if keys_not_pressed(window, &visited).is_empty() {
                break;
            }
            let mut screen = Screen::of("gpso:population=10", "hard");
            screen.keys(keys);
            let opened = Instant::now();
            while !screen.text().contains(window) {
                assert!(opened.elapsed() < Duration::from_secs(60), "{keys} does not open {window}");
                screen.settle();
            }
            send_events(screen, Random::new(seed), 10, &visited);
        }
        assert_eq!(keys_not_pressed(window, &visited), [], "in {window}");
    }
}

fn keys_not_pressed(place: &str, visited: &Mutex<Visited>) -> Vec<KeyCode> {
    let mut keys = every_key();
    if let Some(pressed) = visited.lock().unwrap().keys.get(place) {
        keys.retain(|key| !pressed.contains(key));
    }
    keys
}

/// The keys of every keymap, and all others that a window may read.
fn every_key() -> Vec<KeyCode> {
    use KeyCode::{Delete, Enter, Esc};
    let common = component::common::KEYS.iter().map(component::Keymap::section);
    let own = component::ViewEntry::all().into_iter().filter_map(|entry| (entry.make)().keys());
    let mut keys: Vec<KeyCode> = common.chain(own).flat_map(|section| section.keys).collect();
    keys.extend(('!'..='~').chain("é漢".chars()).map(KeyCode::Char));
    keys.extend([Esc, Enter, Delete]);
    keys
}

#[cfg(unix)]
#[test]
fn random_events_reach_the_output_of_a_program() {
    let noisy = r"seq 3000; printf '%0900d\n\033[2J\n' 0 >&2";
    let scripts =
        [format!("{noisy}; {}", program::ENDLESS), format!("show $POOR; {noisy}; exit 1"), "exit 1".into()];
    let mut visited = Mutex::default();
    for (seed, script) in (0..).zip(scripts) {
        // Many keys replace the program with a preset, so each run is short.
        for round in 0..8 {
            let mut screen = Screen::open(program::launch(&script));
            if round % 2 == 1 {
                screen.keys("F");
            }
            send_events(screen, Random::new(8 * seed + round), 100, &visited);
        }
    }
    assert_eq!(visited.get_mut().unwrap().output_hints, OUTPUT_HINTS.into());
}

fn send_random_events(preset: &str, seed: u64, visited: &Mutex<Visited>) {
    let puzzles: Vec<&str> = library::names().collect();
    let mut random = Random::new(seed);
    let screen = Screen::of(preset, random.pick(&puzzles).unwrap());
    send_events(screen, random, if is_thorough() { 10_000 } else { 2000 }, visited);
}

fn send_events(mut screen: Screen, mut random: Random, events: usize, visited: &Mutex<Visited>) {
    use KeyCode::{Enter, Esc};
    // Without more of the keys that close a window, few events would reach the views.
    let codes = [every_key(), vec![Esc, Esc, Enter]].concat();
    let pastes = ["", "1 2 3 / 3 1 2", "\x1b[31m", "...3..4114..3...", "...3..4114..3...\n1..4..1..3..4..3"];
    let kinds = [
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::Drag(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    let modifiers = [KeyModifiers::CONTROL, KeyModifiers::ALT, KeyModifiers::CONTROL | KeyModifiers::ALT];
    let mut text = screen.text();
    for count in 0..events {
        let place = match screen.app.dialog {
            Some(_) => WINDOWS.into_iter().map(|(_, window)| window).find(|window| text.contains(window)),
            // An open question takes some keys before the view gets them.
            None if screen.app.quiz.open.is_some() => None,
            None => Some(screen.app.context().view_name),
        };
        let new_keys = place.map_or(Vec::new(), |place| keys_not_pressed(place, visited));
        let event = match random.below(40) {
            0 => Event::Paste(random.pick(&pastes).unwrap().into()),
            1 => {
                screen.size = (50 + random.below(110) as u16, 14 + random.below(36) as u16);
                Event::Resize(screen.size.0, screen.size.1)
            }
            2..=9 => {
                let (column, row) =
                    (random.below(screen.size.0.into()) as u16, random.below(screen.size.1.into()) as u16);
                Event::Mouse(MouseEvent {
                    kind: random.pick(&kinds).unwrap(),
                    column,
                    row,
                    modifiers: KeyModifiers::NONE,
                })
            }
            10..=12 => {
                Event::Key(KeyEvent::new(random.pick(&codes).unwrap(), random.pick(&modifiers).unwrap()))
            }
            13..=25 if !new_keys.is_empty() => Event::Key(random.pick(&new_keys).unwrap().into()),
            _ => Event::Key(random.pick(&codes).unwrap().into()),
        };
        // Saving is tested by itself; here it would litter the working folder.
        let key = event.as_key_event();
        let is_ctrl = |letter: char| {
            key.is_some_and(|key| {
                key.modifiers == KeyModifiers::CONTROL
                    && key.code.as_char().is_some_and(|typed| typed.eq_ignore_ascii_case(&letter))
            })
        };
        let saves = key.is_some_and(|key| key.code == Enter) || is_ctrl('o');
        if !(saves && screen.is_saving()) {
            let flow = screen.app.handle(event.clone());
            assert_eq!(flow == Flow::Suspend, is_ctrl('z'), "{event:?}");
            let may_quit = is_ctrl('c') || key == Some(KeyCode::Char('q').into());
            assert!(flow != Flow::Quit || may_quit, "{event:?}");
        }
        screen.app.refresh(Instant::now());
        text = screen.text();
        let mut visited = visited.lock().unwrap();
        if let Some((place, key)) = place.zip(key.filter(|key| key.modifiers.is_empty())) {
            visited.keys.entry(place).or_default().insert(key.code);
        }
        if text.contains("╭ Output of your program") {
            visited.output_hints.extend(OUTPUT_HINTS.iter().filter(|hint| text.contains(**hint)));
        }
        drop(visited);
        if count % 100 == 99 {
            screen.settle();
        }
    }
}

impl Screen {
    fn is_saving(&mut self) -> bool {
        let size = std::mem::replace(&mut self.size, (80, 24));
        let is_saving = self.app.dialog.is_some() && self.text().contains("File: ");
        self.size = size;
        is_saving
    }
}
