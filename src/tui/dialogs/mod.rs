//! The dialogs that keys open.

mod editor;
mod help;
mod presets;
mod prompt;
mod puzzles;
mod save;
mod tuning;

pub use help::Help;
pub use presets::PresetPicker;
pub use prompt::Prompt;
pub use puzzles::PuzzlePicker;
pub use save::SaveDialog;
pub use tuning::Tuning;
