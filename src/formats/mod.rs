//! Reads puzzles from the text files that people keep them in.
//!
//! The text passes through five stages, which [`pipeline`] calls in this order:
//!
//! | stage | takes | gives |
//! |---|---|---|
//! | 1. [`clean`] | the text of a file | numbered lines, without HTML, LaTeX or the syntax of a program |
//! | 2. [`classify`] | one line | what it is: whole puzzles, a row of a grid, a border or words |
//! | 3. [`group`] | the rows between two lines of words | raw puzzles |
//! | 4. [`interpret`] | one raw puzzle | an entry |
//! | 5. [`filter`] | all entries | the entries that are not solutions or other tables |
//!
//! A *token* is what is written in one cell, such as `5`, `B` or `.`. A *raw puzzle* is the tokens of one
//! puzzle, before its alphabet and box shape are known. An *entry* is a puzzle's givens, or the error that
//! makes it a *damaged* puzzle. A *collection* is the entries of one file. Damaged puzzles stay in it, so
//! that a typing error does not change the numbers of the puzzles after it.
//!
//! No stage imports a later one. [`source`] finds the text, and [`library`] holds the bundled puzzles.

mod classify;
mod clean;
mod collection;
mod confidence;
mod entry;
mod error;
mod filter;
mod group;
mod interpret;
pub mod library;
mod options;
mod pipeline;
mod source;
mod strays;
#[cfg(test)]
mod tests;
mod token;

pub use self::collection::Collection;
pub use self::interpret::infer_shape;
pub use self::options::{Alphabet, Options};
pub use self::source::{Reference, may_be_typed_puzzle};
