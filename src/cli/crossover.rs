//! `evoku crossover`: the stepper as a sandbox.

use anyhow::{Context, Result};

use super::options::{LookOptions, choice};
use super::output::{Exit, print, warn};
use super::screen::show;
use crate::explain::question::Outcome;
use crate::explain::{Sandbox, SandboxOperator, handout};
use crate::tui::{Launch, Opening};

/// Step through a crossover or a mutation of your own values
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku crossover                the worked example of Moraglio and Togelius
  evoku crossover --print        the same as a handout
  evoku crossover --op pmx --parent \"1 2 3 4 5\" --parent \"3 4 2 5 1\" --mask \"1 2 2 1 1\"
  evoku crossover --op order --parent \"ABC|DEFG|HI\" --parent ICGHBFEAD --print
  evoku crossover --op inversion --parent \"[0, 1, 2, 3, 4, 5]\" --cuts 2-5
  evoku crossover --op pmx --parent 12345 --parent 34251 --cuts 2-3 --answer 42351

Crossovers of whole units and the repair crossover need a grid: press x in a run that uses them.")]
pub struct Args {
    /// The operator
    #[arg(long, value_name = "NAME", default_value = "sorting", value_parser = choice::<SandboxOperator>())]
    op: SandboxOperator,
    /// Numbers, letters or bits, as in "1 2 3", with | at any cuts; give it once for each parent
    #[arg(long = "parent", value_name = "VALUES")]
    parents: Vec<String>,
    /// The parent for each position, as in "1 2 2" [default: drawn at random]
    #[arg(long, value_name = "ENTRIES")]
    mask: Option<String>,
    /// The positions that the first parent gives, or a mutation's two, as in 4-7
    #[arg(long, value_name = "FROM-TO", conflicts_with = "mask")]
    cuts: Option<String>,
    /// The seed for drawing masks
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,
    /// Write the steps as plain text instead of opening the screen
    #[arg(long, conflicts_with_all = ["theme", "present"])]
    print: bool,
    /// Say whether this child is right (status 0) or wrong (status 1), and explain its first mistake
    #[arg(long, value_name = "CHILD", conflicts_with_all = ["print", "theme", "present"])]
    answer: Option<String>,
    #[command(flatten)]
    look: LookOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let sandbox =
            Sandbox::new(self.op, &self.parents, self.mask.as_deref(), self.cuts.as_deref(), self.seed)?;
        if let Some(answer) = &self.answer {
            let feedback = sandbox.judge(answer).context("--answer")?;
            let other_draw =
                Sandbox::new(self.op, &self.parents, self.mask.as_deref(), self.cuts.as_deref(), !self.seed)?;
            if other_draw.mask_text() != sandbox.mask_text() {
                warn([format!(
                    "the mask {} was drawn at random; give the problem's own with --mask or --cuts",
                    sandbox.mask_text()
                )]);
            }
            print(feedback.text)?;
            return Ok(if feedback.outcome == Outcome::Right { Exit::Done } else { Exit::NotSolved });
        }
        if self.print {
            return print(handout(&sandbox.frames())).map(|()| Exit::Done);
        }
        show(
            self.look.apply(Launch::opening(Opening::Sandbox(sandbox))?),
            "add --print for the steps as text",
        )
    }
}
