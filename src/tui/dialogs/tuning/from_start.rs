//! The page "From the start", which shows every setting that has been tested with many seeds.

use std::sync::Arc;

use ratatui::text::Span;

use super::table::Table;
use super::verdicts;
use crate::algorithms::Preset;
use crate::experiment::{Job, Results, SEED_ADVICE, SeedTests};
use crate::run::{CostUnit, Wake};
use crate::search::Direction;
use crate::support::text;
use crate::tui::component::{LANE_LETTERS, Request};
use crate::tui::model::{RunHandle, label_of};
use crate::tui::widgets::canvas::Canvas;

pub struct FromStart {
    tests: Arc<SeedTests>,
    job: Option<Job>,
    /// The lanes of a race, or else the settings that the run began with and those that it has now.
    own: Vec<Preset>,
    is_race: bool,
    /// The settings of the chosen row. Without them, the best row is chosen.
    chosen: Option<Preset>,
    /// The parameter whose range `t` tests.
    param: usize,
}

impl FromStart {
    pub fn new(run: &RunHandle, tests: Arc<SeedTests>, param: usize) -> Self {
        let tuned = run.tuned();
        let baseline = Preset { stop: tuned.stop, ..run.baseline.clone() };
        let own = if run.is_race() { run.lanes.clone() } else { vec![baseline, tuned.clone()] };
        Self { tests, job: None, own, is_race: run.is_race(), chosen: Some(tuned), param }
    }

    /// Tests the run's own settings, unless that has begun already.
    pub fn start(&mut self, wake: Wake) {
        if self.job.is_none() {
            self.job = Some(self.tests.test(self.own.clone(), wake));
        }
    }

    /// Tests the range of the chosen parameter, with the other values of the chosen row.
    pub fn test_range(&mut self, wake: Wake) {
        if let Some((preset, index)) = self.chosen_param() {
            self.job = Some(self.tests.test_range(preset, index, self.own.clone(), wake));
            self.chosen = None;
        }
    }

    /// The rows, best first. Those that lack runs come last, because their figures may still change a lot.
    fn rows(&self) -> Vec<(Preset, Results)> {
        let mut rows = self.tests.rows();
        rows.sort_by(|(_, a), (_, b)| self.is_complete(b).cmp(&self.is_complete(a)).then(b.compare(a)));
        rows
    }

    fn is_complete(&self, results: &Results) -> bool {
        results.success().total == self.tests.seeds
    }

    fn index_in(&self, rows: &[(Preset, Results)]) -> usize {
        let is_chosen = |(preset, _): &(Preset, _)| {
            self.chosen.as_ref().is_some_and(|chosen| chosen.settings == preset.settings)
        };
        rows.iter().position(is_chosen).unwrap_or(0)
    }

    /// The index of the chosen row, and the number of rows.
    pub fn position(&self) -> (usize, usize) {
        let rows = self.rows();
        (self.index_in(&rows), rows.len())
    }

    pub fn choose(&mut self, row: usize) {
        self.chosen = self.rows().into_iter().nth(row).map(|(preset, _)| preset);
    }

    fn chosen_preset(&self) -> Option<Preset> {
        self.chosen.clone().or_else(|| self.rows().into_iter().next().map(|(preset, _)| preset))
    }

    /// The chosen row, and the index of the chosen parameter or of the next one that has an effect there.
    fn chosen_param(&self) -> Option<(Preset, usize)> {
        let preset = self.chosen_preset()?;
        let count = preset.settings.params().len();
        let index = (self.param..count).chain(0..count).find(|&index| preset.settings.applies(index))?;
        Some((preset, index))
    }

    pub fn choose_next_param(&mut self, direction: Direction) {
        let Some((preset, index)) = self.chosen_param() else { return };
        let count = preset.settings.params().len();
        self.param = direction.around(index, count);
        while !preset.settings.applies(self.param) {
            self.param = direction.around(self.param, count);
        }
    }

