//! A session is one to four lanes that carry out the screen's commands. With one lane it is a single run,
//! and with more it is a race.
//!
//! The steps of different algorithms cost different numbers of evaluations, so a race counts evaluations.
//! Its *level* is the number that every lane has reached. Each lane stands at its first step at or past the
//! level, and shows only what it had found by the level. If a lane is a program that does not report its
//! evaluations, the level counts generations instead.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::state::Change;
use super::timeline::UndoRecord;
use super::{
    Ability, Command, CostUnit, Observations, Reply, RunKind, Snapshot, Speed, Status, Stop, Timeline, Wait,
};
use crate::search::Direction;

/// How many lanes a race can have.
pub const RACE_LANES: RangeInclusive<usize> = 2..=4;
/// A step of a race goes on waiting for a program for this long, before commands get their turn.
const PATIENCE: Duration = Duration::from_millis(20);
/// Sentences that changed more often than this could not be read.
const OBSERVATION_INTERVAL: Duration = Duration::from_secs(1);
/// The search gets at least this many times as long as its observations.
const SEARCH_TO_OBSERVATION_TIME: u32 = 200;
/// This many jumps lead from the start to the farthest point reached.
const JUMPS: u64 = 20;

pub struct Session {
    pub is_paused: bool,
    pub speed: Speed,
    /// Whether the last step is unfinished, because a program has not sent its next generation yet.
    is_waiting: bool,
    /// The single steps that are still to be taken before the session pauses. Only a program leaves any.
    single_steps: u64,
    lanes: Vec<Timeline>,
    /// A single run has none.
    level: Option<Level>,
    /// The edits that can be undone, oldest first.
    edits: Vec<SessionEdit>,
    /// The index of the individual that the screen shows, if it shows one.
    selected: Option<usize>,
    pause_when: Option<Wait>,
    /// The last observations, and until when they are shown.
    observed: Option<(Arc<Observations>, Instant)>,
    replies: Sender<Reply>,
}

/// How far a race has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    pub unit: CostUnit,
    pub now: u64,
    /// The highest level reached. It is above `now` in a race that has been rewound.
    pub farthest: u64,
    /// The level before the first step.
    first: u64,
    /// How much a step usually raises the level, and so how much a step back lowers it.
    rise: u64,
}

/// What is needed to take an edit back.
struct SessionEdit {
    /// The index and the record of each lane that was changed.
    records: Vec<(usize, UndoRecord)>,
    level_before: Option<Level>,
}

impl Session {
    /// Starts paused. There must be at least one lane.
    pub fn new(mut lanes: Vec<Timeline>, speed: Speed, replies: Sender<Reply>) -> Self {
        let mut level = None;
        if lanes.len() > 1 {
            let unit = CostUnit::shared_by(lanes.iter().map(|lane| &lane.run));
            for lane in &mut lanes {
                lane.run.cost_unit = unit;
            }
            let first = lanes.iter().map(|lane| lane.run.cost()).min().unwrap_or(0);
            level = Some(Level { unit, now: first, farthest: first, first, rise: min_rise(unit) });
        }
        let session = Self {
            is_paused: true,
            speed,
            is_waiting: false,
            single_steps: 0,
            lanes,
            level,
            edits: Vec::new(),
            selected: None,
            pause_when: None,
            observed: None,
            replies,
        };
        let check_start =
            |lane: &Timeline| lane.run.check_script().and_then(|()| lane.dry_run(&lane.run.state.settings));
        if let Err(error) = session.lanes.iter().try_for_each(check_start) {
            session.reply(Reply::StepFailed(error.into()));
        }
        session
    }

    pub fn level(&self) -> Option<Level> {
        self.level
    }

    /// Whether the next step is due at once, whatever the speed.
    pub fn is_behind(&self) -> bool {
        self.is_waiting || self.single_steps > 0
    }

    pub fn snapshots(&mut self) -> Vec<Snapshot> {
        let level = self.level.map(|level| level.now);
        let mut snapshots: Vec<Snapshot> =
            self.lanes.iter().map(|lane| lane.snapshot(level, self.selected)).collect();
        if let [snapshot] = &mut snapshots[..] {
            snapshot.observations = self.observe(&snapshot.status);
        }
        snapshots
    }

