//! The distances that show whether a crossover is geometric, which means that its child lies between its parents.

use super::frame::{Frame, cycles_of, values_in};
use crate::operators::crossover::{FIXED, MaskRule};
use crate::operators::swap_into;
use crate::sudoku::{BLANK, Cell};

/// Distances over the whole grid.
#[derive(Debug, PartialEq, Eq)]
pub struct Distances {
    pub metric: Metric,
    /// From parent 1 to 2. If there is a third parent, also from 1 to 3 and from 2 to 3.
    pub between_parents: Vec<usize>,
    /// From each parent to the finished child.
    pub to_child: Vec<usize>,
    /// How much of that distance each parent has covered, by taking the child's values that are decided so far.
    pub covered: Vec<usize>,
    /// Like `between_parents`, for the parents with those values.
    pub remaining: Vec<usize>,
}

/// What a distance counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Swaps,
    Cells,
}

impl Metric {
    pub fn name(self) -> &'static str {
        match self {
            Self::Swaps => "swaps",
            Self::Cells => "cells",
        }
    }

    fn between(self, first: &[u8], second: &[u8]) -> usize {
        match self {
            Self::Swaps => cycles_of(first, second).swap_distance(),
            Self::Cells => first.iter().zip(second).filter(|(a, b)| a != b).count(),
        }
    }

    fn between_grids(self, first: &[u8], second: &[u8], units: &[Vec<Cell>]) -> usize {
        units.iter().map(|cells| self.between(&values_in(first, cells), &values_in(second, cells))).sum()
    }

    /// What a parent becomes if it takes the values of a child that has blanks.
    fn moved(self, parent: &[u8], child: &[u8], units: &[Vec<Cell>]) -> Vec<u8> {
        let mut moved = parent.to_vec();
        for cells in units {
            let mut values = values_in(parent, cells);
            for (position, value) in values_in(child, cells).into_iter().enumerate() {
                match self {
                    _ if value == BLANK => {}
                    Self::Swaps => _ = swap_into(&mut values, position, value),
                    Self::Cells => values[position] = value,
                }
            }
            for (&cell, value) in cells.iter().zip(values) {
                moved[cell] = value;
            }
        }
        moved
    }
}

impl Distances {
    /// For two parents, whether the way through the child is a shortest way from one to the other.
    pub fn lies_between(&self) -> bool {
        self.to_child.iter().sum::<usize>() == self.between_parents[0]
    }

    /// The distances at one frame, or at the end of the last crossover before it, if that could be geometric.
    pub fn of(frames: &[Frame], at: usize) -> Option<Self> {
        // The very last frame holds the result, which may have been mutated.
        let at =
            frames[..frames.len() - 1].iter().take(at + 1).rposition(|frame| frame.inputs.rule.is_some())?;
        let frame = &frames[at];
        let inputs = &frame.inputs;
        let metric = match inputs.rule? {
            MaskRule::Ray => return None,
            // The crossover of the repair algorithm leaves some cells to propagation.
            MaskRule::Cells if inputs.mask.contains(&FIXED) => return None,
            MaskRule::Cells | MaskRule::Segment | MaskRule::Tail | MaskRule::Units => Metric::Cells,
            MaskRule::Sorting | MaskRule::Pmx | MaskRule::Cycles | MaskRule::Order | MaskRule::Edge => {
                Metric::Swaps
            }
        };
        let finished_child =
            &frames[at..].iter().take_while(|later| later.has_same_operator_as(frame)).last()?.child;
        let units = &inputs.unit_cells;

        let parents: Vec<Vec<u8>> = inputs.parents.iter().map(|parent| parent.genes.to_vec()).collect();
        let moved: Vec<Vec<u8>> =
            parents.iter().map(|parent| metric.moved(parent, &frame.child, units)).collect();
        let distance = |first: &[u8], second: &[u8]| metric.between_grids(first, second, units);
        let pairs = pairs_of(parents.len());
        Some(Self {
            metric,
            between_parents: pairs.iter().map(|&(a, b)| distance(&parents[a], &parents[b])).collect(),
            to_child: parents.iter().map(|parent| distance(parent, finished_child)).collect(),
            covered: parents.iter().zip(&moved).map(|(parent, moved)| distance(parent, moved)).collect(),
            remaining: pairs.iter().map(|&(a, b)| distance(&moved[a], &moved[b])).collect(),
        })
    }
}

/// Every two of two or three parents.
pub fn pairs_of(parents: usize) -> &'static [(usize, usize)] {
    if parents == 2 { &[(0, 1)] } else { &[(0, 1), (0, 2), (1, 2)] }
}
