//! Runs with scripts still repeat by their seed.

use std::sync::Arc;

use crate::algorithms::Preset;
use crate::run::testing::{after, fingerprint, small};
use crate::run::*;
use crate::scripting::{Hook, Script};
use crate::search::{Population, Value};
use crate::sudoku::testing::{bundled, unsolvable};

pub fn scripted(preset: &Preset, source: &str) -> anyhow::Result<Preset> {
    let script = Arc::new(Script::new("s.lua", source)?);
    Ok(preset.with_settings(preset.settings.with_script(Some(script))?))
}

pub fn go_to(timeline: &mut Timeline, step: u64) {
    timeline.seek(step);
    while timeline.catch_up() {}
}

fn populations_of(run: &Run) -> Vec<Population> {
    run.state.driver.populations().all().cloned().collect()
}

#[test]
fn every_example_of_an_operator_works_wherever_it_has_a_place_and_repeats_after_a_rewind() {
    let mut accepted = 0;
    for name in Preset::names() {
        for hook in [Hook::Mutate, Hook::Cross, Hook::Select, Hook::Objective] {
            // A tournament of two would draw the same parents as some built-in selections.
            let source = hook.example().replace("2, 1, 20", "3, 1, 20");
            match scripted(&small(name), &source) {
                Ok(preset) => {
                    assert_has_effect_and_repeats(name, hook, &preset);
                    accepted += 1;
                }
                Err(error) => assert!(error.to_string().contains("presets that do"), "{name}: {error}"),
            }
        }
    }
    assert!(accepted > 2 * Preset::names().count(), "{accepted}");
}

fn assert_has_effect_and_repeats(name: &str, hook: Hook, preset: &Preset) {
    let fresh = Run::new(&unsolvable(), preset, 1);
    let mut timeline = Timeline::new(fresh.clone());
    for _ in 0..6 {
        timeline.advance();
    }
    go_to(&mut timeline, 3);
    assert_eq!(timeline.fault, None, "{name} {hook:?}");
    assert!(timeline.generation(2).is_ok(), "{name} {hook:?}");
    let never_rewound = after(3, fresh);
    assert!(fingerprint(&timeline.run) == fingerprint(&never_rewound), "{name} {hook:?}");

    let is_never_called = hook == Hook::Mutate && preset.settings.get("mutation") == Some(Value::Number(0.0));
    let without_script = after(3, Run::new(&unsolvable(), &small(name), 1));
    assert!(
        is_never_called || populations_of(&never_rewound) != populations_of(&without_script),
        "{name} {hook:?}"
    );
}

#[test]
fn no_variable_lasts_from_one_step_to_the_next() {
    // Each step calls it 12 times.
    let source = "local a = 0
        function mutate()
          a = a + 1
          b = (b or 0) + 1
          math.c = (math.c or 0) + 1
          assert(a + b + math.c <= 3 * 12)
        end";
    let preset = scripted(&small("gpso:mutation=1"), source).unwrap();
    assert_eq!(after(5, Run::new(&unsolvable(), &preset, 1)).check_script(), Ok(()));
}

#[test]
fn a_script_does_not_decide_the_fitness_and_pays_for_its_evaluations() {
    let source = "function objective() return 0 end function mutate(grid) grid:conflicts() end";
    let preset = scripted(&small("gpso:mutation=1"), source).unwrap();
    let run = after(5, Run::new(&bundled("hard"), &preset, 1));
    assert_eq!(run.stop(), None);
    assert_eq!(run.fitness(), run.best().fitness());
    assert_eq!(run.evaluations(), 12 + 5 * 2 * 12);
}

#[test]
fn an_objective_that_comes_and_goes_leaves_no_stale_score() {
    for name in ["gpso", "ga", "memetic", "de", "annealing"] {
        let plain = small(name);
        let mut run = after(2, Run::new(&unsolvable(), &plain, 1));
        let before = populations_of(&run);
        run.edit(Change::Tune(scripted(&plain, "function objective() return 7.5 end").unwrap().settings));
        for evaluation in populations_of(&run).iter().flat_map(Population::evaluations) {
            assert_eq!(evaluation.score.objective(), Some(7.5), "{name}");
        }
        run.edit(Change::Tune(plain.settings));
        assert!(populations_of(&run) == before, "{name}");
    }
}

#[test]
fn a_late_error_leaves_the_run_at_its_last_good_step_with_the_previous_script() {
    let good = scripted(&small("gpso"), Hook::Mutate.example()).unwrap();
    let fails_late = scripted(&good, "function mutate() assert(math.random(200) > 1) end").unwrap();
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &good, 1));
    timeline.advance();
    timeline.tune(fails_late.settings).unwrap();
    let mut last_good = fingerprint(&timeline.run);
    while timeline.can_advance() {
        last_good = fingerprint(&timeline.run);
        timeline.advance();
    }
    assert!(timeline.step() > 1 && fingerprint(&timeline.run) == last_good);
    assert!(timeline.fault.take().is_some());
    assert!(timeline.restore_previous_script());
    assert_eq!(timeline.run.state.settings, good.settings);
    assert!(!timeline.restore_previous_script());
    for _ in 0..5 {
        timeline.advance();
    }

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, timeline.to_ron().unwrap()).unwrap();
    let mut saved = SavedRun::open(file.path()).unwrap().into_timeline();
    go_to(&mut saved, u64::MAX);
    assert!(saved.divergence().is_none() && fingerprint(&saved.run) == fingerprint(&timeline.run));
}
