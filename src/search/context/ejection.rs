//! The operations of the ejection search.

use super::SearchContext;
use crate::operators::ejection::{Constraint, MaxEjections, Placements};
use crate::search::trace::{Details, EjectionMove, EventKind, Operator};
use crate::search::{Child, EvenIfWorse, SingleGrid};
use crate::sudoku::Grid;

impl SearchContext {
    /// Makes a random placement that satisfies the constraint and ejects no more than is allowed, if there is one.
    ///
    /// The attempt counts as one evaluation. `heat` is only recorded.
    #[inline(always)]
    pub fn try_placement(
        &mut self,
        grid: &mut Child,
        placements: &mut Placements,
        constraint: Constraint,
        max_ejections: MaxEjections,
        heat: f64,
    ) {
        let moves = placements.moves(constraint);
        let gaps = placements.gaps();
        let chosen = self.random.pick_bit(moves.allowed(max_ejections));
        let placement = chosen.map(|chosen| constraint.met_by(chosen as usize));
        if let Some(placement) = placement {
            placements.make(placement, &mut grid.genes);
        }
        self.evaluations += 1;

        let grid = &*grid;
        self.record(move |trace| {
            let [before, after] =
                trace.change_child(grid.genes()).map(|genes| Grid::from_bytes(trace.shape, &genes));
            let kind = if after.filled() > before.filled() {
                EventKind::EjectNone
            } else if max_ejections == MaxEjections::One {
                EventKind::EjectOne
            } else {
                EventKind::EjectMany
            };
            let details =
                EjectionMove { constraint, moves, max_ejections, heat, gaps, placement, before, after };
            trace.add(kind, Details::EjectionMove(details.into()));
        });
    }

    /// Evaluates the grid that the placements of one step have made, and makes it the current grid.
    pub fn go_on_from(&mut self, grid: &Child, current: &mut SingleGrid) {
        self.record(|trace| {
            trace.change_child(current.get().genes);
            trace.add_variation(EventKind::Survive, Operator::Ejection, &[], grid.genes());
        });
        self.make_current(grid, current);
    }

    /// Evaluates a grid and makes it the current grid, even if it is worse.
    pub(super) fn make_current(&mut self, grid: &Child, current: &mut SingleGrid) {
        let individual = self.evaluate(grid);
        self.replace(&mut current.0, 0, individual, EvenIfWorse::SearchGoesOn);
    }
}
