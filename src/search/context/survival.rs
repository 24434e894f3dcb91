//! Operations that decide between a new grid and an old one.

use super::SearchContext;
use crate::search::trace::{EventKind, SurvivalRule};
use crate::search::{Acceptance, EvenIfWorse, Individual, Population};

impl SearchContext {
    /// Whether the rule lets the candidate replace the incumbent. The caller then replaces it.
    #[inline(always)]
    pub fn accepts(&mut self, acceptance: Acceptance, candidate: Individual, incumbent: Individual) -> bool {
        let is_accepted = acceptance.allows(candidate.evaluation.score, incumbent.evaluation.score);
        self.tell(move |trace| {
            trace.population = incumbent.population;
            let candidate = trace.participant(candidate);
            let incumbent = trace.participant(incumbent);
            let rule = SurvivalRule::Acceptance { candidate, incumbent, acceptance };
            let kind = match acceptance {
                Acceptance::Always(EvenIfWorse::Migrant) => EventKind::Migrate,
                Acceptance::Always(EvenIfWorse::Restart) => EventKind::Restart,
                _ => EventKind::Survive,
            };
            trace.add_contest(kind, [candidate, incumbent], is_accepted, rule);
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
}
