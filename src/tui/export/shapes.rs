//! Draws line and block characters as rectangles. Drawn from a font, they would leave gaps between them.

/// The pixels of a cell, across and down.
pub const CELL: (usize, usize) = (10, 20);
pub const BASELINE: usize = 15;
pub const UNDERLINE: Patch = (0, 18, 10, 1);

/// A rectangle inside a character, in pixels: left, top, width and height.
pub type Patch = (usize, usize, usize, usize);

/// The characters with an arm to the left, the right, the top and the bottom: light ones, then heavy ones.
const ARMS: [[&str; 4]; 2] =
    [["─┐┘┤┬┴┼╮╯", "─┌└├┬┴┼╭╰", "│└┘├┤┴┼╰╯", "│┌┐├┤┬┼╭╮"], ["━┓┛┫┳┻╋", "━┏┗┣┳┻╋", "┃┗┛┣┫┻╋", "┃┏┓┣┫┳╋"]];

/// The rectangles that a character is made of, and their opacity. A letter has none.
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
        _ if ARMS.as_flattened().iter().any(|side| side.contains(symbol)) => arms(symbol),
        _ => return None,
    };
    Some((patches, 1.0))
}

/// The strokes of a line character, each from its middle to one edge.
fn arms(symbol: char) -> Vec<Patch> {
    let (width, height) = CELL;
    let mut patches = Vec::new();
    for (sides, thickness) in ARMS.into_iter().zip([2, 4]) {
        let x = (width - thickness) / 2;
        let y = (height - thickness) / 2;
        let arms = [
            (0, y, x + thickness, thickness),
            (x, y, width - x, thickness),
            (x, 0, thickness, y + thickness),
            (x, y, thickness, height - y),
        ];
        for (side, arm) in sides.into_iter().zip(arms) {
            if side.contains(symbol) {
                patches.push(arm);
            }
        }
    }
    patches
}
