//! The frames after a crossover: a mutation, hill climbing, and how the child compares with its parents.

use std::cmp::Ordering;

use super::frame::{Effect, Frame, FrameBuilder, OperatorInputs, values_in};
use crate::explain::token;
use crate::operators::Mutation;
use crate::operators::crossover::MaskRule;
use crate::search::trace::{Difference, GeneLayout, Mating, Operator, ParentRecord, Variation};
use crate::search::{Nouns, Role};
use crate::sudoku::{Cell, Fitness, Grid, UnitKind};
use crate::support::text;

pub fn copy(layout: GeneLayout, parent: &ParentRecord) -> Vec<Frame> {
    let parents = vec![ParentRecord { weight: None, ..parent.clone() }];
    let mut builder = FrameBuilder::new(OperatorInputs::new("copy", layout, parents));
    builder.frame.child = parent.genes.to_vec();
    builder.push(None, format!("The new grid starts as a plain copy of the {}.", parent.role.name()));
    builder.finish()
}

pub fn change(layout: GeneLayout, variation: &Variation, nouns: &Nouns) -> Vec<Frame> {
    let Variation { operator, before, after, .. } = variation;
    let (title, sentence) = change_in_words(layout, variation, "the child", nouns);
    let inputs = OperatorInputs::new(title, layout, vec![ParentRecord::new(Role::Before, before)]);
    let is_changed = |cell: &Cell| before[*cell] != after[*cell];
    let changed: Vec<Cell> = inputs.unit_cells.iter().flatten().copied().filter(is_changed).collect();
    let first_unit = inputs.unit_cells.iter().position(|unit| unit.iter().any(is_changed));
    let changes_many_cells = matches!(operator, Operator::Own { .. });
    let effects = if changes_many_cells { Vec::new() } else { effects(layout, before, after) };
    let sentence = match inputs.fitness_of(before).zip(inputs.fitness_of(after)) {
        Some((before, after)) if changes_many_cells => {
            format!("{sentence} {} Press 6 to see each move.", fitness_change(before, after))
        }
        Some((before, after)) if !changed.is_empty() => {
            format!("{sentence} {}. {}", in_words(&effects), fitness_change(before, after))
        }
        _ => sentence,
    };
    let mut builder = FrameBuilder::new(inputs);
    builder.frame.matters = !changed.is_empty();
    builder.frame.effects = effects;
    builder.go_to_unit(first_unit.unwrap_or(0));
    builder.frame.touched[0] =
        builder.positions().filter(|&position| is_changed(&builder.frame.cells()[position])).collect();
    builder.frame.child = after.to_vec();
    builder.frame.written = changed;
    builder.push(None, sentence);
    builder.finish()
}

/// The name of an operator that changes a grid, and a sentence about what it has done to the grid with this name.
pub fn change_in_words(
    layout: GeneLayout,
    variation: &Variation,
    name: &str,
    nouns: &Nouns,
) -> (&'static str, String) {
    let effect =
        |mutator| mutation_effect(layout, mutator, Difference::of(&variation.before, &variation.after));
    let (title, sentence) = match variation.operator {
        Operator::NoMutation { rate } => {
            let rate = text::significant(rate as f32, text::FEWEST_DIGITS);
            ("no mutation", format!("The mutation rate is {rate}, and this time {name} is not mutated."))
        }
        Operator::Mutation(mutator) => {
            let title = nouns.one_mutation.trim_start_matches("a ");
            (title, format!("In {name}, {} {}.", nouns.one_mutation, effect(mutator)))
        }
        Operator::ScriptedMutation => {
            ("by the script", format!("In {name}, the script {}.", effect(Mutation::None)))
        }
        Operator::Repair => {
            ("repair", format!("Repeated digits in {name} are replaced, so that each unit is a permutation."))
        }
        Operator::Climb => {
            ("hill climbing", format!("Hill climbing swaps cells of {name} until no swap improves it."))
        }
        Operator::UndoClimb => {
            ("Baldwinian learning", format!("{name} gets back the grid that it had before hill climbing."))
        }
        Operator::Own { title, cause } => (title, format!("{cause} give {name}.")),
        Operator::Construction { ref outcome } => ("a finished grid", format!("{name} {outcome}")),
        Operator::Random => ("a random grid", format!("{name} is a new random grid.")),
        Operator::Copy
        | Operator::Crossover { .. }
        | Operator::ScriptedCrossover { .. }
        | Operator::Rebuild { .. } => ("crossover", format!("{name} is made from its parents.")),
    };
    (title, text::capitalised(&sentence))
}

/// What a script has printed, to follow a sentence.
pub fn quote(printed: &str) -> String {
    if printed.is_empty() { String::new() } else { format!(" The script printed \"{printed}\".") }
}

