//! Narrates how a child is made: by crossover, mutation and hill climbing.

use std::cmp::Ordering;

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent};
use crate::explain::mating::{mutation_effect, quote};
use crate::operators::crossover::MaskRule;
use crate::operators::{Crossover, Mutation};
use crate::search::Role;
use crate::search::trace::{
    Difference, EventKind, GeneLayout, Operator, ParentRecord, Participant, Variation,
};
use crate::sudoku::{Fitness, Grid, UnitKind, fitness};
use crate::support::choice::Choice as _;
use crate::support::text;

/// If a child takes more units than this from its second parent, they are counted and not listed.
const MOST_LISTED_UNITS: usize = 5;

/// One stage in the making of a child.
pub struct Stage<'a> {
    pub labels: &'a Labels,
    pub kind: EventKind,
    pub child: Participant,
    /// The child's fitness after this stage.
    pub fitness: Fitness,
    pub variation: &'a Variation,
    /// Whether the result is only the trial of differential evolution, and not yet the child.
    pub makes_trial: bool,
}

impl Stage<'_> {
    pub fn narrate(&self) -> NarratedEvent {
        let mut event = self.describe().about(self.child).with(self.child, "new", Emphasis::Wins);
        event.sentence += &quote(&self.variation.printed.join(" / "));
        let note = if self.labels.holds_one_grid() { "original" } else { "parent" };
        for &parent in self.labels.parents(self.child) {
            event = event.with(parent, note, Emphasis::Involved);
        }
        event
    }

    fn describe(&self) -> NarratedEvent {
        let name = self.name();
        let fitness = self.fitness;
        match self.variation.operator {
            Operator::Random if self.kind == EventKind::Restart => NarratedEvent::new(
                "a random grid",
                format!("{name} is a new random grid. Its fitness is {fitness}."),
            ),
            Operator::Random => NarratedEvent::new(
                "a random grid",
                format!(
                    "The population is too small, so a random grid is added: {name}. Its fitness is {fitness}."
                ),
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
                    "{name} takes digits from {}, as long as no digit is repeated. {}",
                    self.inputs(),
                    self.result()
                );
                NarratedEvent::new("repair crossover", sentence)
            }
            Operator::NoMutation { rate } => {
                let rate = text::significant(rate as f32, text::FEWEST_DIGITS);
                let sentence =
                    format!("No mutation this time (probability {rate}), so {name} stays as it is.");
                NarratedEvent::new("no mutation", sentence)
            }
            Operator::Mutation(mutation) => {
                NarratedEvent::new(mutation.name(), self.mutation("a mutation", mutation))
            }
            Operator::ScriptedMutation => {
                NarratedEvent::new("by the script", self.mutation("the script", Mutation::None))
            }
            Operator::Repair => {
                let sentence = format!(
                    "Repeated digits in {name} are replaced, so that each unit is a permutation. {}",
                    self.change()
                );
                NarratedEvent::new("repair", sentence)
            }
            Operator::Climb => {
                let sentence = format!(
                    "Hill climbing swaps cells of {name} until no swap improves it. {} Its objective is {}, where lower is better.",
                    self.change(),
                    self.labels.score(self.child)
                );
                NarratedEvent::new("hill climbing", sentence)
            }
            Operator::UndoClimb => {
                let sentence = format!(
                    "{name} gets back the grid that it had before hill climbing. It keeps only the objective of the improved grid, {}.",
                    self.labels.score(self.child)
                );
                NarratedEvent::new("Baldwinian learning", sentence)
            }
            Operator::MostLikely => {
                let digits = if self.kind == EventKind::PlaceMostLikely {
                    "The estimates are finished. From the most likely down, all digits that fit"
                } else {
                    "The digits with a probability over 50%"
                };
                NarratedEvent::new("the new grid", format!("{digits} give {name}. {}", self.change()))
            }
            Operator::Ant => {
                let grid = Grid::from_bytes(self.labels.generation.shape, &self.variation.after);
                let result = match grid.empty_cells() {
                    0 => "It could fill them all, so its grid is a solution.".into(),
                    count => {
                        format!("It has left {}, where no digit fits.", text::counted(count, "empty cell"))
                    }
                };
                let sentence = format!("{name} has visited every cell. {result} The fitness is {fitness}.");
                NarratedEvent::new("a finished grid", sentence)
            }
            Operator::Ejection => NarratedEvent::new(
                "the new grid",
                format!("Together these moves give {name}. {}", self.change()),
            ),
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
        let fitness = self.fitness;
        if self.variation.parent(Role::Base).is_some() {
            let sentence = format!("Crossover of {inputs} gives a mix of the two. Its fitness is {fitness}.");
            return NarratedEvent::new("the mix", sentence);
        }
        if let Some(subtracted) = self.variation.parent(Role::Subtracted) {
            let sentence = format!(
                "Swaps lead from {} to the mix. More swaps in the same direction give the trial. Its fitness is {fitness}.",
                self.input(subtracted)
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

    fn mutation(&self, actor: &str, mutation: Mutation) -> String {
        let layout = GeneLayout::Grid(self.labels.generation.shape);
        let difference = Difference::of(&self.variation.before, &self.variation.after);
        let effect = mutation_effect(layout, mutation, difference);
        let place = match self.labels.parents(self.child).first() {
            Some(&original) if self.labels.holds_one_grid() => {
                format!("{}, which began as a copy of {}", self.name(), self.labels.name(original))
            }
            _ => self.name(),
        };
        format!("In {place}, {actor} {effect}. {}", self.change())
    }

    fn name(&self) -> String {
        if self.makes_trial { "the trial".into() } else { self.labels.name(self.child) }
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

    /// A sentence that compares the child with its best parent.
    fn result(&self) -> String {
        let fitness = self.fitness;
        // An objective may rank the child otherwise than its fitness does, and is not known before the child is finished.
        let best = match self.labels.best_parents_fitness(self.child) {
            Some(best) if !self.labels.has_objective => best,
            _ => return format!("Its fitness is {fitness}."),
        };
        let comparison = match fitness.cmp(&best) {
            Ordering::Greater => "better than",
            Ordering::Equal => "as good as",
            Ordering::Less => "worse than",
        };
        let parent =
            if self.variation.parent(Role::Target).is_some() { "the target" } else { "its best parent" };
        format!("With fitness {fitness}, it is {comparison} {parent}.")
    }

    /// A sentence that compares the child before and after this stage.
    fn change(&self) -> String {
        let before = fitness(self.labels.generation.shape, &self.variation.before);
        let after = self.fitness;
        match after.cmp(&before) {
            Ordering::Greater => format!("Its fitness rises from {before} to {after}."),
            Ordering::Equal => format!("Its fitness stays {after}."),
            Ordering::Less => format!("Its fitness falls from {before} to {after}."),
        }
    }
}

/// The name of a role in this view, where `child` always means a finished child.
pub fn role_name(role: Role) -> &'static str {
    match role {
        Role::FirstParent | Role::SecondParent | Role::ThirdParent => "parent",
        Role::FirstChild => "mix",
        _ => role.name(),
    }
}
