//! The value by which an algorithm compares individuals.

use crate::sudoku::Fitness;
use crate::support::text;

/// A fitness, which is maximised, or an objective, which is minimised. The greater `Score` is always the better.
///
/// Most algorithms go by fitness. The memetic algorithm, iterated local search and scripts have an objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score(i32);

impl Score {
    pub fn of_fitness(fitness: Fitness) -> Self {
        Self(fitness.into())
    }

    /// The bits of a non-negative float sort like the float. Inverting them makes the lowest objective the
    /// greatest score, and makes the score negative, which tells it from a fitness.
    pub fn of_objective(objective: f32) -> Self {
        Self(!objective.abs().to_bits().cast_signed())
    }

    /// The objective, or `None` if this score is a fitness.
    pub fn objective(self) -> Option<f32> {
        if self.0 < 0 { Some(f32::from_bits((!self.0).cast_unsigned())) } else { None }
    }

    /// The fitness or the objective, as a number.
    pub fn value(self) -> f32 {
        self.objective().unwrap_or(self.0 as f32)
    }

    pub fn name(self) -> &'static str {
        if self.objective().is_some() { "objective" } else { "fitness" }
    }

    /// The value as text, with as many digits as tell it from any other value.
    pub fn shown(self) -> String {
        text::significant(self.value(), text::ALL_DIGITS)
    }

    /// How much better this score is than another of the same kind. A loss is negative.
    pub fn gain_over(self, other: Self) -> f64 {
        if self.0 >= 0 {
            f64::from(self.0.wrapping_sub(other.0))
        } else {
            f64::from(other.value()) - f64::from(self.value())
        }
    }

    /// The width of a slice on a roulette wheel: the fitness, or 1 / (1 + objective).
    pub fn weight(self) -> f64 {
        match self.objective() {
            Some(objective) => 1.0 / (1.0 + f64::from(objective)),
            None => self.0.into(),
        }
    }
}