/// Says what a mutation has done. The words follow a subject, such as "Mutation".
fn mutation_effect(layout: GeneLayout, mutator: Mutation, Difference { count, ends }: Difference) -> String {
    let [(first, old, new), (last, last_old, last_new)] = ends.map(|(cell, old, new)| {
        let name = match layout {
            GeneLayout::Grid(shape) => shape.name_of(cell),
            GeneLayout::List(_) => format!("position {}", cell.index() + 1),
        };
        (name, token::show(layout, old), token::show(layout, new))
    });
    let stretch = format!(
        "the {} from {first} to {last}",
        if matches!(layout, GeneLayout::Grid(_)) { "free cells" } else { "values" }
    );
    match (mutator, count) {
        (_, 0) => "happens to change nothing".into(),
        (Mutation::Insert, _) => format!("moves {new} from {last} to {first}, and the others make room"),
        (Mutation::Inversion, _) => format!("reverses {stretch}"),
        (Mutation::Scramble, _) => format!("shuffles {stretch}"),
        (_, 1) => format!("turns {first} from {old} into {new}"),
        (_, 2) if (&old, &new) == (&last_new, &last_old) => {
            format!("swaps {old} at {first} with {new} at {last}")
        }
        _ => format!("changes {count} cells"),
    }
}

fn effects(layout: GeneLayout, before: &[u8], after: &[u8]) -> Vec<Effect> {
    let GeneLayout::Grid(shape) = layout else { return Vec::new() };
    let grids = [before, after].map(|genes| Grid::from_bytes(shape, genes));
    let mut effects = Vec::new();
    for kind in UnitKind::ALL {
        for unit in 0..shape.side() {
            let [before, after] = grids.each_ref().map(|grid| grid.values_in(kind, unit).count_ones());
            if before != after {
                effects.push(Effect { kind, unit, is_gain: after > before });
            }
        }
    }
    effects
}

fn in_words(effects: &[Effect]) -> String {
    let units = |is_gain| {
        let own: Vec<&Effect> = effects.iter().filter(|effect| effect.is_gain == is_gain).collect();
        match own.len() {
            0 => None,
            1..=4 => Some(text::listed(
                own.iter().map(|effect| format!("{} {}", effect.kind.name(), effect.unit + 1)),
            )),
            many => Some(text::counted(many, "unit")),
        }
    };
    match (units(true), units(false)) {
        (Some(removed), Some(made)) => format!("That removes a repeat in {removed}, and makes one in {made}"),
        (Some(removed), None) => format!("That removes a repeat in {removed}"),
        (None, Some(made)) => format!("That makes a repeat in {made}"),
        (None, None) => "No unit has more repeats or fewer".into(),
    }
}

pub fn fitness_change(before: Fitness, after: Fitness) -> String {
    match after.cmp(&before) {
        Ordering::Greater => format!("Its fitness rises from {before} to {after}."),
        Ordering::Equal => format!("Its fitness stays {after}."),
        Ordering::Less => format!("Its fitness falls from {before} to {after}."),
    }
}

/// The last frame, which compares the child with its parents.
/// If the child comes from one crossover, the frame keeps the mask and the origin of each value.
pub fn result(mating: &Mating, frames: &[Frame]) -> Vec<Frame> {
    let child = &frames[frames.len() - 1].child;
    let first = &frames[0];
    let last_crossed = frames.iter().rfind(|frame| frame.inputs.rule.is_some());
    let crossed = last_crossed.filter(|frame| frame.has_same_operator_as(first));
    let inputs = match crossed {
        Some(frame) => OperatorInputs { title: "result".into(), ..OperatorInputs::clone(&frame.inputs) },
        None => OperatorInputs::new("result", mating.layout, mating.parents()),
    };
    let parent_fitnesses: Vec<_> =
        inputs.parents.iter().filter_map(|parent| inputs.fitness_of(&parent.genes)).collect();
    let sentence = match inputs.fitness_of(child) {
        None => format!("The child is {}.", inputs.show_all(child)),
        Some(own) => {
            let comparison = match parent_fitnesses.iter().max() {
                Some(&only) if parent_fitnesses.len() == 1 && own > only => "better than before",
                Some(&only) if parent_fitnesses.len() == 1 && own == only => "the same as before",
                Some(_) if parent_fitnesses.len() == 1 => "worse than before",
                Some(&best) if own > best => "better than every parent",
                Some(&best) if own == best => "as good as the best parent",
                _ if parent_fitnesses.iter().all(|&parent| own < parent) => "worse than every parent",
                _ => "between its best and its worst parent",
            };
            format!(
                "The child has fitness {own}. That is {comparison} ({}).",
                text::listed(&parent_fitnesses)
            )
        }
    };
    let differs = |cell: &Cell| inputs.parents.iter().any(|parent| parent.genes[*cell] != child[*cell]);
    let first_different_unit = inputs.unit_cells.iter().position(|unit| unit.iter().any(differs));
    let mut builder = FrameBuilder::new(inputs);
    builder.go_to_unit(first_different_unit.unwrap_or(0));
    builder.frame.child.clone_from(child);
    if let Some(crossed) = crossed {
        for (index, origin) in builder.frame.origins.iter_mut().enumerate() {
            if crossed.child[index] == child[index] {
                *origin = crossed.origins[index];
            }
        }
        if crossed.inputs.rule == Some(MaskRule::Sorting) {
            let row = values_in(&crossed.child, builder.frame.cells());
            builder.frame.rows.fill(row);
        }
    }
    builder.frame.matters = true;
    builder.push(None, sentence);
    builder.finish()
}
