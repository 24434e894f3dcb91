//! The parameter panel: the main parameters, which have keys of their own, and a list of the others that scrolls.
//! Under them is the help for the chosen parameter.
//!
//! ```text
//! › mutation   m/M  ━━━━━━━···  0.70
//!   inertia         ━━········  0.20
//!   population   ↻  ‹ 100 ›
//! Help for the chosen one.
//! ```

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, Target, part, shorten, split_bottom, split_left, width, window, wrap};
use crate::algorithms::{Preset, Settings};
use crate::search::Timing;
use crate::support::text;

/// The rows that are kept for help, so that the list does not move with every choice.
pub const HELP_ROWS: u16 = 2;
const LEAST_ENTRIES: u16 = 3;
const BUDGET_HELP: &str = "How much work the run may do. The arrows set a number of evaluations.";
const STARTS_AGAIN: &str = "↻";
const LONGEST_SLIDER: u16 = 40;

/// One entry of the list.
struct Entry<'a> {
    /// The index that chooses it. A read-only value has none, and the budget comes after the last parameter.
    index: Option<usize>,
    name: &'a str,
    /// Its own keys, or the sign that a change starts the run again.
    note: String,
    value: String,
    /// How far its slider is filled, if it has one.
    fraction: Option<f64>,
}

/// Which part of an entry a row shows. A value that is too long to stand beside its name gets a row of its own.
#[derive(Clone, Copy, PartialEq)]
enum Shows {
    Both,
    Name,
    Value,
}

/// Whether a parameter stays in sight: it has keys of its own, or the user's script has declared it.
pub fn is_main(settings: &Settings, index: usize, shortcut: fn(&str) -> Option<String>) -> bool {
    let is_of_script = index >= settings.method().params().len() && settings.script().is_some();
    settings.params().get(index).is_some_and(|param| is_of_script || shortcut(&param.name).is_some())
}

/// The rows of a panel that lists the main parameters.
pub fn height(settings: &Settings, shortcut: fn(&str) -> Option<String>) -> u16 {
    let main = (0..settings.params().len())
        .filter(|&index| settings.applies(index) && is_main(settings, index, shortcut));
    let entries_with_budget = settings.params().len() as u16 + 1;
    (main.count() as u16).clamp(LEAST_ENTRIES, 2 * LEAST_ENTRIES).min(entries_with_budget) + 2
}

/// Draws a panel that lists only the parameters with these names, or nothing if there are none.
pub fn draw_only(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    preset: &Preset,
    chosen: usize,
    names: &[String],
) {
    if names.is_empty() {
        return;
    }
    let list = canvas.panel(area, title);
    let mut entries = entries(preset, |_| Some(String::new()));
    entries.retain(|entry| names.iter().any(|name| name == entry.name));
    let label_width = widest_label(&entries);
    for (y, entry) in (0..).zip(&entries) {
        let row = part(list, 0, y, list.width, 1);
        let is_chosen = entry.index == Some(chosen);
        entry.draw_label(canvas, row, label_width, is_chosen);
        entry.draw_value(canvas, split_left(row, label_width + 1).1, is_chosen);
    }
}

