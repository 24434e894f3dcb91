//! One kind of axis for numbers, logarithms and names, so that the drawing is compiled only once.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use super::model::Spacing;
use crate::support::text;

#[derive(Clone)]
pub struct Axis {
    ends: (f64, f64),
    spacing: Spacing,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers the range with a little to spare, so that nothing hides under the frame.
    pub fn over((low, high): (f64, f64), spacing: Spacing) -> Self {
        let (ends, ticks): (_, Vec<f64>) = if spacing == Spacing::Log {
            let (low, decades) = (low.max(1.0), (high / low.max(1.0)).log10());
            let spare = 10_f64.powf((0.02 * decades).max((1.0 - decades) / 2.0));
            let leads: &[f64] = if decades > 2.5 { &[1.0] } else { &[1.0, 2.0, 5.0] };
            let ticks = (0..20).flat_map(|power| leads.iter().map(move |lead| lead * 10_f64.powi(power)));
            ((low / spare, high.max(low) * spare), ticks.collect())
        } else {
            let spare = (0.03 * (high - low)).max((4.0 - (high - low)) / 2.0);
            ((low - spare, high + spare), RangedCoordf64::from(low - spare..high + spare).key_points(9))
        };
        let shown = ticks
            .into_iter()
            .filter(|tick| (ends.0..=ends.1).contains(tick) && *tick >= 0.0 && tick.fract() == 0.0);
        let name = |tick: f64| if tick >= 1e7 { text::compact(tick) } else { text::grouped(tick as u64) };
        Self { ends, spacing, ticks: shown.map(|tick| (tick, name(tick))).collect() }
    }

    /// A name at each whole number from 0, or at every few where there are over `most`.
    pub fn of_names(names: &[String], most: usize) -> Self {
        let ticks = names.iter().enumerate().step_by(names.len().div_ceil(most).max(1));
        let ticks = ticks.map(|(place, name)| (place as f64, name.clone())).collect();
        Self { ends: (-0.5, names.len() as f64 - 0.5), spacing: Spacing::Linear, ticks }
    }

    pub fn reversed(self) -> Self {
        Self { ends: (self.ends.1, self.ends.0), ..self }
    }

    pub fn ends(&self) -> (f64, f64) {
        self.ends
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.ticks.iter().map(|(_, name)| name.as_str())
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, &value: &f64, (first, last): (i32, i32)) -> i32 {
        let [value, low, high] = [value, self.ends.0, self.ends.1]
            .map(|number| if self.spacing == Spacing::Log { number.max(self.ends.0).ln() } else { number });
        first + (f64::from(last - first) * (value - low) / (high - low)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|&(tick, _)| tick).filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.ends.0..self.ends.1
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks
            .iter()
            .find(|(tick, _)| tick.total_cmp(value).is_eq())
            .map(|(_, name)| name.clone())
            .unwrap_or_default()
    }
}
