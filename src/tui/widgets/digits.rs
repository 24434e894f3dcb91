//! Digits drawn with lines, large enough for the back row.

/// The digits 1 to 9, each as three rows.
const LIGHT: [[&str; 3]; 9] = [
    ["╶╮ ", " │ ", "╶┴╴"],
    ["╶─╮", "╭─╯", "╰─╴"],
    ["╶─╮", "╶─┤", "╶─╯"],
    ["╷ ╷", "╰─┤", "  ╵"],
    ["╭─╴", "╰─╮", "╶─╯"],
    ["╭─╴", "├─╮", "╰─╯"],
    ["╶─╮", "  │", "  ╵"],
    ["╭─╮", "├─┤", "╰─╯"],
    ["╭─╮", "╰─┤", "╶─╯"],
];
/// Each light stroke, and under it the heavy one.
const STROKES: [&str; 2] = ["─│╭╮╰╯├┤┴╶╴╷╵", "━┃┏┓┗┛┣┫┻╺╸╻╹"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Weight {
    Light,
    Heavy,
}

/// The rows of a symbol at a size of 1, 3 or 5 characters each way. Only 1 to 9 grow; the rest are centred.
pub fn glyph(symbol: char, size: u16, weight: Weight) -> Vec<String> {
    let size = usize::from(size);
    if size == 1 || !('1'..='9').contains(&symbol) {
        let row = |row| format!("{:^size$}", if row == size / 2 { symbol } else { ' ' });
        return (0..size).map(row).collect();
    }
    let mut rows = LIGHT[symbol as usize - '1' as usize].map(String::from).to_vec();
    if size == 5 {
        rows = stretched(&rows);
    }
    if weight == Weight::Heavy {
        rows = rows.iter().map(|row| row.chars().map(heavy).collect()).collect();
    }
    rows
}

/// Turns 3 by 3 characters into 5 by 5, by making each stroke longer to the right and downwards.
fn stretched(rows: &[String]) -> Vec<String> {
    let to_the_right = |stroke: char| if "─╭╰├┴╶".contains(stroke) { '─' } else { ' ' };
    let below = |stroke: char| if "│╭╮├┤╷".contains(stroke) { '│' } else { ' ' };
    let mut larger = Vec::new();
    for row in rows {
        let wide: String = row.chars().flat_map(|stroke| [stroke, to_the_right(stroke)]).take(5).collect();
        let next = wide.chars().map(below).collect();
        larger.extend([wide, next]);
    }
    larger.truncate(5);
    larger
}

fn heavy(stroke: char) -> char {
    let mut pairs = STROKES[0].chars().zip(STROKES[1].chars());
    pairs.find(|&(light, _)| light == stroke).map_or(stroke, |(_, heavy)| heavy)
}
