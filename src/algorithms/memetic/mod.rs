//! The memetic algorithm of Segura, Segredo and Miranda, "The Importance of the Individual Encoding in
//! Memetic Algorithms with Diversity Control Applied to Large Sudoku Puzzles", and the islands of mixed
//! encodings that it proposes as future work.

mod island;

use anyhow::{Result, ensure};

use self::island::Island;
use crate::operators::{Initialisation, Ties};
use crate::scripting::Hook;
use crate::search::param::parameters;
use crate::search::population::MAX_COSTLY_POPULATION;
use crate::search::trace::event::{Pseudocode, pseudocode};
use crate::search::{Algorithm, Domain, Populations, Readout, ScriptHooks, SearchContext};
use crate::sudoku::{MAX_SIDE, UnitKind};
use crate::support::choice::{Choice, choices};

parameters! {
    pub struct Params {
        /// Chance of a swap before climbing; the paper uses none.
        mutation: f64 = 0.0, Live, Domain::SHARE;
        /// Who survives among parents and children.
        replacement: Replacement = Replacement::MultiDyn, Live, Domain::among(Replacement::ALL);
        /// Least distance between survivors, falling to 0 (D_I).
        distance: usize = 10, Live, Domain::count(0, MAX_SIDE * MAX_SIDE), if |p| p.replacement == Replacement::MultiDyn;
        /// How many members a child is compared with (CF).
        window: usize = 95, Live, Domain::count(1, 1000), if |p| p.replacement == Replacement::Rts;
        /// How many nearest others measure diversity (N_close).
        close: usize = 3, Live, Domain::count(1, 100), if |p| p.replacement == Replacement::Comb;
        /// The higher, the less diversity counts (N_elit).
        elite: usize = 8, Live, Domain::count(1, 1000), if |p| p.replacement == Replacement::Comb;
        /// How far the size swings either side of the population.
        amplitude: usize = 99, Live, Domain::count(0, 999), if |p| p.replacement == Replacement::SawTooth;
        /// Generations from one refill to the next.
        period: usize = 25, Live, Domain::count(2, 10_000), if |p| p.replacement == Replacement::SawTooth;
        /// Generations between migrations.
        interval: usize = 50, Live, Domain::count(1, 10_000), if |p| p.encoding == Encoding::Mixed;
        /// How many of its best each island sends to the next.
        migrants: usize = 1, Live, Domain::count(0, 100), if |p| p.encoding == Encoding::Mixed;
        /// Also take level swaps when climbing; the paper does not.
        accept_ties: bool = false, Live, Domain::Switch;
        /// The units that are kept as permutations.
        encoding: Encoding = Encoding::Block, Restart, Domain::among(Encoding::ALL);
        /// The number of individuals, on each island if there are several.
        population: usize = 100, Restart, Domain::count(2, MAX_COSTLY_POPULATION);
        /// First fix every cell that has one candidate (smart-square).
        propagate: bool = false, Restart, Domain::Switch;
    }
}

choices! {
    pub enum Replacement {
        /// Trade objective against distance, with a falling threshold.
        MultiDyn = "multi-dyn",
        /// Restricted tournament: a child meets its lookalike.
        Rts = "rts",
        /// Add the ranks by objective and by diversity.
        Comb = "comb",
        /// Shrink the population, then refill it at random.
        SawTooth = "saw-tooth",
        /// Keep the best of parents and children.
        ReplaceWorst = "replace-worst",
        /// Keep the children and the best parent.
        Elitist = "elitist",
    }
}

choices! {
    pub enum Encoding {
        /// Every box is a permutation.
        Block = "block",
        /// Every row is a permutation.
        Row = "row",
        /// Every column is a permutation.
        Column = "column",
        /// Three islands, one of each, that exchange migrants.
        Mixed = "mixed",
    }
}

const ENCODINGS: [(UnitKind, &str); 3] =
    [(UnitKind::Box, "block space"), (UnitKind::Row, "row space"), (UnitKind::Column, "column space")];

impl Params {
    /// The distance below which `MULTI_DYN` penalises a survivor.
    fn threshold(&self, progress: f64) -> f64 {
        self.distance as f64 * (1.0 - progress)
    }

    fn encodings(&self) -> &'static [(UnitKind, &'static str)] {
        match self.encoding {
            Encoding::Block => &ENCODINGS[0..1],
            Encoding::Row => &ENCODINGS[1..2],
            Encoding::Column => &ENCODINGS[2..3],
            Encoding::Mixed => &ENCODINGS[..],
        }
    }

    fn ties(&self) -> Ties {
        if self.accept_ties { Ties::Taken } else { Ties::Refused }
    }
}

