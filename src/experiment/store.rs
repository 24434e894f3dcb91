//! A result file that a sweep appends to, and picks up again after any interruption.

use std::fs::{File, TryLockError};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail, ensure};

use super::results::{self, Outcome, Version};
use crate::support::files;

pub struct Store {
    path: PathBuf,
    file: Mutex<File>,
    /// A file is finished in the version that it was begun in.
    pub version: Version,
}

impl Store {
    /// Opens or creates the file for the sweep with this id, and returns the runs that it holds already.
    pub fn open(path: &Path, sweep: &str) -> Result<(Self, Vec<Outcome>)> {
        let (file, version, done) =
            resume(path, sweep).with_context(|| format!("cannot write results to {}", path.display()))?;
        Ok((Self { path: path.into(), file: Mutex::new(file), version }, done))
    }

    /// Adds a row in one write. If a kill cuts it short, the next [`Self::open`] removes the stump.
    pub fn append(&self, outcome: &Outcome) -> Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let written = file.write_all(&outcome.to_row(self.version)?);
        written
            .with_context(|| format!("cannot write to {}; the same command will resume", self.path.display()))
    }
}

fn resume(path: &Path, sweep: &str) -> Result<(File, Version, Vec<Outcome>)> {
    ensure!(path.is_file() || !path.exists(), "it is not a regular file; choose another name");
    if !path.exists() {
        files::ensure_ending(path, &["csv"], "a result file is CSV")?;
    }
    // Windows refuses to shorten a file that is open for appending.
    let mut file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    // Some network file systems have no locks, and a sweep there is still better than none.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        bail!("another sweep is writing to it; give each shard a file of its own");
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    if let Some(rest) = Version::Two.header().as_bytes().strip_prefix(&bytes[..]) {
        file.write_all(rest)?;
        return Ok((file, Version::Two, Vec::new()));
    }
    let version = [Version::One, Version::Two]
        .into_iter()
        .find(|version| bytes.starts_with(version.header().as_bytes()));
    let whole_rows = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    if version.is_some() {
        bytes.truncate(whole_rows);
    }
    let done =
        results::parse(&files::decode(bytes)?).context("it holds something else; choose another name")?;
    ensure!(
        done.iter().all(|outcome| outcome.sweep == sweep),
        "it holds a different sweep: the presets, script, values, puzzles, runs, seed or limits differ. Repeat that \
         command, or choose another name; `evoku report` merges files"
    );
    let version = version.context(
        "another program has saved it in its own way; choose another name. `evoku report` reads both and counts each run once"
    )?;
    file.set_len(whole_rows as u64)?;
    file.seek(SeekFrom::End(0))?;
    Ok((file, version, done))
}
