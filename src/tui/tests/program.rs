//! A stand-in for a user's program, on screen.

use super::*;
use crate::algorithms::Audience;
use crate::program::testing::stand_in;

/// It prints each answer that it gets, and never finds the solution.
pub const ENDLESS: &str = r#"n=0; while true; do n=$((n + 2))
    show $GOOD "\"evaluations\": $n, \"wait\": true, \"parameters\": {\"mutation\": {\"default\": 0.1, \"min\": 0, \"max\": 1}}"
    read answer || exit; echo "answer $n: $answer"
done"#;

pub fn launch(script: &str) -> Launch {
    Launch::new(Puzzle::classic(), Preset::of_program(stand_in(script), Audience::Screen), 3)
}

impl Screen {
    fn rest(&mut self) -> &mut Self {
        self.wait(|app| app.model.active().worker.is_at_rest());
        self
    }
}

#[test]
fn a_program_steps_and_gets_its_live_parameter() {
    let mut screen = Screen::open(launch(ENDLESS));
    screen.shows("its own puzzle").keys("M").steps(3).rest();
    screen.shows("generation 3  8 evals").shows(r#"answer 6: {"parameters":{"mutation":0.15}}"#);
    for view in ["2", "7"] {
        screen.keys(view).shows("generation 3");
    }
}

#[test]
fn its_output_scrolls_and_can_fill_the_view() {
    let mut screen = Screen::open(launch("seq 1001 1100; show $POOR; read never"));
    screen.shows("1100").lacks("1090").keys("F").shows("1090").lacks("Best grid");
    screen.press(KeyCode::PageUp).shows("1070").lacks("1100").shows("lines below");
    for _ in 0..10 {
        screen.press(KeyCode::PageUp);
    }
    screen.shows("1001").press(KeyCode::Down).lacks("1001").keys("F").shows("Best grid");
}

#[test]
fn a_likely_bug_is_named_under_the_output() {
    let mut screen = Screen::open(launch(ENDLESS));
    screen.steps(5).rest().lacks("likely a bug");
    screen
        .steps(5)
        .rest()
        .says("This is likely a bug. No grid has changed since the start, in 10 generations.");
}

#[test]
fn what_cannot_work_says_so() {
    let mut screen = Screen::open(launch(ENDLESS));
    screen.keys("M").steps(2).rest();
    screen.keys("u").shows("cannot be undone");
    screen.keys(",").shows("generation 1 of 2").keys("M").shows("cannot fork");
    screen.keys("x").shows("sees only the populations").keys("16").shows("sees only the populations");
}

#[test]
fn a_crash_keeps_the_run_and_shows_the_error() {
    let mut screen =
        Screen::open(launch(r"show $POOR; show $GOOD; printf '\033[31mIndexError\n' >&2; exit 1"));
    screen.keys(" ").rest().shows("│ IndexError").shows("The program crashed").shows("Best grid");
    screen.keys(" ").shows("Press r to start it again").keys(",").shows("generation 0 of 1");
    assert!(exit_summary(&screen.app.model).contains("IndexError"));
}

#[test]
fn keys_answer_while_the_program_waits_for_input() {
    let mut screen = Screen::open(launch("show $POOR; show $GOOD; printf 'Go on? '; read answer"));
    screen.keys(" ").wait(|app| app.model.run.outputs[0].has_remarks());
    screen.shows("│ Go on?").shows("It may be waiting").keys(",").shows("generation 0 of 1");
}

#[test]
fn a_program_that_gives_way_to_a_preset_is_ended_and_can_be_started_again() {
    let mut screen = Screen::open(launch(ENDLESS));
    let output = screen.app.model.run.outputs[0].clone();
    screen.keys("a\n").shows("Press u to start it again").wait(|_| !output.is_open());
    screen.keys("u").shows("Output of your program");
}

#[test]
fn u_goes_back_through_the_presets_before_it_starts_the_program_again() {
    let mut screen = Screen::open(launch(ENDLESS));
    screen.keys("ade\n").keys("m").keys("atabu\n").shows("Press u to bring back de");
    screen.keys("u").shows("Brought back de").lacks("Output of your program");
    screen.keys("u").shows("Undid the edit");
    screen.keys("u").shows("Output of your program");
    screen.keys("u").shows("There is nothing to undo");
}

#[test]
fn a_program_is_not_forgotten_behind_many_runs() {
    let mut screen = Screen::open(launch(ENDLESS));
    screen.keys("ade\n").keys("rrrrrrrrrr").keys("uuuuuu").shows("Brought back de");
    screen.keys("u").shows("Output of your program");
}
