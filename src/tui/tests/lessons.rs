//! The bundled lessons, played through, and the facts that their words state.

use super::*;
use crate::experiment::Trials;
use crate::explain::question::Form;
use crate::run::Run;
use crate::run::testing::after;
use crate::sudoku::testing::solution_of;
use crate::sudoku::{Grid, UnitKind};

/// For each lesson with a goal, changes that meet it.
const SOLUTIONS: [(&str, &[(&str, &str)]); 5] = [
    ("selection", &[("tournament", "3")]),
    ("mutation", &[("mutation", "1")]),
    ("survival", &[("replaced", "20")]),
    ("annealing", &[("temperature", "0.45")]),
    ("weights", &[("mutation", "0.7"), ("sociality", "0.2"), ("memory", "0.6")]),
];

/// What is on screen at a page that speaks of it.
const SEEN: [(&str, usize, &str); 18] = [
    ("ga", 2, "tournament of 3"),
    ("ga", 3, "worse than its best parent's 201"),
    ("ga", 4, "child e, mutation swaps"),
    ("ga", 5, "elitism keeps it"),
    ("ga", 6, "4 of 10 became parents"),
    ("selection", 3, "184"),
    ("selection", 3, "201"),
    ("permutations", 2, "child 9 3 2"),
    ("permutations", 4, "is 1 3 7 4 2 6 5 8 9"),
    ("survival", 2, "parents and children together"),
    ("survival", 3, "worst 2 parents"),
    ("selection", 4, "A roulette B rank"),
    ("annealing", 5, "temperature now 0.58"),
    ("de", 1, "takes a turn as the target"),
    ("de", 3, "is as good as B"),
    ("sorting", 4, "1 5 3 4 2 7 6"),
    ("sorting", 6, "weight"),
    ("spaces", 1, "weight"),
];

impl Screen {
    fn of_lesson(name: &str) -> Self {
        Self::open(Launch::opening(Opening::Lesson(Some(Lesson::find(name).unwrap()))).unwrap())
    }

    fn phase(&self) -> &Phase {
        &self.app.lesson_state.as_ref().unwrap().phase
    }

    fn run_the_page(&mut self) {
        self.app.handle(Event::Key(KeyCode::Enter.into()));
        self.wait(|app| !matches!(app.lesson_state.as_ref().unwrap().phase, Phase::Waiting(_)));
        self.settle();
    }

    fn answer(&mut self, rightly: bool) {
        let question = self.app.quiz.open.as_ref().map(|open| open.question.clone());
        let question = question.unwrap_or_else(|| panic!("nothing is asked on:\n{}", self.text()));
        let place = question.answers.iter().position(|answer| answer.is_right == rightly);
        let typed = match (question.form, place) {
            (Form::Choice, Some(place)) => (place + 1).to_string(),
            (_, Some(place)) => question.answers[place].label.clone() + "\n",
            (_, None) => "999\n".into(),
        };
        typed.chars().for_each(|key| _ = self.app.handle(Event::Key(key_of(key).into())));
        self.app.refresh(Instant::now());
    }

    /// The whole of the page's words, however they are wrapped.
    #[track_caller]
    fn shows_the_page(&mut self) -> String {
        let (words, suggestion) = self.app.lesson_state.as_ref().unwrap().words(&self.app.model);
        let all = format!("{words} {suggestion}");
        assert!(
            !all.contains('{') && !matches!(self.app.model.notice, Some(model::Notice::Refusal(_))),
            "{}",
            self.text()
        );
        all.split_whitespace().for_each(|word| _ = self.shows(word));
        words
    }

    fn turn_to(&mut self, page: usize) -> &mut Self {
        while self.app.lesson_state.as_ref().unwrap().page + 1 < page {
            match self.phase() {
                Phase::Waiting(_) => self.run_the_page(),
                _ => _ = self.app.handle(Event::Key(KeyCode::Enter.into())),
            }
            self.wait(App::is_settled);
        }
        self.settle();
        self
    }
}

fn play(name: &str, lesson: &Lesson, rightly: bool) {
    let mut screen = Screen::of_lesson(name);
    for (number, page) in (1..).zip(&lesson.pages) {
        screen.settle();
        screen.shows_the_page();
        if page.ask.is_some() {
            screen.answer(rightly);
        }
        if matches!(screen.phase(), Phase::Waiting(_)) {
            screen.run_the_page();
        }
        if page.goal.is_some() {
            screen.shows("Not this time");
        }
        if page.goal.is_some() && rightly {
            let (_, changes) = SOLUTIONS.iter().find(|(lesson, _)| *lesson == name).unwrap();
            screen.app.model.adopt(screen.app.model.active_preset().settings.with(changes).unwrap());
            screen.keys("r").run_the_page();
            screen.lacks("Not this time");
        }
        assert!(*screen.phase() != Phase::Strayed, "{name}, page {number}:\n{}", screen.text());
        assert!(
            page.until.is_none() || page.goal.is_some() || !page.claims.is_empty(),
            "{name}, page {number}"
        );
        let words = screen.shows_the_page();
        assert!(
            page.ask.is_none() || words.starts_with(if rightly { "Right." } else { "No, the answer is" }),
            "{words}"
        );
        let shown = screen.text().replace('│', " ").split_whitespace().collect::<Vec<_>>().join(" ");
        for (.., fact) in SEEN.iter().filter(|seen| (seen.0, seen.1) == (name, number)) {
            assert!(shown.contains(fact), "{name}, page {number}: '{fact}' is not on:\n{}", screen.text());
        }
        screen.app.handle(Event::Key(KeyCode::Enter.into()));
    }
    let tasks = lesson.pages.iter().filter(|page| page.ask.is_some() || page.goal.is_some()).count();
    assert!(screen.app.lesson_state.is_none() && lesson.pages.iter().any(|page| page.ask.is_some()));
    screen.shows("1 of 14 done").shows(&format!("{} of {tasks} right ✓", if rightly { tasks } else { 0 }));
}

