//! A script that is edited while it runs.

use super::*;
use crate::scripting::Hook;

const TALKER: &str =
    "local loud = parameter('loud', 2, 1, 3)\nfunction mutate(grid) grid:swap(3, 4) print('hello', loud) end";

fn on_a_file(text: &str) -> (Screen, tempfile::NamedTempFile) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    (
        Screen::of(&format!("ga-small:mutation=1,script={}", file.path().display()), "hard").sized(160, 60),
        file,
    )
}

impl Screen {
    fn save(&mut self, file: &tempfile::NamedTempFile, text: &str) -> &mut Self {
        self.app.model.notice = None;
        std::fs::write(file, text).unwrap();
        self.wait(|app| app.model.notice.is_some() && app.is_settled());
        self
    }

    fn script(&self) -> &str {
        &self.app.model.run.settings().script().unwrap().text
    }
}

#[test]
fn saving_is_an_edit_that_is_marked_and_can_be_undone_and_raced() {
    let (mut screen, file) = on_a_file(Hook::Mutate.example());
    let talker = TALKER.replace("3, 4", "grid:free(1)[1], grid:free(1)[2]");
    screen
        .steps(20)
        .shows("swaps")
        .save(&file, &talker)
        .shows("Reloaded")
        .shows("loud")
        .lacks("swaps")
        .lacks("mutator");
    screen.steps(20).shows("script 1→2").keys("glll").shows("the script swaps").shows("hello 2");
    screen.keys("x").press(KeyCode::End).keys("h").shows("the script swaps").shows("printed \"hello");
    screen.keys("4 ").shows("ga-small script=");
    assert!(screen.app.model.race.as_ref().unwrap().lanes[0].settings.script().is_none());
    assert_eq!(screen.keys("1u").shows("generation 20").script(), Hook::Mutate.example());
}

#[test]
fn a_bad_save_pauses_with_the_run_unharmed_and_the_last_good_script() {
    let (mut screen, file) = on_a_file(Hook::Mutate.example());
    let status = |screen: &Screen| screen.app.model.run.snapshot().unwrap().status.clone();
    let before = status(screen.steps(5));
    for (text, cause) in [
        ("function mutate(", "line 1"),
        ("function mutate(g)\ng[0] = 1 end", "line 2"),
        ("while true do end", "endless"),
    ] {
        screen.save(&file, text).shows(cause);
        assert!(
            status(&screen) == before
                && screen.script() == Hook::Mutate.example()
                && screen.app.model.run.edits.is_empty()
        );
    }
}

#[test]
fn a_script_that_fails_from_the_start_can_be_mended_in_place() {
    let (mut screen, file) = on_a_file("function objective() end");
    screen
        .shows("line 1")
        .shows("must return a number")
        .save(&file, Hook::Objective.example())
        .steps(3)
        .shows("generation 3");
}

#[test]
fn adapt_moves_the_sliders_and_leaves_the_users_settings_for_a_new_start() {
    let (mut screen, _file) =
        on_a_file("function adapt(run) run.parameters.mutation = 1 / (run.step + 1) end");
    let mutation =
        |screen: &Screen| screen.app.model.run.settings_in_effect().assignment("mutation").unwrap();
    screen.steps(6).shows("· 0.143").keys("g").shows("The script changes mutation from 0.143 to 0.125");
    screen.keys("1,,,").shows("· 0.25");
    assert_eq!(screen.app.model.run.settings().assignment("mutation").unwrap(), "mutation=1.00");
    assert_eq!(mutation(screen.keys("M")), "mutation=0.30");
}

#[test]
fn a_warning_about_the_script_is_shown_at_the_start() {
    let (mut screen, _file) = on_a_file("function mutate() n = True end");
    screen.wait(|app| app.model.notice.is_some());
    screen.shows("Lua writes True as true");
}

#[test]
fn a_solution_is_shown_with_its_objective() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "function objective(grid) return grid:conflicts() + 2.5 end").unwrap();
    let mut screen = Screen::of(&format!("gpso:script={}", file.path().display()), "6x6").sized(80, 24);
    screen.steps(100).shows("solved").says("its objective is 2.5");
}
