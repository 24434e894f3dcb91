//! A *forecast* measures what would help a run. It plays copies of the run to the end of its budget, each with its own
//! random numbers, and with one parameter changed or none.
//!
//! Every change gets a few copies, and the best third of the changes then get more, round after round. The winner
//! was picked for doing well, so its figures would be too good. It is measured again on fresh copies.

#[cfg(test)]
mod tests;
mod verdict;

use std::ops::Range;
use std::sync::{Arc, Mutex};

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::job::{Job, JobProgress};
use super::results::Results;
use crate::algorithms::{Budget, Settings};
use crate::run::{Origin, Run, Wake};
use crate::search::Timing;
use crate::support::lock;

/// The copies that each remaining change gets in each round.
const ROUNDS: [u64; 3] = [4, 8, 16];
/// The copies of each row that a verdict is about.
const FINAL_COPIES: u64 = 64;
const PILOT_COPIES: u64 = 5;
/// The seeds of the copies start here, far from those that people choose.
const FIRST_SEED: u64 = 1 << 48;
/// The most bytes for the copies that are played at the same time.
const MEMORY: usize = 256 << 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Forecast {
    /// The step that the copies start from, and the word for a step.
    pub step: u64,
    pub iteration: &'static str,
    /// Whether the run had used its budget, so that the copies get another one.
    pub has_new_budget: bool,
    /// The evaluations that take the place of a limit on time or on stalling.
    pub converted_budget: Option<u64>,
    /// The first row has no change.
    rows: Vec<ForecastRow>,
    /// The step of the user's last edit, and the rows without that edit and with it.
    edit: Option<(u64, [usize; 2])>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ForecastRow {
    pub settings: Settings,
    pub results: Results,
    /// The index of the parameter that is changed.
    param: Option<usize>,
    /// How many rounds the change has passed.
    round: usize,
    /// Whether the script has failed with this change, which is then left out.
    has_failed: bool,
}

/// Plays the copies, and writes their results into the forecast.
struct Forecaster<'a> {
    forecast: &'a Mutex<Forecast>,
    progress: &'a JobProgress,
}

impl Forecast {
    /// Starts the work. The forecast fills in while the job runs.
    pub fn start(origin: &Origin, wake: Wake) -> Result<(Arc<Mutex<Self>>, Job)> {
        let mut now = origin.now.clone();
        let last_edit = origin.last_edit.clone();
        let time_limit = now.evaluations_of_time_limit();
        let has_new_budget = now.extend_budget_if_used();
        ensure!(now.stop().is_none(), "This run has ended, so there is nothing to forecast.");
        let settings = &now.state.settings;
        let mut forecast = Self {
            step: now.steps(),
            iteration: settings.method().outline().nouns.iteration,
            has_new_budget,
            converted_budget: None,
            rows: vec![ForecastRow::new(settings.clone(), None)],
            edit: None,
        };
        forecast.rows.extend(single_changes(settings));
        let changes = (1..forecast.rows.len()).collect();
        if let Some((run, before)) = &last_edit {
            forecast.edit = Some((run.steps(), [forecast.rows.len(), forecast.rows.len() + 1]));
            forecast.rows.extend([before, settings].map(|settings| ForecastRow::new(settings.clone(), None)));
        }

        let forecast = Arc::new(Mutex::new(forecast));
        let shared = Arc::clone(&forecast);
        let job = Job::start(wake, move |progress| {
            let threads = (MEMORY / now.state.bytes()).clamp(1, rayon::current_num_threads());
            let forecaster = Forecaster { forecast: &shared, progress };
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
            pool.install(|| forecaster.work(now, time_limit, changes, last_edit.map(|(run, _)| run)));
            Ok(())
        });
        Ok((forecast, job))
    }

    /// The row without a change, and then the best change of each parameter. Those that came farthest are first.
    pub fn table(&self) -> Vec<&ForecastRow> {
        let mut changes: Vec<&ForecastRow> =
            self.rows.iter().filter(|row| row.param.is_some() && !row.has_failed).collect();
        changes.sort_by(|a, b| b.round.cmp(&a.round).then(b.results.compare(&a.results)));
        let mut table = vec![&self.rows[0]];
        for change in changes {
            if table.iter().all(|row| row.param != change.param) {
                table.push(change);
            }
        }
        table
    }

    /// The change of a row, as `--set` takes it.
    pub fn label(&self, row: &ForecastRow) -> String {
        let changes = row.settings.assignments_from(&self.rows[0].settings);
        if changes.is_empty() { "no change".into() } else { changes.join(" ") }
    }
}

