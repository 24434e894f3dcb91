//! Exercises on the fitness of a 4x4 grid.

use super::{Difficulty, Exercise, row};
use crate::operators::{Initialisation, Problem};
use crate::sudoku::{Grid, Shape, UnitKind};
use crate::support::random::Random;
use crate::support::text;

const SIDE: usize = 4;
const UNIT_NAMES: [&str; 3] = ["rows", "columns", "boxes"];

const TASK: &str = "Count the different digits in each row, in each column and in each 2x2 box. The fitness of the \
                    grid is the sum of all these counts. Give the sums for the rows, the columns and the boxes, and \
                    the fitness.";

/// A random exercise, or `None` if the grid has too few repeated digits to be worth counting.
pub fn random_exercise(random: &mut Random) -> Option<Exercise> {
    let mut grid = Grid::empty(Shape::new(2, 2)?);
    let permuted_units = UnitKind::ALL[random.below(UnitKind::ALL.len())];
    let problem = Problem::new(grid.clone());
    problem.randomise(Initialisation::Permutations, permuted_units, grid.bytes_mut(), random);

    let mut working = Vec::new();
    let mut sums = Vec::new();
    for (kind, name) in UnitKind::ALL.into_iter().zip(UNIT_NAMES) {
        let counts: Vec<u32> = (0..SIDE).map(|unit| grid.values_in(kind, unit).count_ones()).collect();
        working.push(format!("The {name} have {} different digits.", text::listed(&counts)));
        sums.push(counts.iter().sum::<u32>());
    }
    let kinds_with_repeats = sums.iter().filter(|&&sum| (sum as usize) < SIDE * SIDE).count();
    if kinds_with_repeats < 2 {
        return None;
    }

    let digits: Vec<u8> = grid.values().collect();
    let mut given = vec![row("column", 1..=SIDE)];
    for (number, values) in (1..).zip(digits.chunks(SIDE)) {
        given.push(row(format!("row {number}"), values));
    }
    sums.push(grid.fitness().into());
    Some(Exercise {
        title: "counting fitness".into(),
        task: TASK.into(),
        given,
        working,
        answer: vec![row("counted in", UNIT_NAMES.into_iter().chain(["fitness"])), row("sum", sums)],
        difficulty: Difficulty::default(),
    })
}
