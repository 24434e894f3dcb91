//! The functions and objects that Rust gives to a script.
//!
//! A *handle* is a Lua object, such as a grid, whose data stays in the `CallState`. In Lua, cells, units and
//! values are counted from 1.

mod grid;
mod host;
mod keys;
mod run;
mod scores;
mod values;

pub use grid::{GridHandle, is_parent};
pub use host::host_functions;
pub use run::RunArgument;
pub use scores::ScoresHandle;
pub use values::{current_line, describe, index_from, line_in_script, number_from};
