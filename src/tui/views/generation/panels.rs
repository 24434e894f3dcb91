//! Where the panels go. A small terminal has one panel for the event, and a large one has three.
//!
//! ```text
//! ╭ pseudocode ╮╭ grids, or ╮      ╭ pseudocode ╮╭ population ─╮
//! ╭ family     ╮│ a picture,│      ╭ family     ╮│             │
//! │            ││ or lists  │      ╭ picture ───╮╭ grids ──────╮
//!  a sentence                       a sentence
//! ```

use ratatui::layout::{Margin, Rect};

use super::cursor::Cursor;
use super::lists::Lists;
use super::{chance, family, favoured, grids, pseudocode, scatter, summary, table, wheel};
use crate::search::story::{Grids, NarratedEvent, Picture};
use crate::tui::widgets::canvas::{Canvas, centred, split_bottom, split_left, split_right, split_top, wrap};

/// The least width and height for the large layout.
const LARGE_WIDTH: u16 = 100;
const LARGE_HEIGHT: u16 = 32;
/// The width of the pseudocode's panel at 80 columns.
const NARROWEST_CODE: u16 = 35;
const WIDEST_CODE: u16 = 56;
/// The height of a panel that holds a list of ten individuals.
const LIST_OF_TEN: u16 = 13;
/// The heights of a panel that holds a 9x9 grid, with and without an empty row between its rows.
const SPACIOUS_GRIDS: u16 = 24;
const COMPACT_GRIDS: u16 = 17;
/// The height of a 9x9 grid without a frame, with its caption.
const LEAST_GRID_UNDER_TABLE: u16 = 10;
const WIDEST_PICTURE: u16 = 64;
/// The width of the wheel, when it shares a small panel with a list.
const SMALL_WHEEL: u16 = 18;

pub fn draw(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) {
    let above_sentence = draw_sentence(canvas, area, cursor, event);
    let code_width = (area.width * 3 / 8).clamp(NARROWEST_CODE, WIDEST_CODE);
    if area.width < LARGE_WIDTH || area.height < LARGE_HEIGHT {
        let (left, right) = split_left(above_sentence, code_width);
        draw_code_and_family(canvas, left, cursor, event);
        draw_small_event(canvas, right, cursor, event);
        return;
    }

    let is_spacious = area.height >= LIST_OF_TEN + SPACIOUS_GRIDS + 3;
    let (upper, lower) =
        split_bottom(above_sentence, if is_spacious { SPACIOUS_GRIDS } else { COMPACT_GRIDS });
    let (left, right) = split_left(upper, code_width);
    draw_code_and_family(canvas, left, cursor, event);
    let inside = canvas.panel(right, &with_island(cursor.narration.labels.nouns().group, cursor));
    Lists::new(cursor, event).draw(canvas, inside, right);
    draw_large_event(canvas, lower, cursor, event);
}

/// Draws the event alone, for a page of a plain lesson.
pub fn draw_without_pseudocode(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) {
    let above_sentence = draw_sentence(canvas, area, cursor, event);
    if event.grids.is_some() {
        draw_large_event(canvas, above_sentence, cursor, event);
    } else {
        draw_small_event(canvas, above_sentence, cursor, event);
    }
}

/// Draws the sentence at the bottom, and returns the room above it.
fn draw_sentence(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) -> Rect {
    let mut sentence = event.sentence.clone();
    if cursor.is_at_summary()
        && let Some(chosen) = cursor.chosen()
    {
        sentence = cursor.narration.survival_of(chosen);
    }
    // Nearly every sentence gets the same room, so that the panels stand still.
    let is_cramped = area.height < LIST_OF_TEN + 6;
    let is_wide = area.width >= 3 * LARGE_WIDTH / 2;
    let usual_rows = if is_cramped || is_wide { 2 } else { 3 };
    let needed_rows = wrap(&sentence, area.width.saturating_sub(2)).len() as u16;
    let (upper, lower) = split_bottom(area, needed_rows.max(usual_rows));
    canvas.prose(lower.inner(Margin::new(1, 0)), 0, &sentence, canvas.theme.strong);
    upper
}

fn draw_code_and_family(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) {
    let code_height = pseudocode::height(cursor, area.width);
    let has_room_for_both = area.height >= code_height + family::LEAST_HEIGHT;
    // While the user follows a family, the pseudocode scrolls to make room for it.
    let follows_family = cursor.picked().is_some() || !cursor.back_stack.is_empty();
    let has_families = cursor.narration.labels.generation.outline.has_parents;
    if has_families && (has_room_for_both || follows_family) {
        let (upper, lower) =
            split_top(area, code_height.min(area.height.saturating_sub(family::LEAST_HEIGHT)));
        pseudocode::draw(canvas, upper, cursor);
        family::draw(canvas, lower, cursor, event);
    } else {
        pseudocode::draw(canvas, area, cursor);
    }
}

