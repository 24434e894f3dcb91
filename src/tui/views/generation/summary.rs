//! The last event of a generation: its figures, and who has survived.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::cursor::Cursor;
use crate::explain::generation::Summary;
use crate::search::Structure;
use crate::search::story::Labels;
use crate::search::trace::Participant;
use crate::sudoku::Fitness;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, Target, part, split_left, split_top, wrap};
use crate::tui::widgets::histogram;

/// The width of the figures. In an area of twice this width, the survivors stand beside them.
const FIGURES_WIDTH: u16 = 46;
/// A table of more individuals than this would be too long to read.
const MOST_IN_TABLE: usize = 60;
/// The rows of a histogram, together with its axis.
const LEAST_HISTOGRAM_HEIGHT: u16 = 3;
const GREATEST_HISTOGRAM_HEIGHT: u16 = 14;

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

/// Draws a table of everyone with their score. If they are too many for that, it draws their numbers.
fn draw_survivors(canvas: &mut Canvas, area: Rect, cursor: &Cursor) {
    let labels = &cursor.narration.labels;
    let everyone: Vec<Participant> = labels.trace().everyone().collect();
    if everyone.len() > MOST_IN_TABLE {
        return draw_counts(canvas, area, labels);
    }
    let entry = |who: Participant| {
        let cross = if labels.is_removed(who) { '×' } else { ' ' };
        format!("{}={}{cross}", labels.label(who), labels.score(who))
    };
    let entry_width = everyone.iter().map(|&who| entry(who).chars().count()).max().unwrap_or(0) as u16;
    let in_a_row = usize::from((area.width + 1) / (entry_width + 1));
    let room = in_a_row * usize::from(area.height.saturating_sub(1));
    if everyone.len() > room {
        return draw_counts(canvas, area, labels);
    }

    let chosen = cursor.chosen();
    canvas.put(area, 0, 0, canvas.muted(format!("{}; × = removed", text::capitalised(labels.score_name()))));
    for (place, &who) in everyone.iter().enumerate() {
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

/// Draws how many of the old and of the new grids are kept, and under that a histogram if there is room.
fn draw_counts(canvas: &mut Canvas, area: Rect, labels: &Labels) {
    let (new, mut old): (Vec<Participant>, Vec<Participant>) =
        labels.trace().everyone().partition(|&who| labels.is_child(who));
    if labels.structure() == Structure::Swarm {
        old.retain(|&who| labels.is_personal_best(who));
    }
    if new.is_empty() {
        return draw_histogram(canvas, area, labels, &old, "grid");
    }
    let names = match labels.structure() {
        Structure::Swarm => ["Personal bests", "New positions"],
        Structure::OneGrid => ["Grid before the step", "New grids"],
        Structure::Population => labels.nouns().old_and_new,
    };
    let mut survivors = Vec::new();
    let (upper, lower) = split_top(area, names.len() as u16);
    for (row, (name, group)) in (0..upper.height).zip(names.into_iter().zip([&old, &new])) {
        let kept: Vec<Participant> = group.iter().copied().filter(|&who| !labels.is_removed(who)).collect();
        let counts =
            format!("{} of {} kept", text::grouped(kept.len() as u64), text::grouped(group.len() as u64));
        canvas.put(upper, 0, row, vec![canvas.muted(format!("{name:<21}")), counts.into()]);
        survivors.extend(kept);
    }
    match labels.structure() {
        Structure::Population => draw_histogram(canvas, lower, labels, &survivors, "survivor"),
        Structure::Swarm => draw_histogram(canvas, lower, labels, &new, "new position"),
        Structure::OneGrid => draw_histogram(canvas, lower, labels, &new, "new grid"),
    }
}

/// `noun` is the word for one of the `counted` individuals.
fn draw_histogram(canvas: &mut Canvas, area: Rect, labels: &Labels, counted: &[Participant], noun: &str) {
    if counted.is_empty() || area.height <= LEAST_HISTOGRAM_HEIGHT {
        return;
    }
    let spacing = u16::from(area.height > 2 * LEAST_HISTOGRAM_HEIGHT);
    let caption = format!("Fitness of the {}", text::counted(counted.len(), noun));
    canvas.put(area, 0, spacing, canvas.muted(caption));
    let fitnesses: Vec<Fitness> = counted.iter().map(|&who| labels.evaluation(who).fitness).collect();
    let plot = part(area, 0, spacing + 1, area.width, GREATEST_HISTOGRAM_HEIGHT);
    histogram::draw(canvas, plot, &fitnesses, &[]);
}
