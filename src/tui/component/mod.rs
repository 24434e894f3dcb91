//! What views and dialogs are to the app, and what the app is to them.
//!
//! A component owns its state, its keys and its drawing. It reads a [`Context`], and changes anything
//! else only by answering with a [`Request`].

pub mod common;
mod context;
mod guide;
mod keymap;
mod page;
mod request;
mod save_option;
mod view;

pub use common::Action;
pub use context::{Context, StatusLine};
pub use guide::Note;
pub(crate) use keymap::keymap;
pub use keymap::{Binding, Hint, Keymap, Section, key_name};
pub use request::{Dialog, DialogResult, Request, Route};
pub use save_option::{Contents, SaveOption};
pub use view::{View, ViewEntry, ViewEvent};

/// The names of the lanes of a race.
pub const LANE_LETTERS: [&str; 4] = ["A", "B", "C", "D"];
