//! Figures for a report, drawn as SVG or PNG.
//!
//! A figure is a list of panels, one under the other. A panel has a title, one chart and perhaps a caption.
//! `model` says what a panel holds, `layout` places the panels, and `charts` draws each kind of chart.

mod axis;
mod charts;
mod font;
mod image;
mod layout;
mod model;
mod painter;

pub use font::characters_missing_in_png;
pub use image::{ImageFormat, encode_png};
pub use layout::render;
pub use model::{
    BoxPlot, BoxRow, Chart, Estimate, HeatCell, HeatMap, IntervalChart, Line, LineChart, Panel, Series,
    Spacing, range,
};
pub use painter::MAX_LINES;
