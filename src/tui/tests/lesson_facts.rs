//! Checks the numbers and facts that the bundled lessons state, against the real operators and runs.

use super::*;

use crate::explain::question::Outcome;
use crate::operators::distance::hamming;
use crate::run::testing::{after, fingerprint};
use crate::run::{Condition, Run, Status, Stop};
use crate::sudoku::testing::solution_of;
use crate::sudoku::{Cell, UnitKind};
use crate::support::text;
use crate::tui::model::Ask;

/// For a lesson and a page, what both the page and the view above it must show.
const SHARED_FACTS: &[(&str, usize, &[&str])] = &[
    ("ga", 6, &["193"]),
    ("ga", 7, &["201", "202"]),
    ("selection", 4, &["201", "184"]),
    ("ga", 5, &["197"]),
    ("annealing", 4, &["206", "204", "0.368", "0.067"]),
];

/// All that a page says, and the right answer if its question asks for a number.
fn written(lesson: &str, number: usize) -> (String, Option<f64>) {
    let lesson = Lesson::find(lesson).unwrap();
    let page = &lesson.pages[number - 1];
    let right = match page.ask {
        Some(Ask::Number { right, .. }) => Some(right),
        _ => None,
    };
    (format!("{} {}", page.say, page.then), right)
}

/// The screen without the lesson's page.
fn view_text(screen: &mut Screen) -> String {
    let text = screen.text();
    let lines: Vec<&str> = text.lines().collect();
    let (top, column) = screen.page_corner();
    let beside = lines[top..].iter().map(|line| line.chars().take(column).collect::<String>());
    lines[..top].join("\n") + &text::joined(beside, "\n")
}
fn run_of(preset: &str, puzzle: &str, seed: u64) -> Run {
    Run::new(&bundled(puzzle), &Preset::open_variant(preset).unwrap(), seed)
}

/// Whether no swap within a row raises the fitness of the best grid.
fn is_at_local_optimum(run: &Run) -> bool {
    let fitness_after_swap = |first: Cell, second: Cell| {
        let mut grid = run.best().clone();
        grid.bytes_mut().swap(first.index(), second.index());
        grid.fitness()
    };
    let mut rows = run.state.search.problem.units(UnitKind::Row).iter().map(|unit| &unit.free);
    rows.all(|free| free.iter().all(|&a| free.iter().all(|&b| fitness_after_swap(a, b) <= run.fitness())))
}

#[test]
fn a_page_shows_the_numbers_that_it_talks_about() {
    for &(lesson, number, facts) in SHARED_FACTS {
        let (page, _) = written(lesson, number);
        let view = view_text(&mut Screen::of_page(lesson, number));
        for fact in facts {
            assert!(page.contains(fact) && view.contains(fact), "{fact} in {lesson}, page {number}:\n{view}");
        }
    }
}

#[test]
fn the_stuck_grids_are_local_optima_far_from_the_solution() {
    let stuck = after(150, run_of("ga-textbook", "classic", 3));
    let solution = solution_of(&bundled("classic"));
    let wrong_cells = stuck.best().values().zip(solution.values()).filter(|(a, b)| a != b).count();
    assert!(is_at_local_optimum(&stuck) && wrong_cells == 17);

    let climber = after(300, run_of("annealing:temperature=0,cooling=0", "medium", 2));
    assert!(is_at_local_optimum(&climber) && climber.evaluations() - climber.found_at() > 20_000);
    assert!(written("annealing", 5).0.contains(&format!("a fitness of {}", climber.fitness())));
}

#[test]
fn the_annealing_lesson_gives_the_probabilities_that_the_search_uses() {
    let (page, right) = written("annealing", 3);
    let right = right.unwrap();
    assert!(page.contains("d = 2 and T = 2?") && page.contains("T = 0.2"));
    // The next page shows a real move that loses 2 points at this temperature.
    let view = view_text(&mut Screen::of_page("annealing", 4));
    let is_right = |word: &str| word.parse().is_ok_and(|shown: f64| (100.0 * shown - right).abs() < 0.5);
    assert!(
        view.split(|c: char| !c.is_ascii_digit() && c != '.').any(is_right),
        "{right}% is not on:\n{view}"
    );
    let at_low_temperature = (right / 100.0).powf(2.0 / 0.2);
    assert!(page.contains(&format!("almost {}", text::percent(at_low_temperature))));
}

