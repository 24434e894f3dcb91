//! The events of the genetic algorithm. The words for the textbook's rules are shared with other algorithms.

use std::collections::HashSet;

use super::Survival;
use crate::operators::{Selection, Selector};
use crate::search::Population;
use crate::search::story::{Emphasis, Labels, NarratedEvent};
use crate::search::trace::{EventKind, LISTED, Participant, SelectionRule, SurvivalRule, Trace};
use crate::support::text;

pub const SHARE: EventKind = EventKind::Own { name: "share", phase: "Selection" };

pub fn sharing(trace: &mut Trace, scores: &[f64], niche_counts: &[f64]) {
    let pairs: Vec<_> =
        scores.iter().zip(niche_counts).map(|(&score, &count)| (score as f32, count as f32)).collect();
    trace.add_story(SHARE, move |labels| narrate_sharing(labels, &pairs));
}

/// `scores` holds the score and the niche count of each individual.
fn narrate_sharing(labels: &Labels, scores: &[(f32, f32)]) -> NarratedEvent {
    let score = |who: Participant| scores[who.index()].0;
    let niche_count = |who: Participant| scores[who.index()].1;
    let shown = |value: f32| text::significant(value, text::FEWEST_DIGITS);
    let mut by_niche_count: Vec<Participant> = labels.trace().initial_individuals().collect();
    by_niche_count.sort_by(|&a, &b| niche_count(b).total_cmp(&niche_count(a)));

    let first = by_niche_count[0];
    let example = if niche_count(first) > 1.0 {
        format!(
            "{} has the highest niche count, so its score becomes {} / {} = {}.",
            labels.name(first),
            shown(score(first)),
            shown(niche_count(first)),
            shown(score(first) / niche_count(first))
        )
    } else {
        "No two grids are similar enough, so no score changes.".into()
    };
    let sentence = format!(
        "Each score is divided by a niche count, which grows with the number of similar grids. {example}"
    );
    let mut event = NarratedEvent::new("fitness sharing", sentence);
    for &who in by_niche_count.iter().take(2 * LISTED) {
        event =
            event.with(who, format!("score {}", shown(score(who) / niche_count(who))), Emphasis::Involved);
    }
    event
}

/// Adds the event for the pick that the selector has just made.
pub fn parent(trace: &mut Trace, population: &Population, selector: &Selector, place: usize) {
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
            pointer: selector.pointer,
            arms: selector.arms as u32,
        }
    };
    trace.add_selection(winner, rule);
}

pub fn generational(
    trace: &mut Trace,
    parents: &Population,
    children: &Population,
    best_parents: &[usize],
    worst_children: &[usize],
) {
    let elites = trace.participants(parents, best_parents);
    let replaced = trace.participants(children, worst_children);
    let decided: HashSet<Participant> = elites.iter().chain(&replaced).copied().collect();
    if !elites.is_empty() {
        trace.add_survival(EventKind::Elitism, elites, replaced, SurvivalRule::Elitism);
    }
    let [kept, dropped] = [children, parents]
        .map(|population| trace.all_of(population).into_iter().filter(|who| !decided.contains(who)));
    trace.add_survival(EventKind::Survive, kept, dropped, SurvivalRule::Generational);
}

pub fn survivors(trace: &mut Trace, population: &Population, survival: Survival) {
    let rule =
        if survival == Survival::SteadyState { SurvivalRule::SteadyState } else { SurvivalRule::BestOfAll };
    trace.add_survivors(trace.everyone().collect(), &trace.all_of(population), rule);
}
