//! Figures for a report: what they hold, and their drawing as SVG or PNG.

mod axis;
mod draw;
mod image;
mod model;

pub use draw::render;
pub use image::{ImageFormat, encode_png};
pub use model::{Boxes, Drawing, Heat, Line, Lines, Panel, Spacing, Whiskers};