#[test]
fn the_one_point_child_lacks_the_digits_that_the_lesson_says() {
    let start = Lesson::find("permutations").unwrap().pages[0].start.clone().unwrap();
    let result = start.sandbox().unwrap().unwrap().frames().pop().unwrap();
    let child: Vec<String> = result.child.iter().map(|&gene| result.inputs.show(gene)).collect();
    let missing: Vec<u8> = (1..=9).filter(|digit| !child.contains(&digit.to_string())).collect();
    let (page, right) = written("permutations", 1);
    assert_eq!(right, Some(missing.len() as f64));
    assert!(page.contains(&format!("lacks {}", text::listed(missing))));
}

#[test]
fn the_distances_appear_after_the_answer_and_agree_with_it() {
    for (lesson, number, sum) in [("sorting", 3, "2 + 1 = 3"), ("spaces", 2, "= 8")] {
        let mut screen = Screen::of_page(lesson, number);
        assert!(!view_text(&mut screen).contains(sum));
        screen.answer(Outcome::Right).shows("It lies between them").shows(sum);
    }
}

#[test]
fn the_generation_view_gives_the_answers_about_replacement() {
    let survivors = |lesson, number| {
        let start =
            Lesson::find(lesson).unwrap().pages[..number].iter().rev().find_map(|page| page.start.clone());
        let search = start.unwrap().search().unwrap().unwrap();
        let run = after(1, Run::new(&search.puzzle, &search.presets[0], search.seed));
        let population = fingerprint(&run).2.remove(0);
        (0..population.size())
            .map(|place| f64::from(population.evaluation(place).fitness))
            .collect::<Vec<_>>()
    };
    for (lesson, number) in [("ga", 8), ("survival", 3)] {
        assert_eq!(survivors(lesson, number).into_iter().reduce(f64::min), written(lesson, number).1);
    }
    assert_eq!(survivors("survival", 1).into_iter().reduce(f64::max), written("survival", 1).1);
    let mut screen = Screen::of_page("survival", 2);
    screen.lacks("survives").answer(Outcome::Right).settle();
    let view = view_text(&mut screen);
    let children =
        view.lines().filter(|line| line.trim_end_matches(['│', ' ']).ends_with("survives")).count();
    assert_eq!(Some(children as f64), written("survival", 2).1);
}

/// What the lessons say of an algorithm in general: its preset, a puzzle, a number of steps, and what then holds.
const GENERAL_CLAIMS: &[(&str, &str, u64, Condition)] = &[
    ("ga-textbook:tournament=1", "classic", 60, Condition::FitnessBelow(222)),
    (
        "ga-textbook:tournament=1,survival=steady-state,replaced=200",
        "classic",
        60,
        Condition::FitnessBelow(222),
    ),
    ("ga-textbook:tournament=20", "classic", 60, Condition::DiversityBelow(0.25)),
    ("ga-textbook:mutation=0,tournament=10", "classic", 60, Condition::DiversityBelow(0.15)),
    ("ga-textbook:crossover=order", "classic", 60, Condition::FitnessBelow(226)),
    ("ga-textbook:crossover=cycle", "classic", 60, Condition::FitnessAtLeast(230)),
    ("annealing:temperature=2,cooling=0", "medium", 300, Condition::FitnessBelow(232)),
    ("de-geometric:population=50,scale=0", "classic", 100, Condition::DiversityBelow(0.1)),
    ("de-geometric:population=50,scale=1", "classic", 100, Condition::FitnessBelow(230)),
    ("de", "classic", 300, Condition::DiversityAbove(0.9)),
    ("gpso:sociality=0,memory=0.6", "classic", 200, Condition::DiversityAbove(0.85)),
    ("gpso:sociality=0.6,memory=0", "classic", 200, Condition::DiversityBelow(0.35)),
    ("gpso-ring", "classic", 80, Condition::DiversityAbove(0.8)),
    ("gpso-global", "classic", 80, Condition::DiversityBelow(0.5)),
    ("ga-hamming:population=500,crossover=uniform", "classic", 60, Condition::FitnessBelow(222)),
    ("memetic-replace-worst:population=20", "hard", 30, Condition::DiversityBelow(0.3)),
    ("memetic-rts:population=20,window=20", "hard", 30, Condition::DiversityAbove(0.4)),
    ("memetic:population=20", "hard", 30, Condition::DiversityAbove(0.4)),
    ("ants:deposit=0", "25x25", 30, Condition::Unsolved),
];

