//! A drawn screen as a picture: PNG, SVG, or a frame of a GIF.

mod animation;
mod raster;
mod shapes;
mod shot;
mod svg;

pub use animation::Animation;
use anyhow::Result;
pub use shot::Shot;

use crate::figure::ImageFormat;

pub fn still(shot: &Shot, format: ImageFormat) -> Result<Vec<u8>> {
    match format {
        ImageFormat::Png => raster::png(shot),
        ImageFormat::Svg => Ok(svg::write(shot).into()),
    }
}
