//! Operations that run the replacement schemes of the memetic algorithm on a population and its children.

use super::SearchContext;
use super::survival::record_rest;
use crate::operators::distance::hamming;
use crate::operators::replacement::{Comb, MultiDyn, Pool, RestrictedTournament, best_first};
use crate::search::Population;
use crate::search::trace::{CombDrop, LISTED, MultiDynPick, SurvivalRule};

impl Pool for Population {
    fn size(&self) -> usize {
        self.size()
    }

    /// The bits of a non-negative float sort like the float.
    fn objective(&self, place: usize) -> u32 {
        self.score(place).value().to_bits()
    }

    #[inline]
    fn distance(&self, first: usize, second: usize) -> u32 {
        hamming(self.genes(first), self.genes(second))
    }
}

impl SearchContext {
    /// Keeps `size` of the parents and children that are both good and far from each other. See [`MultiDyn`].
    pub fn multi_dyn(
        &mut self,
        population: &mut Population,
        children: &Population,
        size: usize,
        threshold: f64,
    ) {
        let first_event = self.begin_replacement(population, children);
        let pool = &*population;
        let mut scheme = MultiDyn::new(pool, threshold);
        self.record(|trace| {
            trace.add_survival(trace.participants(pool, scheme.survivors()), [], SurvivalRule::MultiDynBest);
        });
        while scheme.survivors().len() < size.min(pool.size()) {
            let pick = scheme.draw(pool, &mut self.random);
            self.record(|trace| {
                let participant = |place| trace.participant(pool.get(place));
                let contenders = scheme.contenders().map(|(place, distance)| (participant(place), distance));
                let details = MultiDynPick {
                    threshold: scheme.threshold,
                    contenders: contenders.collect(),
                    front: scheme.front().map(participant).collect(),
                };
                trace.add_survival([participant(pick)], [], SurvivalRule::MultiDynPick(details.into()));
            });
            scheme.keep(pick);
        }
        self.keep_only(population, scheme.survivors(), first_event, SurvivalRule::MultiDynRest);
    }

    /// Each child competes with the most similar of `window` random individuals. See [`RestrictedTournament`].
    pub fn restricted_tournament(
        &mut self,
        population: &mut Population,
        children: &Population,
        window: usize,
    ) {
        let parents = population.size();
        self.begin_replacement(population, children);
        let pool = &*population;
        let mut scheme = RestrictedTournament::new(parents, window);
        for child in parents..pool.size() {
            let contest = scheme.draw(pool, child, &mut self.random);
            self.record(|trace| {
                let participant = |place| trace.participant(pool.get(place));
                let measured = scheme.window().map(|place| (participant(place), pool.distance(child, place)));
                let mut nearest: Vec<_> = measured.collect();
                let window = nearest.len() as u32;
                nearest.sort_by_key(|&(_, distance)| distance);
                nearest.truncate(LISTED);
                let child = participant(child);
                let rule = SurvivalRule::RestrictedTournament { child, window, nearest: nearest.into() };
                trace.add_survival([participant(contest.winner)], [participant(contest.loser)], rule);
            });
            scheme.settle(contest);
        }
        *population = population.subset(scheme.survivors());
    }

    /// Drops the individuals with the worst sum of ranks, until `size` are left. See [`Comb`].
    pub fn comb(
        &mut self,
        population: &mut Population,
        children: &Population,
        size: usize,
        close: usize,
        elite: usize,
    ) {
        let first_event = self.begin_replacement(population, children);
        let pool = &*population;
        let mut scheme = Comb::new(pool, close, elite);
        while scheme.size() > size {
            let worst = scheme.find_worst();
            self.record(|trace| {
                let participant = |place| trace.participant(pool.get(place));
                let ranked = scheme.worst_first().into_iter().take(LISTED);
                let details = CombDrop {
                    count: scheme.size() as u32,
                    weight: scheme.diversity_weight(),
                    worst: ranked.map(|(place, first, second)| (participant(place), first, second)).collect(),
                };
                trace.add_survival([], [participant(worst)], SurvivalRule::CombDrop(details.into()));
            });
            scheme.drop(worst);
        }
        self.keep_only(population, &scheme.survivors(), first_event, SurvivalRule::CombRest);
    }

    /// Keeps the best `size` of the parents and children.
    pub fn keep_best(&mut self, population: &mut Population, children: &Population, size: usize) {
        let first_event = self.begin_replacement(population, children);
        let mut survivors = best_first(population);
        survivors.truncate(size);
        self.keep_only(population, &survivors, first_event, SurvivalRule::BestOfAll);
    }

    /// Keeps the best parent, and as many of the children as make a population of `size`.
    pub fn keep_children_and_best_parent(
        &mut self,
        population: &mut Population,
        children: &Population,
        size: usize,
    ) {
        let best_parent = population.fittest();
        let first_child = population.size();
        let first_event = self.begin_replacement(population, children);
        self.record(|trace| {
            trace.add_survival([trace.participant(population.get(best_parent))], [], SurvivalRule::Elitism);
        });
        let survivors: Vec<usize> =
            [best_parent].into_iter().chain(first_child..population.size()).take(size).collect();
        self.keep_only(population, &survivors, first_event, SurvivalRule::Generational);
    }

    /// Appends the children to the population, and returns the number of events so far.
    fn begin_replacement(&mut self, population: &mut Population, children: &Population) -> usize {
        population.append(children);
        self.trace.0.as_ref().map_or(0, |trace| trace.events.len())
    }

    /// `rule` is the reason for every individual that the scheme has not named one by one.
    fn keep_only(
        &mut self,
        population: &mut Population,
        places: &[usize],
        first_event: usize,
        rule: SurvivalRule,
    ) {
        let survivors = population.subset(places);
        self.record(|trace| {
            let everyone = trace.all_of(population);
            record_rest(trace, first_event, &everyone, &survivors, rule);
        });
        *population = survivors;
    }
}
