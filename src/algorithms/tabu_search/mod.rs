//! Tabu search (Glover, "Tabu Search, Part I").
//!
//! The search holds one grid, in which every box is a permutation. A *move* swaps two free cells of one box, and the
//! *neighbourhood* is all such moves. A move that was made recently is *tabu*, which means forbidden, for as many
//! steps as the *tenure* says.

mod story;

use std::collections::VecDeque;
use std::sync::Arc;

use crate::operators::{Initialisation, MutationConfig, Problem};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::{
    Algorithm, Child, Domain, EvenIfWorse, FavouredValues, FirstGrids, Outline, Populations, Pseudocode,
    Readout, Restart, Role, Score, ScriptHooks, SearchContext, SingleGrid, pseudocode,
};
use crate::sudoku::{Cell, Grid, UnitKind, fitness};

parameters! {
    pub struct Params with propagate and restarts of one grid {
        /// The number of steps for which a move stays tabu after it was made.
        tenure: usize = 10, Live, Domain::count(0, 1000);
        /// Allow a tabu move after all if it beats the best grid so far.
        aspiration: bool = true, Live, Domain::Switch;
    }
}

#[derive(Clone)]
pub struct TabuSearch {
    current: SingleGrid,
    neighbourhood: Arc<[CellSwap]>,
    /// The moves that are tabu, newest first.
    tabu_list: VecDeque<CellSwap>,
    best_score: Score,
}

/// A swap of two cells.
#[derive(Clone, Copy, PartialEq, Eq)]
struct CellSwap(Cell, Cell);

/// A swap, with the score of the grid that it leads to.
#[derive(Clone, Copy)]
struct Move {
    swap: CellSwap,
    score: Score,
    status: Status,
}

/// `steps_left` counts the steps for which a move stays tabu, this one included.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Allowed,
    Tabu {
        steps_left: usize,
    },
    /// The move is tabu, but is allowed because it beats the best grid so far.
    Aspiration,
}

impl Algorithm for TabuSearch {
    type Params = Params;

    const OUTLINE: Outline = Outline::one_grid("Tabu search", FirstGrids::RANDOM);

    fn describe(_: &Params) -> String {
        "One grid makes the best allowed swap, even if it is worse. Recent swaps are tabu (forbidden).".into()
    }

    fn start(_: &Params, search: &mut SearchContext) -> Self {
        let current = SingleGrid::random(Initialisation::Permutations, UnitKind::Box, search);
        let neighbourhood = all_swaps(&search.problem).into();
        Self { best_score: current.score(), current, neighbourhood, tabu_list: VecDeque::new() }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "evaluate every swap within a box, and choose the best that is allowed" => Select;
            "make that swap" => Mutate;
            "go on from the new grid" => Survive;
            "add the swap to the tabu list" => End;
        }
    }

    /// The search makes the best move that is not tabu, even if that makes the grid worse. The tabu list stops it
    /// from undoing the move at once, so it can leave a local optimum.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        self.tabu_list.truncate(params.tenure);
        let moves = self.evaluate_moves(params, search);

        // A move that is not tabu beats every move that is. Among equally good moves, one is drawn at random.
        let merit = |candidate: &Move| (candidate.is_allowed(), candidate.score);
        let best_merit = moves.iter().map(merit).max();
        let best_moves: Vec<&Move> =
            moves.iter().filter(|candidate| Some(merit(candidate)) == best_merit).collect();
        let Some(&chosen) = search.random.pick(&best_moves) else {
            // A grid without any move is only evaluated again, so that the step still counts.
            let same_grid = search.copy(Role::CurrentGrid, self.current.get());
            self.current.go_on_from(&same_grid, search);
            return;
        };
        search.tell(|trace| story::choice(trace, self.current.get(), &moves, chosen));

        let mut grid = search.copy(Role::CurrentGrid, self.current.get());
        chosen.swap.apply(&mut grid);
        search.tell(|trace| story::swap(trace, &grid));
        let neighbour = search.with_known_score(&grid, chosen.score);
        search.replace(self.current.as_population_mut(), 0, neighbour, EvenIfWorse::SearchGoesOn);
        self.tabu_list.push_front(chosen.swap);
        self.tabu_list.truncate(params.tenure);
        self.best_score = self.best_score.max(self.current.score());
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(self.current.as_population())
    }

    fn restart(&mut self, _: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = MutationConfig::swap_in_box();
        search.restart(self.current.as_population_mut(), restart, Initialisation::Permutations, &mutation);
        self.tabu_list.clear();
    }

    fn script_hooks(_: &Params) -> ScriptHooks {
        ScriptHooks::on_permutations(&[Hook::Objective], UnitKind::Box)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.current.as_population_mut());
        self.best_score = self.current.score();
    }

    fn favoured_values(&self, search: &SearchContext) -> Option<FavouredValues> {
        let grid = Grid::from_bytes(search.shape(), self.current.get().genes);
        let cells = self.tabu_list.iter().flat_map(|swap| [swap.0, swap.1]);
        Some(FavouredValues::current_grid(grid, "in a tabu swap", cells))
    }

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        vec![Readout::new("possible moves", self.neighbourhood.len())]
    }
}

impl TabuSearch {
    /// Scores the grid that each swap leads to. Each counts as one evaluation.
    fn evaluate_moves(&self, params: &Params, search: &mut SearchContext) -> Vec<Move> {
        let shape = search.shape();
        let mut grid = Child::copy_of(shape, self.current.get().genes);
        let mut moves = Vec::with_capacity(self.neighbourhood.len());
        for &swap in self.neighbourhood.iter() {
            swap.apply(&mut grid);
            let score = search.score_of(grid.genes(), Score::of_fitness(fitness(shape, grid.genes())));
            // The same swap again restores the current grid.
            swap.apply(&mut grid);
            moves.push(Move { swap, score, status: Status::Allowed });
        }
        search.evaluations += moves.len() as u64;

        for candidate in &mut moves {
            if let Some(age) = self.tabu_list.iter().position(|&swap| swap == candidate.swap) {
                let is_best_so_far = candidate.score > self.best_score;
                candidate.status = if params.aspiration && is_best_so_far {
                    Status::Aspiration
                } else {
                    Status::Tabu { steps_left: params.tenure - age }
                };
            }
        }
        moves
    }
}

impl CellSwap {
    fn apply(self, grid: &mut Child) {
        grid.genes.swap(self.0.index(), self.1.index());
    }
}

impl Move {
    fn is_allowed(&self) -> bool {
        !matches!(self.status, Status::Tabu { .. })
    }
}

/// Every swap of two free cells of one box.
fn all_swaps(problem: &Problem) -> Vec<CellSwap> {
    let mut swaps = Vec::new();
    for unit in problem.units(UnitKind::Box) {
        for (position, &second) in unit.free.iter().enumerate() {
            for &first in &unit.free[..position] {
                swaps.push(CellSwap(first, second));
            }
        }
    }
    swaps
}
