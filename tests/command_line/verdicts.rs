//! No false verdict on a user's program. The stand-ins are shell scripts, so that these tests need no Python.

use crate::desk::Desk;

/// `show GRID COUNT` prints a generation, with the program's own puzzle.
const PRELUDE: &str = r#"POOR=1234142313421234 GOOD=2134342143121234 SOLUTION=2134342143121243 PUZZLE=..3..4.....21...
SEED=${EVOKU_RUN##*\"seed\":}; SEED=${SEED%%[!0-9]*}
show() { echo "{\"puzzle\": \"$PUZZLE\", \"population\": [\"$1\"]${2:+, \"evaluations\": $2}}"; }
"#;
const MINE: &str = "--program 'sh mine.sh'";
const FAIR: &str = "show $POOR 1; show $GOOD $((10 + SEED)); show $SOLUTION $((50 + SEED))";

fn desk_with(script: &str) -> Desk {
    let desk = Desk::new();
    desk.write("mine.sh", &format!("{PRELUDE}{script}\n"));
    desk
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?} in\n{text}");
}

#[test]
fn runs_that_are_all_the_same_count_as_one() {
    for (script, are_same) in [("show $POOR 1; show $GOOD 2; show $SOLUTION 3", true), (FAIR, false)] {
        let desk = desk_with(script);
        desk.out(&format!("sweep --preset ga-small {MINE} --runs 8 --max-evals 100 --out runs.csv"));
        let report = desk.run("report runs.csv");
        assert!(!report.err.contains("absent"));
        assert_eq!(report.out.starts_with("All 8 runs of sh mine.sh were the same"), are_same);
        assert_eq!(report.out.contains("evoku.seed()") && report.out.contains(" 1/1 "), are_same);
        assert_eq!(report.out.contains("luck"), !are_same);
        let solved = desk.run(&format!("solve {MINE} --runs 4 --seed 1"));
        assert_eq!([solved.err.contains("evoku.seed()"), !solved.out.contains("interval")], [are_same; 2]);
    }
}

#[test]
fn an_edit_of_an_imported_file_is_noticed_and_drops_no_run() {
    let desk = desk_with(". ./helper");
    desk.write("helper", FAIR);
    let sweep =
        |name: &str| format!("sweep {MINE} --runs 3 --max-evals 100 --out {name}.csv --log {name}-log.csv");
    desk.out(&sweep("old"));
    assert!(!desk.run(&sweep("old")).err.contains("warning"));
    let before = desk.read("old.csv");
    desk.write("helper", &FAIR.replace("50", "70"));
    assert_has(&desk.run(&sweep("old")).err, &["cannot resume old.csv", "has changed"]);
    assert_eq!(desk.read("old.csv"), before);
    desk.out(&sweep("new"));
    for files in ["old.csv new.csv", "new.csv old.csv old.csv --pool"] {
        let report = desk.run(&format!("report {files}"));
        assert!(report.out.starts_with("sh mine.sh (old.csv) solved as often as sh mine.sh (new.csv)"));
        assert_eq!(report.out.matches(" 3/3 ").count(), 2);
        assert_has(&report.err, &["different runs with the same seed"]);
    }
    assert_has(
        &desk.out("report old-log.csv new-log.csv --plot generations"),
        &["(old-log.csv)", "(new-log.csv)"],
    );
}

#[test]
fn a_program_without_a_seed_is_still_resumed() {
    let desk = desk_with("show $POOR 1; show $SOLUTION $$");
    let sweep = format!("sweep {MINE} --runs 2 --max-generations 5 --out runs.csv");
    desk.out(&sweep);
    assert_has(&desk.run(&sweep).err, &["cannot tell", "0 of them new"]);
}

#[test]
fn the_versions_of_a_script_are_named_by_their_files_and_shards_are_merged() {
    let desk = Desk::new();
    let sweep = |name: &str, more: &str| {
        desk.out(&format!(
            "sweep --preset ga-small --script mine.lua --vary swaps=1,2 --runs 4 --max-steps 2 {more} --out {name}.csv --log {name}-log.csv"
        ))
    };
    desk.write("mine.lua", &desk.out("script new mutate"));
    sweep("before", "");
    desk.write("mine.lua", &format!("{}-- edited\n", desk.read("mine.lua")));
    sweep("after", "--seed 11");
    for plot in ["", "--plot effect"] {
        assert_has(
            &desk.out(&format!("report before.csv after.csv {plot}")),
            &["(before.csv)", "(after.csv)"],
        );
    }
    let figure = desk.out("report before-log.csv after-log.csv --plot generations");
    assert_has(&figure, &["(before-log.csv)", "(after-log.csv)", "average of 4 runs"]);
    sweep("one", "--shard 1/2");
    sweep("two", "--shard 2/2");
    assert_has(&desk.out("report one-log.csv two-log.csv --plot generations"), &["average of 4 runs"]);
}

