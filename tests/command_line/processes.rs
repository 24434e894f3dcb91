//! How a program of the user's own is started and ended.

use crate::desk::Desk;

const SOLVE: &str = "solve --program 'sh mine.sh'";
const PRELUDE: &str = r#"POOR=1234142313421234
show() { echo "{\"puzzle\": \"..3..4.....21...\", \"population\": [\"$1\"]${2:+, $2}}"; }
"#;

fn desk_with(script: &str) -> Desk {
    let desk = Desk::new();
    desk.write("mine.sh", &format!("{PRELUDE}{script}\n"));
    desk
}

#[test]
fn every_run_reads_the_input_file_from_its_start() {
    let desk = desk_with(r#"read grid; cd /; test -f "$EVOKU_INPUT" && show $grid"#);
    desk.write("grid.txt", "2134342143121243\n");
    let runs = desk.runs("--program 'sh mine.sh' --input grid.txt --runs 2");
    assert!(runs.len() == 2 && runs.iter().all(|run| run["solved"] == true));

    let sweep = "sweep --program 'sh mine.sh' --input grid.txt --runs 2 --out runs.csv";
    desk.out(sweep);
    desk.write("grid.txt", "1234142313421234\n");
    assert_eq!(desk.run(sweep).status, 2, "results for another input must not be resumed");
}

#[test]
fn a_command_that_cannot_work_is_refused_with_its_cause() {
    let desk = desk_with("");
    for (line, cause) in [
        ("solve --program ga --input missing.txt", "no such file"),
        ("race ga --program ga --input .", "ordinary file"),
        ("solve --input mine.sh", "--program"),
        ("solve --preset ga --input mine.sh", "--input"),
        ("solve --program 'ga < puzzle.txt'", "--input FILE"),
        ("solve --program 'A=1 python ga.py'", "without a shell"),
        ("solve --program \"'python\" ga.py\"'\"", "double quotes"),
    ] {
        let ran = desk.run(line);
        assert!(ran.status == 2 && ran.err.contains(cause), "{line}: {}", ran.err);
    }
}

#[test]
fn a_tilde_is_the_home_folder() {
    let home = desk_with("show 2134342143121243");
    let desk = Desk::new();
    let mut command = desk.command("solve --program 'sh ~/mine.sh'");
    assert!(command.env("HOME", home.0.path()).output().unwrap().status.success());
}

#[test]
fn a_program_can_close_its_files_at_its_budget() {
    for search in
        [r#"while show $POOR '"wait": true'; read answer; do :; done"#, "while show $POOR; do :; done"]
    {
        let desk = desk_with(&format!("trap '' PIPE; {search}; echo closed > log.txt"));
        desk.run(&format!("{SOLVE} --max-generations 3"));
        assert_eq!(desk.read("log.txt"), "closed\n", "{search}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_leads_a_session_of_its_own() {
    let desk = desk_with("set -- $(cat /proc/$$/stat); test $6 = $$ && show 2134342143121243");
    desk.out(SOLVE);
}

#[test]
fn advice_is_given_only_where_it_fits() {
    for (script, advice) in [
        ("show $POOR; echo 'Solution found!'", "left its loop"),
        ("echo 'EOFError: EOF when reading a line' >&2; exit 1", "--input FILE"),
        ("echo \"module 'evoku' has no attribute 'puzzle'\" >&2; exit 1", "a folder"),
        ("echo 'Python was not found; run without arguments to install' >&2; exit 49", "py ga.py"),
    ] {
        let ran = desk_with(script).run(SOLVE);
        assert!(ran.err.contains(advice), "{script}: {}", ran.err);
    }
    assert!(!desk_with("show $POOR; echo 'No solution found'").run(SOLVE).err.contains("left its loop"));
}
