//! A *method* is what makes the generations of a run: one of evoku's algorithms, or a user's program.

use std::sync::Arc;

use crate::program::Program;
use crate::search::{AlgorithmInfo, FirstGrids, Outline, Param, Value};

const REPORTED: FirstGrids = FirstGrids { line: "start the program", origin: "reported by the program" };

#[derive(Clone)]
pub enum Method {
    Algorithm(&'static AlgorithmInfo),
    Program(Arc<Program>, Audience),
}

/// Who hears of a program's troubles.
#[derive(Clone, Copy)]
pub enum Audience {
    /// The screen shows them, and the user decides how long to wait.
    Screen,
    /// This function prints them, and a program that stays silent is given up on.
    Console(fn(&str)),
}

impl Method {
    /// The name in files.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Algorithm(algorithm) => algorithm.name,
            Self::Program(..) => "program",
        }
    }

    pub fn outline(&self) -> Outline {
        match self {
            Self::Algorithm(algorithm) => algorithm.outline,
            Self::Program(..) => Outline::population("Your program", REPORTED),
        }
    }

    pub fn describe(&self, values: &[Value]) -> String {
        match self {
            Self::Algorithm(algorithm) => (algorithm.describe)(values),
            Self::Program(..) => {
                "It runs outside evoku, and sends its population after each generation.".into()
            }
        }
    }

    /// The parameters that are known before a run starts. A program declares its own later.
    pub fn params(&self) -> &'static [Param] {
        match self {
            Self::Algorithm(algorithm) => (algorithm.params)(),
            Self::Program(..) => &[],
        }
    }
}
