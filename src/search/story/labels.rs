//! The names and scores of a generation's individuals, and whether each survives.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Generation;
use crate::operators::climb::plain;
use crate::search::trace::{Details, EventKind, Participant, Trace};
use crate::search::{Evaluation, Nouns, Score, Structure};
use crate::sudoku::fitness;
use crate::support::text;

/// A population of up to this size is named by letters, and a larger one by numbers.
const LETTERS: usize = 26;

pub struct Labels {
    pub generation: Arc<Generation>,
    /// How many individuals the generation began with, without a swarm's personal bests.
    pub population_size: usize,
    /// Whether the algorithm goes by an objective, where lower is better, and not by fitness.
    pub has_objective: bool,
    /// For each individual, the last decision about its survival.
    decisions: Vec<Option<Decision>>,
    /// The number of significant digits that tells all the scores apart.
    digits: usize,
}

/// A decision to keep or to remove an individual.
#[derive(Clone, Copy)]
pub struct Decision {
    /// The number of the event that made it.
    pub at: usize,
    pub survives: bool,
}

impl Labels {
    pub fn new(generation: Arc<Generation>) -> Self {
        let trace = &generation.trace;
        let scores = || trace.individuals.iter().map(|individual| individual.evaluation.score);
        let population_size = match generation.outline.structure {
            Structure::Swarm => trace.initial / 2,
            Structure::OneGrid | Structure::Population => trace.initial,
        };
        Self {
            population_size,
            has_objective: scores().any(|score| score.objective().is_some()),
            decisions: last_decisions(trace),
            digits: text::digits_to_tell_apart(scores().map(Score::value)),
            generation,
        }
    }

    pub fn trace(&self) -> &Trace {
        &self.generation.trace
    }

    pub fn nouns(&self) -> &Nouns {
        &self.generation.outline.nouns
    }

    pub fn structure(&self) -> Structure {
        self.generation.outline.structure
    }

    pub fn evaluation(&self, who: Participant) -> Evaluation {
        self.trace().get(who).evaluation
    }

    pub fn parents(&self, who: Participant) -> &[Participant] {
        &self.trace().get(who).parents
    }

    /// Whether it was made during this generation.
    pub fn is_child(&self, who: Participant) -> bool {
        who.index() >= self.trace().initial
    }

    pub fn is_personal_best(&self, who: Participant) -> bool {
        !self.is_child(who) && who.index() >= self.population_size
    }

    pub fn decision(&self, who: Participant) -> Option<Decision> {
        self.decisions[who.index()]
    }

    /// Whether one of the events before this one has removed it.
    pub fn is_removed_before(&self, who: Participant, at: usize) -> bool {
        self.decision(who).is_some_and(|decision| !decision.survives && decision.at < at)
    }

    /// Whether it is gone by the end of the generation.
    pub fn is_removed(&self, who: Participant) -> bool {
        self.is_removed_before(who, usize::MAX)
    }

    /// The short name for a list: `C` or `#17`, `C*` for a personal best, and `c3` for a child.
    pub fn label(&self, who: Participant) -> String {
        if self.is_child(who) || self.structure() == Structure::OneGrid {
            self.new_label(who, self.nouns().new_label)
        } else if self.is_personal_best(who) {
            self.member_label(who) + "*"
        } else {
            self.member_label(who)
        }
    }

    /// New grids are counted from 1. A single grid that the step began with has the number 0.
    fn new_label(&self, who: Participant, prefix: &str) -> String {
        format!("{prefix}{}", who.index() + 1 - self.trace().initial)
    }

    /// The label of an initial individual. A personal best gets that of its particle.
    fn member_label(&self, who: Participant) -> String {
        let place = who.index() % self.population_size;
        if self.population_size <= LETTERS {
            char::from(b'A' + place as u8).into()
        } else {
            format!("#{}", place + 1)
        }
    }

    /// The name for a sentence.
    pub fn name(&self, who: Participant) -> String {
        if self.is_personal_best(who) {
            format!("the personal best {}", self.label(who))
        } else if self.is_child(who) {
            self.new_label(who, self.nouns().new_name)
        } else {
            self.label(who)
        }
    }

    pub fn names(&self, several: impl IntoIterator<Item = Participant>) -> String {
        text::listed(several.into_iter().map(|who| self.name(who)))
    }

    /// Its fitness or its objective, as text.
    pub fn score(&self, who: Participant) -> String {
        self.show(self.evaluation(who).score.value())
    }

    /// A fitness or an objective, with enough digits to tell it from the others of this generation.
    pub fn show(&self, value: f32) -> String {
        text::significant(value, self.digits)
    }

