//! Reads logs, and draws how the population changes from generation to generation, averaged over the runs.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::{Context, Result, ensure};

use super::grouping::Pooling;
use super::plots::{Plot, keep_best_lines};
use super::puzzles::{self, Mention};
use super::repeats::{can_be_edited, is_bundled};
use super::warnings::{GenerationCost, unequal_costs};
use crate::experiment::csv_input::{CsvTable, Row};
use crate::experiment::record::label;
use crate::run::{LogRow, Run, id};
use crate::support::figure::{Chart, Line, LineChart, Panel, Spacing};
use crate::support::text;

/// A line has no more points than this, which is about one for each point of its width.
const MAX_POINTS: u64 = 500;

/// The rows of each run, by its seed and its puzzle.
type Runs = BTreeMap<(u64, String), Vec<LogRow>>;

/// The rows of logs while they are being read, each run's by its seed.
#[derive(Default)]
pub struct LogReader(BTreeMap<Source, BTreeMap<u64, Vec<LogRow>>>);

/// What a row says about its run, apart from the seed. An older log has no ids.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Source {
    file: String,
    preset: String,
    settings: String,
    puzzle: String,
    preset_id: String,
    puzzle_id: String,
    sweep: String,
}

/// The runs that a preset, a program or a script gave between two edits, as far as logs can tell.
struct Version {
    first: Source,
    files: BTreeSet<String>,
    runs: Runs,
}

/// The runs of one or more logs.
pub struct Logs {
    /// Sorted by puzzle and then by label.
    groups: Vec<LogGroup>,
    /// Warnings about runs that the logs cannot tell apart.
    doubts: BTreeSet<String>,
}

/// The runs of one preset with its settings on one puzzle.
struct LogGroup {
    puzzle: String,
    label: String,
    /// The rows of each run, in the order of their steps. Every run has at least one.
    runs: Vec<Vec<LogRow>>,
}

/// Reads a column of the log, for drawing.
type Column = fn(&LogRow) -> Option<f64>;

const BEST: Column = |row| Some(row.best.into());
const DIVERSITY: Column = |row| row.diversity.map(|fraction| 100.0 * fraction);
const FITNESS_COLUMNS: [(&str, Column); 3] =
    [("best", BEST), ("mean", |row| Some(row.mean)), ("worst", |row| Some(row.worst.into()))];

/// The table of generations in the text of a log, if it is one.
pub fn find_table(source: &str) -> Option<CsvTable<'_>> {
    CsvTable::find(source, &["step", "best", "worst"])
}

impl Version {
    /// Whether other runs with the same label belong to this version.
    fn fits(&self, other: &Source, runs: &Runs) -> bool {
        let differs = |own: &Vec<LogRow>, rows| {
            own.iter().zip(rows).any(|(a, b): (_, &LogRow)| a.step == b.step && a != b)
        };
        if runs.iter().any(|(run, rows)| self.runs.get(run).is_some_and(|own| differs(own, rows))) {
            return false;
        }
        let own = &self.first;
        // The shards of one sweep take the seeds in turn, so their ranges overlap.
        let seeds =
            |runs: &Runs| [runs.keys().next(), runs.keys().next_back()].map(|run| run.map(|(seed, _)| *seed));
        let [own_first, own_last] = seeds(&self.runs);
        let [first, last] = seeds(runs);
        let is_same_sweep = own.file == other.file
            || !own.sweep.is_empty() && own.sweep == other.sweep
            || own_first <= last && first <= own_last;
        if own.preset_id.is_empty() || other.preset_id.is_empty() {
            return is_same_sweep || !can_be_edited(&own.preset, &own.settings);
        }
        // An id does not show the edit of a file that a program imports.
        own.preset_id == other.preset_id && (is_same_sweep || is_bundled(&own.preset))
    }
}

impl LogReader {
    pub fn add(&mut self, table: &CsvTable, file: &str) -> Result<()> {
        table.for_each_row(|row| {
            let source = Source {
                file: file.into(),
                preset: row.name("preset")?,
                settings: row.name("settings")?,
                puzzle: row.name("puzzle")?,
                preset_id: row.optional_name("preset_id")?,
                puzzle_id: row.optional_name("puzzle_id")?,
                sweep: row.optional_name("sweep")?,
            };
            let seed = row.whole_number("seed")?;
            let generation = read_row(row)?;
            self.0.entry(source).or_default().entry(seed).or_default().push(generation);
            Ok(())
        })
    }

