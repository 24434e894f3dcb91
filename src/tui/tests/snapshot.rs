//! Whole screens, as text.

use insta::assert_snapshot;

use super::*;

#[test]
fn the_run_view() {
    assert_snapshot!(
        "run_9x9",
        Screen::of("gpso", "classic").steps(30).keys("mm").steps(30).text_when_paused()
    );
    assert_snapshot!("run_16x16", Screen::of("memetic", "16x16#9").steps(5).text_when_paused());
    assert_snapshot!("run_25x25", Screen::of("memetic", "25x25").text_when_paused());
    assert_snapshot!(
        "run_25x25_zoomed",
        Screen::of("repair", "25x25").keys("z").press(KeyCode::PageDown).text_when_paused()
    );
    assert_snapshot!("run_single_point", Screen::of("annealing", "6x6").text_when_paused());
    let mut large = Screen::of("gpso", "classic");
    large.size = (120, 36);
    assert_snapshot!("run_large_solved", large.steps(400).text_when_paused());
}

#[test]
fn the_other_views() {
    assert_snapshot!(
        "population_swarm",
        Screen::of("gpso", "classic").steps(40).keys("2jjll").text_when_paused()
    );
    assert_snapshot!("population_5000", Screen::of("ga", "16x16").steps(3).keys("2v").text_when_paused());
    assert_snapshot!(
        "population_islands",
        Screen::of("islands", "hard").steps(2).keys("2jjj").text_when_paused()
    );
    assert_snapshot!(
        "crossover_sorting",
        Screen::of("gpso", "classic").steps(9).keys("xnn").text_when_paused()
    );
    assert_snapshot!(
        "crossover_pmx",
        Screen::of("ga:crossover=pmx", "16x16").steps(2).keys("xllllllll").text_when_paused()
    );
    assert_snapshot!("crossover_repair", Screen::of("repair", "hard").keys("xl").text_when_paused());
    assert_snapshot!("crossover_sandbox", Screen::of("gpso", "classic").keys("xXll").text_when_paused());
    assert_snapshot!("lessons", Screen::of("gpso", "classic").keys("5").text_when_paused());
    assert_snapshot!("lesson_page", Screen::of_page("selection", 2).text_when_paused());
    assert_snapshot!("lesson_beside_16x16", Screen::of_lesson("diversity").text_when_paused());
    let lanes = ["gpso", "gpso:mutation=0.3"].map(|name| Preset::open_variant(name).unwrap());
    let launch = Launch {
        opening: Opening::Race(lanes.to_vec()),
        ..Launch::new(Puzzle::classic(), lanes[0].clone(), 3)
    };
    assert_snapshot!("race", Screen::open(launch).steps(60).text_when_paused());
}

#[test]
fn the_dialogs() {
    assert_snapshot!("help", Screen::of("gpso", "classic").keys("?").text_when_paused());
    assert_snapshot!("presets", Screen::of("gpso", "classic").keys("a").text_when_paused());
    assert_snapshot!("puzzles", Screen::of("gpso", "classic").keys("p9x9").text_when_paused());
    assert_snapshot!(
        "editor_clash",
        Screen::of("gpso", "classic").keys("p").press(KeyCode::Tab).keys("53.5").text_when_paused()
    );
}