    /// Measures a program, or an algorithm that is stuck or has used its budget. While it plays, the figures are kept for a while.
    fn observe(&mut self, status: &Status) -> Option<Arc<Observations>> {
        let lane = &self.lanes[0];
        let has_trouble = status.stop.map_or(status.stalled_for.is_some(), Stop::is_end_of_budget);
        let is_observed = match lane.kind() {
            RunKind::Algorithm => has_trouble,
            RunKind::Recording => false,
            RunKind::Program | RunKind::ProgramFile => lane.run.has_generation(),
        };
        if !is_observed || lane.destination() != lane.step() {
            self.observed = None;
            return None;
        }
        let started = Instant::now();
        let is_fresh = |(observations, until): &(Arc<Observations>, Instant)| {
            observations.step == lane.step()
                || !self.is_paused && started < *until && observations.best == status.best
        };
        if !self.observed.as_ref().is_some_and(is_fresh) {
            let observations = Observations::of(&lane.run);
            let until = started + OBSERVATION_INTERVAL.max(started.elapsed() * SEARCH_TO_OBSERVATION_TIME);
            self.observed = Some((Arc::new(observations), until));
        }
        self.observed.as_ref().map(|(observations, _)| Arc::clone(observations))
    }

    pub fn handle(&mut self, command: Command) {
        if matches!(command, Command::Tune { .. } | Command::Undo(_)) {
            self.observed = None;
        }
        match command {
            Command::Pause => self.is_paused = true,
            Command::Resume => {
                self.is_paused = false;
                self.single_steps = 0;
            }
            Command::Step => {
                self.single_steps = if self.is_paused { 1 } else { self.single_steps + 1 };
                self.is_paused = false;
                self.step(Duration::ZERO);
            }
            Command::SetSpeed(speed) => self.speed = speed,
            Command::PauseWhen(wait) => self.pause_when = wait,

            Command::Tune { lane, settings } => self.edit(lane..lane + 1, &Change::Tune(settings)),
            Command::ExtendBudget => self.edit(0..self.lanes.len(), &Change::ExtendBudget),
            Command::Undo(count) => {
                let undone = self.undo(count);
                self.reply(undone.map_or_else(Reply::Refused, Reply::Undone));
            }

            Command::Seek(position) => self.seek(position),
            Command::StepBack => self.step_back(),
            Command::Jump(direction) => self.jump(direction),

            Command::SelectIndividual(index) => self.selected = index,
            Command::Inspect(index) => {
                let found = self.first_lane().inspect(index);
                self.reply(found.map_or_else(Reply::Refused, Reply::Mating));
            }
            Command::InspectIndividual(id) => {
                let found = self.first_lane().inspect_individual(id);
                self.reply(found.map_or_else(Reply::Refused, Reply::Mating));
            }
            Command::ReplayGeneration(step) => {
                let lane = self.first_lane();
                let next = lane.step() + u64::from(lane.can_advance());
                let generation = lane.generation(step.unwrap_or(next));
                self.reply(Reply::Generation(generation.map(Arc::new)));
            }
            Command::CopyRun => {
                let origin = self.first_lane().origin();
                self.reply(Reply::Copied(origin.map(|origin| Arc::new(origin.into()))));
            }
            Command::Save(kind, path, existing) => {
                let saved = self.first_lane().save(kind, &path, existing);
                self.reply(Reply::Saved(saved.map(|()| path)));
            }
        }
    }

    /// Does a small part of any rewind. Returns false if nothing was left to do.
    pub fn catch_up(&mut self) -> bool {
        self.lanes.iter_mut().any(Timeline::catch_up)
    }

    /// Takes one step, `played` after the last. Pauses if the session should not go on.
    pub fn step(&mut self, played: Duration) {
        while self.catch_up() {}
        self.is_waiting = false;
        // The screen may resume a session before it has heard that the wait is over.
        if self.end_wait_if_over() {
            self.is_paused = true;
            return;
        }
        let stepped = match self.level {
            Some(level) => self.step_race(level),
            None => self.step_run(played),
        };
        if self.single_steps > 0 && !self.is_waiting {
            self.single_steps -= 1;
            self.is_paused = self.single_steps == 0;
        }
        if let Err(error) = stepped {
            self.reply(Reply::StepFailed(error));
            self.is_paused = true;
        } else if self.end_wait_if_over() || self.unfinished_lanes().next().is_none() {
            self.is_paused = true;
        }
    }

    fn step_run(&mut self, played: Duration) -> Result<()> {
        let lane = &mut self.lanes[0];
        let step_before = lane.step();
        lane.take_step(Some(played))?;
        self.is_waiting = lane.step() == step_before && lane.can_advance();
        Ok(())
    }

