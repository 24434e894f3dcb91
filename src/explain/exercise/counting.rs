//! Problems on the fitness of a small grid.

use super::{Exercise, cells, table};
use crate::operators::{Initialisation, Problem};
use crate::sudoku::{Grid, Shape, UnitKind};
use crate::support::random::Random;
use crate::support::text;

const KINDS: [&str; 3] = ["rows", "columns", "boxes"];

pub fn draw(random: &mut Random) -> Option<Exercise> {
    let mut grid = Grid::empty(Shape::new(2, 2)?);
    Problem::new(grid.clone()).randomise(
        Initialisation::Permutations,
        UnitKind::ALL[random.below(3)],
        grid.bytes_mut(),
        random,
    );
    let counts = UnitKind::ALL
        .map(|kind| (0..4).map(|unit| grid.values_in(kind, unit).count_ones()).collect::<Vec<_>>());
    let sums = counts.each_ref().map(|counts| counts.iter().sum::<u32>());
    let values: Vec<u8> = grid.values().collect();
    let rows = (1..).zip(values.chunks(4)).map(|(number, row)| (format!("row {number}"), cells(row)));
    let working = KINDS
        .iter()
        .zip(&counts)
        .map(|(kind, counts)| format!("The {kind} have {} different values.", text::listed(counts)));
    (sums.iter().filter(|&&sum| sum < 16).count() > 1).then(|| Exercise {
        title: "counting fitness".into(),
        task: "Fitness is the number of different values in each row, column and 2x2 box, all added up. Give this grid's fitness.".into(),
        given: table([("column".into(), cells(1..=4))].into_iter().chain(rows)),
        working: working.collect(),
        answer: table([("of", cells(KINDS.into_iter().chain(["all"]))), ("fitness", cells(sums.into_iter().chain([grid.fitness().into()])))]),
    })
}
