//! The app with its real threads, driven by events and drawn into a buffer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use insta::assert_snapshot;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::app::{App, Flow};
use super::model::{Phase, farewell};
use super::*;
use crate::algorithms::{Preset, Value};
use crate::random::Random;
use crate::sudoku::read::{Collection, Options};
use crate::sudoku::testing::{bundled, unsolvable};
use crate::sudoku::{Puzzle, library};

struct Screen {
    app: App,
    size: (u16, u16),
}

/// Whether to take minutes over the tests that sample.
fn is_thorough() -> bool {
    std::env::var_os("THOROUGH").is_some()
}

impl Screen {
    fn open(launch: Launch) -> Self {
        let launch =
            Launch { pace: Pace::Paused, theme: launch.theme.or(Some(ThemeName::Default)), ..launch };
        let mut screen = Self { app: App::new(launch, Arc::new(|| {})), size: (80, 24) };
        screen.settle();
        screen
    }

    fn of(preset: &str, puzzle: &str) -> Self {
        Self::open(Launch::new(bundled(puzzle), Preset::open_variant(preset).unwrap(), 3))
    }

    fn wait(&mut self, until: impl Fn(&App) -> bool) {
        let started = Instant::now();
        loop {
            self.app.refresh(Instant::now());
            if until(&self.app) {
                return;
            }
            assert!(started.elapsed() < Duration::from_secs(120), "the app hangs");
            std::thread::sleep(Duration::from_micros(200));
        }
    }

    fn settle(&mut self) {
        self.wait(App::is_settled);
        self.buffer();
    }

    fn press(&mut self, code: KeyCode) -> &mut Self {
        self.app.handle(Event::Key(code.into()));
        self.settle();
        self
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        keys.chars().for_each(|key| _ = self.press(KeyCode::Char(key)));
        self
    }

    fn steps(&mut self, count: usize) -> &mut Self {
        (0..count).for_each(|_| _ = self.app.handle(Event::Key(KeyCode::Char('.').into())));
        self.settle();
        self
    }

