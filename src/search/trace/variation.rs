//! The record of one variation: one operator at work on a child.

use std::sync::Arc;

use super::Participant;
use crate::operators::crossover::MaskRule;
use crate::operators::{Crossover, Mask, Mutation, Proposal};
use crate::search::Role;
use crate::sudoku::{Board, Cell, UnitKind};

/// The genes of a grid. Events that are about the same grid share one copy.
pub type Genes = Arc<[u8]>;

#[derive(Clone, Debug, PartialEq)]
pub struct Variation {
    pub operator: Operator,
    /// The operator's inputs. The list is empty if the operator only changes the child.
    pub parents: Vec<ParentRecord>,
    /// The child before. It is empty at the child's first variation.
    pub before: Genes,
    /// The child afterwards. The sandbox leaves it empty after a crossover, whose child the stepper works out.
    pub after: Genes,
    /// What a script printed meanwhile.
    pub printed: Vec<String>,
}

/// Which variation operator ran, with the random choices that it made.
#[derive(Clone, Debug, PartialEq)]
pub enum Operator {
    /// The child is a random grid.
    Random,
    /// The child starts as a copy of its parent.
    Copy,
    Crossover {
        crossover: Crossover,
        units: UnitKind,
        mask: Vec<u8>,
        /// The parent that gives the values between two cuts.
        between: usize,
    },
    ScriptedCrossover {
        units: UnitKind,
    },
    /// The crossover of the repair algorithm, which builds a child without conflicts on the board `root`.
    Rebuild {
        root: Box<Board>,
        proposals: Vec<Proposal>,
    },
    Mutation(Mutation),
    ScriptedMutation,
    /// A mutation had the probability `rate`, and did not happen this time.
    NoMutation {
        rate: f64,
    },
    /// Repeated values were replaced, so that each unit is a permutation.
    Repair,
    Climb,
    /// In Baldwinian learning, the child gets back the genes that it had before its climb.
    UndoClimb,
    /// The algorithm has changed many cells by a method of its own. `cause` is the subject of "... give the grid".
    Own {
        title: &'static str,
        cause: &'static str,
    },
    /// The algorithm has filled in the grid from nothing. `outcome` follows the name of the grid in a sentence.
    Construction {
        outcome: String,
    },
}

impl Operator {
    pub(in crate::search) fn of_mask(mask: &Mask) -> Self {
        Self::Crossover {
            crossover: mask.crossover,
            units: mask.units,
            mask: mask.entries.to_vec(),
            between: usize::from(mask.crossover != Crossover::Order),
        }
    }

    pub fn is_crossover(&self) -> bool {
        matches!(self, Self::Crossover { .. } | Self::ScriptedCrossover { .. } | Self::Rebuild { .. })
    }

    pub fn is_mutation(&self) -> bool {
        matches!(self, Self::Mutation(_) | Self::ScriptedMutation)
    }

    /// Whether the parents' weights have any effect on the child.
    pub(super) fn uses_weights(&self) -> bool {
        match self {
            Self::Crossover { crossover: Crossover::InCommon | Crossover::SwapElements, .. } => false,
            Self::Crossover { crossover, .. } => {
                matches!(crossover.rule(), MaskRule::Sorting | MaskRule::Cells | MaskRule::Units)
            }
            _ => self.is_crossover(),
        }
    }
}

impl Variation {
    /// A variation that makes a new child from parents.
    pub fn of_parents(operator: Operator, parents: Vec<ParentRecord>) -> Self {
        Self { operator, parents, before: Genes::default(), after: Genes::default(), printed: Vec::new() }
    }

    /// A variation that changes the child.
    pub fn of_change(operator: Operator, before: &[u8], after: &[u8]) -> Self {
        Self { before: before.into(), after: after.into(), ..Self::of_parents(operator, Vec::new()) }
    }

    pub fn parent(&self, role: Role) -> Option<&ParentRecord> {
        self.parents.iter().find(|parent| parent.role == role)
    }
}

/// One input of a variation.
#[derive(Clone, Debug, PartialEq)]
pub struct ParentRecord {
    pub role: Role,
    /// Its weight, if the operator draws its mask by weight.
    pub weight: Option<f64>,
    pub genes: Genes,
    /// Who it is, unless it is an intermediate grid or was typed into the sandbox.
    pub participant: Option<Participant>,
}

impl ParentRecord {
    pub fn new(role: Role, genes: &[u8]) -> Self {
        Self { role, weight: None, genes: genes.into(), participant: None }
    }
}

/// How two grids differ.
#[derive(Clone, Copy, PartialEq)]
pub struct Difference {
    /// How many cells differ.
    pub count: usize,
    /// The first and the last of those cells, each with its old and its new value.
    pub ends: [(Cell, u8, u8); 2],
}

impl Difference {
    pub fn of(before: &[u8], after: &[u8]) -> Self {
        let changed: Vec<Cell> =
            (0..before.len()).map(Cell::at).filter(|&cell| before[cell] != after[cell]).collect();
        let first = changed.first().copied().unwrap_or_default();
        let last = changed.last().copied().unwrap_or_default();
        Self { count: changed.len(), ends: [first, last].map(|cell| (cell, before[cell], after[cell])) }
    }
}
