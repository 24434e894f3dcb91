//! Runs whose generations come from a stand-in for a user's program.

use std::time::Duration;

use crate::algorithms::{Audience, Budget, Preset};
use crate::program::Output;
use crate::program::testing::{PUZZLE, SOLUTION, stand_in};
use crate::run::stored::StoredGenerations;
use crate::run::testing::{session, small};
use crate::run::*;
use crate::search::Value;
use crate::sudoku::Puzzle;

const DECLARES: &str = r#"'"wait": true, "parameters": {"swap_rate": {"default": 0.1, "min": 0, "max": 1}}'"#;

fn program(script: &str) -> Preset {
    Preset::of_program(stand_in(script), Audience::Screen)
}

fn with(preset: &Preset, name: &str, value: &str) -> Preset {
    preset.with_settings(preset.settings.with(&[(name, value)]).unwrap())
}

/// The run at its end, and all that evoku has remarked on it.
fn finished(preset: &Preset) -> (Run, String) {
    let output = Output::default();
    let mut run = Run::start(&Puzzle::classic(), preset, 1, output.clone(), || true);
    run.finish();
    let remarks = output.remarks();
    let ending = output.explain_ending().unwrap_or_default();
    (run, remarks.warnings.concat() + &ending)
}

fn play(session: &mut Session) {
    session.handle(Command::Resume);
    while !session.is_paused {
        session.step(Duration::ZERO);
    }
}

#[test]
fn evoku_scores_the_grids_of_the_programs_own_puzzle() {
    let (run, remarks) =
        finished(&program("show $POOR; show $GOOD '\"fitness\": 48'; show $SOLUTION; show 123"));
    assert_eq!((run.stop(), run.steps(), run.fitness()), (Some(Stop::Solved), 2, 48));
    assert_eq!([run.puzzle.givens().to_string(), run.best().to_string()], [PUZZLE, SOLUTION]);
    assert_eq!((run.result().unit, remarks.as_str()), (CostUnit::Generations, ""));
}

#[test]
fn a_solution_of_another_puzzle_never_counts() {
    let (run, remarks) = finished(&program("show 1234341221434321"));
    assert_eq!(run.stop(), Some(Stop::Ended));
    assert!(run.fitness() < 48 && remarks.contains("another puzzle") && remarks.contains("lists of boxes"));
}

#[test]
fn a_solution_past_the_budget_is_not_credited() {
    let script = r#"show $GOOD '"evaluations": 1000'; show $SOLUTION '"evaluations": 2000'"#;
    let stop_with =
        |limit| finished(&Preset { stop: Budget::of_evaluations(limit), ..program(script) }).0.result().stop;
    assert_eq!([stop_with(1999), stop_with(2000)], [Some(Stop::Evaluations), Some(Stop::Solved)]);
}

