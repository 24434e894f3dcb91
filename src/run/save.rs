//! Writes a run's settings, the whole run, or its log to a file.

use std::path::Path;

use anyhow::{Result, ensure};

use super::Timeline;
use crate::support::files::{self, Existing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveKind {
    Preset,
    Run,
    Log,
}

impl Timeline {
    pub fn save(&self, kind: SaveKind, path: &Path, existing: Existing) -> Result<()> {
        match kind {
            SaveKind::Preset | SaveKind::Run => files::ensure_ending(path, &["ron"], "this is RON")?,
            SaveKind::Log => files::ensure_ending(path, &["csv"], "a log is CSV")?,
        }
        if let Some(recording) = &self.recording {
            ensure!(kind == SaveKind::Log, "no file can hold a program, so only its log can be saved");
            return files::write_atomically_with(path, existing, |file| recording.write_log(&self.run, file));
        }
        match kind {
            SaveKind::Preset => files::write_atomically(path, self.tuned_preset()?, existing),
            SaveKind::Run => files::write_atomically(path, self.to_ron()?, existing),
            SaveKind::Log => {
                self.ensure_live()?;
                files::write_atomically_with(path, existing, |file| {
                    self.run.write_log(self.history.frontier, file)
                })
            }
        }
    }

    fn tuned_preset(&self) -> Result<String> {
        let mut tuned = self.run.preset.with_settings(self.status().settings);
        tuned.about = format!("Tuned from {}", self.run.preset.name);
        tuned.paper = String::new();
        tuned.to_ron()
    }
}
