//! Turns the characters of a screen into pixels.

use std::collections::HashMap;

use ab_glyph::{Font, FontRef, point};
use anyhow::Result;

use super::screenshot::{Glyph, Screenshot};
use super::shapes::{self, BASELINE, CELL, Patch, UNDERLINE};
use crate::support::figure::encode_png;
use crate::tui::theme::Rgb;

/// The height of the font's line, at which its letters are a cell wide.
const FONT_SIZE: f32 = 19.3;

/// For each pixel of a character, row by row, how much of the text colour it gets, from 0 to 255.
pub type AlphaMask = [u8; CELL.0 * CELL.1];

/// Draws each character once, and keeps the result.
pub struct GlyphCache {
    /// A regular font, a bold one, and one with more characters.
    fonts: [FontRef<'static>; 3],
    /// The key is the character, whether it is bold, and whether it is underlined.
    masks: HashMap<(char, bool, bool), AlphaMask>,
}

impl GlyphCache {
    pub fn new() -> Result<Self> {
        let [regular, bold, wide] =
            [dejavu::sans_mono::regular(), dejavu::sans_mono::bold(), dejavu::sans::regular()]
                .map(FontRef::try_from_slice);
        Ok(Self { fonts: [regular?, bold?, wide?], masks: HashMap::new() })
    }

    pub fn mask(&mut self, glyph: Glyph) -> AlphaMask {
        let key = (glyph.symbol, glyph.is_bold, glyph.is_underlined);
        if let Some(&mask) = self.masks.get(&key) {
            return mask;
        }
        let mut mask = [0; CELL.0 * CELL.1];
        match shapes::of(glyph.symbol) {
            Some((patches, opacity)) => {
                for patch in patches {
                    fill(&mut mask, patch, (255.0 * opacity) as u8);
                }
            }
            None => self.draw_letter(glyph, &mut mask),
        }
        if glyph.is_underlined {
            fill(&mut mask, UNDERLINE, 255);
        }
        *self.masks.entry(key).or_insert(mask)
    }

    /// The first font that has this character.
    pub fn font_for(&self, symbol: char, is_bold: bool) -> Option<&FontRef<'static>> {
        [usize::from(is_bold), 0, 2]
            .map(|index| &self.fonts[index])
            .into_iter()
            .find(|font| font.glyph_id(symbol).0 != 0)
    }

    fn draw_letter(&self, glyph: Glyph, mask: &mut AlphaMask) {
        let font = self.font_for(glyph.symbol, glyph.is_bold).unwrap_or(&self.fonts[0]);
        let placed =
            font.glyph_id(glyph.symbol).with_scale_and_position(FONT_SIZE, point(0.0, BASELINE as f32));
        let Some(outline) = font.outline_glyph(placed) else { return };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, opacity| {
            let x = corner.x + x as f32;
            let y = corner.y + y as f32;
            if (0.0..CELL.0 as f32).contains(&x) && (0.0..CELL.1 as f32).contains(&y) {
                mask[y as usize * CELL.0 + x as usize] = (255.0 * opacity) as u8;
            }
        });
    }
}

fn fill(mask: &mut AlphaMask, (left, top, width, height): Patch, alpha: u8) {
    for y in top..top + height {
        mask[y * CELL.0 + left..][..width].fill(alpha);
    }
}

/// The index in the whole picture of one pixel of a character, on a screen with this many columns.
pub fn pixel_index(cell: usize, pixel: usize, columns: usize) -> usize {
    let x = cell % columns * CELL.0 + pixel % CELL.0;
    let y = cell / columns * CELL.1 + pixel / CELL.0;
    y * columns * CELL.0 + x
}

pub fn png(screenshot: &Screenshot) -> Result<Vec<u8>> {
    let mut glyphs = GlyphCache::new()?;
    let mut pixels = vec![[0; 3]; screenshot.cells.len() * CELL.0 * CELL.1];
    for (cell, &glyph) in screenshot.cells.iter().enumerate() {
        for (pixel, alpha) in glyphs.mask(glyph).into_iter().enumerate() {
            let Rgb(red, green, blue) = glyph.background.mixed(glyph.foreground, f64::from(alpha) / 255.0);
            pixels[pixel_index(cell, pixel, screenshot.columns)] = [red, green, blue];
        }
    }
    let size = ((screenshot.columns * CELL.0) as u32, (screenshot.rows() * CELL.1) as u32);
    encode_png(size, pixels.as_flattened())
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
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
        let glyphs = GlyphCache::new().unwrap();
        let folders = [
            "src/tui/views",
            "src/tui/widgets",
            "src/tui/dialogs",
            "src/tui/component",
            "src/explain",
            "assets/lessons",
            "assets/glossary.txt",
        ];
        for symbol in folders
            .map(|folder| sources(&root.join(folder)))
            .concat()
            .chars()
            .filter(|symbol| !symbol.is_ascii())
        {
            assert!(shapes::of(symbol).is_some() || glyphs.font_for(symbol, true).is_some(), "{symbol}");
            assert_ne!(crate::tui::ascii(symbol), '?', "{symbol}");
        }
    }

    #[test]
    fn box_lines_reach_the_edges_of_their_cells() {
        let mut glyphs = GlyphCache::new().unwrap();
        let cross = glyphs.mask(Glyph {
            symbol: '┼',
            foreground: Rgb::WHITE,
            background: Rgb::BLACK,
            is_bold: false,
            is_underlined: false,
        });
        assert!(
            (0..CELL.0).all(|x| cross[9 * CELL.0 + x] == 255)
                && (0..CELL.1).all(|y| cross[y * CELL.0 + 4] == 255)
        );
    }
}
