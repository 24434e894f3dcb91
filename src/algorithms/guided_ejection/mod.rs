//! The ejection search of the folder `ejection`, started from a good guess. This is the project's own method for the hardest
//! large boards.
//!
//! The guess comes from *belief propagation*, which estimates the probability of each candidate of each cell. A *sweep*
//! updates all the estimates once. Their *certainty* is the mean probability of the most likely choices. A sweep feeds
//! each probability p back into itself as p^ρ, and the *reinforcement* ρ decides whether the certainty rises or falls.

mod beliefs;
mod story;

use std::sync::Arc;

use self::beliefs::Beliefs;
use super::ejection::placements::Placements;
use super::ejection::story::{EJECT_MANY, EJECT_NONE, EJECT_ONE, PROPAGATED};
use super::ejection::{self, make_moves};
use crate::operators::Preprocessing;
use crate::search::param::parameters;
use crate::search::{
    Algorithm, Child, Domain, FavouredValues, Outline, Populations, Pseudocode, Readout, Role, SearchContext,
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

    const OUTLINE: Outline = Outline::one_grid("Guided ejection", PROPAGATED);

    fn describe(_: &Params) -> String {
        "If ejection alone fails, it starts again from each cell's most likely digit.".into()
    }

    /// The search starts with ejection and no guess, because that is enough for most puzzles.
    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let mut propagator = Propagator::new(search.shape(), Singles::NakedAndHidden);
        let board = params.groundwork.apply(&mut propagator, search.problem.givens());
        let placements = Placements::on(&board);
        let candidates = placements.candidate_count();
        let first_grid = Child::copy_of(search.shape(), board.bytes());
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
        pseudocode! {
            "if ejection has moves left";
            "  place a digit that ejects none" => EJECT_NONE;
            "  or else one that ejects one" => EJECT_ONE;
            "  or by chance one that ejects more" => EJECT_MANY;
            "else if the estimates are uncertain";
            "  update them, box by box" => story::ESTIMATE;
            "  adjust the reinforcement" => story::REINFORCE;
            "else";
            "  place the most likely digits, and give ejection new moves" => story::PLACE_MOST_LIKELY;
            "go on from the new grid" => Survive;
            "repeat" => End;
        }
    }

    /// A good guess needs estimates that sharpen slowly and steadily. So after each sweep, the reinforcement
    /// is corrected by how far the gain in certainty was from the wanted gain.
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
                search.tell(|trace| ejection::story::new_grid(trace, self.current.get(), &grid));
            }
            Phase::Estimating { beliefs, certainty, reinforcement }
                if *certainty < ENOUGH_CERTAINTY && *reinforcement < HIGHEST_REINFORCEMENT =>
            {
                // The update of each candidate's probability counts as one evaluation.
                let mut before = None;
                search.tell(|_| before = Some(beliefs.clone()));
                let new_certainty = f64::from(beliefs.sweep(*reinforcement as f32));
                search.evaluations += beliefs.candidate_count() as u64;
                if let Some(before) = before {
                    search.tell(|trace| story::sweep(trace, &before, beliefs, new_certainty, &self.board));
                }

                let gain = new_certainty - *certainty;
                let corrected =
                    (*reinforcement + CORRECTION * (wanted_gain - gain)).max(LOWEST_REINFORCEMENT);
                search
                    .tell(|trace| story::reinforcement(trace, *reinforcement, corrected, gain, wanted_gain));
                *reinforcement = corrected;
                *certainty = new_certainty;

                beliefs.write_likely_values(&mut grid.genes);
                search.tell(|trace| story::likely_digits(trace, &grid));
            }
            Phase::Estimating { beliefs, .. } => {
                // Each candidate, from the most likely down, is placed unless it conflicts with an earlier one.
                grid.genes.copy_from_slice(self.board.bytes());
                let mut placements = Placements::on(&self.board);
                for placement in beliefs.ranked_placements() {
                    if placements.ejects_nothing(placement) {
                        placements.make(placement, &mut grid.genes);
                    }
                }
                search.tell(|trace| story::guess(trace, &grid));
                self.phase = Phase::Ejecting { placements, moves_made: 0 };
            }
        }
        self.current.go_on_from(&grid, search);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        let other_bytes = match &self.phase {
            Phase::Ejecting { .. } => Placements::bytes(),
            Phase::Estimating { beliefs, .. } => beliefs.bytes(),
        };
        Populations { other_bytes, ..Populations::of(self.current.as_population()) }
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.current.as_population_mut());
    }

    fn favoured_values(&self, _: &SearchContext) -> Option<FavouredValues> {
        match &self.phase {
            Phase::Ejecting { .. } => None,
            Phase::Estimating { beliefs, .. } => Some(story::most_likely_digits(beliefs, &self.board)),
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

/// Times a sweep with and without vector instructions.
#[cfg(feature = "bench")]
pub fn time_kernels(size: &str, givens: &crate::sudoku::Grid, time: &mut dyn FnMut(&str, &mut dyn FnMut())) {
    use std::hint::black_box;

    let board = Singles::NakedAndHidden.apply(givens);
    let fresh = Beliefs::new(&board, &mut crate::support::random::Random::new(1));
    time(&format!("beliefs/{size}/fast"), &mut || _ = black_box(fresh.clone().sweep(-0.2)));
    time(&format!("beliefs/{size}/plain"), &mut || _ = black_box(fresh.clone().sweep_plainly(-0.2)));
}
