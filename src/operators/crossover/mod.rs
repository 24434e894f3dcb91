//! Crossovers make a child from two or three parents.
//!
//! Every crossover has two halves. First it draws a [`Mask`], which has one entry for each cell and holds all of
//! its random choices. Then it applies the mask to the parents, by a [`MaskRule`]. In the simplest rule, an
//! entry names the parent that the cell is copied from: 0 is the first parent and 1 the second.
//!
//! Each crossover is written plainly in the file with its name. `kernels` has faster code for the most used
//! ones, and the tests check that it makes the same children.

mod cuts;
mod cycle;
pub mod edge;
pub mod extension_ray;
mod in_common;
mod kernels;
mod mask;
mod one_point;
mod order;
mod pmx;
pub mod sorting;
mod swap_elements;
#[cfg(test)]
mod tests;
mod two_point;
mod uniform;
mod whole_unit;

pub use cuts::draw_cuts;
pub use mask::{Mask, draw_unit};

use crate::support::choice::choices;

choices! {
    pub enum Crossover {
        /// Copy the first parent.
        None = "none",
        /// Swap digits in the parents until they are all equal.
        Sorting = "sorting",
        /// Swap digits in two parents until they are equal.
        UniformSwap = "uniform-swap",
        /// Take a segment of each unit from the second parent (PMX).
        Pmx = "pmx",
        /// Use PMX with the same cuts in all units.
        PmxShared = "pmx-shared",
        /// Exchange the cycle through each unit's first cell.
        OneCycle = "one-cycle",
        /// Take each cycle from either parent.
        MultiCycle = "multi-cycle",
        /// Take the cycles from the parents in turn.
        Cycle = "cycle",
        /// Keep a segment, and fill the rest in the second parent's order.
        Order = "order",
        /// Keep digits next to the neighbours that they have in a parent.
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
        /// Exchange each free cell with a fixed probability.
        InCommonProbability = "in-common-probability",
        /// Exchange one random row, column or box.
        SwapElements = "swap-elements",
        /// Swap the second parent away from the first.
        ExtensionRay = "extension-ray",
    }
}

/// The mask entry of a given, in the crossovers that work on the free cells alone.
pub const FIXED: u8 = u8::MAX;

/// What the entries of a mask mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaskRule {
    /// An entry names the parent that the other parents must match, by a swap.
    Sorting,
    /// The entries between the cuts are 1, and the others are 0.
    Pmx,
    /// An entry names the parent to copy from. All entries of a cycle are the same.
    Cycles,
    /// The entries between the cuts are 0, and those to be filled in order are 1.
    Order,
    /// An entry is the rank of the first parent's value. The lowest rank starts, and wins a tie.
    Edge,
    /// An entry names the parent to copy from.
    Cells,
    /// An entry names the parent to copy from. The entries between two cuts are 1.
    Segment,
    /// An entry names the parent to copy from. The entries after one cut are 1.
    Tail,
    /// An entry names the parent to copy from. All entries of a unit are the same.
    Units,
    /// An entry is the position to swap with, counted from 1, or 0 for no swap.
    Ray,
}

impl Crossover {
    /// How the mask of this crossover is applied.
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
        self.needs_permutations() || matches!(self, Self::None | Self::WholeRow | Self::WholeUnit)
    }
}

/// What the code of a crossover needs to know about one parent.
#[derive(Clone, Copy)]
pub struct WeightedGenes<'a> {
    /// The probability that a mask entry names this parent. The weights of all parents add up to 1.
    pub weight: f64,
    pub genes: &'a [u8],
}

impl<'a> WeightedGenes<'a> {
    pub fn new(weight: f64, genes: &'a [u8]) -> Self {
        Self { weight, genes }
    }

    /// The two parents of an ordinary crossover.
    pub fn couple(first: &'a [u8], second: &'a [u8], second_weight: f64) -> [Self; 2] {
        [Self::new(1.0 - second_weight, first), Self::new(second_weight, second)]
    }
}
