//! A drawn screen as a picture: PNG, SVG, or a frame of a GIF.

mod animation;
mod raster;
mod screenshot;
mod shapes;
mod svg;

pub use animation::Animation;
use anyhow::Result;
pub use screenshot::Screenshot;

use crate::support::figure::ImageFormat;

/// The bytes of a PNG or SVG file.
pub fn still(screenshot: &Screenshot, format: ImageFormat) -> Result<Vec<u8>> {
    match format {
        ImageFormat::Png => raster::png(screenshot),
        ImageFormat::Svg => Ok(svg::write(screenshot).into()),
    }
}
