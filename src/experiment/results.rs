//! The result file of a sweep: one CSV row for each run.

use std::path::Path;

use anyhow::{Context, Error, Result, bail, ensure};
use csv::{ReaderBuilder, StringRecord, Trim};
use serde::Deserialize;
use serde::de::value::{Error as NameError, StrDeserializer};

use crate::run::{Curve, RankKey, Stop};
use crate::sudoku::{Fitness, Shape};
use crate::support::files::{self, SizeLimit};
use crate::support::text;

const SIZE_LIMIT: SizeLimit = SizeLimit(4096);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    One = 1,
    Two = 2,
}

impl Version {
    /// `stop` comes last because no stop is the start of another, so a row cut short never reads as whole.
    pub const fn header(self) -> &'static str {
        match self {
            Self::One => {
                "version,sweep,condition,preset,settings,puzzle,side,seed,solved,fitness,evaluations,steps,seconds,curve,stop\n"
            }
            Self::Two => {
                "version,sweep,condition,preset,settings,puzzle,side,seed,solved,fitness,evaluations,steps,seconds,curve,budget,planned,stop\n"
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub sweep: String,
    pub condition: String,
    pub preset: String,
    pub settings: String,
    pub puzzle: String,
    pub side: usize,
    pub seed: u64,
    pub solved: bool,
    pub fitness: Fitness,
    /// Those that count: up to the solution, or else up to the budget.
    pub evaluations: u64,
    pub steps: u64,
    pub seconds: f64,
    pub curve: Curve,
    /// The stopping rule in words, and the number of runs in the whole sweep. Version 1 has neither.
    pub budget: Option<String>,
    pub planned: Option<u64>,
    pub stop: Stop,
}

impl Outcome {
    /// The preset and its settings.
    pub fn label(&self) -> String {
        format!("{} {}", self.preset, self.settings).trim_end().into()
    }

    pub fn merit(&self) -> RankKey {
        RankKey::new(self.fitness, self.solved.then_some(self.evaluations))
    }

    pub fn to_row(&self, version: Version) -> Result<Vec<u8>> {
        let [preset, settings, puzzle] = [&self.preset, &self.settings, &self.puzzle].map(|name| inert(name));
        let (seconds, curve) = (format!("{:.6}", self.seconds), self.curve.to_string());
        let (ids, names) = ((version as u8, &self.sweep, &self.condition), (preset, settings, puzzle));
        let figures =
            (self.side, self.seed, u8::from(self.solved), self.fitness, self.evaluations, self.steps);
        let mut writer = csv::Writer::from_writer(Vec::new());
        let row = (ids, names, figures, seconds, curve);
        match version {
            Version::One => writer.serialize((row, self.stop))?,
            Version::Two => writer.serialize((row, &self.budget, self.planned, self.stop))?,
        }
        Ok(writer.into_inner()?)
    }

    fn from_record(columns: &StringRecord, record: &StringRecord) -> Result<Self> {
        let field = |name: &str| {
            let column = columns.iter().position(|heading| heading.eq_ignore_ascii_case(name));
            record
                .get(column.with_context(|| format!("the column {name} is missing"))?)
                .with_context(|| format!("{name} is missing"))
        };
        let name = |column| Ok::<_, Error>(text::sanitise(field(column)?.trim_start_matches('\'')));
        let whole = |column| {
            let written = field(column)?;
            whole_number(written)
                .with_context(|| format!("{column} must be a whole number, not '{}'", text::excerpt(written)))
        };
        let version = whole("version")?;
        ensure!(
            version <= Version::Two as u64,
            "it has format version {version}, from a newer evoku; upgrade evoku to open it"
        );
        let stop = Stop::deserialize(StrDeserializer::<NameError>::new(&field("stop")?.to_lowercase()))
            .context("stop is unknown")?;
        let seconds = field("seconds")?
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
        let (side, fitness, curve) =
            (whole("side")? as usize, whole("fitness")?, field("curve")?.parse::<Curve>()?);
        let most = u64::from(Shape::usual(side).context("side is not that of a board")?.max_fitness());
        let solved = matches!(field("solved")?.to_lowercase().as_str(), "1" | "true" | "1.0" | "1,0");
        let agrees = fitness == u64::from(curve.best()) && fitness <= most && solved == (fitness == most);
        ensure!(agrees && solved == (stop == Stop::Solved), "its fitness, solved, curve and stop disagree");
        Ok(Self {
            sweep: name("sweep")?,
            condition: name("condition")?,
            preset: name("preset")?,
            settings: name("settings")?,
            puzzle: name("puzzle")?,
            side,
            seed: whole("seed")?,
            solved,
            fitness: fitness as Fitness,
            evaluations: whole("evaluations")?,
            steps: whole("steps")?,
            seconds: seconds.context("seconds must be a number")?,
            curve,
            budget: (version > 1).then(|| name("budget")).transpose()?.filter(|budget| !budget.is_empty()),
            planned: (version > 1).then(|| whole("planned")).transpose()?,
            stop,
        })
    }
}

/// Keeps a spreadsheet from running a name as a formula.
pub fn inert(name: &str) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name.into() }
}

