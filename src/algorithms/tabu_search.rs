//! Tabu search (Glover, "Tabu Search, Part I").
//!
//! The search holds one grid, in which every box is a permutation. A *move* swaps two free cells of one box, and the
//! *neighbourhood* is all such moves. A move that was made recently is *tabu*, which means forbidden, for as many
//! steps as the *tenure* says.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::operators::{Initialisation, Mutation, MutationConfig};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::{
    Algorithm, CellSwap, Domain, Iteration, Populations, Pseudocode, Readout, Restart, Score, ScriptHooks,
    SearchContext, SingleGrid, TabuStatus, pseudocode,
};
use crate::sudoku::UnitKind;

// Each line gives the default, when a user can change it (`Live` means during a run), and the allowed values.
// `with restarts` adds the parameters of a restart.
parameters! {
    pub struct Params with restarts of one grid {
        /// The number of steps for which a move stays tabu after it was made.
        tenure: usize = 10, Live, Domain::count(0, 1000);
        /// Allow a tabu move after all if it gives the best grid so far.
        aspiration: bool = true, Live, Domain::Switch;
        /// Before the search, fill in every cell that has only one possible digit.
        propagate: bool = false, AtStart, Domain::Switch;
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

impl Algorithm for TabuSearch {
    type Params = Params;

    const NAME: &str = "Tabu search";
    const ITERATION: Iteration = Iteration::Step;

    fn describe(_: &Params) -> String {
        "One grid always makes the best swap, even if it is worse. Recent swaps are tabu (forbidden).".into()
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        if params.propagate {
            search.fill_forced_cells();
        }
        let current = search.random_grid(Initialisation::Permutations, UnitKind::Box);
        let neighbourhood = CellSwap::all_within(&search.problem, UnitKind::Box).into();
        Self { best_score: current.score(), current, neighbourhood, tabu_list: VecDeque::new() }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { Self::NAME;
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
        let mut moves = search.evaluate_swaps(self.current.get(), &self.neighbourhood);
        for candidate in &mut moves {
            if let Some(age) = self.tabu_list.iter().position(|&swap| swap == candidate.swap) {
                let steps_left = params.tenure - age;
                let is_best_so_far = candidate.score > self.best_score;
                candidate.status = if params.aspiration && is_best_so_far {
                    TabuStatus::Aspiration { steps_left }
                } else {
                    TabuStatus::Tabu { steps_left }
                };
            }
        }
        if let Some(swap) = search.make_best_move(&mut self.current, &moves) {
            self.tabu_list.push_front(swap);
        }
        self.best_score = self.best_score.max(self.current.score());
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(self.current.as_population())
    }

    fn restart(&mut self, _: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = MutationConfig::new(Mutation::UnitSwap, 1.0).within(UnitKind::Box);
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

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        vec![Readout::new("possible moves", self.neighbourhood.len())]
    }
}
