//! What the user did, as a view, a dialog or a widget gets it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::canvas::Target;
use crate::search::Direction;

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Key(KeyEvent),
    Text(&'a str),
    Click(Target),
    /// The mouse wheel, over the output of a program. Elsewhere it acts as the arrow keys.
    Wheel(Arrow),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Left,
    Right,
    Above,
    Below,
}

impl Input<'_> {
    pub fn is(self, code: KeyCode) -> bool {
        matches!(self, Self::Key(key) if key.code == code && !is_chord(key))
    }

    /// Whether this is Ctrl with a letter, even under Caps Lock.
    pub fn is_ctrl(self, letter: char) -> bool {
        let Self::Key(key) = self else { return false };
        let is_letter = key.code.as_char().is_some_and(|typed| typed.eq_ignore_ascii_case(&letter));
        is_letter && key.modifiers.difference(KeyModifiers::SHIFT) == KeyModifiers::CONTROL
    }

    /// The direction of an arrow key, or of `h`, `j`, `k` or `l`.
    pub fn arrow(self) -> Option<Arrow> {
        let Self::Key(key) = self else { return None };
        match key.code {
            _ if is_chord(key) => None,
            KeyCode::Left | KeyCode::Char('h') => Some(Arrow::Left),
            KeyCode::Right | KeyCode::Char('l') => Some(Arrow::Right),
            KeyCode::Up | KeyCode::Char('k') => Some(Arrow::Above),
            KeyCode::Down | KeyCode::Char('j') => Some(Arrow::Below),
            _ => None,
        }
    }

    /// Where this moves the choice in a list of `count`, if it is a key for that.
    pub fn moves(self, chosen: usize, count: usize) -> Option<usize> {
        let Self::Key(key) = self else { return None };
        match key.code {
            KeyCode::Up => Some(Direction::Previous.around(chosen, count)),
            KeyCode::Down => Some(Direction::Next.around(chosen, count)),
            KeyCode::PageUp => Some(Direction::Previous.along(chosen, 10, count)),
            KeyCode::PageDown => Some(Direction::Next.along(chosen, 10, count)),
            KeyCode::Home => Some(0),
            KeyCode::End => Some(count.saturating_sub(1)),
            _ => None,
        }
    }
}

impl Arrow {
    /// Right and down mean the next item, and left and up the previous one.
    pub fn direction(self) -> Direction {
        if matches!(self, Self::Right | Self::Below) { Direction::Next } else { Direction::Previous }
    }

    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Above | Self::Below)
    }
}

/// Whether Ctrl or Alt is held.
pub fn is_chord(key: KeyEvent) -> bool {
    let has_ctrl = key.modifiers.contains(KeyModifiers::CONTROL);
    let has_alt = key.modifiers.contains(KeyModifiers::ALT);
    // Windows reports AltGr as both. It types characters such as `[` and `@`, but no plain letter or digit.
    let is_alt_gr =
        has_ctrl && has_alt && key.code.as_char().is_some_and(|typed| !typed.is_ascii_alphanumeric());
    (has_ctrl || has_alt) && !is_alt_gr
}
