//! A grid too large for its digits, as half a character for each cell.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier};

use super::look::{Look, Mark, Role, Tone};
use super::scale::Scale;
use crate::sudoku::{Cell, Shape, UnitKind};
use crate::tui::theme::Theme;

/// The fraction of their colour that cells keep if they are not highlighted.
const GIVEN: f64 = 0.24;
const SEARCHED: f64 = 0.32;

pub fn paint(
    buffer: &mut Buffer,
    (shape, scale): (Shape, Scale),
    look: &dyn Fn(Cell) -> Look,
    marks: &[Mark],
    theme: &Theme,
) {
    let has_colours = theme.can_mix() && theme.has_half_blocks();
    for cell in shape.cells() {
        let look = look(cell);
        let (x, y) = scale.pixel_of(shape, cell);
        let colour = look.style.bg.or(look.style.fg).unwrap_or(theme.ink());
        let is_faint_patch = look.role == Role::Patch && look.fill != '█';
        match look.role {
            Role::Given if has_colours => {
                light(buffer, (x, y), theme.faded(theme.ink(), GIVEN).unwrap_or(colour), theme);
            }
            Role::Searched if has_colours => {
                light(buffer, (x, y), theme.faded(colour, SEARCHED).unwrap_or(colour), theme);
            }
            Role::Loud | Role::Patch if has_colours => light(buffer, (x, y), colour, theme),
            Role::Loud | Role::Patch if !is_faint_patch => raise(buffer, (x, y), colour),
            _ if buffer[(x, y / 2)].symbol() == " " => {
                _ = buffer[(x, y / 2)].set_char('·').set_style(theme.frame);
            }
            _ => {}
        }
    }
    // Without padding there is no room for marks.
    let marks = if scale.padding > 0 { marks } else { &[] };
    for mark in marks {
        let (x, y) = scale.pixel_of(shape, shape.cell_in(mark.kind, mark.unit, 0));
        let (sign, style) = mark.sign(theme);
        match mark.kind {
            UnitKind::Column => _ = buffer[(x, 0)].set_char(sign).set_style(style),
            UnitKind::Row if mark.tone == Tone::Conflict => {
                raise(buffer, (0, y), style.fg.unwrap_or_default());
            }
            UnitKind::Row => _ = buffer[(0, y / 2)].set_char(sign).set_style(style),
            UnitKind::Box => _ = buffer[(x - 1, (y - 1) / 2)].set_char(sign).set_style(style),
        }
    }
    for cell in &mut buffer.content {
        cell.modifier.remove(Modifier::BOLD);
    }
}

/// Gives half a character a colour of its own. The upper half must be drawn first.
fn light(buffer: &mut Buffer, (x, y): (u16, u16), colour: Color, theme: &Theme) {
    let cell = &mut buffer[(x, y / 2)];
    match (y % 2, cell.symbol()) {
        (0, _) => cell.set_char('▀').set_fg(colour),
        (_, "▀") => cell.set_bg(colour),
        _ => cell.set_char('▄').set_fg(colour).set_bg(theme.base.bg.unwrap_or_default()),
    };
}

/// Fills half a character, for themes in which both halves must have the same colour.
fn raise(buffer: &mut Buffer, (x, y): (u16, u16), colour: Color) {
    let cell = &mut buffer[(x, y / 2)];
    let block = match (y % 2, cell.symbol()) {
        (0, _) => '▀',
        (_, "▀") => '█',
        _ => '▄',
    };
    cell.set_char(block).set_fg(colour);
}
