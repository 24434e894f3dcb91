//! A Sudoku grid at whatever scale fits.
//!
//! ```text
//! ┌───▼───┬───────┐   ▼ ▶ ◤ mark a column, a row and a box
//! │◤5 3 4 │ 6 7 8 │
//! ▶ 6 3 2 │ 1 9 5 │
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::digits::{Weight, glyph};
use crate::sudoku::{BLANK, Cell, Conflicts, Grid, Shape, UnitKind, symbol};
use crate::text;
use crate::tui::theme::{Theme, ThemeName};
use crate::tui::widgets::canvas::{Canvas, Target, centred, part};

/// The shades that fill a whole cell. The faintest is also the sign for a blank, which does not.
pub const FILLS: &[char] = text::SHADES.split_at(1).1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale {
    /// The height and width of a digit.
    glyph: u16,
    /// From one cell to the next.
    down: u16,
    across: u16,
    /// Between a box's side and its cells.
    padding: u16,
}

/// How one cell is drawn.
#[derive(Clone, Copy)]
pub struct Look {
    pub symbol: char,
    pub style: Style,
    pub weight: Weight,
}

pub struct Board<'a> {
    pub shape: Shape,
    pub scale: Scale,
    pub look: &'a dyn Fn(Cell) -> Look,
    pub frame: Style,
    /// The units to mark, the style of their marks, and the band along them.
    pub marked: Vec<(UnitKind, usize)>,
    pub mark: Style,
    pub band: Style,
    pub view: Viewport,
}

/// Which part to show of a grid that does not fit.
#[derive(Clone, Copy)]
pub enum Viewport {
    Scrolled((u16, u16)),
    Around(Cell),
}

impl Scale {
    pub const DENSE: Self = Self { glyph: 1, down: 1, across: 1, padding: 0 };
    pub const TIGHT: Self = Self { glyph: 1, down: 1, across: 2, padding: 0 };
    pub const COMPACT: Self = Self { glyph: 1, down: 1, across: 2, padding: 1 };
    const ALL: [Self; 7] = [
        Self::DENSE,
        Self::TIGHT,
        Self::COMPACT,
        Self { glyph: 1, down: 1, across: 3, padding: 1 },
        Self { glyph: 1, down: 2, across: 4, padding: 1 },
        Self { glyph: 3, down: 3, across: 6, padding: 2 },
        Self { glyph: 5, down: 5, across: 10, padding: 3 },
    ];

    /// The largest scale at which a grid fits in so many columns and rows.
    pub fn fitting(shape: Shape, columns: u16, rows: u16, theme: &Theme) -> Option<Self> {
        let has_large_digits = shape.side() <= 9 && theme.name != ThemeName::Ascii;
        Self::ALL.into_iter().rfind(|scale| {
            let (width, height) = scale.size(shape);
            width <= columns && height <= rows && (scale.glyph == 1 || has_large_digits)
        })
    }

    /// As [`Self::fitting`], but if none fits, the widest small one, to be scrolled.
    pub fn best(shape: Shape, columns: u16, rows: u16, theme: &Theme) -> Self {
        let least_rows = Self::DENSE.size(shape).1;
        Self::fitting(shape, columns, rows.max(least_rows), theme).unwrap_or(Self::DENSE)
    }

    pub fn size(self, shape: Shape) -> (u16, u16) {
        let (box_width, box_height) = self.box_pitch(shape);
        (box_width * shape.box_rows() as u16 + 1, box_height * shape.box_columns() as u16 + 1)
    }

    /// From one box's border to the next.
    fn box_pitch(self, shape: Shape) -> (u16, u16) {
        let span = |cells: usize, pitch| (cells as u16 - 1) * pitch + self.glyph + 1;
        (span(shape.box_columns(), self.across) + 2 * self.padding, span(shape.box_rows(), self.down))
    }

    fn area_of(self, shape: Shape, cell: Cell) -> Rect {
        let ((row, column), (box_width, box_height)) =
            (shape.locate(UnitKind::Row, cell), self.box_pitch(shape));
        let offset = |index: usize, in_box: usize, box_pitch, pitch| {
            1 + (index / in_box) as u16 * box_pitch + (index % in_box) as u16 * pitch
        };
        let (x, y) = (
            offset(column, shape.box_columns(), box_width, self.across),
            offset(row, shape.box_rows(), box_height, self.down),
        );
        Rect::new(x + self.padding, y, self.glyph, self.glyph)
    }

    /// The cell with the margin that a background colour covers.
    fn surround(self, shape: Shape, cell: Cell) -> Rect {
        let (area, margin) = (self.area_of(shape, cell), self.padding.min((self.across - self.glyph) / 2));
        Rect { x: area.x - margin, width: area.width + 2 * margin, ..area }
    }
}

impl Look {
    pub fn new(value: u8, style: Style) -> Self {
        Self { symbol: if value == BLANK { '·' } else { symbol(value) }, style, weight: Weight::Light }
    }

    /// Givens are bold, searched values in the accent colour, and blanks faint.
    pub fn plain(grid: &Grid, givens: &Grid, cell: Cell, theme: &Theme) -> Self {
        match (grid[cell], givens[cell]) {
            (BLANK, _) => Self::new(BLANK, theme.muted),
            (value, BLANK) => Self::new(value, theme.accent),
            (value, _) => Self { weight: Weight::Heavy, ..Self::new(value, theme.strong) },
        }
    }

