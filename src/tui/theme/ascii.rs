//! Replacement characters for terminals without Unicode, or with few symbols.

/// The thick lines of an outline.
const HEAVY: &str = "━┃┏┓┗┛┣┫┳┻╋";

/// The nearest character that the fonts of the old Windows console have.
pub fn for_old_console(glyph: char) -> char {
    const MISSING: [&str; 2] = [HEAVY, "╭╮╰╯╌┊▏▎▍▋▊▉▁▂▃▅▆▇▶◀◆◇★✓↻"];
    const PRESENT: [&str; 2] = ["═║╔╗╚╝╠╣╦╩╬", "┌┐└┘-|▌▌▌▌██▄▄▄▄██►◄♦○*√@"];
    let missing = MISSING.into_iter().flat_map(str::chars);
    let present = PRESENT.into_iter().flat_map(str::chars);
    missing.zip(present).find(|&(missing, _)| missing == glyph).map_or(glyph, |(_, present)| present)
}

/// The nearest ASCII for a character of the screen.
pub fn ascii(glyph: char) -> char {
    match glyph {
        _ if glyph.is_ascii() => glyph,
        '━' => '=',
        _ if HEAVY.contains(glyph) => '#',
        '─' | '–' | '−' | '╌' => '-',
        '│' | '┊' | '▍' | '▎' | '▏' => '|',
        '\u{2500}'..='\u{257f}' | '✓' => '+',

        '●' | '•' | '◇' => 'o',
        '◆' | '★' => '*',
        '░' | '·' | '…' => '.',
        '▒' => ':',
        '▓' => '%',
        '▀' => '"',
        '▁' | '▂' | '▃' => '_',
        '▄' | '▅' | '▆' | '▌' | '▋' | '▊' => '=',
        '\u{2580}'..='\u{259f}' | '■' => '#',
        '▼' | '↓' => 'v',
        '▲' | '↑' => '^',
        '▶' | '→' | '›' => '>',
        '←' | '‹' | '◀' => '<',

        '↻' => '@',
        '×' => 'x',
        'μ' => 'm',
        'λ' => 'l',
        _ => '?',
    }
}
