//! Statistics that several layers use.

/// Pearson's correlation of pairs of numbers, unless either number is the same in all pairs.
pub fn correlation(pairs: &[(f64, f64)]) -> Option<f64> {
    let count = pairs.len() as f64;
    let mean_x = pairs.iter().map(|pair| pair.0).sum::<f64>() / count;
    let mean_y = pairs.iter().map(|pair| pair.1).sum::<f64>() / count;
    let mut products = 0.0;
    let mut squares_x = 0.0;
    let mut squares_y = 0.0;
    for (x, y) in pairs {
        products += (x - mean_x) * (y - mean_y);
        squares_x += (x - mean_x).powi(2);
        squares_y += (y - mean_y).powi(2);
    }
    let spread = (squares_x * squares_y).sqrt();
    if spread > 0.0 { Some(products / spread) } else { None }
}
