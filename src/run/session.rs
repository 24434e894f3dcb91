//! A timeline as the solver thread's job: what the screen may ask of it, and what it gets back.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use anyhow::{Context, Error, Result};

use super::state::Change;
use super::{
    Generation, Job, ParameterChange, Point, PopulationSample, PopulationStats, Status, Timeline, Wait,
};
use crate::algorithms::Settings;
use crate::scripting::script_rejected;
use crate::search::IndividualId;
use crate::search::trace::Mating;
use crate::support::files::{self, Existing};
use crate::support::text;

pub struct Session {
    timeline: Timeline,
    replies: Sender<Reply>,
    /// The place of the individual on show, while the population is.
    looking_at: Option<usize>,
    pause_when: Option<Wait>,
}

pub enum Command {
    Tune(Settings),
    ExtendBudget,
    Undo,
    Seek(u64),
    /// Moves along the timeline by so many steps.
    Skip(i64),
    SelectIndividual(Option<usize>),
    /// Opens the mating of the individual at this place, or of the best.
    Inspect(Option<usize>),
    InspectIndividual(IndividualId),
    /// Replays a step. Without one it is the next, or the last of a run that has ended.
    ReplayGeneration(Option<u64>),
    Save(SaveKind, PathBuf, Existing),
    PauseWhen(Option<Wait>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveKind {
    Preset,
    Run,
    Curve,
}

pub enum Reply {
    Refused(Error),
    /// A script has failed, and the run waits at its last good step.
    ScriptError(Error),
    /// An edit was not made, as its script fails.
    Rejected(Error),
    Undone(u64),
    Mating(Inspection),
    Generation(Result<Arc<Generation>>),
    Saved(Result<PathBuf>),
}

pub struct Inspection {
    pub mating: Mating,
    /// Whose mating it is.
    pub about: String,
}

pub struct Snapshot {
    pub status: Status,
    pub curve: Vec<Point>,
    pub abandoned_curves: Vec<Arc<[Point]>>,
    pub marks: Vec<ParameterChange>,
    /// The farthest step reached.
    pub frontier: u64,
    /// The step that a rewind is heading for.
    pub destination: u64,
    /// Whether an edit after the first step keeps a plain command from repeating the run.
    pub was_steered: bool,
    /// The settings that the first step was taken with.
    pub first_settings: Settings,
    pub divergence: Option<u64>,
    pub population_stats: Option<PopulationStats>,
    /// None in a recording.
    pub sample: Option<PopulationSample>,
}

impl Session {
    pub fn new(timeline: Timeline, replies: Sender<Reply>) -> Self {
        let first_fault =
            timeline.run.check_script().and_then(|()| timeline.dry_run(&timeline.run.state.settings));
        if let Err(fault) = first_fault {
            _ = replies.send(Reply::ScriptError(fault.into()));
        }
        Self { timeline, replies, looking_at: None, pause_when: None }
    }

    /// Tells of a script's fault, and says whether there was one.
    fn has_failed(&mut self) -> bool {
        let Some(fault) = self.timeline.fault.take().or_else(|| self.timeline.run.check_script().err())
        else {
            return false;
        };
        _ = self.replies.send(Reply::ScriptError(if self.timeline.fall_back() {
            script_rejected(fault)
        } else {
            fault.into()
        }));
        true
    }

    fn has_arrived(&mut self) -> bool {
        self.pause_when.take_if(|wait| wait.is_over(&self.timeline.status())).is_some()
    }

    fn attempt(&mut self, command: Command) -> Result<Option<Reply>> {
        let timeline = &mut self.timeline;
        match command {
            Command::Tune(settings) => {
                while timeline.catch_up() {}
                if let Err(fault) = timeline.dry_run(&settings) {
                    return Ok(Some(Reply::Rejected(script_rejected(fault))));
                }
                timeline.tune(settings)?;
            }
            Command::ExtendBudget => timeline.extend_budget()?,
            Command::Undo => return Ok(Some(Reply::Undone(timeline.undo()?))),
            Command::Seek(step) => timeline.seek(step),
            Command::Skip(steps) => timeline.seek(timeline.destination().saturating_add_signed(steps)),
            Command::SelectIndividual(place) => self.looking_at = place,
            Command::Inspect(place) => return Ok(Some(Reply::Mating(self.inspect(place)?))),
            Command::InspectIndividual(id) => {
                let (mating, _) =
                    timeline.mating_of(id).context("that grid was drawn at random, and had no mating")?;
                let about = format!("a mating of step {}", text::grouped(id.step));
                return Ok(Some(Reply::Mating(Inspection { mating, about })));
            }
            Command::ReplayGeneration(step) => {
                while timeline.catch_up() {}
                let step = step.unwrap_or_else(|| timeline.step() + u64::from(timeline.can_advance()));
                return Ok(Some(Reply::Generation(timeline.generation(step).map(Arc::new))));
            }
            Command::Save(save_kind, path, existing) => {
                let (ending, what) = if save_kind == SaveKind::Curve {
                    ("csv", "a curve is CSV")
                } else {
                    ("ron", "this is RON")
                };
                let saved = files::ensure_ending(&path, &[ending], what)
                    .and_then(|()| self.contents(save_kind))
                    .and_then(|contents| files::write_atomically(&path, &contents, existing));
                return Ok(Some(Reply::Saved(saved.map(|()| path))));
            }
            Command::PauseWhen(wait) => self.pause_when = wait,
        }
        Ok(None)
    }

    /// The mating that made an individual. If it had no crossover, the next crossover to come.
    fn inspect(&mut self, place: Option<usize>) -> Result<Inspection> {
        while self.timeline.catch_up() {}
        self.timeline.ensure_live()?;
        let run = &self.timeline.run;
        let (id, whose) = match place {
            Some(place) => (PopulationStats::of(run, place).chosen.id, format!("individual {}", place + 1)),
            None => (run.state.search.best_evaluation.id, "the best grid".into()),
        };
        let own = self.timeline.mating_of(id).map(|(mating, _)| Inspection {
            mating,
            about: format!("how {whose} was made, at step {}", text::grouped(id.step)),
        });
        let next = || {
            let about = format!("a mating of step {} ({whose} had none)", text::grouped(run.steps() + 1));
            self.timeline.next_mating().map(|(mating, _)| Inspection { mating, about })
        };
        let found =
            if own.as_ref().is_some_and(|own| own.mating.has_crossover()) { own } else { next().or(own) };
        found.with_context(|| {
            format!("{whose} was drawn at random, and no crossover makes anything new in the next step")
        })
    }

    fn contents(&mut self, save_kind: SaveKind) -> Result<String> {
        let Timeline { run, history, .. } = &self.timeline;
        match save_kind {
            SaveKind::Preset => {
                let mut tuned = run.preset.with_settings(self.timeline.status().settings);
                (tuned.about, tuned.paper) = (format!("Tuned from {}", run.preset.name), String::new());
                tuned.to_ron()
            }
            SaveKind::Run => self.timeline.to_ron(),
            SaveKind::Curve => {
                let mut history = history.clone();
                history.record_last_point(run);
                Ok(history.to_csv())
            }
        }
    }
}

impl Job for Session {
    type Command = Command;
    type Snapshot = Snapshot;

    fn handle(&mut self, command: Command) {
        if let Some(reply) = self.attempt(command).unwrap_or_else(|error| Some(Reply::Refused(error))) {
            // Nobody listens once the screen has moved on to another run.
            _ = self.replies.send(reply);
        }
    }

    fn catch_up(&mut self) -> bool {
        self.timeline.catch_up()
    }

    fn step(&mut self, running: Duration) -> bool {
        // Before the step too, as the screen may resume a run that it does not yet know to have arrived.
        if self.has_arrived() {
            return false;
        }
        if self.timeline.can_advance() {
            self.timeline.advance();
            self.timeline.spend(running);
        }
        !self.has_failed() && !self.has_arrived() && self.timeline.can_advance()
    }

    fn snapshot(&self) -> Snapshot {
        let Timeline { run, history, abandoned_curves, .. } = &self.timeline;
        let status = self.timeline.status();
        let mut curve = history.curve.clone();
        if let Err(place) = curve.binary_search_by_key(&status.now.step, |point| point.step) {
            curve.insert(place, status.now);
        }
        let mut first_settings = &run.preset.settings;
        let mut was_steered = false;
        for edit in run.edits.iter().filter(|edit| edit.step < status.now.step.max(1)) {
            match &edit.change {
                Change::Tune(settings) if edit.step == 0 => first_settings = settings,
                Change::Tune(_) | Change::ExtendBudget => was_steered = true,
                Change::Clock(_) => {}
            }
        }
        let divergence = self.timeline.divergence();
        Snapshot {
            curve,
            abandoned_curves: abandoned_curves.clone(),
            marks: ParameterChange::all(run, history.frontier / 12),
            frontier: history.frontier,
            destination: self.timeline.destination(),
            was_steered,
            first_settings: first_settings.clone(),
            divergence,
            sample: divergence.is_none().then(|| PopulationSample::of(run)),
            population_stats: self
                .looking_at
                .filter(|_| divergence.is_none())
                .map(|place| PopulationStats::of(run, place)),
            status,
        }
    }
}