    /// The request to start a run with the chosen row.
    pub fn request(&self) -> Request {
        self.chosen_preset().map_or(Request::Nothing, Request::StartWith)
    }

    pub fn table(&self, canvas: &Canvas) -> Table {
        let rows = self.rows();
        let mut table =
            Table { introduction: self.introduction(), chosen: self.index_in(&rows), ..Table::default() };
        // To stop a test as soon as it looks good would be unfair, so the verdict waits for all seeds.
        let is_unfinished = self.job.as_ref().is_some_and(|job| table.tell_progress(canvas, job));
        if !is_unfinished {
            table.conclusion.push(canvas.strong(self.verdict(&rows, table.chosen)).into());
        }
        if let Some((preset, index)) = self.chosen_param() {
            let param = &preset.settings.params()[index];
            let name = Span::styled(format!("‹ {} ›", param.name), canvas.theme.accent.bold());
            let advice = vec!["Press t to try more values of ".into(), name, " in the chosen row.".into()];
            table.conclusion.extend([advice.into(), canvas.muted(&param.help).into()]);
        }
        for (preset, results) in rows {
            let counted = if self.tests.has_same_runs(&preset) { results.first_run() } else { results };
            table.rows.push((self.label(&preset), counted));
        }
        table
    }

    fn introduction(&self) -> String {
        let Some((limit, unit)) = self.tests.limit() else {
            return "evoku is finding out how many evaluations to allow for each run.".into();
        };
        let caution = match unit {
            CostUnit::Evaluations => "",
            CostUnit::Generations => {
                " The program reports no evaluations, and equal generations need not be equal work."
            }
        };
        format!(
            "Each row is run with {} seeds, on {} a run.{caution}",
            self.tests.seeds,
            text::counted(limit as usize, unit.name())
        )
    }

    fn label(&self, preset: &Preset) -> String {
        let is_same = |own: &Preset| own.settings == preset.settings;
        let lanes = LANE_LETTERS.iter().zip(&self.own).filter(|(_, lane)| is_same(lane));
        let letters = text::joined(lanes.map(|(letter, _)| letter), ", ");
        if self.is_race && !letters.is_empty() {
            format!("{letters}: {}", label_of(preset))
        } else if self.own.last().is_some_and(is_same) {
            format!("{} (now)", label_of(preset))
        } else {
            label_of(preset)
        }
    }

    fn verdict(&self, rows: &[(Preset, Results)], chosen: usize) -> String {
        if let Some((preset, _)) = rows.iter().find(|(preset, _)| self.tests.has_same_runs(preset)) {
            return format!(
                "All {} runs of {} were the same, so they count as one run, which is too few to compare. {SEED_ADVICE}",
                self.tests.seeds,
                label_of(preset)
            );
        }
        let complete = |preset: &Preset| {
            let row = rows
                .iter()
                .find(|(other, results)| other.settings == preset.settings && self.is_complete(results));
            row.map(|(_, results)| results.clone())
        };
        let Some((preset, results)) = rows.get(chosen).filter(|(_, results)| self.is_complete(results))
        else {
            return "The test of the chosen row was stopped before its end.".into();
        };
        if self.is_race
            && self.own.iter().any(|lane| lane.settings == preset.settings)
            && let Some(lanes) = self.own.iter().map(complete).collect::<Option<Vec<_>>>()
        {
            return verdicts::on_lanes(&lanes);
        }
        let others: Vec<_> = rows
            .iter()
            .filter(|(other, results)| other.settings != preset.settings && self.is_complete(results))
            .collect();
        let Some((best, its_results)) = others.first() else {
            return "There is nothing to compare with yet.".into();
        };
        let verdict = verdicts::on_row(results, (&label_of(best), its_results), others.len());
        let is_now = |other: &Preset| !self.is_race && self.own[1].settings == other.settings;
        match others[1..].iter().find(|(other, _)| is_now(other)) {
            Some((_, now)) => format!(
                "{verdict} It is {} the row marked (now).",
                verdicts::comparison(results, now, others.len()).0
            ),
            None => verdict,
        }
    }
}
