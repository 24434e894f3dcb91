//! Stage 4: turns the tokens of a raw puzzle into values, and finds its box shape.

mod alphabet;
mod box_shape;

pub use self::box_shape::infer_shape;
use super::classify::ends_in_many_zeros;
use super::confidence::Confidence;
use super::entry::{Damaged, Doubt, Entry, Givens, Layout, RawPuzzle};
use super::error::ParseError;
use super::options::Options;
use super::token::Token;
use crate::sudoku::{BLANK, MAX_SIDE, Shape};
use crate::support::text;

/// The entry for a raw puzzle. There is none for a banner, such as a line of 81 asterisks.
pub fn interpret(mut puzzle: RawPuzzle, options: Options) -> Option<Entry> {
    if !puzzle.is_grid()
        && puzzle.tokens.iter().all(|token| matches!(token, Token::Blank(sign) if *sign != b'.'))
    {
        return None;
    }
    alphabet::replace_named_blanks(&mut puzzle.tokens);
    let givens = match givens_of(&puzzle, options) {
        Ok(givens) => givens,
        Err(error) => return Some(damaged(&puzzle, error).into()),
    };
    let is_empty = givens.values.iter().all(|&value| value == BLANK);
    let confidence = if !givens.values.contains(&BLANK) {
        Confidence::Full
    } else if is_empty && (puzzle.is_grid() || !puzzle.note.is_empty()) {
        // Programs hold grids of zeros that they fill in later.
        Confidence::Noise
    } else {
        Confidence::Puzzle
    };
    let note = text::excerpt(&puzzle.note).into();
    Some(Entry { line: puzzle.line_of_row(0), note, givens: Ok(givens), confidence })
}

/// A short cut past stages 2 to 4 for a line that is a valid 9x9 puzzle and nothing else, as most lines of
/// a large file are. It gives the same entry as they would.
pub fn plain_9x9(line: &str, number: usize, options: Options) -> Option<Entry> {
    let bytes = <&[u8; 81]>::try_from(line.as_bytes()).ok()?;
    // Sums of bytes become vector instructions.
    let count = |test: fn(u8) -> bool| bytes.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    let dots = count(|byte| byte == b'.');
    let zeros = count(|byte| byte == b'0');
    let digits = count(|byte| byte.is_ascii_digit());
    let has_one_kind_of_blank = (dots == 0) != (zeros == 0);
    if dots + digits != 81 || !has_one_kind_of_blank || ends_in_many_zeros(line) || options.alphabet.is_some()
    {
        return None;
    }
    let values = bytes.map(|byte| byte.saturating_sub(b'0'));
    if !box_shape::fits(&values, Shape::CLASSIC) {
        return None;
    }
    let givens = Givens { shape: Shape::CLASSIC, values: values.into(), doubt: None };
    Some(Entry { line: number, note: Box::default(), givens: Ok(givens), confidence: Confidence::Puzzle })
}

fn givens_of(puzzle: &RawPuzzle, options: Options) -> Result<Givens, ParseError> {
    let tokens = &puzzle.tokens;
    let side = tokens.len().isqrt();
    let is_square = side * side == tokens.len();
    let usual = match Shape::usual(side) {
        Some(shape) if is_square => shape,
        _ if is_square && side > MAX_SIDE => return Err(ParseError::TooLarge(side)),
        _ => return Err(ParseError::CellCount(tokens.len())),
    };
    let values = alphabet::values(tokens, side, options.alphabet)?;
    let (shape, mut doubt) = box_shape::choose(&values, usual, options.shape, puzzle.shape_hint)?;
    if !puzzle.is_grid() && may_be_rounded(tokens) {
        doubt = Some(Doubt::MayBeRounded);
    }
    Ok(Givens { shape, values, doubt })
}

/// Whether the tokens are those of a line that [`ends_in_many_zeros`].
fn may_be_rounded(tokens: &[Token]) -> bool {
    let last_given = tokens.iter().rposition(|&token| token != Token::Number(0));
    tokens.len() == 81 && matches!(last_given, Some(8..15)) && !tokens.iter().any(|token| token.is_blank())
}

fn damaged(puzzle: &RawPuzzle, error: ParseError) -> Damaged {
    let row = if let ParseError::Value { row, .. } = error { row - 1 } else { 0 };
    let confidence = match (&error, &puzzle.layout) {
        (ParseError::TooLarge(_) | ParseError::WhichAlphabet(..), _) => Confidence::Puzzle,
        (_, Layout::Rows(lines)) => Confidence::of_grid(&puzzle.tokens, lines.len()),
        (_, Layout::Line(_)) => Confidence::of_line(&puzzle.tokens),
    };
    Damaged { line: puzzle.line_of_row(row), error, confidence }
}
