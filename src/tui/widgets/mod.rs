//! Pieces that several views draw.

pub mod board;
pub mod chart;
pub mod digits;
pub mod line_input;
pub mod params;
