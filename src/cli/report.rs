//! `evoku report`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use super::output::{Destination, Exit, note, warn};
use super::program::CONSOLE;
use crate::experiment::report::{self, Metric, Plot, Pooling, Report};
use crate::support::figure::{self, ImageFormat, Panel};
use crate::support::table::{Markup, latex_can_typeset};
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
  evoku report rings.csv --title \"Ring or lattice?\" --label gpso=lattice --label gpso-ring=ring --out rings.png
  evoku report rates.csv --plot effect --out rates.png
  evoku report log.csv --plot generations --out curves.png
  evoku report triangle.csv --format heatmap --metric fitness

A file may hold up to 4096 MiB, and a pipe 256 MiB.")]
pub struct Args {
    /// Result files of `evoku sweep`, files of --log for the plots by generation, or a program's saved run.jsonl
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
    /// The title of the figure
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// A new name for a line, box or heat map of the figure; may be repeated
    #[arg(long = "label", value_name = "OLD=NEW")]
    labels: Vec<String>,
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
    /// The same, with more numbers, as JSON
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
        let (format, plot) = self.format_and_plot()?;
        self.destination.check(&self.files)?;
        let pooling = if self.pool { Pooling::AllPuzzles } else { Pooling::ByPuzzle };
        let warnings = if plot.needs_log() {
            let logs = report::read_logs(&self.files, CONSOLE, pooling)?;
            self.write_figure(logs.panels(plot)?, format)?;
            logs.warnings()
        } else {
            let report = Report::of_files(report::read_records(&self.files, CONSOLE)?, pooling)?;
            self.write_report(&report, format, plot)?;
            report.warnings
        };
        warn(warnings);
        Ok(Exit::Done)
    }

    /// The format and the figure that the flags and the ending of `--out` agree on.
    fn format_and_plot(&self) -> Result<(Format, Plot)> {
        let ending = self.destination.out.as_deref().map(files::ending).unwrap_or_default();
        let by_ending = Format::value_variants().iter().copied().find(|format| format.ending() == ending);
        let default = if self.plot.is_some() { Format::Svg } else { Format::Table };
        let mut format = self.format.or(by_ending).unwrap_or(default);
        let mut plot = self.plot;
        if let Some(image) = by_ending
            && image.is_figure()
            && format == Format::Heatmap
        {
            format = image;
            plot = plot.or(Some(Plot::Heatmap));
        }

        let what = if self.format.is_some() {
            format!("that format is .{}", format.ending())
        } else {
            "a report is .txt, .md, .tex, .json, .csv, .svg or .png".into()
        };
        self.destination.ensure_ending(&[format.ending()], &what)?;
        ensure!(plot.is_none() || format.is_figure(), "--plot draws a figure; end --out in .svg or .png");
        let has_wording = self.title.is_some() || !self.labels.is_empty();
        ensure!(
            !has_wording || format.is_figure(),
            "--title and --label are for a figure; end --out in .svg or .png"
        );
        ensure!(
            format != Format::Png || self.destination.out.is_some(),
            "a PNG needs a file; add --out FILE.png"
        );
        let is_heat_map = format == Format::Heatmap || plot == Some(Plot::Heatmap);
        ensure!(self.metric.is_none() || is_heat_map, "--metric is for --plot heatmap or --format heatmap");
        Ok((format, plot.unwrap_or(Plot::Convergence)))
    }

    fn write_report(&self, report: &Report, format: Format, plot: Plot) -> Result<()> {
        let metric = self.metric.unwrap_or(Metric::Success);
        let text = match format {
            Format::Table => report.to_text(Markup::Plain),
            Format::Markdown => report.to_text(Markup::Markdown),
            Format::Latex => {
                let names = report.groups.iter().flat_map(|group| [&group.label, &group.puzzle]);
                let missing =
                    names.flat_map(|name| name.chars()).filter(|&character| !latex_can_typeset(character));
                warn_of_missing_characters(&missing.collect(), "pdflatex", "Markdown");
                report.to_text(Markup::Latex)
            }
            Format::Json => report.to_json()?,
            Format::Heatmap if tui::has_unicode() => report.heat_maps_as_text(metric)?,
            Format::Heatmap => report.heat_maps_as_text(metric)?.chars().map(shade_in_ascii).collect(),
            Format::Ioh => report.to_ioh_csv()?,
            Format::Svg | Format::Png => return self.write_figure(report.panels(plot, metric)?, format),
        };
        self.destination.write(&text)
    }

    fn write_figure(&self, mut panels: Vec<Panel>, format: Format) -> Result<()> {
        figure::rename(&mut panels, &self.labels)?;
        if let Some(title) = &self.title {
            figure::set_title(&mut panels, title)?;
        }
        let format = if format == Format::Png { ImageFormat::Png } else { ImageFormat::Svg };
        self.destination.write_bytes(&figure::render(&panels, format)?)?;
        if format == ImageFormat::Png {
            let missing = figure::characters_missing_in_png(&panels);
            warn_of_missing_characters(&missing, "the font of a PNG", "SVG");
        }
        Ok(())
    }
}

fn shade_in_ascii(character: char) -> char {
    if text::SHADES.contains(&character) { tui::ascii(character) } else { character }
}

/// Warns that `typesetter` cannot show some characters of the names, and suggests a format that can.
fn warn_of_missing_characters(missing: &BTreeSet<char>, typesetter: &str, other_format: &str) {
    if let Some(&first) = missing.first() {
        note(format_args!(
            "warning: {typesetter} cannot show {} in the names, so {first} is written by its number, as {}. Change \
             that name, or use {other_format}",
            text::counted(missing.len(), "character"),
            text::code_point(first)
        ));
    }
}