    /// Clicks `offset` columns after where some text starts.
    fn click(&mut self, text: &str, offset: u16) -> &mut Self {
        let shown = self.text();
        let (row, line) = (0..).zip(shown.lines()).find(|(_, line)| line.contains(text)).unwrap();
        let column = line[..line.find(text).unwrap()].chars().count() as u16 + offset;
        self.app.handle(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self.settle();
        self
    }

    fn buffer(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        self.app.draw(&mut buffer);
        buffer
    }

    fn text(&mut self) -> String {
        let buffer = self.buffer();
        let rows = buffer
            .content
            .chunks(self.size.0.into())
            .map(|row| row.iter().map(ratatui::buffer::Cell::symbol).collect::<String>());
        rows.map(|row| row.trim_end().to_owned()).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    fn shows(&mut self, expected: &str) -> &mut Self {
        let text = self.text();
        assert!(text.contains(expected), "'{expected}' is not on:\n{text}");
        self
    }
}

#[test]
fn the_run_view() {
    assert_snapshot!("run_9x9", Screen::of("gpso", "classic").steps(30).keys("mm").steps(30).text());
    assert_snapshot!("run_16x16", Screen::of("memetic", "16x16#9").steps(5).text());
    assert_snapshot!("run_25x25_scrolled", Screen::of("repair", "25x25").press(KeyCode::PageDown).text());
    assert_snapshot!("run_single_point", Screen::of("annealing", "6x6").text());
    let mut large = Screen::of("gpso", "classic");
    large.size = (120, 36);
    assert_snapshot!("run_large_solved", large.steps(400).text());
}

#[test]
fn the_other_views() {
    assert_snapshot!("population_swarm", Screen::of("gpso", "classic").steps(40).keys("2jjll").text());
    assert_snapshot!("population_5000", Screen::of("ga", "16x16").steps(3).keys("2v").text());
    assert_snapshot!("population_islands", Screen::of("islands", "hard").steps(2).keys("2jjj").text());
    assert_snapshot!("crossover_sorting", Screen::of("gpso", "classic").steps(9).keys("xjlll").text());
    assert_snapshot!(
        "crossover_pmx",
        Screen::of("ga:crossover=pmx", "16x16").steps(2).keys("xllllllll").text()
    );
    assert_snapshot!("crossover_repair", Screen::of("repair", "hard").keys("xl").text());
    assert_snapshot!("crossover_sandbox", Screen::of("gpso", "classic").keys("xbll").text());
    assert_snapshot!("lessons", Screen::of("gpso", "classic").keys("5").text());
    assert_snapshot!(
        "lesson_page",
        Screen::of("gpso", "classic").keys("5j").press(KeyCode::Enter).press(KeyCode::Enter).text()
    );
    let mut beside = Screen::of("gpso", "classic");
    beside.keys("5k").press(KeyCode::Enter).press(KeyCode::Enter);
    beside.wait(|app| matches!(app.course.as_ref().unwrap().phase, Phase::Shown(_)));
    beside.settle();
    assert_snapshot!("lesson_beside_16x16", beside.text());
    let lanes = ["gpso", "gpso:mutation=0.3"].map(|name| Preset::open_variant(name).unwrap());
    let launch = Launch {
        opening: Opening::Race(lanes.to_vec()),
        ..Launch::new(Puzzle::classic(), lanes[0].clone(), 3)
    };
    assert_snapshot!("race", Screen::open(launch).steps(60).text());
}

#[test]
fn the_overlays() {
    assert_snapshot!("help", Screen::of("gpso", "classic").keys("?").text());
    assert_snapshot!("presets", Screen::of("gpso", "classic").keys("a").text());
    assert_snapshot!("puzzles", Screen::of("gpso", "classic").keys("p9x9").text());
    assert_snapshot!(
        "editor_clash",
        Screen::of("gpso", "classic").keys("p").press(KeyCode::Tab).keys("53.5").text()
    );
}

#[test]
fn every_view_and_overlay_draws_at_every_size() {
    let lengths = |from: u16, to: u16| {
        [0, 1, 2, 7].into_iter().chain(from..from + 24).chain((from + 24..to).step_by(11))
    };
    for (preset, puzzle) in
        [("gpso", "classic"), ("islands", "25x25"), ("gpso:population=5000", "16x16"), ("annealing", "4x4")]
    {
        for keys in
            ["", "2", "xjll", "xbl", "4n", "5", "5\n", "5k\n", "?", "a", "p", "p\t", "w", "i", "t", "xbP"]
        {
            let mut screen = Screen::of(preset, puzzle);
            for key in keys.chars() {
                screen.press(if key == '\n' {
                    KeyCode::Enter
                } else if key == '\t' {
                    KeyCode::Tab
                } else {
                    KeyCode::Char(key)
                });
            }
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

#[test]
fn keys_that_do_not_apply_say_so() {
    Screen::of("ga", "classic")
        .keys("s")
        .shows("ga has no sociality")
        .keys("t")
        .shows("no sociality and memory to map");
    Screen::of("gpso", "classic").keys("u").shows("no edit to undo").keys("MMMMMMM").shows("at its highest");
    Screen::of("hill-climber", "classic").keys("x").shows("no crossover");
    Screen::of("ga-hamming", "classic").keys("jjl").shows("pmx needs rows that are permutations");
}

#[test]
fn a_key_release_does_nothing() {
    let mut screen = Screen::of("gpso", "classic");
    screen.app.handle(Event::Key(KeyEvent::new_with_kind(
        KeyCode::Char('m'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    assert_eq!(screen.app.stage.solver.settings.get("mutation"), Some(Value::Number(0.7)));
}

#[test]
fn the_mouse_works_tabs_sliders_and_the_timeline() {
    let mut screen = Screen::of("gpso", "classic");
    screen
        .steps(40)
        .click("m/M", 4)
        .click("│ ▁", 2)
        .shows("step 0 of 40")
        .click("2 Population", 0)
        .shows("Agreement");
    screen.keys("1").press(KeyCode::End);
    assert_eq!(screen.app.stage.solver.settings.get("mutation"), Some(Value::Number(0.0)));
}

#[test]
fn a_puzzle_can_be_pasted_and_one_without_a_solution_is_flagged() {
    let mut screen = Screen::of("gpso", "hard");
    screen.app.handle(Event::Paste("1234".into()));
    screen.shows("holds no puzzle").app.handle(Event::Paste(unsolvable().givens().boxed()));
    screen.settle();
    screen.shows("gpso · custom").shows("has no solution");
}

#[test]
fn escape_codes_in_names_reach_the_screen_as_text() {
    let source = format!("{0} \x1b[2J\n{0}", Puzzle::classic().givens());
    let puzzles = Collection::parse("\x1b]0;x\x07", &source, Options::default()).unwrap();
    let launch = Launch::new(puzzles.get(0).unwrap(), Preset::open("gpso").unwrap(), 1);
    let mut screen = Screen::open(Launch { collection: Some(puzzles), ..launch });
    screen.keys("p").shows("\u{fffd}[2J").shows("\u{fffd}]0;x");
    assert!(!screen.text().contains(['\x1b', '\x07']) && !farewell(&screen.app.stage).contains('\x1b'));
}

#[test]
fn the_farewell_gives_a_command_only_where_one_repeats_the_run() {
    let mut screen = Screen::of("gpso", "16x16#2");
    let command = "Repeat it with: evoku 16x16 --index 2 --preset gpso --set mutation=0.65 --seed 3";
    assert!(farewell(&screen.keys("m..").app.stage).ends_with(command), "{}", farewell(&screen.app.stage));
    assert!(farewell(&screen.keys("m.").app.stage).contains("No command repeats it"));
}

#[test]
fn a_failed_save_keeps_the_dialog_and_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let taken = folder.path().join("taken.ron");
    std::fs::write(&taken, "mine").unwrap();
    let chord = |key| Event::Key(KeyEvent::new(KeyCode::Char(key), KeyModifiers::CONTROL));
    let mut screen = Screen::of("gpso", "classic");
    screen.keys("mw");
    for (path, reason) in [(folder.path().join("no/where.ron"), "folder"), (taken.clone(), "exists")] {
        screen.app.handle(chord('u'));
        screen.app.handle(Event::Paste(path.display().to_string()));
        screen.press(KeyCode::Enter).shows(reason).shows("File:");
    }
    assert_eq!(std::fs::read_to_string(&taken).unwrap(), "mine");
    screen.app.handle(chord('o'));
    screen.settle();
    assert_eq!(Preset::open(taken.to_str().unwrap()).unwrap().settings, screen.app.stage.solver.settings);
}

#[test]
fn many_seeds_show_a_real_difference_and_a_cell_of_the_map_can_be_adopted() {
    let mut screen = Screen::of("gpso", "classic");
    screen.keys("ssssi");
    while !screen.text().contains("The difference is real") {
        assert!(screen.text().contains("Running") || screen.text().contains("is real"));
        std::thread::sleep(Duration::from_millis(50));
    }
    screen.shows("less often").press(KeyCode::Esc).keys("tkk").press(KeyCode::Enter);
    assert_eq!(
        screen.app.stage.solver.settings.assignments_from(&screen.app.stage.solver.baseline.settings),
        ["sociality=0.40"]
    );
}

#[test]
fn every_lesson_plays_through_and_its_claims_hold() {
    assert_eq!(Lesson::bundled().len(), 6);
    let mut strayed = Vec::new();
    for (name, lesson) in Lesson::bundled() {
        let mut screen = Screen::open(Launch::opening(Opening::Lesson(Some(lesson.clone()))).unwrap());
        for (number, page) in (1..).zip(&lesson.pages) {
            if page.until.is_some() {
                screen.app.handle(Event::Key(KeyCode::Enter.into()));
                screen.wait(|app| !matches!(app.course.as_ref().unwrap().phase, Phase::Waiting(_)));
                assert!(!page.claims.is_empty(), "{name}, page {number} concludes without a claim");
            }
            screen.settle();
            match &screen.app.course.as_ref().unwrap().phase {
                Phase::Strayed => strayed.push(screen.text()),
                Phase::Shown(words) => assert!(!words.contains('{'), "{words}"),
                _ => {}
            }
            assert!(screen.app.stage.notice.is_none(), "{}", screen.text());
            let shown = screen.text();
            assert!(
                page.view.as_ref().is_none_or(|view| view.0 != "crossover") || shown.contains("weight"),
                "no real mating:\n{shown}"
            );
            let last_words = [&page.suggest, &page.then, &page.say]
                .into_iter()
                .find_map(|words| words.split(' ').next_back().filter(|word| !word.is_empty()));
            assert!(
                last_words.is_some_and(|word| word.contains('{') || shown.contains(word)),
                "cut short:\n{shown}"
            );
            screen.app.handle(Event::Key(KeyCode::Enter.into()));
        }
        assert!(screen.app.course.is_none());
    }
    assert!(strayed.is_empty(), "{}", strayed.join("\n"));
}

#[test]
fn thousands_of_random_events_bring_no_panic_and_no_hang() {
    std::thread::scope(|scope| {
        for half in 0..2 {
            let presets = (0..).zip(Preset::names()).skip(half).step_by(2);
            scope.spawn(|| presets.for_each(|(seed, preset)| send_random_events(preset, seed)));
        }
    });
}

fn send_random_events(preset: &str, seed: u64) {
    use KeyCode::{Backspace, Delete, Enter, Esc, Tab};
    let common = component::common::KEYS.iter().flat_map(component::Keymap::keys).map(|(code, _)| code);
    let bound = common.chain(('!'..='~').map(KeyCode::Char));
    let codes: Vec<KeyCode> = bound
        .chain([Esc, Esc, Enter, Enter, Tab, Delete, Backspace])
        .chain("09/é漢".chars().map(KeyCode::Char))
        .collect();
    let pastes = ["", "1 2 3 / 3 1 2", "\x1b[31m", "...3..4114..3...", "...3..4114..3...\n1..4..1..3..4..3"];
    let kinds = [
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::Drag(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    let puzzles: Vec<&str> = library::names().collect();
    let events = if is_thorough() { 10_000 } else { 2000 };
    let mut random = Random::new(seed);
    let mut screen = Screen::of(preset, random.pick(&puzzles).unwrap());
    for count in 0..events {
        let event = match random.below(40) {
            0 => Event::Paste(random.pick(&pastes).unwrap().into()),
            1 => {
                screen.size = (50 + random.below(110) as u16, 14 + random.below(36) as u16);
                Event::Resize(screen.size.0, screen.size.1)
            }
            2..=9 => {
                let (column, row) =
                    (random.below(screen.size.0.into()) as u16, random.below(screen.size.1.into()) as u16);
                Event::Mouse(MouseEvent {
                    kind: random.pick(&kinds).unwrap(),
                    column,
                    row,
                    modifiers: KeyModifiers::NONE,
                })
            }
            _ => Event::Key(random.pick(&codes).unwrap().into()),
        };
        // Saving is tested by itself; here it would litter the working folder.
        if !(event == Event::Key(Enter.into())
            && screen.app.dialog.as_ref().is_some_and(|dialog| dialog.takes_text(pastes[4]))
            && !screen.text().contains("use it"))
        {
            assert!(screen.app.handle(event) != Flow::Suspend);
        }
        screen.app.refresh(Instant::now());
        screen.buffer();
        if count % 100 == 99 {
            screen.settle();
        }
    }
}
