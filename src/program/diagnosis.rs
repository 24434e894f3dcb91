//! Says what has most likely gone wrong with a program, and how to mend it.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::ExitStatus;
use std::time::Duration;

use super::lines::MAX_LINE_MIB;
use super::output::{Output, Stream};
use crate::sudoku::{BLANK, Grid, Puzzle};
use crate::support::text;

/// So many lines of output in a silence are named as its likely cause.
const FLOOD_HINT_LINES: u64 = 10_000;
const EXPECTED: &str = "For each generation, call evoku.show(population) in Python, or print and flush one line \
                        {\"population\": [GRID, ...]}.";
const NO_KEYBOARD: &str =
    "It cannot read the keyboard under evoku, so put the answers in a file, and add --input FILE.";
/// So many of the last lines are searched for a claim of a solution. A printed grid may follow it.
const CLAIM_LINES: usize = 30;

/// A text in the error output, and the advice for it.
const KNOWN_ERRORS: [(&str, &str); 5] = [
    (
        "No module named 'evoku'",
        "This Python lacks the module evoku. Put it beside your program with: evoku program module --out evoku.py",
    ),
    (
        "module 'evoku' has no attribute",
        "Check the name's spelling. If it is right, Python has probably imported a folder or another file named \
         evoku. Put the module beside your program with: evoku program module --out evoku.py",
    ),
    (
        "evoku has ended, so this program ends too",
        "Its copy of evoku.py is too old for an input file. Renew it with: evoku program module --out evoku.py --force",
    ),
    ("EOFError: EOF when reading a line", NO_KEYBOARD),
    // This is where getpass meets the end of its input.
    ("in _raw_input", NO_KEYBOARD),
];

pub fn cannot_start(words: &[String], error: &io::Error) -> String {
    let first = &words[0];
    let name = text::excerpt(first);
    if error.kind() == ErrorKind::Other {
        return format!("'{name}' cannot be started: {error}.");
    }
    let is_a_file_here = Path::new(first).is_file();
    let advice = match Path::new(first).extension().and_then(|ending| ending.to_str()) {
        Some("py") => format!("Put the interpreter first: --program \"python {name}\"."),
        Some("java") => format!("Put java first: --program \"java {name}\"."),
        Some("c" | "cc" | "cpp") => "Compile it first, and name the program that the compiler makes.".into(),
        Some("jsonl") => format!("To play a file of generations, use: evoku replay {name}"),
        _ if error.kind() == ErrorKind::PermissionDenied => {
            "Is it a program, and marked as executable?".into()
        }
        _ if first == "python" => "On this computer Python may be called python3 or py.".into(),
        _ if first == "python3" => "On this computer Python may be called python or py.".into(),
        _ if is_a_file_here && !first.contains('/') => format!("For the file in this folder, write ./{name}"),
        _ => "Check its spelling, and that the same command works in your terminal.".into(),
    };
    let cause =
        if error.kind() == ErrorKind::NotFound { "not found".into() } else { error.kind().to_string() };
    format!("'{name}' cannot be started: {cause}. {advice}")
}

pub fn bad_line(number: u64, line: &str, problem: &anyhow::Error) -> String {
    let problem = text::sanitise(&problem.to_string());
    format!("Line {number} is not a valid generation: {problem}. The line begins: {}", text::excerpt(line))
}

pub fn line_too_long(number: u64) -> String {
    format!(
        "Line {number} is longer than {MAX_LINE_MIB} MiB. Print a line break after each generation, and if the \
         population is that large, send a sample of it."
    )
}

pub fn flood(lines: u64) -> String {
    format!(
        "The program floods its output: it printed {} lines without a generation. A print may be inside an \
         inner or endless loop. {EXPECTED}",
        text::grouped(lines)
    )
}

pub fn crash(status: ExitStatus, output: &Output) -> String {
    let errors = output.tail(Stream::Error);
    let mentions = |words: &str| errors.iter().any(|line| line.contains(words));
    if mentions("Python was not found") {
        return "This command starts only Windows' link to its Store, and not Python. Try --program \"py ga.py\", \
                or install Python."
            .into();
    }
    let crashed = format!("The program crashed: {}.", cause_of(status));
    match KNOWN_ERRORS.iter().find(|(words, _)| mentions(words)) {
        Some((_, advice)) => format!("{crashed} {advice}"),
        None if errors.is_empty() => format!("{crashed} It printed no error message."),
        None => crashed,
    }
}

/// For a program that ended without showing a solution, if its last lines say that it has one.
pub fn unshown_solution(output: &Output) -> Option<String> {
    let (lines, _) = output.lines();
    let claim = lines.iter().rev().take(CLAIM_LINES).find(|line| claims_a_solution(&line.text))?;
    Some(format!(
        " It printed \"{}\", so it probably left its loop before showing it; show the last population too.",
        text::excerpt(claim.text.trim())
    ))
}

fn claims_a_solution(line: &str) -> bool {
    let line = line.to_lowercase().replace("n't", " not");
    let has_any =
        |words: &[&str]| line.split(|symbol: char| !symbol.is_alphabetic()).any(|word| words.contains(&word));
    let is_denied =
        has_any(&["no", "not", "cannot", "none", "never", "false", "failed", "unable", "without", "best"]);
    !is_denied && (has_any(&["solved", "success"]) || has_any(&["solution"]) && has_any(&["found"]))
}