    /// As [`Self::plain`], for a board that marks these conflicts.
    pub fn among_conflicts(
        grid: &Grid,
        givens: &Grid,
        conflicts: &Conflicts,
        cell: Cell,
        theme: &Theme,
    ) -> Self {
        let look = Self::plain(grid, givens, cell, theme);
        let is_tinted =
            UnitKind::ALL.into_iter().any(|kind| conflicts.in_unit(kind, grid.shape().locate(kind, cell).0));
        match look.weight {
            _ if conflicts.is_repeated(cell) => look.styled(theme.repeated),
            Weight::Light if is_tinted => look.styled(theme.on_tint),
            _ => look,
        }
    }

    pub fn styled(self, style: Style) -> Self {
        Self { style: self.style.patch(style), ..self }
    }
}

impl<'a> Board<'a> {
    pub fn new(shape: Shape, scale: Scale, look: &'a dyn Fn(Cell) -> Look, theme: &Theme) -> Self {
        let view = Viewport::Scrolled((0, 0));
        Self {
            shape,
            scale,
            look,
            frame: theme.muted,
            marked: Vec::new(),
            mark: theme.warning,
            band: theme.tint,
            view,
        }
    }

    pub fn marking(self, conflicts: &Conflicts) -> Self {
        let units =
            UnitKind::ALL.into_iter().flat_map(|kind| (0..self.shape.side()).map(move |unit| (kind, unit)));
        Self { marked: units.filter(|&(kind, unit)| conflicts.in_unit(kind, unit)).collect(), ..self }
    }

    /// Draws the grid in the middle of `area`, or as much of it as fits.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (width, height) = self.scale.size(self.shape);
        let mut whole = Buffer::empty(Rect::new(0, 0, width, height));
        whole.set_style(whole.area, canvas.theme.base);
        self.paint(&mut whole, canvas.theme);
        let shown = centred(area, width, height);
        let hidden = (width - shown.width, height - shown.height);
        let (left, top) = match self.view {
            Viewport::Scrolled(offset) => offset,
            Viewport::Around(cell) => {
                let focus = self.scale.area_of(self.shape, cell);
                (focus.x.saturating_sub(shown.width / 2), focus.y.saturating_sub(shown.height / 2))
            }
        };
        let (left, top) = (left.min(hidden.0), top.min(hidden.1));
        for position in shown.positions() {
            canvas.buffer[position] =
                whole[(position.x - shown.x + left, position.y - shown.y + top)].clone();
        }
        for cell in self.shape.cells() {
            let place = self.scale.surround(self.shape, cell);
            if let Some((x, y)) = place.x.checked_sub(left).zip(place.y.checked_sub(top)) {
                canvas.target(part(shown, x, y, place.width, place.height), Target::Cell(cell));
            }
        }
        if hidden != (0, 0) && matches!(self.view, Viewport::Scrolled(_)) {
            canvas.target(shown, Target::Overflow(hidden.0, hidden.1));
            let style = canvas.theme.selected;
            for (is_more, row, hint) in
                [(top > 0, 0, " ↑ PgUp "), (top < hidden.1, shown.height.saturating_sub(1), " ↓ PgDn ")]
            {
                if is_more {
                    canvas.right(shown, row, Span::styled(hint, style));
                }
            }
        }
    }

    fn paint(&self, buffer: &mut Buffer, theme: &Theme) {
        let (shape, scale, area) = (self.shape, self.scale, buffer.area);
        let (box_width, box_height) = scale.box_pitch(shape);
        let side = |at: u16, end: u16| usize::from(at > 0) + usize::from(at + 1 == end);
        for position in area.positions() {
            let stroke = match (position.x % box_width, position.y % box_height) {
                (0, 0) => [['┌', '┬', '┐'], ['├', '┼', '┤'], ['└', '┴', '┘']][side(position.y, area.height)]
                    [side(position.x, area.width)],
                (0, _) => '│',
                (_, 0) => '─',
                _ => continue,
            };
            buffer[position].set_char(stroke).set_style(self.frame);
        }
        for &(kind, unit) in &self.marked {
            let [first, last] = [0, shape.side() - 1]
                .map(|position| scale.surround(shape, shape.cell_in(kind, unit, position)));
            let mut band = first.union(last);
            if kind != UnitKind::Column {
                let reach = scale.padding - (first.width - scale.glyph) / 2;
                (band.x, band.width) = (band.x - reach, band.width + 2 * reach);
            }
            buffer.set_style(band, self.band);
        }
        for cell in shape.cells() {
            let (look, place) = ((self.look)(cell), scale.area_of(shape, cell));
            buffer.set_style(scale.surround(shape, cell), look.style.not_underlined());
            if FILLS.contains(&look.symbol) {
                scale
                    .surround(shape, cell)
                    .positions()
                    .for_each(|position| _ = buffer[position].set_char(look.symbol));
                continue;
            }
            for (y, row) in (place.y..).zip(glyph(look.symbol, scale.glyph, look.weight.under(theme))) {
                let is_last = y + 1 == place.bottom();
                buffer.set_string(place.x, y, row, if is_last { look.style } else { Style::new() });
            }
        }
        for &(kind, unit) in &self.marked {
            let first = scale.area_of(shape, shape.cell_in(kind, unit, 0));
            match kind {
                UnitKind::Row => buffer[(0, first.y + scale.glyph / 2)].set_char('▶').set_style(self.mark),
                UnitKind::Column => buffer[(first.x + scale.glyph / 2, 0)].set_char('▼').set_style(self.mark),
                UnitKind::Box if scale.padding > 0 => {
                    buffer[(first.x - scale.padding, first.y)].set_char('◤')
                }
                UnitKind::Box => buffer[(first.x - 1, first.y - 1)].set_char('◤').set_style(self.mark),
            };
        }
    }
}
