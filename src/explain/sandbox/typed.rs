//! Parents, masks and cuts, as people write them.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};

use crate::explain::token;
use crate::support::text;

/// Positions, counted from 0.
pub type Cuts = RangeInclusive<usize>;

/// Reads `1 2 3`, `[0, 1, 2]`, `ABC` or `0110`. One `|` marks the head, and two what lies between them.
pub fn parent(typed: &str) -> Result<(Vec<u8>, Option<Cuts>)> {
    let pieces = pieces(typed);
    let gene = |word: &String| {
        token::gene(word).with_context(|| {
            format!(
                "'{}' is no letter or number up to 99; write the values as in \"1 2 3\"",
                text::excerpt(word)
            )
        })
    };
    let cuts = match &pieces.iter().map(Vec::len).collect::<Vec<_>>()[..] {
        [_] => None,
        [head @ (1..), _] => Some(0..=head - 1),
        [head, middle @ (1..), _] => Some(*head..=head + middle - 1),
        _ => anyhow::bail!("write one | after the head, or two around at least one value"),
    };
    Ok((pieces.iter().flatten().map(gene).collect::<Result<_>>()?, cuts))
}

pub fn mask(typed: &str) -> Result<Vec<u8>> {
    let number = |word: &String| {
        word.parse::<u8>().ok().with_context(|| {
            format!("'{}' is no entry of a mask; write it as in \"1 2 2\"", text::excerpt(word))
        })
    };
    pieces(typed).iter().flatten().map(number).collect()
}

/// Reads `4-7`, or `4` for the first four.
pub fn cuts(typed: &str, length: usize) -> Result<Cuts> {
    let (from, to) = typed.split_once(['-', '–']).unwrap_or(("1", typed));
    let ends = from.trim().parse::<usize>().ok().zip(to.trim().parse::<usize>().ok());
    let (from, to) = ends.with_context(|| {
        format!("'{}' are no cuts; write the first and the last position, as in 4-7", text::excerpt(typed))
    })?;
    ensure!(
        1 <= from && from <= to && to <= length,
        "the cuts {from}-{to} must be positions from 1 to {length}, the smaller first"
    );
    Ok(from - 1..=to - 1)
}

/// The words between the bars, each of them one value.
fn pieces(typed: &str) -> Vec<Vec<String>> {
    let is_gap = |letter: char| letter.is_whitespace() || ",;[](){}'\"".contains(letter);
    let pieces: Vec<Vec<&str>> =
        typed.split('|').map(|piece| piece.split(is_gap).filter(|word| !word.is_empty()).collect()).collect();
    let is_run_together = pieces.iter().all(|words| words.len() <= 1)
        || pieces.iter().flatten().all(|word| word.len() > 2 && word.chars().all(|bit| "01".contains(bit)));
    let values = |word: &&str| -> Vec<String> {
        if is_run_together || word.chars().all(char::is_alphabetic) {
            word.chars().map(String::from).collect()
        } else {
            vec![(*word).into()]
        }
    };
    pieces.iter().map(|words| words.iter().flat_map(values).collect()).collect()
}
