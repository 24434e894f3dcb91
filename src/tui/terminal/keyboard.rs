//! Reads the terminal's input, and sets apart what is no key: a late answer, or an unmarked paste.

use std::collections::HashSet;
use std::io;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEvent, MouseEventKind};

/// Keys closer together than this were not typed. Once they look like a paste, longer gaps are allowed.
const TOGETHER: Duration = Duration::from_millis(12);
const WITHIN_PASTE: Duration = Duration::from_millis(150);
/// The cells of the smallest puzzle.
const LEAST_PASTE: usize = 16;

pub enum Event {
    Input(event::Event),
    /// Keys that look like pasted text, and that text.
    Burst(Vec<KeyEvent>, String),
    /// A background thread has something new.
    Wake,
    #[cfg(unix)]
    Suspend,
    Quit,
}

/// Sends what comes from the terminal, until that ends.
pub fn listen(events: &Sender<Event>) {
    let mut answer = LateAnswer::default();
    while let Ok((keys, other)) = gather() {
        let keys = answer.remove_from(keys);
        let pasted: String = keys.iter().filter_map(|&key| character(key)).collect();
        if pasted.len() >= LEAST_PASTE && is_varied(&pasted) {
            _ = events.send(Event::Burst(keys, pasted));
        } else {
            for key in keys {
                _ = events.send(Event::Input(event::Event::Key(key)));
            }
        }
        // A pointer that only passes by is not worth a frame.
        let is_idle =
            |other: &_| matches!(other, event::Event::Mouse(MouseEvent { kind: MouseEventKind::Moved, .. }));
        other
            .into_iter()
            .filter(|other| !is_idle(other))
            .for_each(|other| _ = events.send(Event::Input(other)));
    }
    _ = events.send(Event::Quit);
}

/// Waits for input, and returns the keys that came together, and any other event that ended them.
fn gather() -> io::Result<(Vec<KeyEvent>, Option<event::Event>)> {
    let (mut keys, mut text, mut gap) = (Vec::new(), String::new(), TOGETHER);
    loop {
        match event::read()? {
            // Windows also reports each release.
            event::Event::Key(key) if key.kind == KeyEventKind::Release => {}
            event::Event::Key(key) => {
                keys.push(usual(key));
                text.extend(character(usual(key)));
            }
            other => return Ok((keys, Some(other))),
        }
        if gap == TOGETHER && text.len() >= LEAST_PASTE / 2 && is_varied(&text) {
            gap = WITHIN_PASTE;
        }
        if !event::poll(gap)? {
            return Ok((keys, None));
        }
    }
}

/// Some terminals send Backspace and Enter as control characters.
fn usual(key: KeyEvent) -> KeyEvent {
    match (key.code, key.modifiers) {
        (KeyCode::Char('h'), KeyModifiers::CONTROL) => KeyCode::Backspace.into(),
        (KeyCode::Char('j'), KeyModifiers::CONTROL) => KeyCode::Enter.into(),
        _ => key,
    }
}

fn character(key: KeyEvent) -> Option<char> {
    match key.code {
        KeyCode::Char(typed) => Some(typed),
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    }
}

/// Held keys also arrive together when a link stalls, but they are few different ones.
fn is_varied(text: &str) -> bool {
    let different: HashSet<char> = text.chars().collect();
    let digits = different.iter().filter(|c| c.is_ascii_digit()).count();
    digits >= 3 || different.len() >= 10
}

/// The terminal's answer about its background, as in `ESC ] 11;rgb:1616/1616/1c1c BEL`, reads as keys.
#[derive(Default)]
struct LateAnswer {
    is_under_way: bool,
}

impl LateAnswer {
    fn remove_from(&mut self, keys: Vec<KeyEvent>) -> Vec<KeyEvent> {
        let is_part = |key: &KeyEvent| match key.code {
            KeyCode::Char(typed) => typed.is_ascii_hexdigit() || "];:/#rg".contains(typed),
            code => code == KeyCode::Esc,
        };
        let mut kept = Vec::new();
        for key in keys {
            match (key.code, key.modifiers) {
                (KeyCode::Char(']'), KeyModifiers::ALT) => self.is_under_way = true,
                (KeyCode::Char('g'), KeyModifiers::CONTROL) | (KeyCode::Char('\\'), KeyModifiers::ALT) => {
                    // Its start may have been read while it was still awaited.
                    while !self.is_under_way && kept.pop_if(|key| is_part(key)).is_some() {}
                    self.is_under_way = false;
                }
                _ if self.is_under_way && is_part(&key) => {}
                _ => {
                    self.is_under_way = false;
                    kept.push(key);
                }
            }
        }
        kept
    }
}
