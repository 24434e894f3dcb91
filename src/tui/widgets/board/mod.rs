//! A Sudoku grid at whatever scale fits.
//!
//! ```text
//! ┏━━━▼━━━┓───────┐   An arrow marks a row or a column, and a thick frame marks a box.
//! ┃ 5 3 4 ┃ 6 7 8 │
//! ▶ 6 3 2 ┃ 1 9 5 │
//! ```

mod look;
mod picture;
mod scale;

pub use look::{Look, Mark, Role, Tone, strength_legend};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
pub use scale::{Scale, Zoom};

use super::canvas::{Canvas, Target, centred, part, split_bottom};
use super::digits;
use crate::sudoku::{BLANK, Cell, Conflicts, Shape, UnitKind};
use crate::tui::theme::Theme;

/// A grid that is ready to be drawn. `look` says what each cell shows.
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
    /// The user has scrolled by these columns and rows, and can zoom.
    Scrolled((u16, u16)),
    /// This cell stays in view, and the user can zoom.
    Following(Cell),
    /// This cell stays in view, and no key changes that.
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

    /// Marks every unit that has a repeated digit.
    pub fn marking(self, conflicts: &Conflicts) -> Self {
        let side = self.shape.side();
        let units = UnitKind::ALL.into_iter().flat_map(|kind| (0..side).map(move |unit| (kind, unit)));
        let in_conflict = units.filter(|&(kind, unit)| conflicts.in_unit(kind, unit));
        Self {
            marks: in_conflict.map(|(kind, unit)| Mark { kind, unit, tone: Tone::Conflict }).collect(),
            ..self
        }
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
        let mut keys = self.keys(area);
        let is_cut = width > area.width || height > area.height;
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
        let left = left.min(hidden.0);
        let top = top.min(hidden.1);
        let corners = if is_cut { self.corners(Rect { x: left, y: top, ..shown }) } else { None };
        if let Some(corners) = &corners {
            // In the last place but one, this is the first hint to be left out if there is too little room.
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
        if !self.scale.is_picture() {
            self.add_cell_targets(canvas, shown, left, top);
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

    /// Lets each cell be clicked. `left` and `top` say how far the grid is scrolled.
    fn add_cell_targets(&self, canvas: &mut Canvas, shown: Rect, left: u16, top: u16) {
        for cell in self.shape.cells() {
            let place = self.scale.surround(self.shape, cell);
            if place.x >= left && place.y >= top {
                let area = part(shown, place.x - left, place.y - top, place.width, place.height);
                canvas.target(area, Target::Cell(cell));
            }
        }
    }

    /// The first and the last cell inside a window, as `r1c1–r18c22`.
    fn corners(&self, window: Rect) -> Option<String> {
        let is_inside = |&cell: &Cell| window.union(self.scale.area_of(self.shape, cell)) == window;
        let mut inside = self.shape.cells().filter(is_inside);
        Some(format!("{}–{}", self.shape.name_of(inside.next()?), self.shape.name_of(inside.last()?)))
    }

    /// Erases the numbers that an edge would cut, as half of a number would read as another number.
    fn erase_cut_numbers(&self, whole: &mut Buffer, edges: [u16; 2]) {
        let places = self.shape.cells().map(|cell| self.scale.area_of(self.shape, cell));
        for place in places.filter(|place| edges.contains(&(place.x + 1))) {
            for position in place.positions() {
                whole[position].set_char(' ');
            }
        }
    }

    /// The keys that would show more of the grid, for a row under it.
    fn keys<'any>(&self, area: Rect) -> Vec<(&'any str, &'static str)> {
        let (width, height) = self.scale.size(self.shape);
        let is_too_wide = width > area.width;
        let is_too_tall = height > area.height;
        match self.view {
            Viewport::Around(_) => Vec::new(),
            Viewport::Scrolled(_) if self.scale.is_picture() && (is_too_wide || is_too_tall) => {
                vec![("100x30", "shows all"), ("z", "digits")]
            }
            // A picture that takes every row leaves none for the hint.
            _ if self.scale.is_picture() && height == area.height => Vec::new(),
            _ if self.scale.is_picture() => vec![("z", "digits")],
            _ if !is_too_wide && !is_too_tall => Vec::new(),
            Viewport::Following(_) => vec![("z", "whole")],
            Viewport::Scrolled(_) if is_too_wide => vec![("PgUp PgDn { }", "scroll"), ("z", "whole")],
            Viewport::Scrolled(_) => vec![("PgUp PgDn", "scroll"), ("z", "whole")],
        }
    }

    fn paint(&self, buffer: &mut Buffer, theme: &Theme) {
        self.paint_bands(buffer, theme);
        self.paint_frame(buffer, theme);
        for cell in self.shape.cells() {
            self.paint_cell(buffer, cell);
        }
        self.paint_outlines(buffer, theme);
        for mark in self.marks.iter().filter(|mark| mark.kind != UnitKind::Box) {
            let first = self.scale.area_of(self.shape, self.shape.cell_in(mark.kind, mark.unit, 0));
            let place = match mark.kind {
                UnitKind::Row => (0, first.y + (first.height - 1) / 2),
                _ => (first.x + (first.width - 1) / 2, 0),
            };
            let (sign, style) = mark.sign(theme);
            buffer[place].set_char(sign).set_style(style);
        }
    }

    fn paint_cell(&self, buffer: &mut Buffer, cell: Cell) {
        let look = (self.look)(cell);
        let style = if look.role == Role::Given { look.style.bold() } else { look.style.not_bold() };
        let surround = self.scale.surround(self.shape, cell);
        buffer.set_style(surround, style.not_underlined());
        if look.role == Role::Patch {
            // A patch of one column would be a thin stripe.
            let patch = Rect { width: surround.width.max(self.scale.padding + 1), ..surround };
            for position in patch.positions() {
                buffer[position].set_char(look.fill).set_style(style);
            }
            return;
        }
        let symbol = if look.value == BLANK { "·".into() } else { self.shape.symbol(look.value) };
        let rows = if self.shape.is_wide() {
            vec![format!("{symbol:>2}")]
        } else {
            digits::enlarged(&symbol, self.scale.glyph)
        };
        let place = self.scale.area_of(self.shape, cell);
        for (y, row) in (place.y..).zip(rows) {
            // Only the last row of a large digit may be underlined.
            let is_last = y + 1 == place.bottom();
            buffer.set_string(place.x, y, row, if is_last { style } else { Style::new() });
        }
    }

    /// Tints every row and column that has a repeated digit.
    fn paint_bands(&self, buffer: &mut Buffer, theme: &Theme) {
        for mark in &self.marks {
            if mark.tone == Tone::Conflict && mark.kind != UnitKind::Box {
                buffer.set_style(self.area_of_unit(*mark), theme.band);
            }
        }
    }

    fn area_of_unit(&self, mark: Mark) -> Rect {
        let area_at =
            |position| self.scale.surround(self.shape, self.shape.cell_in(mark.kind, mark.unit, position));
        area_at(0).union(area_at(self.shape.side() - 1))
    }

    /// Gives each marked box a thick frame. Where the frames of two boxes meet, their lines are joined.
    fn paint_outlines(&self, buffer: &mut Buffer, theme: &Theme) {
        // The index of a character is the sum of its arms: 1 for left, 2 for right, 4 for up and 8 for down.
        const STROKES: [char; 16] =
            [' ', '━', '━', '━', '┃', '┛', '┗', '┻', '┃', '┓', '┏', '┳', '┃', '┫', '┣', '╋'];
        let (box_width, box_height) = self.scale.box_pitch(self.shape);
        for mark in self.marks.iter().filter(|mark| mark.kind == UnitKind::Box) {
            let inside = self.area_of_unit(*mark);
            let left = inside.x / box_width * box_width;
            let top = inside.y - 1;
            let right = left + box_width;
            let bottom = top + box_height;
            for position in Rect::new(left, top, box_width + 1, box_height + 1).positions() {
                let mut arms = 0;
                if position.y == top || position.y == bottom {
                    arms |= usize::from(position.x > left) | usize::from(position.x < right) << 1;
                }
                if position.x == left || position.x == right {
                    arms |= usize::from(position.y > top) << 2 | usize::from(position.y < bottom) << 3;
                }
                if arms != 0 {
                    let cell = &mut buffer[position];
                    let earlier = STROKES.iter().rposition(|stroke| cell.symbol().starts_with(*stroke));
                    cell.set_char(STROKES[arms | earlier.unwrap_or(0)]).set_style(mark.sign(theme).1);
                }
            }
        }
    }

    fn paint_frame(&self, buffer: &mut Buffer, theme: &Theme) {
        const JOINTS: [[char; 3]; 3] = [['┌', '┬', '┐'], ['├', '┼', '┤'], ['└', '┴', '┘']];
        let area = buffer.area;
        let (box_width, box_height) = self.scale.box_pitch(self.shape);
        // This gives 0 at the first edge, 2 at the last, and 1 between them.
        let side = |at: u16, end: u16| usize::from(at > 0) + usize::from(at + 1 == end);
        for position in area.positions() {
            let stroke = match (position.x % box_width, position.y % box_height) {
                (0, 0) => JOINTS[side(position.y, area.height)][side(position.x, area.width)],
                (0, _) => '│',
                (_, 0) => '─',
                _ => continue,
            };
            buffer[position].set_char(stroke).set_style(self.frame).set_bg(theme.base.bg.unwrap_or_default());
        }
    }
}
