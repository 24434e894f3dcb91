//! A local search among partial grids without conflicts, whose moves cost the same on any board.

use crate::operators::Preprocessing;
use crate::operators::ejection::{Constraint, MaxEjections, Placements};
use crate::operators::record::Cause;
use crate::search::param::parameters;
use crate::search::trace::event::{Choice as Pick, Draw, Duel, Pseudocode, pseudocode};
use crate::search::{Algorithm, Domain, Population, Populations, Readout, SearchContext};
use crate::sudoku::{Propagator, Singles};
use crate::support::choice::Choice;
use crate::support::simd::vectorised;

/// The first wave lasts this many draws for each open placement, and each later one so many times as long.
const FIRST_WAVE: f64 = 6.0;
const GROWTH: f64 = 1.5;
/// The share of the heat that ejects three. Without it, some grids can never be left.
const RASH: f64 = 0.1;

parameters! {
    pub struct Params {
        /// The hotter, the more often a move ejects several.
        heat: f64 = 0.8, Live, Domain::Number { min: 0.0, max: 5.0, step: 0.1 };
        /// Share of the heat lost by the end of a wave.
        cooling: f64 = 0.75, Live, Domain::SHARE;
        /// What is worked out from the givens before the search.
        groundwork: Preprocessing = Preprocessing::Locked, Restart, Domain::among(Preprocessing::ALL);
    }
}

#[derive(Clone)]
pub struct Ejection {
    current: Population,
    placements: Placements,
    wave: Wave,
}

/// In draws.
#[derive(Clone)]
struct Wave {
    length: f64,
    passed: f64,
}

impl Algorithm for Ejection {
    type Params = Params;

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        let shape = search.problem.shape();
        let root = params
            .groundwork
            .apply(&mut Propagator::new(shape, Singles::NakedAndHidden), search.problem.givens());
        let (mut current, placements) = (Population::new(shape), Placements::on(&root));
        search.copy("givens", root.bytes());
        current.push(search.evaluate());
        Self {
            current,
            wave: Wave { length: FIRST_WAVE * placements.open().max(1) as f64, passed: 0.0 },
            placements,
        }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { "Ejection";
            "once for each cell";
            "  draw an unmet need";
            "  meet it, ejecting none" => Fill;
            "  or else one" => Shift;
            "  or, by heat, more" => Loosen;
            "go on from that grid" => Survive;
            "cool a little; repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let (heat, before, draws) =
            (self.wave.heat(params), self.current.evaluation(0), search.problem.shape().cell_count());
        search.note(|trace| trace.choose([trace.id(before)], Pick::InTurn));
        search.copy("current grid", self.current.genes(0));
        // There are no vectors here, but newer processors also have faster instructions for bits.
        vectorised!(_ => for _ in 0..draws / 2 {
            if self.placements.gaps() > 0 {
                let push = push(search.random.uniform() * self.placements.gaps() as f64, heat);
                self.meet(self.placements.draw_empty_cell(&mut search.random), push, heat, search);
            }
            if self.placements.gaps() > 0 {
                self.meet(self.placements.draw_lacking_row(&mut search.random), MaxEjections::One, heat, search);
            }
        });
        search.note_change(Cause::Ejection);
        self.current.set(0, search.evaluate());
        search.note(|trace| trace.challenge(before, true, Duel::Onward));
        self.wave.advance(draws as f64);
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations { other_bytes: Placements::bytes(), ..Populations::of(&self.current) }
    }

    fn readouts(&self, params: &Params, _: &SearchContext) -> Vec<Readout> {
        vec![
            Readout::new("gaps now", self.placements.gaps()),
            Readout::new("heat now", format!("{:.2}", self.wave.heat(params))),
        ]
    }
}

impl Ejection {
    /// Makes one of the placements that are allowed, if there is one. That counts as an evaluation either way.
    #[inline(always)]
    fn meet(&mut self, need: Constraint, push: MaxEjections, heat: f64, search: &mut SearchContext) {
        let (ways, gaps) = (self.placements.ways(need), self.placements.gaps());
        let placement = search.random.pick_bit(ways.allowed(push)).map(|way| need.met_by(way as usize));
        if let Some(placement) = placement {
            self.placements.make(placement, search.child_mut());
        }
        search.evaluations += 1;
        search.note_draw(move || Draw { need, ways, push, heat, gaps, placement });
    }
}

/// `spark` is a draw from 0 up to the number of gaps.
#[inline(always)]
fn push(spark: f64, heat: f64) -> MaxEjections {
    match spark {
        _ if spark >= heat => MaxEjections::One,
        _ if spark >= RASH * heat => MaxEjections::Two,
        _ => MaxEjections::Three,
    }
}

impl Wave {
    /// It falls evenly, and by plain arithmetic, which gives the same run on every system.
    fn heat(&self, params: &Params) -> f64 {
        params.heat * (1.0 - params.cooling * self.passed / self.length)
    }

    fn advance(&mut self, draws: f64) {
        self.passed += draws;
        if self.passed >= self.length {
            (self.passed, self.length) = (0.0, self.length * GROWTH);
        }
    }
}