/// Draws the panel. `shortcut` gives the keys of a parameter that has its own.
pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    preset: &Preset,
    chosen: usize,
    shortcut: fn(&str) -> Option<String>,
) {
    if area.is_empty() {
        return;
    }
    let inside = canvas.panel(area, title);
    let least_rows = height(&preset.settings, shortcut) - 2;
    let mut list = draw_help(canvas, inside, least_rows + 1, &preset.settings, chosen);
    let mut entries = entries(preset, shortcut);
    let stays = |entry: &Entry| entry.index.is_some_and(|index| is_main(&preset.settings, index, shortcut));
    entries.sort_by_key(|entry| !stays(entry));
    if !canvas.shows_hints {
        for entry in entries.iter_mut().filter(|entry| entry.note != STARTS_AGAIN) {
            entry.note.clear();
        }
    }
    let label_width = widest_label(&entries);

    let mut rows = Vec::new();
    for entry in &entries {
        if label_width + 1 + width(&entry.value.as_str().into()) <= list.width {
            rows.push((entry, Shows::Both));
        } else {
            rows.extend([(entry, Shows::Name), (entry, Shows::Value)]);
        }
    }
    let chosen_row = rows.iter().rposition(|(entry, _)| entry.index == Some(chosen)).unwrap_or(0);
    // The main parameters stay in sight. If they fill the panel, another one that is chosen stands on its border.
    let mut main = rows.partition_point(|(entry, _)| stays(entry));
    let uses_border = main == usize::from(list.height) && chosen_row >= main;
    if uses_border {
        list.height += 1;
        canvas.clear(split_bottom(list, 1).1);
    } else if main > list.height.into() {
        main = 0;
    }
    let others = window(chosen_row.saturating_sub(main), rows.len() - main, list.height - main as u16);
    let shown = [&rows[..main], &rows[main..][others]].concat();
    let hidden = entries.len() - shown.iter().filter(|(_, shows)| *shows != Shows::Value).count();
    if hidden > 0 && canvas.shows_hints {
        canvas.aside(area, title, canvas.muted(format!("↑↓ {hidden} more")));
    }
    if !uses_border && shown.iter().any(|(entry, _)| entry.note == STARTS_AGAIN) {
        let wordings = ["a change restarts the run", "restarts the run"];
        let wordings = wordings.map(|words| canvas.muted(format!("{STARTS_AGAIN} {words}")).into());
        canvas.footnote_that_fits(area, wordings);
    } else if !uses_border && list.height < inside.height {
        canvas.footnote(area, canvas.key_hints(&[("←→", "change"), (":", "type a value")], inside.width));
    }

    for (y, &(entry, shows)) in (0..).zip(&shown) {
        let row = part(list, 0, y, list.width, 1);
        let is_chosen = entry.index == Some(chosen);
        if let Some(index) = entry.index {
            canvas.target(row, Target::Param(index));
        }
        if shows != Shows::Value {
            entry.draw_label(canvas, row, label_width, is_chosen);
        }
        match shows {
            Shows::Both => entry.draw_value(canvas, split_left(row, label_width + 1).1, is_chosen),
            Shows::Value => entry.draw_value(canvas, split_left(row, 1).1, is_chosen),
            Shows::Name => {}
        }
    }
}

fn widest_label(entries: &[Entry]) -> u16 {
    entries.iter().map(|entry| width(&entry.label().into())).max().unwrap_or(0)
}

/// What the entry with this index means.
pub fn help(settings: &Settings, index: usize) -> &str {
    match settings.params().get(index) {
        Some(param) => param.help_for(settings.values()[index]),
        None => BUDGET_HELP,
    }
}

/// Draws the help at the bottom of `area` if all of it fits, and returns the room that is left for the list.
fn draw_help(canvas: &mut Canvas, area: Rect, least_rows: u16, settings: &Settings, chosen: usize) -> Rect {
    let rows_for = |index| (wrap(help(settings, index), area.width).len() as u16).max(HELP_ROWS);
    if (0..=settings.params().len()).any(|index| rows_for(index) + least_rows > area.height) {
        canvas.target(Rect::ZERO, Target::MissingHelp);
    }
    let help = help(settings, chosen);
    let needed = wrap(help, area.width).len() as u16;
    let rows = needed.max(HELP_ROWS);
    if rows + least_rows > area.height {
        return area;
    }
    let (list, below) = split_bottom(area, rows);
    canvas.prose(below, rows - needed, help, canvas.theme.muted);
    list
}

