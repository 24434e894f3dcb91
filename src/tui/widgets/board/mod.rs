//! A Sudoku grid at whatever scale fits.
//!
//! ```text
//! ┌───▼───┬───────┐   ▼ ▶ ◤ mark a column, a row and a box
//! │◤5 3 4 │ 6 7 8 │
//! ▶ 6 3 2 │ 1 9 5 │
//! ```

mod look;
mod picture;
mod scale;

pub use look::{Look, Mark, Role, Tone};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
pub use scale::{Scale, Zoom};

use super::canvas::{Canvas, Target, centred, part, split_bottom};
use super::digits::{Weight, glyph};
use crate::sudoku::{BLANK, Cell, Conflicts, Shape, UnitKind};
use crate::tui::theme::Theme;

pub struct Board<'a> {
    pub shape: Shape,
    pub scale: Scale,
    pub look: &'a dyn Fn(Cell) -> Look,
    pub frame: Style,
    pub marks: Vec<Mark>,
    pub view: Viewport,
}

/// Which part to show of a grid that does not fit.
#[derive(Clone, Copy)]
pub enum Viewport {
    /// The keys scroll and zoom.
    Scrolled((u16, u16)),
    /// The keys zoom, and the digits follow this cell.
    Following(Cell),
    /// No key changes the view.
    Around(Cell),
}

impl<'a> Board<'a> {
    pub fn new(shape: Shape, scale: Scale, look: &'a dyn Fn(Cell) -> Look, theme: &Theme) -> Self {
        Self {
            shape,
            scale,
            look,
            frame: theme.frame,
            marks: Vec::new(),
            view: Viewport::Around(shape.cell(0, 0)),
        }
    }

    pub fn marking(self, conflicts: &Conflicts) -> Self {
        Self { marks: Mark::of_conflicts(conflicts, self.shape.side()), ..self }
    }

