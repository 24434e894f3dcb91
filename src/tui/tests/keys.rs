//! What keys, clicks and pastes do.

use super::*;

#[test]
fn keys_that_do_not_apply_say_so() {
    Screen::of("ga", "classic").keys("s").shows("ga has no sociality");
    Screen::of("gpso", "classic").keys("u").shows("no edit to undo").keys("MMMMMMM").shows("at its highest");
    Screen::of("hill-climber", "classic").keys("x").shows("╭ The move ").shows("a move of step 1");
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
    assert_eq!(screen.app.model.run.settings().get("mutation"), Some(Value::Number(0.7)));
}

#[test]
fn the_mouse_works_tabs_sliders_and_the_timeline() {
    let mut screen = Screen::of("gpso", "classic");
    screen
        .steps(40)
        .click("m/M", 4)
        .click("243 ╌", 4)
        .shows("generation 0 of 40")
        .click("1 Run", 7)
        .shows("Agreement");
    screen.keys("1").press(KeyCode::End);
    assert_eq!(screen.app.model.run.settings().get("mutation"), Some(Value::Number(0.0)));
}

#[test]
fn a_puzzle_can_be_pasted_and_one_without_a_solution_is_flagged() {
    let mut screen = Screen::of("gpso", "hard");
    screen.app.handle(Event::Paste("1234".into()));
    screen.shows("holds no puzzle").app.handle(Event::Paste(unsolvable().givens().boxed()));
    screen.settle();
    screen.shows(" · custom").shows("has no solution");
}

#[test]
fn escape_codes_in_names_reach_the_screen_as_text() {
    let source = format!("{0} \x1b[2J\n{0}", Puzzle::classic().givens());
    let puzzles = Collection::parse("\x1b]0;x\x07", &source, Options::default()).unwrap();
    let launch = Launch::new(puzzles.get(0).unwrap(), Preset::open("gpso").unwrap(), 1);
    let mut screen = Screen::open(Launch { collection: Some(puzzles), ..launch });
    screen.keys("p").shows("\u{fffd}[2J").shows("\u{fffd}]0;x");
    assert!(!screen.text().contains(['\x1b', '\x07']) && !exit_summary(&screen.app.model).contains('\x1b'));
}

#[test]
fn the_exit_summary_gives_a_command_only_where_one_repeats_the_run() {
    let mut screen = Screen::of("gpso", "16x16#2");
    let command = "Repeat it with: evoku 16x16 --index 2 --preset gpso --set mutation=0.65 --seed 3";
    assert!(
        exit_summary(&screen.keys("m..").app.model).ends_with(command),
        "{}",
        exit_summary(&screen.app.model)
    );
    assert!(exit_summary(&screen.keys("m.").app.model).contains("No command repeats it"));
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
    assert_eq!(&Preset::open(taken.to_str().unwrap()).unwrap().settings, screen.app.model.run.settings());
}

#[test]
fn tested_settings_are_kept_compared_restored_and_noted_in_a_saved_preset() {
    let preset = Preset {
        stop: crate::algorithms::Budget::of_evaluations(1500),
        ..Preset::open_variant("gpso:population=20").unwrap()
    };
    let mut screen = Screen::open(Launch::new(bundled("6x6"), preset, 3));
    screen
        .keys(":0\ni")
        .finish_trials()
        .says("the chosen row is worse")
        .shows("on 1,500 evaluations")
        .shows("(now)");
    screen.keys("\x1bi").finish_trials().keys("t").finish_trials().says("the best other");
    screen
        .press(KeyCode::End)
        .shows("mutation=0.00")
        .press(KeyCode::Home)
        .keys("\n")
        .shows("Restarted with gpso");
    assert_ne!(screen.app.model.run.settings().get("mutation"), Some(Value::Number(0.0)));
    let about = screen.app.model.tuned_preset().about;
    assert!(about.starts_with("Tuned from gpso on 6x6, where ") && about.contains("of 200 runs"), "{about}");
}

