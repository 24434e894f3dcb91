//! What all views look at: the run, the race and the lesson under way. Nothing here draws.

mod course;
mod earlier;
mod farewell;
mod lesson;
mod page;
mod quiz;
mod racing;
mod reloading;
mod shelf;
mod solver;
mod stage;
mod steering;
mod watch;

pub use course::{Course, Finished, Phase};
pub use farewell::{farewell, title_with_seed};
pub use lesson::Lesson;
pub use page::{Ask, Start};
pub use quiz::{Asker, Quiz, Score};
pub use racing::{LaneEdit, Racing};
pub use shelf::Shelf;
pub use solver::{Pace, Solver};
pub use stage::{Notice, Stage, Subject};
