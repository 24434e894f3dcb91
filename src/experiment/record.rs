//! The record of one finished run, and its form as a row of a result file.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde::de::value::{Error as NameError, StrDeserializer};

use super::course::Course;
use super::csv_input::{CsvTable, Row};
use crate::run::{CostUnit, Curve, RankKey, Stop};
use crate::sudoku::{Fitness, Shape};
use crate::support::text;

/// The version of a row that only a user's program can give: one without evaluations, or one that stopped because
/// the program ended, in a file of version 2. It has the same columns as the other rows.
const PROGRAM_ROW_VERSION: u8 = 3;

const COMMON_COLUMNS: &str =
    "version,sweep,condition,preset,settings,puzzle,side,seed,solved,fitness,evaluations,steps,seconds,curve";

/// The format of a result file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    One = 1,
    Two = 2,
    Four = 4,
}

impl Version {
    /// `stop` comes last because none of its values is the start of another, so a row cut short never looks whole.
    pub fn header(self) -> String {
        let added = match self {
            Self::One => "",
            Self::Two => "budget,planned,",
            Self::Four => "budget,planned,preset_id,puzzle_id,",
        };
        format!("{COMMON_COLUMNS},{added}stop\n")
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RunRecord {
    /// The id of the experiment. Its column is called `sweep`.
    pub experiment: String,
    /// The id of the configuration. Its column is called `condition`.
    pub configuration: String,
    pub preset: String,
    pub settings: String,
    pub puzzle: String,
    /// These two ids are empty before version 4.
    pub preset_id: String,
    pub puzzle_id: String,
    pub side: usize,
    pub seed: u64,
    pub solved: bool,
    pub fitness: Fitness,
    /// The evaluations up to the solution, or else up to the budget. A program may not report them, and its curve
    /// then goes by generations.
    pub evaluations: Option<u64>,
    /// What it is compared by. This is not stored: a report decides it for each puzzle.
    pub unit: CostUnit,
    pub steps: u64,
    pub seconds: f64,
    pub curve: Curve,
    /// The budget in words. Version 1 does not have it.
    pub budget: Option<String>,
    /// The number of runs in the whole experiment. Version 1 does not have it.
    pub planned: Option<u64>,
    pub stop: Stop,
    /// The file that a report has read it from. This is not stored.
    pub file: Arc<str>,
    /// The number of runs that it stands for in a report, because they were all the same. This is not stored.
    pub copies: u64,
}

/// A preset and its settings, as reports name them.
pub fn label(preset: &str, settings: &str) -> String {
    format!("{preset} {settings}").trim_end().into()
}

impl RunRecord {
    pub fn label(&self) -> String {
        label(&self.preset, &self.settings)
    }

    /// The evaluations or generations that it has used.
    pub fn cost(&self) -> u64 {
        match (self.unit, self.evaluations) {
            (CostUnit::Evaluations, Some(evaluations)) => evaluations,
            _ => self.steps,
        }
    }

    pub(super) fn course(&self) -> Course {
        Course { curve: self.curve.clone(), cost: self.cost(), stop: Some(self.stop) }
    }

    pub fn rank_key(&self) -> RankKey {
        let solved_at = if self.solved { Some(self.cost()) } else { None };
        RankKey::new(self.fitness, solved_at)
    }

    pub fn to_row(&self, version: Version) -> Result<Vec<u8>> {
        let is_program_row = self.evaluations.is_none() || self.stop == Stop::Ended;
        let row_version = if is_program_row { PROGRAM_ROW_VERSION.max(version as u8) } else { version as u8 };
        let ids = (row_version, &self.experiment, &self.configuration);
        let names = [&self.preset, &self.settings, &self.puzzle].map(|name| text::not_a_formula(name));
        let counts =
            (self.side, self.seed, u8::from(self.solved), self.fitness, self.evaluations, self.steps);
        let seconds = format!("{:.6}", self.seconds);
        let common_cells = (ids, names, counts, seconds, self.curve.to_string());
        let mut writer = csv::Writer::from_writer(Vec::new());
        match version {
            Version::One => writer.serialize((common_cells, self.stop))?,
            Version::Two => writer.serialize((common_cells, &self.budget, self.planned, self.stop))?,
            Version::Four => {
                let ids = (&self.preset_id, &self.puzzle_id);
                writer.serialize((common_cells, &self.budget, self.planned, ids, self.stop))?;
            }
        }
        Ok(writer.into_inner()?)
    }

    fn from_row(row: &Row) -> Result<Self> {
        let version = row.whole_number("version")?;
        ensure!(
            version <= Version::Four as u64,
            "it has format version {version}, from a newer evoku; upgrade evoku to open it"
        );
        let stop = row.cell("stop")?.to_lowercase();
        let stop = Stop::deserialize(StrDeserializer::<NameError>::new(&stop)).context("stop is unknown")?;
        let side = row.whole_number("side")? as usize;
        let max_fitness = Shape::usual(side).context("side is not that of a board")?.max_fitness();
        let curve: Curve = row.cell("curve")?.parse()?;
        let fitness = curve.best();
        let solved = matches!(row.cell("solved")?.to_lowercase().as_str(), "1" | "true" | "1.0" | "1,0");
        let cells_agree = row.whole_number("fitness")? == u64::from(fitness)
            && fitness <= max_fitness
            && solved == (fitness == max_fitness)
            && solved == (stop == Stop::Solved);
        ensure!(cells_agree, "its fitness, solved, curve and stop disagree");

        let mut budget = None;
        let mut planned = None;
        if version > 1 {
            budget = Some(row.name("budget")?).filter(|budget| !budget.is_empty());
            planned = Some(row.whole_number("planned")?);
        }
        let evaluations = if version >= u64::from(PROGRAM_ROW_VERSION) {
            row.optional_whole_number("evaluations")?
        } else {
            Some(row.whole_number("evaluations")?)
        };
        Ok(Self {
            experiment: row.name("sweep")?,
            configuration: row.name("condition")?,
            preset: row.name("preset")?,
            settings: row.name("settings")?,
            puzzle: row.name("puzzle")?,
            preset_id: row.optional_name("preset_id")?,
            puzzle_id: row.optional_name("puzzle_id")?,
            side,
            seed: row.whole_number("seed")?,
            solved,
            fitness,
            evaluations,
            unit: if evaluations.is_some() { CostUnit::Evaluations } else { CostUnit::Generations },
            steps: row.whole_number("steps")?,
            seconds: row.number("seconds")?,
            curve,
            budget,
            planned,
            stop,
            file: Arc::default(),
            copies: 1,
        })
    }
}

/// The table of records in the text of a result file, if it is one.
pub fn find_table(source: &str) -> Option<CsvTable<'_>> {
    CsvTable::find(source, &["condition", "curve"])
}

/// Reads the text of a result file.
pub fn parse(source: &str) -> Result<Vec<RunRecord>> {
    let Some(table) = find_table(source) else {
        bail!(
            "this is not a result file of `evoku sweep`: it has no header with {}",
            Version::Four.header().trim_end().replace(',', ", ")
        );
    };
    let mut records = Vec::new();
    table.for_each_row(|row| {
        records.push(RunRecord::from_row(row)?);
        Ok(())
    })?;
    Ok(records)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROW: &str = "4,s1,c1,'=cmd(),mutation=0.30,classic,9,7,0,239,100000,999,0.012500,100=210 900=239,\"100,000 evaluations\",60,p1,9x9-1,evaluations\n";

    #[test]
    fn a_row_reads_back_the_same_and_holds_no_formula() {
        let header = Version::Four.header();
        let record = &parse(&format!("{header}{ROW}")).unwrap()[0];
        assert_eq!(record.preset, "=cmd()");
        assert_eq!([record.curve.at(899), record.curve.at(900)], [210, 239]);
        assert_eq!(record.to_row(Version::Four).unwrap(), ROW.as_bytes());
    }

    #[test]
    fn a_row_cut_anywhere_is_dropped_at_the_end_and_an_error_elsewhere() {
        let header = Version::Four.header();
        for cut in 1..ROW.len() - 1 {
            assert_eq!(parse(&format!("{header}{ROW}{}", &ROW[..cut])).unwrap().len(), 1);
            let error = parse(&format!("{header}{}\n{ROW}", &ROW[..cut])).unwrap_err();
            assert!(error.to_string().contains("line 2"));
        }
    }
}