impl ForecastRow {
    fn new(settings: Settings, param: Option<usize>) -> Self {
        Self { settings, results: Results::default(), param, round: 0, has_failed: false }
    }
}

/// A row for each alternative of each live parameter. A change that makes no sense with the other values is left out.
fn single_changes(settings: &Settings) -> Vec<ForecastRow> {
    let mut rows = Vec::new();
    for (index, param) in settings.params().iter().enumerate() {
        if param.timing == Timing::Live && settings.applies(index) {
            let values = param.domain.alternatives(settings.values()[index]);
            let changed = values.into_iter().filter_map(|value| settings.steered(index, value).ok());
            rows.extend(changed.map(|changed| ForecastRow::new(changed, Some(index))));
        }
    }
    rows
}

impl Forecaster<'_> {
    fn work(&self, mut now: Run, time_limit: Option<u64>, mut changes: Vec<usize>, at_edit: Option<Run>) {
        now.set_budget(self.budget_of_copies(&now, time_limit));
        let now = Mutex::new(now);
        let mut copies = FINAL_COPIES * if at_edit.is_some() { 4 } else { 2 };
        for (round, count) in (0..).zip(ROUNDS) {
            copies += count * changes.len().div_ceil(3_usize.pow(round)) as u64;
        }
        self.progress.expect(copies);

        // The row without a change has figures early, because all others are read against it.
        self.play(&now, &[0], 0..ROUNDS[1]);
        let mut first_copy = FINAL_COPIES;
        for (round, count) in (1..).zip(ROUNDS) {
            self.play(&now, &changes, first_copy..first_copy + count);
            first_copy += count;
            let rows = &mut lock(self.forecast).rows;
            changes.retain(|&change| !rows[change].has_failed);
            changes.sort_by(|&a, &b| rows[b].results.compare(&rows[a].results));
            changes.truncate(if round < ROUNDS.len() { changes.len().div_ceil(3) } else { 1 });
            for &change in &changes {
                rows[change].round = round;
            }
        }
        if let Some(&winner) = changes.first() {
            lock(self.forecast).rows[winner].results = Results::default();
            self.play(&now, &[winner], first_copy..first_copy + FINAL_COPIES);
        }
        self.play(&now, &[0], ROUNDS[1]..FINAL_COPIES);

        let edit = lock(self.forecast).edit;
        if let (Some(mut run), Some((_, rows))) = (at_edit, edit) {
            run.end_with(&lock(&now));
            self.play(&Mutex::new(run), &rows, 0..FINAL_COPIES);
        }
    }

    /// All copies must get equal work. So a limit on time becomes the evaluations that it allows, and a limit on
    /// stalling becomes the most evaluations that a few copies use.
    fn budget_of_copies(&self, now: &Run, time_limit: Option<u64>) -> Budget {
        let own = now.preset.stop;
        let mut budget =
            Budget { evaluations: own.evaluations.into_iter().chain(time_limit).min(), seconds: None, ..own };
        if own.stall_steps.or(own.stall_evaluations).is_some() {
            let mut most = 0;
            for copy in 1..=PILOT_COPIES {
                let mut pilot = now.clone();
                pilot.set_budget(budget);
                pilot.branch(&now.state.settings, FIRST_SEED - copy);
                pilot.finish_while(|_| self.progress.should_continue());
                most = most.max(pilot.allowed_evaluations());
            }
            budget = Budget { steps: own.steps, ..Budget::of_evaluations(most) };
        }
        if budget != own {
            lock(self.forecast).converted_budget = budget.evaluations;
        }
        budget
    }

    /// Plays the copies with these numbers for each of the rows. The order in which they end changes no result.
    fn play(&self, origin: &Mutex<Run>, rows: &[usize], copies: Range<u64>) {
        let tasks = copies.flat_map(|copy| rows.iter().map(move |&row| (copy, row)));
        tasks.take_while(|_| self.progress.should_continue()).par_bridge().for_each(|(copy, row)| {
            let settings = lock(self.forecast).rows[row].settings.clone();
            let mut run = lock(origin).clone();
            run.branch(&settings, FIRST_SEED + copy);
            if run.finish_while(|_| self.progress.should_continue()).is_none() {
                return;
            }
            let row = &mut lock(self.forecast).rows[row];
            match run.check_script() {
                Ok(()) => _ = row.results.0.insert(copy, run.result().rank_key()),
                Err(_) if row.param.is_some() => row.has_failed = true,
                Err(error) => self.progress.fail(&error.into()),
            }
            self.progress.count_finished_run();
        });
    }
}
