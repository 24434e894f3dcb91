//! The record of one step, from which the Generation view, the crossover stepper and the handouts are made.
//!
//! A [`Trace`] is a list of [`Event`]s. Each event is added by the code that does the work, and names the
//! [`Participant`]s, which are the individuals that take part. A [`Mating`] is the events that made one child.
//! A trace is kept only while a step is replayed, so it costs an ordinary run nothing.

mod event;
mod mating;
mod variation;

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

pub use event::{
    Adaptation, AdaptedParameter, Details, Event, EventKind, LISTED, SelectionRule, SurvivalRule,
};
pub use mating::{GeneLayout, Mating};
pub use variation::{Difference, Genes, Operator, ParentRecord, Variation};

use super::story::{Change, Labels, NarratedEvent};
use super::{Evaluation, Individual, IndividualId, Parent, Population};
use crate::operators::Problem;
use crate::sudoku::{Shape, fitness};

/// An individual of one step. The initial individuals are numbered first, and then the children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Participant(pub u32);

impl Participant {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct TracedIndividual {
    pub evaluation: Evaluation,
    pub genes: Genes,
    /// The number of its population.
    pub population: u8,
    /// A child's parents, in the order of their roles.
    pub parents: Box<[Participant]>,
}

pub struct Trace {
    pub shape: Shape,
    pub individuals: Vec<TracedIndividual>,
    /// How many of the individuals the step began with.
    pub initial: usize,
    pub events: Vec<Event>,
    /// The slices of the selection wheel, each with the fraction of a turn at which it ends.
    pub wheel: Vec<(Participant, f64)>,
    /// The number of the population that the next events are about.
    pub population: u8,
    /// Present if the search goes by the objective of hill climbing, which follows from these givens.
    pub(super) climbed_problem: Option<Arc<Problem>>,
    /// The algorithm's own figures for the summary of the step.
    pub changes: Vec<Change>,
    /// The initial individuals, by the number of their population and their serial number.
    initial_by_origin: HashMap<(u8, u64), Participant>,
    /// A mating pool is filled all at once, but each selection is listed just before the child that it leads to.
    waiting_selections: VecDeque<Event>,
    /// The children that took free places. One event lists them all, at the end of the step.
    pub placed_children: Vec<Participant>,
    child: UnfinishedChild,
}

/// What is known about the child that is being made.
#[derive(Default)]
struct UnfinishedChild {
    genes: Genes,
    parents: Vec<ParentRecord>,
    /// The kind that all its events get, such as `Migrate` for everything that is done to a migrant.
    kind_override: Option<EventKind>,
}

impl Trace {
    pub fn new<'a>(shape: Shape, populations: impl Iterator<Item = &'a Population>) -> Self {
        let mut individuals = Vec::new();
        let mut initial_by_origin = HashMap::new();
        for individual in populations.flat_map(Population::iter) {
            let Individual { genes, evaluation, population } = individual;
            initial_by_origin
                .insert((population, evaluation.id.serial), Participant(individuals.len() as u32));
            individuals.push(TracedIndividual {
                evaluation,
                genes: genes.into(),
                population,
                parents: [].into(),
            });
        }
        Self {
            shape,
            initial: individuals.len(),
            individuals,
            events: Vec::new(),
            wheel: Vec::new(),
            population: 0,
            climbed_problem: None,
            changes: Vec::new(),
            initial_by_origin,
            waiting_selections: VecDeque::new(),
            placed_children: Vec::new(),
            child: UnfinishedChild::default(),
        }
    }

    pub fn get(&self, participant: Participant) -> &TracedIndividual {
        &self.individuals[participant.index()]
    }

    pub fn initial_individuals(&self) -> impl Iterator<Item = Participant> + use<> {
        (0..self.initial as u32).map(Participant)
    }

    pub fn children(&self) -> impl Iterator<Item = Participant> + use<> {
        (self.initial as u32..self.next_child().0).map(Participant)
    }

    pub fn everyone(&self) -> impl Iterator<Item = Participant> + use<> {
        (0..self.next_child().0).map(Participant)
    }

    /// The participant with this id, if it takes part in this step.
    pub fn find(&self, id: IndividualId) -> Option<Participant> {
        self.everyone().find(|&participant| self.get(participant).evaluation.id == id)
    }

    /// Ends the trace with the events that sum up the step.
    pub fn close(&mut self) {
        self.list_placed_children();
        self.population = 0;
        self.add(EventKind::End, Details::End);
    }

    pub fn add_adaptation(&mut self, adaptation: Adaptation) {
        self.add(EventKind::Adapt, Details::Adaptation(adaptation.into()));
    }

    pub fn add_survival(
        &mut self,
        kind: EventKind,
        kept: impl IntoIterator<Item = Participant>,
        dropped: impl IntoIterator<Item = Participant>,
        rule: SurvivalRule,
    ) {
        let kept = kept.into_iter().collect();
        let dropped = dropped.into_iter().collect();
        self.add(kind, Details::Survival { kept, dropped, rule });
    }

    /// Adds a decision that keeps the new individual if it is accepted, and otherwise the old one.
    pub fn add_contest(
        &mut self,
        kind: EventKind,
        [new, old]: [Participant; 2],
        is_accepted: bool,
        rule: SurvivalRule,
    ) {
        if is_accepted {
            self.add_survival(kind, [new], [old], rule);
        } else {
            self.add_survival(kind, [old], [new], rule);
        }
    }