#[test]
fn every_lesson_plays_to_its_end_with_right_and_with_wrong_answers() {
    assert_eq!(Lesson::bundled().len(), 14);
    std::thread::scope(|scope| {
        for (name, lesson) in Lesson::bundled() {
            scope.spawn(move || [true, false].map(|rightly| play(name, lesson, rightly)));
        }
    });
}

#[test]
fn a_conclusion_goes_when_its_suggestion_is_followed() {
    let mut screen = Screen::of_lesson("weights");
    screen.turn_to(4).run_the_page();
    screen.shows("step 25").shows("Diversity is 0%").keys("MMMM").steps(3);
    screen.lacks("Diversity is 0%").shows("your own experiment");
}

fn run_of(preset: &str, puzzle: &str, seed: u64) -> Run {
    Run::new(&bundled(puzzle), &Preset::open_variant(preset).unwrap(), seed)
}

fn has_no_swap_up(run: &Run) -> bool {
    let problem = &run.state.search.problem;
    let swapped = |first: crate::sudoku::Cell, second: crate::sudoku::Cell| {
        let mut grid: Grid = run.best().clone();
        grid.bytes_mut().swap(first.index(), second.index());
        grid.fitness()
    };
    let mut rows = problem.units(UnitKind::Row).iter().map(|unit| &unit.free);
    rows.all(|free| free.iter().all(|&a| free.iter().all(|&b| swapped(a, b) <= run.fitness())))
}

#[test]
fn the_stuck_grids_are_local_optima_far_from_the_solution() {
    let mut swarm = run_of("gpso", "hard", 1);
    swarm.finish();
    let solution = solution_of(&bundled("hard"));
    assert!(
        has_no_swap_up(&swarm)
            && swarm.best().values().zip(solution.values()).filter(|(a, b)| a != b).count() > 10
    );
    let cold = after(300, run_of("annealing:temperature=0,cooling=0", "medium", 2));
    assert!(has_no_swap_up(&cold) && cold.evaluations() - cold.found_at() >= 20_000);
}

#[test]
fn the_lessons_sums_are_right() {
    assert_eq!(
        [2.0, 0.45].map(|temperature: f64| (100.0 * (-2.0 / temperature).exp()).round() as u8),
        [37, 1]
    );
    Screen::of_lesson("permutations").keys("3\n").press(KeyCode::End).shows("is 1 2 3 4 2 6 5 1 4");
    let text = Screen::of_lesson("mutation").turn_to(4).text();
    let counts =
        text.split("mutations:").nth(1).unwrap().split_whitespace().filter_map(|word| word.parse().ok());
    let counts: Vec<u32> = counts.take(3).collect();
    assert!(counts[2] > counts[0] + counts[1], "{text}");
}

#[test]
fn the_luck_lesson_gives_the_luck_tests_figures() {
    let presets = ["gpso", "gpso:mutation=0.5", "gpso-ring"].map(|name| Preset::open_variant(name).unwrap());
    let trials = Trials::start(Puzzle::classic(), presets.into(), 200, Arc::new(|| {}));
    while trials.progress() < 1.0 {
        std::thread::sleep(Duration::from_millis(10));
    }
    let [paper, less, ring] = &trials.tallies()[..] else { unreachable!() };
    assert_eq!([paper, less].map(|tally| tally.success().successes), [147, 135]);
    assert!(
        !less.against(paper).is_significant()
            && ring.against(paper).is_significant()
            && ring.success().share() < 0.5
    );
}

#[test]
fn asking_first_hides_the_answer_explains_a_wrong_one_and_counts() {
    let mut screen = Screen::of("ga-small:crossover=uniform", "classic");
    screen.keys("gAl").shows("Who wins this tournament?").lacks("is the fittest").answer(false);
    screen
        .shows("No, the answer is \"G (205)\".")
        .shows("beats")
        .shows("0 of 1 right")
        .keys("xn")
        .shows("Which value")
        .answer(true);
    screen.shows("Right.").shows("1 of 2 right").keys("Al").lacks("Which value");
}
