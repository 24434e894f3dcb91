//! Checks that a grid which a script has changed is still one that the algorithm can work with.

use super::Hook;
use super::call_state::{CHILD, CallState};
use super::error::{ErrorKind, RawError, Violation};
use crate::operators::WeightedGenes;
use crate::sudoku::{BLANK, Cell};
use crate::support::choice::Choice;
use crate::support::text;

/// What a script's mutation and crossover must keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Invariant {
    Givens,
    GivensAndPermutations,
}

/// One call of `mutate` or `cross`, after it has returned.
pub struct Change<'a> {
    pub hook: Hook,
    pub state: &'a CallState,
    /// The child as it was before the call.
    pub before: &'a [u8],
    pub parents: &'a [WeightedGenes<'a>],
}

impl Change<'_> {
    /// The script is blamed only for breaking what all the grids that it was given had kept.
    pub fn check(&self, invariant: Invariant) -> Result<(), RawError> {
        if let Some(cell) = self.changed_cells().find(|&cell| self.moves_given(cell)) {
            return Err(self.error(cell, Violation::Given));
        }
        if invariant == Invariant::GivensAndPermutations
            && let Some(cell) = self.changed_cells().find(|&cell| self.breaks_permutation(cell))
        {
            return Err(self.error(cell, Violation::Permutation));
        }
        Ok(())
    }

    fn after(&self) -> &[u8] {
        &self.state.grids[CHILD]
    }

    fn changed_cells(&self) -> impl Iterator<Item = Cell> {
        let after = self.after();
        (0..after.len()).filter(|&index| self.before[index] != after[index]).map(Cell::at)
    }

    /// The grids that the script was given.
    fn inputs(&self) -> impl Iterator<Item = &[u8]> {
        self.parents.iter().map(|parent| parent.genes).chain([self.before])
    }

    /// The index of the unit that holds a cell.
    fn unit_of(&self, cell: Cell) -> usize {
        self.state.shape().locate(self.state.units, cell).0
    }

    fn cells_in_unit_of(&self, cell: Cell) -> &[Cell] {
        &self.state.problem.units(self.state.units)[self.unit_of(cell)].cells
    }

    fn moves_given(&self, cell: Cell) -> bool {
        let given = self.state.problem.givens()[cell];
        given != BLANK && self.inputs().all(|genes| genes[cell] == given)
    }

    fn breaks_permutation(&self, cell: Cell) -> bool {
        let is_permutation = |genes: &[u8]| {
            let values = self.cells_in_unit_of(cell).iter().fold(0, |set, &other| set | 1 << genes[other]);
            values == self.state.shape().all_values()
        };
        !is_permutation(self.after()) && self.inputs().all(is_permutation) && self.is_repeated(cell)
    }

    fn is_repeated(&self, cell: Cell) -> bool {
        let after = self.after();
        self.cells_in_unit_of(cell).iter().any(|&other| other != cell && after[other] == after[cell])
    }

    /// The message shows the cell's unit before and after the call.
    fn error(&self, cell: Cell, violation: Violation) -> RawError {
        let unit_kind = self.state.units.name();
        let (mistake, fix) = match violation {
            Violation::Given => ("moved the given", "change only free cells".to_owned()),
            Violation::Permutation => ("broke a permutation", format!("only swap within one {unit_kind}")),
        };
        let values =
            |genes: &[u8]| text::joined(self.cells_in_unit_of(cell).iter().map(|&cell| genes[cell]), " ");
        let cause = format!(
            "{} {mistake} at {}: {unit_kind} {} was {} and became {}; {fix}",
            self.hook.name(),
            self.state.shape().name_of(cell),
            self.unit_of(cell) + 1,
            values(self.before),
            values(self.after()),
        );
        RawError { line: self.state.changed_by_line[cell], cause, kind: ErrorKind::Violation(violation) }
    }
}
