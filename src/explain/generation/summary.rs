//! The figures that sum up a generation: what each operator achieved, and how the population changed.

use std::cmp::Ordering;

use crate::search::Structure;
use crate::search::story::{Change, Labels};
use crate::search::trace::{Details, Event, EventKind, Operator, Participant};
use crate::sudoku::fitness;
use crate::support::text;

#[derive(Clone)]
pub struct Summary {
    /// What the rows of `operators` compare.
    pub heading: &'static str,
    /// For each operator, the children that it worked on, compared with their best parents.
    pub operators: Vec<(&'static str, Counts)>,
    /// Each mutated child, compared with itself before the mutation.
    pub mutations: Counts,
    /// How many of the initial individuals became parents. A search with one grid has no such number.
    pub parents: Option<usize>,
    pub changes: Vec<Change>,
    population_size: usize,
}

/// The results of many comparisons of fitness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub better: u64,
    pub equal: u64,
    pub worse: u64,
}

impl Counts {
    pub fn add(&mut self, comparison: Ordering) {
        match comparison {
            Ordering::Greater => self.better += 1,
            Ordering::Equal => self.equal += 1,
            Ordering::Less => self.worse += 1,
        }
    }

    pub fn total(self) -> u64 {
        self.better + self.equal + self.worse
    }

    fn shown(self) -> [String; 3] {
        [self.better, self.equal, self.worse].map(text::grouped)
    }
}

impl Summary {
    pub fn of(labels: &Labels) -> Self {
        Self {
            heading: labels.nouns().comparison,
            operators: count_by_operator(labels),
            mutations: count_mutations(labels),
            parents: count_parents(labels),
            changes: labels.generation.changes.clone(),
            population_size: labels.population_size,
        }
    }

    /// The lines of the table of `operators`, of which the first names the columns. It may have no lines.
    pub fn table(&self) -> Vec<String> {
        if self.operators.is_empty() {
            return Vec::new();
        }
        let line = |name: &str, [better, equal, worse]: [String; 3]| {
            format!("{name:<17}{better:>8}{equal:>8}{worse:>8}")
        };
        let mut lines = vec![line("", ["better", "equal", "worse"].map(String::from))];
        for (operator, counts) in &self.operators {
            lines.push(line(&format!("after {operator}"), counts.shown()));
        }
        lines
    }

    /// The figures that are best said in a sentence.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.mutations.total() > 0 {
            let mutations = text::counted(self.mutations.total() as usize, "mutation");
            let [raised, unchanged, lowered] = self.mutations.shown();
            remarks.push(format!(
                "Of {mutations}, {raised} raised the fitness, {unchanged} did not change it and {lowered} lowered it."
            ));
        }
        if let Some(parents) = self.parents {
            let parents = text::grouped(parents as u64);
            let everyone = text::grouped(self.population_size as u64);
            remarks.push(format!("{parents} of {everyone} became parents."));
        }
        remarks
    }
}

/// The child of an event and the name of its operator, if the summary counts that operator.
fn counted_operator(event: &Event) -> Option<(Participant, &'static str)> {
    let Details::Variation { child, variation, .. } = &event.details else { return None };
    let name = match event.kind {
        _ if matches!(variation.operator, Operator::NoMutation { .. } | Operator::Copy) => return None,
        EventKind::Cross => "crossover",
        EventKind::Mutate => "mutation",
        EventKind::Climb => "climbing",
        _ => return None,
    };
    Some((*child, name))
}

fn count_by_operator(labels: &Labels) -> Vec<(&'static str, Counts)> {
    let events = &labels.trace().events;
    let mut rows: Vec<(&str, Counts)> = Vec::new();
    for (at, event) in events.iter().enumerate() {
        let Details::Variation { fitness, .. } = event.details else { continue };
        let Some((child, name)) = counted_operator(event) else { continue };
        let Some(best) = labels.best_parents_fitness(child) else { continue };
        // If an operator works on a child several times in a row, only the last result counts.
        if events.get(at + 1).and_then(counted_operator) == Some((child, name)) {
            continue;
        }
        let row = rows.iter().position(|(known, _)| *known == name).unwrap_or(rows.len());
        if row == rows.len() {
            rows.push((name, Counts::default()));
        }
        rows[row].1.add(fitness.cmp(&best));
    }
    rows
}

fn count_mutations(labels: &Labels) -> Counts {
    let mut counts = Counts::default();
    for event in &labels.trace().events {
        if let Details::Variation { fitness: after, variation, .. } = &event.details
            && matches!(variation.operator, Operator::Mutation(_) | Operator::ScriptedMutation)
        {
            counts.add(after.cmp(&fitness(labels.generation.shape, &variation.before)));
        }
    }
    counts
}

fn count_parents(labels: &Labels) -> Option<usize> {
    let mut is_parent = vec![false; labels.population_size];
    for child in labels.trace().children() {
        for &parent in labels.parents(child) {
            if !labels.is_child(parent) {
                // A personal best counts for its particle.
                is_parent[parent.index() % labels.population_size] = true;
            }
        }
    }
    let count = is_parent.into_iter().filter(|&is_parent| is_parent).count();
    if count == 0 || labels.structure() == Structure::OneGrid { None } else { Some(count) }
}
