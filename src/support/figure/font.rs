//! The font of a figure. An SVG leaves the choice to its viewer, but a PNG has only the bundled font.

use std::collections::BTreeSet;

use ab_glyph::{Font, FontRef};
use anyhow::{Result, anyhow};
use plotters::style::{FontStyle, register_font};
use textwrap::core::display_width;

use super::model::Panel;
use crate::support::text;

pub const FONT: &str = "DejaVu Sans, Verdana, sans-serif";
/// The mean width of a letter in a label, in points.
pub const LETTER_WIDTH: i32 = 8;

pub fn register() -> Result<()> {
    register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| anyhow!("the font is damaged"))
}

/// An estimate of the width of the widest text, in points.
pub fn text_width(texts: impl IntoIterator<Item = impl AsRef<str>>) -> i32 {
    let letters = texts.into_iter().map(|text| display_width(text.as_ref())).max().unwrap_or(0);
    LETTER_WIDTH * letters.min(200) as i32
}

/// The characters in the panels that the bundled font does not have.
pub fn characters_missing_in_png(panels: &[Panel]) -> BTreeSet<char> {
    let mut missing = BTreeSet::new();
    let Ok(font) = FontRef::try_from_slice(dejavu::sans::regular()) else { return missing };
    for mut panel in panels.iter().cloned() {
        for words in panel.texts_mut() {
            missing.extend(words.chars().filter(|&character| font.glyph_id(character).0 == 0));
        }
    }
    missing
}

/// Writes each missing character by its number. As empty boxes, two different names would look the same.
pub fn replace_missing_characters(panels: &[Panel]) -> Vec<Panel> {
    let missing = characters_missing_in_png(panels);
    let drawable = |character: char| {
        if missing.contains(&character) { text::code_point(character) } else { character.to_string() }
    };
    let mut panels = panels.to_vec();
    for words in panels.iter_mut().flat_map(Panel::texts_mut) {
        *words = words.chars().map(drawable).collect();
    }
    panels
}
