//! The result file that an experiment appends to. After an interruption, the experiment resumes from it.

use std::fs::{File, OpenOptions};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, bail, ensure};

use super::record::{self, RunRecord, Version};
use crate::support::{files, lock};

pub struct ResultFile {
    path: PathBuf,
    file: Mutex<File>,
    /// A file is finished in the version that it was begun in.
    pub version: Version,
}

impl ResultFile {
    /// Opens or creates the file for the experiment with this id, and returns the records that it holds already.
    pub fn open(path: &Path, experiment_id: &str) -> Result<(Self, Vec<RunRecord>)> {
        Self::resume(path, experiment_id)
            .with_context(|| format!("cannot write results to {}", path.display()))
    }

    /// Adds a row in one write. If the program is killed during it, the next [`Self::open`] removes the part row.
    pub fn append(&self, record: &RunRecord) -> Result<()> {
        let row = record.to_row(self.version)?;
        lock(&self.file)
            .write_all(&row)
            .with_context(|| format!("cannot write to {}; the same command will resume", self.path.display()))
    }

    fn resume(path: &Path, experiment_id: &str) -> Result<(Self, Vec<RunRecord>)> {
        let mut file = open_and_lock(path, "a result file is CSV")?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        // The file is new, or holds no more than the start of the header.
        if let Some(rest_of_header) = Version::Four.header().as_bytes().strip_prefix(&bytes[..]) {
            file.write_all(rest_of_header)?;
            bytes = Version::Four.header().into();
        }
        let version = [Version::One, Version::Two, Version::Four]
            .into_iter()
            .find(|version| bytes.starts_with(version.header().as_bytes()));
        let end_of_whole_rows = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        if version.is_some() {
            bytes.truncate(end_of_whole_rows);
        }
        let records =
            record::parse(&files::decode(bytes)?).context("it holds something else; choose another name")?;
        ensure!(
            records.iter().all(|record| record.experiment == experiment_id),
            "it holds a different sweep: the presets, values, puzzles, runs, seed or limits differ, or your program or \
             script has been edited. Choose another name, or repeat the sweep as it was; `evoku report` merges files"
        );
        let version = version.context(
            "another program has saved it in its own way; choose another name. `evoku report` reads both and counts each run once"
        )?;
        file.set_len(end_of_whole_rows as u64)?;
        file.seek(SeekFrom::End(0))?;
        Ok((Self { path: path.into(), file: Mutex::new(file), version }, records))
    }
}

/// Opens or creates a CSV file, and keeps other evoku processes from writing to it. `what` names its kind in an error.
pub fn open_and_lock(path: &Path, what: &str) -> Result<File> {
    if path.exists() {
        ensure!(path.is_file(), "it is not a regular file; choose another name");
    } else {
        files::ensure_ending(path, &["csv"], what)?;
    }
    // The file is not opened for appending, because Windows would then refuse to shorten it.
    open_as_only_writer(File::options().read(true).write(true).create(true).truncate(false), path)
}

#[cfg(not(windows))]
fn open_as_only_writer(options: &mut OpenOptions, path: &Path) -> Result<File> {
    let file = options.open(path)?;
    // Other errors are ignored, because some network file systems have no locks.
    if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
        bail!("another sweep is writing to it; give each shard a file of its own");
    }
    Ok(file)
}

/// A lock on Windows would keep out readers too. So the file is opened in a way that shares it only with them.
#[cfg(windows)]
fn open_as_only_writer(options: &mut OpenOptions, path: &Path) -> Result<File> {
    use std::os::windows::fs::OpenOptionsExt;

    const FILE_SHARE_READ: u32 = 1;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    match options.share_mode(FILE_SHARE_READ).open(path) {
        Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => {
            bail!(
                "another sweep or a spreadsheet has it open; close that, and give each shard a file of its own"
            )
        }
        opened => Ok(opened?),
    }
}
