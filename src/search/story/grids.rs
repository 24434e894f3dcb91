//! The grids that an event is about. Each cell has a *mark*, which says where its digit came from or what
//! happened to it. The view turns a mark into a style, and the handout turns it into a letter.

use std::collections::BTreeSet;

use super::Labels;
use crate::search::trace::{Genes, Participant};
use crate::sudoku::{BLANK, Cell, Grid, Shape};
use crate::support::text;

pub struct Grids {
    pub shape: Shape,
    pub all: Vec<MarkedGrid>,
    /// The index of the grid to show if there is room for only one.
    pub main: usize,
    /// The marks that have a meaning of their own in these grids.
    meanings: Vec<(CellMark, String)>,
}

pub struct MarkedGrid {
    pub title: String,
    /// Its fitness or another figure, with the name of that figure.
    pub figure: String,
    pub genes: Genes,
    /// One mark for each of the genes.
    marks: Vec<CellMark>,
    /// For a parent, its number among the parents.
    pub parent: Option<usize>,
}

/// A legend lists the marks in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellMark {
    /// The child has this digit from the parent with this number.
    FromParent(usize),
    /// Several parents have this digit here, and no mask says which of them gave it.
    Shared,
    /// No parent has this digit here.
    FromNoParent,
    Changed,
    Placed,
    Erased,
    /// The search has tried to fill this cell.
    Tried,
    Empty,
    /// A parent's digit that the child does not take.
    NotTaken,
    Guessed,
    Given,
}

impl Grids {
    pub fn new(labels: &Labels, grids: Vec<MarkedGrid>) -> Self {
        Self {
            shape: labels.generation.shape,
            main: grids.len().saturating_sub(1),
            all: grids,
            meanings: Vec::new(),
        }
    }

    /// The grids of some individuals, as they are. The first is the main one.
    pub fn of_individuals(labels: &Labels, individuals: &[(Participant, String)]) -> Self {
        let grids = individuals.iter().map(|(who, title)| MarkedGrid::of(labels, *who, title)).collect();
        Self { main: 0, ..Self::new(labels, grids) }
    }

    /// Two individuals, with a mark on each cell in which they differ.
    pub fn compared(labels: &Labels, old: Participant, new: Participant) -> Self {
        let [old, new] = [old, new].map(|who| MarkedGrid::of(labels, who, &labels.label(who)));
        Self::differing(labels, old, new).meaning(CellMark::Changed, "different")
    }

    /// Two grids, with a mark on each cell in which they differ.
    pub fn differing(labels: &Labels, mut first: MarkedGrid, mut second: MarkedGrid) -> Self {
        for cell in labels.generation.shape.cells() {
            if first.genes[cell] != second.genes[cell] {
                first.set_mark(cell, CellMark::Changed);
                second.set_mark(cell, CellMark::Changed);
            }
        }
        Self::new(labels, vec![first, second])
    }

    /// Gives a mark its words for the legend.
    pub fn meaning(mut self, mark: CellMark, words: impl Into<String>) -> Self {
        self.meanings.push((mark, words.into()));
        self
    }

    /// Each mark that occurs in the `shown` grids, with its meaning.
    pub fn legend(&self, shown: &[MarkedGrid]) -> Vec<(CellMark, String)> {
        let mut marks = BTreeSet::new();
        for grid in shown {
            marks.extend(self.shape.cells().map(|cell| grid.mark(cell)));
        }
        marks.into_iter().map(|mark| (mark, self.words_for(mark))).collect()
    }

    fn words_for(&self, mark: CellMark) -> String {
        if let Some((_, words)) = self.meanings.iter().find(|(other, _)| *other == mark) {
            return words.clone();
        }
        let words = match mark {
            CellMark::FromParent(_) => "from a parent",
            CellMark::Shared => "in several parents",
            CellMark::FromNoParent => "in no parent",
            CellMark::Changed => "changed",
            CellMark::Placed => "placed",
            CellMark::Erased => "erased",
            CellMark::Tried => "tried",
            CellMark::Empty => "· empty",
            CellMark::NotTaken => "not taken",
            CellMark::Guessed => "guessed",
            CellMark::Given => "given",
        };
        words.into()
    }
}

impl MarkedGrid {
    /// A grid in which each cell is marked as given, guessed or empty.
    fn new(labels: &Labels, title: &str, figure: String, genes: &[u8]) -> Self {
        let givens = &labels.generation.givens;
        let mark = |cell: Cell| match genes[cell] {
            BLANK => CellMark::Empty,
            digit if digit == givens[cell] => CellMark::Given,
            _ => CellMark::Guessed,
        };
        let marks = (0..genes.len()).map(Cell::at).map(mark).collect();
        Self { title: title.into(), figure, genes: genes.into(), marks, parent: None }
    }

    pub fn of(labels: &Labels, who: Participant, title: &str) -> Self {
        let figure = format!("{} {}", labels.score_name(), labels.score(who));
        Self::new(labels, title, figure, &labels.trace().get(who).genes)
    }

    /// A grid on the way to a child.
    pub fn unfinished(labels: &Labels, title: &str, genes: &[u8]) -> Self {
        let score = labels.score_of(genes);
        Self::new(labels, title, format!("{} {}", score.name(), score.shown()), genes)
    }

    /// A grid whose figure is its number of empty cells.
    pub fn partial(labels: &Labels, title: &str, grid: &Grid) -> Self {
        Self::new(labels, title, text::counted(grid.empty_cells(), "empty cell"), grid.bytes())
    }

    /// Gives each guessed digit the mark that `mark` chooses for its cell.
    pub fn mark_guesses(&mut self, mark: impl Fn(Cell) -> CellMark) {
        for (index, old_mark) in self.marks.iter_mut().enumerate() {
            if *old_mark == CellMark::Guessed {
                *old_mark = mark(Cell::at(index));
            }
        }
    }

    pub fn set_mark(&mut self, cell: Cell, mark: CellMark) {
        self.marks[cell.index()] = mark;
    }

    pub fn caption(&self) -> String {
        format!("{}: {}", self.title, self.figure)
    }

    pub fn mark(&self, cell: Cell) -> CellMark {
        self.marks[cell.index()]
    }
}
