//! Finds an objective whose values differ only in digits that are lost when the value is kept as an `f32`.

use super::call_state::CallState;
use super::error::{RawError, located};
use super::vm::Vm;
use super::{Hook, api};
use crate::sudoku::generate::full_grid;
use crate::sudoku::{Shape, UnitKind};
use crate::support::random::Random;

/// The objective is tried on so many grids.
const GRIDS: usize = 40;

/// A warning if the objective of the script in the VM loses differences.
pub fn warning(name: &str, vm: &Vm) -> Option<String> {
    // An error is left for the run to report.
    let mut objectives = try_objective(vm).ok()?;
    objectives.sort_by(f64::total_cmp);
    // A far smaller difference comes from adding the same numbers in another order.
    let is_lost = |pair: &&[f64]| {
        pair[1] - pair[0] > 1e-14 * pair[1] && (pair[0] as f32).total_cmp(&(pair[1] as f32)).is_eq()
    };
    // One such pair may be chance.
    let pair = objectives.windows(2).filter(is_lost).nth(1)?;
    let message = format!(
        "objective returns {} and {} for two grids. Only 7 digits of a value count, so the search takes them as equal. \
         Do not add a large constant to it.",
        pair[0], pair[1]
    );
    Some(located(name, None, &message))
}

/// The objectives of grids that are more and more swaps away from a solution.
fn try_objective(vm: &Vm) -> Result<Vec<f64>, RawError> {
    let shape = Shape::CLASSIC;
    let mut random = Random::new(1);
    let mut grid = full_grid(shape, &mut random);
    let mut objectives = Vec::new();
    for index in 0..GRIDS {
        let row: Vec<_> = shape.unit(UnitKind::Row, index % shape.side()).collect();
        if let Some((first, second)) = random.pick_two(&row) {
            grid.bytes_mut().swap(first.index(), second.index());
        }
        let prepare = |state: &mut CallState| state.set_grids(grid.bytes(), &[]);
        objectives
            .extend(vm.call(Hook::Objective, 0, prepare, |_, returned| Ok(api::number_from(returned)))?);
    }
    Ok(objectives)
}
