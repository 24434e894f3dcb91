//! A search among partial grids without conflicts, where propagation does the repairing.

use crate::operators::{Parent, Preprocessing, Rebuilder, RepairParams};
use crate::search::param::parameters;
use crate::search::population::MAX_COSTLY_POPULATION;
use crate::search::trace::event::{Choice as Pick, Duel, Pseudocode, pseudocode};
use crate::search::{Algorithm, Domain, Population, Populations, Readout, SearchContext};
use crate::support::choice::Choice;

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
        groundwork: Preprocessing = Preprocessing::Locked, Restart, Domain::among(Preprocessing::ALL);
        /// The number of partial grids.
        population: usize = 4, Restart, Domain::count(1, MAX_COSTLY_POPULATION);
    }
}

impl Params {
    fn recipe(&self) -> RepairParams {
        RepairParams { mutation: self.mutation, focus: self.focus }
    }
}

#[derive(Clone)]
pub struct Repair {
    population: Population,
    rebuilder: Rebuilder,
}

impl Algorithm for Repair {
    type Params = Params;

    fn start(params: &Params, search: &mut SearchContext) -> Self {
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

    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        for index in 0..params.population {
            let [parent, mate] =
                [index, search.random.below(params.population)].map(|place| self.population.get(place));
            let bound = FITNESS_A_CELL * search.random.metropolis_bound(params.temperature);
            search.note(|trace| {
                trace.choose([parent, mate].map(|member| trace.id(member.evaluation)), Pick::InTurn);
            });
            search.rebuild(
                &mut self.rebuilder,
                Parent::couple(parent.genes, mate.genes, 1.0 - params.loyalty),
                params.recipe(),
            );
            let (rival, child) = (parent.evaluation, search.evaluate());
            let is_kept = f64::from(child.evaluation.fitness) >= f64::from(rival.fitness) + bound;
            if is_kept {
                self.population.set(index, child);
            }
            let temperature = FITNESS_A_CELL * params.temperature;
            search.note(|trace| trace.challenge(rival, is_kept, Duel::Metropolis { temperature, bound }));
            if search.is_solved() {
                return;
            }
        }
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations { other_bytes: self.rebuilder.bytes(), ..Populations::of(&self.population) }
    }

    fn readouts(&self, _: &Params, search: &SearchContext) -> Vec<Readout> {
        let cells = search.problem.shape().cell_count();
        vec![Readout::new("cells left to search", cells - self.rebuilder.root().placed().len())]
    }
}
