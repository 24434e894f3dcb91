//! Runs with scripts stay pure functions.

use std::sync::Arc;

use super::testing::{after, fingerprint, small};
use super::*;
use crate::algorithms::Preset;
use crate::scripting::{Hook, Script};
use crate::search::Population;
use crate::sudoku::testing::{bundled, unsolvable};
use crate::support::choice::Choice;

fn scripted(preset: &Preset, text: &str) -> anyhow::Result<Preset> {
    Ok(preset.with_settings(preset.settings.with_script(Some(Arc::new(Script::new("s.lua", text)?)))?))
}

#[test]
fn every_example_works_wherever_its_part_exists_and_repeats_after_a_rewind() {
    let mut refused = 0;
    for (name, hook) in Preset::names().flat_map(|name| Hook::ALL.iter().map(move |hook| (name, hook))) {
        let Ok(preset) = scripted(&small(name), &hook.example().replace("2, 1, 20", "3, 1, 20"))
            .inspect_err(|error| assert!(error.to_string().contains("presets that do")))
        else {
            refused += 1;
            continue;
        };
        let fresh = Run::new(&unsolvable(), &preset, 1);
        let mut timeline = Timeline::new(fresh.clone());
        (0..6).for_each(|_| timeline.advance());
        timeline.seek(3);
        while timeline.catch_up() {}
        assert!(
            timeline.generation(2).is_ok() && timeline.fault.is_none(),
            "{name} {hook:?}: {:?}",
            timeline.fault
        );
        let straight = fingerprint(&after(3, fresh));
        assert!(fingerprint(&timeline.run) == straight, "{name} {hook:?}");
        let is_idle =
            *hook == Hook::Mutate && preset.settings.assignment("mutation").unwrap() == "mutation=0.00";
        assert!(
            is_idle || straight.2 != fingerprint(&after(3, Run::new(&unsolvable(), &small(name), 1))).2,
            "{name} {hook:?}"
        );
    }
    assert!((10..35).contains(&refused), "{refused}");
}

#[test]
fn no_state_lives_from_one_step_to_the_next() {
    let counts = "local a = 0 function mutate() a = a + 1 b = (b or 0) + 1 math.c = (math.c or 0) + 1 assert(a + b + math.c <= 36) end";
    let preset = scripted(&small("gpso:mutation=1"), counts).unwrap();
    assert_eq!(after(5, Run::new(&unsolvable(), &preset, 1)).check_script(), Ok(()));
}

#[test]
fn fitness_and_solved_are_not_the_scripts_to_decide_and_its_scoring_is_paid_for() {
    let preset = scripted(
        &small("gpso:mutation=1"),
        "function objective() return 0 end function mutate(g) g:conflicts() end",
    )
    .unwrap();
    let run = after(5, Run::new(&bundled("hard"), &preset, 1));
    assert_eq!((run.stop(), run.fitness(), run.evaluations()), (None, run.best().fitness(), 12 + 5 * 24));
}

#[test]
fn an_objective_that_comes_and_goes_leaves_no_stale_score() {
    for name in ["gpso", "ga", "memetic", "de", "annealing"] {
        let (plain, mut run) = (small(name), after(2, Run::new(&unsolvable(), &small(name), 1)));
        let before = fingerprint(&run).2;
        run.edit(Change::Tune(scripted(&plain, "function objective() return 7.5 end").unwrap().settings));
        assert!(
            fingerprint(&run)
                .2
                .iter()
                .flat_map(Population::evaluations)
                .all(|record| record.score.objective() == Some(7.5))
        );
        run.edit(Change::Tune(plain.settings));
        assert!(fingerprint(&run).2 == before, "{name}");
    }
}

#[test]
fn a_late_fault_leaves_the_run_at_its_last_good_step_with_the_script_before() {
    let good = scripted(&small("gpso"), Hook::Mutate.example()).unwrap();
    let late = scripted(&good, "function mutate() assert(math.random(200) > 1) end").unwrap();
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &good, 1));
    timeline.advance();
    timeline.tune(late.settings).unwrap();
    let mut last = fingerprint(&timeline.run);
    while timeline.can_advance() {
        last = fingerprint(&timeline.run);
        timeline.advance();
    }
    assert!(timeline.step() > 1 && fingerprint(&timeline.run) == last && timeline.fault.take().is_some());
    assert!(
        timeline.restore_previous_script()
            && timeline.run.state.settings == good.settings
            && !timeline.restore_previous_script()
    );
    (0..5).for_each(|_| timeline.advance());

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, timeline.to_ron().unwrap()).unwrap();
    let mut saved = SavedRun::open(file.path()).unwrap().into_timeline();
    saved.seek(u64::MAX);
    while saved.catch_up() {}
    assert!(saved.divergence().is_none() && fingerprint(&saved.run) == fingerprint(&timeline.run));
}
