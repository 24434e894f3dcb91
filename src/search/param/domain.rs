//! The values that a parameter may take, and how keys move through them.

use std::fmt;

use anyhow::{Context, Result};

use super::Value;
use crate::support::choice::{Choice, Label};
use crate::support::text;

#[derive(Clone, Debug)]
pub enum Domain {
    Number { min: f64, max: f64, step: f64 },
    Count { min: usize, max: usize },
    Switch,
    Choice(Vec<Label>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Previous,
    Next,
}

impl Direction {
    /// The index next to `index`, going round among `count`.
    pub fn around(self, index: usize, count: usize) -> usize {
        (index + if self == Self::Next { 1 } else { count.max(1) - 1 }) % count.max(1)
    }

    /// The index `distance` from `index`, stopping at either end of `count`.
    pub fn along(self, index: usize, distance: usize, count: usize) -> usize {
        let moved =
            if self == Self::Next { index.saturating_add(distance) } else { index.saturating_sub(distance) };
        moved.min(count.saturating_sub(1))
    }
}

impl Domain {
    pub const FRACTION: Self = Self::Number { min: 0.0, max: 1.0, step: 0.05 };

    pub const fn count(min: usize, max: usize) -> Self {
        Self::Count { min, max }
    }

    pub fn among<C: Choice>(choices: &[C]) -> Self {
        Self::Choice(choices.iter().map(|choice| choice.label()).collect())
    }

    pub fn parse(&self, name: &str, written: &str) -> Result<Value> {
        let written = written.trim();
        let lower = written.to_lowercase().replace('_', "-");
        let value = match *self {
            Self::Number { min, max, .. } => {
                // Adding zero turns a negative zero into a plain one.
                written
                    .parse()
                    .ok()
                    .filter(|number| (min..=max).contains(number))
                    .map(|number: f64| Value::Number(number + 0.0))
            }
            Self::Count { min, max } => {
                written.parse().ok().filter(|count| (min..=max).contains(count)).map(Value::Count)
            }
            Self::Switch => match lower.as_str() {
                "on" | "true" | "yes" | "1" => Some(Value::Switch(true)),
                "off" | "false" | "no" | "0" => Some(Value::Switch(false)),
                _ => None,
            },
            Self::Choice(ref labels) => {
                let names = || labels.iter().map(|label| label.name);
                let found = names()
                    .find(|&known| known == lower)
                    .ok_or_else(|| text::unknown(name, written, names()))?;
                Some(Value::Choice(found))
            }
        };
        value.with_context(|| format!("{name} must be {self}, not '{}'", text::excerpt(written)))
    }

    /// The next value, which is the same one at the end of a range. Choices go round.
    pub fn next(&self, value: Value, direction: Direction) -> Value {
        match (self, value) {
            (&Self::Number { min, max, step }, Value::Number(number)) => {
                let moved = if direction == Direction::Next { number + step } else { number - step };
                Value::Number(round_off(moved).clamp(min, max))
            }
            (&Self::Count { min, max }, Value::Count(count)) => {
                // Small counts go one by one, and larger ones by their leading digit.
                let stride = |count: usize| if count < 20 { 1 } else { 10_usize.pow(count.ilog10()) };
                let moved = match direction {
                    Direction::Next => (count + 1).next_multiple_of(stride(count)),
                    Direction::Previous => count.checked_sub(1).map_or(0, |less| less - less % stride(less)),
                };
                Value::Count(moved.clamp(min, max))
            }
            (Self::Choice(labels), Value::Choice(name)) => {
                let index = labels.iter().position(|label| label.name == name).unwrap_or(0);
                Value::Choice(labels[direction.around(index, labels.len())].name)
            }
            (_, Value::Switch(on)) => Value::Switch(!on),
            _ => value,
        }
    }

    /// How far along its slider a number is.
    pub fn share_of(&self, value: Value) -> Option<f64> {
        match (self, value) {
            (&Self::Number { min, max, .. }, Value::Number(number)) => Some((number - min) / (max - min)),
            _ => None,
        }
    }

    /// The number at a point on its slider.
    pub fn at_share(&self, share: f64) -> Option<Value> {
        let &Self::Number { min, max, step } = self else { return None };
        Some(Value::Number(round_off(((min + share * (max - min)) / step).round() * step).clamp(min, max)))
    }
}

/// Removes the dust that adding steps of 0.05 leaves.
pub fn round_off(number: f64) -> f64 {
    (number * 1e9).round() / 1e9 + 0.0
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number { min, max, .. } => write!(f, "a number from {min} to {max}"),
            Self::Count { min, max } => write!(f, "a whole number from {min} to {max}"),
            Self::Switch => f.write_str("on or off"),
            Self::Choice(labels) => {
                write!(f, "one of {}", text::joined(labels.iter().map(|label| label.name), ", "))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_not_a_number_in_range_is_refused() {
        for written in ["NaN", "inf", "-0.1", "1.01", "", "0,5"] {
            let error = Domain::FRACTION.parse("mutation", written).unwrap_err().to_string();
            assert_eq!(error, format!("mutation must be a number from 0 to 1, not '{written}'"));
        }
    }

    #[test]
    fn steps_land_on_round_values() {
        let walk = |domain: Domain, start, direction| {
            let values = std::iter::successors(Some(start), |&value| Some(domain.next(value, direction)));
            text::joined(values.take(4), " ")
        };
        assert_eq!(walk(Domain::FRACTION, Value::Number(0.1), Direction::Previous), "0.10 0.05 0.00 0.00");
        assert_eq!(walk(Domain::count(2, 300), Value::Count(95), Direction::Next), "95 100 200 300");
        assert_eq!(walk(Domain::count(2, 300), Value::Count(40), Direction::Previous), "40 30 20 19");
    }
}
