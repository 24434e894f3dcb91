//! The generations of a user's program, stored for rewinding, because they cannot be replayed.
//!
//! The memory is bounded. Half of it holds the latest generations, and half holds earlier ones at even gaps.

use std::collections::VecDeque;
use std::io::Write;

use anyhow::{Result, ensure};

use super::state::State;
use super::{LOG_HEADER, LogRow, Run, RunName};
use crate::search::Population;
use crate::support::text;

/// The bytes for the generations of a run, or of all the lanes of a race.
const MEMORY: usize = 64 << 20;
/// A guess at the bytes of a state besides its individuals and its list of best grids.
const OVERHEAD: usize = 4 << 10;

/// Later generations get no row in the log, which bounds its memory.
const MAX_LOG_ROWS: usize = 500_000;

pub struct StoredGenerations {
    /// From generation 0 on, those whose number is a multiple of `gap`.
    earlier: Vec<State>,
    gap: u64,
    /// Without gaps, up to the last generation received. It is never empty.
    latest: VecDeque<State>,
    earlier_bytes: usize,
    latest_bytes: usize,
    /// The bytes that each of the two parts may take.
    room: usize,
    name_in_log: RunName,
    log: Vec<LogRow>,
}

impl StoredGenerations {
    /// `lanes` is the number of runs that share the memory.
    pub fn new(run: &Run, lanes: usize) -> Self {
        Self::with_memory(run, MEMORY / lanes)
    }

    pub(super) fn with_memory(run: &Run, bytes: usize) -> Self {
        let first = &run.state;
        Self {
            earlier: Vec::new(),
            gap: 1,
            latest: VecDeque::from([first.clone()]),
            earlier_bytes: 0,
            latest_bytes: bytes_of(first),
            room: bytes / 2,
            name_in_log: run.name_in_log(),
            log: vec![LogRow::of(run)],
        }
    }

    pub fn add(&mut self, run: &Run) {
        if self.log.len() <= MAX_LOG_ROWS {
            self.log.push(LogRow::of(run));
        }
        let state = &run.state;
        self.latest.push_back(state.clone());
        self.latest_bytes += bytes_of(state);
        while self.latest_bytes > self.room && self.latest.len() > 1 {
            let Some(oldest) = self.latest.pop_front() else { break };
            self.latest_bytes -= bytes_of(&oldest);
            if oldest.step.is_multiple_of(self.gap) {
                self.earlier_bytes += bytes_of(&oldest);
                self.earlier.push(oldest);
            }
        }
        while self.earlier_bytes > self.room && self.earlier.len() > 1 {
            self.gap *= 2;
            self.earlier.retain(|state| state.step.is_multiple_of(self.gap));
            self.earlier_bytes = self.earlier.iter().map(bytes_of).sum();
        }
    }

    /// The last kept generation of which `is_early_enough` is true, or else the first of all.
    pub fn last_where(&self, is_early_enough: impl Fn(&State) -> bool) -> &State {
        let first = self.earlier.first().unwrap_or(&self.latest[0]);
        self.all().rfind(|state| is_early_enough(state)).unwrap_or(first)
    }

    /// The first kept generation after a step, or else the last of all.
    pub fn after(&self, step: u64) -> &State {
        self.all().find(|state| state.step > step).unwrap_or(&self.latest[self.latest.len() - 1])
    }

    pub fn write_log(&self, run: &Run, file: &mut dyn Write) -> Result<()> {
        ensure!(
            self.log.len() <= MAX_LOG_ROWS,
            "the screen keeps the log of {} generations at most; `evoku solve --log` has no limit",
            text::grouped(MAX_LOG_ROWS as u64)
        );
        let name = self.name_in_log.clone().after_edits_of(run);
        file.write_all(LOG_HEADER.as_bytes())?;
        self.log.iter().try_for_each(|generation| Ok(file.write_all(generation.to_row(&name).as_bytes())?))
    }

    fn all(&self) -> impl DoubleEndedIterator<Item = &State> {
        self.earlier.iter().chain(&self.latest)
    }
}

fn bytes_of(state: &State) -> usize {
    let individuals: usize = state.driver.populations().all().map(Population::bytes).sum();
    individuals + size_of_val(&state.search.improvements[..]) + 3 * state.search.best.bytes().len() + OVERHEAD
}
