//! Tells what follows the crossover: mutation, hill climbing, and how the child compares.

use super::scene::{Effect, Frame, Pen, Scene};
use crate::explain::token;
use crate::operators::Mutation;
use crate::search::Role;
use crate::search::trace::{Difference, GeneLayout, Mating, Operator, ParentRecord, Variation};
use crate::sudoku::{Cell, Grid, UnitKind};
use crate::support::text;

pub fn copy(layout: GeneLayout, parent: &ParentRecord) -> Vec<Frame> {
    let mut pen = Pen::new(Scene::new("copy", layout, vec![ParentRecord { weight: None, ..parent.clone() }]));
    pen.now.child = parent.genes.to_vec();
    pen.say(None, format!("The new grid starts as a plain copy of the {}.", parent.role.name()));
    pen.finish()
}

pub fn change(layout: GeneLayout, variation: &Variation) -> Vec<Frame> {
    let Variation { operator: cause, before, after, .. } = variation;
    let title = match cause {
        Operator::Climb => "hill climbing",
        Operator::UndoClimb => "Baldwinian learning",
        Operator::Repair => "mending",
        Operator::Ejection => "ejection",
        Operator::ScriptedMutation => "the script's mutation",
        _ => "mutation",
    };
    let scene = Scene::new(title, layout, vec![ParentRecord::new(Role::Before, before)]);
    let is_changed = |cell: &Cell| before[*cell] != after[*cell];
    let changed: Vec<Cell> = scene.strips.iter().flatten().copied().filter(is_changed).collect();
    let first_strip = scene.strips.iter().position(|strip| strip.iter().any(is_changed));
    let mutator = if let &Operator::Mutation(mutator) = cause { mutator } else { Mutation::None };
    let effect = mutation_effect(layout, mutator, Difference::of(before, after));
    let sentence = match cause {
        Operator::NoMutation { rate } => {
            format!("No mutation this time (probability {rate}), so the grid stays as it is.")
        }
        Operator::ScriptedMutation => format!("The script {effect}."),
        Operator::Ejection => format!("A step of placements and ejections {effect}; g shows each."),
        Operator::Repair => format!("Replacing repeats, so that each unit is a permutation, {effect}."),
        Operator::Climb => format!("Hill climbing swaps until no swap helps, and {effect}."),
        Operator::UndoClimb => {
            format!("The child keeps only the score of its climb. Going back to its own grid {effect}.")
        }
        _ => format!("Mutation {effect}."),
    };
    let effects = if *cause == Operator::Ejection { Vec::new() } else { effects(layout, before, after) };
    let sentence = match scene.fitness_of(before).zip(scene.fitness_of(after)) {
        Some((before, after)) if *cause == Operator::Ejection => {
            format!("{sentence} Fitness {before} to {after}.")
        }
        Some((before, after)) if !changed.is_empty() => {
            format!("{sentence} {}: fitness {before} to {after}.", in_words(&effects))
        }
        _ => sentence,
    };
    let mut pen = Pen::new(scene);
    (pen.now.matters, pen.now.effects) = (!changed.is_empty(), effects);
    pen.turn_to(first_strip.unwrap_or(0));
    pen.now.touched[0] = pen.positions().filter(|&position| is_changed(&pen.now.cells()[position])).collect();
    (pen.now.child, pen.now.written) = (after.to_vec(), changed);
    pen.say(None, sentence);
    pen.finish()
}

/// What a script has printed, to follow a sentence.
pub fn quote(printed: &str) -> String {
    if printed.is_empty() { String::new() } else { format!(" The script printed \"{printed}\".") }
}

/// What a mutator has done, to follow "mutation".
pub fn mutation_effect(
    layout: GeneLayout,
    mutator: Mutation,
    Difference { count, ends }: Difference,
) -> String {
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
    let effect = |(kind, unit)| {
        let [before, after] = grids.each_ref().map(|grid| grid.values_in(kind, unit).count_ones());
        (before != after).then_some(Effect { kind, unit, is_gain: after > before })
    };
    UnitKind::ALL
        .into_iter()
        .flat_map(|kind| (0..shape.side()).map(move |unit| (kind, unit)))
        .filter_map(effect)
        .collect()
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
        (Some(mended), Some(made)) => format!("That mends a repeat in {mended}, and makes one in {made}"),
        (Some(mended), None) => format!("That mends a repeat in {mended}"),
        (None, Some(made)) => format!("That makes a repeat in {made}"),
        (None, None) => "No unit has more repeats or fewer".into(),
    }
}

pub fn verdict(mating: &Mating, child: &[u8]) -> Vec<Frame> {
    let scene = Scene::new("result", mating.layout, mating.parents());
    let theirs: Vec<_> = scene.parents.iter().filter_map(|parent| scene.fitness_of(&parent.genes)).collect();
    let sentence = match scene.fitness_of(child) {
        None => format!("The child is {}.", scene.show_all(child)),
        Some(own) => {
            let standing = match theirs.iter().max() {
                Some(&best) if own > best => "better than any parent",
                Some(&best) if own == best => "as good as the best parent",
                _ if theirs.iter().all(|&parent| own < parent) => "worse than every parent",
                _ => "within its parents' range",
            };
            format!("The child has fitness {own} against {}: {standing}.", text::joined(&theirs, ", "))
        }
    };
    let mut pen = Pen::new(scene);
    (pen.now.child, pen.now.matters) = (child.to_vec(), true);
    pen.say(None, sentence);
    pen.finish()
}
