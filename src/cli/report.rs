//! `evoku report`.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use super::output::{Destination, Exit, note};
use crate::experiment::heat::{self, Metric, Palette};
use crate::experiment::plots::{self, Plot};
use crate::experiment::{self, Pooling, Report};
use crate::support::figure::{self, ImageFormat};
use crate::support::table::Markup;
use crate::support::{files, text};
use crate::tui;

/// Merge result files into statistics, tables and figures
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku report rings.csv
  evoku report part1.csv part2.csv --format markdown
  evoku report rings.csv --out rings.tex
  evoku report rings.csv --plot success --out rings.png
  evoku report triangle.csv --format heatmap --metric fitness

A file may hold up to 4096 MiB, and a pipe 256 MiB.")]
pub struct Args {
    /// Result files of `evoku sweep`
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What to write [default: by the ending of --out, or else table]
    #[arg(long)]
    format: Option<Format>,
    /// Which figure to draw, as SVG or PNG [default: convergence]
    #[arg(long, value_name = "NAME")]
    plot: Option<Plot>,
    /// What a heat map shows [default: success]
    #[arg(long)]
    metric: Option<Metric>,
    /// Sum up all puzzles of a size together
    #[arg(long)]
    pool: bool,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Summaries and tests, for the terminal
    Table,
    /// The same in Markdown
    Markdown,
    /// The same in LaTeX, to \input
    Latex,
    /// The same, with every figure, as JSON
    Json,
    /// Two varied parameters against each other
    Heatmap,
    /// A figure as SVG
    Svg,
    /// A figure as PNG
    Png,
    /// Every run's curve as CSV for the `IOHanalyzer` tool
    Ioh,
}

impl Format {
    fn ending(self) -> &'static str {
        match self {
            Self::Table | Self::Heatmap => "txt",
            Self::Markdown => "md",
            Self::Latex => "tex",
            Self::Json => "json",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Ioh => "csv",
        }
    }

    fn is_figure(self) -> bool {
        matches!(self, Self::Svg | Self::Png)
    }
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let (format, plot) = self.wanted()?;
        self.destination.check(&self.files)?;
        let outcomes =
            self.files.iter().map(|path| experiment::read_results(path)).collect::<Result<Vec<_>>>()?;
        let report =
            Report::of(outcomes.concat(), if self.pool { Pooling::AllPuzzles } else { Pooling::ByPuzzle })?;
        let (metric, out) = (self.metric.unwrap_or(Metric::Success), &self.destination);
        let draw = |format| out.write_bytes(&figure::render(&plots::panels(&report, plot, metric)?, format)?);
        match format {
            Format::Table => out.write(&experiment::tables(&report, Markup::Plain)),
            Format::Markdown => out.write(&experiment::tables(&report, Markup::Markdown)),
            Format::Latex => out.write(&experiment::tables(&report, Markup::Latex)),
            Format::Json => out.write(&serde_json::to_string_pretty(&report)?),
            Format::Heatmap => out.write(&self.text_map(&report, metric)?),
            Format::Svg => draw(ImageFormat::Svg),
            Format::Png => draw(ImageFormat::Png),
            Format::Ioh => out.write(&experiment::to_ioh_csv(&report)?),
        }?;
        report.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
        Ok(Exit::Done)
    }

    /// The format and the figure that the flags and the file's ending agree on.
    fn wanted(&self) -> Result<(Format, Plot)> {
        let ending = self.destination.out.as_deref().map(files::ending).unwrap_or_default();
        let by_ending = Format::value_variants().iter().copied().find(|format| format.ending() == ending);
        let (format, plot) = match (self.format, by_ending) {
            (Some(Format::Heatmap), Some(figure)) if figure.is_figure() => {
                (figure, self.plot.or(Some(Plot::Heatmap)))
            }
            (Some(format), _) | (None, Some(format)) => (format, self.plot),
            (None, None) if self.plot.is_some() => (Format::Svg, self.plot),
            (None, None) => (Format::Table, None),
        };
        let what = if self.format.is_some() {
            format!("that format is .{}", format.ending())
        } else {
            "a report is .txt, .md, .tex, .json, .csv, .svg or .png".into()
        };
        self.destination.ensure_ending(&[format.ending()], &what)?;
        ensure!(plot.is_none() || format.is_figure(), "--plot draws a figure; end --out in .svg or .png");
        ensure!(
            format != Format::Png || self.destination.out.is_some(),
            "a PNG needs a file; add --out FILE.png"
        );
        let is_map = format == Format::Heatmap || plot == Some(Plot::Heatmap);
        ensure!(self.metric.is_none() || is_map, "--metric is for --plot heatmap or --format heatmap");
        Ok((format, plot.unwrap_or(Plot::Convergence)))
    }

    fn text_map(&self, report: &Report, metric: Metric) -> Result<String> {
        let is_shown = self.destination.out.is_none() && std::io::stdout().is_terminal();
        let in_colour = is_shown && !tui::wants_no_colour() && tui::unsupported_reason().is_none();
        let map = heat::as_text(
            &heat::heat_maps(report, metric)?,
            if in_colour { Palette::Colour } else { Palette::Plain },
        );
        let plain = |c| if text::SHADES.contains(&c) && !tui::has_unicode() { tui::ascii(c) } else { c };
        Ok(map.chars().map(plain).collect())
    }
}
