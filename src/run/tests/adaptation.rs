//! Runs whose script has `adapt`.

use super::scripted::{go_to, scripted};
use crate::algorithms::Preset;
use crate::run::testing::{after, fingerprint, small};
use crate::run::*;
use crate::scripting::Hook;
use crate::search::Value;
use crate::search::trace::{Details, EventKind};
use crate::sudoku::testing::unsolvable;

fn run_with(preset: &str, script: &str) -> Run {
    Run::new(&unsolvable(), &scripted(&small(preset), script).unwrap(), 1)
}

#[test]
fn a_run_with_adapt_and_restarts_repeats_across_a_rewind_and_a_saved_run() {
    let script = "local period = parameter('period', 5, 1, 50, 'How often the rate changes.')
        function adapt(run)
          run.state.sum = (run.state.sum or 0) + run.success_rate + math.random()
          if run.step % period == 0 then run.parameters.mutation = run.state.sum % 1 end
        end";
    let preset = scripted(&small("ga-textbook:restart-after=4,restart-share=0.5"), script).unwrap();
    let edited = |timeline: &Timeline| timeline.run.state.settings.with(&[("period", 3)]).unwrap();
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &preset, 7));
    let mut states = Vec::new();
    for step in 1..=60 {
        timeline.advance();
        if step == 23 {
            timeline.tune(edited(&timeline)).unwrap();
        }
        states.push((fingerprint(&timeline.run), timeline.run.state.adapt.clone()));
    }
    assert!(timeline.run.state.search.restarts > 2);
    assert_ne!(
        timeline.run.settings_in_effect().get("mutation"),
        timeline.run.state.settings.get("mutation")
    );

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, timeline.to_ron().unwrap()).unwrap();
    let mut saved = SavedRun::open(file.path()).unwrap().into_timeline();
    for timeline in [&mut timeline, &mut saved] {
        for step in [60, 13, 42, 23, 7, 59, 60] {
            go_to(timeline, step);
            let state = (fingerprint(&timeline.run), timeline.run.state.adapt.clone());
            assert!(timeline.divergence().is_none() && state == states[step as usize - 1], "step {step}");
        }
    }
}

#[test]
fn setting_a_parameter_has_the_effect_of_the_same_edit_in_every_algorithm() {
    for name in Preset::names() {
        let preset = small(name);
        let settings = &preset.settings;
        let mut live = (0..settings.params().len())
            .filter(|&index| {
                settings.applies(index) && settings.params()[index].timing == crate::search::Timing::Live
            })
            .peekable();
        if live.peek().is_none() {
            continue;
        }
        let mut nudges = live
            .filter_map(|index| Some((index, settings.nudged(index, crate::search::Direction::Next).ok()?)));
        let (index, nudged) =
            nudges.find(|(_, nudged)| nudged.settings.changes_from(settings).count() == 1).unwrap();
        let script = format!(
            "function adapt(run) if run.step == 2 then run.parameters['{}'] = '{}' end end",
            settings.params()[index].name,
            nudged.settings.values()[index]
        );
        let adapted = after(3, run_with(name, &script));
        assert_eq!(adapted.settings_in_effect().values(), nudged.settings.values(), "{name}");

        let mut edited = after(1, Run::new(&unsolvable(), &preset, 1));
        edited.edit(Change::Tune(nudged.settings));
        let (_, random, populations) = fingerprint(&after(2, edited));
        assert!(fingerprint(&adapted).1 == random && fingerprint(&adapted).2 == populations, "{name}");
    }
}

