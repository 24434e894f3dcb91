//! Checks the numbers and facts that the bundled lessons state, against the real operators and runs.

use super::*;
use crate::experiment::SeedTests;
use crate::explain::question::Outcome;
use crate::run::Run;
use crate::run::testing::after;
use crate::sudoku::testing::solution_of;
use crate::sudoku::{Cell, UnitKind};
use crate::support::text;
use crate::tui::model::Ask;

/// For a lesson and a page, what both the page and the view above it must show.
const SHARED_FACTS: &[(&str, usize, &[&str])] = &[
    ("ga", 6, &["193"]),
    ("ga", 7, &["201", "202"]),
    ("selection", 4, &["201", "184"]),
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
    let mut swarm = run_of("gpso", "hard", 1);
    swarm.finish();
    let solution = solution_of(&bundled("hard"));
    let wrong_cells = swarm.best().values().zip(solution.values()).filter(|(a, b)| a != b).count();
    assert!(is_at_local_optimum(&swarm) && wrong_cells > 10);

    let climber = after(300, run_of("annealing:temperature=0,cooling=0", "medium", 2));
    assert!(is_at_local_optimum(&climber) && climber.evaluations() - climber.found_at() > 20_000);
    assert!(written("annealing", 5).0.contains(&format!("a fitness of {}", climber.fitness())));
}

#[test]
fn the_annealing_lesson_gives_the_probabilities_that_the_search_uses() {
    let (page, right) = written("annealing", 3);
    let right = right.unwrap();
    assert!(page.contains("d = 2 and T = 2?") && page.contains("T = 0.45"));
    // The next page shows a real move that loses 2 points at this temperature.
    let view = view_text(&mut Screen::of_page("annealing", 4));
    let is_right = |word: &str| word.parse().is_ok_and(|shown: f64| (100.0 * shown - right).abs() < 0.5);
    assert!(
        view.split(|c: char| !c.is_ascii_digit() && c != '.').any(is_right),
        "{right}% is not on:\n{view}"
    );
    let at_low_temperature = (right / 100.0).powf(2.0 / 0.45);
    assert!(page.contains(&format!("only {}", text::percent(at_low_temperature))));
}

#[test]
fn the_one_point_child_lacks_the_digits_that_the_lesson_says() {
    let start = Lesson::find("permutations").unwrap().pages[0].start.clone().unwrap();
    let result = start.sandbox().unwrap().unwrap().frames().pop().unwrap();
    let child: Vec<String> = result.child.iter().map(|&gene| result.inputs.show(gene)).collect();
    let missing: Vec<u8> = (1..=9).filter(|digit| !child.contains(&digit.to_string())).collect();
    let (page, right) = written("permutations", 2);
    assert_eq!(right, Some(missing.len() as f64));
    assert!(page.contains(&format!("{} will be missing", text::listed(missing))));
}

#[test]
fn the_distances_are_shown_only_on_the_pages_that_explain_them() {
    for (number, sum) in [(3, "4 + 4 = 8"), (8, "3 + 5 > 6")] {
        assert!(view_text(&mut Screen::of_page("permutations", number)).contains(sum));
        assert!(!view_text(&mut Screen::of_page("permutations", number - 2)).contains(sum));
    }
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
    for (lesson, number, answer) in [("permutations", 5, "2"), ("permutations", 7, "9")] {
        Screen::of_page(lesson, number).answer(Outcome::Skipped).shows(&format!("The answer is {answer}."));
    }
}

#[test]
fn the_luck_lesson_gives_the_numbers_of_the_real_comparison() {
    let presets = ["gpso", "gpso:mutation=0.5", "gpso-ring"].map(|name| Preset::open_variant(name).unwrap());
    let experiment = SeedTests::new(Puzzle::classic(), presets.to_vec(), 200);
    experiment.test(presets.into(), Arc::new(|| {})).wait(|_| {});
    let [usual, lower, ring] = &experiment.results()[..] else { unreachable!() };
    let (page, right) = written("luck", 4);
    assert_eq!(right, Some(usual.success().successes as f64));
    assert!(page.contains(&format!("0.5 solves {}", lower.success().successes)));
    assert!(!lower.against(usual).is_significant());
    assert!(ring.against(usual).is_significant() && ring.success().rate() < 0.5);
}
