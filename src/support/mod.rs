//! Helpers that know nothing about Sudoku or about searching.

pub mod bundle;
pub mod choice;
pub mod document;
pub mod figure;
pub mod files;
pub mod random;
pub mod simd;
pub mod statistics;
pub mod table;
pub mod text;
