//! A generation's events in order, and the ways to move among them.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::Arc;

use super::labels::Labels;
use super::narrated_event::{NarratedEvent, Picture};
use super::summary::Summary;
use super::{breeding, ejecting, survival};
use crate::explain::mating::quote;
use crate::run::Generation;
use crate::search::trace::event::{Entry, Event, EventKind, Id};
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

    pub fn entries(&self) -> &[Entry] {
        &self.labels.trace().entries
    }

    pub fn moment(&self, at: usize) -> NarratedEvent {
        let (labels, Entry { kind, event, .. }) = (&self.labels, &self.entries()[at]);
        let previous = at.checked_sub(1).map(|before| &self.entries()[before].event);
        match event {
            Event::Shared(scores) => breeding::shared(labels, scores),
            Event::Chosen { parents, choice } => {
                breeding::chosen(labels, parents, choice, matches!(previous, Some(Event::Chosen { .. })))
            }
            &Event::Made { child, making, fitness, ref printed } => {
                let before = match previous {
                    Some(&Event::Made { child: same, fitness, .. }) if same == child => Some(fitness),
                    _ => None,
                };
                let mut moment = breeding::made(labels, (child, making, *kind), before, fitness);
                moment.sentence += &printed.as_deref().map(quote).unwrap_or_default();
                moment
            }
            Event::Drawn(drawn) => ejecting::drawn(&drawn.0, &drawn.1),
            Event::Verdict { kept, dropped, reason } => survival::verdict(labels, kept, dropped, reason),
            Event::End => {
                let sentence = format!("That was step {}.", text::grouped(labels.generation.step));
                let summary = self.summary.get_or_init(|| Summary::of(labels));
                NarratedEvent::new("", sentence).showing(Picture::Summary(summary.clone()))
            }
        }
    }

    /// What became of someone, and why.
    pub fn fate(&self, id: Id) -> String {
        survival::fate(&self.labels, id)
    }

    pub fn phase(&self, at: usize) -> &'static str {
        match self.entries()[at].kind {
            EventKind::Share | EventKind::Cut | EventKind::Select => "Selection",
            EventKind::Draw
            | EventKind::Copy
            | EventKind::Cross
            | EventKind::Mutate
            | EventKind::Climb
            | EventKind::Fill
            | EventKind::Shift
            | EventKind::Loosen => "Variation",
            EventKind::Elitism | EventKind::Survive | EventKind::Remember | EventKind::Migrate => "Survival",
            EventKind::End => "Summary",
        }
    }

    /// The line of pseudocode that an event lights.
    pub fn line(&self, at: usize) -> usize {
        let kind = self.entries()[at].kind;
        self.labels
            .generation
            .pseudocode
            .lines
            .iter()
            .position(|(_, deeds)| deeds.contains(&kind))
            .unwrap_or(0)
    }

    /// The nearest event further down the pseudocode, or further up. That leads out of a loop.
    pub fn next_phase(&self, at: usize, direction: Direction) -> usize {
        let (line, last) = (self.line(at), self.entries().len() - 1);
        match direction {
            Direction::Next => (at..=last).find(|&other| self.line(other) > line).unwrap_or(last),
            Direction::Previous => (0..at).rfind(|&other| self.line(other) < line).unwrap_or(0),
        }
    }

    /// The last stage of the nearest child that is fitter than all its parents, or the nearest gap filled.
    pub fn next_improvement(&self, at: usize, direction: Direction) -> Option<usize> {
        let improves = |&other: &usize| {
            let child = self.child_made_at(other);
            self.entries()[other].kind == EventKind::Fill
                || child != self.child_made_at(other + 1)
                    && child.is_some_and(|child| self.labels.progress(child) == Some(Ordering::Greater))
        };
        match direction {
            Direction::Next => (at + 1..self.entries().len()).find(improves),
            Direction::Previous => (0..at).rfind(improves),
        }
    }

    /// The newest child that has been begun by this event.
    pub fn newest_at(&self, at: usize) -> Option<Id> {
        (0..=at).rev().find_map(|earlier| self.child_made_at(earlier))
    }

    pub fn child_made_at(&self, at: usize) -> Option<Id> {
        if let Event::Made { child, .. } = self.entries().get(at)?.event { Some(child) } else { None }
    }

    /// Whoever has this birth, and the event that finishes its making.
    pub fn find(&self, birth: IndividualId) -> Option<(Id, usize)> {
        let index = self
            .labels
            .trace()
            .individuals
            .iter()
            .position(|individual| individual.evaluation.id == birth)?;
        let id = Id(index as u32);
        Some((id, (0..self.entries().len()).rfind(|&at| self.child_made_at(at) == Some(id)).unwrap_or(0)))
    }
}
