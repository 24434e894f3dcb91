//! A generation's events in order, and the ways to move among them.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::Arc;

use super::summary::Summary;
use super::variation::Stage;
use super::{adaptation, selection, survival, survival_reasons};
use crate::search::story::{Effect, Generation, Labels, NarratedEvent};
use crate::search::trace::{Details, Event, EventKind, Participant, Variation};
use crate::search::{Direction, IndividualId, Role};
use crate::support::text;

/// Its methods name an event by its number, `at`, which counts from 0.
pub struct Narration {
    pub labels: Labels,
    /// The summary is kept, because it takes a pass over every event.
    summary: OnceCell<Summary>,
}

impl Narration {
    pub fn new(generation: Arc<Generation>) -> Self {
        Self { labels: Labels::new(generation), summary: OnceCell::new() }
    }

    pub fn events(&self) -> &[Event] {
        &self.labels.trace().events
    }

    /// Puts one event into words.
    pub fn narrate(&self, at: usize) -> NarratedEvent {
        let labels = &self.labels;
        let event = &self.events()[at];
        match &event.details {
            Details::Adaptation(details) => adaptation::narrate(labels, details),
            Details::Story(story) => story(labels),
            Details::Selection { selected, rule } => selection::narrate(labels, *selected, rule),
            &Details::Variation { child, ref variation, .. } => {
                let next_role = self.next_role(at);
                let crossover_before = self.crossover_before(at, child);
                Stage { labels, kind: event.kind, child, variation, crossover_before, next_role }.narrate()
            }
            Details::Survival { kept, dropped, rule } => survival::narrate(labels, kept, dropped, rule),
            &Details::Restart { restart, stagnant_steps } => {
                survival::restart(labels, restart, stagnant_steps)
            }
            Details::End => NarratedEvent::new("", format!("{} is complete.", self.title())),
        }
    }

    /// Such as `generation 12` or `step 12`.
    pub fn title(&self) -> String {
        format!("{} {}", self.labels.nouns().iteration, text::grouped(self.labels.generation.step))
    }

    pub fn summary(&self) -> &Summary {
        self.summary.get_or_init(|| Summary::of(&self.labels))
    }

    /// Says whether an individual survives the generation, and why.
    pub fn survival_of(&self, who: Participant) -> String {
        survival_reasons::explain(&self.labels, who)
    }

    /// The textbook's name for the part of the algorithm that an event belongs to.
    pub fn phase(&self, at: usize) -> &'static str {
        let nouns = self.labels.nouns();
        match self.events()[at].kind {
            EventKind::Initialise => "Initialisation",
            EventKind::Survive if self.labels.generation.step == 0 => "Initialisation",
            EventKind::Select => "Selection",
            EventKind::Copy | EventKind::Cross => "Crossover",
            EventKind::Mutate => nouns.mutation,
            EventKind::Climb | EventKind::Learn => "Local search",
            EventKind::Elitism | EventKind::Survive => nouns.survival,
            EventKind::UpdatePersonalBest => "Personal best",
            EventKind::Migrate => "Migration",
            EventKind::Own { phase, .. } => phase,
            EventKind::Restart => "Restart",
            EventKind::Adapt => "Adaptation",
            EventKind::End => "Summary",
        }
    }

    /// The line of pseudocode that is highlighted during an event.
    pub fn line(&self, at: usize) -> usize {
        self.labels.generation.pseudocode.line_of(self.events()[at].kind).unwrap_or(0)
    }

    /// The nearest event further down the pseudocode, or further up. This leads out of a loop.
    pub fn next_phase(&self, at: usize, direction: Direction) -> usize {
        let line = self.line(at);
        let last = self.events().len() - 1;
        match direction {
            Direction::Next => (at..=last).find(|&other| self.line(other) > line).unwrap_or(last),
            Direction::Previous => (0..at).rfind(|&other| self.line(other) < line).unwrap_or(0),
        }
    }

    /// The nearest event that finishes a child that is fitter than all its parents, or that fills an empty cell.
    pub fn next_improvement(&self, at: usize, direction: Direction) -> Option<usize> {
        match direction {
            Direction::Next => (at + 1..self.events().len()).find(|&other| self.is_improvement(other)),
            Direction::Previous => (0..at).rfind(|&other| self.is_improvement(other)),
        }
    }

    fn is_improvement(&self, at: usize) -> bool {
        match self.child_made_at(at) {
            Some(child) if self.is_unfinished(child, at) => false,
            Some(child) => self.labels.progress(child) == Some(Ordering::Greater),
            None => self.effect(at) == Effect::Improves,
        }
    }

    /// What an event of the algorithm's own does to the grid.
    pub(super) fn effect(&self, at: usize) -> Effect {
        match &self.events()[at].details {
            Details::Story(story) => story(&self.labels).effect,
            _ => Effect::Nothing,
        }
    }

    /// The crossover of this child, if that is the event just before.
    fn crossover_before(&self, at: usize, child: Participant) -> Option<&Variation> {
        match &self.events()[at.checked_sub(1)?].details {
            Details::Variation { child: same, variation, .. }
                if *same == child && variation.operator.is_crossover() =>
            {
                Some(variation)
            }
            _ => None,
        }
    }

    /// The role in which the next event takes the result of this one as a parent, if it does.
    fn next_role(&self, at: usize) -> Option<Role> {
        let Details::Variation { variation, .. } = &self.events().get(at + 1)?.details else { return None };
        variation.parents.iter().map(|parent| parent.role).find(|role| role.is_intermediate())
    }

    /// Whether the next event changes this child again.
    pub fn is_unfinished(&self, child: Participant, at: usize) -> bool {
        self.child_made_at(at + 1) == Some(child)
    }

    /// The newest child that has been begun by this event.
    pub fn newest_at(&self, at: usize) -> Option<Participant> {
        (0..=at).rev().find_map(|earlier| self.child_made_at(earlier))
    }

    /// The child that this event makes or changes.
    pub fn child_made_at(&self, at: usize) -> Option<Participant> {
        match self.events().get(at)?.details {
            Details::Variation { child, .. } => Some(child),
            _ => None,
        }
    }

    /// The best individual of the event's population at that time.
    pub fn best_at(&self, at: usize) -> Option<Participant> {
        let labels = &self.labels;
        let population = self.events()[at].population;
        let newest = self.newest_at(at);
        let mut present = labels.initial_of(population);
        present.extend(labels.children_of(population).into_iter().filter(|&child| Some(child) <= newest));
        present.retain(|&who| !labels.is_removed_before(who, at));
        present.into_iter().max_by(|&a, &b| labels.compare(a, b))
    }

    /// The individual with this id, and the last event of its making.
    pub fn find(&self, id: IndividualId) -> Option<(Participant, usize)> {
        let who = self.labels.trace().find(id)?;
        let finished_at = (0..self.events().len()).rfind(|&at| self.child_made_at(at) == Some(who));
        Some((who, finished_at.unwrap_or(0)))
    }
}
