//! A result file that a sweep appends to, and picks up again after any interruption.

use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail, ensure};

use super::results::{self, HEADER, Outcome};
use crate::files;

pub struct Store {
    path: PathBuf,
    file: Mutex<File>,
}

impl Store {
    /// Opens or creates the file for the sweep with this id, and returns the runs that it holds already.
    pub fn open(path: &Path, sweep: &str) -> Result<(Self, Vec<Outcome>)> {
        let (file, done) =
            resume(path, sweep).with_context(|| format!("cannot write results to {}", path.display()))?;
        Ok((Self { path: path.into(), file: Mutex::new(file) }, done))
    }

    /// Adds a row in one write. If a kill cuts it short, the next [`Self::open`] removes the stump.
    pub fn append(&self, outcome: &Outcome) -> Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let written = file.write_all(&outcome.to_row()?);
        written
            .with_context(|| format!("cannot write to {}; the same command will resume", self.path.display()))
    }
}

fn resume(path: &Path, sweep: &str) -> Result<(File, Vec<Outcome>)> {
    ensure!(path.is_file() || !path.exists(), "it is not a regular file; choose another name");
    let mut file = File::options().read(true).append(true).create(true).open(path)?;
    // Some network file systems have no locks, and a sweep there is still better than none.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        bail!("another sweep is writing to it; give each shard a file of its own");
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    if HEADER.as_bytes().starts_with(&bytes) {
        file.write_all(&HEADER.as_bytes()[bytes.len()..])?;
        return Ok((file, Vec::new()));
    }
    let is_as_written = bytes.starts_with(HEADER.as_bytes());
    let whole_rows = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    if is_as_written {
        bytes.truncate(whole_rows);
    }
    let done =
        results::parse(&files::decode(bytes)?).context("it holds something else; choose another name")?;
    ensure!(
        done.iter().all(|outcome| outcome.sweep == sweep),
        "it holds a different sweep: the presets, values, puzzles, runs, seed or limits differ. Repeat that command, or \
         choose another name; `evoku report` merges files"
    );
    ensure!(
        is_as_written,
        "another program has saved it in its own way; choose another name. `evoku report` reads both and counts each run once"
    );
    file.set_len(whole_rows as u64)?;
    Ok((file, done))
}
