//! Whole runs of `ejection-guided`.

use crate::algorithms::Preset;
use crate::run::testing::{after, fingerprint, small};
use crate::run::{Run, Status, Stop, Timeline};
use crate::search::trace::EventKind;
use crate::sudoku::testing::{bundled, unsolvable};
use crate::sudoku::{Clash, Puzzle, Shape};
use crate::support::simd::testing::on_every_level;

/// Without moves of ejection, only the guesses can fill the grid.
const ONLY_GUESSES: &str = "ejection-guided:moves=0,sharpening=2";

#[test]
fn it_solves_boards_of_every_shape() {
    let empty = [(2, 24), (5, 6)].map(|(rows, columns)| Puzzle::empty(Shape::new(rows, columns).unwrap()));
    for puzzle in ["4x4", "6x6", "hard", "12x12", "16x16#20", "36x36"].map(bundled).into_iter().chain(empty) {
        let mut run = Run::new(&puzzle, &small("ejection-guided:moves=20,sharpening=1"), 1);
        assert_eq!(run.finish(), Stop::Solved, "{}", puzzle.name());
    }
}

#[test]
fn the_estimates_sharpen_at_the_wanted_rate_and_leave_few_gaps() {
    let puzzle = bundled("25x25");
    let mut run = Run::new(&puzzle, &small("ejection-guided:moves=0,sharpening=0.5"), 1);
    run.step();
    while run.stop().is_none() && Status::of(&run).favoured.is_some() {
        assert!(Clash::find(run.best()).is_none() && run.best().keeps(puzzle.givens()));
        run.step();
    }
    // The certainty starts near 50%, and gains half a point in each sweep.
    assert!((50..200).contains(&run.steps()), "{} steps", run.steps());
    assert!(run.best().empty_cells() <= 10, "{} gaps", run.best().empty_cells());
}

#[test]
fn the_example_of_the_readme_soon_makes_estimates() {
    assert!(include_str!("../../../README.md").contains("49x49 --preset ejection-guided --set moves=5 "));
    let run = Run::new(&bundled("49x49"), &Preset::open_variant("ejection-guided:moves=5").unwrap(), 1);
    assert!(Status::of(&after(60, run)).favoured.is_some());
}

#[test]
fn a_guess_is_made_even_if_no_solution_exists() {
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &small(ONLY_GUESSES), 1));
    let places_digits = (1..100).any(|step| {
        let generation = timeline.generation(step).unwrap();
        generation
            .trace
            .events
            .iter()
            .any(|event| matches!(event.kind, EventKind::Own { name: "place most likely", .. }))
    });
    assert!(places_digits);
}

#[test]
fn every_instruction_set_makes_the_same_guess() {
    let fresh = Run::new(&bundled("25x25"), &small(ONLY_GUESSES), 1);
    let runs = on_every_level(|| fingerprint(&after(10, fresh.clone())));
    assert!(runs[0].0.favoured.is_some() && runs.iter().all(|run| *run == runs[0]));
}