/// Reads a count as a spreadsheet may have written it: `100000`, `100,000`, `100 000`, `1E+05` or `7.0`.
fn whole_number(written: &str) -> Option<u64> {
    let groups: Vec<&str> = written.split([',', '.', ' ', '\u{a0}', '\u{202f}', '\'']).collect();
    let is_grouped =
        groups[1..].iter().all(|group| group.len() == 3) && (groups.len() == 1 || groups[0].len() <= 3);
    is_grouped.then(|| groups.concat().parse().ok()).flatten().or_else(|| {
        let number: f64 = written.replace(',', ".").parse().ok()?;
        (number.fract() == 0.0 && (0.0..1e15).contains(&number)).then_some(number as u64)
    })
}

pub fn read_results(path: &Path) -> Result<Vec<Outcome>> {
    parse(&files::read_text(path, SIZE_LIMIT)?).with_context(|| path.display().to_string())
}

/// Reads the rows, less a last one that a kill has cut short.
pub fn parse(source: &str) -> Result<Vec<Outcome>> {
    let is_header = |line: &str| ["condition", "curve"].iter().all(|name| line.to_lowercase().contains(name));
    let Some((skipped, header)) = source.lines().enumerate().take(20).find(|(_, line)| is_header(line))
    else {
        bail!(
            "this is not a result file of `evoku sweep`: it has no header with {}",
            Version::Two.header().trim_end().replace(',', ", ")
        );
    };
    let delimiter =
        [b',', b';', b'\t', b'|'].into_iter().max_by_key(|&byte| header.matches(char::from(byte)).count());
    let rows = source.splitn(skipped + 1, '\n').last().unwrap_or_default();
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter.unwrap_or(b','))
        .flexible(true)
        .trim(Trim::All)
        .from_reader(rows.as_bytes());
    let columns = reader.headers()?.clone();
    let (mut outcomes, mut records) = (Vec::new(), reader.records().peekable());
    while let Some(record) = records.next().transpose()? {
        if record.iter().all(str::is_empty) || record == columns {
            continue;
        }
        let line = record.position().map_or(0, csv::Position::line) + skipped as u64;
        match Outcome::from_record(&columns, &record) {
            Ok(outcome) => outcomes.push(outcome),
            Err(_) if records.peek().is_none() && !source.ends_with('\n') => {}
            Err(error) => {
                return Err(error.context(format!("line {line} cannot be read; correct or delete it")));
            }
        }
    }
    Ok(outcomes)
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = Version::Two.header();
    const ROW: &str = "2,s1,c1,'=cmd(),mutation=0.30,classic,9,7,0,239,100000,999,0.012500,100=210 900=239,\"100,000 evaluations\",60,evaluations\n";

    #[test]
    fn a_row_reads_back_the_same_and_holds_no_formula() {
        let outcome = &parse(&format!("{HEADER}{ROW}")).unwrap()[0];
        assert_eq!(
            (outcome.preset.as_str(), outcome.curve.at(899), outcome.curve.at(900)),
            ("=cmd()", 210, 239)
        );
        assert_eq!(outcome.to_row(Version::Two).unwrap(), ROW.as_bytes());
    }

    #[test]
    fn a_row_cut_anywhere_is_dropped_at_the_end_and_an_error_elsewhere() {
        for cut in 1..ROW.len() - 1 {
            assert_eq!(parse(&format!("{HEADER}{ROW}{}", &ROW[..cut])).unwrap().len(), 1);
            assert!(
                parse(&format!("{HEADER}{}\n{ROW}", &ROW[..cut])).unwrap_err().to_string().contains("line 2")
            );
        }
    }

    #[test]
    fn counts_are_read_as_spreadsheets_write_them() {
        for written in
            ["100000", "100,000", "100.000", "100 000", "1E+05", "1,00E+05", "100000.0", "100000,000"]
        {
            assert_eq!(whole_number(written), Some(100_000), "{written}");
        }
        assert_eq!(["1.5", "-3", "", "many"].map(whole_number), [None; 4]);
    }
}
