//! The puzzles that ship inside the program.

use std::sync::LazyLock;

use include_dir::include_dir;

use super::collection::Collection;
use super::options::Options;
use crate::sudoku::Puzzle;
use crate::support::bundle::Bundle;

static BUNDLE: Bundle = Bundle(include_dir!("$CARGO_MANIFEST_DIR/puzzles"));

/// A bundled file, which holds one puzzle or several.
pub struct BundledFile {
    /// The file's first comment.
    pub about: &'static str,
    pub puzzles: Collection,
}

/// Every bundled file. They are read once, when first needed.
pub fn files() -> &'static [BundledFile] {
    static FILES: LazyLock<Vec<BundledFile>> =
        LazyLock::new(|| BUNDLE.files().map(|(name, source)| read(name, source)).collect());
    &FILES
}

fn read(name: &str, source: &'static str) -> BundledFile {
    BundledFile {
        about: source.lines().next().unwrap_or_default().trim_start_matches("# "),
        puzzles: Collection::parse(name, source, Options::default()).expect("bundled puzzles are tested"),
    }
}

pub fn names() -> impl Iterator<Item = &'static str> {
    BUNDLE.names()
}

pub fn source(name: &str) -> Option<&'static str> {
    BUNDLE.source(name)
}

impl Puzzle {
    /// The puzzle in Figure 1 of both papers by Moraglio and others.
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "a test reads every bundled puzzle")]
    pub fn classic() -> Self {
        let source = source("classic").expect("classic is bundled");
        read("classic", source).puzzles.get(0).expect("classic is valid")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::Singles;
    use crate::sudoku::exact::{self, Effort, SolutionCount};

    #[test]
    fn every_bundled_puzzle_up_to_25x25_has_exactly_one_solution() {
        for puzzle in files()
            .iter()
            .flat_map(|file| file.puzzles.iter())
            .map(Result::unwrap)
            .filter(|puzzle| !puzzle.shape().is_wide())
        {
            let verdict = exact::check(puzzle.givens(), Effort::Guesses(100_000));
            assert!(matches!(verdict, SolutionCount::Unique(_)), "{}: {}", puzzle.name(), verdict.word());
        }
    }

    #[test]
    fn singles_solve_easy_but_neither_medium_nor_hard() {
        let by_singles = |name| Singles::NakedAndHidden.apply(Puzzle::open(name).unwrap().givens()).is_full();
        assert_eq!(["easy", "medium", "hard"].map(by_singles), [true, false, false]);
    }
}
