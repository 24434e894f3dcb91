//! The words of the events of differential evolution.

use crate::search::Individual;
use crate::search::story::{Emphasis, Labels, NarratedEvent};
use crate::search::trace::{EventKind, SurvivalRule, Trace};

pub fn target(trace: &mut Trace, target: Individual) {
    let target = trace.participant(target);
    trace.add_selection_story(move |labels| {
        let name = labels.with_score(target);
        let sentence =
            format!("Each individual is the target in turn, however good or bad it is. Now it is {name}.");
        NarratedEvent::new("the target", sentence).with(target, "target", Emphasis::Wins)
    });
}

pub fn target_and_donors(trace: &mut Trace, target: Individual, donors: [Individual; 3]) {
    let target = trace.participant(target);
    let donors = donors.map(|donor| trace.participant(donor));
    trace.add_selection_story(move |labels| {
        let sentence = format!(
            "The target is {}. {} are drawn at random, and its mutant will be made from them.",
            labels.with_score(target),
            labels.names(donors)
        );
        let mut event = NarratedEvent::new("the target", sentence).with(target, "target", Emphasis::Wins);
        for (donor, note) in donors.into_iter().zip(["base", "added", "subtracted"]) {
            event = event.with(donor, note, Emphasis::Involved);
        }
        event
    });
}

pub fn contest(trace: &mut Trace, child: Individual, target: Individual, penalty: u32, is_accepted: bool) {
    let child = trace.participant(child);
    let target = trace.participant(target);
    let story = move |labels: &Labels| {
        let new = labels.with_score(child);
        let old = labels.with_score(target);
        let outcome = labels.outcome(is_accepted, target);
        let event = if penalty > 0 {
            let sentence = format!(
                "{new} has moved some givens, which costs it {penalty} points. It is then compared with {old}, and {outcome}."
            );
            NarratedEvent::new("with a penalty", sentence)
        } else {
            NarratedEvent::new(
                "",
                format!("{new} is {} {old}, so {outcome}.", labels.relation(child, target)),
            )
        };
        event.comparing(labels, [child, target], is_accepted)
    };
    trace.add_contest(
        EventKind::Survive,
        [child, target],
        is_accepted,
        SurvivalRule::Contest(Box::new(story)),
    );
}