#[test]
fn evaluations_are_never_guessed() {
    let endless = program("while true; do show $GOOD; done");
    let (run, remarks) = finished(&Preset { stop: Budget::of_evaluations(10), ..endless.clone() });
    assert!(run.stop() == Some(Stop::Failed) && remarks.contains("--max-generations"), "{remarks}");

    let (run, remarks) =
        finished(&Preset { stop: Budget { steps: Some(30), ..Budget::of_evaluations(10) }, ..endless });
    assert!(run.steps() == 30 && remarks.contains("does not apply"), "{remarks}");
    assert!(finished(&program(r#"show $GOOD '"evaluations": 5'; show $GOOD"#)).1.contains("too low"));
}

#[test]
fn a_value_is_checked_once_the_program_declares_its_parameter() {
    let late = program(&format!("show $POOR; show $GOOD {DECLARES}; read answer; show $GOOD"));
    let (run, _) = finished(&with(&late, "swap-rate", "0.4"));
    assert_eq!(run.state.settings.numbers(), [("swap_rate".to_owned(), 0.4)]);
    assert!(finished(&with(&late, "swap-rate", "4")).1.contains("from 0 to 1"));
    assert!(finished(&with(&late, "swap_rat", "0.4")).1.contains("Did you mean 'swap_rate'?"));
    assert!(late.settings.with(&[("selection", "roulette")]).unwrap_err().to_string().contains("numbers"));
}

#[test]
fn a_rewind_shows_what_was_stored_and_cannot_fork() {
    let script = format!("show $POOR {DECLARES}; read a; show $GOOD; show $POOR; exit 3");
    let mut timeline = Timeline::new(Run::new(&Puzzle::classic(), &program(&script), 1));
    let mut seen = vec![timeline.status().now];
    while timeline.can_advance() {
        timeline.advance();
        seen.push(timeline.status().now);
    }
    seen.dedup();
    assert_eq!((seen.len(), timeline.status().stop), (3, Some(Stop::Failed)));
    for point in seen[..2].iter().rev() {
        timeline.seek(point.step);
        assert_eq!((timeline.status().now, timeline.status().stop), (*point, None));
    }
    let tuned = timeline.status().settings.steered(0, Value::Number(0.5)).unwrap();
    assert!(timeline.tune(tuned).unwrap_err().to_string().contains("cannot fork"));
    assert_eq!(timeline.inspect(None).err().unwrap().to_string(), NOT_EXPLAINED);
}

#[test]
fn a_long_run_stores_its_start_its_end_and_even_gaps() {
    let mut run = Run::new(&Puzzle::classic(), &program("show $POOR"), 1);
    let mut stored = StoredGenerations::with_memory(&run, 200_000);
    for step in 1..=10_000 {
        run.state.step = step;
        stored.add(&run);
    }
    let mut kept = vec![stored.last_where(|_| false).step];
    while kept[kept.len() - 1] < 10_000 {
        kept.push(stored.after(kept[kept.len() - 1]).step);
    }
    assert!(
        kept.len() < 50 && kept.starts_with(&[0, 512, 1024]) && kept.ends_with(&[9998, 9999, 10_000]),
        "{kept:?}"
    );
}

#[test]
fn a_race_goes_by_evaluations_only_if_the_program_reports_them() {
    let counting = r#"n=0; while [ $n -lt 500 ]; do n=$((n + 50)); show $GOOD "\"evaluations\": $n"; done"#;
    for (script, unit, cost) in [
        (counting, CostUnit::Evaluations, 500),
        ("show $POOR; show $POOR; show $GOOD", CostUnit::Generations, 2),
    ] {
        let mut race = session(&PUZZLE.parse().unwrap(), &[small("ga-textbook"), program(script)], 1);
        play(&mut race);
        let lanes = race.snapshots();
        assert!(lanes.iter().all(|lane| lane.result.unit == unit));
        assert_eq!((lanes[1].result.cost, lanes[1].status.stop), (cost, Some(Stop::Ended)));
    }
}

#[test]
fn the_presets_of_a_race_get_the_programs_puzzle() {
    let other = program(r#"echo '{"puzzle": "1...............", "population": ["1..............."]}'"#);
    let lanes = [small("gpso"), program("show $POOR"), other].map(|preset| (preset, Output::default()));
    let runs = Run::start_together(&Puzzle::classic(), &lanes, 1, || true);
    assert!(runs.iter().all(|run| run.puzzle.givens().to_string() == PUZZLE));
    assert!(runs[2].check().unwrap_err().to_string().contains("cannot be compared"));
}

#[test]
fn a_correct_sudoku_does_not_end_a_program_that_has_further_rules() {
    let (run, _) = finished(&program(
        r#"show $SOLUTION '"solved": false'; show $GOOD; show $SOLUTION '"solved": true'"#,
    ));
    assert_eq!((run.stop(), run.steps()), (Some(Stop::Solved), 2));
}

#[test]
fn settings_that_a_program_prints_are_output_and_a_second_puzzle_ends_its_run() {
    let other = r#"echo '{"puzzle": "..2..4.....31...", "population": ["3124243142131342"]}'"#;
    let (run, remarks) =
        finished(&program(&format!(r#"echo "{{'population': 200}}"; show $POOR; show $GOOD; {other}"#)));
    assert_eq!((run.stop(), run.steps()), (Some(Stop::Ended), 1));
    assert!(remarks.contains("went on to another puzzle"), "{remarks}");
}

#[test]
fn a_count_that_stands_still_and_a_fraction_for_a_whole_number_are_refused() {
    let endless = program(r#"while show $POOR '"evaluations": 5'; do :; done"#);
    assert!(
        finished(&Preset { stop: Budget::of_evaluations(1000), ..endless }).1.contains("has stayed at 5")
    );

    let shifting =
        program(r#"show $POOR '"parameters": {"shift": {"default": 0, "min": -5, "max": 5}}'; show $POOR"#);
    assert!(finished(&with(&shifting, "shift", "0.25")).1.contains("must be one too"));
    assert!(finished(&with(&shifting, "shift", "9")).1.contains("from -5 to 5"));
}

#[test]
fn a_huge_value_is_refused_and_a_fitness_of_small_numbers_is_read() {
    let huge = r#"show $POOR "\"wait\": [$(yes 0, | head -n 40000 | tr -d '\n')\"\"]""#;
    assert!(finished(&program(huge)).1.contains("far too long"));
    let four = r#"echo "{\"puzzle\": \"..3..4.....21...\", \"population\": [\"$POOR\", \"$POOR\", \"$GOOD\", \"$GOOD\"], \"fitness\": [7, 7, 1, 1]}""#;
    let own = finished(&program(four)).0.state.symptoms.unwrap().own.unwrap();
    assert_eq!((own.mean, own.correlation()), (4.0, Some(1.0)));
}
