//! The puzzles that the user has opened, typed or pasted, which stay in the picker.

use std::sync::Arc;

use crate::formats::library;
use crate::formats::{Collection, Reference};
use crate::sudoku::{Grid, Puzzle};

#[derive(Default)]
pub struct RecentPuzzles {
    /// The oldest first.
    kept: Vec<Arc<Collection>>,
    /// A puzzle that was typed in part.
    pub draft: Option<Grid>,
}

impl RecentPuzzles {
    /// The newest first.
    pub fn collections(&self) -> impl Iterator<Item = &Arc<Collection>> {
        self.kept.iter().rev()
    }

    /// The remark that the puzzle's box shape was guessed, if it is one of these puzzles and it was.
    pub fn remark_on(&self, puzzle: &Puzzle) -> Option<String> {
        let index = Reference::parse(puzzle.name()).number.unwrap_or(1).checked_sub(1)?;
        self.collections().find(|puzzles| puzzles.name_of(index) == puzzle.name())?.remark(index)
    }

    /// Keeps the puzzles, unless they are bundled ones. Typed or pasted puzzles get a name of their own.
    pub fn keep(&mut self, mut puzzles: Collection) -> Arc<Collection> {
        if puzzles.name() == Collection::CUSTOM {
            puzzles.rename(&self.free_name(&puzzles));
        }
        let puzzles = Arc::new(puzzles);
        if library::source(puzzles.name()).is_none() {
            self.kept.retain(|kept| kept.name() != puzzles.name());
            self.kept.push(Arc::clone(&puzzles));
        }
        puzzles
    }

    /// The first of `custom`, `custom-2` and so on that no other puzzles have.
    fn free_name(&self, puzzles: &Collection) -> String {
        let mut name = Collection::CUSTOM.to_owned();
        let mut number = 1;
        while self.kept.iter().any(|kept| kept.name() == name && !kept.holds_the_same_as(puzzles)) {
            number += 1;
            name = format!("{}-{number}", Collection::CUSTOM);
        }
        name
    }
}
