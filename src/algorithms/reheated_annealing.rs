//! Simulated annealing that reheats, after Lewis, "Metaheuristics can solve Sudoku puzzles".
//!
//! The search holds one grid, in which every box is a permutation. A *move* tries a *neighbour* of that grid, which
//! is a copy with two cells of one box swapped. A *chain* is a fixed number of moves at one temperature.

use crate::operators::{Initialisation, MutationConfig};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::story::NarratedEvent;
use crate::search::trace::{EventKind, Trace};
use crate::search::{
    Acceptance, Algorithm, Domain, FirstGrids, Outline, Populations, Pseudocode, Readout, Restart, Score,
    ScriptHooks, SearchContext, SingleGrid, pseudocode,
};
use crate::sudoku::UnitKind;

/// The screen is drawn between steps, and a single move would change too little to be worth drawing.
const MOVES_PER_STEP: usize = 100;
/// The number of random moves from which the first temperature is worked out.
const RANDOM_WALK_LENGTH: usize = 200;

const AFTER_RANDOM_WALK: FirstGrids = FirstGrids {
    line: "make a random grid, and find the first temperature by random moves",
    origin: "drawn at random, and then changed by random moves",
};
const CHANGE_TEMPERATURE: EventKind = EventKind::Own { name: "change temperature", phase: "Temperature" };

parameters! {
    pub struct Params with propagate and restarts of one grid {
        /// The temperature is multiplied by this factor after each chain of moves.
        cooling_factor: f64 = 0.99, Live, Domain::Number { min: 0.0, max: 1.0, step: 0.01 };
        /// The search is reheated after this many chains in a row that end no better than they began.
        reheat_after: usize = 20, Live, Domain::count(1, 10_000);
        /// The length of a chain, as a fraction of the square of the number of free cells.
        chain: f64 = 1.0, Live, Domain::Number { min: 0.0, max: 2.0, step: 0.05 };
    }
}

#[derive(Clone)]
pub struct ReheatedAnnealing {
    current: SingleGrid,
    first_temperature: f64,
    temperature: f64,
    moves_in_chain: usize,
    score_before_chain: Score,
    /// How many chains in a row have ended no better than they began.
    stagnant_chains: usize,
}

impl Algorithm for ReheatedAnnealing {
    type Params = Params;

    const OUTLINE: Outline = Outline::one_grid("Annealing with reheating", AFTER_RANDOM_WALK);

    fn describe(_: &Params) -> String {
        "One grid is changed a little at a time. The temperature falls, and rises again when the search is stuck.".into()
    }

    fn start(_: &Params, search: &mut SearchContext) -> Self {
        let mut current = SingleGrid::random(Initialisation::Permutations, UnitKind::Box, search);
        let temperature = spread_of_random_walk(&mut current, search);
        Self {
            score_before_chain: current.score(),
            current,
            first_temperature: temperature,
            temperature,
            moves_in_chain: 0,
            stagnant_chains: 0,
        }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "repeat 100 times";
            "  swap two cells of a box in a copy of the grid" => Mutate;
            "  accept it if it is no worse, and otherwise only by chance" => Survive;
            "  after a chain, cool or else reheat" => CHANGE_TEMPERATURE;
            "begin the next step" => End;
        }
    }

    /// A worse neighbour is accepted by chance, as in plain annealing, and the temperature T falls after each chain.
    /// When the search has become too cold to leave a local optimum, T gets its first value again.
    ///
    /// P(accept) = exp(−loss of fitness / T), and after each chain T ← cooling factor × T.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let free_cells = search.problem.free().len();
        let chain_length = (params.chain * free_cells.pow(2) as f64) as usize;
        for _ in 0..MOVES_PER_STEP {
            let acceptance = Acceptance::metropolis(self.temperature, &mut search.random);
            let neighbour = self.current.neighbour(&MutationConfig::swap_in_box(), search);
            let neighbour = search.evaluate(&neighbour);
            if search.accepts(acceptance, neighbour, self.current.get()) {
                self.current.set(neighbour);
            }
            if search.is_solved() {
                return;
            }
            self.moves_in_chain += 1;
            if self.moves_in_chain >= chain_length {
                self.end_chain(params, search);
            }
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations::of(self.current.as_population())
    }

    fn restart(&mut self, _: &Params, restart: Restart, search: &mut SearchContext) {
        let mutation = MutationConfig::swap_in_box();
        search.restart(self.current.as_population_mut(), restart, Initialisation::Permutations, &mutation);
    }

    fn script_hooks(_: &Params) -> ScriptHooks {
        ScriptHooks::on_permutations(&[Hook::Mutate, Hook::Objective], UnitKind::Box)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.current.as_population_mut());
        self.score_before_chain = self.current.score();
    }

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        vec![Readout::new("chains without improvement", self.stagnant_chains)]
    }

    fn temperature(&self, _: &Params, _: &SearchContext) -> Option<f64> {
        Some(self.temperature)
    }
}

impl ReheatedAnnealing {
    fn end_chain(&mut self, params: &Params, search: &mut SearchContext) {
        if self.current.score() > self.score_before_chain {
            self.stagnant_chains = 0;
        } else {
            self.stagnant_chains += 1;
        }
        let before = self.temperature;
        if self.stagnant_chains >= params.reheat_after {
            self.temperature = self.first_temperature;
            search.tell(|trace| tell_of_reheating(trace, before, self.temperature));
            self.stagnant_chains = 0;
        } else {
            self.temperature *= params.cooling_factor;
            search.tell(|trace| tell_of_cooling(trace, before, params.cooling_factor));
        }
        self.score_before_chain = self.current.score();
        self.moves_in_chain = 0;
    }
}

/// Makes random moves, accepts them all, and returns the standard deviation of the scores on the way.
fn spread_of_random_walk(current: &mut SingleGrid, search: &mut SearchContext) -> f64 {
    let mut scores = Vec::new();
    for _ in 0..RANDOM_WALK_LENGTH {
        let neighbour = current.neighbour(&MutationConfig::swap_in_box(), search);
        current.set(search.evaluate(&neighbour));
        scores.push(f64::from(current.score().value()));
        if search.is_solved() {
            break;
        }
    }
    let count = scores.len() as f64;
    let mean = scores.iter().sum::<f64>() / count;
    let variance = scores.iter().map(|score| (score - mean) * (score - mean)).sum::<f64>() / count;
    variance.sqrt()
}

fn tell_of_cooling(trace: &mut Trace, before: f64, factor: f64) {
    let after = before * factor;
    let sentence = format!(
        "A chain of moves is over, so the temperature falls from {before:.3} to {factor} × {before:.3} = {after:.3}."
    );
    trace.add_story(CHANGE_TEMPERATURE, move |_| NarratedEvent::new("cooling", &sentence));
}

fn tell_of_reheating(trace: &mut Trace, before: f64, after: f64) {
    let sentence = format!(
        "Too many chains in a row have ended no better than they began. So the search is reheated, from the temperature {before:.3} to {after:.3}."
    );
    trace.add_story(CHANGE_TEMPERATURE, move |_| NarratedEvent::new("reheating", &sentence));
}
