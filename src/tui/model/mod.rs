//! The state that all views read: the run, the race and the lesson under way. Nothing here draws.

mod exit_summary;
mod file_watcher;
mod lesson;
mod lesson_search;
mod lesson_state;
mod page;
mod parameters;
mod progress;
mod quiz;
mod recent_puzzles;
mod run_handle;
mod script_reload;
mod state;
mod tested;
mod undo;

pub use exit_summary::exit_summary;
pub use lesson::Lesson;
pub use lesson_state::{LessonState, Phase};
pub use page::{Ask, Page as LessonPage, Part, Start, fill_in};
pub use progress::{Place, Progress};
pub use quiz::{OpenQuestion, QuestionSource, Quiz};
pub use recent_puzzles::RecentPuzzles;
pub use run_handle::{PlayState, RunHandle, label_of};
pub use state::{LaneEdit, Model, Notice, ViewKind};
