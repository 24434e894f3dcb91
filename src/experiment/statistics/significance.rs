//! What a p-value says, alone and among those of other tests.

use statrs::function::factorial::ln_binomial;

pub fn is_significant(p: f64) -> bool {
    // The margin keeps a p-value of exactly 1/20 from passing through a rounding error.
    p < 0.05 - 1e-12
}

/// A p-value as reports show it.
pub fn p_value(p: f64) -> String {
    if p < 0.001 { "<0.001".into() } else { format!("{p:.3}") }
}

/// The lowest p-value that an exact two-sided test can give for two samples of these sizes.
///
/// The clearest result is that every run of one sample beats every run of the other. That is one of the
/// C(m + n, m) ways to split the runs. If the samples have the same size, its mirror image is just as clear.
pub fn lowest_possible_p(first_size: u64, second_size: u64) -> f64 {
    let clearest_splits = if first_size == second_size { 2.0 } else { 1.0 };
    clearest_splits * (-ln_binomial(first_size + second_size, first_size)).exp()
}

/// Corrects p-values for the number of tests, since among many tests some pass by luck. The order is kept.
///
/// Of n p-values, the lowest is multiplied by n, the next by n - 1, and so on, and none may fall below the one before
/// (Holm, "A simple sequentially rejective multiple test procedure").
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut lowest_first: Vec<usize> = (0..p_values.len()).collect();
    lowest_first.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut corrected = vec![0.0; p_values.len()];
    let mut previous = 0.0;
    for (rank, index) in lowest_first.into_iter().enumerate() {
        let factor = (p_values.len() - rank) as f64;
        corrected[index] = (p_values[index] * factor).clamp(previous, 1.0);
        previous = corrected[index];
    }
    corrected
}
