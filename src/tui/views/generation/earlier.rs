//! The sentences of the events just before the one on show.

use ratatui::layout::Rect;

use super::cursor::Cursor;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, split_left, wrap};

pub const LEAST_HEIGHT: u16 = 5;

/// Draws as many whole sentences as fit, with the latest at the bottom.
pub fn draw(canvas: &mut Canvas, area: Rect, cursor: &Cursor) {
    let inside = canvas.panel(area, "Earlier events");
    if cursor.at() == 0 {
        canvas.put(inside, 0, 0, canvas.muted("This is the first event."));
        return;
    }
    let (numbers, rest) = split_left(inside, text::grouped(cursor.playhead.last as u64).len() as u16);
    let (_, sentences) = split_left(rest, 2);

    let mut shown = Vec::new();
    let mut height = 0;
    for at in (0..cursor.at()).rev() {
        let sentence = cursor.narration.narrate(at).sentence;
        height += wrap(&sentence, sentences.width).len();
        if height > inside.height.into() {
            break;
        }
        shown.push((at, sentence));
    }
    let mut row = 0;
    for (at, sentence) in shown.into_iter().rev() {
        canvas.right(numbers, row, canvas.muted(text::grouped(at as u64 + 1)));
        row = canvas.prose(sentences, row, &sentence, canvas.theme.muted);
    }
}
