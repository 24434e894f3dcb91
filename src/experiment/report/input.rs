//! Reads the files that a report is made from. They are either result files or logs.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use super::log::{self, LogReader, Logs};
use crate::experiment::record::{self, RunRecord};
use crate::run::LOG_HEADER;
use crate::support::files::{self, SizeLimit};

const SIZE_LIMIT: SizeLimit = SizeLimit(4096);

pub fn read_records(paths: &[PathBuf]) -> Result<Vec<RunRecord>> {
    let mut records = Vec::new();
    for path in paths {
        let name = path.display();
        let source = files::read_text(path, SIZE_LIMIT)?;
        ensure!(
            log::find_table(&source).is_none(),
            "{name} is a log of generations; draw it with --plot generations or --plot diversity. Tables and other \
             figures need the result file that `evoku sweep --out` writes"
        );
        let more = record::parse(&source).with_context(|| name.to_string())?;
        if records.is_empty() {
            records = more;
        } else {
            records.extend(more);
        }
    }
    Ok(records)
}

pub fn read_logs(paths: &[PathBuf]) -> Result<Logs> {
    let mut reader = LogReader::default();
    for path in paths {
        let name = path.display();
        let source = files::read_text(path, SIZE_LIMIT)?;
        if let Some(table) = log::find_table(&source) {
            reader.add(&table).with_context(|| name.to_string())?;
        } else if record::find_table(&source).is_some() {
            bail!(
                "{name} is a result file, but this figure needs a log of generations; repeat the sweep with --log \
                 FILE.csv, and name that file here"
            );
        } else {
            let columns = LOG_HEADER.trim_end().replace(',', ", ");
            bail!("{name} is not a log that --log writes: it has no header with {columns}");
        }
    }
    reader.finish()
}