    /// Adds the only run of a file, under the file's name.
    pub fn add_run(&mut self, run: &Run, file: &str, rows: Vec<LogRow>) {
        let puzzle = run.puzzle.name().into();
        let puzzle_id = id::of_puzzle(&run.puzzle);
        let source =
            Source { file: file.into(), preset: file.into(), puzzle, puzzle_id, ..Source::default() };
        self.0.insert(source, BTreeMap::from([(0, rows)]));
    }

    pub fn finish(self, pooling: Pooling) -> Result<Logs> {
        ensure!(!self.0.is_empty(), "there are no generations to draw yet");
        let mut sources: Vec<_> = self.0.into_iter().collect();
        let mut mentions = Vec::new();
        for (Source { puzzle, puzzle_id, file, .. }, _) in &mut sources {
            mentions.push(Mention { name: puzzle, id: puzzle_id, file, origin: file });
        }
        let mut doubts = BTreeSet::from_iter(puzzles::identify(mentions));

        let mut all_versions: HashMap<(String, String), Vec<Version>> = HashMap::new();
        for (source, runs) in sources {
            let mut runs: Runs =
                runs.into_iter().map(|(seed, rows)| ((seed, source.puzzle.clone()), rows)).collect();
            runs.values_mut().for_each(put_in_order);
            let puzzle = match (pooling, id::size_in(&source.puzzle_id)) {
                (Pooling::ByPuzzle, _) => source.puzzle.clone(),
                (Pooling::AllPuzzles, size) => format!("all {}", size.unwrap_or("puzzles of unknown size")),
            };
            let versions = all_versions.entry((puzzle, label(&source.preset, &source.settings))).or_default();
            let Some(version) = versions.iter_mut().find(|version| version.fits(&source, &runs)) else {
                versions.push(Version { files: BTreeSet::from([source.file.clone()]), first: source, runs });
                continue;
            };
            if version.files.insert(source.file)
                && (source.preset_id.is_empty() || version.first.preset_id.is_empty())
            {
                doubts.insert("logs are averaged although an older log does not record its budget or its code. If those \
                differ, report each log by itself".into());
            }
            for (run, rows) in runs {
                let all_rows = version.runs.entry(run).or_default();
                all_rows.extend(rows);
                put_in_order(all_rows);
            }
        }

        let mut groups = Vec::new();
        for ((puzzle, label), versions) in all_versions {
            let files: Vec<String> =
                versions.iter().map(|version| text::joined(&version.files, ", ")).collect();
            for (index, Version { runs, .. }) in versions.into_iter().enumerate() {
                for ((seed, puzzle), rows) in &runs {
                    ensure!(
                        rows.is_sorted_by(|a, b| a.step < b.step),
                        "there are two different runs of {label} on {puzzle} with seed {seed}; keep each in a log of \
                         its own, or give the runs different seeds"
                    );
                }
                let mut label = label.clone();
                if files.len() > 1 {
                    doubts.insert(format!(
                        "{label} may have been edited, or had another budget, between its logs, so each gets a line of \
                         its own. To average logs of the same version, join them into one file"
                    ));
                    let is_repeated = files[..index].contains(&files[index]);
                    let number = if is_repeated { format!(", {}", index + 1) } else { String::new() };
                    label = format!("{label} ({}{number})", files[index]);
                }
                groups.push(LogGroup { puzzle: puzzle.clone(), label, runs: runs.into_values().collect() });
            }
        }
        groups.sort_by_cached_key(|group| {
            (text::natural_order(&group.puzzle), group.puzzle.clone(), text::natural_order(&group.label))
        });
        Ok(Logs { groups, doubts })
    }
}

/// The order of the rows does not matter, and a row that appears twice counts once.
fn put_in_order(rows: &mut Vec<LogRow>) {
    rows.sort_by_key(|row| row.step);
    rows.dedup();
}

fn read_row(row: &Row) -> Result<LogRow> {
    let fitness = |column| {
        row.whole_number(column)?.try_into().with_context(|| format!("{column} is too high for a fitness"))
    };
    let has_diversity = !row.cell("diversity")?.is_empty();
    let generation = LogRow {
        step: row.whole_number("step")?,
        evaluations: row.optional_whole_number("evaluations")?,
        best: fitness("best")?,
        mean: row.number("mean")?,
        worst: fitness("worst")?,
        diversity: if has_diversity { Some(row.number("diversity")?) } else { None },
    };
    let is_between = (f64::from(generation.worst)..=f64::from(generation.best)).contains(&generation.mean);
    ensure!(is_between, "its mean is not between its worst and its best");
    ensure!(generation.diversity.is_none_or(|diversity| diversity <= 1.0), "diversity must be from 0 to 1");
    Ok(generation)
}

