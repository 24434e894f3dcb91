//! The inputs of a crossover: grids, each with a role and a weight.

use super::{Child, Individual};
use crate::operators::WeightedGenes;
use crate::sudoku::Fitness;

/// The part that a grid plays in the making of a child. Parents are listed in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The only parent of a mutation in the sandbox.
    OnlyParent,
    FirstParent,
    SecondParent,
    ThirdParent,
    CurrentGrid,
    CurrentPosition,
    NeighbourhoodBest,
    PersonalBest,
    Migrant,
    /// The individual that a restart mutates.
    Kicked,
    /// In differential evolution, the individual that the child may replace.
    Target,
    /// In differential evolution, the three terms of base + F × (added − subtracted).
    Base,
    Added,
    Subtracted,
    /// In differential evolution, the mutant that is crossed with the target.
    Mutant,
    /// The result of the first of two crossovers.
    FirstChild,
    /// The child itself, before a change such as a mutation.
    Before,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::OnlyParent => "parent",
            Self::FirstParent => "first parent",
            Self::SecondParent => "second parent",
            Self::ThirdParent => "third parent",
            Self::CurrentGrid => "current grid",
            Self::CurrentPosition => "particle",
            Self::NeighbourhoodBest => "neighbourhood best",
            Self::PersonalBest => "personal best",
            Self::Migrant => "migrant",
            Self::Kicked => "individual that is kicked",
            Self::Target => "target",
            Self::Base => "base",
            Self::Added => "added grid",
            Self::Subtracted => "subtracted grid",
            Self::Mutant => "mutant",
            Self::FirstChild => "first child",
            Self::Before => "before",
        }
    }

    /// Whether the grid was made on the way to the child, and was never in a population.
    pub fn is_intermediate(self) -> bool {
        matches!(self, Self::Mutant | Self::FirstChild | Self::Before)
    }
}

/// One input of a crossover.
#[derive(Clone, Copy)]
pub struct Parent<'a> {
    pub role: Role,
    /// The probability that a cell of the child follows this parent. The weights of a crossover add up to 1.
    pub weight: f64,
    pub genes: &'a [u8],
    /// The number of its population and its serial number, unless it is an intermediate grid.
    pub(super) origin: Option<(u8, u64)>,
    /// An intermediate grid is never evaluated, so it has no fitness.
    pub(super) fitness: Option<Fitness>,
}

impl<'a> Parent<'a> {
    #[inline(always)]
    pub fn new(role: Role, weight: f64, individual: Individual<'a>) -> Self {
        let origin = (individual.population, individual.evaluation.id.serial);
        Self {
            role,
            weight,
            genes: individual.genes,
            origin: Some(origin),
            fitness: Some(individual.evaluation.fitness),
        }
    }

    /// A grid that was made only to be a parent, and is never evaluated.
    pub fn intermediate(role: Role, weight: f64, grid: &'a Child) -> Self {
        Self { role, weight, genes: grid.genes(), origin: None, fitness: None }
    }

    /// Two parents of equal weight.
    #[inline(always)]
    pub fn couple(first: Individual<'a>, second: Individual<'a>) -> [Self; 2] {
        Self::weighted_couple(first, second, 0.5)
    }

    #[inline(always)]
    pub fn weighted_couple(first: Individual<'a>, second: Individual<'a>, second_weight: f64) -> [Self; 2] {
        [
            Self::new(Role::FirstParent, 1.0 - second_weight, first),
            Self::new(Role::SecondParent, second_weight, second),
        ]
    }

    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// What the code of a crossover needs to know.
    #[inline(always)]
    pub fn for_operator(self) -> WeightedGenes<'a> {
        WeightedGenes::new(self.weight, self.genes)
    }
}
