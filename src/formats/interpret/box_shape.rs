//! Finds the box shape of a puzzle. A 6x6 board, for example, may have boxes of 2x3 or of 3x2.

use crate::formats::entry::Doubt;
use crate::formats::error::ParseError;
use crate::sudoku::exact::{self, Effort, SolutionCount};
use crate::sudoku::{BLANK, Clash, Grid, MAX_SIDE, Shape, fitness};

/// Takes the shape that the user chose, or else the one that the file hints at, or else the best one.
/// It is an error if the givens clash in that shape.
pub fn choose(
    values: &[u8],
    usual: Shape,
    chosen: Option<Shape>,
    hint: Option<Shape>,
) -> Result<(Shape, Option<Doubt>), ParseError> {
    let (shape, doubt) = match (chosen, hint) {
        (Some(shape), _) if shape.side() == usual.side() => (shape, None),
        (_, Some(shape)) if fits(values, shape) => (shape, None),
        _ if usual.box_rows() == usual.box_columns() => (usual, None),
        _ => best_shape(values, usual),
    };
    if !fits(values, shape)
        && let Some(clash) = Clash::find(&Grid::from_values(shape, values.iter().copied()))
    {
        return Err(ParseError::Clash(clash.into()));
    }
    Ok((shape, doubt))
}

/// The shape that these givens would get if they were read from one line. `None` if several are as good.
pub fn infer_shape(givens: &Grid) -> Option<Shape> {
    let values: Vec<u8> = givens.values().collect();
    match choose(&values, Shape::usual(givens.side())?, None, None) {
        Err(_) | Ok((_, Some(Doubt::EqualShape(_)))) => None,
        Ok((shape, _)) => Some(shape),
    }
}

/// Of the shapes that the givens fit, prefers one with a unique solution, then one with any solution,
/// and then the usual one.
fn best_shape(values: &[u8], usual: Shape) -> (Shape, Option<Doubt>) {
    let shapes: Vec<Shape> =
        Shape::all_with_side(usual.side()).filter(|&shape| fits(values, shape)).collect();
    if let [only] = shapes[..] {
        return (only, None);
    }
    if shapes.is_empty() || values.iter().all(|&value| value == BLANK) {
        return (usual, None);
    }
    let rank =
        |shape| match exact::check(&Grid::from_values(shape, values.iter().copied()), Effort::Guesses(500)) {
            SolutionCount::Unique(_) => 0,
            SolutionCount::Several | SolutionCount::Undecided => 1,
            SolutionCount::None => 2,
        };
    let mut ranked: Vec<(u8, Shape)> = shapes.into_iter().map(|shape| (rank(shape), shape)).collect();
    ranked.sort_by_key(|&(rank, shape)| (rank, shape != usual));
    let (best_rank, best) = ranked[0];
    let (second_rank, second) = ranked[1];
    let doubt = if best_rank < second_rank { Doubt::WorseShape(second) } else { Doubt::EqualShape(second) };
    (best, Some(doubt))
}

/// Whether no unit repeats a value. That is so if each given adds 3 to the fitness.
pub fn fits(values: &[u8], shape: Shape) -> bool {
    // A grid is stored column by column. Copying each row into a column is fastest, and transposes the grid.
    let bytes: &mut [u8] =
        if shape.lanes() == 16 { &mut [BLANK; 16 * 16] } else { &mut [BLANK; MAX_SIDE * 64] };
    for (column, row) in bytes.chunks_exact_mut(shape.lanes()).zip(values.chunks_exact(shape.side())) {
        column[..row.len()].copy_from_slice(row);
    }
    let givens: u16 = values.iter().map(|&value| u16::from(value != BLANK)).sum();
    Shape::new(shape.box_columns(), shape.box_rows())
        .is_some_and(|transposed| fitness(transposed, bytes) == 3 * givens)
}
