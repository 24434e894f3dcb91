//! Narrates what a script's `adapt` read and changed before a step.

use crate::explain::mating::quote;
use crate::search::Structure;
use crate::search::story::{Labels, NarratedEvent};
use crate::search::trace::Adaptation;
use crate::support::text;

pub fn narrate(labels: &Labels, adaptation: &Adaptation) -> NarratedEvent {
    let statistics = adaptation.statistics;
    let changes = adaptation.changes.iter();
    let changes = changes
        .map(|change| format!("{} from {} to {}", change.name, change.from.short(), change.to.short()));
    let mut sentence = if adaptation.changes.is_empty() {
        "The script changes no parameter.".to_owned()
    } else {
        format!("The script changes {}.", text::listed(changes))
    };
    sentence += &quote(&adaptation.printed);
    if labels.structure() != Structure::OneGrid {
        sentence = format!("{sentence} The diversity is {}.", text::percent(statistics.diversity));
    }
    if statistics.step > 1 {
        let success_rate = text::percent(statistics.success_rate);
        sentence = format!("{sentence} Of the last children, {success_rate} were fitter than their parents.");
    }
    let budget = text::percent(statistics.budget_used);
    NarratedEvent::new("the script's adapt", format!("{sentence} So far {budget} of the budget is used."))
}
