//! Stand-ins for students' programs. They are shell scripts, so that the tests need no Python.

use super::Program;

/// The bundled 4x4 puzzle is not used, so that a program can be seen to bring its own.
pub const PUZZLE: &str = "..3..4.....21...";
pub const SOLUTION: &str = "2134342143121243";
/// Grids that keep the givens, from worse to better.
pub const POOR: &str = "1234142313421234";
pub const GOOD: &str = "2134342143121234";

/// A program in which `show GRID [MORE_JSON]` prints a generation of two grids, with its own puzzle.
pub fn stand_in(script: &str) -> Program {
    let prelude = format!(
        r#"POOR={POOR} GOOD={GOOD} SOLUTION={SOLUTION}
        show() {{ echo "{{\"puzzle\": \"{PUZZLE}\", \"population\": [\"$POOR\", \"$1\"]${{2:+, $2}}}}"; }}"#
    );
    let words = vec!["sh".into(), "-c".into(), format!("{prelude}\n{script}")];
    Program::Command { written: "./mine".into(), words, input: None }
}
