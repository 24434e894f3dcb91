//! Draws the mask of any crossover for a whole grid, and applies it.

use super::cycle::FromSecond;
use super::{
    Crossover, FIXED, MaskRule, WeightedGenes, cycle, edge, extension_ray, in_common, kernels, one_point,
    order, pmx, sorting, swap_elements, two_point, uniform, whole_unit,
};
use crate::operators::Problem;
use crate::operators::unit_values::UnitValues;
use crate::sudoku::{Cell, Shape, UnitKind};
use crate::support::random::Random;

/// All the random choices of one crossover.
#[derive(Clone)]
pub struct Mask {
    pub crossover: Crossover,
    /// The kind of unit that is crossed, one unit at a time.
    pub units: UnitKind,
    /// One entry for each byte of a grid. The crossover's [`MaskRule`] says what an entry means.
    pub entries: Box<[u8]>,
}

impl Mask {
    pub fn new(shape: Shape) -> Self {
        Self { crossover: Crossover::None, units: UnitKind::Row, entries: vec![0; shape.bytes()].into() }
    }

    /// Draws a new mask for `crossover`.
    #[inline(always)]
    pub fn draw(
        &mut self,
        crossover: Crossover,
        units: UnitKind,
        problem: &Problem,
        parents: &[WeightedGenes],
        random: &mut Random,
    ) {
        use Crossover::{InCommonProbability, Sorting, Uniform, UniformSwap};
        let entries_are_independent =
            matches!(crossover, Sorting | UniformSwap | Uniform | InCommonProbability);
        self.units = if entries_are_independent {
            kernels::draw_by_weight(parents, &mut self.entries, random);
            units
        } else {
            draw_pattern(crossover, units, problem, &[parents[0], parents[1]], &mut self.entries, random)
        };
        // This is set last, so that the compiler still knows the crossover when it compiles `apply`.
        self.crossover = crossover;
    }

    /// Makes the child, with a vector kernel if there is one.
    #[inline(always)]
    pub fn apply(&self, problem: &Problem, parents: &[WeightedGenes], child: &mut [u8]) {
        // The sorting crossover of a 9x9 is so quick that the time to choose it matters, so it comes first. The other
        // cases get a copy of the parents, which lets the compiler keep the parents of this case in registers.
        let is_sorting_9x9 = self.crossover.rule() == MaskRule::Sorting
            && self.units == UnitKind::Row
            && self.entries.len() == Shape::CLASSIC.bytes();
        match *parents {
            [first, second] if is_sorting_9x9 => {
                kernels::sort_9x9(&self.entries, [first.genes, second.genes], child);
            }
            [first, second, third] if is_sorting_9x9 => {
                kernels::sort_9x9(&self.entries, [first.genes, second.genes, third.genes], child);
            }
            [first, second, third] => self.apply_in_general(problem, &[first, second, third], child),
            _ => self.apply_in_general(problem, &[parents[0], parents[1]], child),
        }
    }

    #[inline(never)]
    fn apply_in_general(&self, problem: &Problem, parents: &[WeightedGenes], child: &mut [u8]) {
        use MaskRule::{Cells, Cycles, Pmx, Segment, Sorting, Tail, Units};
        let shape = problem.shape();
        let mask = &*self.entries;
        let rows_fit_a_vector = self.units == UnitKind::Row && !shape.is_wide();
        match (self.crossover.rule(), parents) {
            (Sorting, [first, second]) if rows_fit_a_vector => {
                kernels::sort_rows(shape, mask, [first.genes, second.genes], child);
            }
            (Sorting, [first, second, third]) if rows_fit_a_vector => {
                kernels::sort_rows(shape, mask, [first.genes, second.genes, third.genes], child);
            }
            (Pmx, [first, second]) if rows_fit_a_vector => {
                kernels::pmx_rows(shape, mask, [first.genes, second.genes], child);
            }
            (Cycles | Cells | Segment | Tail | Units, [first, second, ..]) => {
                kernels::copy_by_mask(mask, [first.genes, second.genes], child);
            }
            _ => self.apply_plainly(problem, parents, child),
        }
    }

