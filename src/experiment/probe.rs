//! A sweep must know a program's puzzle and parameters before it can be planned. So it runs the program briefly.

use anyhow::Result;

use crate::algorithms::Preset;
use crate::run::{DECLARED_BY, Run};
use crate::sudoku::Puzzle;

pub struct ProbedProgram {
    /// The program, with the parameters that it has declared.
    pub preset: Preset,
    /// The puzzle that it solves when it is offered the given one.
    pub puzzle: Puzzle,
}

pub fn probe(program: &Preset, offered: &Puzzle, seed: u64) -> Result<ProbedProgram> {
    let mut run = Run::new(offered, program, seed);
    run.finish_while(|run| run.steps() < DECLARED_BY);
    run.check_program()?;
    Ok(ProbedProgram {
        preset: program.with_settings(run.state.settings.clone()),
        puzzle: Puzzle::clone(&run.puzzle),
    })
}
