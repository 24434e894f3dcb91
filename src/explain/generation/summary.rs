//! The figures that sum up a generation: what each operator achieved, and how the population changed.

use crate::run::Effects;
use crate::search::Structure;
use crate::search::story::{Change, Labels};
use crate::search::trace::{Details, EventKind, Operator, Participant};
use crate::sudoku::fitness;
use crate::support::text;

#[derive(Clone)]
pub struct Summary {
    /// What the rows of `operators` compare.
    pub heading: &'static str,
    /// For each operator, the children that it worked on, compared with their best parents.
    pub operators: Vec<(String, Effects)>,
    /// The fitness of each mutated child, compared with that before the mutation. With one grid, the table says it.
    pub mutations: Effects,
    /// How many of the initial individuals became parents. A search with one grid has no such number.
    pub parents: Option<usize>,
    pub changes: Vec<Change>,
    population_size: usize,
}

impl Summary {
    pub fn of(labels: &Labels) -> Self {
        let has_one_grid = labels.structure() == Structure::OneGrid;
        let mut changes = labels.generation.changes.clone();
        if has_one_grid
            && labels.has_objective
            && let Some(current) = labels.trace().everyone().filter(|&who| !labels.is_removed(who)).last()
        {
            changes =
                vec![Change::new("current objective", labels.score(Participant(0)), labels.score(current))];
        }
        Self {
            heading: labels.nouns().comparison,
            operators: count_by_operator(labels),
            mutations: if has_one_grid { Effects::default() } else { count_mutations(labels) },
            parents: if has_one_grid { None } else { count_parents(labels) },
            changes,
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
            lines.push(line(&format!("after {operator}"), shown(*counts)));
        }
        lines
    }

    /// The figures that are best said in a sentence.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.mutations.total() > 0 {
            let mutations = text::counted(self.mutations.total(), "mutation");
            let [raised, unchanged, lowered] = shown(self.mutations);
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

fn shown(effects: Effects) -> [String; 3] {
    [effects.better, effects.equal, effects.worse].map(|count| text::grouped(count as u64))
}

fn count_by_operator(labels: &Labels) -> Vec<(String, Effects)> {
    let events = &labels.trace().events;
    let mut rows: Vec<(String, Effects)> = Vec::new();
    for (at, event) in events.iter().enumerate() {
        let Details::Variation { child, ref variation, .. } = event.details else { continue };
        let name = match event.kind {
            _ if matches!(variation.operator, Operator::NoMutation { .. } | Operator::Copy) => continue,
            EventKind::Cross => "crossover".into(),
            EventKind::Mutate => labels.nouns().mutation.to_lowercase(),
            EventKind::Climb => "climbing".into(),
            _ => continue,
        };
        let Some(order) = labels.against_best_parent(child, &variation.after) else { continue };
        // If an operator works on a child several times in a row, only the last result counts.
        let next = &events[at + 1];
        if next.kind == event.kind
            && matches!(next.details, Details::Variation { child: same, .. } if same == child)
        {
            continue;
        }
        let row = rows.iter().position(|(known, _)| *known == name).unwrap_or(rows.len());
        if row == rows.len() {
            rows.push((name, Effects::default()));
        }
        rows[row].1.add(order);
    }
    rows
}

fn count_mutations(labels: &Labels) -> Effects {
    let mut counts = Effects::default();
    for event in &labels.trace().events {
        if let Details::Variation { fitness: after, variation, .. } = &event.details
            && variation.operator.is_mutation()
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
    if count == 0 { None } else { Some(count) }
}