    /// Makes the same child with the plain functions, one unit at a time.
    pub fn apply_plainly(&self, problem: &Problem, parents: &[WeightedGenes], child: &mut [u8]) {
        let rule = self.crossover.rule();
        let crosses_free_cells_only = matches!(rule, MaskRule::Order | MaskRule::Edge);
        child.copy_from_slice(parents[0].genes);

        for unit in problem.units(self.units) {
            let cells = if crosses_free_cells_only { &unit.free } else { &unit.cells };
            let mask = UnitValues::read(cells, &self.entries);
            let first = UnitValues::read(cells, parents[0].genes);
            let second = UnitValues::read(cells, parents[1].genes);
            let values = match rule {
                MaskRule::Sorting => match parents.get(2) {
                    Some(third) => {
                        sorting::cross(&[&first, &second, &UnitValues::read(cells, third.genes)], &mask)
                    }
                    None => sorting::cross(&[&first, &second], &mask),
                },
                MaskRule::Pmx => pmx::cross(&first, &second, &mask),
                MaskRule::Order => order::cross(&first, &second, &mask),
                MaskRule::Edge => edge::cross(&first, &second, &mask),
                MaskRule::Ray => extension_ray::cross(&second, &mask),
                MaskRule::Cycles | MaskRule::Cells | MaskRule::Segment | MaskRule::Tail | MaskRule::Units => {
                    uniform::cross(&first, &second, &mask)
                }
            };
            values.write(cells, child);
        }
    }
}

/// Draws a mask whose entries depend on one another. Returns the kind of unit that is crossed.
fn draw_pattern(
    crossover: Crossover,
    kind: UnitKind,
    problem: &Problem,
    parents: &[WeightedGenes],
    mask: &mut [u8],
    random: &mut Random,
) -> UnitKind {
    let units = problem.units(kind);
    if matches!(crossover, Crossover::WholeRow | Crossover::WholeUnit) {
        let from_second = whole_unit::draw_units(units.len(), parents[1].weight, random);
        kernels::mark_units(problem.shape(), kind, from_second, mask);
        return kind;
    }
    if crossover == Crossover::Pmx && kind == UnitKind::Row {
        kernels::draw_cuts_of_rows(problem.shape(), mask, random);
        return kind;
    }
    mask.fill(0);
    match crossover {
        Crossover::OnePoint => one_point::draw_mask(units, mask, random),
        Crossover::TwoPoint => two_point::draw_mask(units, mask, random),
        Crossover::InCommon => in_common::draw_mask(problem, mask, random),
        Crossover::SwapElements => return swap_elements::draw_mask(problem, mask, random),
        Crossover::PmxShared => {
            let shared = pmx::draw_mask(problem.shape().side(), random);
            for unit in units {
                shared.write(&unit.cells, mask);
            }
        }
        _ => {
            for unit in units {
                draw_unit(crossover, &unit.cells, &unit.free, parents, mask, random);
            }
        }
    }
    kind
}

/// Draws the entries of one unit, for the crossovers that treat each unit on its own. They must be 0 before.
#[inline]
pub fn draw_unit(
    crossover: Crossover,
    unit: &[Cell],
    free: &[Cell],
    parents: &[WeightedGenes],
    mask: &mut [u8],
    random: &mut Random,
) {
    let mark_cycles = |cells: &[Cell], from_second: FromSecond, mask: &mut [u8]| {
        let first = UnitValues::read(cells, parents[0].genes);
        let second = UnitValues::read(cells, parents[1].genes);
        cycle::mask(&first, &second, from_second).write(cells, mask);
    };
    if matches!(crossover, Crossover::Order | Crossover::Edge) {
        // The entries of the free cells are overwritten below.
        for &cell in unit {
            mask[cell] = FIXED;
        }
    }
    match crossover {
        Crossover::Pmx => pmx::draw_mask(unit.len(), random).write(unit, mask),
        Crossover::Order => order::draw_mask(free.len(), random).write(free, mask),
        Crossover::Edge => edge::draw_mask(free.len(), random).write(free, mask),
        Crossover::Cycle => mark_cycles(free, FromSecond::Alternate, mask),
        Crossover::OneCycle => mark_cycles(unit, FromSecond::FirstCycle, mask),
        Crossover::MultiCycle => mark_cycles(unit, FromSecond::Coins(random.bits()), mask),
        Crossover::ExtensionRay => extension_ray::draw_mask(unit, free, parents, random).write(unit, mask),
        _ => {}
    }
}
