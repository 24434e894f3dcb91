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
    Screen::of("ga", "classic").keys("7").shows("a sample: 300 of 5,000").shows("between dots mean nothing");
    Screen::of("islands", "hard").keys("7").shows("■ row");
    Screen::open(Launch::new(unsolvable(), Preset::open("gpso").unwrap(), 1))
        .keys("7")
        .shows("no unique solution known");
    Screen::of("gpso", "classic").keys("2ll7").shows("◆ particle #3").keys("]2").shows("Particle #4");
}

#[test]
fn the_triangle_of_a_particle_has_its_true_distances() {
    let mut screen = Screen::of("gpso", "classic").sized(160, 48);
    let text = screen.steps(8).keys("7").text();
    let chosen = &screen.app.model.run.snapshot().unwrap().population_stats.as_ref().unwrap().chosen;
    let grids =
        [&chosen.grid, chosen.personal_best.as_ref().unwrap(), chosen.neighbourhood_best.as_ref().unwrap()];
    let rows = text
        .lines()
        .skip_while(|line| !line.contains("Particle #1"))
        .skip(1)
        .take_while(|line| !line.contains("personal best"));
    let panel: String = rows.filter_map(|row| row.split("││").nth(1)).collect();
    let mut drawn: Vec<usize> =
        panel.split(|c: char| !c.is_ascii_digit()).filter_map(|word| word.parse().ok()).collect();
    let mut sides = [(0, 1), (0, 2), (1, 2)].map(|(a, b): (usize, usize)| {
        grids[a].values().zip(grids[b].values()).filter(|(a, b)| a != b).count()
    });
    drawn.sort_unstable();
    sides.sort_unstable();
    assert_eq!(drawn, sides);
}
