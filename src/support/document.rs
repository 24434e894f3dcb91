//! Reads and writes documents. A *document* is a preset, lesson, saved run, sweep or experiment, written
//! in RON (Rusty Object Notation) with a version number.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::support::files::{self, SizeLimit};
use crate::support::text;

const SIZE_LIMIT: SizeLimit = SizeLimit(16);

/// A RON format whose files have a top-level `version` field.
pub trait Document: DeserializeOwned {
    /// What users call a file of this format.
    const KIND: &'static str;
    /// The version that this build writes, and the newest that it reads.
    const VERSION: u32;

    fn version(&self) -> u32;

    /// Parses a document, and refuses one from a newer version of evoku.
    fn from_ron(source: &str) -> Result<Self> {
        let source = source.trim_start_matches('\u{feff}');
        ensure!(!source.trim().is_empty(), "it is empty, so it holds no {}", Self::KIND);
        let parsed = options().from_str::<Self>(source);
        // A newer file is likely to have unknown fields too, and its version is the better explanation.
        let version = match &parsed {
            Ok(document) => Some(document.version()),
            Err(_) => declared_version(source),
        };
        if let Some(version) = version {
            ensure!(version > 0, "versions start at 1; write `version: {}`", Self::VERSION);
            ensure!(
                version <= Self::VERSION,
                "this {} has format version {version}, from a newer evoku; this one reads up to version {}. \
                 Upgrade evoku to open it",
                Self::KIND,
                Self::VERSION
            );
        }
        parsed.map_err(|error| explain(&error, source, Self::KIND))
    }

    fn open(path: &Path) -> Result<Self> {
        Self::from_ron(&files::read_text(path, SIZE_LIMIT)?).with_context(|| path.display().to_string())
    }
}

/// Writes RON with one item a line down to `depth` levels, and anything deeper on one line.
pub fn to_ron(document: &impl Serialize, depth: usize) -> Result<String> {
    let style = PrettyConfig::new().depth_limit(depth).new_line("\n");
    Ok(options().to_string_pretty(document, style)? + "\n")
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// The version that a file says it has, even if the rest of it cannot be read.
pub fn declared_version(source: &str) -> Option<u32> {
    let (_, rest) = source.split_once("version:")?;
    rest.trim_start().split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// Rewrites the parser's error so that it names the place, the likely cause and the fix.
fn explain(error: &ron::error::SpannedError, source: &str, kind: &str) -> anyhow::Error {
    let line = source.lines().nth(error.span.end.line.saturating_sub(1)).unwrap_or_default();
    let cause = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            text::unknown("field", found, expected.iter().copied())
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            text::unknown("name", found, expected.iter().copied())
        }
        other if line.contains(['\u{a0}', '“', '”']) => {
            anyhow!("{other}. Replace this line's curly quotes or non-breaking spaces with plain ones")
        }
        other => anyhow!("{other}. This is no {kind}, or it is damaged or cut short"),
    };
    anyhow!("line {}, column {}: {cause}", error.span.start.line, error.span.start.col)
}

#[cfg(test)]
pub mod testing {
    /// Checks the part of a page between its `generated` comments, or rewrites it if `UPDATE_DOCS` is set.
    pub fn assert_documented(page: &str, expected: &str) {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(page);
        let written = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let (before, rest) = written.split_once("<!-- generated -->\n").unwrap();
        let (found, after) = rest.split_once("<!-- end of generated -->").unwrap();
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(
                path,
                format!("{before}<!-- generated -->\n{expected}\n<!-- end of generated -->{after}"),
            )
            .unwrap();
        } else {
            assert_eq!(
                found.trim_end(),
                expected,
                "{page} is out of date; run UPDATE_DOCS=1 cargo test --lib"
            );
        }
    }
}
