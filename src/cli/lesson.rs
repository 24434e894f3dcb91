//! `evoku lesson` opens a lesson, or the list of lessons.

use anyhow::Result;

use super::options::LookOptions;
use super::output::{Exit, print};
use super::screen::show;
use crate::tui::{self, Launch, Lesson, Opening};

/// Take a guided lesson
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku lesson                 choose from the list
  evoku lesson topology        begin this lesson, or continue it
  evoku lesson my-lesson.ron   a lesson of your own")]
pub struct Args {
    /// The name or number of a bundled lesson, or a lesson file
    name: Option<String>,
    /// Print the names instead of opening the screen
    #[arg(long, conflicts_with_all = ["name", "theme", "present"])]
    list: bool,
    #[command(flatten)]
    look: LookOptions,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let lesson = self.name.as_deref().map(tui::find_lesson).transpose()?;
        let cannot_show_list = lesson.is_none() && tui::unsupported_reason().is_some();
        if self.list || cannot_show_list {
            for lesson in Lesson::bundled() {
                print(format_args!("{:<14}{}", lesson.id, lesson.title))?;
            }
            return Ok(Exit::Done);
        }
        let launch = self.look.apply(Launch::opening(Opening::Lesson(lesson))?);
        show(launch, "`evoku solve` runs a search without one")
    }
}
