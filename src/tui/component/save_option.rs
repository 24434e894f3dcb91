//! Something that `w` can save.

use std::path::Path;

use anyhow::Result;

use crate::run::SaveKind;
use crate::support::figure::{self, ImageFormat, Panel};

pub struct SaveOption {
    pub name: &'static str,
    pub about: &'static str,
    /// The file name to suggest.
    pub file: String,
    pub contents: Contents,
}

/// Makes a file's bytes, in the format that its name asks for.
type Maker = Box<dyn Fn(&Path) -> Result<Vec<u8>>>;

pub enum Contents {
    /// The run's thread holds the contents, and writes the file.
    Run(SaveKind),
    /// This function makes the contents.
    Made(Maker),
}

impl SaveOption {
    pub fn figure(stem: &str, panels: Vec<Panel>) -> Self {
        let make = move |path: &Path| figure::render(&panels, ImageFormat::of(path)?);
        Self::made("figure", "The chart for a report, as .png or .svg.", &format!("{stem}-chart.png"), make)
    }

    pub fn made(
        name: &'static str,
        about: &'static str,
        file: &str,
        make: impl Fn(&Path) -> Result<Vec<u8>> + 'static,
    ) -> Self {
        Self { name, about, file: file.into(), contents: Contents::Made(Box::new(make)) }
    }
}
