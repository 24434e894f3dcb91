use proptest::prelude::*;

use super::protocol::MessageReader;
use super::testing::{PUZZLE, SOLUTION};
use super::*;
use crate::sudoku::testing::seeded;
use crate::sudoku::{Grid, Puzzle};

fn read(line: &str) -> Result<Option<Message>> {
    MessageReader::new(PUZZLE.parse().unwrap()).read(line, 1)
}

fn grids(message: &Message) -> Vec<String> {
    let shape = message.puzzle.shape();
    message.genes.chunks(shape.bytes()).map(|genes| Grid::from_bytes(shape, genes).to_string()).collect()
}

#[test]
fn every_form_of_a_grid_gives_the_same_cells() {
    for form in [
        "[[2,1,3,4],[3,4,2,1],[4,3,1,2],[1,2,4,3]]",
        "[2,1,3,4,3,4,2,1,4,3,1,2,1,2,4,3]",
        "[[2.0,1.0,3.0,4.0],[3,4,2,1],[4,3,1,2],[1,2,4,3e0]]",
        "\"2134342143121243\"",
        "\"2 1 3 4 3 4 2 1 4 3 1 2 1 2 4 3\"",
        r#"["2134","3421","4312","1243"]"#,
        r#"[["2","1","3","4"],[3,4,2,1],[4,3,1,2],[1,2,4,3]]"#,
        "[2,1,4,3,2,1,4,3,1,2,4,3]",
    ] {
        let message = read(&format!("{{\"population\": [{form}, {form}]}}")).unwrap().unwrap();
        assert_eq!(grids(&message), [SOLUTION; 2], "{form}");
    }
    let with_blanks = read(r#"{"population": ["0030040000021000", [0,0,0,0,0,0,0,0,0,0,0,0]]}"#);
    assert_eq!(grids(&with_blanks.unwrap().unwrap()), [PUZZLE; 2]);
}

#[test]
fn a_program_may_bring_a_puzzle_of_any_size() {
    for name in ["classic", "6x6", "16x16", "36x36"] {
        let puzzle = Puzzle::open(name).unwrap();
        let line = format!("{{\"population\": [\"{0}\"], \"puzzle\": \"{0}\"}}", puzzle.givens());
        let message = read(&line).unwrap().unwrap();
        assert_eq!(message.puzzle.givens(), puzzle.givens());
        assert_eq!(grids(&message), [puzzle.givens().to_string()]);
    }
}

#[test]
fn a_bad_line_gets_what_was_expected() {
    for (line, cause) in [
        (r#"{"population": ["2134"]}"#, "individual 1 has 4 cells, but a grid of this 4x4 puzzle has 16"),
        (r#"{"population": [[2,1,3,4],[3,4,2,1]]}"#, "A single grid also goes inside a list"),
        (r#"{"population": [2,1,3,4]}"#, "A single grid also goes inside a list"),
        (r#"{"population": [GRID, {"genes": GRID}]}"#, "individual 2 is an object"),
        (r#"{"population": [[48, GRID]]}"#, "perhaps a fitness"),
        (r#"{"population": [[[[1,2],[3,4]], 48]]}"#, "perhaps a fitness"),
        (r#"{"population": [[[1,2,3,4],[1,2,3]]]}"#, "a row of 4 cells and a row of 3"),
        (r#"{"population": [[2.5]]}"#, "has the cell 2.5"),
        (r#"{"population": [[-1]]}"#, "has the cell -1"),
        (r#"{"population": [[null]]}"#, "0 for a blank"),
        (r#"{"population": ["2134342143121245"]}"#, "has the value 5"),
        (r#"{"population": []}"#, "at least one grid"),
        (r#"{"population": null}"#, "a list of grids"),
        (r#"{"population": 200}"#, "a list of grids"),
        (r#"{"population": [GRID"#, "stops in the middle"),
        (r#"{"population": [GRID,]}"#, "trailing comma"),
        (r#"{"population": [GRID]}{"population": [GRID]}"#, "line break"),
        (r"{'population': [[1]]}", "double quotes"),
        (r#"{"population": [array([1])]}"#, ".tolist()"),
        (r#"{"population": [GRID], "evaluations": -1}"#, "a whole number from 0"),
        (r#"{"population": [GRID], "wait": "yes"}"#, "true or false"),
        (r#"{"population": [GRID], "puzzle": "123"}"#, "the puzzle has 3 cells"),
        (r#"{"population": [GRID], "puzzle": "11.............."}"#, "breaks the rules"),
        (r#"{"population": [GRID], "parameters": {"rate": 0.1}}"#, "must look like"),
        (r#"{"population": [GRID], "parameters": {"rate": {"default": 2, "min": 0, "max": 1}}}"#, "between"),
        (r#"{"population": [GRID], "parameters": {"=x": {"default": 0, "min": 0, "max": 1}}}"#, "a letter"),
    ] {
        let error = read(&line.replace("GRID", &format!("\"{SOLUTION}\""))).unwrap_err().to_string();
        assert!(error.contains(cause), "{line}: {error}");
    }
    assert!(read(r#"{"puzzle": 7, "settings": {"population": 200}}"#).unwrap().is_none());
}

#[test]
fn the_puzzle_cannot_change_and_the_count_cannot_fall() {
    let mut reader = MessageReader::new(PUZZLE.parse().unwrap());
    let mut read = |more: &str| reader.read(&format!("{{\"population\": [\"{SOLUTION}\"], {more}}}"), 1);
    assert_eq!(read("\"evaluations\": 10.0").unwrap().unwrap().evaluations, Some(10));
    assert!(read("\"evaluations\": 9").unwrap_err().to_string().contains("fell from 10 to 9"));
    assert!(read(&format!("\"puzzle\": \"{PUZZLE}\"")).is_ok());
    assert!(
        read(&format!("\"puzzle\": \"{SOLUTION}\"")).unwrap_err().to_string().contains("first generation")
    );
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn a_damaged_line_is_refused_or_gives_grids_in_range(place in 0..120_usize, typed in "[]\\[{}\",:0-9.é' -]{0,3}") {
        let mut line = format!(
            r#"{{"puzzle": "{PUZZLE}", "population": [[[2,1,3,4],[3,4,2,1],[4,3,1,2],[1,2,4,3]], "{SOLUTION}"], "evaluations": 2}}"#
        );
        line.replace_range(place..=place, &typed);
        if let Ok(Some(message)) = read(&line) {
            prop_assert!(message.genes.iter().all(|&value| value <= 4));
        }
    }
}

#[test]
fn a_command_is_split_without_a_shell() {
    let Program::Command { words, .. } = Program::command("python 'my ga.py' $HOME *").unwrap() else {
        panic!()
    };
    assert_eq!(words, ["python", "my ga.py", "$HOME", "*"]);
    for (command, cause) in [
        ("", "empty"),
        ("python", "put quotes"),
        ("ga 'x", "never closed"),
        ("ga < puzzle.txt", "without a shell"),
    ] {
        assert!(Program::command(command).unwrap_err().to_string().contains(cause));
    }
}

fn open(program: &Program) -> Connection {
    let parameters = vec![("mutation".into(), 0.3), ("size".into(), 4.0)];
    Connection::open(
        program,
        Setup { puzzle: PUZZLE.parse().unwrap(), seed: 7, parameters },
        Output::default(),
    )
}

/// The next message, or `None` once the program has ended.
fn next(connection: &mut Connection) -> Option<Message> {
    while connection.ending().is_none() {
        if let Some(message) = connection.receive(&[("mutation".into(), 0.35)]) {
            return Some(message);
        }
    }
    None
}

fn printed(connection: &Connection) -> Vec<String> {
    connection.output().lines().0.iter().map(|line| line.text.to_string()).collect()
}

#[test]
fn a_file_is_read_in_any_encoding_and_with_any_line_ends() {
    let text =
        format!("\u{feff}{{\"population\": [\"{SOLUTION}\"]}}\nété\n{{\"population\": [\"{PUZZLE}\"]}}");
    let utf16 = text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.clone().into_bytes(), text.replace('\n', "\r").into_bytes(), utf16] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        let mut connection = open(&Program::File(file.path().into()));
        let lines: Vec<u64> =
            std::iter::from_fn(|| next(&mut connection)).map(|message| message.line).collect();
        assert_eq!(lines, [1, 3]);
        assert_eq!(printed(&connection), ["été"]);
    }
}

#[cfg(unix)]
mod processes {
    use std::time::Duration;

    use super::*;
    use crate::program::testing::stand_in;

    fn failure(program: &Program) -> String {
        let mut connection = open(program);
        while next(&mut connection).is_some() {}
        connection.output().ensure_no_failure().unwrap_err().to_string()
    }

    #[test]
    fn a_program_gets_its_setup_and_an_answer_only_when_it_waits() {
        let script =
            r#"echo "$EVOKU_RUN"; show $POOR; show $GOOD '"wait": true'; read answer; echo "$answer""#;
        let mut connection = open(&stand_in(script));
        while next(&mut connection).is_some() {}
        assert_eq!(connection.ending(), Some(&Ending::Finished));
        assert_eq!(
            printed(&connection),
            [
                r#"{"box":[2,2],"parameters":{"mutation":0.3,"size":4},"protocol":1,"puzzle":[[0,0,3,0],[0,4,0,0],[0,0,0,2],[1,0,0,0]],"seed":7}"#,
                r#"{"parameters":{"mutation":0.35}}"#
            ]
        );
    }

    #[test]
    fn output_is_kept_without_its_escape_codes() {
        let script = r#"printf '\033[31mred\033[0m \033]0;title\007\n10%%\r20%%\rdone\n'
            printf 'no line end{"evoku": 1, "population": ["%s"]}\n' $GOOD"#;
        let mut connection = open(&stand_in(script));
        assert!(next(&mut connection).is_some());
        assert_eq!(printed(&connection), ["red \u{fffd}]0;title\u{fffd}", "done", "no line end"]);
    }

    #[test]
    fn a_broken_program_gets_its_likely_cause() {
        for (script, cause) in [
            (
                "show $POOR; echo 'IndexError: too far' >&2; exit 1",
                "exit status 1.\nIts output ends with:\n  IndexError",
            ),
            ("ulimit -c 0; kill -SEGV $$", "segmentation fault"),
            ("echo \"No module named 'evoku'\" >&2; exit 1", "evoku program module"),
            ("echo hello; show 123", "Line 2 is not a valid generation: individual 2 has 3 cells"),
            ("true", "printed nothing"),
            ("echo hello", "printed text, but ended without one generation"),
            ("show $POOR >&2", "not to the error output"),
            ("printf 'step 1: '; show $POOR", "no text before it"),
            ("echo '{\"grids\": [[1]]}'", "exactly that key"),
            ("yes", "floods its output"),
            ("cat /dev/zero", "longer than 64 MiB"),
        ] {
            let reason = failure(&stand_in(script));
            assert!(reason.contains(cause), "{script}: {reason}");
        }
        assert!(failure(&Program::command("no-such-ga.py").unwrap()).contains("python no-such-ga.py"));
    }

    #[test]
    fn a_silent_program_gets_its_likely_cause() {
        for (script, cause) in [
            ("printf 'Enter a puzzle: '; read puzzle", "\"Enter a puzzle:\". It may be waiting for input"),
            ("printf '{\"population\": [1'; sleep 600", "line break after each generation, and flush"),
            ("seq 20000 >&2; sleep 600", "floods its output"),
            ("show $POOR | (sleep 600; cat)", "forgotten to flush"),
        ] {
            let mut connection = open(&stand_in(script));
            while !connection.explain_silence().contains(cause) {
                assert!(connection.receive(&[]).is_none() && connection.waited() < Duration::from_secs(60));
            }
        }
    }

    #[test]
    fn a_line_of_200_000_individuals_is_read() {
        let grid = Puzzle::classic().givens().to_string();
        let script = format!(
            r#"printf '{{"puzzle": "{grid}", "population": ['; yes '"{grid}",' | head -n 199999 | tr -d '\n'; echo '"{grid}"]}}'"#
        );
        let message = next(&mut open(&stand_in(&script))).unwrap();
        assert_eq!(message.genes.len(), 200_000 * message.puzzle.shape().bytes());
    }

    #[test]
    fn a_released_program_finishes_its_own_work() {
        let script = r#"for _ in 1 2 3; do show $SOLUTION '"wait": true'; read answer; done; exit 0"#;
        let mut connection = open(&stand_in(script));
        next(&mut connection).unwrap();
        connection.release(&[], |_| {});
        assert_eq!(connection.wait_for_exit(Duration::from_secs(600)), None);
    }

    #[test]
    fn a_child_that_keeps_the_output_open_does_not_hide_the_end() {
        let mut connection = open(&stand_in("sleep 600 & show $POOR"));
        while next(&mut connection).is_some() {}
        assert_eq!(connection.ending(), Some(&Ending::Finished));
    }
}