#[test]
fn adapt_reads_the_figures_of_the_step_before() {
    let script = "function adapt(run)
        print(run.step, run.budget_used, run.best, run.mean, run.diversity, run.steps_since_improvement, run.success_rate)
    end";
    let mut successful_algorithms = 0;
    for name in [
        "gpso",
        "gpso:combination=implicit",
        "ga",
        "ga-textbook",
        "de",
        "annealing",
        "memetic",
        "repair",
        "ejection",
    ] {
        let mut timeline = Timeline::new(run_with(name, script));
        timeline.advance();
        timeline.advance();
        let trace = &timeline.generation(2).unwrap().trace;
        let mut successes = Vec::new();
        for child in trace.children().map(|child| trace.get(child)) {
            if let Some(best) = child.parents.iter().map(|&parent| trace.get(parent).evaluation.fitness).max()
            {
                successes.push(f64::from(u8::from(child.evaluation.fitness > best)));
            }
        }
        let success_rate = successes.iter().sum::<f64>() / successes.len() as f64;
        successful_algorithms += usize::from(success_rate > 0.0);

        let run = &timeline.run;
        let idle = (2 - run.state.last_gain.step) as f64;
        let diversity = run.diversity().unwrap_or(0.0);
        let expected =
            [3.0, run.progress(), run.fitness().into(), run.mean_fitness(), diversity, idle, success_rate];
        let next = timeline.generation(3).unwrap();
        let Details::Adaptation(adaptation) = &next.trace.events[0].details else { panic!("{name}") };
        let read: Vec<f64> = adaptation.printed.split(' ').map(|number| number.parse().unwrap()).collect();
        assert!(
            read.len() == 7 && read.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9),
            "{name}: {read:?} {expected:?}"
        );
    }
    assert!(successful_algorithms >= 4);
}

#[test]
fn the_generation_shows_the_steps_that_adapt_has_chosen() {
    let mut timeline =
        Timeline::new(run_with("ga-small", "function adapt(run) run.parameters.sharing = 5 end"));
    let generation = timeline.generation(1).unwrap();
    let kinds: Vec<EventKind> = generation.trace.events.iter().take(2).map(|event| event.kind).collect();
    assert_eq!(kinds, [EventKind::Adapt, EventKind::Own { name: "share", phase: "Selection" }]);
    assert_eq!(generation.pseudocode.line_of(EventKind::Adapt), Some(0));
}

#[test]
fn the_other_functions_see_a_parameter_that_adapt_has_set_in_the_same_step() {
    let script = "local level = parameter('level', 0, 0, 99)
        function adapt(run) run.parameters.level = run.step end
        function objective(grid) return level end";
    let run = after(4, run_with("ga", script));
    let (_, _, populations) = fingerprint(&run);
    assert!(populations[0].evaluations().iter().all(|evaluation| evaluation.score.objective() == Some(4.0)));
}

#[test]
fn the_state_is_a_table_of_numbers_that_lasts_until_the_script_changes() {
    let script = "local sum = parameter('sum', 0, 0, 99)
        function adapt(run)
          table.insert(run.state, run.step)
          if #run.state > 3 then table.remove(run.state, 1) end
          run.state.calls = (run.state.calls or 0) + 1
          local total = 0
          for _, number in pairs(run.state) do total = total + number end
          run.parameters.sum = total
        end";
    let mut run = after(5, run_with("gpso", script));
    assert_eq!(run.settings_in_effect().get("sum"), Some(Value::Count(3 + 4 + 5 + 5)));
    run.edit(Change::Tune(scripted(&small("gpso"), &format!("{script} -- changed")).unwrap().settings));
    assert_eq!(after(1, run).settings_in_effect().get("sum"), Some(Value::Count(6 + 1)));
}

#[test]
fn the_first_example_waits_three_times_as_long_as_the_longest_wait_for_an_improvement() {
    let preset = scripted(&Preset::open("gpso").unwrap(), Hook::Adapt.example()).unwrap();
    let mut run = Run::new(&unsolvable(), &preset, 1);
    let mut longest = 0;
    for _ in 0..150 {
        let wait = run.steps() - run.state.last_gain.step;
        let best = run.fitness();
        run.step();
        assert_eq!(run.settings_in_effect().get("restart-after"), Some(Value::Count(30.max(3 * longest))));
        if run.fitness() > best {
            longest = longest.max(wait as usize);
        }
    }
    assert!(longest > 10);
}

