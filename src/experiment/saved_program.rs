//! A *saved program* is a file of the generations that a program once printed. It holds one run.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};

use crate::algorithms::{Audience, Preset};
use crate::program::Program;
use crate::run::Run;
use crate::sudoku::Puzzle;
use crate::support::files;

/// The first generation must begin within this many bytes.
const HEAD_BYTES: u64 = 1 << 20;

/// The preset that plays the file, if that is a saved program. Puzzles may have the same endings.
pub fn open(path: &Path, audience: Audience) -> Option<Preset> {
    if !["jsonl", "ndjson", "json"].contains(&files::ending(path).as_str()) || !path.is_file() {
        return None;
    }
    let mut head = Vec::new();
    File::open(path).ok()?.take(HEAD_BYTES).read_to_end(&mut head).ok()?;
    let has_generation = String::from_utf8_lossy(&head).replace('\0', "").contains("\"population\"");
    has_generation.then(|| Preset::of_program(Program::File(path.into()), audience))
}

/// Plays a saved program to its end, and calls `visit` at each generation.
pub fn play(preset: &Preset, mut visit: impl FnMut(&Run)) -> Result<Run> {
    let mut run = Run::new(&Puzzle::classic(), preset, 0);
    let mut next_step = 0;
    loop {
        if run.steps() == next_step {
            visit(&run);
            next_step += 1;
        }
        if run.stop().is_some() {
            run.check().with_context(|| preset.name.clone())?;
            return Ok(run);
        }
        run.step();
    }
}