pub fn crash_after_solution(status: ExitStatus, output: &Output) -> String {
    output.after(&format!("After its solution, the program crashed: {}.", cause_of(status)))
}

fn cause_of(status: ExitStatus) -> String {
    #[cfg(unix)]
    match std::os::unix::process::ExitStatusExt::signal(&status) {
        Some(signal_hook::consts::SIGSEGV) => {
            return "a segmentation fault, which often comes from an index outside an array".into();
        }
        Some(signal_hook::consts::SIGKILL) => {
            return "it was killed, perhaps for using too much memory".into();
        }
        _ => {}
    }
    status.code().map_or_else(|| status.to_string(), cause_of_code)
}

/// Windows reports a crash as an exit status.
fn cause_of_code(code: i32) -> String {
    let cause = match code as u32 {
        9009 => "Windows did not find a command; Python may be called py",
        0xC000_0005 => "an access violation, which often comes from an index outside an array",
        0xC000_0094 => "a division by zero",
        0xC000_00FD => "a stack overflow, which comes from endless recursion or a huge local array",
        0xC000_0135 | 0xC000_0139 => "a DLL is missing or is the wrong one; with g++, compile with -static",
        0xC000_013A => "it was stopped with Ctrl+C",
        0xC000_0374 => "its memory was damaged, which often comes from an index outside an array",
        0xC000_0409 => "it aborted, perhaps for an exception that nothing caught",
        _ => return format!("it ended with exit status {code}"),
    };
    cause.into()
}

/// For a program that ended well, or a file, without one generation.
pub fn no_generation(is_file: bool, output: &Output) -> String {
    let advice = near_miss(output).unwrap_or_else(|| EXPECTED.into());
    if is_file {
        format!("The file holds no generation. {advice}")
    } else if output.lines().0.is_empty() {
        format!("The program ended and printed nothing. Is its main function ever called? {advice}")
    } else {
        format!("The program printed text, but ended without one generation. {advice}")
    }
}

/// For a program that is running, but has sent no generation for a while, and only `lines_since` of output.
pub fn silence(waited: Duration, lines_since: u64, has_sent_a_generation: bool, output: &Output) -> String {
    let advice = match output.unfinished() {
        _ if lines_since >= FLOOD_HINT_LINES => "It floods its output, so a print may be inside an inner or endless loop.".into(),
        Some(line) if line.trim_start().starts_with('{') => {
            "Its last line is unfinished. Print a line break after each generation, and flush the output.".into()
        }
        Some(line) => format!(
            "Its last line is unfinished: \"{}\". It may be waiting for input. {NO_KEYBOARD}",
            text::excerpt(line.trim())
        ),
        None if has_sent_a_generation => {
            "It may be slow, be waiting for input, or have forgotten to flush its output.".into()
        }
        None => near_miss(output).unwrap_or_else(|| {
            format!(
                "It may just be slow to start. Or it is waiting for input, which --input FILE gives it, or has \
                 forgotten to flush its output. {EXPECTED}"
            )
        }),
    };
    format!("The program has sent no generation for {} s. {advice}", waited.as_secs())
}

/// For grids that contradict the givens.
pub fn moved_givens(line: u64, puzzle: &Puzzle, grid: &Grid) -> String {
    let shape = puzzle.shape();
    let givens = puzzle.givens();
    let cell =
        shape.cells().find(|&cell| givens[cell] != BLANK && givens[cell] != grid[cell]).unwrap_or_default();
    format!(
        "Line {line} has a grid that contradicts the givens of {}: {} should be {}. Such a grid never counts as the \
         best. The program may be solving another puzzle, so send that with evoku.show(population, puzzle=...) or \
         as \"puzzle\". Or its grids may be lists of boxes and not of rows, or an operator may move givens.",
        puzzle.name(),
        shape.name_of(cell),
        shape.symbol(givens[cell])
    )
}

/// Advice on output that was probably meant as a message.
fn near_miss(output: &Output) -> Option<String> {
    let (lines, _) = output.lines();
    lines.iter().find_map(|line| {
        let trimmed = line.text.trim_start();
        let advice = if line.stream == Stream::Error && trimmed.contains("\"population\"") {
            "Print generations to standard output, and not to the error output."
        } else if trimmed == "{" || trimmed.starts_with("\"population\"") {
            "Print each generation as one line, without indentation."
        } else if trimmed.starts_with("[{") {
            "Each generation needs a line of its own, with no list around them."
        } else if !trimmed.starts_with('{') && trimmed.contains("\"population\": [") {
            "A generation must start its own line, with no text before it."
        } else if trimmed.starts_with(['{', '[']) && trimmed.contains("[[") {
            "A generation must look like {\"population\": [GRID, ...]}, with exactly that key."
        } else {
            return None;
        };
        Some(format!("{advice} It printed: {}", text::excerpt(trimmed)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_on_windows_has_words() {
        assert!(cause_of_code(-1_073_741_819).contains("access violation"));
        assert!(cause_of_code(3).contains("exit status 3"));
    }

    #[test]
    fn only_a_claim_of_a_solution_counts() {
        for line in ["Solved.", "Solution found at generation 12!", "Found a solution"] {
            assert!(claims_a_solution(line), "{line}");
        }
        for line in
            ["No solution found", "Couldn't be solved", "Unsolved", "solved: False", "Best solution found:"]
        {
            assert!(!claims_a_solution(line), "{line}");
        }
    }
}