#[derive(Clone)]
pub struct Memetic {
    islands: Vec<Island>,
}

impl Algorithm for Memetic {
    type Params = Params;

    fn start(params: &Params, search: &mut SearchContext) -> Self {
        search.propagate(params.propagate);
        let encodings = params.encodings();
        search.random_distance = search.problem.random_distance(Initialisation::Permutations, encodings[0].0);
        Self { islands: encodings.iter().map(|&(units, _)| Island::new(units, params, search)).collect() }
    }

    fn pseudocode(params: &Params) -> Pseudocode {
        let keeps_one_parent = matches!(params.replacement, Replacement::Elitist | Replacement::SawTooth);
        pseudocode! { "Memetic algorithm";
            "refill at random, if short" => Draw;
            "until enough are bred";
            "  choose two parents" => Select;
            "  cross whole units" => Cross;
            "  maybe mutate each child" => Mutate, if params.mutation > 0.0;
            "  let each child climb" => Climb;
            "keep the best parent" => Elitism, if keeps_one_parent;
            match params.replacement {
                Replacement::MultiDyn => "pick the good and distant",
                Replacement::Rts => "children meet lookalikes",
                Replacement::Comb => "drop by the sum of ranks",
                Replacement::ReplaceWorst => "keep the best of all",
                Replacement::Elitist | Replacement::SawTooth => "children replace the rest",
            } => Survive;
            "at times, send migrants" => Migrate, if params.encoding == Encoding::Mixed;
            "repeat" => End;
        }
    }

    fn step(&mut self, params: &Params, search: &mut SearchContext) {
        for (group, island) in (0..).zip(&mut self.islands) {
            search.note(|trace| trace.group = group);
            island.step(params, search);
        }
        if self.islands.len() > 1 && search.next_id.step.is_multiple_of(params.interval as u64) {
            for island in &mut self.islands {
                island.choose_emigrants(params.migrants);
            }
            for from in 0..self.islands.len() {
                let to = (from + 1) % self.islands.len();
                search.note(|trace| trace.group = to as u8);
                if let Ok([source, host]) = self.islands.get_disjoint_mut([from, to]) {
                    host.welcome((from as u8, source), params, search);
                }
            }
        }
    }

    fn script_hooks(params: &Params) -> ScriptHooks {
        ScriptHooks::of(Hook::ALL, params.encodings()[0].0, true)
    }

    fn rescore(&mut self, search: &mut SearchContext) {
        self.islands.iter_mut().for_each(|island| island.rescore(search));
    }

    fn populations(&self, _: &Params) -> Populations<'_> {
        Populations {
            groups: self.islands.iter().map(|island| (island.units.name(), &island.population)).collect(),
            swarm: None,
            other_bytes: 0,
        }
    }

    fn readouts(&self, params: &Params, search: &SearchContext) -> Vec<Readout> {
        let best =
            self.islands.iter().map(|island| island.population.score(island.population.fittest())).max();
        let mut readouts = vec![Readout::new("objective", best.unwrap_or_default().shown())];
        match params.replacement {
            Replacement::MultiDyn => {
                readouts.push(Readout::new("threshold", format!("{:.1}", params.threshold(search.progress))));
            }
            Replacement::SawTooth => readouts.push(Readout::new("size", self.islands[0].population.size())),
            _ => {}
        }
        readouts.extend(ENCODINGS.map(|(units, label)| {
            Readout::new(label, crate::support::text::power_of_ten(search.problem.log_space(units)))
        }));
        readouts
    }

    fn check(params: &Params) -> Result<()> {
        let Params { window, elite, amplitude, migrants, population, .. } = *params;
        match params.replacement {
            Replacement::Rts => ensure!(
                window <= population,
                "a window of {window} is larger than the population of {population}; lower it"
            ),
            Replacement::Comb => ensure!(
                elite <= population,
                "an elite of {elite} is larger than the population of {population}; lower it"
            ),
            Replacement::SawTooth => ensure!(
                amplitude < population,
                "an amplitude of {amplitude} would leave nobody of a population of {population}; lower it"
            ),
            _ => {}
        }
        ensure!(
            params.encoding != Encoding::Mixed || migrants < population,
            "{migrants} migrants would replace a whole island of {population}; send fewer"
        );
        Ok(())
    }

    fn reconcile(params: &mut Params, before: &Params) {
        if params.population != before.population || params.replacement != before.replacement {
            params.window = params.window.min(params.population);
            params.elite = params.elite.min(params.population);
            params.amplitude = params.amplitude.min(params.population - 1);
        }
    }
}
