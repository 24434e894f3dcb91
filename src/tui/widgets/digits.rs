//! Solid digits and capital letters, large enough for the back row.

use crate::tui::theme::{Theme, ThemeName};

/// Each symbol is three pixels wide and five tall. A pixel is half a character.
const FONT: [(&str, [&str; 5]); 3] = [
    (
        "0123456789?",
        [
            "### .#. ### ### #.# ### ### ### ### ### ###",
            "#.# ##. ..# ..# #.# #.. #.. ..# #.# #.# ..#",
            "#.# .#. ### .## ### ### ### .#. ### ### .##",
            "#.# .#. #.. ..# ..# ..# #.# .#. #.# ..# ...",
            "### ### ### ### ..# ### ### .#. ### ### .#.",
        ],
    ),
    (
        "ABCDEFGHIJKLM",
        [
            ".#. ##. ### ##. ### ### ### #.# ### ..# #.# #.. #.#",
            "#.# #.# #.. #.# #.. #.. #.. #.# .#. ..# #.# #.. ###",
            "### ##. #.. #.# ##. ##. #.# ### .#. ..# ##. #.. ###",
            "#.# #.# #.. #.# #.. #.. #.# #.# .#. #.# #.# #.. #.#",
            "#.# ##. ### ##. ### #.. ### #.# ### ### #.# ### #.#",
        ],
    ),
    (
        "NOPQRSTUVWXYZ",
        [
            "### .#. ### .#. ##. .## ### #.# #.# #.# #.# #.# ###",
            "#.# #.# #.# #.# #.# #.. .#. #.# #.# #.# #.# #.# ..#",
            "#.# #.# ### #.# ##. .#. .#. #.# #.# ### .#. .#. .#.",
            "#.# #.# #.. ##. #.# ..# .#. #.# #.# ### #.# .#. #..",
            "#.# .#. #.. .## #.# ##. .#. ### .#. #.# #.# .#. ###",
        ],
    ),
];

/// The most rows for a symbol that `fits` allows. It is 1, for ordinary text, if nothing larger is possible.
pub fn largest(theme: &Theme, fits: impl Fn(u16) -> bool) -> u16 {
    [8, 5, 3].into_iter().find(|&rows| theme.name != ThemeName::Ascii && fits(rows)).unwrap_or(1)
}

/// The columns of one symbol that takes this many rows. One row is ordinary text.
pub fn columns(rows: u16) -> u16 {
    if rows == 1 { 1 } else { 3 * zoom(rows) }
}

/// How many times the font is enlarged to fill this many rows.
fn zoom(rows: u16) -> u16 {
    (2 * rows / 5).max(1)
}

/// Text as this many rows of characters. A symbol that the font lacks stands small in the middle of its place.
pub fn enlarged(text: &str, rows: u16) -> Vec<String> {
    if rows == 1 {
        return vec![text.into()];
    }
    let zoom = usize::from(zoom(rows));
    let top = (2 * usize::from(rows)).saturating_sub(5 * zoom) / 2;
    let mut lines = vec![String::new(); rows.into()];
    for (index, symbol) in text.chars().enumerate() {
        let drawing = FONT
            .iter()
            .find_map(|(symbols, drawing)| Some((symbols.find(symbol.to_ascii_uppercase())?, drawing)));
        for (row, line) in lines.iter_mut().enumerate() {
            if index > 0 {
                line.extend(std::iter::repeat_n(' ', zoom));
            }
            let Some((place, drawing)) = drawing else {
                let shown = if row == usize::from(rows - 1) / 2 { symbol } else { ' ' };
                line.extend((0..3 * zoom).map(|x| if x == 3 * zoom / 2 { shown } else { ' ' }));
                continue;
            };
            for x in 0..3 * zoom {
                let is_set = |y: usize| {
                    let pixels = y.checked_sub(top).and_then(|y| drawing.get(y / zoom));
                    pixels.is_some_and(|pixels| pixels.as_bytes()[4 * place + x / zoom] == b'#')
                };
                line.push(match (is_set(2 * row), is_set(2 * row + 1)) {
                    (true, true) => '█',
                    (true, false) => '▀',
                    (false, true) => '▄',
                    (false, false) => ' ',
                });
            }
        }
    }
    lines
}
