//! What an audience sees: solid charts, one meaning for each colour, and nothing that is not true yet.

use std::collections::HashSet;

use ratatui::style::Color;

use super::*;
use crate::run::{Command, SaveKind, SavedRun};
use crate::support::files::Existing;
use crate::tui::theme::{Background, Depth, Rgb, Surface, Theme, for_old_console};
use crate::tui::widgets::canvas::{Canvas, Target, Targets};
use crate::tui::widgets::chart::{Plot, Series, Stroke, XAxis, YAxis};
use crate::tui::widgets::pixels::Ink;

const SIZES: [(u16, u16); 3] = [(80, 24), (100, 30), (160, 48)];

fn theme(name: ThemeName) -> Theme {
    Theme::new(name, Surface { depth: Depth::Full, background: Background::Own(Rgb::BLACK) })
}

/// The colour of half a character.
fn pixel(buffer: &Buffer, x: u16, y: u16) -> Color {
    let cell = &buffer[(x, y / 2)];
    let is_ink = ["█", if y.is_multiple_of(2) { "▀" } else { "▄" }].contains(&cell.symbol());
    if is_ink { cell.fg } else { cell.bg }
}

#[test]
fn every_drawn_part_of_a_line_has_its_own_colour() {
    let theme = theme(ThemeName::Default);
    for (columns, rows) in [(30, 6), (60, 11), (150, 30)] {
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        let area = buffer.area;
        let mut canvas =
            Canvas { buffer: &mut buffer, theme: &theme, targets: Targets::default(), shows_hints: true };
        let plot = Plot::draw_axes(
            &mut canvas,
            area,
            XAxis { end: 1.0, unit: None },
            YAxis::fitness([200.0], 243.0),
        );
        // These lines are so near that two of them share a row of characters.
        let heights = [238.0, 239.0, 240.0, 241.0];
        let line = |(y, style)| Series {
            points: vec![(0.0, y), (1.0, y)],
            ink: Ink::new(style, 'x'),
            stroke: Stroke::Line,
        };
        let lines: Vec<Series> = heights.into_iter().zip(theme.series).map(line).collect();
        plot.draw_curves(&mut canvas, &lines);
        for (height, style) in heights.into_iter().zip(theme.series) {
            for x in plot.area.left()..plot.area.right() {
                assert_eq!(
                    Some(pixel(&buffer, x, plot.depth_of(height))),
                    style.fg,
                    "{height} in {rows} rows"
                );
            }
        }
    }
}

#[test]
fn one_point_gained_at_239_moves_the_curve() {
    for (columns, rows) in SIZES {
        let mut screen = Screen::of("gpso", "classic").sized(columns, rows);
        let mut tops = Vec::new();
        while screen.app.model.run.snapshot().unwrap().status.now.best < 241 {
            screen.steps(1).app.theme = theme(ThemeName::Default);
            let best = screen.app.model.run.snapshot().unwrap().status.now.best;
            let buffer = screen.buffer();
            let charts =
                screen.app.targets.iter().filter(|(_, target)| matches!(target, Target::Timeline(_)));
            let (chart, _) = charts.last().unwrap();
            let is_best = |&y: &u16| Some(pixel(&buffer, chart.right() - 1, y)) == screen.app.theme.accent.fg;
            if best >= 238 {
                tops.push((best, (2 * chart.top()..2 * chart.bottom()).find(is_best).unwrap()));
            }
        }
        tops.dedup_by_key(|top| top.0);
        assert!(
            tops.iter().any(|top| top.0 == 239) && tops.is_sorted_by(|lower, higher| lower.1 > higher.1),
            "{tops:?}"
        );
    }
}

#[test]
fn orange_is_only_on_a_grid_with_conflicts_and_in_the_words_about_them() {
    let is_orange = |colour| {
        Rgb::of(colour).is_some_and(|Rgb(r, g, b)| {
            let [r, g, b] = [r, g, b].map(f64::from);
            r > b + 30.0 && (0.15..0.75).contains(&((g - b) / (r - b)))
        })
    };
    let keys = ["", "c", "2", "2c", "xnn", "xX", "4 CC", "5", "5\n", "6jjj", "7", "a", "p", "w", "m,,,"];
    for (keys, size) in keys.into_iter().flat_map(|keys| SIZES.map(|size| (keys, size))) {
        let mut screen = Screen::of("gpso", "classic").sized(size.0, size.1);
        screen.steps(6).keys(keys).app.theme = theme(ThemeName::Default);
        let buffer = screen.buffer();
        let text = screen.text();
        let cells = screen.app.targets.iter().filter(|(_, target)| matches!(target, Target::Cell(_)));
        let grids: Vec<Rect> =
            cells.map(|(area, _)| area.outer(ratatui::layout::Margin::new(2, 1))).collect();
        for at in buffer.area.positions().filter(|&at| is_orange(buffer[at].fg) || is_orange(buffer[at].bg)) {
            let line = text.lines().nth(at.y.into()).unwrap();
            let is_about_conflicts = line.contains("epeat") || grids.iter().any(|grid| grid.contains(at));
            assert!(is_about_conflicts && !keys.contains('c'), "{keys:?} {size:?} at {at}:\n{text}");
        }
    }
}

