//! `evoku crossover`: the stepper as a sandbox.

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::options::ThemeOption;
use super::output::{Exit, print};
use super::screen::show;
use crate::choice::Choice;
use crate::explain::{Sandbox, SandboxOperator, handout};
use crate::tui::{Launch, Opening};

/// Step through a crossover one mask position at a time
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku crossover                the worked example of Moraglio and Togelius
  evoku crossover --print        the same as a handout
  evoku crossover --op pmx --parent \"1 2 3 4 5\" --parent \"3 4 2 5 1\" --mask \"1 2 2 1 1\"

Crossovers of whole units and the repair crossover need a grid: press x in a run that uses them.")]
pub struct Args {
    /// The operator
    #[arg(long, value_name = "NAME", default_value = "sorting", value_parser = operator())]
    op: SandboxOperator,
    /// A permutation, as in "1 2 3"; give two or three
    #[arg(long = "parent", value_name = "VALUES")]
    parents: Vec<String>,
    /// The parent for each position, as in "1 2 2" [default: drawn at random]
    #[arg(long, value_name = "ENTRIES")]
    mask: Option<String>,
    /// The seed for drawing masks
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,
    /// Write the steps as plain text instead of opening the screen
    #[arg(long, conflicts_with = "theme")]
    print: bool,
    #[command(flatten)]
    look: ThemeOption,
}

fn operator() -> impl TypedValueParser<Value = SandboxOperator> {
    let values = SandboxOperator::ALL
        .iter()
        .map(|operator| PossibleValue::new(operator.name()).help(operator.label().help));
    PossibleValuesParser::new(values).try_map(|name| SandboxOperator::named(&name).ok_or("unknown operator"))
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let sandbox = Sandbox::new(self.op, &self.parents, self.mask.as_deref(), self.seed)?;
        if self.print {
            return print(handout(&sandbox.frames())).map(|()| Exit::Done);
        }
        show(
            self.look.apply(Launch::opening(Opening::Sandbox(sandbox))?),
            "add --print for the steps as text",
        )
    }
}