    /// Adds the event in which the survivors are kept, and the other contenders are dropped.
    pub fn add_survivors(
        &mut self,
        contenders: Vec<Participant>,
        survivors: &[Participant],
        rule: SurvivalRule,
    ) {
        let survivors: HashSet<&Participant> = survivors.iter().collect();
        let (kept, dropped): (Vec<_>, Vec<_>) =
            contenders.into_iter().partition(|who| survivors.contains(who));
        self.add_survival(EventKind::Survive, kept, dropped, rule);
    }

    /// Adds an event of the algorithm's own. `narrate` is called when the event is shown.
    pub fn add_story(
        &mut self,
        kind: EventKind,
        narrate: impl Fn(&Labels) -> NarratedEvent + Send + Sync + 'static,
    ) {
        self.add(kind, Details::Story(Box::new(narrate)));
    }

    /// The same for an event that selects a parent.
    pub fn add_selection_story(
        &mut self,
        narrate: impl Fn(&Labels) -> NarratedEvent + Send + Sync + 'static,
    ) {
        self.hold_selection(Details::Story(Box::new(narrate)));
    }

    pub fn participant(&self, individual: Individual) -> Participant {
        self.by_origin((individual.population, individual.evaluation.id.serial))
    }

    pub fn participants(&self, population: &Population, places: &[usize]) -> Vec<Participant> {
        places.iter().map(|&place| self.participant(population.get(place))).collect()
    }

    pub fn all_of(&self, population: &Population) -> Vec<Participant> {
        population.iter().map(|individual| self.participant(individual)).collect()
    }

    pub(super) fn add(&mut self, kind: EventKind, details: Details) {
        self.events.push(Event { kind, population: self.population, details });
    }

    pub fn add_selection(&mut self, selected: Participant, rule: SelectionRule) {
        self.hold_selection(Details::Selection { selected, rule });
    }

    fn hold_selection(&mut self, details: Details) {
        let kind = self.child.kind_override.unwrap_or(EventKind::Select);

        self.waiting_selections.push_back(Event { kind, population: self.population, details });
    }

    /// Lists the selections of the next child's parents, of which there are `count`.
    pub fn release_selections(&mut self, count: usize) {
        let released = count.min(self.waiting_selections.len());
        self.events.extend(self.waiting_selections.drain(..released));
    }

    pub(super) fn list_placed_children(&mut self) {
        let placed_children = std::mem::take(&mut self.placed_children);
        if !placed_children.is_empty() {
            self.add_survival(EventKind::Survive, placed_children, [], SurvivalRule::FreePlace);
        }
    }

    /// Gives this kind to every event of the child that is made next.
    pub fn override_kind(&mut self, kind: EventKind) {
        self.child.kind_override.get_or_insert(kind);
    }

    /// Adds one stage in the making of the next child, which has the genes `after` by then.
    pub fn add_variation(&mut self, kind: EventKind, operator: Operator, parents: &[Parent], after: &[u8]) {
        let has_weights = operator.uses_weights();
        let parents: Vec<ParentRecord> =
            parents.iter().map(|parent| self.record_of(parent, has_weights)).collect();
        for parent in &parents {
            if self.child.parents.iter().all(|known| known.role != parent.role) {
                self.child.parents.push(parent.clone());
            }
        }
        let [before, after] = self.change_child(after);
        let fitness = fitness(self.shape, &after);
        let variation = Variation { operator, parents, before, after, printed: Vec::new() };
        let details = Details::Variation { child: self.next_child(), fitness, variation };
        self.add(self.child.kind_override.unwrap_or(kind), details);
    }

    /// Notes the genes that the next child has now, and returns its genes before and after.
    pub fn change_child(&mut self, genes: &[u8]) -> [Genes; 2] {
        let before = self.child.genes.clone();
        if *before != *genes {
            self.child.genes = genes.into();
        }
        [before, self.child.genes.clone()]
    }

    /// Adds what a script printed to the last variation.
    pub(super) fn add_printed(&mut self, printed: String) {
        if let Some(Event { details: Details::Variation { variation, .. }, .. }) = self.events.last_mut() {
            variation.printed.push(printed);
        }
    }

    /// Finishes the child that was being made.
    pub(super) fn add_child(&mut self, individual: Individual) {
        let [_, genes] = self.change_child(individual.genes);
        let mut parents = std::mem::take(&mut self.child).parents;
        parents.sort_by_key(|parent| parent.role);
        self.individuals.push(TracedIndividual {
            evaluation: individual.evaluation,
            genes,
            population: self.population,
            parents: parents.iter().filter_map(|parent| parent.participant).collect(),
        });
    }

    fn next_child(&self) -> Participant {
        Participant(self.individuals.len() as u32)
    }

    fn by_origin(&self, (population, serial): (u8, u64)) -> Participant {
        if let Some(&participant) = self.initial_by_origin.get(&(population, serial)) {
            return participant;
        }
        let children = &self.individuals[self.initial..];
        let older_children = children.partition_point(|child| child.evaluation.id.serial < serial);
        Participant((self.initial + older_children) as u32)
    }

    fn record_of(&self, parent: &Parent, has_weight: bool) -> ParentRecord {
        let participant = parent.origin.map(|origin| self.by_origin(origin));
        let genes = match participant {
            Some(participant) => self.get(participant).genes.clone(),
            None => parent.genes.into(),
        };
        let weight = if has_weight { Some(parent.weight) } else { None };
        ParentRecord { role: parent.role, weight, genes, participant }
    }
}