    /// Draws the grid in the middle of `area`, or as much of it as fits.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (width, height) = self.scale.size(self.shape);
        let mut whole = Buffer::empty(Rect::new(0, 0, width, height));
        whole.set_style(whole.area, canvas.theme.base.not_bold());
        if self.scale.is_picture() {
            picture::paint(&mut whole, (self.shape, self.scale), self.look, &self.marks, canvas.theme);
        } else {
            self.paint(&mut whole, canvas.theme);
        }
        let (mut keys, is_cut) = (self.keys(area), width > area.width || height > area.height);
        let (room, hint_row) = split_bottom(area, u16::from(is_cut || !keys.is_empty()));
        let shown = centred(room, width, height);
        let hidden = (width - shown.width, height - shown.height);
        let (left, top) = match self.view {
            Viewport::Scrolled(_) if self.scale.is_picture() => (0, 0),
            Viewport::Scrolled(offset) => offset,
            Viewport::Following(cell) | Viewport::Around(cell) => {
                let focus = self.scale.area_of(self.shape, cell);
                (focus.x.saturating_sub(shown.width / 2), focus.y.saturating_sub(shown.height / 2))
            }
        };
        let (left, top) = (left.min(hidden.0), top.min(hidden.1));
        let corners = if is_cut { self.corners(Rect { x: left, y: top, ..shown }) } else { None };
        if let Some(corners) = &corners {
            // There it is the first hint to go where room is short.
            keys.insert(keys.len().saturating_sub(1), (corners, if keys.len() > 1 { "" } else { "shown" }));
        }
        canvas.centre(hint_row, 0, canvas.key_hints(&keys, area.width));
        if self.shape.is_wide() && !self.scale.is_picture() {
            self.erase_cut_numbers(&mut whole, [left, left + shown.width]);
        }
        for position in shown.positions() {
            canvas.buffer[position] =
                whole[(position.x - shown.x + left, position.y - shown.y + top)].clone();
        }
        for cell in self.shape.cells().filter(|_| !self.scale.is_picture()) {
            let place = self.scale.surround(self.shape, cell);
            if let Some((x, y)) = place.x.checked_sub(left).zip(place.y.checked_sub(top)) {
                canvas.target(part(shown, x, y, place.width, place.height), Target::Cell(cell));
            }
        }
        match self.view {
            Viewport::Scrolled(_) | Viewport::Following(_) if self.scale.is_picture() => {
                canvas.target(shown, Target::Picture);
            }
            Viewport::Scrolled(_) if hidden != (0, 0) => {
                canvas.target(shown, Target::Overflow(hidden.0, hidden.1));
            }
            Viewport::Following(_) if hidden != (0, 0) => canvas.target(shown, Target::Overflow(0, 0)),
            _ => {}
        }
    }

    /// The first and the last cell inside a window, as `r1c1–r18c22`.
    fn corners(&self, window: Rect) -> Option<String> {
        let is_inside = |&cell: &Cell| window.union(self.scale.area_of(self.shape, cell)) == window;
        let mut inside = self.shape.cells().filter(is_inside);
        Some(format!("{}–{}", self.shape.name_of(inside.next()?), self.shape.name_of(inside.last()?)))
    }

    /// Half of a number would read as another number.
    fn erase_cut_numbers(&self, whole: &mut Buffer, edges: [u16; 2]) {
        let places = self.shape.cells().map(|cell| self.scale.area_of(self.shape, cell));
        for place in places.filter(|place| edges.contains(&(place.x + 1))) {
            place.positions().for_each(|position| _ = whole[position].set_char(' '));
        }
    }

    /// The keys that would show more of the grid, for a row under it.
    fn keys<'any>(&self, area: Rect) -> Vec<(&'any str, &'static str)> {
        let (width, height) = self.scale.size(self.shape);
        let (is_too_wide, is_too_tall) = (width > area.width, height > area.height);
        match self.view {
            Viewport::Around(_) => Vec::new(),
            Viewport::Scrolled(_) if self.scale.is_picture() && (is_too_wide || is_too_tall) => {
                vec![("100x30", "shows all"), ("z", "digits")]
            }
            _ if self.scale.is_picture() => {
                (height != area.height).then_some(("z", "digits")).into_iter().collect()
            }
            _ if !is_too_wide && !is_too_tall => Vec::new(),
            Viewport::Following(_) => vec![("z", "whole")],
            Viewport::Scrolled(_) if is_too_wide => vec![("PgUp PgDn { }", "scroll"), ("z", "whole")],
            Viewport::Scrolled(_) => vec![("PgUp PgDn", "scroll"), ("z", "whole")],
        }
    }

    fn paint(&self, buffer: &mut Buffer, theme: &Theme) {
        let (shape, scale) = (self.shape, self.scale);
        self.paint_bands(buffer, theme);
        self.paint_frame(buffer, theme);
        for cell in shape.cells() {
            let (look, place, surround) =
                ((self.look)(cell), scale.area_of(shape, cell), scale.surround(shape, cell));
            let (style, weight) = match look.role {
                Role::Given => (look.style.bold(), Weight::Heavy),
                _ => (look.style.not_bold(), Weight::Light),
            };
            buffer.set_style(surround, style.not_underlined());
            if look.role == Role::Patch {
                // A patch of one column would be a thin stripe.
                let patch = Rect { width: surround.width.max(scale.padding + 1), ..surround };
                patch
                    .positions()
                    .for_each(|position| _ = buffer[position].set_char(look.fill).set_style(style));
                continue;
            }
            let symbol = if look.value == BLANK { "·".into() } else { shape.symbol(look.value) };
            let rows = match symbol.chars().next() {
                Some(only) if !shape.is_wide() => glyph(only, scale.glyph, weight),
                _ => vec![format!("{symbol:>2}")],
            };
            for (y, row) in (place.y..).zip(rows) {
                buffer.set_string(
                    place.x,
                    y,
                    row,
                    if y + 1 == place.bottom() { style } else { Style::new() },
                );
            }
        }
        for mark in &self.marks {
            let (first, (sign, style)) =
                (scale.area_of(shape, shape.cell_in(mark.kind, mark.unit, 0)), mark.sign(theme));
            let place = match mark.kind {
                UnitKind::Row => (0, first.y + scale.glyph / 2),
                UnitKind::Column => (first.x + scale.glyph / 2, 0),
                // On the box's own corner, clear of its digits.
                UnitKind::Box => (first.x - scale.padding - 1, first.y - 1),
            };
            buffer[place].set_char(sign).set_style(style);
        }
    }

    fn paint_bands(&self, buffer: &mut Buffer, theme: &Theme) {
        let (shape, scale) = (self.shape, self.scale);
        let mut depths = vec![0; buffer.content.len()];
        for mark in self.marks.iter().filter(|mark| mark.tone == Tone::Conflict) {
            let [first, last] = [0, shape.side() - 1]
                .map(|position| scale.surround(shape, shape.cell_in(mark.kind, mark.unit, position)));
            for position in first.union(last).positions() {
                let depth = &mut depths[buffer.index_of(position.x, position.y)];
                buffer[position].set_style(theme.bands[*depth]);
                *depth += 1;
            }
        }
    }

    fn paint_frame(&self, buffer: &mut Buffer, theme: &Theme) {
        let (area, (box_width, box_height)) = (buffer.area, self.scale.box_pitch(self.shape));
        let side = |at: u16, end: u16| usize::from(at > 0) + usize::from(at + 1 == end);
        for position in area.positions() {
            let stroke = match (position.x % box_width, position.y % box_height) {
                (0, 0) => [['┌', '┬', '┐'], ['├', '┼', '┤'], ['└', '┴', '┘']][side(position.y, area.height)]
                    [side(position.x, area.width)],
                (0, _) => '│',
                (_, 0) => '─',
                _ => continue,
            };
            buffer[position].set_char(stroke).set_style(self.frame).set_bg(theme.base.bg.unwrap_or_default());
        }
    }
}
