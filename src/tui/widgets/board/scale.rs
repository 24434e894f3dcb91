//! The sizes that a grid is drawn at, and where each cell then lies.

use ratatui::layout::Rect;

use crate::sudoku::{Cell, Shape, UnitKind};
use crate::tui::theme::Theme;
use crate::tui::widgets::digits;

/// A size at which a grid can be drawn. Larger scales compare as greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale {
    /// The rows of a digit; 0 for a picture, in which a cell is half a character.
    pub glyph: u16,
    /// The rows from one cell to the next.
    down: u16,
    /// The columns from one cell to the next.
    across: u16,
    /// The columns between a box's border and its cells.
    pub padding: u16,
}

/// What to show of a grid whose digits do not all fit.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Zoom {
    #[default]
    Whole,
    Digits,
}

impl Scale {
    const BARE_PICTURE: Self = Self { glyph: 0, down: 0, across: 1, padding: 0 };
    /// A picture with gaps between the boxes, and a margin for marks.
    const PICTURE: Self = Self { padding: 1, ..Self::BARE_PICTURE };
    pub const DENSE: Self = Self { glyph: 1, down: 1, across: 1, padding: 0 };
    pub const TIGHT: Self = Self { glyph: 1, down: 1, across: 2, padding: 0 };
    pub const COMPACT: Self = Self { glyph: 1, down: 1, across: 2, padding: 1 };
    const ALL: [Self; 8] = [
        Self::DENSE,
        Self::TIGHT,
        Self::COMPACT,
        Self { glyph: 1, down: 1, across: 3, padding: 1 },
        Self { glyph: 1, down: 2, across: 4, padding: 1 },
        Self { glyph: 3, down: 3, across: 5, padding: 1 },
        Self { glyph: 3, down: 3, across: 6, padding: 2 },
        Self { glyph: 4, down: 4, across: 7, padding: 2 },
    ];

    /// The largest scale at which a grid's digits fit in so many columns and rows.
    pub fn fitting(shape: Shape, columns: u16, rows: u16, theme: &Theme) -> Option<Self> {
        let has_large_digits = shape.side() <= 9 && theme.has_half_blocks();
        Self::ALL.into_iter().rfind(|scale| {
            let (width, height) = scale.size(shape);
            width <= columns && height <= rows && (scale.glyph == 1 || has_large_digits)
        })
    }

    /// The largest scale at which all of a grid fits, as digits or else as a picture.
    pub fn whole(shape: Shape, columns: u16, rows: u16, theme: &Theme) -> Option<Self> {
        let fits = |scale: &Self| scale.size(shape).0 <= columns && scale.size(shape).1 <= rows;
        Self::fitting(shape, columns, rows, theme)
            .or([Self::PICTURE, Self::BARE_PICTURE].into_iter().find(fits))
    }

    /// The scale to use even if the grid does not fit. Zoomed digits are as wide as fits, and are scrolled.
    pub fn best(shape: Shape, (columns, rows): (u16, u16), zoom: Zoom, theme: &Theme) -> Self {
        match zoom {
            Zoom::Whole => Self::whole(shape, columns, rows, theme).unwrap_or(Self::BARE_PICTURE),
            Zoom::Digits => Self::fitting(shape, columns, rows.max(Self::DENSE.size(shape).1), theme)
                .unwrap_or(Self::DENSE),
        }
    }

    pub fn is_picture(self) -> bool {
        self.glyph == 0
    }

    /// The columns and rows that a whole grid takes.
    pub fn size(self, shape: Shape) -> (u16, u16) {
        if self.is_picture() {
            let (x, y) = self.pixel_of(shape, shape.cell(shape.side() - 1, shape.side() - 1));
            return (x + 1, y / 2 + 1);
        }
        let (box_width, box_height) = self.box_pitch(shape);
        (box_width * shape.box_rows() as u16 + 1, box_height * shape.box_columns() as u16 + 1)
    }

    /// A cell's column in a picture, and its row in halves.
    pub fn pixel_of(self, shape: Shape, cell: Cell) -> (u16, u16) {
        let (row, column) = shape.locate(UnitKind::Row, cell);
        let offset =
            |index: usize, in_box: usize| index as u16 + self.padding * (2 + (index / in_box) as u16);
        (offset(column, shape.box_columns()), offset(row, shape.box_rows()))
    }

    /// The columns from one cell to the next. Numbers of two digits always have a space between them.
    fn across(self, shape: Shape) -> u16 {
        if shape.is_wide() { self.across.max(2) + 1 } else { self.across }
    }

    /// The columns and rows from one box's border to the next.
    pub fn box_pitch(self, shape: Shape) -> (u16, u16) {
        let span = |cells: usize, pitch| (cells as u16 - 1) * pitch + 1;
        (
            span(shape.box_columns(), self.across(shape)) + self.digit_columns(shape) + 2 * self.padding,
            span(shape.box_rows(), self.down) + self.glyph,
        )
    }

    /// Where a cell's digit lies.
    pub fn area_of(self, shape: Shape, cell: Cell) -> Rect {
        if self.is_picture() {
            let (x, y) = self.pixel_of(shape, cell);
            return Rect::new(x, y / 2, 1, 1);
        }
        let (row, column) = shape.locate(UnitKind::Row, cell);
        let (box_width, box_height) = self.box_pitch(shape);
        let offset = |index: usize, in_box: usize, box_pitch, pitch| {
            1 + (index / in_box) as u16 * box_pitch + (index % in_box) as u16 * pitch
        };
        let x = offset(column, shape.box_columns(), box_width, self.across(shape));
        let y = offset(row, shape.box_rows(), box_height, self.down);
        Rect::new(x + self.padding, y, self.digit_columns(shape), self.glyph)
    }

    /// The cell with the margin that a background colour covers.
    pub fn surround(self, shape: Shape, cell: Cell) -> Rect {
        let area = self.area_of(shape, cell);
        let margin = self.padding.min((self.across - digits::columns(self.glyph)) / 2);
        Rect { x: area.x - margin, width: area.width + 2 * margin, ..area }
    }

    /// The columns that a value takes.
    fn digit_columns(self, shape: Shape) -> u16 {
        digits::columns(self.glyph) + u16::from(shape.is_wide())
    }
}
