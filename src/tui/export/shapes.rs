//! Lines, blocks and dots as rectangles, which meet from cell to cell as no font's glyphs quite do.

use crate::tui::widgets::dots::{BITS, NO_DOTS};

/// The pixels of a cell, across and down.
pub const CELL: (usize, usize) = (10, 20);
pub const BASELINE: usize = 15;
pub const UNDERLINE: Patch = (0, 18, 10, 1);

/// Left, top, width and height.
pub type Patch = (usize, usize, usize, usize);

/// The characters with an arm to the left, the right, the top and the bottom: light ones, then heavy ones.
const ARMS: [[&str; 4]; 2] =
    [["─┐┘┤┬┴┼╮╯╴", "─┌└├┬┴┼╭╰╶", "│└┘├┤┴┼╰╯╵", "│┌┐├┤┬┼╭╮╷"], ["━┓┛┫┻╸", "━┏┗┣┻╺", "┃┗┛┣┫┻╹", "┃┏┓┣┫╻"]];

/// The patches that a character is made of and how much they cover, if it is no letter.
pub fn of(symbol: char) -> Option<(Vec<Patch>, f64)> {
    let (width, height) = CELL;
    let patches = match symbol {
        '░' | '▒' | '▓' => {
            return Some((vec![(0, 0, width, height)], f64::from(u32::from(symbol) - 0x2590) / 4.0));
        }
        '▀' => vec![(0, 0, width, height / 2)],
        '▉'..='▏' => {
            let eighths = (u32::from('▏') - u32::from(symbol)) as usize + 1;
            vec![(0, 0, eighths * width / 8, height)]
        }
        '▁'..='█' => {
            let tall = (u32::from(symbol) as usize - 0x2580) * height / 8;
            vec![(0, height - tall, width, tall)]
        }
        '\u{2800}'..='\u{28ff}' => {
            let is_set =
                |&(row, column): &(usize, usize)| (u32::from(symbol) - NO_DOTS) & BITS[row][column] != 0;
            let dots = (0..8).map(|dot| (dot / 2, dot % 2)).filter(is_set);
            dots.map(|(row, column)| (1 + 5 * column, 1 + 5 * row, 3, 3)).collect()
        }
        _ => Some(arms(symbol)).filter(|arms| !arms.is_empty())?,
    };
    Some((patches, 1.0))
}

fn arms(symbol: char) -> Vec<Patch> {
    let (width, height) = CELL;
    let of_weight = |(sides, thick): ([&'static str; 4], usize)| {
        let (x, y) = ((width - thick) / 2, (height - thick) / 2);
        let arms = [
            (0, y, x + thick, thick),
            (x, y, width - x, thick),
            (x, 0, thick, y + thick),
            (x, y, thick, height - y),
        ];
        sides.into_iter().zip(arms).filter(move |(side, _)| side.contains(symbol)).map(|(_, arm)| arm)
    };
    ARMS.into_iter().zip([2, 4]).flat_map(of_weight).collect()
}
