//! The operations of guided ejection, which estimate probabilities and place digits by them.

use super::SearchContext;
use crate::operators::beliefs::{Beliefs, Estimate};
use crate::operators::ejection::Placements;
use crate::search::trace::{BeliefEvent, Details, EventKind, Operator, Trace};
use crate::search::{Child, FavouredValues, SingleGrid};
use crate::sudoku::{Board, UnitKind};

impl SearchContext {
    /// Updates all the estimates once, and returns their certainty. Each candidate counts as one evaluation.
    pub fn sweep(&mut self, beliefs: &mut Beliefs, reinforcement: f64, board: &Board) -> f64 {
        let mut before = None;
        self.record(|_| before = Some(beliefs.clone()));

        let certainty = f64::from(beliefs.sweep(reinforcement as f32));
        self.evaluations += beliefs.candidate_count() as u64;

        if let Some(before) = before {
            self.record(|trace| {
                add_largest_change_of_each_box(trace, &before, beliefs);
                let favoured = FavouredValues::most_likely(beliefs, board);
                trace.add(
                    EventKind::Estimate,
                    Details::Beliefs(BeliefEvent::Sweep { certainty, favoured }.into()),
                );
            });
        }
        certainty
    }

    /// Sets the reinforcement. The two gains in certainty are the reason, and are only recorded.
    pub fn reinforce(&mut self, reinforcement: &mut f64, after: f64, gain: f64, wanted_gain: f64) {
        let before = std::mem::replace(reinforcement, after);
        self.record(|trace| {
            let event = BeliefEvent::Reinforcement { before, after, gain, wanted_gain };
            trace.add(EventKind::Reinforce, Details::Beliefs(event.into()));
        });
    }

    /// Makes the current grid hold just the values that are more likely than not, and evaluates it.
    pub fn go_on_from_likely_values(&mut self, beliefs: &Beliefs, mut grid: Child, current: &mut SingleGrid) {
        beliefs.write_likely_values(&mut grid.genes);
        self.record(|trace| trace.add_variation(EventKind::Survive, Operator::MostLikely, &[], grid.genes()));
        self.make_current(&grid, current);
    }

    /// Fills the board greedily: each candidate, from the most likely down, is placed unless it conflicts with an
    /// earlier one. The result becomes the current grid, and is returned in the tables that ejection needs.
    pub fn place_most_likely(
        &mut self,
        beliefs: &Beliefs,
        board: &Board,
        mut grid: Child,
        current: &mut SingleGrid,
    ) -> Placements {
        grid.genes.copy_from_slice(board.bytes());
        let mut placements = Placements::on(board);
        for placement in beliefs.ranked_placements() {
            if placements.ejects_nothing(placement) {
                placements.make(placement, &mut grid.genes);
            }
        }
        self.record(|trace| {
            trace.add_variation(EventKind::PlaceMostLikely, Operator::MostLikely, &[], grid.genes());
        });
        self.make_current(&grid, current);
        placements
    }
}

/// Adds an event for each box that has an empty cell, about the cell whose estimates changed the most.
fn add_largest_change_of_each_box(trace: &mut Trace, before: &Beliefs, after: &Beliefs) {
    let shape = trace.shape;
    let cells: Vec<_> =
        before.estimates().zip(after.estimates()).map(|((cell, old), (_, new))| (cell, old, new)).collect();
    let box_of = |cell| shape.locate(UnitKind::Box, cell).0;
    for in_box in cells.chunk_by(|first, second| box_of(first.0) == box_of(second.0)) {
        let largest = in_box
            .iter()
            .max_by(|first, second| change(&first.1, &first.2).total_cmp(&change(&second.1, &second.2)));
        if let Some((cell, before, after)) = largest.cloned() {
            trace
                .add(EventKind::Estimate, Details::Beliefs(BeliefEvent::Cell { cell, before, after }.into()));
        }
    }
}

fn change(before: &[Estimate], after: &[Estimate]) -> f32 {
    before.iter().zip(after).map(|(old, new)| (new.probability - old.probability).abs()).sum()
}