    pub fn score_name(&self) -> &'static str {
        if self.has_objective { "objective" } else { "fitness" }
    }

    /// What the best of several individuals has.
    pub fn best_score_name(&self) -> &'static str {
        if self.has_objective { "lowest objective" } else { "highest fitness" }
    }

    /// The name with the score in brackets.
    pub fn with_score(&self, who: Participant) -> String {
        format!("{} {}", self.name(who), self.in_brackets(who))
    }

    /// A bare number in brackets is always a fitness, so an objective is named.
    pub fn in_brackets(&self, who: Participant) -> String {
        let score = self.score(who);
        if self.has_objective { format!("(objective {score})") } else { format!("({score})") }
    }

    /// Returns `Greater` if the first is the better.
    pub fn compare(&self, first: Participant, second: Participant) -> Ordering {
        self.evaluation(first).score.cmp(&self.evaluation(second).score)
    }

    /// Such as `better than`.
    pub fn relation(&self, first: Participant, second: Participant) -> &'static str {
        super::relation(self.compare(first, second))
    }

    /// What happens to a new grid that was compared with an old one.
    pub fn outcome(&self, is_accepted: bool, old: Participant) -> String {
        if !is_accepted {
            "it is rejected".into()
        } else if self.structure() == Structure::OneGrid {
            "it is accepted".into()
        } else {
            format!("it replaces {}", self.name(old))
        }
    }

    /// A sentence without its full stop, about the individuals that did not survive.
    pub fn others_are_removed(&self, dropped: &[Participant]) -> String {
        match dropped {
            [] => "Nobody is removed".into(),
            [only] => format!("Only {} is removed", self.name(*only)),
            _ => format!("The other {} are removed", text::grouped(dropped.len() as u64)),
        }
    }

    pub fn worst_of(&self, several: &[Participant]) -> Option<Participant> {
        several.iter().copied().min_by(|&a, &b| self.compare(a, b))
    }

    /// Whether the search goes by a script's objective, which is known only for a finished child.
    pub fn has_scripted_objective(&self) -> bool {
        self.has_objective && self.trace().climbed_problem.is_none()
    }

    /// The score of a grid on the way to a child. In place of a script's objective it is the fitness.
    pub fn score_of(&self, genes: &[u8]) -> Score {
        match &self.trace().climbed_problem {
            Some(problem) => Score::of_objective(plain::objective(problem, genes) as f32),
            None => Score::of_fitness(fitness(self.generation.shape, genes)),
        }
    }

    /// Compares a stage of a child with the child's best parent.
    pub fn against_best_parent(&self, child: Participant, genes: &[u8]) -> Option<Ordering> {
        let score_of_parent = |&parent: &Participant| {
            if self.has_scripted_objective() {
                self.score_of(&self.trace().get(parent).genes)
            } else {
                // With Baldwinian learning, this is better than the score of the parent's own grid.
                self.evaluation(parent).score
            }
        };
        let best = self.parents(child).iter().map(score_of_parent).max()?;
        Some(self.score_of(genes).cmp(&best))
    }

    /// Compares a child's fitness with that of its best parent.
    pub fn progress(&self, child: Participant) -> Option<Ordering> {
        let best = self.parents(child).iter().map(|&parent| self.evaluation(parent).fitness).max()?;
        Some(self.evaluation(child).fitness.cmp(&best))
    }

    /// The individuals that a population began with.
    pub fn initial_of(&self, population: u8) -> Vec<Participant> {
        let trace = self.trace();
        trace.initial_individuals().filter(|&who| trace.get(who).population == population).collect()
    }

    /// The children that may enter a population. Any child of a swarm may become a personal best.
    pub fn children_of(&self, population: u8) -> Vec<Participant> {
        let trace = self.trace();
        let may_enter = |&who: &Participant| {
            self.structure() == Structure::Swarm || trace.get(who).population == population
        };
        trace.children().filter(may_enter).collect()
    }
}

fn last_decisions(trace: &Trace) -> Vec<Option<Decision>> {
    let mut decisions = vec![None; trace.individuals.len()];
    for (at, event) in trace.events.iter().enumerate() {
        let Details::Survival { kept, dropped, .. } = &event.details else { continue };
        for (several, survives) in [(kept, true), (dropped, false)] {
            for who in several {
                // A new position stays in the swarm, whether or not it becomes a personal best.
                let is_new_position =
                    event.kind == EventKind::UpdatePersonalBest && who.index() >= trace.initial;
                if !is_new_position {
                    decisions[who.index()] = Some(Decision { at, survives });
                }
            }
        }
    }
    decisions
}
