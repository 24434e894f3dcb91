//! `evoku lesson`.

use anyhow::Result;

use super::options::ThemeOption;
use super::output::{Exit, print};
use super::screen::show;
use crate::tui::{self, Launch, Lesson, Opening};

/// Take a guided lesson
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku lesson                 choose from the list
  evoku lesson topology
  evoku lesson my-lesson.ron   a lesson of your own")]
pub struct Args {
    /// A bundled lesson or a lesson file
    name: Option<String>,
    /// Print the names instead of opening the screen
    #[arg(long, conflicts_with_all = ["name", "theme"])]
    list: bool,
    #[command(flatten)]
    look: ThemeOption,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let lesson = self.name.as_deref().map(tui::find_lesson).transpose()?;
        if self.list || lesson.is_none() && tui::unsupported_reason().is_some() {
            Lesson::bundled()
                .iter()
                .try_for_each(|(name, lesson)| print(format_args!("{name:<14}{}", lesson.title)))?;
            return Ok(Exit::Done);
        }
        show(
            self.look.apply(Launch::opening(Opening::Lesson(lesson))?),
            "`evoku solve` runs a search without one",
        )
    }
}
