//! A small family tree: the event's child or the chosen individual, its parents, and the descendants that led here.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::cursor::Cursor;
use crate::search::story::NarratedEvent;
use crate::search::trace::Participant;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, Target, part, width};

/// The height of a panel for a child and three parents.
pub const LEAST_HEIGHT: u16 = 6;

pub fn draw(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) {
    let labels = &cursor.narration.labels;
    let title = labels.nouns().family;
    let inside = canvas.panel(area, title);
    if !cursor.back_stack.is_empty() {
        let depth = format!("↑ {} back", text::counted(cursor.back_stack.len(), "birth"));
        canvas.aside(area, title, canvas.muted(depth));
    }

    let mut members = Vec::new();
    if let Some(child) = event.child {
        members.push(("", child));
        let parents = labels.parents(child);
        for (index, &parent) in parents.iter().enumerate() {
            members.push((if index + 1 == parents.len() { "└ " } else { "├ " }, parent));
        }
    } else if !cursor.hides_outcome {
        // While a question is open, a name here would look like its answer.
        members.extend(cursor.chosen().map(|chosen| ("", chosen)));
    }
    for (row, (branch, who)) in (0..inside.height).zip(members) {
        canvas.put(inside, 0, row, line(canvas, cursor, branch, who, inside.width));
        canvas.target(part(inside, 0, row, inside.width, 1), Target::Item(who.index()));
    }
}

/// The name of an individual, and as much as fits about its score and its birth.
fn line(canvas: &Canvas, cursor: &Cursor, branch: &str, who: Participant, room: u16) -> Line<'static> {
    let labels = &cursor.narration.labels;
    let style = if Some(who) == cursor.chosen() { canvas.theme.selected } else { canvas.theme.strong };
    let mut line = Line::from(vec![canvas.muted(branch), Span::styled(labels.label(who), style)]);
    let birth = match labels.evaluation(who).id.step {
        0 => "at the start".into(),
        step => format!("in {} {}", labels.nouns().iteration, text::grouped(step)),
    };
    let wordings = match cursor.score(who).map(|score| labels.show(score)) {
        Some(score) => vec![
            format!(": {} {score}, made {birth}", labels.score_name()),
            format!(", made {birth}"),
            format!(": {} {score}", labels.score_name()),
        ],
        None => vec![" is not finished yet".into()],
    };
    let room = usize::from(room.saturating_sub(width(&line)));
    if let Some(words) = wordings.into_iter().find(|words| words.len() <= room) {
        line.push_span(words);
    }
    line
}
