//! Takes the bundled lessons as a student would, and checks that they keep the student's place.

use super::*;
use crate::explain::question::{Form, Outcome};
use crate::tui::model::{LessonState, Place};

/// For each lesson with a task, the keys that meet its goal. `h`, `l` and `j` are the arrows left, right and down.
const SOLUTIONS: &[(&str, &str)] = &[
    ("selection", "l"),
    ("mutation", "llllllllll"),
    ("permutations", "fllflllf"),
    ("survival", ":100\n"),
    ("annealing", "lllllllll"),
    ("de", "hhhhhh"),
    ("sorting", "ffllflf"),
    ("weights", "hhhhhhhhjllllllllllll"),
    ("topology", "ll"),
    ("spaces", "lflfllf"),
    ("diversity", "lllllllll"),
    ("local-search", "llllll"),
    ("ants", "l"),
];

impl Screen {
    pub(super) fn of_lesson(name: &str) -> Self {
        Self::open(Launch::opening(Opening::Lesson(Some(Lesson::find(name).unwrap()))).unwrap())
    }

    /// Opens a lesson at a page, counted from 1, as if the student had left it there.
    pub(super) fn of_page(name: &str, page: usize) -> Self {
        let lesson = Lesson::find(name).unwrap();
        let mut screen = Self::open(Launch::opening(Opening::Lesson(None)).unwrap());
        screen.app.progress.keep_place(&lesson, &Place { page: page - 1, ..Place::at_start_of(&lesson) });
        screen.keys("15\n").app.model.notice = None;
        screen
    }

    fn lesson(&self) -> &LessonState {
        self.app.lesson_state.as_ref().expect("a lesson is open")
    }

    fn phase(&self) -> Phase {
        self.lesson().phase.clone()
    }

    /// Starts the page's run if it is not running yet, and lets it go to its end at full speed.
    pub(super) fn run_the_page(&mut self) -> &mut Self {
        if self.phase() != Phase::Running {
            self.app.handle(Event::Key(KeyCode::Enter.into()));
        }
        self.app.handle(Event::Key(KeyCode::Enter.into()));
        self.wait(|app| app.lesson_state.as_ref().unwrap().phase != Phase::Running);
        self.settle();
        self
    }

    /// Answers the open question. A run that this starts is still running afterwards.
    pub(super) fn answer(&mut self, outcome: Outcome) -> &mut Self {
        let question = self.app.quiz.open.as_ref().map(|open| open.question.clone());
        let question = question.unwrap_or_else(|| panic!("nothing is asked on:\n{}", self.text()));
        let index = question.answers.iter().position(|answer| answer.is_right == (outcome == Outcome::Right));
        let typed = match (question.form, index) {
            _ if outcome == Outcome::Skipped => "\n".into(),
            (Form::Choice, Some(index)) => (index + 1).to_string(),
            (_, Some(index)) => question.answers[index].label.clone() + "\n",
            (_, None) => "999\n".into(),
        };
        for key in typed.chars() {
            self.app.handle(Event::Key(key_of(key).into()));
        }
        self
    }

