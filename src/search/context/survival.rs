//! Operations that decide which individuals stay in a population.

use std::collections::HashSet;

use super::SearchContext;
use crate::search::trace::{Details, EventKind, Participant, SurvivalRule, Trace};
use crate::search::{Acceptance, EvenIfWorse, Individual, Population, Ranking};

impl SearchContext {
    /// The Metropolis rule for one decision. It draws the random number that the decision needs.
    ///
    /// It accepts every gain, and accepts a loss with the probability exp(−loss / temperature).
    #[inline(always)]
    pub fn metropolis(&mut self, temperature: f64) -> Acceptance {
        Acceptance::Metropolis { temperature, random_number: 1.0 - self.random.uniform() }
    }

    /// Whether the rule lets the candidate replace the incumbent. The caller then replaces it.
    #[inline(always)]
    pub fn accepts(&mut self, acceptance: Acceptance, candidate: Individual, incumbent: Individual) -> bool {
        let is_accepted = acceptance.allows(candidate.evaluation.score, incumbent.evaluation.score);
        self.record(move |trace| {
            trace.population = incumbent.population;
            let candidate = trace.participant(candidate);
            let incumbent = trace.participant(incumbent);
            let rule = SurvivalRule::Acceptance { candidate, incumbent, acceptance };
            if is_accepted {
                trace.add_survival([candidate], [incumbent], rule);
            } else {
                trace.add_survival([incumbent], [candidate], rule);
            }
        });
        is_accepted
    }

    /// Puts the child in the place of another individual, without comparing them.
    #[inline(always)]
    pub fn replace(
        &mut self,
        population: &mut Population,
        place: usize,
        child: Individual,
        why: EvenIfWorse,
    ) {
        if self.accepts(Acceptance::Always(why), child, population.get(place)) {
            population.set(place, child);
        }
    }

    /// Adds a random individual to a population that is too small.
    pub fn add(&mut self, population: &mut Population, individual: Individual) {
        population.push(individual);
        self.record(|trace| {
            let kept = [trace.participant(individual)].into();
            let details = Details::Survival { kept, dropped: [].into(), rule: SurvivalRule::FreePlace };
            trace.add(EventKind::Initialise, details);
        });
    }

    /// Truncation selection. It returns the places of the best individuals, and the places that are now free.
    pub fn truncate<'a>(
        &mut self,
        population: &Population,
        elite_size: usize,
        ranking: &'a mut Ranking,
    ) -> (&'a [usize], &'a [usize]) {
        let (elite, others) = ranking.sort(population).split_at(elite_size);
        self.record(|trace| {
            let kept = trace.participants(population, elite);
            let dropped = trace.participants(population, others);
            trace.add_survival(kept, dropped, SurvivalRule::Truncation);
        });
        (elite, others)
    }

    /// Puts a child in a place that truncation has freed.
    #[inline(always)]
    pub fn fill_place(&mut self, population: &mut Population, place: usize, child: Individual) {
        population.set(place, child);
        self.record(move |trace| trace.placed_children.push(trace.participant(child)));
    }

    /// The children become the population, except that the best `elites` parents replace the worst children.
    ///
    /// Afterwards `children` holds the old population, so that its memory can be used again.
    pub fn replace_generation(
        &mut self,
        population: &mut Population,
        children: &mut Population,
        elites: usize,
    ) {
        let (best_parents, worst_children) = match elites {
            // These two cases are the commonest, and need no sort.
            0 => (Vec::new(), Vec::new()),
            1 => (vec![population.fittest()], vec![children.weakest()]),
            _ => (population.best_first()[..elites].to_vec(), children.worst_first()[..elites].to_vec()),
        };
        self.record(|trace| {
            let first_event = trace.events.len();
            let kept = trace.participants(population, &best_parents);
            let dropped = trace.participants(children, &worst_children);
            if elites > 0 {
                trace.add_survival(kept, dropped, SurvivalRule::Elitism);
            }
            let everyone = [trace.all_of(population), trace.all_of(children)].concat();
            record_rest(trace, first_event, &everyone, children, SurvivalRule::Generational);
        });
        for (parent, child) in best_parents.into_iter().zip(worst_children) {
            children.set(child, population.get(parent));
        }
        std::mem::swap(population, children);
    }

    /// (μ + λ) survival keeps the best of parents and children together. A child wins a tie.
    pub fn keep_best_of_both(&mut self, population: &mut Population, children: &Population) {
        for (parent, child) in population.worst_first().into_iter().zip(children.best_first()) {
            if children.score(child) >= population.score(parent) {
                population.set(parent, children.get(child));
            }
        }
        self.record_survivors(population, SurvivalRule::BestOfAll);
    }

    /// Steady-state survival puts every child in the place of one of the worst parents.
    pub fn replace_worst_parents(&mut self, population: &mut Population, children: &Population) {
        for (parent, child) in population.worst_first().into_iter().zip(children.best_first()) {
            population.set(parent, children.get(child));
        }
        self.record_survivors(population, SurvivalRule::SteadyState);
    }

    fn record_survivors(&mut self, survivors: &Population, rule: SurvivalRule) {
        self.record(|trace| {
            let everyone: Vec<Participant> = trace.everyone().collect();
            record_rest(trace, trace.events.len(), &everyone, survivors, rule);
        });
    }
}

/// Adds one event for all of `everyone` that the events from `first_event` on have not yet kept or dropped.
pub(super) fn record_rest(
    trace: &mut Trace,
    first_event: usize,
    everyone: &[Participant],
    survivors: &Population,
    rule: SurvivalRule,
) {
    let mut decided: HashSet<Participant> = HashSet::new();
    for event in &trace.events[first_event..] {
        if let Details::Survival { kept, dropped, .. } = &event.details {
            decided.extend(kept.iter().chain(dropped));
        }
    }
    let survivors: HashSet<Participant> = trace.all_of(survivors).into_iter().collect();
    let rest = everyone.iter().copied().filter(|participant| !decided.contains(participant));
    let (kept, dropped): (Vec<_>, Vec<_>) = rest.partition(|participant| survivors.contains(participant));
    trace.add_survival(kept, dropped, rule);
}
