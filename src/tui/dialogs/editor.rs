//! The editor for typing in a puzzle. It marks repeated digits at once.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::formats::Collection;
use crate::search::Direction;
use crate::sudoku::{BLANK, Cell, Clash, Conflicts, Grid, MAX_SIDE, Puzzle, Shape};
use crate::support::text;
use crate::tui::component::{DialogResult, Request};
use crate::tui::widgets::board::{Board, Look, Scale, Viewport, Zoom};
use crate::tui::widgets::canvas::{Canvas, Target, split_right};
use crate::tui::widgets::input::{Input, is_chord};

pub struct Editor {
    grid: Grid,
    /// The index of the cell that is typed into, in reading order.
    cursor: usize,
    /// The givens of the puzzle that is being run, which `=` copies.
    current: Grid,
    /// On a wide board, the first of a value's two digits.
    tens: Option<u32>,
}

impl Editor {
    /// Starts from what was typed last time and not run, if anything was.
    pub fn new(current: &Puzzle, draft: Option<Grid>) -> Self {
        Self {
            grid: draft.unwrap_or_else(|| Grid::empty(current.shape())),
            cursor: 0,
            current: current.givens().clone(),
            tens: None,
        }
    }

    pub fn draft(&self) -> Option<Grid> {
        if self.is_empty() { None } else { Some(self.grid.clone()) }
    }

    pub fn handle(&mut self, input: Input) -> DialogResult {
        let shape = self.grid.shape();
        let side = shape.side();
        match input {
            Input::Text(pasted) => pasted.chars().for_each(|typed| self.write(typed)),
            Input::Click(Target::Cell(cell)) => {
                self.cursor = shape.cells().position(|other| other == cell).unwrap_or(self.cursor);
            }
            Input::Click(_) | Input::Wheel(_) => {}
            Input::Key(key) => match key.code {
                KeyCode::Enter => {
                    // The editor already shows why a grid is not a puzzle.
                    if let Ok(puzzle) = Puzzle::new(Collection::CUSTOM, self.grid.clone()) {
                        return DialogResult::Done(Request::Puzzles(Collection::of(&puzzle)));
                    }
                }
                KeyCode::Left => self.advance(shape.cell_count() - 1),
                KeyCode::Right => self.advance(1),
                KeyCode::Up => self.advance(shape.cell_count() - side),
                KeyCode::Down => self.advance(side),
                KeyCode::Backspace => {
                    self.advance(shape.cell_count() - 1);
                    self.set(BLANK);
                }
                KeyCode::Delete => self.set(BLANK),
                _ if input.is_ctrl('u') => self.start_from(Grid::empty(shape)),
                KeyCode::Char('=') if self.is_empty() => self.start_from(self.current.clone()),
                KeyCode::Char(sign @ ('+' | '-')) if self.is_empty() => {
                    let shapes: Vec<Shape> = (0..=MAX_SIDE).filter_map(Shape::usual).collect();
                    let at = shapes.iter().position(|other| other.side() == side).unwrap_or(0);
                    let direction = if sign == '+' { Direction::Next } else { Direction::Previous };
                    self.start_from(Grid::empty(shapes[direction.around(at, shapes.len())]));
                }
                KeyCode::Char(typed) if !is_chord(key) => self.write(typed),
                _ => {}
            },
        }
        DialogResult::Stay
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let shape = self.grid.shape();
        let theme = canvas.theme;
        let keys = [("enter", "run it"), ("ctrl-u", "clear"), ("esc", "back to the list")];
        let inside = canvas.dialog(area, (112, 37), "Type a puzzle", &keys);
        let (left, side) = split_right(inside, 26);
        let conflicts = Conflicts::of(&self.grid);
        let look = |cell| {
            let look = match self.grid[cell] {
                BLANK => Look::plain(&self.grid, &self.grid, cell, theme),
                _ => Look::among_conflicts(&self.grid, &self.grid, &conflicts, cell, theme),
            };
            if cell == self.cell() { look.styled(theme.selected.underlined()) } else { look }
        };
        let scale = Scale::best(shape, (left.width.saturating_sub(2), left.height), Zoom::Digits, theme);
        let board = Board::new(shape, scale, &look, theme);
        Board { view: Viewport::Around(self.cell()), ..board }.marking(&conflicts).draw(canvas, left);

        let title = format!("{}, {}", shape.size(), text::counted(self.grid.filled(), "given"));
        let mut row = canvas.prose(side, 1, &title, theme.strong) + 1;
        let how = format!(
            "Type {} to {} for a given, and . or {} for a blank. The arrows move the cursor.",
            if shape.is_wide() { "01" } else { "1" },
            shape.symbol(shape.side() as u8),
            if shape.is_wide() { "00" } else { "0" }
        );
        row = canvas.prose(side, row, &how, theme.base) + 1;
        if let Some(clash) = Clash::find(&self.grid) {
            canvas.prose(side, row, &clash.to_string(), theme.warning);
        } else if self.is_empty() {
            let keys = "While the grid is empty, + and - change its size, and = copies the current puzzle.";
            canvas.prose(side, row, keys, theme.muted);
        }
    }

    fn cell(&self) -> Cell {
        self.grid.shape().cell(self.cursor / self.grid.side(), self.cursor % self.grid.side())
    }

    fn is_empty(&self) -> bool {
        self.grid.filled() == 0
    }

    fn start_from(&mut self, grid: Grid) {
        self.grid = grid;
        self.cursor = 0;
    }

    fn advance(&mut self, cells: usize) {
        self.tens = None;
        self.cursor = (self.cursor + cells) % self.grid.shape().cell_count();
    }

    fn set(&mut self, value: u8) {
        let cell = self.cell();
        self.grid[cell] = value;
    }

    fn write(&mut self, typed: char) {
        let side = self.grid.side() as u32;
        let tens = self.tens.take();
        let value = if typed == '.' || typed == ' ' {
            Some(0)
        } else if !self.grid.shape().is_wide() {
            typed.to_digit(side + 1)
        } else if let Some(tens) = tens {
            typed.to_digit(10).map(|ones| 10 * tens + ones).filter(|&value| value <= side)
        } else {
            self.tens = typed.to_digit(10);
            None
        };
        if let Some(value) = value {
            self.set(value as u8);
            self.advance(1);
        }
    }
}