    /// Waits until the window "What would help?" has finished its runs.
    pub(super) fn wait_for_dialog(&mut self) -> &mut Self {
        while self.text().contains("esc cancel") {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        self
    }

    fn page_text(&mut self) -> String {
        let page = self.app.context().page().unwrap();
        let text = self.text();
        let (top, column) = self.page_corner();
        let panel = text.lines().skip(top + 1).map(|line| line.chars().skip(column).collect::<String>());
        let names_key =
            |line: &String| page.keys.iter().any(|(key, meaning)| line.contains(&format!("{key} {meaning}")));
        let body =
            panel.take_while(|line| line.starts_with('│') && !names_key(line) && !line.contains(&page.aside));
        squeezed(&body.collect::<String>()).trim_start_matches(&page.title).trim().into()
    }

    /// The row and the column of the first corner of the page's panel, which is the lowest one with its number.
    pub(super) fn page_corner(&mut self) -> (usize, usize) {
        let page = self.app.context().page().unwrap();
        let text = self.text();
        let lines: Vec<&str> = text.lines().collect();
        let is_top = |line: &&str| {
            line.contains('╭')
                && (line.contains(&format!("╭ {}", page.title))
                    || line.contains(&format!("─ {} ╮", page.aside)))
        };
        let top = lines.iter().rposition(is_top).unwrap_or_else(|| panic!("{text}"));
        (top, lines[top][..lines[top].rfind('╭').unwrap()].chars().count())
    }
    /// Checks that all of the page is on the screen, with every number filled in.
    #[track_caller]
    fn shows_whole_page(&mut self) -> &mut Self {
        let page = self.app.context().page().unwrap();
        let expected = squeezed(&format!("{} {}", page.text, page.prompts.join(" ")));
        // A line may end at a hyphen, and the join then puts a space after it.
        assert_eq!(self.page_text().replace("- ", "-"), expected.replace("- ", "-"), "{}", self.text());
        assert!(!expected.contains('{') && self.app.model.notice.is_none(), "{}", self.text());
        for (key, meaning) in &page.keys {
            self.shows(&format!("{key} {meaning}"));
        }
        self.shows(&page.title[..page.title.len().min(20)]).shows(&page.aside)
    }

    #[track_caller]
    fn is_on_page(&mut self, number: usize) -> &mut Self {
        self.shows(&format!("page {number} of"))
    }
}

/// The words of a text, without frames and with single spaces.
fn squeezed(text: &str) -> String {
    text.replace('│', " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Runs a test for every bundled lesson, each on a thread that is named after it.
fn for_each_lesson(test: impl Fn(&Lesson) + Sync) {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons")).unwrap().count();
    assert_eq!(Lesson::bundled().len(), files, "a bundled lesson does not open");
    std::thread::scope(|scope| {
        for lesson in Lesson::bundled() {
            std::thread::Builder::new().name(lesson.id.clone()).spawn_scoped(scope, || test(lesson)).unwrap();
        }
    });
}

/// Takes a whole lesson, and gives every question and task the same outcome.
fn take(lesson: &Lesson, outcome: Outcome) {
    let mut screen = Screen::of_lesson(&lesson.id);
    for (number, page) in (1..).zip(&lesson.pages) {
        screen.is_on_page(number).shows_whole_page();

        assert!(
            screen.lesson().search().is_paused(&screen.app.model),
            "page {number} runs before it is read"
        );
        if page.goal.is_some() {
            do_task(&mut screen, outcome);
            continue;
        }
        if page.ask.is_some() {
            screen.answer(outcome);
        }
        if page.until.is_some() {
            assert!(
                page.then.is_empty() || !page.claims.is_empty(),
                "nothing checks the conclusion of page {number}"
            );
            screen.run_the_page();
        }
        screen.settle();
        screen.shows_whole_page();
        assert_ne!(screen.phase(), Phase::Diverged, "page {number}");
        for cell in page.table.iter().flatten() {
            screen.shows(cell.trim_start_matches('?'));
        }
        if page.has_guess() {
            assert!(!screen.page_text().contains("Not right"), "{}", screen.text());
        } else if page.ask.is_some() {
            let start = if outcome == Outcome::Right { "Right." } else { "Not right. The answer is" };
            assert!(screen.page_text().starts_with(start), "{}", screen.text());
        }
        screen.keys("\n");
    }
    let total = lesson.pages.iter().filter(|page| page.is_scored()).count();
    let right = if outcome == Outcome::Right { total } else { 0 };
    assert!(screen.app.lesson_state.is_none() && total > 0);
    screen.shows(&format!("1 of {} done", Lesson::bundled().len()));
    screen.shows(&format!("done: {right} of {total} right")).lacks("skipped");
}

/// Misses the goal of the open task. Then meets it or skips it, and turns the page.
fn do_task(screen: &mut Screen, outcome: Outcome) {
    let page = screen.lesson().current().clone();
    let try_it = |screen: &mut Screen| {
        _ = if page.until.is_some() { screen.run_the_page() } else { screen.keys("\n") }
    };
    if let Some(name) = &page.select {
        screen.shows(&format!("›{name}"));
    }
    try_it(screen);
    screen.says("The goal was missed").shows_whole_page();
    assert!(screen.page_text().starts_with(&page.say), "the goal is no longer shown");
    if outcome != Outcome::Right {
        screen.keys("n");
        return;
    }
    match screen.lesson().lesson.id.as_str() {
        "fitness" => {
            screen.press(KeyCode::Backspace).keys("\n\n");
            screen
                .keys("i")
                .wait_for_dialog()
                .says("rescue this run")
                .shows(" 0 of  64")
                .shows("30 of  64")
                .shows("crossover-rate=0.45");
            screen.keys("\n").shows("Set restart-after");
        }
        // The key R would draw a seed that differs from test to test.
        "luck" => screen.app.model.start_again(screen.app.model.active_preset(), Some(2)),
        id => {
            let (_, keys) = SOLUTIONS.iter().find(|(lesson, _)| *lesson == id).unwrap();
            screen.keys(keys);
        }
    }
    screen.settle();
    screen.app.model.notice = None;
    try_it(screen);
    screen.lacks("was missed").shows_whole_page().keys("\n");
}

#[test]
fn every_lesson_after_the_first_has_a_task() {
    for lesson in &Lesson::bundled()[1..] {
        assert!(lesson.pages.iter().any(|page| page.goal.is_some()), "{}", lesson.id);
    }
}

#[test]
fn a_plain_page_shows_only_its_own_parameters_and_other_views_are_whole() {
    let mut screen = Screen::of_page("weights", 6);
    screen.shows("›sociality").shows("inertia").lacks("mutation").lacks("seed");
    screen.keys("jj").shows("›sociality").keys("1").shows("mutation").shows("seed");
}

#[test]
fn a_table_hides_its_answer_until_the_question_is_answered() {
    Screen::of_page("spaces", 3).shows("6,561").lacks(" 24 ").answer(Outcome::Wrong).shows(" 24 ");
}

#[test]
fn every_lesson_is_shown_whole_at_80x24_with_right_answers() {
    for_each_lesson(|lesson| take(lesson, Outcome::Right));
}

#[test]
fn every_lesson_is_shown_whole_at_80x24_with_wrong_answers() {
    for_each_lesson(|lesson| take(lesson, Outcome::Wrong));
}

#[test]
fn backspace_escape_and_every_view_key_keep_the_place_on_every_page() {
    for_each_lesson(|lesson| {
        let mut screen = Screen::of_page(&lesson.id, lesson.pages.len());
        for number in (1..=lesson.pages.len()).rev() {
            let text = screen.is_on_page(number).page_text();
            let view = screen.app.shown;
            let phase = screen.phase();
            let is_as_before = |screen: &mut Screen| {
                assert_eq!(screen.is_on_page(number).page_text(), text);
                assert_eq!((screen.app.shown, &screen.phase()), (view, &phase), "page {number}");
            };

            screen.keys("\x1b").shows(&format!("continue at page {number} of"));
            screen.keys("\n").app.model.notice = None;
            is_as_before(&mut screen);

            for entry in component::ViewEntry::all() {
                for &key in entry.keys {
                    go_to_view(&mut screen, entry.name, key);
                    if entry.name == "lessons" {
                        screen.shows(&format!("continue at page {number} of"));
                    } else {
                        screen.is_on_page(number);
                        assert_eq!(screen.app.quiz.open.is_some(), phase == Phase::Asking, "page {number}");
                    }
                    while screen.app.shown != view {
                        screen.keys("\x1b");
                    }
                    is_as_before(&mut screen);
                }
            }
            screen.press(KeyCode::Backspace);
        }
        screen.is_on_page(1);
    });
}

/// Presses a view's key. While a question is open a digit is an answer, so then Tab leads to the view.
fn go_to_view(screen: &mut Screen, name: &str, key: char) {
    if screen.app.quiz.open.is_none() || !key.is_ascii_digit() {
        screen.keys(&key.to_string());
    }
    // The Crossover view does not open for a search without crossover, so both ways round are tried.
    for code in [KeyCode::Tab, KeyCode::BackTab] {
        for _ in component::ViewEntry::all() {
            if screen.app.context().view_name != name {
                screen.press(code);
            }
        }
    }
    screen.app.model.notice = None;
}

#[test]
fn going_back_shows_the_page_as_it_was_and_does_not_ask_again() {
    let mut screen = Screen::of_page("mutation", 2);
    screen.answer(Outcome::Wrong).run_the_page().keys("\n");
    let third_page = screen.text();
    screen.run_the_page().keys("\n").is_on_page(4).press(KeyCode::Backspace);
    assert_eq!(screen.page_text(), squeezed(&screen.lesson().current().say));
    assert_eq!(screen.text().lines().nth_back(1), third_page.lines().nth_back(1), "the run's status differs");
    screen.press(KeyCode::Backspace).is_on_page(2).shows("answered this question already").lacks("1) ");
    screen.run_the_page().shows("Your answer was wrong.");
}

#[test]
fn a_digit_that_is_no_option_is_refused_and_a_question_survives_other_events() {
    let mut screen = Screen::of_page("permutations", 2);
    let asked = screen.text();
    assert_eq!(screen.keys("ll").shows("esc return to the page").keys("\x1b").text(), asked);
    let mut screen = Screen::of_page("ga", 5);
    screen.keys("5").shows("The answers are numbered 1, 2, 3 and 4");
    screen.keys("3").shows("Right.").keys("7\x1b").shows("Right.");
}

#[test]
fn escape_returns_to_the_event_that_was_left_unless_the_run_has_moved() {
    let mut screen = Screen::of_page("ga", 6);
    let of_page = screen.text();
    let later_event = screen.keys("ll").text();
    assert_eq!(screen.keys("x\x1b").text(), later_event);
    assert_eq!(screen.keys("1").steps(3).keys("\x1b").text(), of_page);
}

#[test]
fn an_answer_may_have_a_decimal_comma_and_may_be_pasted() {
    Screen::of_page("selection", 4).keys("1,1").shows("answer: 1,1_").keys("\n").shows("Right.");
    Screen::of_page("selection", 4).paste("1,1").keys("\n").shows("Right.");
}

#[test]
fn skipped_questions_and_tasks_are_counted() {
    let mut screen = Screen::of_page("selection", 4);
    screen.answer(Outcome::Right).keys("\n").run_the_page().keys("\nn");
    screen.shows("done: 1 of 2 right, 1 skipped").lacks("✓");
}

#[test]
fn enter_tries_a_missed_task_again_and_does_not_finish_the_lesson() {
    let mut screen = Screen::of_page("selection", 6);
    screen.run_the_page().run_the_page().shows("The goal was missed").shows("enter try again");
    screen.press(KeyCode::Right).run_the_page().shows("You reached").shows("enter finish");
}

#[test]
fn a_page_is_true_even_after_the_student_has_changed_the_run() {
    let mut screen = Screen::of_page("mutation", 1);
    screen.run_the_page().keys("MMMM").steps(3).shows("The run has changed");
    screen.keys("\n").answer(Outcome::Right).run_the_page().shows("Right. The best fitness is still");

    let mut screen = Screen::of_page("mutation", 1);
    screen.keys("MMMMMMMM").run_the_page().shows("You have changed this run");
    screen.keys("\n").run_the_page().says("the diversity has fallen to 0%");
}

#[test]
fn a_long_page_scrolls_and_a_lesson_file_is_continued_from_the_list() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.ron");
    let long = format!("First {} last.", "word ".repeat(250));
    let pages = format!(r#"(start: sandbox, say: "Short."), (say: "{long}")"#);
    std::fs::write(&path, format!(r#"(version: 1, title: "Why mutation", pages: [{pages}])"#)).unwrap();
    let mut screen = Screen::of_lesson(path.to_str().unwrap());
    screen.keys("\n").shows("First").lacks("last.").shows("more text");
    while !screen.text().contains("last.") {
        screen.press(KeyCode::PageDown).shows("page 2 of 2");
    }
    screen.keys("\x1b").shows("continue at page 2 of 2").keys("\n").shows("First");
}

#[test]
fn asking_first_hides_the_answer_explains_a_wrong_one_and_counts() {
    let mut screen = Screen::of("ga-small:crossover=uniform", "classic");
    screen.keys("gAl").shows("1) ");
    assert!(screen.app.quiz.veils_the_view());
    screen.answer(Outcome::Wrong).says("Not right. The answer is \"G (205)\".").shows("0 of 1 right");
    screen.keys("xn").answer(Outcome::Right).shows("Right.").shows("1 of 2 right");
    screen.keys("n").answer(Outcome::Skipped).shows("1 of 3 right, 1 skipped");
    screen.keys("Al").lacks("Type your answer");
}

#[test]
fn a_table_of_any_shape_is_drawn_or_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.ron");
    let write = |table: &str| {
        let page = format!(r#"(start: sandbox, say: "Look.", table: {table})"#);
        std::fs::write(&path, format!(r#"(version: 4, title: "T", pages: [{page}])"#)).unwrap();
        path.to_str().unwrap()
    };
    let wide = format!("[[{}], []]", format!("\"{}\",", "x".repeat(200)).repeat(400));
    let tall = format!("[{}]", r#"["a", "?b"],"#.repeat(500));
    for table in ["[[]]", &wide, &tall] {
        Screen::of_lesson(write(table)).shows("Example").shows("Look.");
    }
    let refused = Lesson::find(write(&format!("[[\"{}\"]]", "x".repeat(70_000))));
    assert!(refused.is_err_and(|error| format!("{error:#}").contains("over 200 characters")));
}
