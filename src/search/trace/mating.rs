//! The variations that made one child, which the crossover stepper explains.

use super::{Details, Operator, ParentRecord, Participant, Trace, Variation};
use crate::sudoku::{Cell, Shape, UnitKind};

/// Everything that went into one child, in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Mating {
    pub layout: GeneLayout,
    pub variations: Vec<Variation>,
}

/// How genes are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GeneLayout {
    Grid(Shape),
    /// A single list of this length, as in the sandbox.
    List(usize),
}

impl GeneLayout {
    /// The cells of each unit. A list is one unit.
    pub fn cells_by_unit(self, units: UnitKind) -> Vec<Vec<Cell>> {
        match self {
            Self::Grid(shape) => (0..shape.side()).map(|unit| shape.unit(units, unit).collect()).collect(),
            Self::List(length) => vec![(0..length).map(Cell::at).collect()],
        }
    }
}

impl Trace {
    /// How a child was made from its parents. A random grid has no mating.
    pub fn mating(&self, child: Participant) -> Option<Mating> {
        self.matings().find(|(made, _)| *made == child).map(|(_, mating)| mating)
    }

    /// Every child that was made from parents, with its mating.
    pub fn matings(&self) -> impl Iterator<Item = (Participant, Mating)> {
        let variations = self.events.iter().filter_map(|event| match &event.details {
            Details::Variation { child, variation, .. } => Some((*child, variation)),
            _ => None,
        });
        let mut variations = variations.peekable();
        let layout = GeneLayout::Grid(self.shape);
        let all = std::iter::from_fn(move || {
            let (child, first) = variations.next()?;
            let mut mating = Mating { layout, variations: vec![first.clone()] };
            while let Some((_, next)) = variations.next_if(|(other, _)| *other == child) {
                mating.variations.push(next.clone());
            }
            Some((child, mating))
        });
        all.filter(|(_, mating)| {
            !matches!(mating.variations[0].operator, Operator::Random | Operator::Construction { .. })
        })
    }
}

impl Mating {
    pub fn has_crossover(&self) -> bool {
        self.variations.iter().any(|variation| variation.operator.is_crossover())
    }

    /// Whether there was a crossover, and the child differs from all its parents.
    pub fn makes_new_grid(&self, child: &[u8]) -> bool {
        self.has_crossover() && self.parents().iter().all(|parent| *parent.genes != *child)
    }

    /// The parents that came from the population, in the order in which they were used.
    pub fn parents(&self) -> Vec<ParentRecord> {
        let mut parents: Vec<ParentRecord> = Vec::new();
        for parent in self.variations.iter().flat_map(|variation| &variation.parents) {
            let is_listed = parents.iter().any(|listed| listed.role == parent.role);
            if !is_listed && !parent.role.is_intermediate() {
                parents.push(ParentRecord { weight: None, ..parent.clone() });
            }
        }
        parents
    }
}
