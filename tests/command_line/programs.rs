//! Programs of the user's own. The stand-ins are shell scripts, so that these tests need no Python.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::desk::Desk;

/// `show GRID [MORE_JSON]` prints a generation, with the program's own puzzle.
const PRELUDE: &str = r#"POOR=1234142313421234 SOLUTION=2134342143121243
show() { echo "{\"puzzle\": \"..3..4.....21...\", \"population\": [\"$POOR\", \"$1\"]${2:+, $2}}"; }
"#;
const MINE: &str = "--program 'sh mine.sh'";

fn desk_with(script: &str) -> Desk {
    let desk = Desk::new();
    desk.write("mine.sh", &format!("{PRELUDE}{script}\n"));
    desk
}

#[test]
fn a_program_finishes_its_own_work_after_its_solution() {
    let desk = desk_with("echo searching; show $POOR; show $SOLUTION; show $POOR; echo done > times.txt");
    let run = &desk.runs(&format!("{MINE} --log log.csv --seed 4"))[0];
    assert_eq!((&run["solved"], &run["steps"], &run["evaluations"]), (&true.into(), &1.into(), &Value::Null));
    assert_eq!(desk.read("times.txt"), "done\n");
    let log = desk.read("log.csv");
    assert_eq!(log.lines().count(), 3);
    assert!(log.contains("sh mine.sh,,the program's puzzle,4,1,,48,"), "{log}");
}

#[test]
fn a_search_by_single_moves_is_measured_by_its_own_count() {
    let desk = desk_with(
        r#"show $POOR '"evaluations": 0'; show $POOR '"evaluations": 1000'; show $SOLUTION '"evaluations": 1234'"#,
    );
    assert_eq!(desk.runs(MINE)[0]["found_at"], 1234);
}

#[test]
fn a_broken_program_gets_its_cause_and_no_escape_code_gets_through() {
    for (script, status, cause) in [
        (r"show $POOR; printf '\033]0;x\007\033[31mIndexError\n' >&2; exit 1", 2, "IndexError"),
        (r#"echo; printf '{"population": ["\\u001b[2J"]}\n'"#, 2, "Line 2 is not a valid generation"),
        ("show $POOR", 1, "ended without showing a solution"),
        ("show 1234341221434321", 1, "contradicts the givens"),
        ("show $SOLUTION; echo 'no plot' >&2; exit 1", 0, "After its solution, the program crashed"),
        ("true", 2, "printed nothing"),
    ] {
        let ran = desk_with(script).run(&format!("solve {MINE}"));
        assert!(ran.status == status && ran.err.contains(cause), "{script}: {}", ran.err);
        assert!(!format!("{}{}", ran.out, ran.err).contains(['\x1b', '\x07']));
    }
    let ran = desk_with("printf 'Which puzzle? '; read name").run(&format!("solve {MINE} --max-seconds 1"));
    assert!(ran.status == 2 && ran.err.contains("waiting for input"), "{}", ran.err);
}

#[test]
fn a_sweep_varies_a_programs_parameter_and_compares_it_by_generations() {
    let desk = desk_with(
        r#"show $POOR '"parameters": {"luck": {"default": 1, "min": 1, "max": 3}}'
        case "$EVOKU_RUN" in *'"luck":2'*) show $SOLUTION; exit;; esac
        while show $POOR; do :; done"#,
    );
    let sweep = format!(
        "sweep --preset ga-small {MINE} --vary luck=1,2 --runs 3 --max-generations 5 --out runs.csv --log log.csv"
    );
    desk.out(&sweep);
    let report: Value = serde_json::from_str(&desk.out("report runs.csv --format json")).unwrap();
    let groups = report["groups"].as_array().unwrap();
    assert!(groups.iter().all(|group| group["puzzle"] == "the program's puzzle"));
    assert_eq!((&groups[1]["solved"], &groups[2]["solved"]), (&0.into(), &3.into()));
    assert!(groups[2]["evaluations_to_solution"].is_null() && groups[2]["expected_running_time"].is_null());
    assert!(desk.run("report runs.csv").err.contains("go by generations and seconds"));
    assert!(desk.out("report runs.csv --plot success").contains("generations"));
    desk.out("report log.csv --plot generations");

    assert!(desk.run(&sweep).err.contains("0 of them new"));
    desk.write("mine.sh", &format!("{}# edited\n", desk.read("mine.sh")));
    assert_eq!(
        desk.run(&sweep).status,
        2,
        "the results of the earlier program must not be taken for this one's"
    );
    for (arguments, cause) in [
        ("--vary luck=1,9", "from 1 to 3"),
        ("--max-evals 100", "never guesses"),
        ("--puzzle hard --max-generations 5", "a puzzle of its own"),
    ] {
        let ran = desk.run(&format!("sweep {MINE} {arguments} --out other.csv"));
        assert!(ran.status == 2 && ran.err.contains(cause), "{arguments}: {}", ran.err);
    }
}

