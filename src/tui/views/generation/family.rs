//! A small family tree: the way that led here, the child in hand, and its parents.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::cursor::Reading;
use crate::explain::generation::NarratedEvent;
use crate::search::Evaluation;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, Target, part, shorten};

pub fn draw(canvas: &mut Canvas, area: Rect, reading: &Reading, moment: &NarratedEvent) {
    let (inside, labels) = (canvas.panel(area, "Family"), &reading.narration.labels);
    // While a question is open, naming one of those involved would look like its answer.
    let chosen = || reading.chosen().filter(|_| !reading.is_veiled);
    let Some(own) = moment.child.or_else(chosen) else { return };
    let born = |score: String, record: Evaluation| match record.id.step {
        0 => format!("{score}, a first grid"),
        step => format!("{score}, step {}", text::grouped(step)),
    };
    let parents = if moment.child.is_some() { &labels.trace().get(own).parents[..] } else { &[] };
    let mut descendants: Vec<String> = reading
        .trail
        .iter()
        .filter_map(|visit| visit.child)
        .map(|child| born(child.score.shown().to_string(), child))
        .collect();
    let room = usize::from(inside.height).saturating_sub(1 + parents.len());
    if descendants.len() > room {
        let hidden = descendants.len() + 1 - room.max(1);
        descendants.splice(..hidden, (room > 0).then(|| format!("{hidden} younger")));
    }
    let mut lines: Vec<(Line, _)> =
        descendants.into_iter().map(|words| (canvas.muted(format!("↑ {words}")).into(), None)).collect();
    let line = |branch: &str, id| {
        let style = if Some(id) == reading.chosen() { canvas.theme.selected } else { canvas.theme.strong };
        let label = labels.label(id);
        let facts = shorten(
            &born(reading.figures(id).0, labels.evaluation(id)),
            inside.width.saturating_sub((branch.chars().count() + label.len()) as u16 + 1),
        );
        (
            Line::from(vec![canvas.muted(branch), Span::styled(label, style), format!(" {facts}").into()]),
            Some(id),
        )
    };
    lines.push(line("", own));
    lines.extend(
        parents
            .iter()
            .enumerate()
            .map(|(index, &id)| line(if index + 1 == parents.len() { "└ " } else { "├ " }, id)),
    );
    for (row, (line, id)) in (0..inside.height).zip(lines) {
        canvas.put(inside, 0, row, line);
        if let Some(id) = id {
            canvas.target(part(inside, 0, row, inside.width, 1), Target::Item(id.index()));
        }
    }
}
