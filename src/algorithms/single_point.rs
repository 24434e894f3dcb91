//! Searches that hold one grid: the hill climbers of Moraglio, Togelius and Lucas, "Product Geometric
//! Crossover for the Sudoku Puzzle", and simulated annealing.

use crate::operators::{Initialisation, Mutation, MutationConfig};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::trace::event::{Choice as Pick, Duel, Pseudocode, pseudocode};
use crate::search::{
    Algorithm, Domain, Evaluation, Individual, Population, Populations, Readout, ScriptHooks, SearchContext,
};
use crate::sudoku::UnitKind;
use crate::support::choice::Choice;

/// One step is this many moves, so that it is worth a frame.
const MOVES_A_STEP: usize = 100;

parameters! {
    pub struct ClimberParams {
        /// Chance that a move mutates the grid at all.
        mutation: f64 = 1.0, Live, Domain::SHARE, if |p| p.mutator != Mutation::None;
        /// The move.
        mutator: Mutation = Mutation::RepeatedRowSwap, Live, Domain::among(Mutation::GEOMETRIC);
        /// Also take moves that leave the fitness as it is.
        accept_ties: bool = true, Live, Domain::Switch;
        /// What the first grid holds.
        start: Initialisation = Initialisation::Permutations, Restart, Domain::among(Initialisation::ALL);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
    }
}

parameters! {
    pub struct AnnealingParams {
        /// Chance that a move mutates the grid at all.
        mutation: f64 = 1.0, Live, Domain::SHARE, if |p| p.mutator != Mutation::None;
        /// The warmer, the more often a worse grid is taken.
        temperature: f64 = 0.45, Live, Domain::Number { min: 0.0, max: 2.0, step: 0.05 };
        /// Share of the temperature lost by the end of the budget.
        cooling: f64 = 0.5, Live, Domain::SHARE;
        /// The move.
        mutator: Mutation = Mutation::RowSwap, Live, Domain::among(Mutation::GEOMETRIC);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
    }
}

#[derive(Clone)]
pub struct HillClimber(Population);

#[derive(Clone)]
pub struct Annealing(Population);

impl Algorithm for HillClimber {
    type Params = ClimberParams;

    fn start(params: &ClimberParams, search: &mut SearchContext) -> Self {
        search.propagate(params.propagate);
        Self(search.random_population(1, params.start, UnitKind::Row))
    }

    fn pseudocode(params: &ClimberParams) -> Pseudocode {
        pseudocode! { "Hill climber";
            "100 times";
            "  try a move" => Mutate;
            "  keep it unless worse" => Survive, if params.accept_ties;
            "  keep it if better" => Survive, if !params.accept_ties;
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &ClimberParams, search: &mut SearchContext) {
        let least_gain = if params.accept_ties { 0.0 } else { f64::MIN_POSITIVE };
        let rule = |_| Duel::Better { takes_ties: params.accept_ties };
        walk(
            &mut self.0,
            &MutationConfig::new(params.mutator, params.mutation),
            search,
            |_| least_gain,
            rule,
        );
    }

    fn script_hooks(params: &ClimberParams) -> ScriptHooks {
        ScriptHooks::of(
            &[Hook::Mutate, Hook::Objective],
            UnitKind::Row,
            params.mutator.keeps_row_permutations(),
        )
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.0);
    }

    fn populations(&self, _: &ClimberParams) -> Populations<'_> {
        Populations::of(&self.0)
    }
}

impl Algorithm for Annealing {
    type Params = AnnealingParams;

    fn start(params: &AnnealingParams, search: &mut SearchContext) -> Self {
        search.propagate(params.propagate);
        Self(search.random_population(1, Initialisation::Permutations, UnitKind::Row))
    }

    fn pseudocode(_: &AnnealingParams) -> Pseudocode {
        pseudocode! { "Simulated annealing";
            "100 times";
            "  try a move" => Mutate;
            "  keep it unless worse," => Survive;
            "    or else by chance";
            "cool a little; repeat" => End;
        }
    }

    fn step(&mut self, params: &AnnealingParams, search: &mut SearchContext) {
        let temperature = params.temperature_at(search.progress);
        let least_gain = |search: &mut SearchContext| search.random.metropolis_bound(temperature);
        let rule = |bound| Duel::Metropolis { temperature, bound };
        walk(&mut self.0, &MutationConfig::new(params.mutator, params.mutation), search, least_gain, rule);
    }

    fn script_hooks(params: &AnnealingParams) -> ScriptHooks {
        ScriptHooks::of(
            &[Hook::Mutate, Hook::Objective],
            UnitKind::Row,
            params.mutator.keeps_row_permutations(),
        )
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(&mut self.0);
    }

    fn populations(&self, _: &AnnealingParams) -> Populations<'_> {
        Populations::of(&self.0)
    }

    fn readouts(&self, params: &AnnealingParams, search: &SearchContext) -> Vec<Readout> {
        vec![Readout::new("temperature now", format!("{:.3}", params.temperature_at(search.progress)))]
    }
}

impl AnnealingParams {
    fn temperature_at(&self, progress: f64) -> f64 {
        self.temperature * (1.0 - self.cooling * progress)
    }
}

/// Tries moves, and takes each whose gain is at least what `least_gain` asks. `rule` names that
/// demand for the journal.
fn walk(
    current: &mut Population,
    mutation: &MutationConfig,
    search: &mut SearchContext,
    least_gain: impl Fn(&mut SearchContext) -> f64,
    rule: impl Fn(f64) -> Duel,
) {
    // Swaps within a row could never mend a repeat that an earlier mutator left there.
    let swaps_in_rows = mutation.mutator != Mutation::None && mutation.mutator.keeps_row_permutations();
    if swaps_in_rows && !search.problem.are_permutations(UnitKind::Row, current.genes(0)) {
        let rival = start_from(current, search);
        search.re_encode(UnitKind::Row);
        current.set(0, search.evaluate());
        search.note(|trace| trace.challenge(rival, true, Duel::Mended));
    }
    for _ in 0..MOVES_A_STEP {
        let (bound, rival) = (least_gain(search), start_from(current, search));
        search.mutate(mutation);
        let candidate = search.evaluate();
        let is_kept = candidate.evaluation.score.gain_over(rival.score) >= bound;
        if is_kept {
            current.set(0, candidate);
        }
        search.note(|trace| trace.challenge(rival, is_kept, rule(bound)));
        if search.is_solved() {
            return;
        }
    }
}

#[inline(always)]
fn start_from(current: &Population, search: &mut SearchContext) -> Evaluation {
    let Individual { genes, evaluation: record } = current.get(0);
    search.note(|trace| trace.choose([trace.id(record)], Pick::InTurn));
    search.copy("current grid", genes);
    record
}
