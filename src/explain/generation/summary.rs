//! What a generation added up to: which operator earned its keep.

use std::cmp::Ordering;

use super::labels::Labels;
use crate::search::trace::{Details, EventKind, Operator};
use crate::support::text;

#[derive(Clone)]
pub struct Summary {
    /// After each operator, the children that were better than, equal to and worse than their best parent.
    pub operators: Vec<(&'static str, [usize; 3])>,
    /// How many mutations raised, kept and lowered a child's fitness.
    pub mutations: [usize; 3],
    pub parents: usize,
    pub founders: usize,
    /// Each figure before and after.
    pub changes: Vec<(&'static str, String, String)>,
}

fn column(order: Ordering) -> usize {
    (1 - order as i8) as usize
}

impl Summary {
    pub fn of(labels: &Labels) -> Self {
        let trace = labels.trace();
        let stages = trace.events.iter().filter_map(|entry| match &entry.details {
            Details::Variation { child, fitness, variation } => {
                Some((*child, entry.kind, &variation.operator, *fitness))
            }
            _ => None,
        });
        let (mut operators, mut mutations, mut stages) =
            (Vec::<(_, [usize; 3])>::new(), [0; 3], stages.peekable());
        let mut last = None;
        while let Some((child, kind, making, fitness)) = stages.next() {
            let before = last
                .replace((child, fitness))
                .filter(|&(earlier, _)| earlier == child)
                .map(|(_, before)| before);
            let Some(best) = labels.best_parents_fitness(child) else { continue };
            if let Operator::Mutation(_) | Operator::ScriptedMutation = making {
                mutations[column(fitness.cmp(&before.unwrap_or(best)))] += 1;
            }
            let name = match kind {
                _ if stages.peek().is_some_and(|next| (next.0, next.1) == (child, kind)) => continue,
                EventKind::Cross | EventKind::Copy => "crossover",
                EventKind::Mutate => "mutation",
                EventKind::Climb => "climbing",
                _ => continue,
            };
            let row = operators.iter().position(|(known, _)| *known == name).unwrap_or_else(|| {
                operators.push((name, [0; 3]));
                operators.len() - 1
            });
            operators[row].1[column(fitness.cmp(&best))] += 1;
        }
        let founders = trace.initial / if labels.generation.has_bests { 2 } else { 1 };
        let parents =
            trace.children().flat_map(|child| &trace.get(child).parents).filter(|id| !labels.is_child(**id));
        let mut has_bred = vec![false; founders];
        parents.for_each(|id| has_bred[id.index() % founders] = true);
        let (before, after) = (labels.generation.before, labels.generation.after);
        let mut changes = vec![
            ("best so far", before.best.to_string(), after.best.to_string()),
            ("mean fitness", format!("{:.1}", before.mean), format!("{:.1}", after.mean)),
        ];
        let draws = || {
            trace.events.iter().filter_map(|entry| {
                if let Details::EjectionMove(drawn) = &entry.details { Some(drawn) } else { None }
            })
        };
        let gaps = draws()
            .next()
            .zip(draws().next_back())
            .map(|(first, last)| (first.gaps, last.after.shape().cell_count() - last.after.filled()));
        changes.extend(gaps.map(|(before, after)| ("gaps", before.to_string(), after.to_string())));
        let diversity = before.diversity.zip(after.diversity);
        changes.extend(
            diversity.map(|(before, after)| {
                ("diversity", text::percent(before.into()), text::percent(after.into()))
            }),
        );
        Self {
            operators,
            mutations,
            parents: has_bred.into_iter().filter(|&has_bred| has_bred).count(),
            founders,
            changes,
        }
    }

    /// The figures that are no table.
    pub fn remarks(&self) -> Vec<String> {
        let [raised, kept, lowered] = self.mutations.map(|count| text::grouped(count as u64));
        let struck: usize = self.mutations.iter().sum();
        let mutations =
            format!("{}: {raised} up, {kept} level, {lowered} down", text::counted(struck, "mutation"));
        let parents = format!(
            "{} of {} became parents",
            text::grouped(self.parents as u64),
            text::grouped(self.founders as u64)
        );
        (struck > 0)
            .then_some(mutations)
            .into_iter()
            .chain((self.founders > 1 && self.parents > 0).then_some(parents))
            .collect()
    }
}