#[test]
fn the_best_change_of_a_forecast_is_made_with_enter() {
    let preset = Preset {
        stop: crate::algorithms::Budget::of_evaluations(6000),
        ..Preset::open_variant("gpso:population=20,mutation=0").unwrap()
    };
    let mut screen = Screen::open(Launch::new(bundled("classic"), preset, 1));
    screen.steps(100).keys("i").finish_trials().shows("from generation 100").shows("no change");
    screen.keys("\n").shows("Set mutation=0.25.").shows("generation 100");
}

#[test]
fn a_value_can_be_typed_and_a_bad_one_is_explained() {
    let mut screen = Screen::of("gpso", "classic");
    screen
        .steps(3)
        .keys("kk:4x\n")
        .shows("restart-after must be a whole number")
        .press(KeyCode::Backspace)
        .keys("0\n");
    assert_eq!(
        screen.shows("generation 3").app.model.run.settings().get("restart-after"),
        Some(Value::Count(40))
    );
}
#[test]
fn u_brings_back_a_tuned_run_whole() {
    for keys in ["ade\n", "phard\n", "5\n\n", "5j\n\n\n\n\n\x1b", "R", "4 L"] {
        let mut screen = Screen::of("gpso", "classic");
        screen.steps(20).keys("mm").steps(20).keys(",,");
        let before = screen.text();
        screen.keys(keys).keys("u").shows("Brought back gpso on classic").keys("1");
        assert_eq!(screen.text(), before, "{keys:?}");
        screen.keys("u").shows("Undid the edit at generation 20");
    }
}

#[test]
fn a_steered_run_outlasts_many_new_starts_and_a_race_comes_back_too() {
    let mut screen = Screen::of("gpso", "classic");
    screen
        .steps(5)
        .keys("made\n")
        .shows("Press u to bring back gpso on classic")
        .keys("RRRRRRRRRRuuuuuu")
        .shows("mutation 0.70→0.65");
    screen.keys("4 CD").lacks(" C ").keys("u").shows(" C ");
}

#[test]
fn typed_and_pasted_puzzles_stay_in_the_picker() {
    let mut screen = Screen::of("gpso", "classic");
    screen.keys("p\t123\n").paste("...3..4114..3...").shows(" · custom-2").paste("...3..4114..3...");
    screen.keys("phard\np").press(KeyCode::Home).shows("custom-2").lacks("custom-3");
    screen.press(KeyCode::Down).keys("\n");
    assert_eq!(screen.app.model.run.puzzle.givens().to_string(), format!("123{}", ".".repeat(78)));
    screen.keys("p\t4567\x1b\x1bp\t").shows("4 givens");
}

#[test]
fn the_algorithm_picker_finds_a_paper_and_shows_it_for_the_chosen_preset() {
    let mut screen = Screen::of("gpso", "classic");
    screen.keys("a").shows("Source: Moraglio and Togelius");
    screen.keys("lewis").shows("Simulated annealing").shows("annealing-reheat").shows("Source: Lewis");
}

#[test]
fn the_algorithm_picker_takes_typing_and_end() {
    let mut screen = Screen::of("gpso", "classic");
    screen.keys("ade\n").shows("Differential evolution").keys("ahill\n").shows("Hill climber");
    screen.keys("a").press(KeyCode::End).keys("\n");
    assert_eq!(screen.app.model.run.preset.name, Preset::names().last().unwrap());
    screen.keys("aquux\n").shows("unknown preset 'quux'");
}

#[test]
fn the_sandbox_touches_no_run_and_saves_its_handout() {
    let (folder, sandbox) = (tempfile::tempdir().unwrap(), crate::explain::Sandbox::example(1));
    let mut screen = Screen::open(Launch::opening(Opening::Sandbox(sandbox)).unwrap());
    for key in ["m", "r", "i", "t", "c"] {
        screen.keys(key).shows("the sandbox has no run");
    }
    screen.keys("w").shows("handout").lacks("preset").press(KeyCode::Home);
    screen.paste(&format!("{}/", folder.path().display())).keys("\n").shows("Saved");
    assert!(
        std::fs::read_to_string(folder.path().join("crossover.txt")).unwrap().ends_with("\n1 5 3 4 2 7 6\n")
    );
    screen.keys("oxX").shows("Sorting crossover").shows(" of 16");
}

