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
use crate::operators::record::{Mating, Stage};

/// The whole story. The last frame holds the finished child.
pub fn tell(mating: &Mating) -> Vec<Frame> {
    let mut frames: Vec<Frame> = Vec::new();
    for stage in &mating.stages {
        let told = match stage {
            Stage::Cross { crossover, units, parents, mask, between } => {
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
            Stage::Rebuild { root, parents, proposals } => rebuilding::rebuild(root, parents, proposals),
            Stage::Script { units, parents, child } => {
                let scene = Scene::new("the script's crossover", mating.layout, parents.clone());
                copying::observed(
                    Scene { units: *units, strips: mating.layout.strips(*units), ..scene },
                    child,
                )
            }
            Stage::Printed(words) => {
                if let Some(last) = frames.last_mut() {
                    (last.sentence, last.matters) = (last.sentence.clone() + &quote(words), true);
                }
                continue;
            }
            Stage::Copy(parent) => outcome::copy(mating.layout, parent),
            Stage::Change { cause, after } => frames
                .last()
                .map_or_else(Vec::new, |last| outcome::change(mating.layout, *cause, &last.child, after)),
        };
        frames.extend(told);
    }
    let verdict = frames.last().map(|last| outcome::verdict(mating, &last.child));
    frames.extend(verdict.into_iter().flatten());
    frames
}