    /// Steps every lane past the level, and then raises the level as far as all of them have come.
    fn step_race(&mut self, mut level: Level) -> Result<()> {
        let ceiling = if level.now < level.farthest { level.farthest } else { u64::MAX };
        let wanted = (level.now + min_rise(level.unit)).min(ceiling);
        let was_unfinished = self.unfinished_lanes().next().is_some();
        for lane in &mut self.lanes {
            let started = Instant::now();
            while lane.can_advance() && lane.run.cost() < wanted {
                if lane.run.is_program() && started.elapsed() >= PATIENCE {
                    self.is_waiting = true;
                    return Ok(());
                }
                // Under a time limit, each lane pays only for its own steps.
                lane.take_step(None)?;
            }
        }
        if was_unfinished {
            let slowest = self.unfinished_lanes().map(|lane| lane.run.cost()).min();
            let reached = slowest.unwrap_or(wanted).clamp(wanted, ceiling);
            if reached > level.farthest {
                level.rise = reached - level.now;
                level.farthest = reached;
            }
            level.now = reached;
            self.level = Some(level);
        }
        Ok(())
    }

    /// The lanes that can take a step, or that have found something that the level still hides.
    fn unfinished_lanes(&self) -> impl Iterator<Item = &Timeline> {
        let level = self.level.map_or(u64::MAX, |level| level.now);
        self.lanes.iter().filter(move |lane| lane.can_advance() || lane.run.cost() > level)
    }

    /// Returns whether there was a wait that has now ended.
    fn end_wait_if_over(&mut self) -> bool {
        let Some(wait) = self.pause_when else { return false };
        let level = self.level.map(|level| level.now);
        let is_over = self.lanes.iter().all(|lane| wait.is_settled(&lane.status_at(level)));
        if is_over {
            self.pause_when = None;
        }
        is_over
    }

    /// The current position and the farthest one: steps in a single run, and evaluations in a race.
    fn position(&self) -> (u64, u64) {
        let lane = &self.lanes[0];
        match self.level {
            Some(level) => (level.now, level.farthest),
            None => (lane.destination(), lane.history.frontier),
        }
    }

    fn seek(&mut self, position: u64) {
        let Some(level) = &mut self.level else { return self.lanes[0].seek(position) };
        level.now = position.clamp(level.first, level.farthest);
        for lane in &mut self.lanes {
            match level.unit {
                CostUnit::Evaluations => lane.seek_evaluations(level.now),
                CostUnit::Generations => lane.seek(level.now),
            }
        }
    }

    fn step_back(&mut self) {
        let (now, _) = self.position();
        let one_step = self.level.map_or(1, |level| level.rise);
        self.seek(now.saturating_sub(one_step));
    }

    fn jump(&mut self, direction: Direction) {
        let (now, farthest) = self.position();
        let distance = farthest.div_ceil(JUMPS);
        match direction {
            Direction::Next => self.seek(now + distance),
            Direction::Previous => self.seek(now.saturating_sub(distance)),
        }
    }

    /// Makes a change in these lanes, or else replies why it cannot be made.
    fn edit(&mut self, lanes: Range<usize>, change: &Change) {
        while self.catch_up() {}
        if let Err(error) = self.lanes.iter().try_for_each(Timeline::ensure_editable) {
            return self.reply(Reply::EditRejected(error));
        }
        let mut records = Vec::new();
        for index in lanes {
            match self.lanes[index].apply(change.clone()) {
                Ok(record) => records.push((index, record)),
                // Only new settings can fail here, and those go to a single lane.
                Err(error) => return self.reply(Reply::EditRejected(error)),
            }
        }
        self.edits.push(SessionEdit { records, level_before: self.level });
        if let Some(level) = &mut self.level {
            level.farthest = level.now;
        }
    }

    /// Takes back the last edits, returns to where the first of them was made, and returns the step of its lane there.
    fn undo(&mut self, count: usize) -> Result<u64> {
        for lane in &self.lanes {
            lane.kind().ensure_can(Ability::Undo)?;
        }
        // A record holds all that came before its edit, so the records of the later edits are not needed.
        let first = self.edits.len().saturating_sub(count);
        let edit = self.edits.drain(first..).next().context("there is no edit to undo")?;
        let mut step = 0;
        for (index, record) in edit.records {
            step = self.lanes[index].undo(record);
        }
        self.level = edit.level_before;
        if let Some(level) = self.level {
            self.seek(level.now);
        }
        Ok(step)
    }

    /// Only a single run is explained or saved, so this is the lane for that.
    fn first_lane(&mut self) -> &mut Timeline {
        while self.catch_up() {}
        &mut self.lanes[0]
    }

    fn reply(&self, reply: Reply) {
        // Nobody receives it if the screen has dropped this run, and that is no error.
        _ = self.replies.send(reply);
    }
}

/// The least that a step of a race raises its level by.
fn min_rise(unit: CostUnit) -> u64 {
    match unit {
        CostUnit::Evaluations => 100,
        CostUnit::Generations => 1,
    }
}
