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
        match Clash::find(&givens) {
            Some(clash) => Err(clash),
            None => Ok(Self { name: text::sanitise(name), givens }),
        }
    }

    pub(crate) fn empty(shape: Shape) -> Self {
        Self { name: format!("empty {}", shape.size()), givens: Grid::empty(shape) }
    }

    pub(crate) fn shape(&self) -> Shape {
        self.givens.shape()
    }

    /// The ruled grid under a title. The title is a comment, so evoku can read this text back.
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
