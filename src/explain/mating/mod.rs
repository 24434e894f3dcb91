//! Explains a mating one mask position at a time.
//!
//! A [`Frame`] is the state of the parents and the child after one position, with a sentence about it. A crossover
//! works on one *unit* at a time, which is a row, a column or a box, or the single list of the sandbox.
//!
//! The frames work the child out again from the parents and the mask, so they also check the vector kernels.

mod copied_cells;
mod cycle;
mod distances;
mod edge;
mod extension_ray;
mod frame;
mod order;
mod outcome;
mod pmx;
mod question;
mod repair;
mod sorting;
#[cfg(test)]
mod tests;

pub use distances::{Distances, pairs_of};
pub use frame::{Frame, OperatorInputs, cycles_of};
pub use outcome::{change_in_words, fitness_change, quote};
pub use question::{question, without_answer};

use crate::operators::crossover::MaskRule;
use crate::search::trace::{GeneLayout, Mating, Operator, Variation};
use crate::search::{Nouns, Role};

/// All frames of a mating. The last one holds the finished child.
pub fn frames_of(mating: &Mating, nouns: &Nouns) -> Vec<Frame> {
    // The mutations of a restart are no moves, even in a search with one grid.
    let is_restart = mating.parents().iter().any(|parent| parent.role == Role::Kicked);
    let nouns = if is_restart { &Nouns::POPULATION } else { nouns };
    let mut frames: Vec<Frame> = Vec::new();
    for variation in &mating.variations {
        frames.extend(frames_of_variation(mating.layout, variation, nouns));
        if let Some(last) = frames.last_mut() {
            for printed in &variation.printed {
                last.sentence += &quote(printed);
                last.matters = true;
            }
        }
    }
    if !frames.is_empty() {
        frames.extend(outcome::result(mating, &frames));
    }
    frames
}

fn frames_of_variation(layout: GeneLayout, variation: &Variation, nouns: &Nouns) -> Vec<Frame> {
    let parents = &variation.parents;
    match &variation.operator {
        Operator::Crossover { crossover, units, mask, between } => {
            let mut inputs = OperatorInputs::of_crossover(layout, *crossover, *units, parents, mask);
            inputs.between = *between;
            match crossover.rule() {
                MaskRule::Sorting => sorting::frames(inputs),
                MaskRule::Ray => extension_ray::frames(inputs),
                MaskRule::Pmx => pmx::frames(inputs),
                MaskRule::Cycles => cycle::frames(inputs),
                MaskRule::Order => order::frames(inputs),
                MaskRule::Edge => edge::frames(inputs),
                MaskRule::Tail => copied_cells::one_point(inputs),
                MaskRule::Cells => copied_cells::uniform(inputs),
                MaskRule::Segment => copied_cells::two_point(inputs),
                MaskRule::Units => copied_cells::whole_units(inputs),
            }
        }
        Operator::Rebuild { root, proposals } => repair::frames(root, parents, proposals),
        Operator::ScriptedCrossover { units } => {
            let inputs = OperatorInputs::new("the script's crossover", layout, parents.clone());
            copied_cells::of_script(inputs.on_units(*units), &variation.after)
        }
        Operator::Random | Operator::Copy => {
            parents.iter().flat_map(|parent| outcome::copy(layout, parent)).collect()
        }
        // All the other operators change the child that is there.
        _ => outcome::change(layout, variation, nouns),
    }
}
