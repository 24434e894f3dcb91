//! `evoku program`, and what other commands need for a user's program.

use std::collections::BTreeSet;
use std::sync::Mutex;

use anyhow::Result;

use super::options::choice;
use super::output::{Destination, Exit, note};
use crate::algorithms::{Audience, Budget, Preset};
use crate::support::choice::choices;
use crate::support::lock;

const MODULE: &str = include_str!("../../python/evoku/__init__.py");

/// The budget of a program that runs without a screen, if the user gives none.
const DEFAULT_SECONDS: f64 = 60.0;
/// Without a screen, a program's troubles are printed.
pub const CONSOLE: Audience = Audience::Console(warn_once);

/// Gives a program without a budget the default one, so that the command comes to an end.
pub fn with_default_budget(mut preset: Preset) -> Preset {
    if preset.is_program() && preset.stop == Budget::default() {
        preset.stop.seconds = Some(DEFAULT_SECONDS);
    }
    preset
}

/// Many runs of one program give the same warnings, apart from the numbers in them.
fn warn_once(words: &str) {
    static PRINTED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let without_numbers = words.replace(|symbol: char| symbol.is_ascii_digit(), "");
    if lock(&PRINTED).insert(without_numbers) {
        note(format_args!("warning: {words}"));
    }
}

/// Connect a program of your own, in any language
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku program new python --out ga.py
  evoku --program \"python ga.py\"                  watch it
  evoku race ga-textbook --program \"python ga.py\"")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Print a short, complete genetic algorithm that evoku can show
    #[command(
        after_help = "Examples:\n  evoku program new python --out ga.py\n  evoku program new java --out Ga.java"
    )]
    New {
        /// The language that it is written in
        #[arg(default_value = "python", value_parser = choice::<Language>())]
        language: Language,
        #[command(flatten)]
        destination: Destination,
    },
    /// Print the Python module, for a Python in which pip has not installed evoku
    #[command(after_help = "Examples:\n  evoku program module --out evoku.py")]
    Module {
        #[command(flatten)]
        destination: Destination,
    },
}

choices! {
    pub enum Language {
        /// Uses the module evoku, and has live parameters.
        Python = "python",
        /// Needs only a print statement.
        Cpp = "c++",
        /// Needs only a print statement.
        Java = "java",
    }
}

impl Language {
    fn example(self) -> &'static str {
        match self {
            Self::Python => include_str!("../../assets/programs/ga.py"),
            Self::Cpp => include_str!("../../assets/programs/ga.cpp"),
            Self::Java => include_str!("../../assets/programs/Ga.java"),
        }
    }

    fn file_ending(self) -> &'static str {
        match self {
            Self::Python => "py",
            Self::Cpp => "cpp",
            Self::Java => "java",
        }
    }
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let (source, language, destination) = match self.command {
            Command::New { language, destination } => (language.example(), language, destination),
            Command::Module { destination } => (MODULE, Language::Python, destination),
        };
        destination.ensure_ending(&[language.file_ending()], "this is source code")?;
        destination.check(&[""; 0])?;
        destination.write(source.trim_end())?;
        Ok(Exit::Done)
    }
}
