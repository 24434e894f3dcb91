//! The parameter panel.
//!
//! ```text
//! › mutation   m/M  ███████░░░  0.70
//!   inertia         ██░░░░░░░░  0.20
//!   population  ↻   100
//! Help for the chosen one.
//! ```

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::algorithms::{Preset, Settings};
use crate::search::{Derived, Domain, Timing};
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, Target, part, shorten, split_bottom, window, wrap};

const HELP_ROWS: u16 = 2;
const BUDGET_HELP: &str = "When to give up. A change sets a number of evaluations, and restarts.";
const LONGEST_BAR: u16 = 40;

enum Row {
    Param(usize),
    Derived(Derived),
    Budget,
}

/// The rows that the panel needs to show everything.
pub fn height(settings: &Settings) -> u16 {
    rows(settings).len() as u16 + HELP_ROWS + 2
}

/// The budget is chosen by the index after the last parameter's. `shortcut` gives the keys of a parameter that has its own.
pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    preset: &Preset,
    chosen: usize,
    shortcut: fn(&str) -> Option<String>,
) {
    let inside = canvas.panel(area, title);
    let settings = &preset.settings;
    let help = settings.params().get(chosen).map_or(BUDGET_HELP.into(), |param| {
        let restart = if param.timing == Timing::Restart { " A change restarts the run." } else { "" };
        format!("{}{restart}", param.help_for(settings.values()[chosen]))
    });
    let index_of = |row: &Row| match *row {
        Row::Param(index) => Some(index),
        Row::Budget => Some(settings.params().len()),
        Row::Derived(_) => None,
    };
    let rows = rows(settings);
    let help = wrap(&help, inside.width);
    // Where there is no room for all of the help, half a sentence would be of no use.
    let help_rows =
        Some((help.len() as u16).max(HELP_ROWS)).filter(|&rows| rows < inside.height).unwrap_or(0);
    let (list, below) = split_bottom(inside, help_rows);
    for (row, line) in (help_rows.saturating_sub(help.len() as u16)..).zip(help) {
        canvas.put(below, 0, row, canvas.muted(line));
    }

    let at = rows.iter().position(|row| index_of(row) == Some(chosen)).unwrap_or(0);
    let shown = window(at, rows.len(), list.height);
    if shown.len() < rows.len() {
        canvas.aside(area, title, canvas.muted(format!("↑↓ {} more", rows.len() - shown.len())));
    }
    let label = |row: &Row| match row {
        Row::Derived(derived) => (derived.name, String::new()),
        Row::Budget => ("budget", "↻".into()),
        Row::Param(index) => {
            let param = &settings.params()[*index];
            let restart = (param.timing == Timing::Restart).then(|| "↻".into());
            (param.name.as_str(), shortcut(&param.name).or(restart).unwrap_or_default())
        }
    };
    let label_width =
        rows.iter().map(label).map(|(name, key)| name.len() + key.chars().count() + 1).max().unwrap_or(0);
    for (y, row) in (0..).zip(&rows[shown]) {
        let (name, key) = label(row);
        let (line, is_chosen) = (part(list, 0, y, list.width, 1), index_of(row) == Some(chosen));
        let style = match row {
            _ if is_chosen => canvas.theme.accent.bold(),
            Row::Derived(_) => canvas.theme.muted,
            Row::Param(_) | Row::Budget => canvas.theme.base,
        };
        if is_chosen {
            canvas.put(area, 1, y + 1, Span::styled("›", style));
        }
        canvas.put(
            line,
            0,
            0,
            vec![Span::styled(name, style), canvas.muted(format!("{key:>0$}", label_width - name.len()))],
        );
        let field = part(line, label_width as u16 + 1, 0, line.width, 1);
        match row {
            Row::Derived(derived) => {
                _ = slider(
                    canvas,
                    field,
                    derived.value,
                    &format!("{:.2}", derived.value),
                    canvas.theme.muted,
                );
            }
            Row::Budget => {
                canvas.target(line, Target::Param(settings.params().len()));
                let mut limit = preset.stop.limits().swap_remove(0).replace("evaluation", "eval");
                if let Some(count) = preset.stop.evaluations.filter(|_| limit.len() > field.width.into()) {
                    limit = format!("{} evals", text::compact(count as f64));
                }
                between_arrows(canvas, field, limit, settings.params().len(), is_chosen);
            }
            &Row::Param(index) => {
                canvas.target(line, Target::Param(index));
                value(canvas, field, settings, index, is_chosen);
            }
        }
    }
}

fn rows(settings: &Settings) -> Vec<Row> {
    let mut rows: Vec<Row> =
        (0..settings.params().len()).filter(|&index| settings.applies(index)).map(Row::Param).collect();
    if let Some(derived) = settings.derived() {
        let after = rows.iter().position(
            |row| matches!(row, Row::Param(index) if settings.params()[*index].name == derived.after),
        );
        rows.insert(after.map_or(rows.len(), |position| position + 1), Row::Derived(derived));
    }
    rows.push(Row::Budget);
    rows
}

fn value(canvas: &mut Canvas, field: Rect, settings: &Settings, index: usize, is_chosen: bool) {
    let (domain, value): (&Domain, _) = (&settings.params()[index].domain, settings.values()[index]);
    if let Some(share) = domain.share_of(value) {
        let bar = slider(canvas, field, share, &value.to_string(), canvas.theme.accent);
        return canvas.target(bar, Target::Slider(index));
    }
    between_arrows(canvas, field, value.to_string(), index, is_chosen);
}

fn between_arrows(canvas: &mut Canvas, field: Rect, shown: String, index: usize, is_chosen: bool) {
    let line = if shown.len() + 4 <= usize::from(field.width) {
        let arrow = |arrow: &'static str| {
            Span::styled(arrow, if is_chosen { canvas.theme.accent.bold() } else { canvas.theme.muted })
        };
        Line::from(vec![arrow("‹ "), shown.into(), arrow(" ›")])
    } else {
        shorten(&shown, field.width).into()
    };
    canvas.target(part(field, 0, 0, line.width() as u16, 1), Target::Arrows(index));
    canvas.put(field, 0, 0, line);
}

/// Draws a bar with its figure after it, and returns where the bar is.
fn slider(canvas: &mut Canvas, field: Rect, share: f64, figure: &str, style: ratatui::style::Style) -> Rect {
    let length = field.width.saturating_sub(figure.len().max(4) as u16 + 1).min(LONGEST_BAR);
    let full = (share * f64::from(length)).round() as usize;
    let (done, rest) = (
        Span::styled("━".repeat(full), style.bold()),
        canvas.muted("·".repeat(usize::from(length).saturating_sub(full))),
    );
    canvas.put(field, 0, 0, vec![done, rest, format!(" {figure}").into()]);
    part(field, 0, 0, length, 1)
}