#[test]
fn the_stepper_stops_only_where_the_parents_differ() {
    let mut screen = Screen::of("gpso", "classic");
    screen.steps(100).keys("x");
    let mut stops = 0;
    while !screen.text().contains("Result") {
        screen.lacks("without a swap").lacks("At each position").keys("n");
        stops += 1;
    }
    assert!((2..30).contains(&stops), "{stops}");
}

#[test]
fn the_budget_is_a_row_of_the_panel_and_a_race_shares_it() {
    let mut screen = Screen::of("ga-tournament", "classic");
    screen
        .keys("k")
        .shows("↻ 40 generations")
        .keys("l")
        .shows("200,000 evals")
        .keys("hh")
        .shows("90,000 evals");
    assert!(exit_summary(&screen.app.model).ends_with("--max-evals 90000"));
    screen.keys("4 h");
    assert!(
        screen
            .app
            .model
            .race
            .as_ref()
            .unwrap()
            .lanes
            .iter()
            .all(|lane| lane.stop.evaluations == Some(80_000))
    );
}

#[test]
fn w_saves_the_chart_with_its_forks_and_marks() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = Screen::of("gpso", "classic");
    screen
        .steps(20)
        .keys(",,,,,m")
        .steps(10)
        .keys("w\t\t\t")
        .press(KeyCode::Home)
        .paste(&format!("{}/", folder.path().display()));
    screen.press(KeyCode::End).keys(".pdf\n").shows("SVG or PNG").keys(".svg\n").shows("Saved");
    let figure = std::fs::read_to_string(folder.path().join("gpso-3-chart.png.pdf.svg")).unwrap();
    assert!(
        [
            "best without the change of mutation",
            "At generation 15 the run was changed: mutation 0.70 → 0.65",
            "generations"
        ]
        .iter()
        .all(|words| figure.contains(words))
    );
}

impl Screen {
    /// Waits until the open dialog has run all its seeds.
    fn finish_trials(&mut self) -> &mut Self {
        let started = Instant::now();
        while self.text().contains("esc cancel") {
            assert!(started.elapsed() < Duration::from_secs(600), "the trials do not end");
            std::thread::sleep(Duration::from_millis(50));
        }
        self
    }

    fn of_race(presets: &[&str], puzzle: &str, evaluations: u64) -> Self {
        let stop = crate::algorithms::Budget::of_evaluations(evaluations);
        let lanes: Vec<Preset> =
            presets.iter().map(|name| Preset { stop, ..Preset::open_variant(name).unwrap() }).collect();
        let launch = Launch::new(bundled(puzzle), lanes[0].clone(), 3);
        Self::open(Launch { opening: Opening::Race(lanes), ..launch })
    }

    fn chord(&mut self, letter: char, modifiers: KeyModifiers) -> Flow {
        self.app.handle(Event::Key(KeyEvent::new(KeyCode::Char(letter), modifiers)))
    }
}

#[test]
fn a_key_that_does_nothing_says_so_in_every_view() {
    for view in ["1", "2", "3", "4 ", "5", "6", "7"] {
        let mut screen = Screen::of("gpso", "classic");
        screen.keys(view);
        for key in ["Q", "й"] {
            screen.keys(key).shows(&format!("The key {key} does nothing here. Press ? to see the keys."));
        }
    }
    Screen::of("gpso", "classic").keys("\n").shows("The key Enter does nothing here.");
}

#[test]
fn only_q_and_ctrl_c_quit() {
    let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
    for keys in ["", "?"] {
        for modifiers in [both, KeyModifiers::CONTROL, KeyModifiers::ALT] {
            assert_eq!(Screen::of("gpso", "4x4").keys(keys).chord('q', modifiers), Flow::Continue);
        }
    }
    let mut screen = Screen::of("gpso", "classic");
    assert_eq!(screen.chord('C', KeyModifiers::CONTROL), Flow::Quit);
    assert_eq!(screen.chord('C', KeyModifiers::CONTROL | KeyModifiers::SHIFT), Flow::Quit);
    assert_eq!(screen.chord('c', both), Flow::Continue);
    // AltGr, which Windows reports as Ctrl and Alt, still types.
    screen.steps(3).chord('<', both);
    screen.settle();
    assert_eq!(screen.app.model.run.snapshot().unwrap().status.now.step, 2);
}

