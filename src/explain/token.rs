//! The values that people type, a number up to 99 or a letter, each as one gene.

use crate::search::trace::GeneLayout;
use crate::sudoku::BLANK;

/// A gene of 0 would be a blank.
const ZERO: u8 = 100;
const LETTERS: u8 = 128;

pub fn gene(word: &str) -> Option<u8> {
    match (word.as_bytes(), word.parse::<u8>()) {
        (&[letter], _) if letter.is_ascii_alphabetic() => Some(LETTERS + letter),
        (_, Ok(0)) => Some(ZERO),
        (_, number) => number.ok().filter(|&number| number < ZERO),
    }
}

pub fn is_letter(gene: u8) -> bool {
    gene >= LETTERS
}

/// A grid's symbol, or what was typed.
pub fn show(layout: GeneLayout, gene: u8) -> String {
    match (layout, gene) {
        (GeneLayout::Grid(shape), _) => shape.symbol(gene),
        (_, BLANK) => ".".into(),
        (_, LETTERS..) => char::from(gene - LETTERS).into(),
        _ => (gene % ZERO).to_string(),
    }
}
