//! What the sandbox can do, and what each operator asks of its parents.

use std::ops::RangeInclusive;

use crate::operators::crossover::MaskRule;
use crate::operators::{Crossover, Mutation};
use crate::support::choice::{Choice, choices};

choices! {
    /// The operators that mean something on a single list of values.
    pub enum SandboxOperator {
        /// Sort two or three parents towards each other.
        Sorting = "sorting",
        /// Sort three parents as two crossovers of two.
        Implicit = "implicit",
        /// The sorting crossover of two parents.
        UniformSwap = "uniform-swap",
        /// Partially mapped crossover.
        Pmx = "pmx",
        /// Keep a segment, and the second parent's order (OX).
        Order = "order",
        /// Keep the values' neighbours, where that can be done.
        Edge = "edge",
        /// Take the cycles from the parents in turn.
        Cycle = "cycle",
        /// Exchange the cycle through the first position.
        OneCycle = "one-cycle",
        /// Take each cycle from either parent.
        MultiCycle = "multi-cycle",
        /// Take each position from either parent.
        Uniform = "uniform",
        /// Exchange what lies after one cut.
        OnePoint = "one-point",
        /// Exchange what lies between two cuts.
        TwoPoint = "two-point",
        /// Swap the second parent away from the first.
        ExtensionRay = "extension-ray",
        /// Mutation: swap the values at two positions.
        Swap = "swap",
        /// Mutation: move the second of two values next to the first.
        Insert = "insert",
        /// Mutation: reverse the values from one position to another.
        Inversion = "inversion",
        /// Mutation: shuffle the values from one position to another.
        Scramble = "scramble",
    }
}

impl SandboxOperator {
    pub(super) fn crossover(self) -> Crossover {
        Crossover::named(self.name()).unwrap_or(Crossover::Sorting)
    }

    pub fn mutator(self) -> Option<Mutation> {
        // There is also a mutation with this name, but here it means the crossover.
        if self == Self::UniformSwap { None } else { Mutation::named(self.name()) }
    }

    /// A mutation's mask marks the stretch between its two positions.
    pub(super) fn rule(self) -> MaskRule {
        if self.mutator().is_some() { MaskRule::Segment } else { self.crossover().rule() }
    }

    pub fn needs_permutations(self) -> bool {
        self.mutator().is_none() && self.crossover().needs_permutations()
    }

    pub fn parent_counts(self) -> RangeInclusive<usize> {
        match self {
            Self::Sorting => 2..=3,
            Self::Implicit => 3..=3,
            _ if self.mutator().is_some() => 1..=1,
            _ => 2..=2,
        }
    }
}
