//! Finds the alphabet of a puzzle, and with it the value of each token.

use crate::formats::error::ParseError;
use crate::formats::options::Alphabet::{self, FromOne, FromZero, Letters};
use crate::formats::token::{Token, count};
use crate::sudoku::BLANK;

/// The value of each token, in the alphabet that the user chose or else in the one that fits.
pub fn values(tokens: &[Token], side: usize, chosen: Option<Alphabet>) -> Result<Box<[u8]>, ParseError> {
    let alphabet = match chosen {
        Some(alphabet) => alphabet,
        None => infer(tokens, side)?,
    };
    let values: Box<[u8]> = tokens.iter().map(|&token| value(alphabet, token, side)).collect();
    match values.iter().position(|&value| usize::from(value) > side) {
        Some(index) => Err(ParseError::Value {
            row: index / side + 1,
            column: index % side + 1,
            found: tokens[index],
            side,
        }),
        None => Ok(values),
    }
}

/// A program may give its blank a name, as in `b = null`. Such a letter is too common to be a value.
pub fn replace_named_blanks(tokens: &mut [Token]) {
    let is_letter = |token: Token| matches!(token, Token::Letter(_));
    let Some(name) = tokens.iter().copied().find(|&token| is_letter(token)) else { return };
    let uses = count(tokens, |token| token == name);
    if uses == count(tokens, is_letter) && uses > tokens.len().isqrt() {
        for token in tokens.iter_mut().filter(|token| **token == name) {
            *token = Token::Blank(b'.');
        }
    }
}

/// The value of a token. It is greater than `side` if the alphabet has no such token.
fn value(alphabet: Alphabet, token: Token, side: usize) -> u8 {
    match (alphabet, token) {
        (_, Token::Blank(_) | Token::Empty)
        | (Letters, Token::Number(0))
        | (FromOne | FromZero, Token::X) => BLANK,
        (Letters, Token::X) if side < 24 => BLANK,
        (FromOne, Token::Number(number)) => number,
        (FromOne, Token::Letter(letter)) => letter + 10,
        (FromZero, Token::Number(number)) => number + 1,
        (FromZero, Token::Letter(letter)) => letter + 11,
        (Letters, Token::Letter(letter)) => letter + 1,
        (Letters, Token::Number(_)) | (_, Token::Unreadable) => u8::MAX,
    }
}

fn infer(tokens: &[Token], side: usize) -> Result<Alphabet, ParseError> {
    let invalid_in = |alphabet| count(tokens, |token| usize::from(value(alphabet, token, side)) > side);
    let zeros_in = |tokens: &[Token]| count(tokens, |token| token == Token::Number(0));
    let digits = count(tokens, |token| matches!(token, Token::Number(1..)));
    let letters = count(tokens, Token::is_value_letter);
    if letters > digits && invalid_in(Letters) <= invalid_in(FromOne) {
        let both_fit = digits == 0 && invalid_in(FromOne) == 0;
        return if both_fit { Err(ParseError::WhichAlphabet(Letters, FromOne)) } else { Ok(Letters) };
    }
    let zero_may_be_value = (1..=side).contains(&zeros_in(tokens))
        && invalid_in(FromZero) <= invalid_in(FromOne)
        && tokens.chunks(side).all(|row| zeros_in(row) <= 1);
    if !zero_may_be_value {
        return Ok(FromOne);
    }
    // 0 is a value if another sign marks the blanks, and the board is large enough to use 0-F.
    let has_other_blanks = tokens.iter().any(|token| token.is_blank());
    match (has_other_blanks, side > 9) {
        (true, true) => Ok(FromZero),
        (false, false) => Ok(FromOne),
        _ => Err(ParseError::WhichAlphabet(FromOne, FromZero)),
    }
}
