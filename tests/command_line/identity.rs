//! Results and logs know a puzzle, a script and a sweep by what it is, and not by its name.

use crate::desk::{CLASSIC, Desk, repository};

/// The sweep that wrote the samples of logs, without its budget.
const SWEEP: &str = "sweep --preset ga-small --puzzle hard --runs 3 --threads 1";

impl Desk {
    fn copy_sample(&self, sample: &str, name: &str) {
        std::fs::copy(repository().join("tests/samples").join(sample), self.0.path().join(name)).unwrap();
    }

    /// Rewrites a result file as version 2 had it, without the ids of presets and puzzles.
    fn to_version_2(&self, from: &str, to: &str) {
        self.rewrite(from, to, |fields, is_header| {
            fields.drain(16..18);
            if !is_header {
                fields[0] = "2".into();
            }
        });
    }
}

#[test]
fn the_log_of_another_sweep_is_refused_and_kept() {
    for sample in ["v1.log.csv", "v2.log.csv"] {
        let desk = Desk::new();
        desk.copy_sample(sample, "log.csv");
        let log = desk.read("log.csv");
        for (index, other) in
            ["--max-steps 9", "--max-steps 3", "--max-steps 4 --shard 1/2"].iter().enumerate()
        {
            let sweep = format!("{SWEEP} {other} --out {index}.csv");
            desk.out(&sweep);
            assert!(
                desk.run(&format!("{sweep} --log log.csv")).err.contains("different sweep"),
                "{sample} {other}"
            );
            assert_eq!(desk.read("log.csv"), log);
        }
    }
}

#[test]
fn a_log_with_equal_names_and_equally_long_runs_is_refused() {
    let desk = Desk::new();
    let sweep = |puzzle: &str, files: &str| {
        desk.run(&format!("sweep --puzzle {puzzle} --runs 2 --max-steps 3 {files}"))
    };
    let other = CLASSIC.replacen('5', ".", 1);
    sweep(CLASSIC, "--out a.csv --log new.csv");
    desk.rewrite("new.csv", "old.csv", |fields, _| fields.truncate(10));
    sweep(&other, "--out b.csv");
    for log in ["new.csv", "old.csv"] {
        assert!(sweep(&other, &format!("--out b.csv --log {log}")).err.contains("different sweep"));
        assert_eq!(sweep(CLASSIC, &format!("--out a.csv --log {log}")).status, 0);
    }
}

#[test]
fn a_log_is_finished_in_its_own_version() {
    for sample in ["v1.log.csv", "v2.log.csv"] {
        let desk = Desk::new();
        desk.copy_sample(sample, "log.csv");
        desk.copy_sample("v4.results.csv", "runs.csv");
        let log = desk.read("log.csv");
        desk.write("log.csv", &log[..log.len() / 2]);
        let ran = desk.run(&format!("{SWEEP} --max-steps 4 --out runs.csv --log log.csv"));
        assert_eq!(ran.err.contains("does not say which sweep"), sample == "v1.log.csv");
        assert_eq!(desk.read("log.csv"), log);
    }
}

#[test]
fn different_puzzles_of_one_name_are_never_compared() {
    let desk = Desk::new();
    let other = CLASSIC.replacen('5', ".", 1);
    let sweep = "sweep --runs 2 --max-steps 2";
    desk.out(&format!("{sweep} --puzzle {CLASSIC} --puzzle {other} --out both.csv"));
    assert_eq!(desk.column("both.csv", "puzzle"), ["custom", "custom (2)"]);
    desk.out(&format!("{sweep} --puzzle {CLASSIC} --out a.csv --log a-log.csv"));
    desk.out(&format!("{sweep} --puzzle {other} --preset de --out b.csv --log b-log.csv"));
    assert_eq!(desk.column("a.csv b.csv", "puzzle"), ["custom (a.csv)", "custom (b.csv)"]);
    let figure = desk.out("report a-log.csv b-log.csv --plot diversity");
    assert!(figure.contains("on custom (a-log.csv)") && figure.contains("on custom (b-log.csv)"));

    for name in ["both", "a", "b"] {
        desk.to_version_2(&format!("{name}.csv"), &format!("old-{name}.csv"));
    }
    desk.write("old-both.csv", &desk.read("old-both.csv").replace("custom (2)", "custom"));
    let old = desk.run("report old-both.csv");
    assert!(!old.out.contains("Fisher") && old.err.contains("several puzzles are called custom"));
    assert!(desk.run("report old-a.csv old-b.csv").err.contains("does not record the givens of custom"));
    assert_eq!(desk.column("old-a.csv a.csv", "runs"), [2]);
}

#[test]
fn one_puzzle_with_two_names_is_one_puzzle() {
    let desk = Desk::new();
    desk.out(&format!("sweep --preset gpso,de --puzzle {CLASSIC} --runs 2 --max-steps 2 --out typed.csv"));
    desk.out("sweep --runs 3 --max-steps 2 --out named.csv");
    assert_eq!(desk.column("typed.csv named.csv", "puzzle"), ["classic = custom"; 2]);
    assert_eq!(desk.column("typed.csv named.csv", "runs"), [2, 3]);
}

#[test]
fn two_versions_of_a_script_on_different_puzzles_are_not_pooled() {
    let desk = Desk::new();
    for puzzle in ["hard", "medium"] {
        desk.write("mine.lua", &format!("{}-- {puzzle}", desk.out("script new mutate")));
        desk.out(&format!(
            "sweep --script mine.lua --puzzle {puzzle} --runs 2 --max-steps 1 --out {puzzle}.csv --log {puzzle}-log.csv"
        ));
    }
    assert_eq!(desk.column("hard.csv medium.csv --pool", "runs"), [2, 2]);
    assert!(
        desk.out("report hard-log.csv medium-log.csv --plot diversity --pool").contains("average of 2 runs")
    );
}

#[test]
fn a_log_never_replaces_the_file_of_its_puzzle() {
    let desk = Desk::new();
    desk.write("puzzles.csv", CLASSIC);
    assert!(desk.run("solve 'puzzles.csv#1' --log puzzles.csv --force").err.contains("own input"));
}
