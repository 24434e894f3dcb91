//! A keymap is a table of keys and their actions. The help and the footer's hints are made from it too.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::tui::widgets::input::{Input, is_chord};

pub struct Keymap<A: 'static> {
    pub title: &'static str,
    pub bindings: &'static [Binding<A>],
}

/// One line of help, and the keys behind it.
pub struct Binding<A: 'static> {
    pub label: &'static str,
    pub meaning: &'static str,
    pub keys: &'static [(KeyCode, A)],
}

/// A keymap as the help shows it.
pub struct Section {
    pub title: &'static str,
    pub rows: Vec<(String, &'static str)>,
    /// Every key behind the rows.
    pub keys: Vec<KeyCode>,
}

/// Keys, and a word for what they do.
pub type Hint = (String, &'static str);

/// Each line reads `"label", "meaning": key | other key => action, ...;`.
macro_rules! keymap {
    ($title:literal; $($label:literal, $meaning:literal: $($($key:ident $(($letter:literal))?)|+ => $action:expr),*;)+) => {
        $crate::tui::component::Keymap {
            title: $title,
            bindings: &[$($crate::tui::component::Binding {
                label: $label,
                meaning: $meaning,
                keys: &[$($((crossterm::event::KeyCode::$key $(($letter))?, $action),)+)*],
            }),+],
        }
    };
}
pub(crate) use keymap;

impl<A: Copy + PartialEq> Keymap<A> {
    pub fn keys(&self) -> impl Iterator<Item = (KeyCode, A)> + use<A> {
        self.bindings.iter().flat_map(|binding| binding.keys).copied()
    }

    pub fn action_for(&self, input: Input) -> Option<A> {
        let Input::Key(key) = input else { return None };
        if is_chord(key) {
            return None;
        }
        self.keys().find(|(code, _)| *code == key.code).map(|(_, action)| action)
    }

    pub fn section(&self) -> Section {
        self.section_where(|_, _| true)
    }

    /// The section with only those lines whose keys all pass a test.
    pub fn section_where(&self, test: impl Fn(KeyCode, A) -> bool) -> Section {
        let mut section = Section { title: self.title, rows: Vec::new(), keys: Vec::new() };
        for binding in self.bindings {
            if binding.keys.iter().all(|&(key, action)| test(key, action)) {
                section.rows.push((binding.label.into(), binding.meaning));
                section.keys.extend(binding.keys.iter().map(|&(key, _)| key));
            }
        }
        section
    }

    /// A hint that names the first key of each action.
    pub fn hint(&self, actions: &[A], word: &'static str) -> Hint {
        let key_of = |wanted: &A| self.keys().find(|(_, action)| action == wanted);
        let names: Vec<String> = actions.iter().filter_map(key_of).map(|(code, _)| name(code)).collect();
        let gap = match names.first().map(String::as_str) {
            Some("←" | "→" | "↑" | "↓") => "",
            Some("+") => "/",
            _ => " ",
        };
        (names.join(gap), word)
    }
}

/// A key as a sentence names it, such as `Q` or `Ctrl-Alt-q`.
pub fn key_name(key: KeyEvent) -> String {
    let mut written = String::new();
    if is_chord(key) && key.modifiers.contains(KeyModifiers::CONTROL) {
        written.push_str("Ctrl-");
    }
    if is_chord(key) && key.modifiers.contains(KeyModifiers::ALT) {
        written.push_str("Alt-");
    }
    written + &key.code.to_string()
}

/// A key as the footer names it.
fn name(code: KeyCode) -> String {
    match code {
        KeyCode::Left => "←".into(),
        KeyCode::Right => "→".into(),
        KeyCode::Up => "↑".into(),
        KeyCode::Down => "↓".into(),
        KeyCode::Enter => "enter".into(),
        KeyCode::Char(letter) if letter != ' ' => letter.into(),
        _ => code.to_string().to_lowercase(),
    }
}
