//! Writes a run's settings, the whole run, or its curve to a file.

use std::path::Path;

use anyhow::Result;

use super::Timeline;
use crate::support::files::{self, Existing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveKind {
    Preset,
    Run,
    Curve,
}

impl Timeline {
    pub fn save(&self, kind: SaveKind, path: &Path, existing: Existing) -> Result<()> {
        match kind {
            SaveKind::Preset | SaveKind::Run => files::ensure_ending(path, &["ron"], "this is RON")?,
            SaveKind::Curve => files::ensure_ending(path, &["csv"], "a curve is CSV")?,
        }
        let contents = match kind {
            SaveKind::Preset => self.tuned_preset()?,
            SaveKind::Run => self.to_ron()?,
            SaveKind::Curve => self.curve_as_csv(),
        };
        files::write_atomically(path, &contents, existing)
    }

    fn tuned_preset(&self) -> Result<String> {
        let mut tuned = self.run.preset.with_settings(self.status().settings);
        tuned.about = format!("Tuned from {}", self.run.preset.name);
        tuned.paper = String::new();
        tuned.to_ron()
    }

    fn curve_as_csv(&self) -> String {
        let mut history = self.history.clone();
        history.record_last_point(&self.run);
        history.to_csv()
    }
}
