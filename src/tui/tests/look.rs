//! What holds for every screen: it fits, it reads, and no word is cut.

use std::collections::HashSet;
use std::path::Path;

use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};

use super::*;
use crate::tui::theme::{Background, Depth, Rgb, Surface, Theme};
use crate::tui::widgets::canvas::Target;
use crate::tui::widgets::canvas::testing::CLIPPED;

const SIZES: [(u16, u16); 3] = [(80, 24), (120, 36), (200, 55)];
const SCENES: [(&str, &str); 9] = [
    ("ejection", "49x49"),
    ("gpso", "36x36"),
    ("gpso", "classic"),
    ("memetic", "25x25"),
    ("repair", "25x25"),
    ("islands", "16x16#9"),
    ("ga-tournament", "hard"),
    ("de-geometric", "12x12"),
    ("annealing", "6x6"),
];
/// The keys that lead to each view, and to each state of it.
const VIEWS: [&str; 18] = [
    "gAl",
    "xAnl",
    "xXO",
    "7",
    "g",
    "gjjjjjjj",
    "",
    "c",
    "z",
    "2",
    "2vz",
    "x",
    "xn",
    "xX",
    "xjjjjjjjjjjjjjjjjjjjjjjjjjjjjjjjN",
    "4 ",
    "4CC ",
    "5",
];
const DIALOGS: [&str; 9] = ["?", "x?", "a", "p", "p\t", "w", "i", "t", "xXP"];

fn on(screen: &mut Screen, depth: Depth, background: Background) -> Buffer {
    screen.app.theme = Theme::new(screen.app.theme.name, Surface { depth, background });
    screen.buffer()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphabetic() && c != '…').filter(|word| word.len() > 1)
}

/// Every word that the program could say, outside its tests.
fn vocabulary(path: &Path, known: &mut HashSet<String>) {
    match std::fs::read_dir(path) {
        Ok(_) if path.ends_with("tests") => {}
        Ok(entries) => entries.for_each(|entry| vocabulary(&entry.unwrap().path(), known)),
        Err(_) => {
            let text = std::fs::read_to_string(path).unwrap_or_default().to_lowercase().replace('…', " ");
            // A preset is named by its file.
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            known.extend(words(&text).chain(words(&name)).map(String::from));
        }
    }
}

