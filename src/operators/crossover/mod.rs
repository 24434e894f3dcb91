//! Crossovers. Each draws a [`Mask`], which is a mask over the cells, and then applies it.

mod draw;
pub mod edge;
mod kernels;
pub mod plain;
#[cfg(test)]
mod tests;
mod unit_mask;
mod weighted;

pub use draw::{draw_cuts, draw_unit};

use super::Problem;
use crate::sudoku::{Shape, UnitKind};
use crate::support::choice::choices;

choices! {
    pub enum Crossover {
        /// Copy the first parent.
        None = "none",
        /// Sort the parents towards each other by a mask.
        Sorting = "sorting",
        /// The sorting crossover of two parents.
        UniformSwap = "uniform-swap",
        /// Partially mapped, with cuts drawn for each row.
        Pmx = "pmx",
        /// Partially mapped, with the same cuts in all rows.
        PmxShared = "pmx-shared",
        /// Exchange the cycle through each row's first cell.
        OneCycle = "one-cycle",
        /// Take each cycle from either parent.
        MultiCycle = "multi-cycle",
        /// Take the cycles from the parents in turn.
        Cycle = "cycle",
        /// Keep a segment, and the second parent's order (OX).
        Order = "order",
        /// Keep the values' neighbours, where that can be done.
        Edge = "edge",
        /// Take each row from either parent.
        WholeRow = "whole-row",
        /// Take each unit of the encoding from either parent.
        WholeUnit = "whole-unit",
        /// Take each cell from either parent.
        Uniform = "uniform",
        /// Exchange the cells after one cut in the grid.
        OnePoint = "one-point",
        /// Exchange the cells between two cuts in the grid.
        TwoPoint = "two-point",
        /// Exchange as many free cells as a row is long.
        InCommon = "in-common",
        /// Exchange each free cell by chance.
        InCommonProbability = "in-common-probability",
        /// Exchange one random row, column or box.
        SwapElements = "swap-elements",
        /// Swap the second parent away from the first.
        ExtensionRay = "extension-ray",
    }
}

/// The entry of a given, in the masks of crossovers that work on free cells alone.
pub const FIXED: u8 = u8::MAX;

/// How a mask is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaskRule {
    /// An entry names the parent that the others must match, by a swap.
    Sorting,
    /// The entries between the cuts are 1.
    Pmx,
    /// An entry names the parent to copy from, and is the same all along a cycle.
    Cycles,
    /// The entries between the cuts are 0, and those to be filled in order are 1.
    Order,
    /// An entry ranks the first parent's value, for the start and for ties.
    Edge,
    /// An entry names the parent to copy from.
    Cells,
    /// As `Cells`, with one unbroken run of ones.
    Segment,
    /// As `Cells`, with ones from a cut to the end.
    Tail,
    /// As `Cells`, and the same all along a unit.
    Units,
    /// An entry is 0, or the position to swap with, counted from 1.
    Ray,
}

impl Crossover {
    pub fn rule(self) -> MaskRule {
        match self {
            Self::Sorting | Self::UniformSwap => MaskRule::Sorting,
            Self::Pmx | Self::PmxShared => MaskRule::Pmx,
            Self::OneCycle | Self::MultiCycle | Self::Cycle => MaskRule::Cycles,
            Self::Order => MaskRule::Order,
            Self::Edge => MaskRule::Edge,
            Self::OnePoint => MaskRule::Tail,
            Self::Uniform | Self::InCommon | Self::InCommonProbability => MaskRule::Cells,
            Self::TwoPoint => MaskRule::Segment,
            Self::None | Self::WholeRow | Self::WholeUnit | Self::SwapElements => MaskRule::Units,
            Self::ExtensionRay => MaskRule::Ray,
        }
    }

    /// Whether the parents' units must be permutations of the same values.
    pub fn needs_permutations(self) -> bool {
        !matches!(self.rule(), MaskRule::Cells | MaskRule::Segment | MaskRule::Tail | MaskRule::Units)
    }

    /// Whether the units of the encoding, if they are permutations, always stay so.
    pub fn keeps_permutations(self) -> bool {
        self.keeps_row_permutations() || self == Self::WholeUnit
    }

    /// Whether rows that are permutations always stay so.
    pub fn keeps_row_permutations(self) -> bool {
        self.needs_permutations() || matches!(self, Self::None | Self::WholeRow)
    }
}

/// A grid's bytes and the part that they play in a mating.
#[derive(Clone, Copy)]
pub struct Parent<'a> {
    pub role: &'static str,
    /// The weights of a mating add up to 1.
    pub weight: f64,
    pub genes: &'a [u8],
}

impl<'a> Parent<'a> {
    pub fn new(role: &'static str, weight: f64, genes: &'a [u8]) -> Self {
        Self { role, weight, genes }
    }

    /// Two parents, of which the second has the weight `share`.
    pub fn couple(first: &'a [u8], second: &'a [u8], share: f64) -> [Self; 2] {
        [Self::new("first parent", 1.0 - share, first), Self::new("second parent", share, second)]
    }
}

/// Every random choice of one crossover.
#[derive(Clone)]
pub struct Mask {
    pub crossover: Crossover,
    /// The units that are crossed one by one.
    pub units: UnitKind,
    /// One entry for each byte of a grid, to be read by the crossover's [`MaskRule`].
    pub mask: Box<[u8]>,
}

impl Mask {
    pub fn new(shape: Shape) -> Self {
        Self { crossover: Crossover::None, units: UnitKind::Row, mask: vec![0; shape.bytes()].into() }
    }

    #[inline(always)]
    pub fn apply(&self, problem: &Problem, parents: &[Parent], child: &mut [u8]) {
        let (shape, mask) = (problem.shape(), &*self.mask);
        match (self.crossover.rule(), self.units, parents) {
            (MaskRule::Sorting | MaskRule::Pmx, ..) if shape.is_wide() => {
                self.apply_plainly(problem, parents, child)
            }
            (MaskRule::Sorting, UnitKind::Row, [a, b]) => {
                kernels::sort_rows(shape, mask, [a.genes, b.genes], child);
            }
            (MaskRule::Sorting, UnitKind::Row, [a, b, c]) => {
                kernels::sort_rows(shape, mask, [a.genes, b.genes, c.genes], child);
            }
            (MaskRule::Pmx, UnitKind::Row, [a, b]) => {
                kernels::map_rows(shape, mask, [a.genes, b.genes], child)
            }
            (MaskRule::Sorting | MaskRule::Pmx | MaskRule::Order | MaskRule::Edge | MaskRule::Ray, ..) => {
                self.apply_plainly(problem, parents, child);
            }
            _ => kernels::blend(mask, [parents[0].genes, parents[1].genes], child),
        }
    }

    /// The same child, one unit and one position at a time.
    pub fn apply_plainly(&self, problem: &Problem, parents: &[Parent], child: &mut [u8]) {
        for unit in problem.units(self.units) {
            plain::cross_unit(self.crossover.rule(), &unit.cells, &self.mask, parents, child);
        }
    }
}
