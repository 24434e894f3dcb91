//! Narrates what a script's `adapt` read and changed before a step.

use crate::explain::mating::quote;
use crate::search::story::NarratedEvent;
use crate::search::trace::Adaptation;
use crate::support::text;

pub fn narrate(adaptation: &Adaptation) -> NarratedEvent {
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
    let budget = text::percent(statistics.budget_used);
    let reading = if statistics.step == 1 {
        format!(" So far {budget} of the budget is used.")
    } else {
        let success_rate = text::percent(statistics.success_rate);
        format!(
            " Of the last children, {success_rate} were fitter than their parents, and {budget} of the budget is used."
        )
    };
    NarratedEvent::new("the script's adapt", sentence + &reading)
}
