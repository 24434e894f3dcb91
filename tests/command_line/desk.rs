//! Runs the real binary in a folder of its own.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const EVOKU: &str = env!("CARGO_BIN_EXE_evoku");
pub const CLASSIC: &str = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";

/// A folder to run commands in.
pub struct Desk(pub TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(EVOKU);
        command.args(shlex::split(line).unwrap()).current_dir(&self.0);
        command
    }

    pub fn feed(&self, line: &str, input: &str) -> Ran {
        let output = assert_cmd::Command::from_std(self.command(line)).write_stdin(input).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), out, err }
    }

    pub fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    #[track_caller]
    pub fn out(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.status, 0, "evoku {line}: {}", ran.err);
        ran.out
    }

    /// The runs of `solve --json`, without what differs from one call to the next.
    pub fn runs(&self, line: &str) -> Vec<Value> {
        let mut runs: Vec<Value> = self
            .run(&format!("solve --json {line}"))
            .out
            .lines()
            .map(|run| serde_json::from_str(run).unwrap())
            .collect();
        for run in &mut runs {
            assert!(run["seconds"].take().is_f64());
        }
        runs
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    pub fn write(&self, name: &str, contents: &str) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
