//! A grid too large for its digits, as half a character for each cell.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier};

use super::look::{Look, Mark, Role, Tone};
use super::scale::Scale;
use crate::sudoku::{Cell, Shape, UnitKind};
use crate::tui::theme::{Theme, ThemeName};

/// How much of their ink the quiet cells keep.
const GIVEN: f64 = 0.24;
const SEARCHED: f64 = 0.32;

pub fn paint(
    buffer: &mut Buffer,
    (shape, scale): (Shape, Scale),
    look: &dyn Fn(Cell) -> Look,
    marks: &[Mark],
    theme: &Theme,
) {
    let has_colours = theme.can_mix() && theme.name != ThemeName::Ascii;
    for cell in shape.cells() {
        let (look, (x, y)) = (look(cell), scale.pixel_of(shape, cell));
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
    for mark in marks.iter().filter(|_| scale.padding > 0) {
        let ((x, y), (sign, style)) =
            (scale.pixel_of(shape, shape.cell_in(mark.kind, mark.unit, 0)), mark.sign(theme));
        match mark.kind {
            UnitKind::Column => _ = buffer[(x, 0)].set_char(sign).set_style(style),
            UnitKind::Row if mark.tone == Tone::Conflict => {
                raise(buffer, (0, y), style.fg.unwrap_or_default());
            }
            UnitKind::Row => _ = buffer[(0, y / 2)].set_char(sign).set_style(style),
            UnitKind::Box => _ = buffer[(x - 1, (y - 1) / 2)].set_char(sign).set_style(style),
        }
    }
    buffer.content.iter_mut().for_each(|cell| cell.modifier.remove(Modifier::BOLD));
}

/// Gives a pixel its colour. The upper of two comes first.
fn light(buffer: &mut Buffer, (x, y): (u16, u16), colour: Color, theme: &Theme) {
    let cell = &mut buffer[(x, y / 2)];
    match (y % 2, cell.symbol()) {
        (0, _) => cell.set_char('▀').set_fg(colour),
        (_, "▀") => cell.set_bg(colour),
        _ => cell.set_char('▄').set_fg(colour).set_bg(theme.base.bg.unwrap_or_default()),
    };
}

/// Turns a pixel on, where both of a character have one colour.
fn raise(buffer: &mut Buffer, (x, y): (u16, u16), colour: Color) {
    let cell = &mut buffer[(x, y / 2)];
    let block = match (y % 2, cell.symbol()) {
        (0, _) => '▀',
        (_, "▀") => '█',
        _ => '▄',
    };
    cell.set_char(block).set_fg(colour);
}