#[test]
fn a_program_is_recorded_and_its_saved_lines_are_replayed() {
    let desk = desk_with("show $POOR; echo halfway; show $SOLUTION");
    desk.out(&format!("record {MINE} --out mine.svg"));
    assert!(desk.read("mine.svg").contains("halfway"));
    let printed = Command::new("sh").arg("mine.sh").current_dir(&desk.0).output().unwrap().stdout;
    desk.write("run.jsonl", &String::from_utf8(printed).unwrap());
    assert!(desk.out("replay run.jsonl --check").contains("solved after 1 generation"));
}

#[test]
fn no_file_can_start_a_program() {
    let desk = desk_with("touch started; show $SOLUTION");
    let preset = |fields: &str| format!("(version: 2, {fields}, stop: (steps: 1))");
    let attempts = [
        ("solve --preset FILE", preset(r#"algorithm: "program""#)),
        ("solve --preset FILE", preset(r#"algorithm: "swarm", program: "sh mine.sh""#)),
        ("solve --preset FILE", preset(r#"algorithm: "swarm", params: {"program": "sh mine.sh"}"#)),
        ("sweep FILE --out a.csv", r#"(version: 2, programs: ["sh mine.sh"])"#.into()),
        ("sweep FILE --out a.csv", r#"(version: 2, presets: ["sh mine.sh"])"#.into()),
        ("sweep FILE --out a.csv", r#"(version: 2, presets: ["gpso:program=sh mine.sh"])"#.into()),
        (
            "lesson FILE",
            include_str!("../samples/v2.lesson.ron").replacen(
                "version: 2,",
                r#"version: 2, program: "sh mine.sh","#,
                1,
            ),
        ),
        (
            "replay FILE --check",
            include_str!("../samples/v1.run.ron").replacen(
                "algorithm:",
                r#"program: "sh mine.sh", algorithm:"#,
                1,
            ),
        ),
    ];
    for (command, contents) in attempts {
        desk.write("shared.ron", &contents);
        let ran = desk.run(&command.replace("FILE", "shared.ron"));
        assert!(
            ran.status == 2 && (ran.err.contains("program") || ran.err.contains("mine.sh")),
            "{contents}: {}",
            ran.err
        );
    }
    desk.write(
        "shared.jsonl",
        r#"{"program": "sh mine.sh", "puzzle": "..3..4.....21...", "population": ["2134342143121243"]}"#,
    );
    desk.out("replay shared.jsonl --check");
    assert!(!desk.0.path().join("started").exists());
}

/// The program and its child hold a named pipe open, so reading it comes to an end only once both have ended.
#[test]
fn no_process_is_left_behind() {
    let endless = "while true; do show $POOR; sleep 0.01; done";
    for (ending, limit, signal) in [
        (endless, "--max-generations 3", None),
        ("show $SOLUTION; sleep 600", "", None),
        ("show $POOR; show 123; sleep 600", "", None),
        ("show $POOR", "", None),
        (endless, "--max-seconds 600", Some("TERM")),
        (endless, "--max-seconds 600", Some("KILL")),
    ] {
        // The answer shows that evoku has finished starting the program, and has told its guard.
        let desk = desk_with(&format!(
            r#"exec 3> alive; trap '' HUP INT TERM PIPE; show $POOR '"wait": true'; read answer
            sleep 600 & echo started >&3; {ending}"#
        ));
        assert!(Command::new("mkfifo").arg("alive").current_dir(&desk.0).status().unwrap().success());
        let mut command = desk.command(&format!("solve {MINE} {limit}"));
        let mut evoku = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let mut alive = BufReader::new(std::fs::File::open(desk.0.path().join("alive")).unwrap());
        alive.read_line(&mut String::new()).unwrap();
        if let Some(signal) = signal {
            Command::new("sh").args(["-c", &format!("kill -s {signal} {}", evoku.id())]).status().unwrap();
        }
        let (sender, closed) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(alive.read_to_end(&mut Vec::new()).is_ok()));
        assert_eq!(closed.recv_timeout(std::time::Duration::from_secs(120)), Ok(true), "{ending} {signal:?}");
        evoku.wait().unwrap();
    }
}
