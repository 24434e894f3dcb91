//! Cells as pixels.

use std::collections::HashMap;

use ab_glyph::{Font, FontRef, point};
use anyhow::Result;

use super::screenshot::{Glyph, Screenshot};
use super::shapes::{self, BASELINE, CELL, Patch, UNDERLINE};
use crate::support::figure::encode_png;
use crate::tui::theme::Rgb;

/// The height of the font's line, at which its letters are a cell wide.
const FONT_SIZE: f32 = 19.3;

/// How much ink each pixel of a cell gets, row by row, from 0 to 255.
pub type Cover = [u8; CELL.0 * CELL.1];

pub struct Typecase {
    /// Regular, bold, and one with more characters.
    fonts: [FontRef<'static>; 3],
    cast: HashMap<(char, bool, bool), Cover>,
}

impl Typecase {
    pub fn new() -> Result<Self> {
        let [regular, bold, wide] =
            [dejavu::sans_mono::regular(), dejavu::sans_mono::bold(), dejavu::sans::regular()]
                .map(FontRef::try_from_slice);
        Ok(Self { fonts: [regular?, bold?, wide?], cast: HashMap::new() })
    }

    pub fn cover(&mut self, glyph: Glyph) -> Cover {
        let key = (glyph.symbol, glyph.is_bold, glyph.is_underlined);
        if let Some(&cover) = self.cast.get(&key) {
            return cover;
        }
        let mut cover = [0; CELL.0 * CELL.1];
        match shapes::of(glyph.symbol) {
            Some((patches, share)) => {
                for patch in patches {
                    fill(&mut cover, patch, (255.0 * share) as u8);
                }
            }
            None => self.letter(glyph, &mut cover),
        }
        if glyph.is_underlined {
            fill(&mut cover, UNDERLINE, 255);
        }
        *self.cast.entry(key).or_insert(cover)
    }

    pub fn font_for(&self, symbol: char, is_bold: bool) -> Option<&FontRef<'static>> {
        [usize::from(is_bold), 0, 2]
            .map(|index| &self.fonts[index])
            .into_iter()
            .find(|font| font.glyph_id(symbol).0 != 0)
    }

    fn letter(&self, glyph: Glyph, cover: &mut Cover) {
        let font = self.font_for(glyph.symbol, glyph.is_bold).unwrap_or(&self.fonts[0]);
        let placed =
            font.glyph_id(glyph.symbol).with_scale_and_position(FONT_SIZE, point(0.0, BASELINE as f32));
        let Some(outline) = font.outline_glyph(placed) else { return };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, share| {
            let (x, y) = (corner.x + x as f32, corner.y + y as f32);
            if (0.0..CELL.0 as f32).contains(&x) && (0.0..CELL.1 as f32).contains(&y) {
                cover[y as usize * CELL.0 + x as usize] = (255.0 * share) as u8;
            }
        });
    }
}

fn fill(cover: &mut Cover, (left, top, width, height): Patch, ink: u8) {
    (top..top + height).for_each(|y| cover[y * CELL.0 + left..][..width].fill(ink));
}

/// Where a cell's pixel lies among all, for a picture of so many columns.
pub fn pixel_index(cell: usize, pixel: usize, columns: usize) -> usize {
    (cell / columns * CELL.1 + pixel / CELL.0) * columns * CELL.0 + cell % columns * CELL.0 + pixel % CELL.0
}

pub fn png(screenshot: &Screenshot) -> Result<Vec<u8>> {
    let (mut typecase, mut pixels) =
        (Typecase::new()?, vec![[0; 3]; screenshot.cells.len() * CELL.0 * CELL.1]);
    for (cell, &glyph) in screenshot.cells.iter().enumerate() {
        for (pixel, ink) in typecase.cover(glyph).into_iter().enumerate() {
            let Rgb(red, green, blue) = glyph.paper.mixed(glyph.ink, f64::from(ink) / 255.0);
            pixels[pixel_index(cell, pixel, screenshot.columns)] = [red, green, blue];
        }
    }
    encode_png(
        ((screenshot.columns * CELL.0) as u32, (screenshot.rows() * CELL.1) as u32),
        pixels.as_flattened(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sources(path: &std::path::Path) -> String {
        match std::fs::read_dir(path) {
            Ok(entries) => entries.map(|entry| sources(&entry.unwrap().path())).collect(),
            Err(_) => std::fs::read_to_string(path).unwrap(),
        }
    }

    #[test]
    fn every_character_of_the_screen_can_be_drawn_and_has_a_stand_in() {
        let (root, typecase) = (std::path::Path::new(env!("CARGO_MANIFEST_DIR")), Typecase::new().unwrap());
        let folders = [
            "src/tui/views",
            "src/tui/widgets",
            "src/tui/dialogs",
            "src/tui/component",
            "src/explain",
            "assets/lessons",
        ];
        for symbol in folders
            .map(|folder| sources(&root.join(folder)))
            .concat()
            .chars()
            .filter(|symbol| !symbol.is_ascii())
        {
            assert!(shapes::of(symbol).is_some() || typecase.font_for(symbol, true).is_some(), "{symbol}");
            assert_ne!(crate::tui::ascii(symbol), '?', "{symbol}");
        }
    }

    #[test]
    fn box_lines_reach_the_edges_of_their_cells() {
        let mut typecase = Typecase::new().unwrap();
        let cross = typecase.cover(Glyph {
            symbol: '┼',
            ink: Rgb::WHITE,
            paper: Rgb::BLACK,
            is_bold: false,
            is_underlined: false,
        });
        assert!(
            (0..CELL.0).all(|x| cross[9 * CELL.0 + x] == 255)
                && (0..CELL.1).all(|y| cross[y * CELL.0 + 4] == 255)
        );
    }
}