#[test]
fn the_main_sliders_and_the_gauge_are_always_in_sight() {
    for (columns, rows) in SIZES {
        let mut screen = Screen::of("gpso", "classic").sized(columns, rows);
        for _ in 0..12 {
            screen
                .keys("j")
                .shows("mutation ")
                .shows("sociality ")
                .shows("memory ")
                .shows("›")
                .shows("Diversity");
        }
        screen.keys("7").shows("m/M").shows("s/S").shows("e/E");
    }
}

#[test]
fn the_stepper_keeps_the_first_parents_the_mask_and_the_drawing_to_the_end() {
    for (columns, rows) in SIZES {
        let mut screen = Screen::of("gpso", "classic").sized(columns, rows);
        screen.steps(4).keys("xnn").shows("swaps").shows("◀─▶").shows("Distance in swaps").shows("now");
        screen.press(KeyCode::End).shows("Result").shows("mask").shows("Distance in swaps").lacks("d(1,2)");
    }
}

#[test]
fn the_old_windows_console_gets_only_characters_of_its_font() {
    const FONT: &str = "─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬▀▄█▌░▒▓■►◄▲▼←↑→↓♦○●•·…‹›–−×μλ√";
    let mut seen = HashSet::new();
    for (preset, keys) in
        [("gpso", "m.2.7.xnn4 65?"), ("ga-roulette", "6lllll"), ("memetic", "6jjjjj"), ("ils", "..")]
    {
        let mut screen = Screen::of(preset, "hard").sized(160, 48);
        for key in keys.chars() {
            seen.extend(screen.keys(&key.to_string()).text().chars().map(for_old_console));
        }
    }
    seen.retain(|&symbol| !symbol.is_ascii() && !FONT.contains(symbol));
    assert!(seen.is_empty(), "{seen:?}");
}

#[test]
fn a_presentation_has_no_hints_and_a_clicker_steps_and_turns_pages() {
    let launch = Launch::new(Puzzle::classic(), Preset::open("gpso").unwrap(), 3);
    let mut screen = Screen::open(Launch { is_presenting: true, ..launch });
    screen.lacks("help").lacks("New here").lacks("m/M").shows("██████").shows("Diversity");
    screen.press(KeyCode::PageDown).press(KeyCode::PageDown).shows("generation 2");
    screen.press(KeyCode::PageUp).shows("generation 1 of 2");
    screen.keys("5\n").press(KeyCode::PageDown).shows("page 2 of").press(KeyCode::PageUp).shows("page 1 of");
}

#[test]
fn a_replay_shows_nothing_before_it_has_happened() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("edited.run.ron");
    let mut screen = Screen::of("gpso", "classic");
    screen.steps(30).keys("m").steps(30);
    screen.app.model.run.worker.command(Command::Save(SaveKind::Run, path.clone(), Existing::Replace));
    screen.wait(|_| path.exists());

    let mut replay = Screen::open(Launch::of_saved(SavedRun::open(&path).unwrap()));
    replay.steps(25).lacks("gone back").lacks("0.65").shows("25 generations");
    replay.steps(10).shows("0.70→0.65").keys(",").shows("gone back").shows("34 of 35");
    replay.press(KeyCode::End).shows("generation 60");
}

#[test]
fn one_mark_on_the_chart_is_one_undo() {
    let mut screen = Screen::of("gpso", "classic");
    screen.steps(30).keys("sMMM").steps(1).keys("MMM").shows("0.70→1.00").keys("u");
    assert_eq!(screen.app.model.run.settings().get("mutation"), Some(Value::Number(0.7)));
    assert_eq!(screen.app.model.run.edits.len(), 1);
}

#[test]
fn going_forward_from_the_latest_step_says_why_it_cannot() {
    Screen::of("gpso", "classic")
        .keys(">")
        .shows("has not gone any further")
        .press(KeyCode::End)
        .shows("has not gone any further");
}

#[test]
fn checking_a_population_marks_the_cells_on_which_it_agrees_and_is_wrong() {
    let mut screen = Screen::of("gpso-global:mutation=0", "classic").sized(160, 48);
    screen.steps(300).keys("2c");
    let run = &screen.app.model.run;
    let best = &run.snapshot().unwrap().population_stats.as_ref().unwrap().chosen.grid;
    let wrong =
        best.values().zip(run.solution().unwrap().values()).filter(|(own, right)| own != right).count();
    screen.shows(&format!("{wrong} cells where most have the same wrong digit"));
}

#[test]
fn each_search_with_one_grid_shows_its_own_idea() {
    Screen::of("tabu", "hard").steps(5).shows("Current grid").shows("in a tabu swap");
    Screen::of("ils", "hard").steps(5).shows("after a kick").shows("after climbing");
    Screen::of("annealing", "hard").steps(5).shows("Temperature");
}
