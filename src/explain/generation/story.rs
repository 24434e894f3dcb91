//! A generation's events in order, and the ways to move among them.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::Arc;

use super::cast::Cast;
use super::moment::{Moment, Picture};
use super::summary::Summary;
use super::{breeding, ejecting, survival};
use crate::algorithms::journal::event::{Deed, Entry, Event, Id};
use crate::algorithms::{Birth, Direction};
use crate::explain::mating::quote;
use crate::run::Generation;
use crate::text;

pub struct Story {
    pub cast: Cast,
    /// It takes a pass over every event, and each frame asks for it.
    summary: OnceCell<Summary>,
}

impl Story {
    pub fn new(generation: Arc<Generation>) -> Self {
        Self { cast: Cast::new(generation), summary: OnceCell::new() }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.cast.journal().entries
    }

    pub fn moment(&self, at: usize) -> Moment {
        let (cast, Entry { deed, event, .. }) = (&self.cast, &self.entries()[at]);
        let previous = at.checked_sub(1).map(|before| &self.entries()[before].event);
        match event {
            Event::Shared(scores) => breeding::shared(cast, scores),
            Event::Chosen { parents, choice } => {
                breeding::chosen(cast, parents, choice, matches!(previous, Some(Event::Chosen { .. })))
            }
            &Event::Made { child, making, fitness, ref printed } => {
                let before = match previous {
                    Some(&Event::Made { child: same, fitness, .. }) if same == child => Some(fitness),
                    _ => None,
                };
                let mut moment = breeding::made(cast, (child, making, *deed), before, fitness);
                moment.sentence += &printed.as_deref().map(quote).unwrap_or_default();
                moment
            }
            Event::Drawn(drawn) => ejecting::drawn(&drawn.0, &drawn.1),
            Event::Verdict { kept, dropped, reason } => survival::verdict(cast, kept, dropped, reason),
            Event::End => {
                let sentence = format!("That was step {}.", text::grouped(cast.generation.step));
                let summary = self.summary.get_or_init(|| Summary::of(cast));
                Moment::new("", sentence).showing(Picture::Summary(summary.clone()))
            }
        }
    }

    /// What became of someone, and why.
    pub fn fate(&self, id: Id) -> String {
        survival::fate(&self.cast, id)
    }

    pub fn phase(&self, at: usize) -> &'static str {
        match self.entries()[at].deed {
            Deed::Share | Deed::Cut | Deed::Select => "Selection",
            Deed::Draw
            | Deed::Copy
            | Deed::Cross
            | Deed::Mutate
            | Deed::Climb
            | Deed::Fill
            | Deed::Shift
            | Deed::Loosen => "Variation",
            Deed::Elitism | Deed::Survive | Deed::Remember | Deed::Migrate => "Survival",
            Deed::End => "Summary",
        }
    }

    /// The line of pseudocode that an event lights.
    pub fn line(&self, at: usize) -> usize {
        let deed = self.entries()[at].deed;
        self.cast.generation.pseudocode.lines.iter().position(|(_, deeds)| deeds.contains(&deed)).unwrap_or(0)
    }

    /// The nearest event further down the pseudocode, or further up. That leads out of a loop.
    pub fn next_phase(&self, at: usize, direction: Direction) -> usize {
        let (line, last) = (self.line(at), self.entries().len() - 1);
        match direction {
            Direction::Up => (at..=last).find(|&other| self.line(other) > line).unwrap_or(last),
            Direction::Down => (0..at).rfind(|&other| self.line(other) < line).unwrap_or(0),
        }
    }

    /// The last stage of the nearest child that is fitter than all its parents, or the nearest gap filled.
    pub fn next_improvement(&self, at: usize, direction: Direction) -> Option<usize> {
        let improves = |&other: &usize| {
            let child = self.child_made_at(other);
            self.entries()[other].deed == Deed::Fill
                || child != self.child_made_at(other + 1)
                    && child.is_some_and(|child| self.cast.progress(child) == Some(Ordering::Greater))
        };
        match direction {
            Direction::Up => (at + 1..self.entries().len()).find(improves),
            Direction::Down => (0..at).rfind(improves),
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
    pub fn find(&self, birth: Birth) -> Option<(Id, usize)> {
        let index =
            self.cast.journal().individuals.iter().position(|individual| individual.record.birth == birth)?;
        let id = Id(index as u32);
        Some((id, (0..self.entries().len()).rfind(|&at| self.child_made_at(at) == Some(id)).unwrap_or(0)))
    }
}
