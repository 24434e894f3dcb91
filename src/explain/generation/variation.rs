//! Narrates how a child is made: by crossover, mutation and hill climbing.

use std::cmp::Ordering;

use crate::explain::mating::{change_in_words, fitness_change, quote};
use crate::operators::Crossover;
use crate::operators::crossover::MaskRule;
use crate::search::story::{Emphasis, Labels, NarratedEvent, relation};
use crate::search::trace::{EventKind, GeneLayout, Operator, ParentRecord, Participant, Variation};
use crate::search::{Nouns, Role, Structure};
use crate::sudoku::{Fitness, UnitKind};
use crate::support::choice::Choice as _;
use crate::support::text;

/// If a child takes more units than this from its second parent, they are counted and not listed.
const MOST_LISTED_UNITS: usize = 5;

/// One stage in the making of a child.
pub struct Stage<'a> {
    pub labels: &'a Labels,
    pub kind: EventKind,
    pub child: Participant,
    pub variation: &'a Variation,
    /// The child's crossover, if that is the stage before this one.
    pub crossover_before: Option<&'a Variation>,
    /// The role of the result in the next stage, if it is not yet the child but only one of its parents.
    pub next_role: Option<Role>,
}

impl Stage<'_> {
    pub fn narrate(&self) -> NarratedEvent {
        let mut event = self.describe().about(self.child).with(self.child, "new", Emphasis::Wins);
        event.sentence += &quote(&self.variation.printed.join(" / "));

        for &parent in self.labels.parents(self.child) {
            event = event.with(parent, self.labels.nouns().parent, Emphasis::Involved);
        }
        event.with_grids(self.grids())
    }

    fn describe(&self) -> NarratedEvent {
        let name = self.name();
        match self.variation.operator {
            Operator::Random if self.kind == EventKind::Initialise => NarratedEvent::new(
                "a random grid",
                format!("The population is too small, so a random grid is added: {name}. {}", self.result()),
            ),
            Operator::Copy => self.copy(),
            Operator::Crossover { crossover, units, ref mask, .. } => self.crossover(crossover, units, mask),
            Operator::ScriptedCrossover { .. } => {
                let sentence =
                    format!("The script crosses {}, which gives {name}. {}", self.inputs(), self.result());
                NarratedEvent::new("by the script", sentence)
            }
            Operator::Rebuild { .. } => {
                let sentence = format!(
                    "{name} takes the digits of {} that still fit, and gets more by guesses and propagation. {}",
                    self.inputs(),
                    self.result()
                );
                NarratedEvent::new("repair crossover", sentence)
            }
            Operator::Random
            | Operator::Construction { .. }
            | Operator::NoMutation { .. }
            | Operator::Mutation(_)
            | Operator::ScriptedMutation
            | Operator::Repair
            | Operator::Climb
            | Operator::UndoClimb
            | Operator::Own { .. } => self.change(),
        }
    }

    fn copy(&self) -> NarratedEvent {
        let name = self.name();
        let parent = self.inputs();
        match self.kind {
            EventKind::Restart => NarratedEvent::new("kick", format!("{name} starts as a copy of {parent}.")),
            EventKind::Migrate => NarratedEvent::new(
                "the migrant",
                format!("The copy of {parent} arrives on this island as {name}."),
            ),
            _ => NarratedEvent::new(
                "no crossover",
                format!("There is no crossover this time, so {name} starts as a copy of {parent}."),
            ),
        }
    }

    fn crossover(&self, crossover: Crossover, units: UnitKind, mask: &[u8]) -> NarratedEvent {
        let name = self.name();
        let inputs = self.inputs();
        if self.next_role == Some(Role::FirstChild) {
            let sentence = format!("Crossover of {inputs} gives a mix of the two. {}", self.result());
            return NarratedEvent::new("the mix", sentence);
        }
        if let Some(subtracted) = self.variation.parent(Role::Subtracted) {
            let sentence = format!(
                "Swaps lead from {} to the mix. More swaps in the same direction give the mutant. {}",
                self.input(subtracted),
                self.result()
            );
            return NarratedEvent::new("extension ray", sentence);
        }
        let making = match &self.variation.parents[..] {
            [first, second] if first.participant.is_some() && first.participant == second.participant => {
                let outcome = if first.genes == self.variation.after {
                    "is equal to it"
                } else {
                    "comes from it alone"
                };
                format!(
                    "Both parents are {}, which was selected twice, so {name} {outcome}.",
                    self.input(first)
                )
            }
            [first, second] if crossover.rule() == MaskRule::Units => format!(
                "{name} takes {} from {}, and the rest from {}.",
                self.units_of_second_parent(units, mask),
                self.input(second),
                self.input(first)
            ),
            _ => format!("Crossover of {inputs} gives {name}."),
        };
        NarratedEvent::new(crossover.name(), format!("{making} {}", self.result()))
    }

    /// Such as `row 3`, `boxes 1, 4 and 5` or `8 rows`.
    fn units_of_second_parent(&self, kind: UnitKind, mask: &[u8]) -> String {
        let shape = self.labels.generation.shape;
        let is_taken = |&unit: &usize| shape.unit(kind, unit).any(|cell| mask[cell] == 1);
        let numbers: Vec<usize> = (0..shape.side()).filter(is_taken).map(|unit| unit + 1).collect();
        match numbers.len() {
            0 => format!("no {}", kind.name()),
            1 => format!("{} {}", kind.name(), numbers[0]),
            2..=MOST_LISTED_UNITS if kind == UnitKind::Box => format!("boxes {}", text::listed(numbers)),
            2..=MOST_LISTED_UNITS => format!("{}s {}", kind.name(), text::listed(numbers)),
            count => text::counted(count, kind.name()),
        }
    }

    fn name(&self) -> String {
        self.next_role.map_or_else(|| self.labels.name(self.child), |role| format!("the {}", role_name(role)))
    }

    /// The grids that the operator was given, in words.
    fn inputs(&self) -> String {
        text::listed(self.variation.parents.iter().map(|parent| self.input(parent)))
    }

    fn input(&self, parent: &ParentRecord) -> String {
        let Some(who) = parent.participant else {
            return format!("the {}", role_name(parent.role));
        };
        match parent.role {
            Role::NeighbourhoodBest | Role::PersonalBest | Role::Target => {
                format!(
                    "the {} {} {}",
                    parent.role.name(),
                    self.labels.label(who),
                    self.labels.in_brackets(who)
                )
            }
            _ => self.labels.with_score(who),
        }
    }

    /// A sentence that gives the score of the result, and compares a child with its best parent.
    fn result(&self) -> String {
        let after = &self.variation.after;
        let score = self.labels.score_of(after);
        let is_child = self.next_role.is_none();
        // A script's objective may rank the child otherwise than its fitness does.
        if is_child && !self.labels.has_scripted_objective() {
            let compared = |order, other| {
                format!("With {} {}, it is {} {other}.", score.name(), score.shown(), relation(order))
            };
            if let Some(target) = self.variation.parent(Role::Target) {
                return compared(score.cmp(&self.labels.score_of(&target.genes)), "the target");
            }
            if let Some(order) = self.labels.against_best_parent(self.child, after) {
                return compared(order, "its best parent");
            }
        }
        format!("Its {} is {}.", score.name(), score.shown())
    }

    /// Narrates an operator that works on the child alone.
    fn change(&self) -> NarratedEvent {
        let labels = self.labels;
        let Variation { operator, before, .. } = self.variation;
        let mut name = self.name();
        let is_move = self.kind == EventKind::Mutate && labels.structure() == Structure::OneGrid;
        if is_move
            && let Some(&original) = labels.parents(self.child).first()
            && labels.trace().get(original).genes == *before
            && operator.is_mutation()
        {
            name = format!("{name}, which began as a copy of {}", labels.name(original));
        }
        let nouns = if is_move { &labels.generation.outline.nouns } else { &Nouns::POPULATION };
        let layout = GeneLayout::Grid(labels.generation.shape);
        let (title, sentence) = change_in_words(layout, self.variation, &name, nouns);
        let heading = match operator {
            Operator::Mutation(mutation) => mutation.name(),
            Operator::Own { .. } => "the new grid",
            _ => title,
        };
        let objective = labels.score(self.child);
        let result = match operator {
            Operator::NoMutation { .. } => return NarratedEvent::new(heading, sentence),
            Operator::Random | Operator::Construction { .. } => self.result(),
            Operator::Climb if labels.has_scripted_objective() => {
                format!("Its objective is then {objective}.")
            }
            Operator::UndoClimb => format!("It keeps only the objective of the improved grid, {objective}."),
            _ => self.change_of_score(),
        };
        NarratedEvent::new(heading, format!("{sentence} {result}"))
    }

    fn change_of_score(&self) -> String {
        let old = self.labels.score_of(&self.variation.before);
        let new = self.labels.score_of(&self.variation.after);
        if new.objective().is_none() {
            return fitness_change(old.value() as Fitness, new.value() as Fitness);
        }
        let change = match new.cmp(&old) {
            Ordering::Greater => format!("falls from {} to", old.shown()),
            Ordering::Equal => "stays".into(),
            Ordering::Less => format!("rises from {} to", old.shown()),
        };
        format!("Its objective {change} {}, where lower is better.", new.shown())
    }
}

/// The name of a role in this view, where `child` always means a finished child.
pub fn role_name(role: Role) -> &'static str {
    match role {
        Role::FirstParent | Role::SecondParent | Role::ThirdParent | Role::Kicked => "parent",
        Role::FirstChild => "mix",
        _ => role.name(),
    }
}
