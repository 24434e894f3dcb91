//! The data that the stages pass on: rows, raw puzzles and entries.

use super::confidence::Confidence;
use super::error::ParseError;
use super::token::{Token, count};
use crate::sudoku::{MAX_SIDE, Shape};

/// The tokens of one line, which is probably a row of a grid.
#[derive(Clone)]
pub struct Row {
    pub tokens: Vec<Token>,
    pub line: usize,
    /// How strongly borders and empty lines separate this row from the row before.
    pub gap: usize,
    /// Whether the line could also be a date, an id or a rating.
    pub could_be_number: bool,
    /// The first cell that holds an error of a spreadsheet, such as `#DIV/0!`.
    pub spreadsheet_error: Option<Box<str>>,
}

impl Row {
    pub fn new(tokens: Vec<Token>, line: usize) -> Self {
        Self { tokens, line, gap: 0, could_be_number: false, spreadsheet_error: None }
    }

    pub fn width(&self) -> usize {
        self.tokens.len()
    }

    /// Whether it is too long for a row. A row of a board that is too large differs by its high numbers.
    pub fn is_whole_puzzle(&self) -> bool {
        let side = self.width().isqrt() + 1;
        let is_high = |token: Token| matches!(token, Token::Number(_)) && !token.is_valid_for(side);
        self.width() > MAX_SIDE + 1 && (self.width() > 3 * MAX_SIDE || count(&self.tokens, is_high) < 3)
    }
}

/// The tokens of one puzzle, in reading order.
pub struct RawPuzzle {
    pub tokens: Vec<Token>,
    pub layout: Layout,
    /// The id, rating or title that stood beside it.
    pub note: String,
    /// The box shape that a header or the borders suggest.
    pub shape_hint: Option<Shape>,
}

/// Where a raw puzzle stands in its file.
pub enum Layout {
    /// It is written in this one line.
    Line(usize),
    /// It is written in rows, and these are their lines.
    Rows(Vec<usize>),
}

impl RawPuzzle {
    pub fn in_line(tokens: Vec<Token>, line: usize, note: &str) -> Self {
        Self { tokens, layout: Layout::Line(line), note: note.into(), shape_hint: None }
    }

    pub fn is_grid(&self) -> bool {
        matches!(self.layout, Layout::Rows(_))
    }

    pub fn line_of_row(&self, row: usize) -> usize {
        match &self.layout {
            Layout::Line(line) => *line,
            Layout::Rows(lines) => lines[row],
        }
    }
}

/// Something that looks like a puzzle, but cannot be read.
pub struct Damaged {
    pub line: usize,
    pub error: ParseError,
    pub confidence: Confidence,
}

/// What stage 3 finds in a group of rows.
pub type Found = Result<RawPuzzle, Damaged>;

/// One puzzle of a collection, which may be damaged.
#[derive(Clone)]
pub struct Entry {
    pub line: usize,
    pub note: Box<str>,
    pub givens: Result<Givens, Box<ParseError>>,
    pub confidence: Confidence,
}

/// The givens of an entry. They take less memory than a `Grid`, because a file may hold millions.
#[derive(Clone)]
pub struct Givens {
    pub shape: Shape,
    /// The values row by row, with 0 for a blank.
    pub values: Box<[u8]>,
    pub doubt: Option<Doubt>,
}

/// Why the givens may not be what the file's author meant.
#[derive(Clone, Copy)]
pub enum Doubt {
    /// This other box shape fits too, but makes a worse puzzle.
    WorseShape(Shape),
    /// This other box shape fits just as well.
    EqualShape(Shape),
    /// The line ends in so many zeros that a spreadsheet may have rounded it.
    MayBeRounded,
}

impl Entry {
    /// The values row by row, unless the entry is damaged.
    pub fn values(&self) -> Option<&[u8]> {
        Some(&self.givens.as_ref().ok()?.values)
    }

    /// The box shape, unless the entry is damaged.
    pub fn shape(&self) -> Option<Shape> {
        Some(self.givens.as_ref().ok()?.shape)
    }

    pub fn is_damaged(&self) -> bool {
        self.givens.is_err()
    }
}

impl From<Damaged> for Entry {
    fn from(Damaged { line, error, confidence }: Damaged) -> Self {
        Self { line, note: Box::default(), givens: Err(error.into()), confidence }
    }
}
