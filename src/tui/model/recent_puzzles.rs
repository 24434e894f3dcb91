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

    /// On the box shape of one of the puzzles here, if it was guessed.
    pub fn remark_on(&self, puzzle: &Puzzle) -> Option<String> {
        let index = Reference::parse(puzzle.name()).number.unwrap_or(1).checked_sub(1)?;
        self.collections().find(|puzzles| puzzles.name_of(index) == puzzle.name())?.remark(index)
    }

    /// Keeps the puzzles, under a name of their own if they came without one.
    pub fn keep(&mut self, mut puzzles: Collection) -> Arc<Collection> {
        if puzzles.name() == Collection::CUSTOM {
            let is_taken = |name: &String| {
                self.kept.iter().any(|kept| kept.name() == name && !kept.holds_the_same_as(&puzzles))
            };
            let mut names = [Collection::CUSTOM.into()]
                .into_iter()
                .chain((2..=u32::MAX).map(|number| format!("{}-{number}", Collection::CUSTOM)));
            let name = names.find(|name| !is_taken(name)).unwrap_or_default();
            puzzles.rename(&name);
        }
        let puzzles = Arc::new(puzzles);
        if library::source(puzzles.name()).is_none() {
            self.kept.retain(|kept| kept.name() != puzzles.name());
            self.kept.push(Arc::clone(&puzzles));
        }
        puzzles
    }
}
