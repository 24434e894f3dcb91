//! A search among partial grids without conflicts, where propagation does the repairing.

use super::journal::event::{Choice as Pick, Duel, Pseudocode, pseudocode};
use super::param::parameters;
use super::population::MAX_COSTLY_POPULATION;
use super::{Algorithm, Crowd, Domain, Population, Readout, Search};
use crate::choice::Choice;
use crate::operators::{Groundwork, Parent, Rebuilder, Recipe};

/// A filled cell of a conflict-free grid adds one to its row, its column and its box.
const FITNESS_A_CELL: f64 = 3.0;

parameters! {
    pub struct Params {
        /// Chance that a child first fills a cell its parent left empty.
        mutation: f64 = 1.0, Live, Domain::SHARE;
        /// Share of the cells asked of the first parent.
        loyalty: f64 = 0.95, Live, Domain::SHARE, if |p| p.population > 1;
        /// The warmer, the more often an emptier child is kept.
        temperature: f64 = 1.2, Live, Domain::Number { min: 0.0, max: 5.0, step: 0.1 };
        /// Guess at the tightest cell; inherit those near gaps last.
        focus: bool = true, Live, Domain::Switch;
        /// What is worked out from the givens before the search.
        groundwork: Groundwork = Groundwork::Locked, Restart, Domain::among(Groundwork::ALL);
        /// The number of partial grids.
        population: usize = 4, Restart, Domain::count(1, MAX_COSTLY_POPULATION);
    }
}

impl Params {
    fn recipe(&self) -> Recipe {
        Recipe { mutation: self.mutation, focus: self.focus }
    }
}

#[derive(Clone)]
pub struct Repair {
    population: Population,
    rebuilder: Rebuilder,
}

impl Algorithm for Repair {
    type Params = Params;

    fn start(params: &Params, search: &mut Search) -> Self {
        let mut rebuilder = Rebuilder::new(&search.problem, params.groundwork);
        let mut population = Population::new(search.problem.shape());
        for _ in 0..params.population {
            search.invent_without_conflicts(&mut rebuilder, params.recipe());
            population.push(search.evaluate());
        }
        let candidates =
            search.problem.free().iter().map(|&cell| rebuilder.root().candidates(cell).count_ones());
        search.random_distance = candidates.map(|count| 1.0 - 1.0 / f64::from(count.max(1))).sum();
        Self { population, rebuilder }
    }

    fn pseudocode(_: &Params) -> Pseudocode {
        pseudocode! { "Repair";
            "for each partial grid";
            "  draw a mate" => Select;
            "  build a child of both," => Cross;
            "    free of conflicts";
            "  keep it if as full," => Survive;
            "    or else by chance";
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut Search) {
        for index in 0..params.population {
            let [parent, mate] =
                [index, search.random.below(params.population)].map(|place| self.population.member(place));
            let bound = FITNESS_A_CELL * search.random.metropolis_bound(params.temperature);
            search.note(|journal| {
                journal.choose([parent, mate].map(|member| journal.id(member.record)), Pick::InTurn);
            });
            search.rebuild(
                &mut self.rebuilder,
                Parent::couple(parent.genes, mate.genes, 1.0 - params.loyalty),
                params.recipe(),
            );
            let (rival, child) = (parent.record, search.evaluate());
            let is_kept = f64::from(child.record.fitness) >= f64::from(rival.fitness) + bound;
            if is_kept {
                self.population.set(index, child);
            }
            let temperature = FITNESS_A_CELL * params.temperature;
            search.note(|journal| journal.challenge(rival, is_kept, Duel::Metropolis { temperature, bound }));
            if search.is_solved() {
                return;
            }
        }
    }

    fn crowd(&self, _: &Params) -> Crowd<'_> {
        Crowd { other_bytes: self.rebuilder.bytes(), ..Crowd::of(&self.population) }
    }

    fn readouts(&self, _: &Params, search: &Search) -> Vec<Readout> {
        let cells = search.problem.shape().cell_count();
        vec![Readout::new("cells left to search", cells - self.rebuilder.root().placed().len())]
    }
}
