//! Is it luck? The starting settings and the current ones, over many seeds.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::Preset;
use crate::experiment::statistics::p_value;
use crate::experiment::{Tally, Trials};
use crate::run::Wake;
use crate::sudoku::Puzzle;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult};
use crate::tui::widgets::canvas::{Canvas, shorten};
use crate::tui::widgets::input::Input;

const SEEDS: u64 = 200;

pub struct SeedComparison {
    trials: Trials,
    labels: Vec<String>,
}

impl SeedComparison {
    pub fn new(puzzle: &Puzzle, baseline: &Preset, tuned: Preset, wake: Wake) -> Self {
        let (mut labels, mut presets) = (
            vec![format!(
                "{}: {}",
                if tuned.settings.script().is_some() { "Built in" } else { "As it started" },
                baseline.name
            )],
            vec![Preset { stop: tuned.stop, ..baseline.clone() }],
        );
        if tuned.settings != baseline.settings {
            labels.push(format!("Now: {}", tuned.settings.assignments_from(&baseline.settings).join(", ")));
            presets.push(tuned);
        }
        Self { trials: Trials::start(puzzle.clone(), presets, SEEDS, wake), labels }
    }
}

impl Dialog for SeedComparison {
    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (tallies, progress) = (self.trials.tallies(), self.trials.progress());
        let key = if progress < 1.0 { "cancel" } else { "close" };
        let inside = canvas.dialog(area, (72, 8 + 4 * tallies.len() as u16), "Is it luck?", &[("esc", key)]);
        let budget = self.trials.evaluations().map_or(
            "Finding out how many evaluations to allow…".into(),
            |evaluations| {
                format!("{SEEDS} seeds of each, on {} evaluations a run", text::grouped(evaluations))
            },
        );
        canvas.put(inside, 0, 0, canvas.muted(budget));
        let mut row = 2;
        for (index, (label, tally)) in self.labels.iter().zip(&tallies).enumerate() {
            let (success, style) = (tally.success(), canvas.theme.series[index]);
            let (low, high) = success.interval();
            canvas.put(inside, 0, row, Span::styled(shorten(label, inside.width), style.bold()));
            let column = |share: f64| (share * f64::from(inside.width.saturating_sub(9))).round() as u16 + 3;
            let (axis, span) = (
                "·".repeat(usize::from(column(1.0) - 2)),
                "━".repeat(usize::from(column(high) - column(low) + 1)),
            );
            canvas.put(inside, 0, row + 1, canvas.muted(format!("0% {axis} 100%")));
            canvas.put(inside, column(low), row + 1, Span::styled(span, style));
            canvas.put(inside, column(success.share()), row + 1, Span::styled("◆", style.bold()));
            let solved = format!(
                "{} solved, {} of {}",
                text::percent(success.share()),
                success.successes,
                success.trials
            );
            let rest = format!(
                "  95% interval {:.0}–{}  mean best {:.1}",
                low * 100.0,
                text::percent(high),
                tally.mean_fitness()
            );
            canvas.put(inside, 3, row + 2, vec![canvas.strong(solved), canvas.muted(rest)]);
            row += 4;
        }
        if let Some(fault) = self.trials.fault() {
            canvas.prose(inside, row, &fault.to_string(), canvas.theme.warning);
        } else if progress < 1.0 {
            // A verdict that is watched until it looks good would be no test, so it waits for all the seeds.
            let left = self
                .trials
                .time_left()
                .map(|left| format!(": about {} left", indicatif::HumanDuration(left)));
            canvas.put(inside, 0, row, canvas.muted(format!("Running{}", left.unwrap_or_default())));
            canvas.put(inside, 0, row + 1, Vec::from(canvas.bar(progress, inside.width, canvas.theme.muted)));
        } else {
            canvas.prose(inside, row, &verdict(&tallies), canvas.theme.strong);
        }
    }

    fn handle(&mut self, input: Input) -> DialogResult {
        if input.is(KeyCode::Enter) { DialogResult::Close } else { DialogResult::Ignored }
    }
}

fn verdict(tallies: &[Tally]) -> String {
    let [before, now] = tallies else {
        return "Nothing has been changed yet. Change a parameter and press i again to compare.".into();
    };
    let ranks = now.against(before);
    let finding = match ranks.a > 0.5 {
        _ if !ranks.is_significant() => "It could be luck: these runs show no clear difference",
        true => "The difference is real: the current settings are better",
        false => "The difference is real: the current settings are worse",
    };
    format!(
        "{finding} (Mann-Whitney, p {}). By fitness and then by speed, the current ones win {} of pairings: A = {:.2}, a {} effect.",
        p_value(ranks.p),
        text::percent(ranks.a),
        ranks.a,
        ranks.size()
    )
}
