//! Pieces that several views draw. They know neither views nor dialogs.

pub mod bars;
pub mod board;
pub mod canvas;
pub mod chart;
pub mod digits;
pub mod histogram;
pub mod input;
pub mod line_input;
pub mod page;
pub mod params;
pub mod pixels;
pub mod playhead;
pub mod program_output;
pub mod radar;
pub mod timeline;
pub mod triangle;
