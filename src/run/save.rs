//! Writes a whole run or its log to a file.

use std::path::Path;

use anyhow::Result;

use super::timeline::Past;
use super::{Ability, Timeline};
use crate::support::files::{self, Existing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveKind {
    Run,
    Log,
}

impl Timeline {
    pub fn save(&self, kind: SaveKind, path: &Path, existing: Existing) -> Result<()> {
        if kind == SaveKind::Log {
            files::ensure_ending(path, &["csv"], "a log is CSV")?;
        } else {
            files::ensure_ending(path, &["ron"], "this is RON")?;
            self.kind().ensure_can(Ability::Save)?;
        }
        match (kind, &self.past) {
            (SaveKind::Run, _) => files::write_atomically(path, self.to_ron()?, existing),
            (SaveKind::Log, Past::Stored(generations)) => {
                files::write_atomically_with(path, existing, |file| {
                    generations.write_log(&self.run.edits, file)
                })
            }
            (SaveKind::Log, Past::Replayed(_)) => {
                self.ensure_live()?;
                files::write_atomically_with(path, existing, |file| {
                    self.run.write_log(self.history.frontier, file)
                })
            }
        }
    }
}
