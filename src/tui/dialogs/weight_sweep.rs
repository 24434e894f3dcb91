//! A heat map of how well a swarm does for each pair of its two weights, sociality and memory.
//!
//! The weights add up to at most 1, so the cells form a triangle. Each cell is run with many seeds.

use anyhow::{Result, ensure};
use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::{Preset, Settings};
use crate::experiment::{BackgroundExperiment, PresetResults};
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
const CELLS_A_SIDE: u16 = STEPS as u16 + 1;
const AXIS_COLUMNS: u16 = 5;
const AXES: [&str; 2] = ["sociality", "memory"];

pub struct WeightSweep {
    experiment: BackgroundExperiment,
    /// For each cell, its sociality and memory, counted in steps from 0, and its settings.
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
            "Only a swarm has sociality and memory to map, and {} is not one.",
            preset.name
        );
        let mut cells = Vec::new();
        for sociality in 0..=STEPS {
            for memory in 0..=STEPS - sociality {
                let settings =
                    preset.settings.with(&[(AXES[0], weight(sociality)), (AXES[1], weight(memory))])?;
                cells.push(([sociality, memory], settings));
            }
        }
        let nearest = AXES.map(|name| {
            if let Some(Value::Number(weight)) = preset.settings.get(name) {
                (weight * STEPS as f64 + 1e-9) as usize
            } else {
                0
            }
        });
        let presets = cells.iter().map(|(_, settings)| preset.with_settings(settings.clone())).collect();
        let chosen = cells.iter().position(|(at, _)| *at == nearest).unwrap_or(0);
        Ok(Self {
            experiment: BackgroundExperiment::start(puzzle.clone(), presets, SEEDS, wake),
            cells,
            chosen,
        })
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
        let picked = match input {
            Input::Click(Target::Item(index)) if index < self.cells.len() => index,
            _ if input.is(KeyCode::Enter) => self.chosen,
            _ if input.arrow().is_some() => return DialogResult::Stay,
            _ => return DialogResult::Ignored,
        };
        DialogResult::Done(Request::Settings(self.cells[picked].1.clone()))
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let progress = self.experiment.progress();
        let results = self.experiment.results();
        let cell_rows = if area.height >= 21 { 2 } else { 1 };
        let table_rows = CELLS_A_SIDE * cell_rows + 3;
        let keys = [
            ("arrows", "choose"),
            ("enter", "use these values"),
            ("esc", if progress < 1.0 { "cancel" } else { "close" }),
        ];
        let inside = canvas.dialog(area, (78, table_rows + 6), "Sociality × memory", &keys);
        if let Some(error) = self.experiment.error() {
            return canvas.centred_message(inside, &text::sanitise(error));
        }

        let introduction = format!(
            "Each cell shows the mean best fitness of {SEEDS} runs of {} evaluations{}.",
            self.experiment.limit().map_or("…".into(), |(evaluations, _)| text::grouped(evaluations)),
            if cell_rows > 1 { ", and below it how many of them solve the puzzle" } else { "" }
        );
        let row = canvas.prose(inside, 0, &introduction, canvas.theme.muted);
        self.draw_table(canvas, part(inside, 0, row, inside.width, table_rows), cell_rows, &results);

        let row = row + table_rows;
        if progress < 1.0 {
            let notice = "Not finished, so the numbers will still change ";
            let mut line = vec![canvas.strong(notice)];
            line.extend(canvas.bar(
                progress,
                inside.width.saturating_sub(notice.len() as u16),
                canvas.theme.muted,
            ));
            canvas.put(inside, 0, row, line);
        } else {
            let (low, high) = results[self.chosen].success().interval();
            let conclusion = format!(
                "With 95% confidence, the chosen cell solves {} to {} of all runs.",
                text::percent(low),
                text::percent(high)
            );
            canvas.prose(inside, row, &conclusion, canvas.theme.base);
        }
    }
}

impl WeightSweep {
    fn draw_table(&self, canvas: &mut Canvas, area: Rect, cell_rows: u16, results: &[PresetResults]) {
        let has_runs = |result: &PresetResults| result.success().total > 0;
        let means = || results.iter().filter(|result| has_runs(result)).map(PresetResults::mean_fitness);
        let lowest = means().fold(f64::MAX, f64::min);
        let highest = means().fold(0.0, f64::max);
        canvas.put(area, 0, 0, canvas.strong("sociality"));
        if lowest < highest {
            canvas.right(area, 0, canvas.legend(&format!("fitness {lowest:.1}"), &format!("{highest:.1}")));
        }

        let cell_columns = area.width.saturating_sub(AXIS_COLUMNS) / CELLS_A_SIDE;
        let column_of = |memory: usize| AXIS_COLUMNS + memory as u16 * cell_columns;
        let row_of = |sociality: usize| 1 + (STEPS - sociality) as u16 * cell_rows;
        let axis_row = row_of(0) + cell_rows;
        for step in 0..=STEPS {
            let label = canvas.strong(format!("{:.1}", weight(step)));
            canvas.put(area, 0, row_of(step), label.clone());
            canvas.put(area, column_of(step) + 3, axis_row, label);
        }
        canvas.right(area, axis_row + 1, canvas.strong("memory"));

        for (index, (&([sociality, memory], _), result)) in self.cells.iter().zip(results).enumerate() {
            let cell = part(area, column_of(memory), row_of(sociality), cell_columns, cell_rows);
            canvas.target(cell, Target::Item(index));
            let mut figures = ["…".to_owned(), String::new()];
            let mut shade = 0.0;
            if has_runs(result) {
                figures = [format!("{:.1}", result.mean_fitness()), text::percent(result.success().rate())];
                // The fourth power spreads the colours over the good cells, which differ only a little.
                shade = text::fraction_of(result.mean_fitness(), (lowest, highest)).powi(4);
            }
            let swatch = canvas.theme.ramp(shade);
            let mut styles = [canvas.theme.base, canvas.theme.muted];
            if index == self.chosen {
                styles = [canvas.theme.selected; 2];
            }
            for ((row, figure), style) in (0..cell_rows).zip(figures).zip(styles) {
                let colour = Span::styled(swatch.fill.to_string().repeat(2), swatch.style);
                canvas.put(cell, 0, row, vec![colour, Span::styled(format!(" {figure:<6}"), style)]);
            }
        }
    }
}
