//! The last event of a generation: its figures, and a table of who has survived.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::cursor::Cursor;
use crate::explain::generation::Summary;
use crate::search::trace::Participant;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, Target, part, split_left, split_top, wrap};

/// The width of the figures. In an area of twice this width, the survivors stand beside them.
const FIGURES_WIDTH: u16 = 46;
/// The width of an entry is measured on this many individuals and on the last one.
const MEASURED: usize = 500;

pub fn draw(canvas: &mut Canvas, area: Rect, cursor: &Cursor, summary: &Summary) {
    if area.width >= 2 * FIGURES_WIDTH {
        let (left, right) = split_left(area, FIGURES_WIDTH);
        draw_figures(canvas, left, summary, 1);
        draw_survivors(canvas, split_left(right, 6).1, cursor);
    } else {
        let height = draw_figures(canvas, area, summary, 0);
        draw_survivors(canvas, split_top(area, height).1, cursor);
    }
}

/// Draws each paragraph that fits, with `spacing` empty rows between them. Returns the rows that it has used.
fn draw_figures(canvas: &mut Canvas, area: Rect, summary: &Summary, spacing: u16) -> u16 {
    let mut paragraphs: Vec<Vec<Line>> = Vec::new();
    if let Some((column_names, rows)) = summary.table().split_first() {
        let mut table = vec![canvas.muted(summary.heading).into(), canvas.muted(column_names).into()];
        table.extend(rows.iter().cloned().map(Line::from));
        paragraphs.push(table);
    }
    for remark in summary.remarks() {
        paragraphs.push(wrap(&remark, area.width).into_iter().map(Line::from).collect());
    }
    let mut changes = Vec::new();
    for change in &summary.changes {
        let figures = format!("{} → {}", change.before, change.after);
        changes.push(Line::from(vec![canvas.muted(format!("{:<21}", change.name)), figures.into()]));
    }
    paragraphs.push(changes);

    let mut row = 0;
    for paragraph in paragraphs {
        if row + paragraph.len() as u16 > area.height {
            continue;
        }
        for line in paragraph {
            canvas.put(area, 0, row, line);
            row += 1;
        }
        row += spacing;
    }
    row
}

/// Draws everyone with their score, a page at a time. The page is the one with the chosen individual.
fn draw_survivors(canvas: &mut Canvas, area: Rect, cursor: &Cursor) {
    let labels = &cursor.narration.labels;
    let everyone: Vec<Participant> = labels.trace().everyone().collect();
    let entry = |who: Participant| {
        let cross = if labels.is_removed(who) { '×' } else { ' ' };
        format!("{}={}{cross}", labels.label(who), labels.score(who))
    };
    let measured = everyone.iter().take(MEASURED).chain(everyone.last());
    let entry_width = measured.map(|&who| entry(who).chars().count()).max().unwrap_or(0) as u16;
    let in_a_row = usize::from((area.width + 1) / (entry_width + 1));
    let on_a_page = in_a_row * usize::from(area.height.saturating_sub(1));
    if on_a_page == 0 {
        return;
    }

    let chosen = cursor.chosen();
    let page = chosen.map_or(0, |who| who.index() / on_a_page);
    let pages = everyone.len().div_ceil(on_a_page);
    let mut caption = format!("{}; × = removed", text::capitalised(labels.score_name()));
    let page_number = format!("; page {} of {}", page + 1, text::grouped(pages as u64));
    if pages > 1 && caption.len() + page_number.len() <= area.width.into() {
        caption += &page_number;
    }
    canvas.put(area, 0, 0, canvas.muted(caption));
    for (place, &who) in everyone.iter().skip(page * on_a_page).take(on_a_page).enumerate() {
        let style = if Some(who) == chosen {
            canvas.theme.selected
        } else if labels.is_removed(who) {
            canvas.theme.muted
        } else {
            canvas.theme.success.not_bold()
        };
        let column = (place % in_a_row) as u16 * (entry_width + 1);
        let cell = part(area, column, 1 + (place / in_a_row) as u16, entry_width + 1, 1);
        canvas.put(cell, 0, 0, Span::styled(entry(who), style));
        canvas.target(cell, Target::Item(who.index()));
    }
}