#[test]
fn every_one_of_104_edits_can_be_undone() {
    let mut screen = Screen::of("gpso:population=10", "classic");
    screen.keys("R").keys(&"msMS".repeat(26));
    for _ in 0..104 {
        screen.keys("u").shows("Undid the edit");
    }
    screen.keys("u").shows("Brought back gpso").keys("u").shows("There is no edit to undo");
}

#[test]
fn esc_returns_to_where_the_user_was() {
    let keys = ["1", "2", "3", "4", "5", "6", "7"];
    let mut screen = Screen::of("gpso:population=10", "classic");
    for (from, first) in keys.into_iter().enumerate() {
        for second in keys.into_iter().filter(|&second| second != first) {
            assert_eq!(screen.keys(first).keys(second).keys("\x1b").app.shown, from, "{first} {second}");
        }
        for dialog in ["?", "a", "p", "w", "i", "t"] {
            if screen.keys(first).keys(dialog).app.dialog.is_some() {
                assert_eq!(screen.keys("\x1b").app.shown, from, "{first} {dialog}");
            }
        }
    }
    let mut screen = Screen::of("ga-small", "classic");
    let event = screen.keys("26lll").text();
    assert_eq!(screen.keys("i\x1b").text(), event);
    assert_eq!(screen.keys("c\x1b").text(), event);
    assert_eq!(screen.keys("\x1b").app.shown, 1);
    screen.keys("\x1b\x1b").shows("There is no earlier view");
}

#[test]
fn a_race_can_be_rewound_and_its_edits_undone() {
    let mut screen = Screen::of_race(&["gpso", "gpso-ring"], "classic", 100_000);
    let at_1000 = screen.steps(9).text();
    let at_1100 = screen.steps(1).text();
    screen.steps(9).keys("<").shows("1,900 of 2,000 evaluations");
    screen.press(KeyCode::Home).shows("100 of 2,000").press(KeyCode::End).keys(",,,,,,,,,");
    let views = |text: &str| text.lines().take(22).collect::<String>();
    assert_eq!(views(&screen.text()), views(&at_1100));
    screen.keys(",l").shows("0.75").steps(5).keys("u").shows("Undid the last edit").keys("]").keys("[");
    assert_eq!(views(&screen.lacks("0.75").shows("1,000 of 2,000").text()), views(&at_1000));
}

#[test]
fn the_lanes_of_a_race_are_compared_over_many_seeds() {
    let good = "gpso:population=10";
    let mut screen =
        Screen::of_race(&["gpso:population=10,sociality=0,mutation=0", good, good, good], "6x6", 200);
    screen.keys("i").finish_trials().shows("B, C, D: gpso population=10");
    screen.says("lane B is better than A").says("C (p = 1.000)").says("Holm");
}

/// The arrows, `hjkl`, and the keys that play and step act on whatever a view shows, and are left out.
#[test]
fn a_letter_has_one_meaning_in_every_view() {
    // Each of these has the same meaning in two views: next change, ask first, best, next grid, open a mating,
    // and restart.
    let shared = "nNAbvxr";
    let mut owners = std::collections::BTreeMap::new();
    let common = component::common::KEYS.iter().map(component::Keymap::section);
    let own = component::ViewEntry::all().into_iter().filter_map(|entry| (entry.make)().keys());
    for section in common.chain(own) {
        let labels = section.rows.iter().flat_map(|row| row.0.split(' '));
        for letter in labels.filter_map(|label| label.parse::<char>().ok()) {
            if letter.is_ascii_alphabetic() && !"hjkl".contains(letter) && !shared.contains(letter) {
                assert_eq!(owners.insert(letter, section.title), None, "{letter} in {}", section.title);
            }
        }
    }
    assert!(owners.len() > 20);
}
