use super::tell;
use crate::choice::Choice;
use crate::operators::Crossover;
use crate::operators::distance::plain_hamming;
use crate::operators::record::Stage;
use crate::run::testing::{every_preset_and_crossover, fingerprint};
use crate::run::{Census, Run, Timeline};
use crate::sudoku::testing::bundled;

#[test]
fn the_stepper_ends_at_the_child_that_the_solver_made() {
    let mut told = vec![Crossover::None];
    for (name, preset) in &every_preset_and_crossover() {
        for (seed, puzzle) in (1..).zip(["6x6", "hard", "12x12", "16x16", "25x25"].map(bundled)) {
            let mut timeline = Timeline::new(Run::new(&puzzle, preset, seed));
            (0..5).for_each(|_| timeline.advance());
            let before = fingerprint(&timeline.run);
            let chosen = Census::of(&timeline.run, seed as usize).chosen;
            let best = (timeline.run.state.search.best_record.birth, timeline.run.best().clone());
            for (birth, grid) in [(chosen.birth, chosen.grid), best] {
                let Some((mating, _)) = timeline.mating_of(birth) else { continue };
                assert_eq!(tell(&mating).pop().unwrap().child, grid.bytes(), "{name}");
            }
            // Without what follows it, so that a recorded mutation cannot hide a wrong crossover.
            if let Some((mut mating, child)) = timeline.next_mating() {
                assert_eq!(tell(&mating).pop().unwrap().child, child.bytes(), "{name}");
                let changes = mating
                    .stages
                    .iter()
                    .rev()
                    .take_while(|stage| matches!(stage, Stage::Change { .. }))
                    .count();
                let rest = mating.stages.split_off(mating.stages.len() - changes);
                let crossed = tell(&mating).pop().unwrap().child;
                let most_changed = match &rest[..] {
                    [] => 0,
                    _ if name.starts_with("memetic") || name == "islands" => u32::MAX,
                    _ => 2,
                };
                assert!(plain_hamming(&crossed, child.bytes()) <= most_changed, "{name}");
                told.extend(mating.stages.iter().filter_map(|stage| match stage {
                    Stage::Cross { crossover, .. } => Some(*crossover),
                    _ => None,
                }));
            }
            assert!(before == fingerprint(&timeline.run), "inspecting changed {name}");
        }
    }
    assert!(Crossover::ALL.iter().all(|crossover| told.contains(crossover)), "{told:?}");
}
