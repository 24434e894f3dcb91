//! The ejection search of `ejection.rs`, started from a good guess. This is the project's own method for the hardest
//! large boards.
//!
//! The guess comes from *belief propagation*, which estimates the probability of each candidate of each cell. A *sweep*
//! updates all the estimates once. Their *certainty* is the mean probability of the most likely choices. A sweep feeds
//! each probability p back into itself as p^ρ, and the *reinforcement* ρ decides whether the certainty rises or falls.

use std::sync::Arc;

use super::ejection::make_moves;
use crate::operators::Preprocessing;
use crate::operators::beliefs::Beliefs;
use crate::operators::ejection::Placements;
use crate::search::param::parameters;
use crate::search::{
    Algorithm, Domain, FavouredValues, Iteration, Populations, Pseudocode, Readout, Role, SearchContext,
    SingleGrid, pseudocode,
};
use crate::sudoku::{Board, Propagator, Singles};
use crate::support::choice::Choice;
use crate::support::text;

/// The estimates are finished when their certainty is this high.
const ENOUGH_CERTAINTY: f64 = 0.985;
/// The reinforcement starts here, and never falls lower. Near 0, the estimates would jump at once to a poor guess.
const LOWEST_REINFORCEMENT: f64 = -0.5;
/// If the reinforcement passes this, the estimates will never be certain, and they are used as they are.
const HIGHEST_REINFORCEMENT: f64 = 0.5;
/// How strongly the reinforcement reacts when the certainty rises too slowly or too fast.
const CORRECTION: f64 = 2.0;
/// Each attempt takes longer than the one before, by this fraction of the first.
const EFFORT_GROWTH: f64 = 0.5;

// Each line gives the default, when a user can change it (`Live` means during a run), and the allowed values.
parameters! {
    pub struct Params {
        /// The percentage points of certainty that a sweep should gain. Slower sharpening gives a better guess.
        sharpening: f64 = 0.1, Live, Domain::Number { min: 0.02, max: 5.0, step: 0.02 };
        /// How long ejection runs before the next guess is made, in moves for each candidate.
        moves: usize = 100, Live, Domain::count(0, 100_000);
        /// The higher the heat is, the more often a move ejects several digits.
        heat: f64 = 0.3, Live, Domain::Number { min: 0.0, max: 5.0, step: 0.1 };
        /// What propagation works out from the givens before the search.
        groundwork: Preprocessing = Preprocessing::Locked, AtStart, Domain::among(Preprocessing::ALL);
    }
}

#[derive(Clone)]
pub struct GuidedEjection {
    /// The givens and all that they force. Every attempt starts from here.
    board: Arc<Board>,
    /// The number of candidates of all its empty cells together.
    candidates: usize,
    current: SingleGrid,
    phase: Phase,
    /// The number of guesses that have been started.
    attempt: usize,
}

#[derive(Clone)]
enum Phase {
    /// `placements` is the current grid, in tables that give the possible moves at once.
    Ejecting {
        placements: Placements,
        moves_made: usize,
    },
    Estimating {
        beliefs: Beliefs,
        certainty: f64,
        reinforcement: f64,
    },
}

impl Algorithm for GuidedEjection {
    type Params = Params;

    const NAME: &str = "Guided ejection";
    const ITERATION: Iteration = Iteration::Step;

    fn describe(_: &Params) -> String {
        "It estimates each cell's most likely digit, and ejection fills the last gaps.".into()
    }