/// Adds the name of the event's island to a title, if there are islands.
fn with_island(title: &str, cursor: &Cursor) -> String {
    let islands = &cursor.narration.labels.generation.islands;
    let population = cursor.narration.events()[cursor.at()].population;
    match islands.get(usize::from(population)) {
        Some(name) if islands.len() > 1 => format!("{title}, {name} island"),
        _ => title.into(),
    }
}

/// Draws the frame with the name of the phase, and returns the room inside.
fn event_panel(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) -> Rect {
    let phase = cursor.narration.phase(cursor.at());
    let title = if cursor.is_at_summary() { phase.into() } else { with_island(phase, cursor) };
    let inside = canvas.panel(area, &title);
    if !event.heading.is_empty() {
        canvas.aside(area, &title, canvas.muted(&event.heading));
    }
    inside
}

fn draw_small_event(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) {
    let inside = event_panel(canvas, area, cursor, event);
    if cursor.is_at_summary() {
        return summary::draw(canvas, inside, cursor, cursor.narration.summary());
    }
    let event_grids = event.grids.as_ref();
    match &event.picture {
        Picture::None => match event_grids {
            Some(event_grids) => grids::draw(canvas, inside, event_grids),
            None => Lists::new(cursor, event).draw(canvas, inside, area),
        },
        Picture::Wheel { .. } => {
            let (left, right) = split_right(inside, SMALL_WHEEL.max(inside.width * 2 / 5));
            Lists::new(cursor, event).draw(canvas, left, area);
            draw_picture(canvas, right, cursor, event);
        }
        Picture::Chance { .. } => {
            let (upper, lower) = split_bottom(inside, chance::HEIGHT);
            if let Some(event_grids) = event_grids {
                grids::draw(canvas, upper, event_grids);
            }
            draw_picture(canvas, lower, cursor, event);
        }
        Picture::Table { rows, .. } => {
            // The table has a row of headings, and an empty row follows it.
            let (upper, lower) = split_top(inside, rows.len() as u16 + 2);
            draw_picture(canvas, upper, cursor, event);
            if let Some(event_grids) = event_grids
                && lower.height >= LEAST_GRID_UNDER_TABLE
            {
                grids::draw(canvas, lower, event_grids);
            }
        }
        _ => draw_picture(canvas, inside, cursor, event),
    }
}

fn draw_large_event(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) {
    let inside = event_panel(canvas, area, cursor, event);
    if cursor.is_at_summary() {
        return summary::draw(canvas, inside, cursor, cursor.narration.summary());
    }
    let picture_width = WIDEST_PICTURE.min(inside.width / 2);
    let room_for_grids = match &event.picture {
        Picture::None => inside,
        Picture::Favoured(_) => return draw_picture(canvas, inside, cursor, event),
        _ => {
            let (left, right) = split_left(inside, picture_width);
            draw_picture(canvas, left, cursor, event);
            split_left(right, 2).1
        }
    };
    match &event.grids {
        Some(event_grids) => grids::draw(canvas, room_for_grids, event_grids),
        None => grids::draw(canvas, room_for_grids, &mentioned_grids(cursor, event, room_for_grids.width)),
    }
}

/// The grids of as many of the mentioned individuals as fit, with the chosen one among them.
fn mentioned_grids(cursor: &Cursor, event: &NarratedEvent, width: u16) -> Grids {
    let labels = &cursor.narration.labels;
    let room = grids::count_that_fits(labels.generation.shape, width);
    let mut shown: Vec<_> = event.mentions.iter().map(|mention| mention.who).take(room).collect();
    if let Some(chosen) = cursor.chosen()
        && !shown.contains(&chosen)
    {
        shown.truncate(room - 1);
        shown.push(chosen);
    }
    let title = |who| match event.mention_of(who) {
        Some(mention) => format!("{} ({})", labels.label(who), mention.note),
        None => labels.label(who),
    };
    let titled: Vec<_> = shown.into_iter().map(|who| (who, title(who))).collect();
    Grids::of_individuals(labels, &titled)
}

fn draw_picture(canvas: &mut Canvas, area: Rect, cursor: &Cursor, event: &NarratedEvent) {
    let labels = &cursor.narration.labels;
    match &event.picture {
        Picture::None => {}
        &Picture::Wheel { pointer, arms } => wheel::draw(canvas, area, labels, pointer, arms),
        &Picture::Chance { probability, random_number } => {
            chance::draw(canvas, centred(area, area.width, chance::HEIGHT), probability, random_number);
        }
        Picture::Scatter(points) => scatter::draw(canvas, area, labels, points),
        Picture::Favoured(favoured) => favoured::draw(canvas, area, favoured),
        Picture::Table { headings, rows } => table::draw(canvas, area, headings, rows),
    }
}