#[test]
fn the_first_example_solves_more_often_than_its_preset_alone() {
    let alone = Preset::open("ga-textbook").unwrap();
    let adapted = scripted(&alone, Hook::Adapt.example()).unwrap();
    let solved = |preset: &Preset| {
        let is_solved = |&seed: &u64| {
            let mut run = Run::new(&crate::sudoku::Puzzle::classic(), preset, seed);
            while run.stop().is_none() {
                run.step();
            }
            run.stop() == Some(Stop::Solved)
        };
        (1..=30).filter(is_solved).count()
    };
    assert!(solved(&adapted) > solved(&alone));
}

#[test]
fn the_second_example_lowers_the_rate_as_the_budget_is_used() {
    let script = Hook::Adapt.example().replace("--[[\n", "").replace("--]]\n", "");
    let mut preset = scripted(&small("ga-textbook"), &script).unwrap();
    preset.stop = crate::algorithms::Budget { steps: Some(10), ..Default::default() };
    let run = after(6, Run::new(&unsolvable(), &preset, 1));
    assert_eq!(run.settings_in_effect().get("mutation"), Some(Value::Number(0.5)));
}

#[test]
fn an_edit_changes_only_its_own_parameter_of_the_adapted_settings() {
    let script = "function adapt(run) if run.step == 1 then run.parameters.mutation = 0.25 end end";
    let mut run = after(1, run_with("gpso", script));
    for (parameter, value, mutation) in [("sociality", 0.1, 0.25), ("mutation", 0.3, 0.3)] {
        run.edit(Change::Tune(run.state.settings.with(&[(parameter, value)]).unwrap()));
        assert_eq!(run.settings_in_effect().get("sociality"), Some(Value::Number(0.1)));
        assert_eq!(run.settings_in_effect().get("mutation"), Some(Value::Number(mutation)));
    }
}

#[test]
fn values_that_are_valid_only_together_can_be_set_together() {
    let script = "function adapt(run) run.parameters.sociality = 0.9 run.parameters.memory = 0.1 end";
    assert_eq!(
        after(2, run_with("gpso", script)).settings_in_effect().get("sociality"),
        Some(Value::Number(0.9))
    );
}

#[test]
fn a_bad_value_stops_the_run_with_its_line_its_cause_and_the_fix() {
    for (preset, statement, words) in [
        ("gpso", "run.parameters.mutation = 1.2", "from 0 to 1, not '1.2'; limit it with math.min"),
        ("gpso", "run.parameters.mutation = 0/0", "not 'NaN'"),
        ("gpso", "run.parameters.mutation = 1e300", "not '1e300'"),
        ("gpso", "run.parameters.mutation = nil", "mutation cannot be set to nil"),
        ("gpso", "run.parameters.mutaton = 1", "Did you mean 'mutation'?"),
        ("gpso", "run.parameters.script = 'other.lua'", "unknown parameter 'script'"),
        ("gpso", "run.parameters.population = 50", "population cannot change during a run"),
        ("gpso", "run.parameters.inertia = 0.5", "follows from"),
        ("gpso", "run.parameters.sociality = 0.9", "add up to"),
        ("gpso", "run.parameters.topology = 'rnig'", "Did you mean 'ring'?"),
        ("ga-textbook", "run.parameters.tournament = 2.5", "math.floor"),
        ("ga-textbook", "run.parameters.crossover_rate = true", "crossover-rate must be a number"),
        ("gpso", "run.mutation = 0.5", "run.parameters.mutation = 0.5"),
        ("gpso", "print(run.generation)", "run has no 'generation'; it has step"),
        ("gpso", "run.state.list = {}", "only numbers, not a table"),
        ("gpso", "run.state[0.5] = 1", "a key of run.state"),
        ("gpso", "for i = 1, 101 do run.state[i] = i end", "100 numbers at most"),
        ("gpso", "return 0.5", "must not return"),
    ] {
        let run = after(1, run_with(preset, &format!("function adapt(run)\n{statement}\nend")));
        let error = run.check_script().expect_err(statement).to_string();
        assert!(error.starts_with("s.lua, line 2: ") && error.contains(words), "{statement}: {error}");
        assert_eq!(run.settings_in_effect(), &run.preset.settings);
    }
}