impl Logs {
    pub fn panels(&self, plot: Plot) -> Result<Vec<Panel>> {
        let mut panels = Vec::new();
        for groups in self.by_puzzle() {
            if plot == Plot::Diversity {
                panels.extend(diversity_panel(groups));
            } else {
                panels.extend(fitness_panels(groups));
            }
        }
        ensure!(
            !panels.is_empty(),
            "these runs hold a single grid, so they have no diversity; try --plot generations"
        );
        Ok(panels)
    }

    /// What could mislead a reader of the figures.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |groups: &[LogGroup]| {
            let costs: Vec<GenerationCost> = groups.iter().filter_map(LogGroup::generation_cost).collect();
            unequal_costs(&groups[0].puzzle, &costs)
        };
        self.doubts.iter().cloned().chain(self.by_puzzle().filter_map(warning)).collect()
    }

    fn by_puzzle(&self) -> impl Iterator<Item = &[LogGroup]> {
        self.groups.chunk_by(|a, b| a.puzzle == b.puzzle)
    }
}

impl LogGroup {
    /// The mean of a column over all runs at one step. A run that has ended keeps the values of its last row.
    fn average(&self, column: Column, step: u64) -> Option<f64> {
        let mut total = 0.0;
        let mut count = 0;
        for rows in &self.runs {
            let rows_so_far = &rows[..rows.partition_point(|row| row.step <= step)];
            if let Some(value) = rows_so_far.last().and_then(column) {
                total += value;
                count += 1;
            }
        }
        if count > 0 { Some(total / f64::from(count)) } else { None }
    }

    /// The points of the average from step 0 to `last_step`.
    fn curve(&self, column: Column, last_step: u64) -> Vec<(f64, f64)> {
        // The stride is odd, so that a swing from one generation to the next is not hidden.
        let stride = last_step.div_ceil(MAX_POINTS) | 1;
        let steps = (0..last_step).step_by(stride as usize).chain([last_step]);
        steps.filter_map(|step| Some((step as f64, self.average(column, step)?))).collect()
    }

    fn last_step(&self) -> u64 {
        self.runs.iter().filter_map(|rows| rows.last()).map(|row| row.step).max().unwrap_or(0)
    }

    fn generation_cost(&self) -> Option<GenerationCost<'_>> {
        let mut evaluations = 0.0;
        let mut generations = 0.0;
        for rows in &self.runs {
            let first = rows.first()?;
            let last = rows.last()?;
            evaluations += last.evaluations?.saturating_sub(first.evaluations?) as f64;
            generations += (last.step - first.step) as f64;
        }
        if generations == 0.0 {
            return None;
        }
        let cost = evaluations / generations;
        Some(GenerationCost { label: &self.label, at_least: cost, at_most: cost })
    }
}

/// One group gets one panel with three lines. Several groups get three panels, each with a line for every group.
fn fitness_panels(groups: &[LogGroup]) -> Vec<Panel> {
    const Y_LABEL: &str = "fitness (higher is better)";
    let puzzle = &groups[0].puzzle;
    let (shown, caption) = groups_and_caption(groups.iter().collect());
    if let [group] = shown[..] {
        let mut lines = Vec::new();
        for (colour, (name, column)) in FITNESS_COLUMNS.into_iter().enumerate() {
            lines.push(Line::new(name, colour, group.curve(column, group.last_step())));
        }
        let title = format!("on {puzzle}: fitness in the population");
        let panel = Panel::new(title, by_generation(Y_LABEL, Vec::new(), lines));
        return vec![panel.with_subject(&group.label).with_caption(caption)];
    }
    let mut panels = Vec::new();
    for (name, column) in FITNESS_COLUMNS {
        let title = format!("The {name} fitness in the population, on {puzzle}");
        let chart = by_generation(Y_LABEL, Vec::new(), lines_of(&shown, column));
        panels.push(Panel::new(title, chart).with_caption(&caption));
    }
    panels
}

