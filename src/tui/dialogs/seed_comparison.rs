//! The dialog "Is it luck?". It runs settings with many seeds, and tests whether their results differ.
//!
//! For a single run it compares the settings at the start with the current ones. For a race it compares
//! the lanes.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::algorithms::Preset;
use crate::experiment::statistics::{holm, p_value};
use crate::experiment::{BackgroundExperiment, PresetResults};
use crate::run::{CostUnit, RunKind, Wake};
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult};
use crate::tui::model::RunHandle;
use crate::tui::widgets::canvas::{Canvas, wrap_styled};
use crate::tui::widgets::input::Input;

const SEEDS: u64 = 200;
/// A user's program is usually far slower than a preset.
const PROGRAM_SEEDS: u64 = 30;
const WIDTH: u16 = 80;
const LANE_LETTERS: [&str; 4] = ["A", "B", "C", "D"];

pub struct SeedComparison {
    experiment: BackgroundExperiment,
    labels: Vec<String>,
    is_race: bool,
    /// How many lines are scrolled out at the top, and how many the last frame had no room for.
    scroll: usize,
    hidden_lines: std::cell::Cell<usize>,
}

impl SeedComparison {
    pub fn new(run: &RunHandle, wake: Wake) -> Self {
        let mut labels = Vec::new();
        let mut presets = Vec::new();
        if run.is_race() {
            for (letter, label) in LANE_LETTERS.iter().zip(&run.labels) {
                labels.push(format!("Lane {letter}: {label}"));
            }
            presets.clone_from(&run.lanes);
        } else {
            let tuned = run.tuned();
            let baseline = &run.baseline;
            let origin = if tuned.settings.script().is_some() { "Built in" } else { "As it started" };
            labels.push(format!("{origin}: {}", baseline.name));
            presets.push(Preset { stop: tuned.stop, ..baseline.clone() });
            if tuned.settings != baseline.settings {
                labels
                    .push(format!("Now: {}", tuned.settings.assignments_from(&baseline.settings).join(", ")));
                presets.push(tuned);
            }
        }
        Self {
            experiment: BackgroundExperiment::start(
                run.puzzle.clone(),
                presets,
                if run.kind() == RunKind::Program { PROGRAM_SEEDS } else { SEEDS },
                wake,
            ),
            labels,
            is_race: run.is_race(),
            scroll: 0,
            hidden_lines: 0.into(),
        }
    }

    /// All that the dialog says, before wrapping.
    fn paragraphs(&self, canvas: &Canvas, columns: u16) -> Vec<Line<'static>> {
        let progress = self.experiment.progress();
        let tallies = self.experiment.results();
        let introduction = match self.experiment.limit() {
            Some((limit, unit)) => format!(
                "Each setting is run with {} seeds, on {} a run. ◆ marks how many runs solve \
                 the puzzle, and ━ is its 95% confidence interval.",
                self.experiment.seeds(),
                text::counted(limit as usize, unit.name())
            ),
            None => "evoku is finding out how many evaluations to allow for each run.".into(),
        };
        let mut lines: Vec<Line> = vec![canvas.muted(introduction).into()];
        if matches!(self.experiment.limit(), Some((_, CostUnit::Generations))) {
            lines.push(
                canvas
                    .strong(
                        "The program reports no evaluations, and equal generations need not be equal work.",
                    )
                    .into(),
            );
        }
        lines.push(Line::default());
        for (index, (label, tally)) in self.labels.iter().zip(&tallies).enumerate() {
            let style = canvas.theme.series[index];
            lines.push(Span::styled(label.clone(), style.bold()).into());
            lines.push(interval_bar(canvas, tally, style, columns));
            lines.push(figures(canvas, tally));
            if tallies.len() < LANE_LETTERS.len() || index + 1 == tallies.len() {
                lines.push(Line::default());
            }
        }
        if let Some(error) = self.experiment.error() {
            lines.extend(
                error.lines().map(|line| Span::styled(text::sanitise(line), canvas.theme.warning).into()),
            );
        } else if progress < 1.0 {
            // To stop a test as soon as it looks good would be unfair, so the verdict waits for all seeds.
            let status = match self.experiment.time_left() {
                Some(left) => {
                    format!("Running. This will take about {} more.", indicatif::HumanDuration(left))
                }
                None => "Running.".into(),
            };
            lines.push(canvas.muted(status).into());
            lines.push(Vec::from(canvas.bar(progress, columns, canvas.theme.muted)).into());
        } else if self.is_race {
            lines.push(canvas.strong(verdict_on_lanes(&tallies)).into());
        } else {
            lines.push(canvas.strong(verdict_on_edits(&tallies)).into());
        }
        lines
    }
}

impl Dialog for SeedComparison {
    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let columns = WIDTH.min(area.width).saturating_sub(4);
        let paragraphs = self.paragraphs(canvas, columns);
        let lines: Vec<Line> = paragraphs.iter().flat_map(|text| wrap_styled(text, columns)).collect();
        let hidden = lines.len().saturating_sub(area.height.saturating_sub(2).into());
        self.hidden_lines.set(hidden);

