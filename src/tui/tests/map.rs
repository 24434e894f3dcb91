//! The Map view.

use insta::assert_snapshot;

use super::*;

#[test]
fn the_same_step_gives_the_same_picture_however_it_was_reached() {
    let panels = |screen: &mut Screen| {
        let buffer = screen.buffer();
        let shown = Rect::new(0, 1, 44, 21).positions().chain(Rect::new(44, 1, 36, 11).positions());
        shown.map(|position| buffer[position].clone()).collect::<Vec<_>>()
    };
    for preset in ["gpso", "annealing", "ga:population=400"] {
        let (mut direct, mut rewound) = (Screen::of(preset, "hard"), Screen::of(preset, "hard"));
        direct.keys("7").steps(12);
        rewound.steps(20).keys("7").press(KeyCode::Home).steps(15).keys(",,,");
        assert!(panels(&mut direct) == panels(&mut rewound), "{preset}");
    }
}

#[test]
fn the_map_says_what_it_shows() {
    assert_snapshot!("swarm", Screen::of("gpso", "classic").steps(100).keys("7").text());
    Screen::of("ga", "classic").keys("7").shows("a sample: 300 of 5,000").shows("is not linear");
    Screen::of("islands", "hard").keys("7").shows("■ row");
    Screen::open(Launch::new(unsolvable(), Preset::open("gpso").unwrap(), 1))
        .keys("7")
        .shows("no unique solution known");
    Screen::of("gpso", "classic").keys("2ll7").shows("◆ particle #3").keys("]2").shows("Particle #4");
    for (keys, radars) in [("", 3), ("4 C", 4)] {
        assert_eq!(
            Screen::of("gpso", "classic").sized(160, 48).keys(keys).text().matches('★').count(),
            radars
        );
    }
}

#[test]
fn more_sociality_draws_a_longer_pull() {
    let mut screen = Screen::of("gpso", "classic").sized(160, 48);
    let pull = |screen: &mut Screen| {
        let (buffer, colour) = (screen.buffer(), screen.app.theme.series[1].fg);
        let dots =
            Rect::new(0, 0, 90, 44).positions().map(|at| &buffer[at]).filter(|cell| Some(cell.fg) == colour);
        dots.filter_map(|cell| u32::from(cell.symbol().chars().next()?).checked_sub(0x2800))
            .map(u32::count_ones)
            .sum::<u32>()
    };
    let before = pull(screen.steps(5).keys("7"));
    assert!(pull(screen.keys("SSSSSSSSSS")) > before);
}
