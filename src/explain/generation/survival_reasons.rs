//! Says, after a generation, why one individual has survived or was removed.

use super::survival::{self, worst_score};
use crate::search::story::Labels;
use crate::search::trace::{Details, Participant, SurvivalRule};
use crate::support::text;

pub fn explain(labels: &Labels, who: Participant) -> String {
    let name = text::capitalised(&labels.with_score(who));
    let events = &labels.trace().events;
    let not_challenged = format!("{name} survives, because nothing competed for its place.");
    let Some(decision) = labels.decision(who) else { return not_challenged };
    let Details::Survival { kept, dropped, rule } = &events[decision.at].details else {
        return not_challenged;
    };
    let survives = decision.survives;
    let outcome = if survives { "survives" } else { "is removed" };
    let missed = |winners: &str| {
        let is_tied = labels.worst_of(kept).is_some_and(|worst| labels.compare(who, worst).is_eq());
        let tie = if is_tied { ", and won the tie" } else { "" };
        format!("it is not among {winners}. The worst of those has {}{tie}", worst_score(labels, kept))
    };
    let reason: String = match rule {
        SurvivalRule::Own(_, Some(reason)) => return format!("{name} {}", reason(labels, who)),
        SurvivalRule::Acceptance { .. } | SurvivalRule::Contest(_) | SurvivalRule::Own(_, None) => {
            return format!("{name} {outcome}. {}", survival::narrate(labels, kept, dropped, rule).sentence);
        }
        SurvivalRule::FirstPopulation => {
            return format!(
                "{name} was {}, at the start of the run.",
                labels.generation.outline.first_grids.origin
            );
        }
        SurvivalRule::Truncation if survives => "it is in the elite".into(),
        SurvivalRule::Truncation => missed("the elite"),
        SurvivalRule::BestOfAll if survives => "it is among the best of parents and children".into(),
        SurvivalRule::BestOfAll => missed("the best of parents and children"),
        SurvivalRule::Elitism => elitism(labels, kept, survives),
        SurvivalRule::SteadyState if !survives => {
            "it is among the worst parents, which the children replace".into()
        }
        SurvivalRule::SteadyState if !labels.is_child(who) => "it is not among the worst parents".into(),
        SurvivalRule::Generational if !survives && labels.parents(who).is_empty() => {
            "the children replace the parents, however good the parents are".into()
        }
        SurvivalRule::Generational if !survives => "the new population has no room for it".into(),
        SurvivalRule::Generational | SurvivalRule::FreePlace | SurvivalRule::SteadyState => {
            "a new grid gets a place without competing for it".into()
        }
    };
    format!("{name} {outcome}, because {reason}.")
}

fn elitism(labels: &Labels, kept: &[Participant], survives: bool) -> String {
    match kept {
        [_] if survives => "elitism keeps the best parent".into(),
        [best] => format!(
            "it is the worst child, and elitism gives its place to the best parent, {}",
            labels.name(*best)
        ),
        _ if survives => "elitism keeps the best parents".into(),
        _ => "it is among the worst children, and elitism gives their places to the best parents".into(),
    }
}
