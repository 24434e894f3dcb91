//! The paper's table of sociality against memory, filled in live as a heat map.

use anyhow::{Result, ensure};
use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::{Preset, Settings};
use crate::experiment::{TrialResults, Trials};
use crate::run::Wake;
use crate::search::Value;
use crate::sudoku::Puzzle;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::widgets::canvas::{Canvas, Target, part};
use crate::tui::widgets::input::{Arrow, Input};

const SEEDS: u64 = 50;
/// Each weight goes from 0 to 1 in this many steps.
const STEPS: usize = 5;
const AXES: [&str; 2] = ["sociality", "memory"];

pub struct WeightSweep {
    trials: Trials,
    /// The steps of sociality and memory of each cell, and its settings.
    cells: Vec<([usize; 2], Settings)>,
    chosen: usize,
}

fn weight(steps: usize) -> f64 {
    steps as f64 / STEPS as f64
}

impl WeightSweep {
    pub fn new(puzzle: &Puzzle, preset: &Preset, wake: Wake) -> Result<Self> {
        ensure!(
            AXES.iter().all(|name| preset.settings.get(name).is_some()),
            "{} has no sociality and memory to map; a swarm has",
            preset.name
        );
        let corners =
            (0..=STEPS).flat_map(|sociality| (0..=STEPS - sociality).map(move |memory| [sociality, memory]));
        let cell = |at: [usize; 2]| {
            Ok((at, preset.settings.with(&[(AXES[0], weight(at[0])), (AXES[1], weight(at[1]))])?))
        };
        let cells: Vec<([usize; 2], Settings)> = corners.map(cell).collect::<Result<_>>()?;
        let nearest = AXES.map(|name| {
            if let Some(Value::Number(weight)) = preset.settings.get(name) {
                (weight * STEPS as f64 + 1e-9) as usize
            } else {
                0
            }
        });
        let presets = cells.iter().map(|(_, settings)| preset.with_settings(settings.clone())).collect();
        let chosen = cells.iter().position(|(at, _)| *at == nearest).unwrap_or(0);
        Ok(Self { trials: Trials::start(puzzle.clone(), presets, SEEDS, wake), cells, chosen })
    }
}

impl Dialog for WeightSweep {
    fn handle(&mut self, input: Input) -> DialogResult {
        let [sociality, memory] = self.cells[self.chosen].0;
        let wanted = match input.arrow() {
            Some(Arrow::Above) => [sociality + 1, memory],
            Some(Arrow::Below) => [sociality.wrapping_sub(1), memory],
            Some(Arrow::Left) => [sociality, memory.wrapping_sub(1)],
            Some(Arrow::Right) => [sociality, memory + 1],
            None => [sociality, memory],
        };
        self.chosen = self.cells.iter().position(|(at, _)| *at == wanted).unwrap_or(self.chosen);
        let picked = if let Input::Click(Target::Item(index)) = input {
            Some(index)
        } else {
            input.is(KeyCode::Enter).then_some(self.chosen)
        };
        picked.and_then(|index| self.cells.get(index)).map_or(DialogResult::Ignored, |(_, settings)| {
            DialogResult::Done(Request::Settings(settings.clone()))
        })
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (tallies, progress) = (self.trials.results(), self.trials.progress());
        let pitch = if area.height >= 21 { 2 } else { 1 };
        let keys = [
            ("arrows", "choose"),
            ("enter", "adopt"),
            ("esc", if progress < 1.0 { "cancel" } else { "close" }),
        ];
        let inside = canvas.dialog(area, (70, 6 * pitch + 9), "Sociality × memory", &keys);
        if let Some(fault) = self.trials.script_error() {
            return canvas.centred_message(inside, &fault.to_string());
        }
        let means =
            || tallies.iter().filter(|tally| tally.success().trials > 0).map(TrialResults::mean_fitness);
        let range = (means().fold(f64::MAX, f64::min), means().fold(0.0, f64::max));
        let columns = inside.width.saturating_sub(5) / 6;
        let place = |[sociality, memory]: [usize; 2]| {
            part(inside, 5 + memory as u16 * columns, 2 + (STEPS - sociality) as u16 * pitch, columns, pitch)
        };
        canvas.put(
            inside,
            0,
            0,
            canvas.muted(format!(
                "Mean best and share solved: {SEEDS} seeds of {} evals",
                self.trials.evaluations().map_or("…".into(), text::grouped)
            )),
        );
        canvas.put(inside, 0, 1, canvas.strong("sociality"));
        if range.0 < range.1 {
            canvas.right(inside, 1, canvas.legend(&format!("{:.1}", range.0), &format!("{:.1}", range.1)));
        }
        let axis_row = 2 + 6 * pitch;
        for step in 0..=STEPS {
            canvas.put(
                inside,
                0,
                place([step, 0]).y.saturating_sub(inside.y),
                canvas.strong(format!("{:.1}", weight(step))),
            );
            canvas.put(
                inside,
                8 + step as u16 * columns,
                axis_row,
                canvas.strong(format!("{:.1}", weight(step))),
            );
        }
        canvas.right(inside, axis_row + 1, canvas.strong("memory"));
        for (index, ((at, _), tally)) in self.cells.iter().zip(&tallies).enumerate() {
            let (cell, mean) = (place(*at), tally.mean_fitness());
            canvas.target(cell, Target::Item(index));
            // A steep curve, so that the colours tell the good settings apart and not only the bad from the good.
            let shade = if tally.success().trials > 0 { text::fraction_of(mean, range).powi(4) } else { 0.0 };
            let swatch = canvas.theme.ramp(shade);
            let figures = if tally.success().trials > 0 {
                [format!("{mean:.1}"), text::percent(tally.success().rate())]
            } else {
                ["…".into(), String::new()]
            };
            for (row, figure) in (0..pitch).zip(figures) {
                let style = if index == self.chosen {
                    canvas.theme.selected
                } else if row == 0 {
                    canvas.theme.base
                } else {
                    canvas.theme.muted
                };
                canvas.put(
                    cell,
                    0,
                    row,
                    vec![
                        Span::styled(swatch.fill.to_string().repeat(2), swatch.style),
                        Span::styled(format!(" {figure:<6}"), style),
                    ],
                );
            }
        }
        if progress < 1.0 {
            canvas.put(
                inside,
                0,
                axis_row + 3,
                Vec::from(canvas.bar(progress, inside.width, canvas.theme.muted)),
            );
        } else {
            let (low, high) = tallies[self.chosen].success().interval();
            let words = format!(
                "The chosen cell solves {:.0}–{} of runs (95% interval).",
                low * 100.0,
                text::percent(high)
            );
            canvas.put(inside, 0, axis_row + 3, words);
        }
    }
}
