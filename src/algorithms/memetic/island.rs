//! One population under one encoding: the paper's Algorithm 1.

use super::{Params, Replacement};
use crate::operators::distance::hamming;
use crate::operators::replacement::{Pool, Replacer, saw_tooth};
use crate::operators::{Climber, Crossover, Initialisation, Mutation, MutationConfig, Parent};
use crate::search::trace::event::{Choice, Duel, Event, EventKind, Reason};
use crate::search::{Evaluation, Population, Score, SearchContext};
use crate::sudoku::UnitKind;

#[derive(Clone)]
pub struct Island {
    pub units: UnitKind,
    pub population: Population,
    /// The next generation while it is chosen; between steps, the emigrants.
    spare: Population,
    climber: Climber,
    replacer: Replacer,
}

/// The parents, with their offspring after them.
struct Family<'a> {
    members: &'a Population,
    parents: usize,
}

impl Island {
    pub fn new(units: UnitKind, params: &Params, search: &mut SearchContext) -> Self {
        let population = Population::new(search.problem.shape());
        let climber = Climber::new(&search.problem, units);
        let mut island =
            Self { units, spare: population.clone(), population, climber, replacer: Replacer::default() };
        island.refill(target_size(params, 0), params, search);
        island
    }

    pub fn step(&mut self, params: &Params, search: &mut SearchContext) {
        let size = target_size(params, search.next_id.step);
        self.refill(size, params, search);
        let parents = self.population.size();
        let keeps_one_parent = matches!(params.replacement, Replacement::Elitist | Replacement::SawTooth);
        // At the saw-tooth's tip only the best is left, and one child, to keep the step from being empty.
        self.breed((size - usize::from(keeps_one_parent)).max(1), params, search);

        let family = Family { members: &self.population, parents };
        search.note(|_| self.replacer.rulings = Some(Vec::new()));
        let (survivors, rest) = match params.replacement {
            Replacement::MultiDyn => {
                let threshold = params.threshold(search.progress);
                (
                    self.replacer.multi_dyn(&family, size, threshold, &mut search.random),
                    Some(Reason::Unpicked),
                )
            }
            // Just after a change from the saw-tooth there are too many parents for a tournament to thin out.
            Replacement::Rts if parents == size => {
                (self.replacer.restricted_tournament(&family, params.window, &mut search.random), None)
            }
            Replacement::Rts | Replacement::ReplaceWorst => {
                (self.replacer.replace_worst(&family, size), Some(Reason::BestOfAll))
            }
            Replacement::Comb => {
                (self.replacer.comb(&family, size, params.close, params.elite), Some(Reason::Remainder))
            }
            Replacement::Elitist | Replacement::SawTooth => {
                (&self.replacer.elitist(&family)[..size], Some(Reason::Generational))
            }
        };
        self.spare.clear();
        for &survivor in survivors {
            self.spare.push(self.population.get(survivor));
        }
        if let Some(rulings) = self.replacer.rulings.take() {
            search.note(|trace| {
                trace.rulings(self.population.evaluations(), rulings, self.spare.evaluations(), rest);
            });
        }
        std::mem::swap(&mut self.population, &mut self.spare);
    }

    pub fn rescore(&mut self, search: &mut SearchContext) {
        search.rescore_with(&mut self.population, |member| {
            Score::of_objective(self.climber.objective(member.genes) as f32)
        });
    }

    pub fn choose_emigrants(&mut self, count: usize) {
        let best = self.replacer.replace_worst(&Family { members: &self.population, parents: 0 }, count);
        self.spare.clear();
        for &emigrant in best {
            self.spare.push(self.population.get(emigrant));
        }
    }

    /// Recasts the other island's emigrants in this encoding. After climbing they replace the worst.
    pub fn welcome(&mut self, (group, other): (u8, &Self), params: &Params, search: &mut SearchContext) {
        let everyone = Family { members: &self.population, parents: 0 };
        let ranked = self.replacer.replace_worst(&everyone, usize::MAX);
        for (migrant, &worst) in (0..other.spare.size()).zip(ranked[1..].iter().rev()) {
            let rival = self.population.evaluation(worst);
            search.note(|trace| {
                trace.choose([trace.id_in(group, other.spare.evaluation(migrant))], Choice::Emigrant);
            });
            search.copy("migrant", other.spare.genes(migrant));
            search.re_encode(self.units);
            self.population.set(worst, search.climb(&mut self.climber, params.ties()));
            search.note(|trace| trace.challenge(rival, true, Duel::Migrant));
        }
    }

    fn refill(&mut self, size: usize, params: &Params, search: &mut SearchContext) {
        while self.population.size() < size {
            search.invent(Initialisation::Permutations, self.units);
            self.population.push(search.climb(&mut self.climber, params.ties()));
            search.note(|trace| {
                let (kept, dropped) = ([trace.newest()].into(), Box::default());
                trace.add(EventKind::Draw, Event::Verdict { kept, dropped, reason: Reason::Vacancy });
            });
        }
    }

    /// Appends children, two for each pair of parents, each at a local optimum.
    fn breed(&mut self, count: usize, params: &Params, search: &mut SearchContext) {
        let parents = self.population.size();
        let mutation = MutationConfig::new(Mutation::UnitSwap, params.mutation).within(self.units);
        let mut pair = [0; 2];
        search.offer(self.population.evaluations().iter().map(|record| record.score.weight()));
        for child in 0..count {
            if child % 2 == 0 {
                pair = [(); 2].map(|()| self.choose_parent(parents, search));
                let [first, second] = pair.map(|parent| self.population.genes(parent));
                search.cross(Crossover::WholeUnit, self.units, &Parent::couple(first, second, 0.5));
            } else {
                let [first, second] = pair.map(|parent| self.population.genes(parent));
                search.cross_again(&Parent::couple(second, first, 0.5));
            }
            search.mutate(&mutation);
            self.population.push(search.climb(&mut self.climber, params.ties()));
        }
    }

    /// By a binary tournament.
    fn choose_parent(&self, parents: usize, search: &mut SearchContext) -> usize {
        if let Some(parent) =
            search.select_by_script(|trace, place| trace.id(self.population.evaluation(place)))
        {
            return parent;
        }
        let [first, second] = [(); 2].map(|()| search.random.below(parents));
        let winner =
            std::cmp::min_by_key(first, second, |&entrant| std::cmp::Reverse(self.population.score(entrant)));
        search.note(|trace| {
            let entrant = |record: Evaluation| (trace.id(record), record.score.figure());
            let [winner, first, second] =
                [winner, first, second].map(|place| entrant(self.population.evaluation(place)));
            trace.choose_by_tournament(winner.0, vec![first, second]);
        });
        winner
    }
}

fn target_size(params: &Params, generation: u64) -> usize {
    match params.replacement {
        Replacement::SawTooth => saw_tooth(params.population, params.amplitude, params.period, generation),
        _ => params.population,
    }
}

impl Pool for Family<'_> {
    fn size(&self) -> usize {
        self.members.size()
    }

    fn parents(&self) -> usize {
        self.parents
    }

    fn objective(&self, member: usize) -> u32 {
        // Only their order counts.
        self.members.score(member).figure().to_bits()
    }

    fn distance(&self, first: usize, second: usize) -> u32 {
        hamming(self.members.genes(first), self.members.genes(second))
    }
}
