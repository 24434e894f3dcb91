//! Narrates a decision between two grids: a new *candidate*, and the *incumbent* that it may replace.

use crate::search::story::{Grids, Labels, NarratedEvent, Picture};
use crate::search::trace::Participant;
use crate::search::{Acceptance, EvenIfWorse};
use crate::support::text;

pub fn narrate(
    labels: &Labels,
    pair: [Participant; 2],
    acceptance: Acceptance,
    is_accepted: bool,
) -> NarratedEvent {
    let [candidate, incumbent] = pair;
    let [new, old] = pair.map(|who| labels.with_score(who));
    let order = labels.compare(candidate, incumbent);
    let relation = labels.relation(candidate, incumbent);
    let outcome = labels.outcome(is_accepted, incumbent);
    let event = match acceptance {
        Acceptance::Always(reason) => {
            let sentence = match reason {
                EvenIfWorse::SearchGoesOn => format!(
                    "{new} is {relation} {old}. This search always goes on from the new grid, even if it is worse."
                ),
                EvenIfWorse::Repaired => format!("The repaired {new} replaces {old}."),
                EvenIfWorse::Migrant => {
                    format!("The migrant, {new}, replaces {old}, which is among the worst of this island.")
                }
                EvenIfWorse::Restart => {
                    format!("The restart replaces {old} by {new}, even if that is worse.")
                }
            };
            NarratedEvent::new("always accepted", sentence)
        }
        Acceptance::Better { takes_ties: false } if order.is_eq() => NarratedEvent::new(
            "only if better",
            format!("{new} is as good as {old}, but it would have to be better, so {outcome}."),
        ),
        Acceptance::Metropolis { temperature, random_number } if order.is_lt() => {
            metropolis(labels, pair, temperature, random_number, &outcome)
        }
        Acceptance::Better { .. } | Acceptance::Metropolis { .. } => {
            NarratedEvent::new("", format!("{new} is {relation} {old}, so {outcome}."))
        }
    };
    let event = event.comparing(labels, pair, is_accepted);
    let are_unrelated = matches!(acceptance, Acceptance::Always(EvenIfWorse::Migrant | EvenIfWorse::Restart));
    if !are_unrelated {
        return event;
    }
    let mut grids =
        Grids::of_individuals(labels, &[incumbent, candidate].map(|who| (who, labels.label(who))));
    grids.main = 1;
    event.with_grids(grids)
}

fn metropolis(
    labels: &Labels,
    pair: [Participant; 2],
    temperature: f64,
    random_number: f64,
    outcome: &str,
) -> NarratedEvent {
    let [new_score, old_score] = pair.map(|who| labels.evaluation(who).score);
    let [new, old] = pair.map(|who| labels.with_score(who));
    let loss = old_score.gain_over(new_score);
    let shown_loss = text::significant(loss as f32, text::FEWEST_DIGITS);
    let comparison = format!("{new} is {shown_loss} worse than {old}.");
    if temperature <= 0.0 {
        return NarratedEvent::new(
            "Metropolis rule",
            format!("{comparison} The temperature is 0, so {outcome}."),
        );
    }
    let probability = (-loss / temperature).exp();
    let sentence = format!(
        "{comparison} At the temperature {0}, it is accepted with probability exp(-{shown_loss} / {0}) = {probability:.3}. The random number is {random_number:.3}, so {outcome}.",
        text::significant(temperature as f32, 3)
    );
    NarratedEvent::new("Metropolis rule", sentence).showing(Picture::Chance { probability, random_number })
}
