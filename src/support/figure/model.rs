//! What a figure shows.

pub struct Panel {
    pub title: String,
    pub drawing: Drawing,
}

pub enum Drawing {
    Lines(Lines),
    Boxes(Boxes),
    Heat(Heat),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Linear,
    Log,
}

pub struct Lines {
    pub across: (&'static str, Spacing),
    pub up: &'static str,
    /// Values that the upward axis shows even if no line gets there.
    pub reaching: Vec<f64>,
    pub all: Vec<Line>,
    /// Labelled places along the way.
    pub marks: Vec<(f64, String)>,
}

pub struct Line {
    /// Empty, to stay out of the legend.
    pub label: String,
    /// Its place in the palette. Past the palette's end the colours repeat, dashed.
    pub colour: usize,
    pub is_dashed: bool,
    pub points: Vec<(f64, f64)>,
    /// Each place with the low and the high edge there.
    pub band: Vec<(f64, f64, f64)>,
}

pub struct Boxes {
    pub across: &'static str,
    pub reaching: f64,
    pub rows: Vec<Whiskers>,
}

pub struct Whiskers {
    pub label: String,
    pub range: (f64, f64),
    pub quartiles: [f64; 3],
}

pub struct Heat {
    pub down: String,
    pub across: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// Row by row.
    pub values: Vec<Vec<Option<f64>>>,
    pub decimals: usize,
}

impl Line {
    pub fn new(label: &str, colour: usize, points: Vec<(f64, f64)>) -> Self {
        Self { label: label.into(), colour, is_dashed: false, points, band: Vec::new() }
    }
}

impl Heat {
    pub fn range(&self) -> (f64, f64) {
        range(self.values.iter().flatten().flatten().copied())
    }
}

/// The least and the most; 0 and 1 if there are none.
pub fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0))
}
