//! The dialogs that the common keys open.

mod editor;
mod help;
mod luck;
mod presets;
mod puzzles;
mod save;
mod triangle;

pub use help::Help;
pub use luck::Luck;
pub use presets::PresetPicker;
pub use puzzles::PuzzlePicker;
pub use save::SaveDialog;
pub use triangle::Triangle;
