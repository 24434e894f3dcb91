//! A generation's events in order, and the ways to move among them.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::Arc;

use super::labels::Labels;
use super::narrated_event::{NarratedEvent, Picture};
use super::summary::Summary;
use super::{adaptation, ejection, single_grid, survival, variation};
use crate::explain::mating::quote;
use crate::run::Generation;
use crate::search::trace::{Details, Event, EventKind, Participant};
use crate::search::{Direction, IndividualId};
use crate::support::text;

pub struct Narration {
    pub labels: Labels,
    /// It takes a pass over every event, and each frame asks for it.
    summary: OnceCell<Summary>,
}

impl Narration {
    pub fn new(generation: Arc<Generation>) -> Self {
        Self { labels: Labels::new(generation), summary: OnceCell::new() }
    }

    pub fn events(&self) -> &[Event] {
        &self.labels.trace().events
    }

    pub fn narrate(&self, at: usize) -> NarratedEvent {
        let (labels, Event { kind, details: event, .. }) = (&self.labels, &self.events()[at]);
        let previous = at.checked_sub(1).map(|before| &self.events()[before].details);
        match event {
            Details::Adaptation(details) => adaptation::narrate(details),
            Details::Sharing(scores) => variation::shared(labels, scores),
            Details::Selection { selected: parents, rule: choice } => variation::chosen(
                labels,
                parents,
                choice,
                matches!(previous, Some(Details::Selection { .. })),
            ),
            &Details::Variation { child, fitness, ref variation } => {
                let before = match previous {
                    Some(&Details::Variation { child: same, fitness, .. }) if same == child => Some(fitness),
                    _ => None,
                };
                let mut moment = variation::made(labels, (child, variation, *kind), before, fitness);
                moment.sentence += &quote(&variation.printed.join(" / "));
                moment
            }
            Details::EjectionMove(drawn) => ejection::drawn(drawn),
            Details::Survival { kept, dropped, rule: reason } => {
                survival::verdict(labels, kept, dropped, reason)
            }
            &Details::Restart { restart, stagnant_steps } => {
                survival::restart(labels, restart, stagnant_steps)
            }
            Details::MoveChoice(choice) => single_grid::move_choice(labels, choice),
            &Details::Cooling { before, factor } => single_grid::cooling(before, factor),
            &Details::Reheating { before, after } => single_grid::reheating(before, after),
            Details::End => {
                let sentence = format!("That was step {}.", text::grouped(labels.generation.step));
                let summary = self.summary.get_or_init(|| Summary::of(labels));
                NarratedEvent::new("", sentence).showing(Picture::Summary(summary.clone()))
            }
        }
    }

    /// What became of someone, and why.
    pub fn fate(&self, id: Participant) -> String {
        survival::fate(&self.labels, id)
    }

    pub fn phase(&self, at: usize) -> &'static str {
        match self.events()[at].kind {
            EventKind::Share | EventKind::Truncate | EventKind::Select => "Selection",
            EventKind::Initialise
            | EventKind::Copy
            | EventKind::Cross
            | EventKind::Mutate
            | EventKind::Climb
            | EventKind::Learn
            | EventKind::EjectNone
            | EventKind::EjectOne
            | EventKind::EjectMany => "Variation",
            EventKind::Elitism | EventKind::Survive | EventKind::UpdatePersonalBest | EventKind::Migrate => {
                "Survival"
            }
            EventKind::ChangeTemperature => "Temperature",
            EventKind::Restart => "Restart",
            EventKind::Adapt => "Adaptation",
            EventKind::End => "Summary",
        }
    }

    /// The line of pseudocode that an event lights.
    pub fn line(&self, at: usize) -> usize {
        self.labels.generation.pseudocode.line_of(self.events()[at].kind).unwrap_or(0)
    }

    /// The nearest event further down the pseudocode, or further up. That leads out of a loop.
    pub fn next_phase(&self, at: usize, direction: Direction) -> usize {
        let (line, last) = (self.line(at), self.events().len() - 1);
        match direction {
            Direction::Next => (at..=last).find(|&other| self.line(other) > line).unwrap_or(last),
            Direction::Previous => (0..at).rfind(|&other| self.line(other) < line).unwrap_or(0),
        }
    }

    /// The last stage of the nearest child that is fitter than all its parents, or the nearest gap filled.
    pub fn next_improvement(&self, at: usize, direction: Direction) -> Option<usize> {
        let improves = |&other: &usize| {
            let child = self.child_made_at(other);
            self.events()[other].kind == EventKind::EjectNone
                || child != self.child_made_at(other + 1)
                    && child.is_some_and(|child| self.labels.progress(child) == Some(Ordering::Greater))
        };
        match direction {
            Direction::Next => (at + 1..self.events().len()).find(improves),
            Direction::Previous => (0..at).rfind(improves),
        }
    }

    /// The newest child that has been begun by this event.
    pub fn newest_at(&self, at: usize) -> Option<Participant> {
        (0..=at).rev().find_map(|earlier| self.child_made_at(earlier))
    }

    pub fn child_made_at(&self, at: usize) -> Option<Participant> {
        if let Details::Variation { child, .. } = self.events().get(at)?.details { Some(child) } else { None }
    }

    /// Whoever has this birth, and the event that finishes its making.
    pub fn find(&self, birth: IndividualId) -> Option<(Participant, usize)> {
        let id = self.labels.trace().find(birth)?;
        Some((id, (0..self.events().len()).rfind(|&at| self.child_made_at(at) == Some(id)).unwrap_or(0)))
    }
}
