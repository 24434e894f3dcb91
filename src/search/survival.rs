//! Who lives on in the generational GA.

use std::cmp::Reverse;

use super::trace::event::Reason;
use super::{Population, SearchContext};
use crate::support::choice::choices;

choices! {
    pub enum Survival {
        /// The children replace all parents.
        Generational = "generational",
        /// (μ+λ): the best of parents and children stay.
        Plus = "mu-plus-lambda",
        /// A few children replace the worst parents.
        SteadyState = "steady-state",
    }
}

/// The children become the population. With elitism the best parent takes the worst child's place.
pub fn renew(parents: &mut Population, children: &mut Population, elitism: bool, search: &mut SearchContext) {
    let exchange = elitism.then(|| (parents.get(parents.fittest()), children.weakest()));
    search.note(|trace| {
        trace.renew(exchange.map(|(best, worst)| [best.evaluation, children.evaluation(worst)]))
    });
    if let Some((best, worst)) = exchange {
        children.set(worst, best);
    }
    std::mem::swap(parents, children);
}

/// The best children take the places of the worst parents. In (μ+λ) each must be as good as that parent.
pub fn merge(
    parents: &mut Population,
    children: &Population,
    survival: Survival,
    search: &mut SearchContext,
) {
    let (mut worst, mut best): (Vec<usize>, Vec<usize>) =
        ((0..parents.size()).collect(), (0..children.size()).collect());
    worst.sort_by_key(|&parent| parents.score(parent));
    best.sort_by_key(|&child| Reverse(children.score(child)));
    let is_steady = survival == Survival::SteadyState;
    for (parent, child) in worst.into_iter().zip(best) {
        if is_steady || children.score(child) >= parents.score(parent) {
            parents.set(parent, children.get(child));
        }
    }
    search.note(|trace| {
        trace.survivors(
            parents.evaluations(),
            if is_steady { Reason::SteadyState } else { Reason::BestOfAll },
        );
    });
}
