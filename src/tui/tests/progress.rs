//! The progress through the lessons lasts from one start of evoku to the next, and its file can do no harm.

use std::fs;
use std::path::Path;

use super::*;
use crate::explain::question::Outcome;

const SAMPLE: &str = include_str!("../../../tests/samples/v1.progress.ron");

/// Opens the list of lessons, with the progress kept in `file`.
fn list_with(file: &Path) -> Screen {
    let launch = Launch::opening(Opening::Lesson(None)).unwrap();
    Screen::open(Launch { progress_file: Some(file.into()), ..launch })
}

#[test]
fn the_place_and_the_answers_last_until_the_lesson_is_started_afresh() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("state/evoku/progress.ron");
    let mut screen = list_with(&file);
    assert!(!file.exists(), "looking at the list writes nothing");
    screen.keys("\n\n").answer(Outcome::Right).keys("\n");

    let mut screen = list_with(&file);
    screen.shows("continue at page 3 of").keys("\n").shows("You continue at page 3");
    screen.press(KeyCode::Backspace).shows("answered this question already");

    list_with(&file).keys("r").shows("page 1 of").keys("\n").shows("Type your answer");
}

#[test]
fn the_released_format_is_read_and_two_programs_keep_each_others_progress() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("progress.ron");
    fs::write(&file, SAMPLE).unwrap();
    let mut first = list_with(&file);
    let mut second = list_with(&file);
    first.shows("done: 3 of 5 right, 1 skipped").shows("continue at page 4 of 6");
    first.keys("jj\n\n\n");
    second.keys("\n\n\n");
    list_with(&file).shows("done: 3 of 5").shows("continue at page 5 of 6").shows("continue at page 2 of");
}

#[test]
fn a_damaged_file_is_set_aside() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("progress.ron");
    for damaged in [&b""[..], b"\0\xff\x1b[2J", &SAMPLE.as_bytes()[..70]] {
        fs::write(&file, damaged).unwrap();
        list_with(&file).shows("Your saved progress cannot be read").keys("\n\n").shows("page 2 of");
        assert_eq!(fs::read(file.with_extension("ron.damaged")).unwrap(), damaged);
        list_with(&file).shows("continue at page 2").lacks("cannot");
    }
}

#[test]
fn a_place_that_does_not_fit_its_lesson_is_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("progress.ron");
    for edited in [SAMPLE.replace("page: 3", "page: 99"), SAMPLE.replace("None, None]", "]")] {
        fs::write(&file, edited).unwrap();
        list_with(&file).lacks("continue at").shows("done: 3 of 5").keys("\n").shows("page 1 of");
    }
}

#[test]
fn lessons_work_when_the_file_is_newer_or_cannot_be_written() {
    let folder = tempfile::tempdir().unwrap();
    let newer = folder.path().join("newer.ron");
    fs::write(&newer, "(version: 99, novelty: 1)").unwrap();
    for file in [newer.clone(), newer.join("below-a-file.ron"), folder.path().to_owned()] {
        let mut screen = list_with(&file);
        screen.keys("\n\n").shows("page 2 of").keys("\x1b").shows("Your progress is not saved");
        screen.shows("continue at page 2");
    }
    assert_eq!(fs::read_to_string(newer).unwrap(), "(version: 99, novelty: 1)");
}

#[test]
fn a_second_open_copy_of_a_lesson_keeps_the_score_of_the_first() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("progress.ron");
    let open_sorting = || {
        let mut screen = list_with(&file);
        screen.press(KeyCode::Home).keys("jjjjjjjj\n");
        screen
    };
    let mut first = open_sorting();
    let mut second = open_sorting();
    first.answer(Outcome::Right).keys("\n\n\n\n\nn").shows("done: 1 of 4 right");
    second.keys("\n\n");
    list_with(&file).shows("done once; continue at page 2");
}

#[test]
fn a_rewritten_lesson_keeps_its_score_and_starts_again() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("progress.ron");
    let record = r#""ants": (place: (page: 3, outcomes: [None, None, None, None, None, None]), score: (right: 2, wrong: 0, skipped: 0))"#;
    fs::write(&file, format!(r#"(version: 1, latest: "ants", lessons: {{{record}}})"#)).unwrap();
    let mut screen = list_with(&file);
    screen
        .shows("done: 2 of 2 right")
        .press(KeyCode::End)
        .keys("\n")
        .shows("page 1 of")
        .shows("has been rewritten");

    fs::write(&file, include_str!("../../../tests/samples/v2.progress.ron")).unwrap();
    list_with(&file).shows("continue at page 4 of 6");
}
