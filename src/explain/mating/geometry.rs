//! The claim of the geometric crossovers: a child lies between its parents.

use std::sync::Arc;

use super::scene::{Frame, cycles_of};
use crate::operators::crossover::{FIXED, MaskRule};
use crate::operators::swap_into;
use crate::search::trace::ParentRecord;
use crate::sudoku::{BLANK, Cell};

/// Distances over the whole grid.
#[derive(Debug, PartialEq, Eq)]
pub struct Geometry {
    /// What a distance counts: swaps or cells.
    pub unit: &'static str,
    /// From parent 1 to 2, and if there is a third, from 1 to 3 and from 2 to 3.
    pub sides: Vec<usize>,
    /// From each parent to the finished child.
    pub to_child: Vec<usize>,
    /// How much of that each has come, by matching the child wherever that is decided.
    pub come: Vec<usize>,
}

impl Geometry {
    /// For two parents, whether the way over the child is no longer than the shortest.
    pub fn lies_between(&self) -> bool {
        self.to_child.iter().sum::<usize>() == self.sides[0]
    }

    /// At one of the frames. None where that is no step of a crossover that could make the claim.
    pub fn of(frames: &[Frame], at: usize) -> Option<Self> {
        let (frame, scene) = (&frames[at], &frames[at].scene);
        let is_rebuilt =
            scene.mask.contains(&FIXED) && !matches!(scene.rule, Some(MaskRule::Order | MaskRule::Edge));
        let rule = scene.rule.filter(|&rule| rule != MaskRule::Ray && !is_rebuilt)?;
        let by_swaps =
            !matches!(rule, MaskRule::Cells | MaskRule::Segment | MaskRule::Tail | MaskRule::Units);
        let child = &frames[at..].iter().take_while(|later| Arc::ptr_eq(&later.scene, scene)).last()?.child;
        let parents = &scene.parents;

        let row = |genes: &[u8], strip: &[Cell]| strip.iter().map(|&cell| genes[cell]).collect::<Vec<u8>>();
        let apart = |first: &[u8], second: &[u8]| {
            if by_swaps {
                cycles_of(first, second).swap_distance()
            } else {
                first.iter().zip(second).filter(|(a, b)| a != b).count()
            }
        };
        let distance = |first: &[u8], second: &[u8]| {
            scene.strips.iter().map(|strip| apart(&row(first, strip), &row(second, strip))).sum()
        };
        let come = |parent: &ParentRecord| {
            let moved = |strip: &Vec<Cell>| {
                let (start, mut now) = (row(&parent.genes, strip), row(&parent.genes, strip));
                for (position, value) in
                    row(&frame.child, strip).into_iter().enumerate().filter(|&(_, value)| value != BLANK)
                {
                    if by_swaps {
                        _ = swap_into(&mut now, position, value);
                    } else {
                        now[position] = value;
                    }
                }
                apart(&start, &now)
            };
            scene.strips.iter().map(moved).sum()
        };
        let pairs = [(0, 1), (0, 2), (1, 2)].into_iter().filter(|&(_, second)| second < parents.len());
        Some(Self {
            unit: if by_swaps { "swap" } else { "cell" },
            sides: pairs
                .map(|(first, second)| distance(&parents[first].genes, &parents[second].genes))
                .collect(),
            to_child: parents.iter().map(|parent| distance(&parent.genes, child)).collect(),
            come: parents.iter().map(come).collect(),
        })
    }
}
