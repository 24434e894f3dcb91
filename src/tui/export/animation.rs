//! Screens as a GIF. Each frame holds only the cells that changed, in a palette of its own.

use std::collections::HashMap;
use std::time::Duration;

use anyhow::Result;
use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::raster::{Typecase, pixel_index};
use super::screenshot::Screenshot;
use super::shapes::CELL;
use crate::tui::theme::Rgb;

/// The steps between paper and ink. More would smooth the letters little, and fill the palette.
const LEVELS: u16 = 4;
const UNCHANGED: u8 = 0;

pub struct Animation {
    encoder: Encoder<Vec<u8>>,
    typecase: Typecase,
    last: Option<Screenshot>,
}

#[derive(Default)]
struct Palette {
    colours: Vec<Rgb>,
    indices: HashMap<Rgb, u8>,
}

impl Animation {
    pub fn new((columns, rows): (u16, u16)) -> Result<Self> {
        let mut encoder = Encoder::new(Vec::new(), columns * CELL.0 as u16, rows * CELL.1 as u16, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, typecase: Typecase::new()?, last: None })
    }

    pub fn add(&mut self, screenshot: Screenshot, shown_for: Duration) -> Result<()> {
        let (mut palette, mut pixels) =
            (Palette::default(), vec![UNCHANGED; screenshot.cells.len() * CELL.0 * CELL.1]);
        let is_new =
            |&(cell, glyph): &(usize, _)| self.last.as_ref().is_none_or(|last| last.cells[cell] != glyph);
        for (cell, glyph) in screenshot.cells.iter().copied().enumerate().filter(is_new) {
            let mut indices = [None; LEVELS as usize + 1];
            for (pixel, ink) in self.typecase.cover(glyph).into_iter().enumerate() {
                let level = (u16::from(ink) * LEVELS + 127) / 255;
                let colour =
                    || palette.index(glyph.paper.mixed(glyph.ink, f64::from(level) / f64::from(LEVELS)));
                pixels[pixel_index(cell, pixel, screenshot.columns)] =
                    *indices[usize::from(level)].get_or_insert_with(colour);
            }
        }
        let colours = [screenshot.paper]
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
    /// Once it is full, a new colour gets the nearest.
    fn index(&mut self, colour: Rgb) -> u8 {
        *self.indices.entry(colour).or_insert_with(|| {
            if self.colours.len() < 255 {
                self.colours.push(colour);
            }
            let gap = |other: Rgb| {
                [(colour.0, other.0), (colour.1, other.1), (colour.2, other.2)]
                    .map(|(a, b)| u32::from(a.abs_diff(b)).pow(2))
            };
            (1..=255)
                .zip(&self.colours)
                .min_by_key(|&(_, &other)| gap(other).iter().sum::<u32>())
                .map_or(1, |(index, _)| index)
        })
    }
}
