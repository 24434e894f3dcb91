//! The dialogs that the common keys open.

mod editor;
mod help;
mod presets;
mod puzzles;
mod save;
mod seed_comparison;
mod weight_sweep;

pub use help::Help;
pub use presets::PresetPicker;
pub use puzzles::PuzzlePicker;
pub use save::SaveDialog;
pub use seed_comparison::SeedComparison;
pub use weight_sweep::WeightSweep;