#[test]
fn a_verdict_by_generations_has_its_caveat() {
    let desk = desk_with("while show $POOR; do :; done");
    desk.out(&format!("sweep --preset ga-small {MINE} --runs 2 --max-generations 3 --out runs.csv"));
    desk.out("sweep --preset gpso --vary population=20,48 --runs 2 --max-generations 9 --out presets.csv");
    for file in ["runs.csv", "presets.csv"] {
        let report = desk.out(&format!("report {file}"));
        assert_has(report.split("\n\n").next().unwrap(), &["Take care"]);
    }
}

#[test]
fn a_saved_program_is_recorded_and_reported() {
    let desk = Desk::new();
    let line = |grid| format!("{{\"puzzle\": \"..3..4.....21...\", \"population\": [\"{grid}\"]}}\n");
    desk.write("run.jsonl", &(line("1234142313421234").repeat(150) + &line("2134342143121243")));
    for more in ["", "--view race --against ga-small"] {
        desk.out(&format!("record run.jsonl {more} --out run.svg --force"));
        assert_has(&desk.read("run.svg"), &["run.jsonl"]);
    }
    assert!(desk.out("report run.jsonl").starts_with("run.jsonl solved 1 of 1 run"));
    assert_has(&desk.out("report run.jsonl --plot generations"), &["a single run"]);
    assert_has(&desk.run("race run.jsonl ga-small").err, &["terminal"]);
}

#[test]
fn a_log_agrees_with_the_results_and_holds_no_crashed_run() {
    let desk = desk_with("show 1234341221434321 1");
    desk.out(&format!("sweep {MINE} --runs 1 --out runs.csv --log log.csv"));
    assert!(desk.read("log.csv").contains(",1,0,1,0,0.0000,0,,"), "{}", desk.read("log.csv"));

    let desk = desk_with("show $POOR 1; show $GOOD 2; [ $SEED != 2 ]");
    for command in ["sweep --threads 1 --out runs.csv", "solve --force"] {
        assert_eq!(desk.run(&format!("{command} {MINE} --runs 2 --seed 1 --log log.csv")).status, 2);
        assert_eq!(desk.read("log.csv").lines().count(), 3, "{command}");
    }
}

#[test]
fn a_program_that_cannot_start_leaves_the_log_as_it_was() {
    let desk = desk_with("exit 1");
    desk.write("old.csv", "kept");
    for log in ["new.csv", "old.csv --force"] {
        assert_eq!(desk.run(&format!("solve {MINE} --log {log}")).status, 2);
    }
    assert!(desk.read("old.csv") == "kept" && !desk.0.path().join("new.csv").exists());
}

#[test]
fn a_program_that_makes_another_puzzle_at_each_start_is_told_so() {
    let desk = desk_with("[ $SEED = 1 ] && PUZZLE=..3..4.....2....; show $POOR 1");
    for command in ["solve", "sweep --preset ga-small --out runs.csv"] {
        let ran = desk.run(&format!("{command} {MINE} --runs 3 --seed 1"));
        assert_has(&ran.err, &["another puzzle at each start", "evoku.puzzle("]);
    }
    assert!(!desk.0.path().join("runs.csv").exists());
}

#[test]
fn the_own_puzzles_of_two_programs_are_not_compared() {
    let desk = desk_with("show $POOR 1");
    desk.write("other.sh", &desk.read("mine.sh").replace("21...", "2...."));
    for name in ["mine", "other"] {
        desk.out(&format!("sweep --program 'sh {name}.sh' --runs 2 --out {name}.csv"));
    }
    let report = desk.out("report mine.csv other.csv");
    assert_has(&report, &["the program's puzzle (mine.csv)", "the program's puzzle (other.csv)"]);
    assert!(!report.contains("Fisher"));
}

#[test]
fn a_program_that_is_edited_during_its_sweep_ends_the_sweep() {
    let desk = desk_with("show $POOR 1; [ $SEED = 2 ] && echo >> mine.sh; true");
    let ran = desk.run(&format!("sweep {MINE} --runs 3 --threads 1 --out runs.csv"));
    assert_has(&ran.err, &["edited during the sweep"]);
    assert_eq!(desk.read("runs.csv").lines().count(), 2);
}

#[test]
fn logged_rows_of_a_program_are_moved_and_not_deleted() {
    let desk = desk_with(FAIR);
    let sweep = format!("sweep {MINE} --runs 2 --out runs.csv --log log.csv");
    desk.out(&sweep);
    let log = desk.read("log.csv");
    desk.write("runs.csv", "");
    assert_has(&desk.run(&sweep).err, &["moved to log.removed-1.csv"]);
    assert_eq!(desk.read("log.removed-1.csv"), log);
}
