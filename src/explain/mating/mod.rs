//! A mating told one mask position at a time.
//!
//! The telling works the child out again from the parents and the plan, so it is also a check on the
//! solver's kernels.

mod asking;
mod copying;
mod geometry;
mod mapping;
mod ordering;
mod outcome;
mod rebuilding;
mod scene;
mod swapping;
#[cfg(test)]
mod tests;

pub use asking::{question, veiled};
pub use geometry::Geometry;
pub use outcome::{mutation_effect, quote};
pub use scene::{Frame, Scene, cycles_of};

use crate::operators::crossover::MaskRule;
use crate::search::trace::{Mating, Operator};

/// The whole story. The last frame holds the finished child.
pub fn tell(mating: &Mating) -> Vec<Frame> {
    let mut frames: Vec<Frame> = Vec::new();
    for variation in &mating.variations {
        let parents = &variation.parents;
        let told = match &variation.operator {
            Operator::Crossover { crossover, units, mask, between } => {
                let scene = Scene {
                    between: *between,
                    ..Scene::crossover(mating.layout, *crossover, *units, parents, mask)
                };
                match crossover.rule() {
                    MaskRule::Sorting => swapping::sorting(scene),
                    MaskRule::Ray => swapping::ray(scene),
                    MaskRule::Pmx => mapping::pmx(scene),
                    MaskRule::Cycles => mapping::cycles(scene),
                    MaskRule::Order => ordering::order(scene),
                    MaskRule::Edge => ordering::edge(scene),
                    MaskRule::Tail => copying::tail(scene),
                    MaskRule::Cells => copying::cells(scene),
                    MaskRule::Segment => copying::segment(scene),
                    MaskRule::Units => copying::units(scene),
                }
            }
            Operator::Rebuild { root, proposals } => rebuilding::rebuild(root, parents, proposals),
            Operator::ScriptedCrossover { units } => {
                let scene = Scene::new("the script's crossover", mating.layout, parents.clone());
                copying::observed(
                    Scene { units: *units, strips: mating.layout.cells_by_unit(*units), ..scene },
                    &variation.after,
                )
            }
            Operator::Random | Operator::Copy => {
                parents.iter().flat_map(|parent| outcome::copy(mating.layout, parent)).collect()
            }
            Operator::Mutation(_)
            | Operator::ScriptedMutation
            | Operator::NoMutation { .. }
            | Operator::Repair
            | Operator::Climb
            | Operator::UndoClimb
            | Operator::Ejection => outcome::change(mating.layout, variation),
        };
        frames.extend(told);
        if let Some(last) = frames.last_mut() {
            for printed in &variation.printed {
                last.sentence += &quote(printed);
                last.matters = true;
            }
        }
    }
    let verdict = frames.last().map(|last| outcome::verdict(mating, &last.child));
    frames.extend(verdict.into_iter().flatten());
    frames
}
