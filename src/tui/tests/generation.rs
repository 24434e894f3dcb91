//! The Generation view.

use insta::assert_snapshot;

use super::*;
use crate::tui::widgets::canvas::testing::CLIPPED;

#[test]
fn a_generation_of_ten_fits() {
    let mut screen = Screen::of("ga-small", "classic");
    assert_snapshot!("tournament", screen.keys("gllllll").text());
    assert_snapshot!("summary", screen.press(KeyCode::End).keys("]").text());
    assert_snapshot!("front", Screen::of("memetic", "hard").keys("gjjjlllll").text());
}

#[test]
fn every_event_of_every_preset_is_drawn_whole() {
    for name in Preset::names() {
        for preset in [crate::run::testing::small(name), Preset::open(name).unwrap()] {
            let mut screen = Screen::open(Launch::new(bundled("16x16#20"), preset, 1));
            for key in "glllnjljljljljlj]".chars() {
                screen.keys(&key.to_string());
                for size in [(80, 24), (160, 48)] {
                    screen.size = size;
                    CLIPPED.take();
                    let text = screen.text();
                    assert_eq!(CLIPPED.take(), [""; 0], "{name}:\n{text}");
                }
            }
        }
    }
}

#[test]
fn x_opens_the_mating_and_esc_returns() {
    let mut screen = Screen::of("ga-small", "classic");
    let before = screen.steps(3).keys("gj").shows("step 4").text();
    screen.keys("x").shows("a mating of step 4").keys("\x1b");
    assert_eq!(screen.text(), before);
}

#[test]
fn the_family_leads_back_to_the_first_population_and_returns() {
    let mut screen = Screen::of("ga-small", "classic");
    let before = screen.steps(5).keys("gj").text();
    let mut walked = 0;
    while !screen.text().contains("was drawn at random, for the first population") {
        screen.keys("]B");
        walked += 1;
        assert!(walked <= 6);
    }
    screen.shows("↑ ").keys("B").shows("no parents").keys(&"\x1b".repeat(walked));
    assert_eq!(screen.text(), before);
}

#[test]
fn the_steps_end_where_the_run_does_and_follow_its_edits() {
    let mut screen = Screen::of("ga-tournament:population=10", "hard");
    screen
        .steps(39)
        .keys("g>")
        .shows("there is no step 41: the run ended at step 40")
        .keys("]")
        .shows("step 40");
    screen.keys("<").shows("step 39").keys(">mm").settle();
    screen.settle();
    screen.press(KeyCode::End).lacks("mutations");
}
