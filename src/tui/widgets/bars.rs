//! Horizontal bars that can be compared, because they share one scale.

/// Blocks that fill one to seven eighths of a column.
const EIGHTHS: [char; 7] = ['▏', '▎', '▍', '▌', '▋', '▊', '▉'];

/// The scale of all bars that stand together. It includes their length, so equal values get equal bars.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BarScale {
    /// The value of an empty bar.
    pub start: f64,
    /// The value of a full bar.
    pub end: f64,
    /// The length of a full bar.
    pub columns: u16,
}

impl BarScale {
    /// A scale from the multiple of ten below the lowest value up to the highest value. It shows small
    /// differences, but not ratios, so draw its [`note`](Self::note) too.
    pub fn covering(values: impl IntoIterator<Item = f64>, columns: u16) -> Self {
        let values: Vec<f64> = values.into_iter().collect();
        let lowest = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let highest = values.iter().copied().fold(lowest, f64::max);
        let start = (lowest / 10.0).ceil() * 10.0 - 10.0;
        Self { start: if lowest >= 0.0 { start.max(0.0) } else { start }, end: highest, columns }
    }

    /// The bar of a value, padded with spaces to the full length. Only the end of the scale fills it.
    pub fn bar(self, value: f64) -> String {
        let columns = usize::from(self.columns);
        let fraction =
            if self.end > self.start { (value - self.start) / (self.end - self.start) } else { 0.0 };
        let eighths = (fraction.clamp(0.0, 1.0) * 8.0 * columns as f64) as usize;
        let mut bar = "█".repeat(eighths / 8);
        if !eighths.is_multiple_of(8) {
            bar.push(EIGHTHS[eighths % 8 - 1]);
        }
        format!("{bar:<columns$}")
    }

    /// Tells the reader where the scale starts and ends.
    pub fn note(self) -> String {
        format!("bars from {} to {}", self.start, self.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_is_proportional_to_the_distance_from_the_start_that_the_note_names() {
        let scale = BarScale::covering([184.0, 190.0, 200.0], 4);
        assert_eq!(scale.note(), "bars from 180 to 200");
        assert_eq!(
            [184.0, 190.0, 199.9, 200.0].map(|value| scale.bar(value)),
            ["▊   ", "██  ", "███▉", "████"]
        );
    }

    #[test]
    fn equal_values_alone_still_get_bars() {
        assert_eq!(BarScale::covering([200.0, 200.0], 2).bar(200.0), "██");
        assert_eq!(BarScale::covering([0.0], 2).bar(0.0), "  ");
        assert_eq!(BarScale::covering([], 0).bar(1.0), "");
    }
}
