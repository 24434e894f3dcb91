//! Screens as a GIF. Each frame holds only the cells that changed, in a palette of its own.

use std::collections::HashMap;
use std::time::Duration;

use anyhow::Result;
use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::raster::{GlyphCache, pixel_index};
use super::screenshot::Screenshot;
use super::shapes::CELL;
use crate::tui::theme::Rgb;

/// The number of shades between background and text. More would smooth the letters little, and fill the palette.
const LEVELS: u16 = 4;
/// The index of the transparent colour, through which the frame before shows.
const UNCHANGED: u8 = 0;

/// A GIF that is being written.
pub struct Animation {
    encoder: Encoder<Vec<u8>>,
    glyphs: GlyphCache,
    last: Option<Screenshot>,
}

/// The colours of one frame. Their indices start at 1.
#[derive(Default)]
struct Palette {
    colours: Vec<Rgb>,
    indices: HashMap<Rgb, u8>,
}

impl Animation {
    pub fn new((columns, rows): (u16, u16)) -> Result<Self> {
        let mut encoder = Encoder::new(Vec::new(), columns * CELL.0 as u16, rows * CELL.1 as u16, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, glyphs: GlyphCache::new()?, last: None })
    }

    pub fn add(&mut self, screenshot: Screenshot, shown_for: Duration) -> Result<()> {
        let mut palette = Palette::default();
        let mut pixels = vec![UNCHANGED; screenshot.cells.len() * CELL.0 * CELL.1];
        for (cell, &glyph) in screenshot.cells.iter().enumerate() {
            if self.last.as_ref().is_some_and(|last| last.cells[cell] == glyph) {
                continue;
            }
            let mut index_of_level = [None; LEVELS as usize + 1];
            for (pixel, alpha) in self.glyphs.mask(glyph).into_iter().enumerate() {
                let level = (u16::from(alpha) * LEVELS + 127) / 255;
                let index = index_of_level[usize::from(level)].get_or_insert_with(|| {
                    palette
                        .index(glyph.background.mixed(glyph.foreground, f64::from(level) / f64::from(LEVELS)))
                });
                pixels[pixel_index(cell, pixel, screenshot.columns)] = *index;
            }
        }
        let colours = [screenshot.background]
            .into_iter()
            .chain(palette.colours)
            .flat_map(|Rgb(red, green, blue)| [red, green, blue]);
        self.encoder.write_frame(&Frame {
            width: (screenshot.columns * CELL.0) as u16,
            height: (screenshot.rows() * CELL.1) as u16,
            delay: (shown_for.as_millis() / 10) as u16,
            dispose: DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            palette: Some(colours.collect()),
            buffer: pixels.into(),
            ..Frame::default()
        })?;
        self.last = Some(screenshot);
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        Ok(self.encoder.into_inner()?)
    }
}

impl Palette {
    /// The index of a colour. Once the palette is full, a new colour gets that of the nearest one.
    fn index(&mut self, colour: Rgb) -> u8 {
        *self.indices.entry(colour).or_insert_with(|| {
            if self.colours.len() < 255 {
                self.colours.push(colour);
            }
            let squared_distance = |other: Rgb| -> u32 {
                let channels = [(colour.0, other.0), (colour.1, other.1), (colour.2, other.2)];
                channels.into_iter().map(|(own, other)| u32::from(own.abs_diff(other)).pow(2)).sum()
            };
            (1..=255)
                .zip(&self.colours)
                .min_by_key(|&(_, &other)| squared_distance(other))
                .map_or(1, |(index, _)| index)
        })
    }
}
