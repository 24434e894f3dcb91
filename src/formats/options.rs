//! What the user can say about a file that can be read in several ways.

use std::fmt;

use clap::ValueEnum;

use crate::sudoku::Shape;

/// The values of `--box` and `--alphabet`. What is `None` is inferred from the file.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub shape: Option<Shape>,
    pub alphabet: Option<Alphabet>,
}

/// The symbols that stand for the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Alphabet {
    /// 1-9 then A-P, or plain numbers; 0 is a blank
    #[value(name = "1-9A-P")]
    FromOne,
    /// 0-9 then A-F; 0 is a value
    #[value(name = "0-F")]
    FromZero,
    /// Letters only; A is 1
    #[value(name = "A-Y")]
    Letters,
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}
