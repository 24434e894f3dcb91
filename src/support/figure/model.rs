//! What a figure shows.

#[derive(Clone)]
pub struct Panel {
    /// A title for the whole figure, which stands above the panel's own. It may be empty.
    pub(super) heading: String,
    /// The name of the runs, if the whole panel is about runs of one name. It is the start of the title.
    pub(super) subject: String,
    pub(super) title: String,
    pub chart: Chart,
    /// Sentences under the chart that say how to read it. It may be empty.
    pub caption: String,
}

#[derive(Clone)]
pub enum Chart {
    Lines(LineChart),
    Intervals(IntervalChart),
    Boxes(BoxPlot),
    Heat(HeatMap),
}

/// How numbers are spread along an axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Linear,
    Log,
}

#[derive(Clone)]
pub struct LineChart {
    pub x_label: &'static str,
    pub x_spacing: Spacing,
    pub y_label: &'static str,
    /// Values that the y axis shows even if no line reaches them.
    pub y_includes: Vec<f64>,
    /// The fitness of a solution, at which a labelled horizontal line is drawn.
    pub solved_at: Option<f64>,
    pub lines: Vec<Line>,
    /// Values of x at which a labelled vertical line is drawn.
    pub marks: Vec<(f64, String)>,
}

#[derive(Clone)]
pub struct Line {
    /// A line with an empty label is left out of the legend.
    pub label: String,
    /// What the legend says after the label. It may be empty.
    pub note: String,
    /// The position in the palette. Past the palette's end the colours repeat, and the lines are dashed.
    pub colour: usize,
    pub is_dashed: bool,
    pub points: Vec<(f64, f64)>,
    /// A shaded band around the line: x, the lower edge and the upper edge.
    pub band: Vec<(f64, f64, f64)>,
}

/// Points with error bars, at the few values of a parameter that were tried.
#[derive(Clone)]
pub struct IntervalChart {
    pub x_label: String,
    /// The values that were tried, in order. If all are numbers, they are joined by lines, and placed to scale if
    /// each then has room.
    pub x_values: Vec<String>,
    pub y_label: &'static str,
    /// Values that the y axis shows even if no point reaches them.
    pub y_includes: Vec<f64>,
    /// Here x is a position in `x_values`, and the band of a line gives its error bars.
    pub lines: Vec<Line>,
}

#[derive(Clone)]
pub struct BoxPlot {
    pub x_label: &'static str,
    /// A value that the x axis shows even if no box reaches it.
    pub x_includes: f64,
    pub rows: Vec<BoxRow>,
}

#[derive(Clone)]
pub struct BoxRow {
    pub label: String,
    /// The lowest and the highest value, where the whiskers end.
    pub range: (f64, f64),
    pub quartiles: [f64; 3],
}

#[derive(Clone)]
pub struct HeatMap {
    pub row_label: String,
    pub column_label: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// The cells that have a value.
    pub cells: Vec<HeatCell>,
    /// The values that get the lowest and the highest colour.
    pub scale: (f64, f64),
    pub decimals: usize,
}

#[derive(Clone, Copy)]
pub struct HeatCell {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

impl Panel {
    pub fn new(title: impl Into<String>, chart: Chart) -> Self {
        Self {
            heading: String::new(),
            subject: String::new(),
            title: title.into(),
            chart,
            caption: String::new(),
        }
    }

    pub fn with_subject(self, subject: impl Into<String>) -> Self {
        Self { subject: subject.into(), ..self }
    }

    pub fn whole_title(&self) -> String {
        format!("{} {}", self.subject, self.title).trim_start().into()
    }

    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Every text of the panel that may hold a name which the user chose.
    pub(super) fn texts_mut(&mut self) -> Vec<&mut String> {
        let mut texts = vec![&mut self.heading, &mut self.subject, &mut self.title, &mut self.caption];
        match &mut self.chart {
            Chart::Lines(chart) => {
                texts.extend(chart.lines.iter_mut().map(|line| &mut line.label));
                texts.extend(chart.marks.iter_mut().map(|(_, label)| label));
            }
            Chart::Intervals(chart) => {
                texts.push(&mut chart.x_label);
                texts.extend(&mut chart.x_values);
                texts.extend(chart.lines.iter_mut().map(|line| &mut line.label));
            }
            Chart::Boxes(plot) => texts.extend(plot.rows.iter_mut().map(|row| &mut row.label)),
            Chart::Heat(map) => {
                texts.extend([&mut map.row_label, &mut map.column_label]);
                texts.extend(map.rows.iter_mut().chain(&mut map.columns));
            }
        }
        texts
    }

    /// The names of its subject, lines and boxes.
    pub(super) fn names_mut(&mut self) -> Vec<&mut String> {
        let mut names = vec![&mut self.subject];
        match &mut self.chart {
            Chart::Lines(chart) => names.extend(chart.lines.iter_mut().map(|line| &mut line.label)),
            Chart::Intervals(chart) => names.extend(chart.lines.iter_mut().map(|line| &mut line.label)),
            Chart::Boxes(plot) => names.extend(plot.rows.iter_mut().map(|row| &mut row.label)),
            Chart::Heat(_) => {}
        }
        names.retain(|name| !name.is_empty());
        names
    }
}

impl Line {
    pub fn new(label: &str, colour: usize, points: Vec<(f64, f64)>) -> Self {
        Self { label: label.into(), note: String::new(), colour, is_dashed: false, points, band: Vec::new() }
    }

    pub(super) fn legend_text(&self) -> String {
        if self.note.is_empty() { self.label.clone() } else { format!("{}: {}", self.label, self.note) }
    }
}

impl HeatMap {
    /// A value as the map prints it.
    pub fn format(&self, value: f64) -> String {
        format!("{value:.decimals$}", decimals = self.decimals)
    }
}

/// The lowest and the highest of the values, or 0 and 1 if there are none.
pub fn range(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for value in values {
        low = low.min(value);
        high = high.max(value);
    }
    if low <= high { (low, high) } else { (0.0, 1.0) }
}
