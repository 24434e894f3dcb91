//! A named set of givens.

use super::{Clash, Grid, Shape};
use crate::support::text;

/// Givens that do not clash. They may still have no solution, or several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Puzzle {
    name: String,
    givens: Grid,
}

impl Puzzle {
    /// The bundled name, or where the puzzle was read from.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The grid to start from.
    #[must_use]
    pub fn givens(&self) -> &Grid {
        &self.givens
    }

    pub(crate) fn new(name: &str, givens: Grid) -> Result<Self, Clash> {
        Clash::find(&givens).map_or(Ok(Self { name: text::sanitise(name), givens }), Err)
    }

    pub(crate) fn empty(shape: Shape) -> Self {
        Self { name: format!("empty {}", shape.size()), givens: Grid::empty(shape) }
    }

    pub(crate) fn shape(&self) -> Shape {
        self.givens.shape()
    }

    /// The grid under a comment, so that the output can be read again.
    pub(crate) fn titled(&self) -> String {
        let givens = self.givens();
        format!(
            "# {}: {}, boxes of {}\n{}",
            self.name(),
            text::counted(givens.filled(), "given"),
            self.shape(),
            givens.boxed()
        )
    }

    pub(crate) fn is_solved_by(&self, grid: &Grid) -> bool {
        grid.keeps(&self.givens) && grid.fitness() == self.shape().max_fitness()
    }
}