        let mut keys = vec![("esc", if self.experiment.progress() < 1.0 { "cancel" } else { "close" })];
        if hidden > 0 {
            keys.insert(0, ("↑↓", "scroll"));
        }
        let inside = canvas.dialog(area, (WIDTH, lines.len() as u16 + 2), "Is it luck?", &keys);
        for (row, line) in (0..inside.height).zip(lines.into_iter().skip(self.scroll.min(hidden))) {
            canvas.put(inside, 0, row, line);
        }
    }

    fn handle(&mut self, input: Input) -> DialogResult {
        let hidden = self.hidden_lines.get();
        match input.arrow() {
            Some(arrow) if hidden > 0 => {
                self.scroll = arrow.direction().along(self.scroll.min(hidden), 1, hidden + 1);
                DialogResult::Stay
            }
            _ if input.is(KeyCode::Enter) => DialogResult::Close,
            _ => DialogResult::Ignored,
        }
    }
}

/// An axis from 0% to 100%, with the fraction of solved runs and its interval.
fn interval_bar(canvas: &Canvas, tally: &PresetResults, style: Style, columns: u16) -> Line<'static> {
    let last = usize::from(columns).saturating_sub("0%  100%".len() + 1);
    let position = |fraction: f64| (fraction * last as f64).round() as usize;
    let (low, high) = tally.success().interval();
    let middle = position(tally.success().rate());
    let low = position(low).min(middle);
    let high = position(high).max(middle);
    Line::from(vec![
        canvas.muted(format!("0% {}", "·".repeat(low))),
        Span::styled(format!("{}◆{}", "━".repeat(middle - low), "━".repeat(high - middle)), style),
        canvas.muted(format!("{} 100%", "·".repeat(last - high))),
    ])
}

fn figures(canvas: &Canvas, tally: &PresetResults) -> Line<'static> {
    let success = tally.success();
    let (low, high) = success.interval();
    Line::from(vec![
        canvas.strong(format!("   {} of {} solved", success.successes, success.total)),
        canvas.muted(format!(
            ": {} (interval {} to {}), mean best fitness {:.1}",
            text::percent(success.rate()),
            text::percent(low),
            text::percent(high),
            tally.mean_fitness()
        )),
    ])
}

fn verdict_on_edits(tallies: &[PresetResults]) -> String {
    let [before, now] = tallies else {
        return "Nothing has been changed yet. Change a parameter, and press i again to compare.".into();
    };
    let test = now.against(before);
    let finding = if !test.is_significant() {
        "It could be luck: these runs show no clear difference"
    } else if test.a > 0.5 {
        "The difference is real: the current settings are better"
    } else {
        "The difference is real: the current settings are worse"
    };
    format!(
        "{finding} (Mann-Whitney test, p {}). If one run of each is picked at random, the current settings win \
         {} of the time (a {} effect). The run with the higher fitness wins, or the faster one if \
         both solve the puzzle.",
        p_value(test.p),
        text::percent(test.a),
        test.size()
    )
}

/// Compares the leading lane with each other lane. The leader is chosen from these same results, so the
/// p-values are corrected for testing every pair.
fn verdict_on_lanes(tallies: &[PresetResults]) -> String {
    let lanes = 0..tallies.len();
    let wins = |lane: usize| tallies.iter().map(|other| tallies[lane].against(other).a).sum::<f64>();
    let leader = lanes.clone().rev().max_by(|&a, &b| wins(a).total_cmp(&wins(b))).unwrap_or(0);

    let pairs: Vec<(usize, usize)> =
        lanes.flat_map(|second| (0..second).map(move |first| (first, second))).collect();
    let tests: Vec<_> =
        pairs.iter().map(|&(first, second)| tallies[first].against(&tallies[second])).collect();
    let corrected = holm(&tests.iter().map(|test| test.p).collect::<Vec<_>>());

    let mut beaten = Vec::new();
    let mut unclear = Vec::new();
    for (((first, second), mut test), p) in pairs.into_iter().zip(tests).zip(corrected) {
        if first != leader && second != leader {
            continue;
        }
        test.p = p;
        let other = if first == leader { second } else { first };
        let is_leader_ahead = (test.a > 0.5) == (first == leader);
        let list = if test.is_significant() && is_leader_ahead { &mut beaten } else { &mut unclear };
        list.push(format!("{} (p {})", LANE_LETTERS[other], p_value(p)));
    }

    let leader = LANE_LETTERS[leader];
    let mut sentences = Vec::new();
    if !beaten.is_empty() {
        sentences
            .push(format!("The difference is real: lane {leader} is better than {}.", beaten.join(" and ")));
    }
    if !unclear.is_empty() {
        sentences.push(format!(
            "It could be luck: lane {leader} is not clearly better than {}.",
            unclear.join(" or ")
        ));
    }
    let correction = if tallies.len() > 2 { ", with Holm's correction" } else { "" };
    sentences.push(format!("This is a Mann-Whitney test of fitness and then speed{correction}."));
    sentences.join(" ")
}