#[test]
fn what_the_lessons_say_in_general_holds_for_nearly_every_seed() {
    for &(preset, puzzle, steps, claim) in GENERAL_CLAIMS {
        let holds = |&seed: &u64| claim.holds(&Status::of(&after(steps, run_of(preset, puzzle, seed))));
        let count = (1..=20).filter(holds).count();
        assert!(count >= 18, "{claim:?} holds for only {count} of 20 runs of {preset}");
    }
}

#[test]
fn a_middle_tenure_and_a_deposit_solve_more_often() {
    let solved = |preset, puzzle, steps| {
        (1..=20)
            .filter(|&seed| after(steps, run_of(preset, puzzle, seed)).stop() == Some(Stop::Solved))
            .count()
    };
    let middle = solved("tabu:tenure=6", "medium", 600);
    assert!(middle > 2 * solved("tabu:tenure=0", "medium", 600));
    assert!(middle > 2 * solved("tabu:tenure=100", "medium", 600));
    assert!(solved("ants:deposit=0.05", "25x25", 30) > 10);
}

#[test]
fn without_a_tenure_the_search_of_the_lesson_makes_one_swap_again_and_again() {
    let mut screen = Screen::of_page("local-search", 2);
    for _ in 0..10 {
        screen.shows("▶ r8c7 and r8c9").keys(">");
    }
}

#[test]
fn the_particles_of_the_lesson_have_about_25_wrong_cells() {
    let solution = solution_of(&bundled("classic"));
    let swarm = fingerprint(&after(100, run_of("gpso", "classic", 1))).2.remove(0);
    let wrong: u32 = (0..swarm.size()).map(|place| hamming(swarm.genes(place), solution.bytes())).sum();
    assert!((2000..3000).contains(&wrong), "{wrong}");
}

#[test]
fn the_summaries_answer_the_questions_about_them() {
    let parents = written("ga", 9).1.unwrap();
    Screen::of_page("ga", 9).shows(&format!("{parents} of 10"));

    let view = view_text(&mut Screen::of_page("mutation", 4));
    let (_, after_heading) = view.split_once("mutations").unwrap();
    let counts = after_heading.split(|c: char| !c.is_ascii_digit()).filter_map(|word| word.parse().ok());
    let [raised, unchanged, lowered] = counts.take(3).collect::<Vec<u32>>()[..] else { panic!("{view}") };
    assert!(lowered > raised + unchanged, "{view}");
}

#[test]
fn the_questions_of_the_views_have_the_answers_that_the_conclusions_explain() {
    for (lesson, number, answer) in [("permutations", 2, "2"), ("permutations", 3, "9")] {
        Screen::of_page(lesson, number).answer(Outcome::Skipped).shows(&format!("The answer is {answer}."));
    }
}

#[test]
fn the_luck_lesson_gives_the_numbers_of_the_real_comparison() {
    let mut screen = Screen::of_page("luck", 4);
    let figures = ["147 of 200", "135 of 200", "67–79%", "61–74%"];
    assert!(figures.iter().all(|figure| screen.text().contains(figure)));
    screen.keys("i").wait_for_dialog().shows("p = 0.554").says("What does p show?").lacks("70%      80%");
    assert!(figures.iter().all(|figure| screen.text().contains(figure)));
    assert!(written("luck", 4).0.contains("p = 0.554"));
}