    /// The search starts with ejection and no guess, because that is enough for most puzzles.
    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let mut propagator = Propagator::new(search.shape(), Singles::NakedAndHidden);
        let board = params.groundwork.apply(&mut propagator, search.problem.givens());
        let placements = Placements::on(&board);
        let candidates = placements.candidate_count();
        let first_grid = search.child_from(board.bytes());
        let current = SingleGrid::new(search.shape(), search.evaluate(&first_grid));
        Self {
            board: Arc::new(board),
            candidates,
            current,
            phase: Phase::Ejecting { placements, moves_made: 0 },
            attempt: 0,
        }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { Self::NAME;
            "if ejection has moves left";
            "  place a digit that ejects none" => EjectNone;
            "  or else one that ejects one" => EjectOne;
            "  or by chance one that ejects more" => EjectMany;
            "else if the estimates are uncertain";
            "  update them, box by box" => Estimate;
            "  adjust the reinforcement" => Reinforce;
            "else";
            "  place the most likely digits, and give ejection new moves" => PlaceMostLikely;
            "go on from the new grid" => Survive;
            "repeat" => End;
        }
    }

    /// A good guess needs estimates that sharpen slowly and steadily. So after each sweep,
    ///
    /// reinforcement ← reinforcement + correction × (wanted gain in certainty − actual gain)
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        if self.has_ejection_failed(params) {
            self.start_estimating(search);
        }
        let wanted_gain = params.sharpening / 100.0 / self.effort();

        let mut grid = search.copy(Role::CurrentGrid, self.current.get());
        match &mut self.phase {
            Phase::Ejecting { placements, moves_made } => {
                let moves = search.shape().cell_count();
                make_moves(moves, params.heat, &mut grid, placements, search);
                *moves_made += moves;
                search.go_on_from(&grid, &mut self.current);
            }
            Phase::Estimating { beliefs, certainty, reinforcement }
                if *certainty < ENOUGH_CERTAINTY && *reinforcement < HIGHEST_REINFORCEMENT =>
            {
                let new_certainty = search.sweep(beliefs, *reinforcement, &self.board);
                let gain = new_certainty - *certainty;
                let corrected = *reinforcement + CORRECTION * (wanted_gain - gain);
                search.reinforce(reinforcement, corrected.max(LOWEST_REINFORCEMENT), gain, wanted_gain);
                *certainty = new_certainty;
                search.go_on_from_likely_values(beliefs, grid, &mut self.current);
            }
            Phase::Estimating { beliefs, .. } => {
                let placements = search.place_most_likely(beliefs, &self.board, grid, &mut self.current);
                self.phase = Phase::Ejecting { placements, moves_made: 0 };
            }
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        let other_bytes = match &self.phase {
            Phase::Ejecting { .. } => Placements::bytes(),
            Phase::Estimating { beliefs, .. } => beliefs.bytes(),
        };
        Populations { other_bytes, ..Populations::of(self.current.as_population()) }
    }

    fn favoured_values(&self, _: &SearchContext) -> Option<FavouredValues> {
        match &self.phase {
            Phase::Ejecting { .. } => None,
            Phase::Estimating { beliefs, .. } => Some(FavouredValues::most_likely(beliefs, &self.board)),
        }
    }

    fn readouts(&self, _: &Params, _: &SearchContext) -> Vec<Readout> {
        let progress = match &self.phase {
            Phase::Ejecting { placements, .. } => Readout::new("gaps now", placements.gaps()),
            Phase::Estimating { certainty, .. } => Readout::new("certainty", text::percent(*certainty)),
        };
        vec![progress, Readout::new("guesses", self.attempt)]
    }
}

impl GuidedEjection {
    /// How many times as long as the first this attempt takes.
    fn effort(&self) -> f64 {
        1.0 + EFFORT_GROWTH * self.attempt.saturating_sub(1) as f64
    }

    /// Whether ejection has used up its moves.
    fn has_ejection_failed(&self, params: &Params) -> bool {
        let allowed_moves = params.moves as f64 * self.candidates as f64 * self.effort();
        matches!(self.phase, Phase::Ejecting { moves_made, .. } if moves_made as f64 >= allowed_moves)
    }

    fn start_estimating(&mut self, search: &mut SearchContext) {
        let beliefs = Beliefs::new(&self.board, &mut search.random);
        self.phase = Phase::Estimating { beliefs, certainty: 0.0, reinforcement: LOWEST_REINFORCEMENT };
        self.attempt += 1;
    }
}