fn diversity_panel(groups: &[LogGroup]) -> Option<Panel> {
    let has_diversity = |group: &&LogGroup| group.runs.iter().flatten().any(|row| row.diversity.is_some());
    let with_diversity: Vec<&LogGroup> = groups.iter().filter(has_diversity).collect();
    if with_diversity.is_empty() {
        return None;
    }
    let single_grids =
        if with_diversity.len() < groups.len() { " Runs that hold a single grid are left out." } else { "" };
    let (shown, caption) = groups_and_caption(with_diversity);
    let caption = format!(
        "Diversity is 100% in a random population, and 0% if all individuals are the same. {caption}{single_grids}"
    );
    let chart = by_generation("diversity (%)", vec![0.0, 100.0], lines_of(&shown, DIVERSITY));
    let title = format!("Diversity of the population, on {}", groups[0].puzzle);
    Some(Panel::new(title, chart).with_caption(caption))
}

/// The groups that get a line, and the caption that explains the lines.
fn groups_and_caption(mut groups: Vec<&LogGroup>) -> (Vec<&LogGroup>, String) {
    let final_best = |group: &LogGroup| group.average(BEST, u64::MAX).unwrap_or(0.0);
    let left_out = keep_best_lines(&mut groups, |a, b| final_best(b).total_cmp(&final_best(a)));
    let fewest = groups.iter().map(|group| group.runs.len()).min().unwrap_or(0);
    let most = groups.iter().map(|group| group.runs.len()).max().unwrap_or(0);
    let averaging = match (fewest, most) {
        (_, 1) => "Each line shows a single run.".into(),
        _ if fewest == most => format!("Each line is the average of {most} runs."),
        _ => format!("Each line is the average of {fewest} to {most} runs."),
    };
    (groups, format!("{averaging} A run that has ended keeps its last values.{left_out}"))
}

/// A line for each group. All go on to the end of the longest run.
fn lines_of(groups: &[&LogGroup], column: Column) -> Vec<Line> {
    let last_step = groups.iter().map(|group| group.last_step()).max().unwrap_or(0);
    let line = |(colour, group): (usize, &&LogGroup)| {
        Line::new(&group.label, colour, group.curve(column, last_step))
    };
    groups.iter().enumerate().map(line).collect()
}

fn by_generation(y_label: &'static str, y_includes: Vec<f64>, lines: Vec<Line>) -> Chart {
    Chart::Lines(LineChart {
        x_label: "generation",
        x_spacing: Spacing::Linear,
        y_label,
        y_includes,
        solved_at: None,
        lines,
        marks: Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(rows: &str) -> Result<Logs> {
        let mut reader = LogReader::default();
        let header = "preset,settings,puzzle,seed,step,evaluations,best,mean,worst,diversity";
        reader.add(&find_table(&format!("{header}\n{rows}")).unwrap(), "log.csv")?;
        reader.finish(Pooling::ByPuzzle)
    }

    fn heights(panel: &Panel) -> Vec<Vec<f64>> {
        let Chart::Lines(chart) = &panel.chart else { panic!("it is not a line chart") };
        chart.lines.iter().map(|line| line.points.iter().map(|&(_, y)| y).collect()).collect()
    }

    #[test]
    fn a_run_that_has_ended_keeps_its_last_values_in_the_average() {
        let rows = "ga,,easy,2,2,30,230,220,210,0.25\n\
                    ga,,easy,1,0,10,200,190,180,1\n\
                    ga,,easy,1,1,20,243,230,220,0.5\n\
                    ga,,easy,2,0,10,210,200,190,1\n\
                    ga,,easy,2,1,20,221,210,200,0.75\n";
        // Every row is there twice, and they are not in order.
        let logs = read(&rows.repeat(2)).unwrap();
        let fitness = &logs.panels(Plot::Generations).unwrap()[0];
        assert_eq!(heights(fitness), [[205.0, 232.0, 236.5], [195.0, 220.0, 225.0], [185.0, 210.0, 215.0]]);
        assert_eq!(
            fitness.caption,
            "Each line is the average of 2 runs. A run that has ended keeps its last values."
        );
        assert_eq!(heights(&logs.panels(Plot::Diversity).unwrap()[0]), [[100.0, 62.5, 37.5]]);
    }

    #[test]
    fn rows_that_make_no_sense_are_refused_with_their_cause() {
        for (rows, cause) in [
            ("ga,,easy,1,0,10,200,190,180,1\nga,,easy,1,0,10,201,190,180,1\n", "two different runs"),
            ("ga,,easy,1,0,10,200,1900,180,1\n", "line 2"),
            ("ga,,easy,1,0,10,200,NaN,180,1\n", "mean must be a number"),
            ("", "no generations"),
        ] {
            assert!(format!("{:#}", read(rows).err().unwrap()).contains(cause), "{cause}");
        }
    }
}
