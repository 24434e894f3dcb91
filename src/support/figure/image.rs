//! The file formats of a still picture.

use std::path::Path;

use anyhow::{Result, bail};

use crate::support::files;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ImageFormat {
    Svg,
    Png,
}

impl ImageFormat {
    /// The format that the ending of a file name asks for.
    pub fn of(path: &Path) -> Result<Self> {
        match files::ending(path).as_str() {
            "svg" => Ok(Self::Svg),
            "png" => Ok(Self::Png),
            _ => bail!("a picture is written as SVG or PNG; end the name in .svg or .png"),
        }
    }
}

/// Makes a PNG file from red, green and blue bytes, given row by row.
pub fn encode_png((width, height): (u32, u32), pixels: &[u8]) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;
    Ok(file)
}
