//! Digits drawn with lines, large enough for the back row.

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
    let Some(rows) = symbol
        .to_digit(10)
        .and_then(|digit| LIGHT.get((digit as usize).checked_sub(1)?))
        .filter(|_| size > 1)
    else {
        return (0..size)
            .map(|row| format!("{:^size$}", if row == size / 2 { symbol } else { ' ' }))
            .collect();
    };
    let mut rows: Vec<Vec<char>> = rows.iter().map(|row| row.chars().collect()).collect();
    if size == 5 {
        for row in &mut rows {
            let after = |stroke: char| if "─╭╰├┴╶".contains(stroke) { '─' } else { ' ' };
            *row = vec![row[0], after(row[0]), row[1], after(row[1]), row[2]];
        }
        for gap in [2, 1] {
            let below =
                rows[gap - 1].iter().map(|&stroke| if "│╭╮├┤╷".contains(stroke) { '│' } else { ' ' });
            rows.insert(gap, below.collect());
        }
    }
    let weighted = |stroke: char| match STROKES[0].chars().position(|light| light == stroke) {
        Some(index) if weight == Weight::Heavy => STROKES[1].chars().nth(index).unwrap_or(stroke),
        _ => stroke,
    };
    rows.into_iter().map(|row| row.into_iter().map(weighted).collect()).collect()
}
