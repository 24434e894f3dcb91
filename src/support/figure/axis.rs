//! An axis of numbers or of names. All axes have one type, so that the drawing code is compiled only once.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use super::model::{Spacing, range};
use crate::support::text;

/// Chosen numbers go on a log scale if the highest is at least this many times the lowest.
const LOG_SCALE_RATIO: f64 = 50.0;

#[derive(Clone)]
pub struct Axis {
    start: f64,
    end: f64,
    spacing: Spacing,
    /// The position and the label of each tick.
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis with ticks at round whole numbers. It has a margin, so that nothing hides under the frame.
    pub fn of_numbers((low, high): (f64, f64), spacing: Spacing) -> Self {
        match spacing {
            Spacing::Linear => Self::linear(low, high),
            Spacing::Log => Self::logarithmic(low.max(1.0), high),
        }
    }

    fn between(start: f64, end: f64, spacing: Spacing) -> Self {
        Self { start, end, spacing, ticks: Vec::new() }
    }

    fn linear(low: f64, high: f64) -> Self {
        // The axis is at least 4 long, so that it has several whole numbers.
        let margin = (0.03 * (high - low)).max((4.0 - (high - low)) / 2.0);
        let axis = Self::between(low - margin, high + margin, Spacing::Linear);
        let round_numbers = RangedCoordf64::from(axis.range()).key_points(9);
        axis.with_ticks_at(round_numbers)
    }

    fn logarithmic(low: f64, high: f64) -> Self {
        // The axis spans at least a factor of 10.
        let decades = (high / low).log10();
        let margin = 10_f64.powf((0.02 * decades).max((1.0 - decades) / 2.0));
        let axis = Self::between(low / margin, high.max(low) * margin, Spacing::Log);
        let first_digits: &[f64] = if decades > 2.5 { &[1.0] } else { &[1.0, 2.0, 5.0] };
        let mut round_numbers = Vec::new();
        for power in 0..20 {
            round_numbers.extend(first_digits.iter().map(|digit| digit * 10_f64.powi(power)));
        }
        axis.with_ticks_at(round_numbers)
    }

    fn with_ticks_at(mut self, numbers: Vec<f64>) -> Self {
        for number in numbers {
            let is_whole = number >= 0.0 && number.fract() == 0.0;
            if is_whole && (self.start..=self.end).contains(&number) {
                let label = if number >= 1e7 { text::compact(number) } else { text::grouped(number as u64) };
                self.ticks.push((number, label));
            }
        }
        self
    }

    /// An axis with a tick at each of these rising numbers. There is none if two of them would be too close for their labels.
    pub fn of_chosen_numbers(numbers: &[f64], labels: &[String], most_labels: usize) -> Option<Self> {
        let (low, high) = range(numbers.iter().copied());
        let mut axis = if low > 0.0 && high >= low * LOG_SCALE_RATIO {
            let margin = (high / low).powf(0.08);
            Self::between(low / margin, high * margin, Spacing::Log)
        } else {
            let margin = if high > low { 0.08 * (high - low) } else { 1.0 };
            Self::between(low - margin, high + margin, Spacing::Linear)
        };
        axis.ticks = numbers.iter().copied().zip(labels.iter().cloned()).collect();
        let has_room =
            |pair: &[f64]| axis.fraction_at(pair[1]) - axis.fraction_at(pair[0]) >= 1.0 / most_labels as f64;
        if numbers.windows(2).all(has_room) { Some(axis) } else { None }
    }

    /// An axis with the names at 0, 1, 2 and so on. If there are over `most_labels`, only some get a tick.
    pub fn of_names(names: &[String], most_labels: usize) -> Self {
        let stride = names.len().div_ceil(most_labels).max(1);
        let shown = names.iter().enumerate().step_by(stride);
        let ticks = shown.map(|(index, name)| (index as f64, name.clone())).collect();
        Self { start: -0.5, end: names.len() as f64 - 0.5, spacing: Spacing::Linear, ticks }
    }

    pub fn reversed(self) -> Self {
        Self { start: self.end, end: self.start, ..self }
    }

    pub fn ends(&self) -> (f64, f64) {
        (self.start, self.end)
    }

    /// The label for this axis when it shows `quantity`.
    pub fn label(&self, quantity: &str) -> String {
        match self.spacing {
            Spacing::Linear => quantity.into(),
            Spacing::Log => format!("{quantity} (log scale)"),
        }
    }

    pub fn tick_labels(&self) -> impl Iterator<Item = &str> {
        self.ticks.iter().map(|(_, label)| label.as_str())
    }

    /// How far along the axis a value lies: 0 at the start, and 1 at the end.
    fn fraction_at(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Linear => (value - self.start) / (self.end - self.start),
            Spacing::Log => (value.max(self.start) / self.start).ln() / (self.end / self.start).ln(),
        }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, &value: &f64, (first_pixel, last_pixel): (i32, i32)) -> i32 {
        first_pixel + (f64::from(last_pixel - first_pixel) * self.fraction_at(value)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let asks_for_minor_ticks = hint.weight().allow_light_points();
        if asks_for_minor_ticks {
            return Vec::new();
        }
        self.ticks.iter().map(|&(position, _)| position).collect()
    }

    fn range(&self) -> Range<f64> {
        self.start..self.end
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|(position, _)| position.total_cmp(value).is_eq());
        tick.map(|(_, label)| label.clone()).unwrap_or_default()
    }
}
