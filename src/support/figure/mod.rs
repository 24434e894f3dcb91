//! Figures for a report, drawn as SVG or PNG.
//!
//! A figure is a list of panels, one under the other. A panel has a title, one chart and perhaps a caption.
//! `model` says what a panel holds, `layout` places the panels, and `charts` draws each kind of chart.
//! `wording` puts in the title and the names that the user chose.

mod axis;
mod charts;
mod font;
mod image;
mod layout;
mod model;
mod painter;
mod wording;

pub use font::characters_missing_in_png;
pub use image::{ImageFormat, encode_png};
pub use layout::render;
pub use model::{
    BoxPlot, BoxRow, Chart, HeatCell, HeatMap, IntervalChart, Line, LineChart, Panel, Spacing, range,
};
pub use painter::{MAX_LINES, colour_without_orange};
pub use wording::{rename, set_title};