/// The parameters that have an effect, with any read-only value among them, and then the budget.
fn entries(preset: &Preset, shortcut: fn(&str) -> Option<String>) -> Vec<Entry<'_>> {
    let settings = &preset.settings;
    let mut entries = Vec::new();
    for (index, param) in settings.params().iter().enumerate() {
        if !settings.applies(index) {
            continue;
        }
        let value = settings.values()[index];
        let note = if param.timing == Timing::AtStart { STARTS_AGAIN } else { "" };
        entries.push(Entry {
            index: Some(index),
            name: &param.name,
            note: shortcut(&param.name).unwrap_or(note.into()),
            value: value.short(),
            fraction: param.domain.share_of(value),
        });
    }
    if let Some(derived) = settings.derived() {
        let before = entries.iter().position(|entry| entry.name == derived.shown_after);
        let entry = Entry {
            index: None,
            name: derived.name,
            note: String::new(),
            value: format!("{:.2}", derived.value),
            fraction: Some(derived.value),
        };
        entries.insert(before.map_or(entries.len(), |position| position + 1), entry);
    }
    let budget = match preset.stop.evaluations {
        Some(count) if count >= 1_000_000 => format!("{} evals", text::compact(count as f64)),
        _ => preset.stop.limits().first().map_or("none".into(), |limit| limit.replace("evaluation", "eval")),
    };
    entries.push(Entry {
        index: Some(settings.params().len()),
        name: "budget",
        note: STARTS_AGAIN.into(),
        value: budget.replace("step", settings.method().outline().nouns.iteration),
        fraction: None,
    });
    entries
}

impl Entry<'_> {
    fn label(&self) -> String {
        format!("{} {}", self.name, self.note)
    }

    fn draw_label(&self, canvas: &mut Canvas, row: Rect, label_width: u16, is_chosen: bool) {
        let style = match self.index {
            _ if is_chosen => canvas.theme.accent.bold(),
            Some(_) => canvas.theme.base,
            None => canvas.theme.muted,
        };
        if is_chosen {
            // The pointer stands in the panel's padding.
            canvas.put(Rect { x: row.x.saturating_sub(1), ..row }, 0, 0, Span::styled("›", style));
        }
        let label = split_left(row, label_width).0;
        canvas.put(label, 0, 0, Span::styled(self.name, style));
        canvas.right(label, 0, canvas.muted(&self.note));
    }

    fn draw_value(&self, canvas: &mut Canvas, field: Rect, is_chosen: bool) {
        match (self.fraction, self.index) {
            (Some(fraction), Some(index)) => {
                let slider = draw_slider(canvas, field, fraction, &self.value, canvas.theme.accent);
                canvas.target(slider, Target::Slider(index));
            }
            (Some(fraction), None) => {
                _ = draw_slider(canvas, field, fraction, &self.value, canvas.theme.muted);
            }
            (None, index) => {
                let style = if is_chosen { canvas.theme.accent.bold() } else { canvas.theme.muted };
                let mut line = Line::from(vec![
                    Span::styled("‹ ", style),
                    self.value.as_str().into(),
                    Span::styled(" ›", style),
                ]);
                if width(&line) > field.width {
                    line = shorten(&self.value, field.width).into();
                }
                if let Some(index) = index {
                    canvas.target(split_left(field, width(&line)).0, Target::Arrows(index));
                }
                canvas.put(field, 0, 0, line);
            }
        }
    }
}

/// Draws a slider with its value after it, and returns where the slider is.
fn draw_slider(canvas: &mut Canvas, field: Rect, fraction: f64, value: &str, style: Style) -> Rect {
    let length = field.width.saturating_sub(value.len().max(4) as u16 + 1).min(LONGEST_SLIDER);
    let filled = (fraction * f64::from(length)).round() as usize;
    let left = Span::styled("━".repeat(filled), style.bold());
    let right = canvas.muted("·".repeat(usize::from(length).saturating_sub(filled)));
    let gap = if length > 0 { " " } else { "" };
    canvas.put(field, 0, 0, vec![left, right, gap.into(), value.into()]);
    split_left(field, length).0
}
