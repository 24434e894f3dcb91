//! Budgets in generations, the log of every generation, and the assignment that the manual walks through.

use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::desk::{CLASSIC, Desk, repository};

const HEADER: &str =
    "preset,settings,puzzle,seed,step,evaluations,best,mean,worst,diversity,preset_id,puzzle_id,sweep";

impl Desk {
    /// The rows of a log in a fixed order, because the threads of a sweep finish in any order.
    fn sorted_rows(&self, name: &str) -> Vec<String> {
        let log = self.read(name);
        assert_eq!(log.lines().next(), Some(HEADER));
        let mut rows: Vec<String> = log.lines().skip(1).map(String::from).collect();
        rows.sort();
        rows
    }

    /// Kills a command once the file `name` has this many lines.
    pub fn kill_after(&self, command: &str, name: &str, lines: usize) {
        let mut child = self.command(command).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let started = Instant::now();
        while child.try_wait().unwrap().is_none()
            && self.read(name).lines().count() < lines
            && started.elapsed() < Duration::from_secs(120)
        {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(self.read(name).lines().count() >= lines, "evoku {command} wrote too little");
    }
}

#[test]
fn the_first_limit_that_is_reached_ends_the_run() {
    let desk = Desk::new();
    for (limits, steps, stop) in [
        ("--max-steps 7", 7, "steps"),
        ("--max-generations 7 --max-evals 5000 --max-seconds 1000", 7, "steps"),
        ("--max-generations 7 --max-evals 400", 3, "evaluations"),
    ] {
        let run = &desk.runs(&format!("hard --seed 1 {limits}"))[0];
        assert_eq!(run["steps"], steps, "{limits}");
        assert_eq!(run["stop"], stop, "{limits}");
    }
    assert!(desk.run("solve --max-generations 0").err.contains("a whole number from 1"));
}

#[test]
fn solve_and_sweep_write_the_same_log_and_it_changes_no_run() {
    let desk = Desk::new();
    let options = "--preset ga-small --set mutation=0.3 --runs 3 --seed 1 --max-generations 20";
    assert_eq!(desk.runs(&format!("hard {options} --log solve.csv")), desk.runs(&format!("hard {options}")));
    desk.out(&format!("sweep --puzzle hard {options} --out runs.csv --log sweep.csv"));
    let rows = desk.sorted_rows("solve.csv");
    assert_eq!(rows.len(), 3 * 21);
    assert!(rows[0].starts_with("ga-small,mutation=0.30,hard,1,0,"));
    // Only the last cell differs, which is the id of the sweep.
    let of_sweep = desk.sorted_rows("sweep.csv");
    assert_eq!(rows, of_sweep.iter().map(|row| &row[..=row.rfind(',').unwrap()]).collect::<Vec<_>>());
}

#[test]
fn a_log_is_written_while_its_run_goes_on() {
    let desk = Desk::new();
    let unsolvable = CLASSIC.replacen('.', "1", 1);
    desk.kill_after(&format!("solve {unsolvable} --max-steps 1000000000 --log log.csv"), "log.csv", 10);
}

#[test]
fn a_resumed_sweep_neither_loses_nor_repeats_a_row_of_its_log() {
    let desk = Desk::new();
    let sweep = "sweep --preset ga-small --vary mutation=0.3,0.7 --puzzle hard --runs 20 --max-steps 50";
    desk.out(&format!("{sweep} --out whole.csv --log whole-log.csv"));
    let expected = desk.sorted_rows("whole-log.csv");
    assert_eq!(expected.len(), 40 * 51);

    let sweep = format!("{sweep} --out runs.csv --log log.csv");
    desk.kill_after(&sweep, "runs.csv", 5);
    desk.out(&sweep);
    assert_eq!(desk.sorted_rows("log.csv"), expected);

    // A kill seldom falls inside a write, so here the files are cut by hand. Either may be ahead of the other.
    for (results_kept, log_kept) in [(0.5, 1.0), (1.0, 0.5), (0.3, 0.6), (1.0, 0.0), (1.0, 1.0)] {
        for (name, kept) in [("runs.csv", results_kept), ("log.csv", log_kept)] {
            let contents = desk.read(name);
            desk.write(name, &contents[..(contents.len() as f64 * kept) as usize]);
        }
        desk.out(&sweep);
        assert_eq!(desk.sorted_rows("log.csv"), expected);
        assert_eq!(desk.read("runs.csv").lines().count(), 41);
    }
}

#[test]
fn no_log_is_overwritten_unasked() {
    let desk = Desk::new();
    desk.out("sweep --runs 2 --max-steps 5 --out runs.csv --log log.csv");
    desk.out("sweep --runs 2 --max-steps 3 --out shorter.csv");
    desk.out("sweep --runs 2 --max-steps 5 --preset de --out other.csv");
    desk.out("sweep --runs 2 --max-steps 5 --max-seconds 100 --out timed.csv");
    let before = [desk.read("log.csv"), desk.read("runs.csv")];
    for (line, cause) in [
        ("solve --log log.csv", "--force"),
        ("solve --log log.csv --force --set mutation=7", "from 0 to 1"),
        ("solve --log log.png", "a log is CSV"),
        ("sweep --runs 2 --max-steps 9 --out new.csv --log log.csv", "cannot resume"),
        ("sweep --runs 2 --max-steps 3 --out shorter.csv --log log.csv", "different sweep"),
        ("sweep --runs 2 --max-steps 5 --preset de --out other.csv --log log.csv", "different sweep"),
        ("sweep --runs 2 --max-steps 5 --preset de --out other.csv --log runs.csv", "something else"),
        ("sweep --runs 2 --max-steps 5 --max-seconds 100 --out timed.csv --log late.csv", "time limit"),
        ("sweep --out new.csv --log ./new.csv", "same file"),
        ("report log.csv", "--plot generations"),
        ("report runs.csv --plot diversity", "--log"),
    ] {
        let ran = desk.run(line);
        assert!(ran.status == 2 && ran.err.contains(cause), "evoku {line}: {}", ran.err);
    }
    assert_eq!([desk.read("log.csv"), desk.read("runs.csv")], before);
    desk.run("solve --max-steps 1 --log log.csv --force");
    assert_eq!(desk.sorted_rows("log.csv").len(), 2);
}

/// Runs the commands at their full size, and checks that the manual shows what they print.
#[test]
fn the_assignment_in_the_manual_gives_the_results_that_it_shows() {
    let manual = std::fs::read_to_string(repository().join("docs/experiments.md")).unwrap();
    let section = manual.split("\n## ").find(|section| section.starts_with("A whole assignment")).unwrap();
    let desk = Desk::new();
    let mut printed = String::new();
    let mut lines_checked = 0;
    for block in section.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        for line in body.lines() {
            if language == "sh" {
                printed += &desk.out(line.strip_prefix("evoku").unwrap());
            } else {
                assert!(printed.lines().any(|own| own == line), "{line}\nis not in\n{printed}");
                lines_checked += 1;
            }
        }
    }
    assert!(lines_checked > 7);
    for figure in ["curves.png", "diversity.png", "effect.png"] {
        assert!(std::fs::read(desk.0.path().join(figure)).unwrap().starts_with(b"\x89PNG"));
    }
}
