//! The app with its real threads, driven by events and drawn into a buffer.

mod explanations;
mod generation;
mod keys;
mod lesson_facts;
mod lessons;
mod look;
mod map;
mod picture;
#[cfg(unix)]
mod program;
mod progress;
mod random;
mod scripts;
mod snapshot;
mod whole_text;

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::{App, Flow};
use super::model::{Phase, exit_summary};
use super::*;
use crate::algorithms::Preset;
use crate::formats::library;
use crate::formats::{Collection, Options};
use crate::search::Value;
use crate::sudoku::Puzzle;
use crate::sudoku::testing::{bundled, unsolvable};
use crate::support::random::Random;

struct Screen {
    app: App,
    size: (u16, u16),
}

/// Whether to take minutes over the tests that sample.
fn is_thorough() -> bool {
    std::env::var_os("THOROUGH").is_some()
}

fn key_of(typed: char) -> KeyCode {
    match typed {
        '\n' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '\x1b' => KeyCode::Esc,
        _ => KeyCode::Char(typed),
    }
}

impl Screen {
    fn open(launch: Launch) -> Self {
        let launch = Launch {
            play_state: PlayState::Paused,
            theme: launch.theme.or(Some(ThemeName::Default)),
            ..launch
        };
        let mut screen = Self { app: App::new(launch, Arc::new(|| {})), size: (80, 24) };
        screen.settle();
        screen
    }

    fn of(preset: &str, puzzle: &str) -> Self {
        Self::open(Launch::new(bundled(puzzle), Preset::open_variant(preset).unwrap(), 3))
    }

    fn sized(mut self, columns: u16, rows: u16) -> Self {
        self.size = (columns, rows);
        self.buffer();
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.app.handle(Event::Paste(text.into()));
        self.settle();
        self
    }

    fn wait(&mut self, until: impl Fn(&App) -> bool) {
        let started = Instant::now();
        loop {
            self.app.refresh(Instant::now());
            if until(&self.app) {
                return;
            }
            assert!(started.elapsed() < Duration::from_secs(120), "the app hangs");
            std::thread::sleep(Duration::from_micros(200));
        }
    }

    fn settle(&mut self) {
        self.wait(App::is_settled);
        self.buffer();
    }

    fn press(&mut self, code: KeyCode) -> &mut Self {
        self.app.handle(Event::Key(code.into()));
        self.settle();
        self
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.press(key_of(key));
        }
        self
    }

    fn steps(&mut self, count: usize) -> &mut Self {
        (0..count).for_each(|_| _ = self.app.handle(Event::Key(KeyCode::Char('.').into())));
        self.settle();
        self
    }

    /// Clicks `offset` columns after where some text starts.
    fn click(&mut self, text: &str, offset: u16) -> &mut Self {
        let shown = self.text();
        let (row, line) = (0..).zip(shown.lines()).find(|(_, line)| line.contains(text)).unwrap();
        let column = line[..line.find(text).unwrap()].chars().count() as u16 + offset;
        self.click_at(column, row)
    }

    fn click_at(&mut self, column: u16, row: u16) -> &mut Self {
        self.app.handle(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self.settle();
        self
    }

    fn buffer(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        self.app.draw(&mut buffer);
        buffer
    }

    fn text(&mut self) -> String {
        let buffer = self.buffer();
        let rows = buffer
            .content
            .chunks(self.size.0.into())
            .map(|row| row.iter().map(ratatui::buffer::Cell::symbol).collect::<String>());
        rows.map(|row| row.trim_end().to_owned()).collect::<Vec<_>>().join("\n")
    }

    /// The text once no search is playing, which does not depend on how fast the machine is.
    fn text_when_paused(&mut self) -> String {
        self.wait(|app| app.is_settled() && app.model.handles().all(|handle| handle.worker.is_paused()));
        self.text()
    }

    #[track_caller]
    fn lacks(&mut self, unwanted: &str) -> &mut Self {
        let text = self.text();
        assert!(!text.contains(unwanted), "'{unwanted}' is on:\n{text}");
        self
    }

    /// Like `shows`, for words that may be wrapped in the panel at the right edge.
    #[track_caller]
    fn says(&mut self, expected: &str) -> &mut Self {
        let text = self.text();
        let cells = text.lines().filter_map(|line| line.rsplit('│').nth(1));
        let joined = cells.map(str::trim).collect::<Vec<_>>().join(" ");
        assert!(joined.contains(expected), "'{expected}' is not on:\n{text}");
        self
    }

    #[track_caller]
    fn shows(&mut self, expected: &str) -> &mut Self {
        let text = self.text();
        assert!(text.contains(expected), "'{expected}' is not on:\n{text}");
        self
    }
}
