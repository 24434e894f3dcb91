//! `evoku report`.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::output::{Destination, Exit};
use crate::experiment::{self, Markup, Metric, Palette, Pooling, Report};
use crate::{text, tui};

/// Merge result files into statistics, tables and plots
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku report rings.csv
  evoku report part1.csv part2.csv --format markdown
  evoku report triangle.csv --format heatmap --metric fitness
  evoku report rings.csv --format svg --out rings.svg")]
pub struct Args {
    /// Result files of `evoku sweep`
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What to write [default: by the ending of --out, or else table]
    #[arg(long)]
    format: Option<Format>,
    /// What a heat map shows [default: success]
    #[arg(long)]
    metric: Option<Metric>,
    /// Sum up all puzzles of a size together
    #[arg(long)]
    pool: bool,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Summaries and tests, for the terminal
    Table,
    /// The same in Markdown
    Markdown,
    /// The same, with every figure, as JSON
    Json,
    /// Two varied parameters against each other
    Heatmap,
    /// Mean convergence curves as a plot
    Svg,
    /// Every run's curve as CSV for the `IOHanalyzer` tool
    Ioh,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let ending = self.destination.out.as_ref().and_then(|path| path.extension()?.to_str());
        let format = self.format.unwrap_or(match ending {
            Some("svg") => Format::Svg,
            Some("json") => Format::Json,
            Some("md") => Format::Markdown,
            Some("csv") => Format::Ioh,
            _ => Format::Table,
        });
        ensure!(self.metric.is_none() || format == Format::Heatmap, "--metric is for --format heatmap");
        self.destination.check()?;
        let outcomes =
            self.files.iter().map(|path| experiment::read_results(path)).collect::<Result<Vec<_>>>()?;
        let report =
            Report::of(outcomes.concat(), if self.pool { Pooling::AllPuzzles } else { Pooling::ByPuzzle })?;
        let in_colour = self.destination.out.is_none()
            && std::io::stdout().is_terminal()
            && !tui::wants_no_colour()
            && tui::obstacle().is_none();
        let contents = match format {
            Format::Table => experiment::tables(&report, Markup::Plain),
            Format::Markdown => experiment::tables(&report, Markup::Markdown),
            Format::Json => serde_json::to_string_pretty(&report)?,
            Format::Heatmap => {
                let palette = if in_colour { Palette::Colour } else { Palette::Plain };
                let map = experiment::heat_map(&report, self.metric.unwrap_or(Metric::Success), palette)?;
                let plain =
                    |c| if text::SHADES.contains(&c) && !tui::has_unicode() { tui::ascii(c) } else { c };
                map.chars().map(plain).collect()
            }
            Format::Svg => experiment::to_svg(&report),
            Format::Ioh => experiment::to_ioh_csv(&report)?,
        };
        self.destination.write(&contents).map(|()| Exit::Done)
    }
}
