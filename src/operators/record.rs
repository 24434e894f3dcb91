//! The facts of a mating or a replacement, as a replay puts them on record.

use super::crossover::MaskRule;
use super::{Crossover, Mask, Mutation, Parent, Proposal};
use crate::sudoku::{Board, Cell, Shape, UnitKind};

/// Everything that went into one child.
#[derive(Clone, Debug, PartialEq)]
pub struct Mating {
    pub layout: GeneLayout,
    pub stages: Vec<Stage>,
}

/// What the genes are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GeneLayout {
    Grid(Shape),
    /// A single permutation of this length.
    Strip(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stage {
    Cross {
        crossover: Crossover,
        units: UnitKind,
        parents: Vec<ParentRecord>,
        mask: Vec<u8>,
        /// The parent that gives what lies between two cuts.
        between: usize,
    },
    Rebuild {
        root: Board,
        parents: Vec<ParentRecord>,
        proposals: Vec<Proposal>,
    },
    /// A script's crossover, of which only the result is known.
    Script {
        units: UnitKind,
        parents: Vec<ParentRecord>,
        child: Vec<u8>,
    },
    /// What a script printed during the stage before.
    Printed(String),
    /// The child starts as a copy.
    Copy(ParentRecord),
    Change {
        cause: Cause,
        after: Vec<u8>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Mutation(Mutation),
    Script,
    /// The coin spared the child.
    NoMutation,
    /// Repeats were replaced, to make each unit a permutation.
    Mending,
    Climb,
    /// A step of the ejection search.
    Ejection,
}

/// How many cells differ, and the first and the last of them, each with its old and its new value.
#[derive(Clone, Copy, PartialEq)]
pub struct Difference {
    pub count: u16,
    pub ends: [(Cell, u8, u8); 2],
}

impl Difference {
    pub fn of(before: &[u8], after: &[u8]) -> Self {
        let changed = || (0..before.len()).map(Cell::at).filter(|&cell| before[cell] != after[cell]);
        let ends = [changed().next(), changed().next_back()].map(Option::unwrap_or_default);
        Self { count: changed().count() as u16, ends: ends.map(|cell| (cell, before[cell], after[cell])) }
    }
}

/// A parent on record.
#[derive(Clone, Debug, PartialEq)]
pub struct ParentRecord {
    pub role: &'static str,
    /// Its share of the mask, where the operator draws by weight.
    pub weight: Option<f64>,
    pub genes: Vec<u8>,
}

impl From<&Parent<'_>> for ParentRecord {
    fn from(parent: &Parent) -> Self {
        Self { role: parent.role, weight: Some(parent.weight), genes: parent.genes.to_vec() }
    }
}

impl Stage {
    pub fn cross(plan: &Mask, parents: &[Parent]) -> Self {
        use Crossover::{InCommon, SwapElements};
        let is_weighted = !matches!(plan.crossover, InCommon | SwapElements)
            && matches!(plan.crossover.rule(), MaskRule::Sorting | MaskRule::Cells | MaskRule::Units);
        let relative =
            |parent: &Parent| ParentRecord { weight: is_weighted.then_some(parent.weight), ..parent.into() };
        let parents = parents.iter().map(relative).collect();
        Self::Cross {
            crossover: plan.crossover,
            units: plan.units,
            parents,
            mask: plan.entries.to_vec(),
            between: usize::from(plan.crossover != Crossover::Order),
        }
    }
}

impl GeneLayout {
    /// The cells of each unit.
    pub fn strips(self, units: UnitKind) -> Vec<Vec<Cell>> {
        match self {
            Self::Grid(shape) => (0..shape.side()).map(|unit| shape.unit(units, unit).collect()).collect(),
            Self::Strip(length) => vec![(0..length).map(Cell::at).collect()],
        }
    }
}

impl Mating {
    pub fn has_crossover(&self) -> bool {
        self.stages
            .iter()
            .any(|stage| matches!(stage, Stage::Cross { .. } | Stage::Rebuild { .. } | Stage::Script { .. }))
    }

    /// Whether there was a crossover, and its child is new.
    pub fn is_fruitful(&self, child: &[u8]) -> bool {
        self.has_crossover() && self.elders().iter().all(|elder| elder.genes != child)
    }

    /// The parents that were members of the population, and not made on the way.
    pub fn elders(&self) -> Vec<ParentRecord> {
        let mut elders: Vec<ParentRecord> = Vec::new();
        for stage in &self.stages {
            let parents = match stage {
                Stage::Cross { parents, .. }
                | Stage::Rebuild { parents, .. }
                | Stage::Script { parents, .. } => parents.as_slice(),
                Stage::Copy(parent) => std::slice::from_ref(parent),
                Stage::Change { .. } | Stage::Printed(_) => &[],
            };
            let inherited = if elders.is_empty() { parents.len() } else { 1 };
            for parent in parents.iter().take(inherited) {
                if elders.iter().all(|elder| elder.role != parent.role) {
                    elders.push(ParentRecord { weight: None, ..parent.clone() });
                }
            }
        }
        elders
    }
}

/// How many of a long list of entrants or rivals are put on record.
pub const SHOWN: usize = 10;

/// One decision of a replacement scheme, about members of its pool.
#[derive(Clone)]
pub enum Ruling {
    Best(usize),
    /// The best parent stays.
    Elite(usize),
    /// The contenders come with their distances to the nearest survivor.
    Front {
        pick: usize,
        threshold: u32,
        contenders: Vec<(usize, u32)>,
        front: Vec<usize>,
    },
    /// The nearest of the window come with their distances to the child.
    Rival {
        child: usize,
        rival: usize,
        child_wins: bool,
        window: u32,
        nearest: Vec<(usize, u32)>,
    },
    /// The first of the worst goes. Each has its ranks by objective and by diversity.
    Drop {
        count: u32,
        weight: f64,
        worst: Vec<(usize, u32, u32)>,
    },
}
