//! Operations that select parents.

use super::SearchContext;
use crate::operators::distance::hamming;
use crate::operators::{Selection, Selector};
use crate::search::trace::{Details, EventKind, LISTED, Participant, SelectionRule, Trace};
use crate::search::{Individual, MatingPool, Neighbourhoods, Population};

impl SearchContext {
    /// Fitness sharing (Goldberg and Richardson) divides each score by the individual's niche count.
    ///
    /// The niche count is the sum of 1 − distance / radius over all individuals within the radius, itself included.
    pub fn share_fitness(&mut self, scores: &mut [f64], population: &Population, radius: u32) {
        let mut niche_counts = vec![1.0; population.size()];
        for first in 0..population.size() {
            for second in 0..first {
                let distance = hamming(population.genes(first), population.genes(second));
                if distance < radius {
                    let closeness = 1.0 - f64::from(distance) / f64::from(radius);
                    niche_counts[first] += closeness;
                    niche_counts[second] += closeness;
                }
            }
        }
        self.record(|trace| {
            let pairs = scores.iter().zip(&niche_counts).map(|(&score, &count)| (score as f32, count as f32));
            trace.add(EventKind::Share, Details::Sharing(pairs.collect()));
        });
        for (score, niche_count) in scores.iter_mut().zip(niche_counts) {
            *score /= niche_count;
        }
    }

    /// Selects the parents of so many couples by their scores, where higher is better.
    pub fn select_couples(
        &mut self,
        pool: &mut MatingPool,
        couples: usize,
        population: &Population,
        scores: &[f64],
        selector: &mut Selector,
    ) {
        selector.prepare(scores.iter().copied());
        selector.expect(2 * couples, &mut self.random);
        // A script's `select` always gets positive weights.
        let weight = |(&score, individual): (&f64, Individual)| {
            if score.is_sign_negative() { individual.evaluation.score.weight() } else { score }
        };
        self.set_selection_scores(scores.iter().zip(population.iter()).map(weight));
        pool.fill(couples, || {
            if let Some(place) = self.select_by_script(|place| population.get(place)) {
                return place;
            }
            let place = selector.pick(&mut self.random);
            let selector = &*selector;
            self.record(move |trace| record_pick(trace, population, selector, place));
            place
        });
    }

    /// Selects the parents of so many couples from the places of the elite, which are all equally likely.
    pub fn select_couples_from_elite(
        &mut self,
        pool: &mut MatingPool,
        couples: usize,
        population: &Population,
        elite: &[usize],
    ) {
        self.set_selection_scores(elite.iter().map(|&place| population.score(place).weight()));
        pool.fill(
            couples,
            #[inline(always)]
            || {
                if let Some(rank) = self.select_by_script(|rank| population.get(elite[rank])) {
                    return elite[rank];
                }
                let place = elite[self.random.below(elite.len())];
                self.record(move |trace| {
                    trace.add_selection([trace.participant(population.get(place))], SelectionRule::FromElite);
                });
                place
            },
        );
    }

    /// Tells a script that selects parents about the population that the next tournaments are held in.
    pub fn show_population_to_script(&mut self, population: &Population) {
        self.record(|trace| trace.population = population.number);
        self.set_selection_scores(
            population.evaluations().iter().map(|evaluation| evaluation.score.weight()),
        );
    }

    /// Draws two individuals at random, and returns the better one.
    pub fn binary_tournament<'a>(&mut self, population: &'a Population) -> Individual<'a> {
        if let Some(place) = self.select_by_script(|place| population.get(place)) {
            return population.get(place);
        }
        let first = population.get(self.random.below(population.size()));
        let second = population.get(self.random.below(population.size()));
        let winner = if second.evaluation.score > first.evaluation.score { second } else { first };
        self.record(move |trace| {
            let entrants =
                [first, second].map(|entrant| (trace.participant(entrant), entrant.evaluation.score.value()));
            let rule = SelectionRule::Tournament { size: 2, entrants: entrants.into() };
            trace.add_selection([trace.participant(winner)], rule);
        });
        winner
    }

    /// The best of the personal bests of a particle's neighbours.
    #[inline(always)]
    pub fn neighbourhood_best<'a>(
        &mut self,
        particle: usize,
        neighbourhoods: &Neighbourhoods,
        personal_bests: &'a Population,
    ) -> Individual<'a> {
        let best = neighbourhoods.best_neighbour(particle, personal_bests);
        self.record(move |trace| {
            let neighbours = neighbourhoods.topology.neighbours(particle, personal_bests.size());
            let neighbours = trace.participants(personal_bests, &neighbours).into();
            // The positions are the first individuals of a swarm's trace.
            let rule =
                SelectionRule::NeighbourhoodBest { particle: Participant(particle as u32), neighbours };
            trace.add_selection([trace.participant(personal_bests.get(best))], rule);
        });
        personal_bests.get(best)
    }

    /// Draws any individual as the mate of `parent`. It may be `parent` itself.
    pub fn random_mate<'a>(&mut self, parent: Individual, population: &'a Population) -> Individual<'a> {
        let mate = population.get(self.random.below(population.size()));
        self.record(move |trace| {
            trace.add_selection(
                [trace.participant(parent), trace.participant(mate)],
                SelectionRule::RandomMate,
            );
        });
        mate
    }

    /// Takes the individual at this place as the target of differential evolution, and as its only parent.
    #[inline(always)]
    pub fn select_target<'a>(&mut self, population: &'a Population, place: usize) -> Individual<'a> {
        let target = population.get(place);
        self.record(move |trace| trace.add_selection([trace.participant(target)], SelectionRule::Target));
        target
    }

    /// Draws three individuals that differ from each other and from the target at this place.
    pub fn select_donors<'a>(&mut self, population: &'a Population, target: usize) -> [Individual<'a>; 3] {
        let mut places = [target; 4];
        for drawn in 1..places.len() {
            while places[..drawn].contains(&places[drawn]) {
                places[drawn] = self.random.below(population.size());
            }
        }
        self.record(move |trace| {
            trace.add_selection(trace.participants(population, &places), SelectionRule::TargetAndDonors);
        });
        let [_, donors @ ..] = places;
        donors.map(|place| population.get(place))
    }
}

/// Adds the event for the pick that the selector has just made.
fn record_pick(trace: &mut Trace, population: &Population, selector: &Selector, place: usize) {
    let winner = trace.participant(population.get(place));
    let rule = if selector.selection == Selection::Tournament {
        let entrants =
            selector.entrants().map(|(place, score)| (trace.participant(population.get(place)), score));
        let mut entrants: Vec<(Participant, f32)> = entrants.collect();
        let size = entrants.len() as u32;
        if entrants.len() > LISTED {
            // Among equal scores the winner goes first, so that it is always listed.
            entrants.sort_by(|a, b| b.1.total_cmp(&a.1).then((b.0 == winner).cmp(&(a.0 == winner))));
            entrants.truncate(LISTED);
        }
        // An objective is passed to the selector with a minus sign.
        let entrants = entrants.into_iter().map(|(entrant, score)| (entrant, score.abs())).collect();
        SelectionRule::Tournament { size, entrants }
    } else {
        if trace.wheel.is_empty() {
            let slices =
                selector.slices().map(|(place, end)| (trace.participant(population.get(place)), end));
            trace.wheel = slices.collect();
        }
        SelectionRule::Wheel {
            selection: selector.selection,
            pointer: selector.pointer(),
            arms: selector.arms() as u32,
        }
    };
    trace.add_selection([winner], rule);
}
