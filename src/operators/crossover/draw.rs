//! The random half of each crossover.

use std::ops::RangeInclusive;

use super::{Crossover, FIXED, Mask, Parent, unit_mask, weighted};
use crate::operators::Problem;
use crate::operators::distance::Cycles;
use crate::sudoku::{Cell, MAX_SIDE, UnitKind};
use crate::support::random::Random;

impl Mask {
    /// Draws a new mask for a crossover over the given units.
    #[inline(always)]
    pub fn draw(
        &mut self,
        crossover: Crossover,
        units: UnitKind,
        problem: &Problem,
        parents: &[Parent],
        random: &mut Random,
    ) {
        use Crossover::{InCommonProbability, Sorting, Uniform, UniformSwap};
        if let Sorting | UniformSwap | Uniform | InCommonProbability = crossover {
            weighted::draw_by_weight(parents, &mut self.mask, random);
            // Set last, so that the compiler still knows the crossover when it comes to apply it.
            (self.crossover, self.units) = (crossover, units);
        } else {
            (self.crossover, self.units) = (crossover, units);
            self.draw_pattern(problem, parents, random);
        }
    }

    /// The masks whose entries depend on one another.
    fn draw_pattern(&mut self, problem: &Problem, parents: &[Parent], random: &mut Random) {
        if self.crossover == Crossover::SwapElements {
            self.units = UnitKind::ALL[random.below(3)];
        }
        let (shape, crossover) = (problem.shape(), self.crossover);
        let (mask, units) = (&mut *self.mask, problem.units(self.units));
        if let Crossover::WholeRow | Crossover::WholeUnit = crossover {
            let weight = parents[1].weight;
            let taken = (0..units.len()).fold(0, |set, unit| set | u64::from(random.chance(weight)) << unit);
            return unit_mask::write(shape, self.units, taken, mask);
        }
        mask.fill(0);
        match crossover {
            Crossover::SwapElements => mark(&problem.random_unit(self.units, random).cells, 1, mask),
            Crossover::InCommon => random.for_sample(problem.free(), shape.side(), |cell, _| mask[cell] = 1),
            Crossover::TwoPoint => {
                for index in draw_cuts(shape.cell_count(), random) {
                    mask[units[index / shape.side()].cells[index % shape.side()]] = 1;
                }
            }
            Crossover::OnePoint => {
                for index in 1 + random.below(shape.cell_count() - 1)..shape.cell_count() {
                    mask[units[index / shape.side()].cells[index % shape.side()]] = 1;
                }
            }
            Crossover::PmxShared => {
                let cuts = draw_cuts(shape.side(), random);
                for unit in units {
                    mark(&unit.cells[cuts.clone()], 1, mask);
                }
            }
            _ => {
                for unit in units {
                    draw_unit(crossover, &unit.cells, &unit.free, parents, mask, random);
                }
            }
        }
    }
}

/// One unit's entries, which must be 0, for the crossovers that draw each unit on its own.
#[inline]
pub fn draw_unit(
    crossover: Crossover,
    unit: &[Cell],
    free: &[Cell],
    parents: &[Parent],
    mask: &mut [u8],
    random: &mut Random,
) {
    match crossover {
        Crossover::Pmx => mark(&unit[draw_cuts(unit.len(), random)], 1, mask),
        Crossover::OneCycle | Crossover::MultiCycle => draw_cycles(crossover, unit, parents, mask, random),
        Crossover::Cycle => alternate_cycles(free, parents, mask),
        Crossover::ExtensionRay => draw_ray(unit, free, parents, mask, random),
        Crossover::Order => {
            mark(unit, FIXED, mask);
            let kept = draw_cuts(free.len().max(1), random);
            (0..).zip(free).for_each(|(place, &cell)| mask[cell] = u8::from(!kept.contains(&place)));
        }
        Crossover::Edge => {
            mark(unit, FIXED, mask);
            let mut ranks: [u8; MAX_SIDE] = std::array::from_fn(|rank| rank as u8);
            random.shuffle(&mut ranks[..free.len()]);
            free.iter().zip(ranks).for_each(|(&cell, rank)| mask[cell] = rank);
        }
        _ => {}
    }
}

fn mark(cells: &[Cell], entry: u8, mask: &mut [u8]) {
    for &cell in cells {
        mask[cell] = entry;
    }
}

/// The positions between two random cuts; at least one.
pub fn draw_cuts(length: usize, random: &mut Random) -> RangeInclusive<usize> {
    let (first, second) = (random.below(length), random.below(length));
    first.min(second)..=first.max(second)
}

/// Marks the cycles of one unit that come from the second parent.
fn draw_cycles(
    crossover: Crossover,
    unit: &[Cell],
    parents: &[Parent],
    mask: &mut [u8],
    random: &mut Random,
) {
    let cycles = Cycles::of(unit, parents[0].genes, parents[1].genes);
    // One bit for each cycle, by its first position.
    let taken = if crossover == Crossover::OneCycle { 1 } else { random.bits() };
    for (position, &cell) in unit.iter().enumerate() {
        mask[cell] = (taken >> cycles.first(position) & 1) as u8;
    }
}

/// Marks every second cycle.
fn alternate_cycles(free: &[Cell], parents: &[Parent], mask: &mut [u8]) {
    let (cycles, mut turn) = (Cycles::of(free, parents[0].genes, parents[1].genes), 1);
    for (place, &cell) in free.iter().enumerate() {
        let first = cycles.first(place);
        turn ^= u8::from(first == place);
        mask[cell] = if first == place { turn } else { mask[free[first]] };
    }
}

/// Plans swaps that each take the second parent one swap farther from the first, in one unit.
///
/// The second parent is to be the weighted mean of the first and the child, so the ray goes on for the
/// parents' distance times the ratio of their weights, or as far as the `free` cells allow.
fn draw_ray(unit: &[Cell], free: &[Cell], parents: &[Parent], mask: &mut [u8], random: &mut Random) {
    let cycles = Cycles::of(unit, parents[0].genes, parents[1].genes);
    let length = cycles.swap_distance() as f64 * parents[0].weight / parents[1].weight;
    let mut swaps = (length + random.uniform()) as usize;

    // A swap across two cycles joins them, which adds one to the distance; any other swap subtracts one.
    let mut cycle_of: [usize; MAX_SIDE] = std::array::from_fn(|position| cycles.first(position));
    let (mut movable, mut count) = ([0; MAX_SIDE], 0);
    for position in (0..unit.len()).filter(|&position| free.contains(&unit[position])) {
        movable[count] = position;
        count += 1;
    }
    let movable = &mut movable[..count];
    random.shuffle(movable);
    for &position in &*movable {
        let apart = || movable.iter().copied().filter(|&other| cycle_of[other] != cycle_of[position]);
        let Some(partner) = apart().nth(random.below(apart().count())).filter(|_| swaps > 0) else { return };
        mask[unit[position]] = partner as u8 + 1;
        swaps -= 1;
        let (joined, into) = (cycle_of[partner], cycle_of[position]);
        cycle_of.iter_mut().filter(|cycle| **cycle == joined).for_each(|cycle| *cycle = into);
    }
}
