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
        if kind == SaveKind::Run {
            files::ensure_ending(path, &["ron"], "this is RON")?;
            self.kind().ensure_can(Ability::Save)?;
            return files::write_atomically(path, self.to_ron()?, existing);
        }
        files::ensure_ending(path, &["csv"], "a log is CSV")?;
        if let Past::Stored(generations) = &self.past {
            return files::write_atomically_with(path, existing, |file| {
                generations.write_log(&self.run, file)
            });
        }
        self.ensure_live()?;
        files::write_atomically_with(path, existing, |file| self.run.write_log(self.history.frontier, file))
    }
}
