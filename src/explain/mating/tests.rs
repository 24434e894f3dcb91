use super::{Distances, frames_of};
use crate::operators::{Crossover, Mutation};
use crate::run::testing::{every_preset_and_crossover, fingerprint};
use crate::run::{PopulationStats, Run, Timeline};
use crate::search::Nouns;
use crate::search::trace::{GeneLayout, Operator, Variation};
use crate::sudoku::testing::{bundled, solution_of};
use crate::sudoku::{Grid, Puzzle};
use crate::support::choice::Choice;

#[test]
fn the_stepper_ends_at_the_child_that_the_solver_made() {
    let mut told = vec![Crossover::None];
    for (name, preset) in &every_preset_and_crossover() {
        for (seed, puzzle) in (1..).zip(["6x6", "hard", "12x12", "16x16", "25x25"].map(bundled)) {
            let mut timeline = Timeline::new(Run::new(&puzzle, preset, seed));
            (0..5).for_each(|_| timeline.advance());
            let before = fingerprint(&timeline.run);
            let chosen = PopulationStats::of(&timeline.run, seed as usize).chosen;
            let best = (timeline.run.state.search.best_evaluation.id, timeline.run.best().clone());
            for (birth, grid) in [(chosen.id, chosen.grid), best] {
                let Some((mating, _)) = timeline.mating_of(birth) else { continue };
                assert_eq!(
                    frames_of(&mating, &Nouns::POPULATION).pop().unwrap().child,
                    grid.bytes(),
                    "{name}"
                );
            }
            // The crossover is also told alone, so that a recorded mutation cannot hide a wrong crossover.
            if let Some((mut mating, child)) = timeline.next_mating() {
                assert_eq!(
                    frames_of(&mating, &Nouns::POPULATION).pop().unwrap().child,
                    child.bytes(),
                    "{name}"
                );
                mating.variations.retain(|variation| !variation.parents.is_empty());
                let crossed = &mating.variations.last().unwrap().after;
                assert_eq!(frames_of(&mating, &Nouns::POPULATION).pop().unwrap().child, **crossed, "{name}");
                told.extend(mating.variations.iter().filter_map(|stage| match stage.operator {
                    Operator::Crossover { crossover, .. } => Some(crossover),
                    _ => None,
                }));
            }
            assert!(before == fingerprint(&timeline.run), "inspecting changed {name}");
        }
    }
    assert!(Crossover::ALL.iter().all(|crossover| told.contains(crossover)), "{told:?}");
}

#[test]
fn a_mutation_names_the_conflicts_that_it_removes_and_makes() {
    let solution = solution_of(&Puzzle::classic());
    let (shape, mut swapped) = (solution.shape(), solution.clone());
    swapped.bytes_mut().swap(shape.cell(0, 2).index(), shape.cell(0, 3).index());
    let told = |before: &Grid, after: &Grid| {
        let mutation =
            Variation::of_change(Operator::Mutation(Mutation::RowSwap), before.bytes(), after.bytes());
        super::outcome::change(GeneLayout::Grid(shape), &mutation, &Nouns::POPULATION).remove(0).sentence
    };
    let units = "a repeat in column 3, column 4, box 1 and box 2";
    assert_eq!(
        told(&solution, &swapped),
        format!(
            "In the child, a mutation swaps 4 at r1c3 with 6 at r1c4. That makes {units}. Its fitness falls from 243 to 239."
        )
    );
    assert!(
        told(&swapped, &solution)
            .ends_with(&format!("That removes {units}. Its fitness rises from 239 to 243."))
    );
}

#[test]
fn the_parents_close_in_on_a_child_that_lies_between_them() {
    let mut checked = 0;
    for (name, preset) in every_preset_and_crossover().into_iter().filter(|(name, _)| {
        !name.contains("implicit")
            && !name.starts_with("de")
            && !name.ends_with("=order")
            && !name.ends_with("=edge")
    }) {
        let Some((mating, _)) = Timeline::new(Run::new(&bundled("hard"), &preset, 1)).next_mating() else {
            continue;
        };
        let frames = frames_of(&mating, &Nouns::POPULATION);
        let all: Vec<Distances> = (0..frames.len()).filter_map(|at| Distances::of(&frames, at)).collect();
        let Some(last) = all.last() else { continue };
        assert!(all[0].covered.iter().all(|&come| come == 0) && last.covered == last.to_child, "{name}");
        assert!(
            all.windows(2).all(|pair| pair[0]
                .covered
                .iter()
                .zip(&pair[1].covered)
                .all(|(before, after)| before <= after))
        );
        assert!(last.between_parents.len() == 3 || last.lies_between(), "{name}");
        checked += 1;
    }
    assert!(checked > 25);
}
