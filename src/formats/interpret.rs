//! Settles which alphabet and which box shape a puzzle's marks are in.

use std::fmt;

use super::Options;
use super::damage::Damage;
use super::mark::Mark;
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::sudoku::{BLANK, Clash, Grid, MAX_SIDE, Shape, fitness};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Alphabet {
    /// 1-9 then A-P, or plain numbers; 0 is a blank
    #[value(name = "1-9A-P")]
    FromOne,
    /// 0-9 then A-F; 0 is a value
    #[value(name = "0-F")]
    FromZero,
    /// Letters only; A is 1
    #[value(name = "A-Y")]
    Letters,
}

/// Why a box shape was taken, with the next best that the givens fit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    Certain,
    BetterThan(Shape),
    AsGoodAs(Shape),
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        clap::ValueEnum::to_possible_value(self).map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

impl Alphabet {
    /// The value of a mark. It is beyond the side if the alphabet has no such mark.
    fn value(self, mark: Mark, side: usize) -> u8 {
        match (self, mark) {
            (_, Mark::Blank(_) | Mark::Nothing)
            | (Self::Letters, Mark::Number(0))
            | (Self::FromOne | Self::FromZero, Mark::X) => BLANK,
            (Self::Letters, Mark::X) if side < 24 => BLANK,
            (Self::FromOne, Mark::Number(number)) => number,
            (Self::FromOne, Mark::Letter(letter)) => letter + 10,
            (Self::FromZero, Mark::Number(number)) => number + 1,
            (Self::FromZero, Mark::Letter(letter)) => letter + 11,
            (Self::Letters, Mark::Letter(letter)) => letter + 1,
            (Self::Letters, Mark::Number(_)) | (_, Mark::Unreadable) => u8::MAX,
        }
    }

    fn strays(self, marks: &[Mark], side: usize) -> usize {
        marks.iter().filter(|&&mark| usize::from(self.value(mark, side)) > side).count()
    }
}

/// Appends the puzzle's values, row by row, and returns its shape.
pub fn interpret(
    marks: &[Mark],
    options: Options,
    hint: Option<Shape>,
    values: &mut Vec<u8>,
) -> Result<(Shape, Basis), Damage> {
    let side = marks.len().isqrt();
    if side > MAX_SIDE && side * side == marks.len() {
        return Err(Damage::TooLarge(side));
    }
    let usual =
        Shape::usual(side).filter(|_| side * side == marks.len()).ok_or(Damage::CellCount(marks.len()))?;
    let alphabet = options.alphabet.map_or_else(|| infer_alphabet(marks, side), Ok)?;
    let start = values.len();
    values.extend(marks.iter().map(|&mark| alphabet.value(mark, side)));
    let values = &values[start..];
    if let Some(at) = values.iter().position(|&value| usize::from(value) > side) {
        return Err(Damage::Value { row: at / side + 1, column: at % side + 1, found: marks[at], side });
    }
    let settled =
        options.shape.filter(|shape| shape.side() == side).or(hint.filter(|&shape| fits(values, shape)));
    let (shape, basis) = match settled {
        Some(shape) => (shape, Basis::Certain),
        None if usual.box_rows() == usual.box_columns() => (usual, Basis::Certain),
        None => best_shape(values, usual),
    };
    if fits(values, shape) {
        return Ok((shape, basis));
    }
    Clash::find(&Grid::from_values(shape, values.iter().copied()))
        .map_or(Ok((shape, basis)), |clash| Err(Damage::Clash(clash.into())))
}

/// The shape that these givens would be read as from a line, if they settle it.
pub fn infer_shape(givens: &Grid) -> Option<Shape> {
    let marks: Vec<Mark> = givens.values().map(Mark::Number).collect();
    let read =
        interpret(&marks, Options { shape: None, alphabet: Some(Alphabet::FromOne) }, None, &mut Vec::new());
    read.ok().filter(|(_, basis)| !matches!(basis, Basis::AsGoodAs(_))).map(|(shape, _)| shape)
}

fn infer_alphabet(marks: &[Mark], side: usize) -> Result<Alphabet, Damage> {
    use Alphabet::{FromOne, FromZero, Letters};
    let (mut zeros, mut digits, mut letters) = (0, 0, 0);
    for &mark in marks {
        zeros += usize::from(mark == Mark::Number(0));
        digits += usize::from(matches!(mark, Mark::Number(1..)));
        letters += usize::from(matches!(mark, Mark::Letter(_)) && mark != Mark::X);
    }
    if letters > digits && Letters.strays(marks, side) <= FromOne.strays(marks, side) {
        let is_open = digits == 0 && FromOne.strays(marks, side) == 0;
        return if is_open { Err(Damage::WhichAlphabet(Letters, FromOne)) } else { Ok(Letters) };
    }
    let at_most_one_zero_a_row =
        || marks.chunks(side).all(|row| row.iter().filter(|&&mark| mark == Mark::Number(0)).count() <= 1);
    if zeros == 0
        || zeros > side
        || FromZero.strays(marks, side) > FromOne.strays(marks, side)
        || !at_most_one_zero_a_row()
    {
        return Ok(FromOne);
    }
    // 0 could be a value. It is, if something else marks the blanks and the board is one that uses 0-F.
    match (marks.iter().any(|mark| mark.is_blank()), side > 9) {
        (true, true) => Ok(FromZero),
        (false, false) => Ok(FromOne),
        _ => Err(Damage::WhichAlphabet(FromOne, FromZero)),
    }
}

/// Of the shapes that the givens fit, the one that makes the best puzzle: unique, or else solvable, and
/// among equals the usual one.
fn best_shape(values: &[u8], usual: Shape) -> (Shape, Basis) {
    let mut shapes: Vec<Shape> =
        Shape::all_with_side(usual.side()).filter(|&shape| fits(values, shape)).collect();
    if shapes.len() < 2 || values.iter().all(|&value| value == BLANK) {
        return (if shapes.len() == 1 { shapes[0] } else { usual }, Basis::Certain);
    }
    let flaw =
        |shape| match exact::check(&Grid::from_values(shape, values.iter().copied()), Effort::Guesses(500)) {
            SolutionCount::Unique(_) => 0,
            SolutionCount::Several | SolutionCount::Undecided => 1,
            SolutionCount::None => 2,
        };
    shapes.sort_by_key(|&shape| shape != usual);
    let mut ranked: Vec<(u8, Shape)> = shapes.into_iter().map(|shape| (flaw(shape), shape)).collect();
    ranked.sort_by_key(|&(flaw, _)| flaw);
    (
        ranked[0].1,
        if ranked[0].0 < ranked[1].0 { Basis::BetterThan(ranked[1].1) } else { Basis::AsGoodAs(ranked[1].1) },
    )
}

/// Whether no unit repeats a value, which is so if each given adds three to the fitness. The rows are
/// scored as columns, since that takes no reordering.
pub fn fits(values: &[u8], shape: Shape) -> bool {
    let bytes: &mut [u8] =
        if shape.lanes() == 16 { &mut [BLANK; 16 * 16] } else { &mut [BLANK; MAX_SIDE * 64] };
    for (column, row) in bytes.chunks_exact_mut(shape.lanes()).zip(values.chunks_exact(shape.side())) {
        column[..row.len()].copy_from_slice(row);
    }
    let givens: u16 = values.iter().map(|&value| u16::from(value != BLANK)).sum();
    Shape::new(shape.box_columns(), shape.box_rows())
        .is_some_and(|turned| fitness(turned, bytes) == 3 * givens)
}
