//! Faster code for the most used crossovers. Read the plain functions beside this folder first.
//!
//! A *kernel* works on many bytes at once, with the processor's vector instructions. Each byte of a vector is a
//! *lane*. A grid is stored column by column, so one vector holds the same position of every row, and all rows
//! are crossed together.

mod columns;
mod copy;
mod pmx;
mod pmx_mask;
mod sorting;
mod sorting_9x9;
mod unit_mask;
mod weighted_mask;

pub use copy::copy_by_mask;
pub use pmx::pmx_rows;
pub use pmx_mask::draw_cuts_of_rows;
pub use sorting::sort_rows;
pub use sorting_9x9::sort_9x9;
pub use unit_mask::mark_units;
pub use weighted_mask::draw_by_weight;