#[test]
fn no_word_is_clipped_or_written_over() {
    let (mut known, mut faults) = (HashSet::new(), Vec::new());
    for folder in ["src", "presets", "puzzles", "assets/lessons"] {
        vocabulary(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut known);
    }
    for ((preset, puzzle), keys) in
        SCENES.into_iter().flat_map(|scene| VIEWS.iter().chain(&DIALOGS).map(move |keys| (scene, keys)))
    {
        let mut screen = Screen::of(preset, puzzle);
        screen.keys("..").keys(keys);
        for size in SIZES {
            screen.size = size;
            CLIPPED.take();
            let text = screen.text();
            // A dialog may cover half a word, and a row of a large grid spells none.
            let is_whole = |word: &&str| {
                word.contains('…')
                    || !word.contains(char::is_lowercase)
                    || known.contains(&word.to_lowercase())
            };
            let broken =
                words(&text).filter(|word| VIEWS.contains(keys) && !is_whole(word)).map(String::from);
            let cut: Vec<String> = CLIPPED.take().into_iter().chain(broken).collect();
            faults.extend((!cut.is_empty()).then(|| format!("{preset} {keys:?} {size:?}: {cut:?}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn text_on_a_grid_has_a_contrast_of_four_and_a_half() {
    let backgrounds =
        [Rgb(22, 22, 28), Rgb::BLACK, Rgb(0, 43, 54), Rgb(48, 10, 36), Rgb::WHITE, Rgb(253, 246, 227)];
    let surfaces = backgrounds
        .into_iter()
        .flat_map(|background| [Depth::Full, Depth::Indexed].map(|depth| (depth, background)));
    for (preset, keys) in [
        ("gpso", ""),
        ("ga-hamming:start=digits", "."),
        ("repair", ""),
        ("gpso", "..c"),
        ("gpso", "..2"),
        ("gpso", "..xnn"),
        ("gpso", "4 "),
        ("gpso", "p\t53.5"),
    ] {
        let mut screen =
            Screen::of(preset, if preset == "repair" { "16x16#20" } else { "classic" }).sized(110, 30);
        screen.keys(keys);
        for (depth, background) in surfaces.clone() {
            let buffer = on(&mut screen, depth, Background::Own(background));
            let cells = screen.app.targets.iter().filter(|(_, target)| matches!(target, Target::Cell(_)));
            let written: Vec<Position> = cells
                .flat_map(|(area, _)| area.positions())
                .filter(|&at| buffer[at].symbol() != " ")
                .collect();
            assert!(written.len() >= 81);
            for cell in written.into_iter().map(|at| &buffer[at]) {
                let contrast = Rgb::of(cell.fg).unwrap().contrast(Rgb::of(cell.bg).unwrap_or(background));
                assert!(contrast >= 4.5, "{preset} {keys:?} on {background:?}: {cell:?} has {contrast}");
            }
        }
    }
}

#[test]
fn bold_means_given_and_only_a_searched_repeat_is_filled() {
    for theme in [ThemeName::Default, ThemeName::HighContrast, ThemeName::NoColour] {
        let mut screen = Screen::of("gpso", "classic");
        screen.steps(3).app.theme.name = theme;
        let buffer = on(&mut screen, Depth::Full, Background::Own(Rgb::BLACK));
        let run = &screen.app.model.run;
        let (conflicts, filled) =
            (crate::sudoku::Conflicts::of(&run.snapshot().unwrap().status.best), screen.app.theme.repeated);
        let mut seen = HashSet::new();
        for (area, target) in screen.app.targets.iter() {
            let Target::Cell(cell) = target else { continue };
            let (drawn, is_given) =
                (&buffer[(area.x + area.width / 2, area.y)], run.puzzle.givens()[cell] != 0);
            let is_filled = Some(drawn.bg) == filled.bg || drawn.modifier.contains(Modifier::REVERSED);
            assert_eq!(drawn.modifier.contains(Modifier::BOLD), is_given);
            assert_eq!(is_filled, !is_given && conflicts.is_repeated(cell));
            seen.insert((is_given, conflicts.is_repeated(cell)));
        }
        assert_eq!(seen.len(), 4);
    }
}

#[test]
fn a_band_is_a_little_orange_on_the_real_background() {
    let theme = Theme::new(
        ThemeName::Default,
        Surface { depth: Depth::Full, background: Background::Own(Rgb(0, 0, 100)) },
    );
    assert_eq!((theme.band.bg, theme.base.bg), (Some(Color::Rgb(69, 36, 85)), None));
}
#[test]
fn sixteen_colours_means_sixteen() {
    for (theme, keys) in [ThemeName::Default, ThemeName::HighContrast]
        .into_iter()
        .flat_map(|theme| ["", "2", "x", "4 ", "t"].map(|keys| (theme, keys)))
    {
        for puzzle in ["classic", "25x25"] {
            let mut screen = Screen::of("gpso", puzzle);
            screen.keys(keys).app.theme.name = theme;
            let buffer = on(&mut screen, Depth::Sixteen, Background::Painted(Rgb::BLACK));
            assert!(
                buffer
                    .content
                    .iter()
                    .flat_map(|cell| [cell.fg, cell.bg])
                    .all(|colour| Rgb::of(colour).is_none())
            );
        }
    }
}

#[test]
fn a_25x25_is_seen_whole_at_80x24_with_its_counts() {
    let mut screen = Screen::of("memetic", "25x25");
    screen.app.theme.name = ThemeName::NoColour;
    let buffer = on(&mut screen, Depth::Full, Background::Own(Rgb::BLACK));
    let (picture, _) = screen.app.targets.iter().find(|(_, target)| *target == Target::Picture).unwrap();
    let cells = Rect { x: picture.x + 2, ..picture }.positions();
    let lit: usize = cells
        .map(|at| ["▀▄█", "█"].iter().filter(|blocks| blocks.contains(buffer[at].symbol())).count())
        .sum();
    let run = &screen.app.model.run;
    let conflicts = crate::sudoku::Conflicts::of(&run.snapshot().unwrap().status.best);
    let repeats = run
        .puzzle
        .shape()
        .cells()
        .filter(|&cell| conflicts.is_repeated(cell) && run.puzzle.givens()[cell] == 0);
    assert_eq!(lit, repeats.count());
    screen.shows("Repeats in ").keys("z").shows("PgUp PgDn").shows("Repeats in ").keys("z").shows("z digits");
}

#[test]
fn a_49x49_is_seen_whole_at_100x30_and_zooms_to_its_numbers() {
    let mut screen = Screen::of("ejection", "49x49").sized(100, 30);
    let (picture, _) = screen.app.targets.iter().find(|(_, target)| *target == Target::Picture).unwrap();
    assert!(picture.width >= 49 && picture.height >= 25, "{}", screen.text());
    let best = screen.app.model.run.snapshot().unwrap().status.best.clone();
    let numbers =
        best.values().take(7).map(|value| if value == 0 { " ·".into() } else { format!("{value:>2}") });
    screen.keys("z").shows(&crate::support::text::joined(numbers, " "));
}

#[test]
fn the_edge_of_a_panel_never_cuts_a_number_in_two() {
    let mut screen = Screen::of("gpso", "49x49");
    screen.keys("z");
    let best = screen.app.model.run.snapshot().unwrap().status.best.clone();
    let first_row: Vec<String> = best.values().take(49).map(|value| value.to_string()).collect();
    for columns in 90..94 {
        screen = screen.sized(columns, 30);
        for keys in ["", "}", "}}}}}}}}}}}}", "{{{{{{{{{{{{{"] {
            let text = screen.keys(keys).text();
            let panel = text.lines().nth(3).unwrap().split("││").find(|part| part.len() > 40).unwrap();
            let shown: Vec<&str> =
                panel.split(|c: char| !c.is_ascii_digit()).filter(|word| !word.is_empty()).collect();
            assert!(first_row.windows(shown.len()).any(|window| window == shown), "{text}");
        }
    }
}

#[test]
fn lessons_keep_the_large_digits_and_a_small_race_shows_diversity() {
    for keys in ["5\n", "5jjjjjjjj\n\n\n"] {
        Screen::of("gpso", "classic").sized(120, 36).keys(keys).shows(" page ").shows("█");
    }
    for keys in ["4 ", "4CC "] {
        Screen::of("gpso", "classic").keys(keys).shows("Diversity");
    }
}

#[test]
fn every_view_and_dialog_draws_at_every_size() {
    let lengths = |from: u16, to: u16| {
        [0, 1, 2, 7].into_iter().chain(from..from + 24).chain((from + 24..to).step_by(11))
    };
    for (preset, puzzle) in
        [("gpso", "classic"), ("islands", "25x25"), ("gpso:population=5000", "16x16"), ("annealing", "4x4")]
    {
        for keys in [
            "", "7", "gAl", "xXOAl", "g", "gjjj", "gjjjjj", "z", "2", "2z", "xz", "xjll", "xXl", "4C", "5",
            "5\n", "5k\n", "?", "a", "p", "p\t", "w", "i", "t", "xXP",
        ] {
            let mut screen = Screen::of(preset, puzzle);
            screen.keys(keys);
            let sizes = lengths(58, 220).flat_map(|columns| lengths(16, 70).map(move |rows| (columns, rows)));
            // A stride that shares no factor with the counts above visits every width and every height.
            for size in sizes.step_by(if is_thorough() { 1 } else { 13 }).chain([(0, 0), (60, 18)]) {
                screen.size = size;
                let buffer = screen.buffer();
                assert!(size.0 * size.1 < 100 || buffer.content.iter().any(|cell| cell.symbol() != " "));
            }
        }
    }
}

#[test]
fn the_plain_themes_keep_their_word() {
    for keys in [".m.", "2", "xll", "4", "?", "t"] {
        let themed = |theme| {
            let mut screen = Screen::open(Launch {
                theme: Some(theme),
                ..Launch::new(Puzzle::classic(), Preset::open("gpso").unwrap(), 3)
            });
            screen.size = (130, 40);
            screen.keys(keys).buffer()
        };
        assert!(
            themed(ThemeName::NoColour)
                .content
                .iter()
                .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
        assert!(themed(ThemeName::Ascii).content.iter().all(|cell| cell.symbol().is_ascii()));
    }
}
