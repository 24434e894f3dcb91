//! Backtracking (Golomb and Baumert, "Backtrack Programming"). It is *exact*: given enough time, it finds a solution
//! or shows that there is none.
//!
//! The search holds one partial grid, which never repeats a digit. The *candidates* of an empty cell are the digits
//! that would repeat nothing. At a *dead end*, the next cell has no candidate, so an earlier choice must be wrong.

mod story;
#[cfg(test)]
mod tests;

use crate::search::param::parameters;
use crate::search::{
    Algorithm, Child, Domain, FavouredValues, FirstGrids, Outline, Populations, Pseudocode, Readout, Role,
    Score, SearchContext, SingleGrid, pseudocode,
};
use crate::sudoku::{BLANK, Cell, Grid, MAX_SIDE, UnitKind, Values};
use crate::support::choice::{Choice, choices};

const GIVENS: FirstGrids = FirstGrids { line: "start from the givens", origin: "made from the givens" };

parameters! {
    pub struct Params with propagate {
        /// Which empty cell is filled next.
        next_cell: NextCell = NextCell::ReadingOrder, Live, Domain::among(NextCell::ALL);
    }
}

choices! {
    pub enum NextCell {
        /// The next cell is the first empty one, row by row.
        ReadingOrder = "reading-order",
        /// The next cell is the one with the fewest candidates, so a dead end is found early.
        FewestCandidates = "fewest-candidates",
    }
}

#[derive(Clone)]
pub struct Backtracking {
    grid: Grid,
    /// The digits that each row, column and box of the grid holds.
    digits_in_unit: [[Values; MAX_SIDE]; 3],
    /// The cells in the order in which they were filled. The last one is still empty, and is filled next.
    path: Vec<Visit>,
    /// The grid at the last dead end.
    evaluated: SingleGrid,
}

/// A cell, with the candidates that have not been tried in it yet.
#[derive(Clone, Copy)]
struct Visit {
    cell: Cell,
    untried: Values,
}

impl Algorithm for Backtracking {
    type Params = Params;
    const OUTLINE: Outline = Outline::one_grid("Backtracking", GIVENS);

    fn describe(_: &Params) -> String {
        "Cells are filled one by one. When no digit fits, the last digits are taken back.".into()
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let shape = search.shape();
        let grid = search.problem.givens().clone();
        let mut digits_in_unit = [[0; MAX_SIDE]; 3];
        for kind in UnitKind::ALL {
            for (unit, digits) in digits_in_unit[kind as usize].iter_mut().enumerate().take(shape.side()) {
                *digits = grid.values_in(kind, unit);
            }
        }
        let givens = Child::copy_of(shape, grid.bytes());
        let evaluated = SingleGrid::new(shape, search.evaluate(&givens));
        let mut backtracking = Self { grid, digits_in_unit, path: Vec::new(), evaluated };
        backtracking.path.extend(backtracking.next_visit(params, search));
        backtracking
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "while the next cell has a candidate";
            "  place one that was not tried yet" => story::CHOOSE;
            "stop at the dead end" => story::DEAD_END;
            "evaluate the grid" => story::EVALUATE;
            "take back digits, until a cell has another candidate" => story::STEP_BACK;
            "repeat" => End;
        }
    }

    /// A step goes forward to the next dead end, and then back to the last cell that has a candidate left to try.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        if search.is_solved() || search.has_no_solution {
            return;
        }
        let mut placed = 0;
        while let Some(visit) = self.path.last_mut()
            && let Some(digit) = search.random.pick_bit(visit.untried)
        {
            let before = *visit;
            visit.untried &= !(1 << digit);
            self.place(before.cell, digit as u8);
            placed += 1;
            search.tell(|trace| story::choice(trace, self, before));
            let Some(next) = self.next_visit(params, search) else { break };
            self.path.push(next);
        }
        search.tell(|trace| story::dead_end(trace, self));

        // Each digit placed is one evaluation. A step that can place none still counts as one.
        search.evaluations += placed.max(1);
        self.evaluate_grid(search);
        if search.is_solved() {
            return;
        }

        while self.path.pop_if(|visit| visit.untried == 0).is_some() {
            if let Some(&earlier) = self.path.last() {
                search.tell(|trace| story::step_back(trace, &self.grid, earlier));
                self.take_back(earlier.cell);
            }
        }
        if self.path.is_empty() {
            search.has_no_solution = true;
            search.tell(story::no_solution);
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        let other_bytes = size_of_val(self.path.as_slice());
        Populations { other_bytes, ..Populations::of(self.evaluated.as_population()) }
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.evaluated.as_population_mut());
    }

    fn favoured_values(&self, _: &SearchContext) -> Option<FavouredValues> {
        Some(story::current_grid(self))
    }

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        let open = self.path.iter().filter(|visit| visit.untried != 0).count();
        vec![Readout::new("cells with untried candidates", open)]
    }
}

impl Backtracking {
    /// The empty cell to fill next, if there is one.
    fn next_visit(&self, params: &Params, search: &SearchContext) -> Option<Visit> {
        let mut empty_cells = search.problem.free().iter().copied().filter(|&cell| self.grid[cell] == BLANK);
        let cell = match params.next_cell {
            NextCell::ReadingOrder => empty_cells.next()?,
            NextCell::FewestCandidates => {
                empty_cells.min_by_key(|&cell| self.candidates(cell).count_ones())?
            }
        };
        Some(Visit { cell, untried: self.candidates(cell) })
    }

    fn candidates(&self, cell: Cell) -> Values {
        let shape = self.grid.shape();
        let mut candidates = shape.all_values();
        for kind in UnitKind::ALL {
            let (unit, _) = shape.locate(kind, cell);
            candidates &= !self.digits_in_unit[kind as usize][unit];
        }
        candidates
    }

    fn place(&mut self, cell: Cell, digit: u8) {
        self.grid[cell] = digit;
        for kind in UnitKind::ALL {
            let (unit, _) = self.grid.shape().locate(kind, cell);
            self.digits_in_unit[kind as usize][unit] |= 1 << digit;
        }
    }

    fn take_back(&mut self, cell: Cell) {
        let digit = std::mem::replace(&mut self.grid[cell], BLANK);
        for kind in UnitKind::ALL {
            let (unit, _) = self.grid.shape().locate(kind, cell);
            self.digits_in_unit[kind as usize][unit] &= !(1 << digit);
        }
    }

    /// Lets the run remember the grid if it is the fullest so far.
    fn evaluate_grid(&mut self, search: &mut SearchContext) {
        let mut grid = search.copy(Role::CurrentGrid, self.evaluated.get());
        grid.genes.copy_from_slice(self.grid.bytes());
        search.tell(|trace| story::new_grid(trace, &grid));
        let individual = search.with_known_score(&grid, Score::of_fitness(self.grid.fitness()));
        search.tell(|trace| story::replaces(trace, individual, self.evaluated.get()));
        self.evaluated.set(individual);
    }
}
