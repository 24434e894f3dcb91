//! The values of a parameter that are worth trying. They follow from its domain alone.

use super::{Direction, Domain, Value};

/// Round counts, each about three times the one before.
const LADDER: [usize; 10] = [3, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000];

impl Domain {
    /// A clearly lower and a clearly higher value, or all the other choices.
    pub fn alternatives(&self, value: Value) -> Vec<Value> {
        let mut values = match (self, value) {
            (Self::Number { .. }, _) => {
                let share = self.share_of(value).unwrap_or(0.0);
                let higher = if share > 0.0 { f64::midpoint(share, 1.0).min(2.0 * share) } else { 0.25 };
                [share / 2.0, higher].into_iter().filter_map(|share| self.at_share(share)).collect()
            }
            // The count 0 switches something off, and gives no hint of a good size. A wider range gets more tries.
            (&Self::Count { max, .. }, Value::Count(0)) => {
                let tries = (max.max(100).ilog10() / 2) as usize;
                LADDER[1..].iter().take(tries).map(|&count| Value::Count(count.min(max))).collect()
            }
            (&Self::Count { min, max }, Value::Count(count)) => {
                vec![Value::Count((count / 2).max(min)), Value::Count(count.saturating_mul(2).min(max))]
            }
            _ => self.spread(value),
        };
        // Half of the smallest step is rounded back to that step.
        if let Some(lower) =
            values.first_mut().filter(|lower| **lower == value && self.share_of(value).is_some())
        {
            *lower = self.next(value, Direction::Previous);
        }
        values.retain(|&other| other != value);
        values
    }

    /// Values across the whole range, in their order. Of a wide range of counts, only the part around `value` is taken.
    pub fn spread(&self, value: Value) -> Vec<Value> {
        let mut values: Vec<Value> = match (self, value) {
            (Self::Number { .. }, _) => {
                (0..=5).filter_map(|fifths| self.at_share(f64::from(fifths) / 5.0)).collect()
            }
            (&Self::Count { min, max }, Value::Count(count)) => {
                let around = count / 10..=count.saturating_mul(10).max(300);
                let counts = [min].into_iter().chain(LADDER).filter(|count| around.contains(count));
                counts.map(|count| Value::Count(count.clamp(min, max))).collect()
            }
            (Self::Choice(labels), _) => labels.iter().map(|label| Value::Choice(label.name)).collect(),
            _ => vec![Value::Switch(false), Value::Switch(true)],
        };
        values.dedup();
        values
    }

    /// The value halfway between two others, if there is one.
    pub fn halfway(&self, low: Value, high: Value) -> Option<Value> {
        let middle = match (low, high) {
            (Value::Count(low), Value::Count(high)) => Value::Count(low.midpoint(high)),
            _ => self.at_share(f64::midpoint(self.share_of(low)?, self.share_of(high)?))?,
        };
        if middle == low || middle == high { None } else { Some(middle) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::text::joined;

    #[test]
    fn alternatives_lie_on_both_sides_and_within_the_range() {
        for (domain, value, expected) in [
            (Domain::FRACTION, Value::Number(0.7), "0.35 0.85"),
            (Domain::FRACTION, Value::Number(0.05), "0.00 0.10"),
            (Domain::FRACTION, Value::Number(0.0), "0.25"),
            (Domain::FRACTION, Value::Number(1.0), "0.50"),
            (Domain::count(0, 1_000_000), Value::Count(0), "10 30 100"),
            (Domain::count(1, 3), Value::Count(2), "1 3"),
            (Domain::Switch, Value::Switch(true), "off"),
        ] {
            assert_eq!(joined(domain.alternatives(value), " "), expected);
        }
    }

    #[test]
    fn a_spread_covers_the_range_and_can_be_made_finer() {
        assert_eq!(joined(Domain::count(2, 100_000).spread(Value::Count(100)), " "), "10 30 100 300 1000");
        assert_eq!(
            Domain::FRACTION.halfway(Value::Number(0.2), Value::Number(0.4)),
            Some(Value::Number(0.3))
        );
        assert_eq!(Domain::FRACTION.halfway(Value::Number(0.2), Value::Number(0.25)), None);
    }
}
