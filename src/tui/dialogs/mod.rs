//! The dialogs that the common keys open.

mod editor;
mod help;
mod presets;
mod puzzles;
mod save;
mod tuning;
mod value;

pub use help::Help;
pub use presets::PresetPicker;
pub use puzzles::PuzzlePicker;
pub use save::SaveDialog;
pub use tuning::Tuning;
pub use value::ValuePrompt;
