//! Fits the values of a message to the cells of a puzzle.

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::json::SINGLE_GRID_ADVICE;
use crate::formats::infer_shape;
use crate::sudoku::{BLANK, Cell, Grid, Puzzle, Shape};
use crate::support::text;

/// The name of a puzzle that the program brings.
const OWN_PUZZLE: &str = "the program's puzzle";

/// Reads the grids of one puzzle.
pub struct GridReader {
    pub puzzle: Puzzle,
    all_cells: Vec<Cell>,
    free_cells: Vec<Cell>,
}

impl GridReader {
    pub fn new(puzzle: Puzzle) -> Self {
        let all_cells: Vec<Cell> = puzzle.shape().cells().collect();
        let free_cells = all_cells.iter().copied().filter(|&cell| puzzle.givens()[cell] == BLANK).collect();
        Self { puzzle, all_cells, free_cells }
    }

    /// Appends the grid's bytes to `genes`. An error is worded to follow "individual 3".
    pub fn read(&self, values: &[u8], genes: &mut Vec<u8>) -> Result<()> {
        let shape = self.puzzle.shape();
        let cells = match values.len() {
            count if count == self.all_cells.len() => &self.all_cells,
            count if count == self.free_cells.len() => &self.free_cells,
            count => bail!(self.wrong_size(count)),
        };
        ensure_in_range(values, shape)?;
        let start = genes.len();
        genes.extend_from_slice(self.puzzle.givens().bytes());
        let grid = &mut genes[start..];
        for (&cell, &value) in cells.iter().zip(values) {
            grid[cell] = value;
        }
        Ok(())
    }

    fn wrong_size(&self, count: usize) -> String {
        let shape = self.puzzle.shape();
        let is_another_board = count.isqrt().pow(2) == count && Shape::usual(count.isqrt()).is_some();
        let advice = if count == shape.side() {
            SINGLE_GRID_ADVICE
        } else if is_another_board {
            ". If the program has its own puzzle, send it as \"puzzle\" in the first line"
        } else {
            ""
        };
        format!(
            "has {}, but a grid of this {} puzzle has {}, or just the {} free ones{advice}",
            text::counted(count, "cell"),
            shape.size(),
            self.all_cells.len(),
            self.free_cells.len()
        )
    }
}

/// Reads the program's own puzzle. If that is the `offered` one, it keeps its name. An error is worded to
/// follow "the puzzle".
pub fn read_puzzle(values: &[u8], offered: &Puzzle) -> Result<Puzzle> {
    if offered.givens().values().eq(values.iter().copied()) {
        return Ok(offered.clone());
    }
    let usual = Shape::usual(values.len().isqrt()).filter(|shape| shape.cell_count() == values.len());
    let usual = usual.with_context(|| {
        format!("has {}, which is not the size of a board; a 9x9 has 81", text::counted(values.len(), "cell"))
    })?;
    ensure_in_range(values, usual)?;
    let with_boxes = |shape| Grid::from_values(shape, values.iter().copied());
    let fallback = if offered.shape().side() == usual.side() { offered.shape() } else { usual };
    let shape = infer_shape(&with_boxes(usual)).unwrap_or(fallback);
    Puzzle::new(OWN_PUZZLE, with_boxes(shape)).map_err(|clash| {
        anyhow!("breaks the rules: {clash}. Send only the givens, row by row, with 0 for a blank")
    })
}

fn ensure_in_range(values: &[u8], shape: Shape) -> Result<()> {
    let highest = values.iter().copied().max().unwrap_or(BLANK);
    ensure!(
        usize::from(highest) <= shape.side(),
        "has the value {highest}, but a cell of a {} holds 1 to {}, or 0 for a blank",
        shape.size(),
        shape.side()
    );
    Ok(())
}
