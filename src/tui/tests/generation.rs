//! The Generation view.

use insta::assert_snapshot;
use ratatui::style::Modifier;

use super::*;
use crate::tui::widgets::canvas::testing::{CLIPPED, SHORTENED};

/// At 80x18 the view has the 15 rows that a lesson's page leaves it at 80x24.
const SIZES: [(u16, u16); 4] = [(80, 24), (80, 18), (100, 35), (160, 48)];

#[test]
fn a_generation_of_ten_fits() {
    let mut screen = Screen::of("ga-small", "classic");
    assert_snapshot!("tournament", screen.keys("gllllll").text());
    assert_snapshot!("crossover", screen.keys("j").text());
    assert_snapshot!("summary", screen.press(KeyCode::End).keys("]").text());
    assert_snapshot!("front", Screen::of("memetic", "hard").keys("gjjjlllll").text());
    assert_snapshot!("large", Screen::of("ga-small", "classic").sized(160, 48).keys("gllllllj").text());
}

/// Goes through each line of the pseudocode at each size, and returns the first screen on which text is cut.
fn first_cut(name: &str, puzzle: &str) -> Option<String> {
    let mut screen = Screen::of(name, puzzle);
    for key in "glljljljljljlj]".chars() {
        screen.size = SIZES[0];
        screen.keys(&key.to_string());
        for size in SIZES {
            screen.size = size;
            CLIPPED.take();
            SHORTENED.take();
            let text = screen.text();
            let cut = [CLIPPED.take(), SHORTENED.take()].concat();
            if !cut.is_empty() {
                return Some(format!("{name} cuts {cut:?}:\n{text}"));
            }
        }
    }
    None
}

#[test]
fn every_phase_of_every_preset_is_drawn_whole() {
    let variants = [
        "ga-small:selection=roulette",
        "ga-textbook:selection=sus",
        "ga-textbook:selection=rank,sharing=45",
        "de-geometric:population=6",
        "gpso:population=4",
    ];
    let cuts: Vec<String> =
        Preset::names().chain(variants).filter_map(|name| first_cut(name, "hard")).collect();
    assert!(cuts.is_empty(), "{}", cuts.join("\n"));
}

#[test]
fn large_grids_are_drawn_whole() {
    for (name, puzzle) in
        [("gpso:population=4", "16x16"), ("ga-small", "25x25"), ("ga-small", "49x49"), ("ejection", "25x25")]
    {
        if let Some(cut) = first_cut(name, puzzle) {
            panic!("{cut}");
        }
    }
}

#[test]
fn a_parent_and_a_child_of_equal_fitness_get_equal_bars() {
    let mut screen = Screen::of("ga-small", "classic");
    let text = screen.keys("g").press(KeyCode::End).keys("h").shows("bars from 180 to 205").text();
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_bar = |word: &str| word.chars().all(|sign| ('█'..='▏').contains(&sign));
    let mut bars: Vec<_> = words.windows(2).filter(|pair| is_bar(pair[1])).collect();
    assert_eq!(bars.len(), 20, "{text}");
    bars.sort_unstable();
    for pair in bars.windows(2) {
        let length = |bar: &str| (bar.chars().count(), std::cmp::Reverse(bar.chars().last()));
        assert!(length(pair[0][1]) <= length(pair[1][1]), "{text}");
        assert!(pair[0][0] != pair[1][0] || pair[0][1] == pair[1][1], "{text}");
    }
}

#[test]
fn the_summary_of_a_large_population_counts_its_survivors() {
    for (columns, rows) in [(80, 24), (160, 48)] {
        let mut screen = Screen::of("ga-textbook:population=100,elites=2", "classic").sized(columns, rows);
        screen.keys("g").press(KeyCode::End).lacks("× = removed");
        screen.shows("2 of 100 kept").shows("Fitness of the 100 survivors");
        screen.keys("]]").shows("#3 (").keys("[").shows("#2 (");
    }
}

#[test]
fn an_estimate_marks_the_cell_of_which_it_speaks() {
    for (columns, rows) in [(80, 24), (100, 30), (160, 48)] {
        let mut screen = Screen::of("ejection-guided:moves=0", "49x49").sized(columns, rows);
        screen.shows("If ejection alone fails");
        screen.keys("g").shows("changes most").shows("most likely digit in");
    }
}

#[test]
fn the_bars_beside_a_wheel_start_at_zero() {
    Screen::of("ga-small:selection=roulette", "classic").keys("g").shows("bars from 0 to");
}

#[test]
fn without_colour_the_parents_and_the_mutated_cells_can_still_be_told_apart() {
    let preset = Preset::open_variant("ga-small:crossover=uniform,mutation=1").unwrap();
    let launch = Launch { theme: Some(ThemeName::NoColour), ..Launch::new(bundled("classic"), preset, 1) };
    let mut screen = Screen::open(launch);
    let buffer = screen.keys("gjj").shows("mutated").buffer();
    let digits_with = |modifier: Modifier| {
        let in_grids = Rect::new(36, 3, 44, 13).positions().map(|position| &buffer[position]);
        in_grids.filter(|cell| cell.symbol().parse::<u8>().is_ok() && cell.modifier == modifier).count()
    };
    // A swap changes two cells, which are filled both in the grid before it and in the grid after it.
    assert_eq!(digits_with(Modifier::REVERSED | Modifier::BOLD), 4);
    assert!(digits_with(Modifier::BOLD) > 20 && digits_with(Modifier::UNDERLINED) > 20);
}

#[test]
fn a_swarm_explains_its_star_and_its_neighbourhood() {
    let mut screen = Screen::of("gpso", "classic");
    screen.keys("g").shows("* = personal best").shows("neighbourhood best").shows("only the personal bests");
}

#[test]
fn a_search_with_one_grid_speaks_of_moves() {
    let mut screen = Screen::of("annealing", "classic");
    screen.keys("g").shows("x move").shows("step 1").lacks("parent").lacks("child").lacks("mating");
}

#[test]
fn x_opens_the_crossover_and_esc_returns() {
    let mut screen = Screen::of("ga-small", "classic");
    let before = screen.steps(3).keys("gj").shows("generation 4").text();
    screen.keys("x").lacks("select two parents").keys("\x1b");
    assert_eq!(screen.text(), before);
}

#[test]
fn the_family_leads_back_to_the_first_population_and_returns() {
    let mut screen = Screen::of("ga-small", "classic");
    let before = screen.steps(5).keys("gj").text();
    let mut walked = 0;
    while !screen.text().contains("was drawn at random, at the start of the run") {
        screen.keys("]B");
        walked += 1;
        assert!(walked <= 6);
    }
    screen.shows(&format!("↑ {walked} birth")).keys("B").shows("no parents").keys(&"\x1b".repeat(walked));
    assert_eq!(screen.text(), before);
}

#[test]
fn the_generations_end_where_the_run_does_and_follow_its_edits() {
    let mut screen = Screen::of("ga-tournament:population=10", "hard");
    screen.steps(39).keys("g>").shows("there is no generation 41: the run ended at generation 40");
    screen.keys("]").shows("generation 40");
    screen.keys("<").shows("generation 39").keys(">mm").settle();
    screen.settle();
    screen.press(KeyCode::End).lacks("mutations");
}
