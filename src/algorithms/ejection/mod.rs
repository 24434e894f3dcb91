//! A local search among *partial grids*, which have empty cells, or *gaps*, but never repeat a digit.
//!
//! A *constraint* is unsatisfied if a cell is empty or a row lacks a value. A *move* satisfies one by placing a
//! value, and *ejects* the values that conflict with it. A move costs the same time on a board of any size.

pub mod placements;
pub mod story;

use self::placements::{Constraint, MaxEjections, Placements};
use self::story::PROPAGATED;
use crate::operators::Preprocessing;
use crate::search::param::parameters;
use crate::search::{
    Algorithm, Child, Domain, Outline, Populations, Pseudocode, Readout, Role, SearchContext, SingleGrid,
    pseudocode,
};
use crate::sudoku::{Propagator, Singles};
use crate::support::choice::Choice;
use crate::support::simd::vectorised;

/// The first cycle of cooling lasts this many moves for each placement that the givens leave possible.
const FIRST_CYCLE_LENGTH: f64 = 6.0;
/// Each cycle is this many times as long as the one before.
const CYCLE_GROWTH: f64 = 1.5;
/// Of the moves that eject several values, this fraction ejects three. Without them some grids can never be left.
const FRACTION_EJECTING_THREE: f64 = 0.1;

parameters! {
    pub struct Params {
        /// The higher the heat is, the more often a move ejects several digits.
        heat: f64 = 0.8, Live, Domain::Number { min: 0.0, max: 5.0, step: 0.1 };
        /// The fraction of the heat that is lost before the search is heated again.
        cooling: f64 = 0.75, Live, Domain::FRACTION;
        /// What propagation works out from the givens before the search.
        groundwork: Preprocessing = Preprocessing::Locked, AtStart, Domain::among(Preprocessing::ALL);
    }
}

#[derive(Clone)]
pub struct Ejection {
    current: SingleGrid,
    /// The same grid, in tables that give the possible moves at once.
    placements: Placements,
    cycle: ReheatCycle,
}

impl Algorithm for Ejection {
    type Params = Params;

    const OUTLINE: Outline = Outline::one_grid("Ejection", PROPAGATED);

    fn describe(_: &Params) -> String {
        "Values are placed in one partly filled grid. Each removes the values that conflict with it.".into()
    }

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let mut propagator = Propagator::new(search.shape(), Singles::NakedAndHidden);
        let board = params.groundwork.apply(&mut propagator, search.problem.givens());
        let placements = Placements::on(&board);
        let first_grid = Child::copy_of(search.shape(), board.bytes());
        let current = SingleGrid::new(search.shape(), search.evaluate(&first_grid));
        let cycle = ReheatCycle {
            length: FIRST_CYCLE_LENGTH * placements.candidate_count().max(1) as f64,
            moves_made: 0.0,
        };
        Self { current, placements, cycle }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! {
            "repeat as often as there are cells";
            "  draw an empty cell, or a digit that a row lacks";
            "  place a digit that ejects none" => story::EJECT_NONE;
            "  or else one that ejects one" => story::EJECT_ONE;
            "  or by chance one that ejects more" => story::EJECT_MANY;
            "go on from the new grid" => Survive;
            "lower the heat" => End;
        }
    }

    /// A move that ejects nothing fills a gap, and one that ejects one value moves the gap elsewhere.
    /// To leave a dead end, a move sometimes ejects more: P(eject several) = heat / gaps.
    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let heat = self.cycle.heat(params);
        let moves = search.shape().cell_count();
        let mut grid = search.copy(Role::CurrentGrid, self.current.get());
        make_moves(moves, heat, &mut grid, &mut self.placements, search);
        search.tell(|trace| story::new_grid(trace, self.current.get(), &grid));
        self.current.go_on_from(&grid, search);
        self.cycle.advance(moves);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations { other_bytes: Placements::bytes(), ..Populations::of(self.current.as_population()) }
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore(self.current.as_population_mut());
    }

    fn readouts(&self, params: &Params, _: &SearchContext) -> Vec<Readout> {
        vec![
            Readout::new("gaps now", self.placements.gaps()),
            Readout::new("heat now", format!("{:.2}", self.cycle.heat(params))),
        ]
    }
}

/// Makes moves in pairs: one for an empty cell, and one for a row that lacks a value.
pub(super) fn make_moves(
    moves: usize,
    heat: f64,
    grid: &mut Child,
    placements: &mut Placements,
    search: &mut SearchContext,
) {
    // `vectorised!` compiles the loop for newer processors too, which have faster instructions for sets of bits.
    vectorised!(_ => for _ in 0..moves / 2 {
        if placements.gaps() > 0 {
            let max_ejections = draw_max_ejections(heat, placements.gaps(), search);
            let empty_cell = placements.draw_empty_cell(&mut search.random);
            try_placement(empty_cell, max_ejections, heat, grid, placements, search);
        }
        if placements.gaps() > 0 {
            let lacking_row = placements.draw_lacking_row(&mut search.random);
            try_placement(lacking_row, MaxEjections::One, heat, grid, placements, search);
        }
    });
}

/// Makes a random placement that satisfies the constraint and ejects no more than is allowed, if there is one.
/// The attempt counts as one evaluation.
#[inline(always)]
fn try_placement(
    constraint: Constraint,
    max_ejections: MaxEjections,
    heat: f64,
    grid: &mut Child,
    placements: &mut Placements,
    search: &mut SearchContext,
) {
    let allowed = placements.moves(constraint).allowed(max_ejections);
    let placement = search.random.pick_bit(allowed).map(|chosen| constraint.met_by(chosen as usize));
    if let Some(placement) = placement {
        placements.make(placement, &mut grid.genes);
    }
    search.evaluations += 1;
    let grid = &*grid;
    search.tell(move |trace| {
        story::attempt(trace, story::Attempt { constraint, max_ejections, heat, placement }, grid);
    });
}

/// Allows more than one ejection with the probability heat / gaps.
#[inline(always)]
fn draw_max_ejections(heat: f64, gaps: usize, search: &mut SearchContext) -> MaxEjections {
    let drawn = search.random.uniform() * gaps as f64;
    if drawn >= heat {
        MaxEjections::One
    } else if drawn >= FRACTION_EJECTING_THREE * heat {
        MaxEjections::Two
    } else {
        MaxEjections::Three
    }
}

/// The heat falls during a cycle, and is at its highest again when the next cycle begins.
#[derive(Clone)]
struct ReheatCycle {
    /// The number of moves in this cycle.
    length: f64,
    moves_made: f64,
}

impl ReheatCycle {
    /// The heat falls in a straight line. Plain arithmetic gives the same run on every system, and `exp` would not.
    fn heat(&self, params: &Params) -> f64 {
        params.heat * (1.0 - params.cooling * self.moves_made / self.length)
    }

    fn advance(&mut self, moves: usize) {
        self.moves_made += moves as f64;
        if self.moves_made >= self.length {
            self.moves_made = 0.0;
            self.length *= CYCLE_GROWTH;
        }
    }
}
