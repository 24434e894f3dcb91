use super::*;
use crate::algorithms::Preset;
use crate::run::{Stop, Timeline};
use crate::sudoku::testing::bundled;

fn timeline(variant: &str, stop: Budget, steps: u64) -> Timeline {
    let preset = Preset { stop, ..Preset::open_variant(variant).unwrap() };
    let mut timeline = Timeline::new(Run::new(&bundled("classic"), &preset, 1));
    while timeline.step() < steps && timeline.can_advance() {
        timeline.advance();
    }
    timeline
}

fn forecast(timeline: &Timeline) -> Forecast {
    let (forecast, job) = Forecast::start(&timeline.origin().unwrap(), Arc::new(|| {})).unwrap();
    job.wait(|_| {});
    assert!((job.fraction() - 1.0).abs() < 1e-9, "{}", job.fraction());
    lock(&forecast).clone()
}

#[test]
fn a_forecast_is_repeatable_and_leaves_the_run_as_it_was() {
    let budget = Budget::of_evaluations(4000);
    let mut looked_at = timeline("gpso:population=20", budget, 50);
    let first = forecast(&looked_at);
    looked_at.advance();
    looked_at.seek(50);
    while looked_at.catch_up() {}
    assert_eq!(first, forecast(&looked_at));

    let mut alone = timeline("gpso:population=20", budget, 50).run;
    alone.finish();
    looked_at.run.finish();
    assert_eq!(alone.result(), looked_at.run.result());
}

#[test]
fn the_winner_is_measured_on_fresh_copies_and_each_parameter_has_one_row() {
    let forecast = forecast(&timeline("gpso:population=20,mutation=0", Budget::of_evaluations(6000), 100));
    let table = forecast.table();
    assert_eq!(forecast.label(table[0]), "no change");
    assert!(forecast.has_advice(), "{:?}", forecast.verdict());
    assert_eq!(table[1].results.success().total, FINAL_COPIES);
    assert!(
        table[2..].iter().all(|row| row.results.0.keys().all(|copy| !table[1].results.0.contains_key(copy)))
    );
    let labels: Vec<String> = table.iter().map(|row| forecast.label(row)).collect();
    assert_eq!(labels.iter().filter(|label| label.starts_with("restart-after=")).count(), 1);
    assert!(!labels.concat().contains("population"));
}

#[test]
fn an_edit_is_judged_by_copies_with_it_and_without_it() {
    for (from, to, outcome) in [(0.0, 0.7, "helped"), (0.7, 0.0, "did harm")] {
        let mut timeline =
            timeline(&format!("gpso:population=20,mutation={from}"), Budget::of_evaluations(5000), 20);
        timeline.tune(timeline.run.state.settings.with(&[("mutation", to)]).unwrap()).unwrap();
        timeline.advance();
        let verdict = forecast(&timeline).verdict();
        assert!(verdict[1].starts_with(&format!("Your change at generation 20 {outcome}.")), "{verdict:?}");
    }
}

#[test]
fn a_used_budget_is_given_again_and_other_limits_become_evaluations() {
    let ended = timeline("gpso:population=10", Budget { stall_steps: Some(5), ..Budget::default() }, 1000);
    assert_eq!(ended.run.stop(), Some(Stop::Stalled));
    let words = forecast(&ended).introduction();
    assert!(words.contains("with a second budget") && words.contains("is taken as"), "{words}");

    let mut timed = timeline("gpso:population=10", Budget { seconds: Some(8.0), ..Budget::default() }, 9);
    timed.spend(std::time::Duration::from_millis(2001));
    assert_eq!(forecast(&timed).converted_budget, Some(400));
}

#[test]
fn a_script_that_fails_later_ends_the_forecast_with_its_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "function adapt(run) if run.step > 5 then error('too late') end end").unwrap();
    let variant = format!("gpso:population=10,script={}", file.path().display());
    let origin = timeline(&variant, Budget::of_evaluations(500), 2).origin().unwrap();
    let (_, job) = Forecast::start(&origin, Arc::new(|| {})).unwrap();
    job.wait(|_| {});
    assert!(job.error().unwrap().contains("too late"), "{:?}", job.error());
}

#[test]
fn a_pilot_that_solves_the_puzzle_still_counts_its_limit_on_stalling() {
    let preset = Preset::open("hill-climber").unwrap();
    let mut run = Run::new(&bundled("4x4"), &preset, 1);
    assert_eq!(run.finish(), Stop::Solved);
    assert_eq!(run.allowed_evaluations(), run.evaluations() + 100_000);
}

#[test]
fn a_solved_run_has_no_forecast() {
    let solved = timeline("ants", Budget::of_evaluations(100), 0);
    assert!(Forecast::start(&solved.origin().unwrap(), Arc::new(|| {})).is_err());
}
