//! Where the panels go.
//!
//! ```text
//! ╭ pseudocode ╮╭ phase: those involved, and a picture ╮
//! ╭ family     ╮│                                      │
//!  a sentence
//! ```

use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use super::cursor::Reading;
use super::lists::Roster;
use super::{family, pictures};
use crate::explain::generation::{NarratedEvent, Picture};
use crate::tui::widgets::canvas::{
    Canvas, centred, split_bottom, split_left, split_right, split_top, window, wrap,
};

const CODE: u16 = 31;
/// Beyond this, the eye would have too far to go from a name to its note.
const WIDEST: u16 = 110;

pub fn draw(canvas: &mut Canvas, area: Rect, reading: &Reading) {
    let (narration, moment) = (&reading.narration, reading.moment());
    let fate = reading.chosen().filter(|_| reading.is_at_the_end()).map(|id| narration.fate(id));
    let sentence = fate.as_ref().unwrap_or(&moment.sentence);
    // The sentence gets the same room at nearly every event, so that the panels stand still.
    let rows = (wrap(sentence, area.width - 2).len() as u16).max(if area.height > 18 { 3 } else { 2 });
    let (upper, lower) = split_bottom(area, rows);
    canvas.prose(lower.inner(Margin::new(1, 0)), 0, sentence, canvas.theme.strong);

    let (left, right) = split_left(upper, CODE.max(area.width / 4));
    let lines = &narration.labels.generation.pseudocode.lines;
    let has_family = !matches!(moment.picture, Picture::Move { .. });
    let code_rows = lines.len() as u16 + 2;
    let (code, below) =
        split_top(left, if left.height >= code_rows + 5 && has_family { code_rows } else { left.height });
    pseudocode(canvas, code, reading);
    if !below.is_empty() {
        family::draw(canvas, below, reading, &moment);
    }
    event(canvas, right, reading, &moment);
}

fn pseudocode(canvas: &mut Canvas, area: Rect, Reading { narration, head, .. }: &Reading) {
    let (code, lit) = (&narration.labels.generation.pseudocode, narration.line(head.at));
    canvas.panel(area, code.title);
    let inside = area.inner(Margin::new(1, 1));
    // A line without deeds that is set further in continues the one above it.
    let continues = |index: usize| {
        index == lit + 1 && code.lines[index].1.is_empty() && code.lines[index].0.starts_with("    ")
    };
    for (row, index) in (0..).zip(window(lit, code.lines.len(), inside.height)) {
        let (mark, is_lit) = (if index == lit { '▶' } else { ' ' }, index == lit || continues(index));
        let line = format!("{mark}{:<1$}", code.lines[index].0, usize::from(inside.width - 1));
        canvas.put(
            inside,
            0,
            row,
            Span::styled(line, if is_lit { canvas.theme.selected } else { canvas.theme.base }),
        );
    }
}

fn event(canvas: &mut Canvas, area: Rect, reading: &Reading, moment: &NarratedEvent) {
    let (narration, at) = (&reading.narration, reading.head.at);
    let island = narration
        .labels
        .generation
        .islands
        .get(usize::from(narration.events()[at].population))
        .filter(|_| narration.labels.generation.islands.len() > 1 && !reading.is_at_the_end());
    let title =
        island.map_or(narration.phase(at).into(), |name| format!("{}, {name} island", narration.phase(at)));
    let inside = canvas.panel(area, &title);
    let inside = centred(inside, WIDEST, inside.height);
    if !moment.heading.is_empty() {
        canvas.aside(area, &title, canvas.muted(&moment.heading));
    }
    let roster = Roster::new(reading, moment);
    match &moment.picture {
        Picture::None => roster.draw(canvas, inside),
        Picture::Wheel { pointer, arms } => {
            let (left, right) = split_right(inside, inside.width / 2);
            roster.draw_founders(canvas, left);
            pictures::wheel(canvas, right, &narration.labels, *pointer, *arms);
        }
        Picture::Chance { chance, draw } => {
            let (upper, lower) = split_bottom(inside, 5);
            roster.draw(canvas, upper);
            pictures::chance(canvas, lower, *chance, *draw);
        }
        Picture::Front { threshold, points } => pictures::front(canvas, inside, *threshold, points),
        Picture::Move { before, focus, value, ejected } => {
            pictures::placement(canvas, inside, before, (*focus, *value), ejected);
        }
        Picture::Table { headings, rows } => super::table::draw(canvas, inside, headings, rows),
        Picture::Summary(summary) => {
            let (upper, lower) = split_top(inside, pictures::summary(canvas, inside, summary));
            roster.draw_fates(canvas, split_top(lower, u16::from(!upper.is_empty())).1);
        }
    }
}
