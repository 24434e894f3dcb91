//! One page of a lesson, as it is written, and the checks on it.

use anyhow::{Result, ensure};
use serde::de::{EnumAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::algorithms::{Preset, Settings};
use crate::explain::question::{Answer, Form, Question};
use crate::explain::{Sandbox, SandboxOperator};
use crate::run::{Condition, RACE_LANES, Status, Wait};
use crate::search::WrittenMap;
use crate::sudoku::Puzzle;
use crate::support::choice::Choice;
use crate::support::text;

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Page {
    pub start: Option<Start>,
    /// The view to turn to, other than the one that `start` implies.
    pub view: Option<Word>,
    /// Live changes to the run.
    pub set: WrittenMap,
    /// Steps a second.
    pub speed: Option<u32>,
    /// The step of the crossover, or the event of the generation, to show.
    pub frame: Option<usize>,
    /// Whether to check the best grid against the solution.
    pub check: bool,
    pub say: String,
    /// Makes `say` a question, which is answered before the search runs.
    pub ask: Option<Ask>,
    /// For the learner to achieve by `until`.
    pub goal: Option<Goal>,
    /// The search runs until this holds or it ends. Without it, the page waits for a key.
    pub until: Option<Condition>,
    /// What to say then, if the claims hold, or after the answer.
    pub then: String,
    /// What is true by then: a list for the run, or one for each lane.
    pub claims: Vec<Vec<Condition>>,
    /// Something to try.
    pub suggest: String,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub enum Start {
    Run {
        preset: String,
        puzzle: String,
        seed: u64,
    },
    Race {
        presets: Vec<String>,
        puzzle: String,
        seed: u64,
    },
    /// The worked example of the sorting crossover.
    Sandbox,
    /// The sandbox, as `evoku crossover` sets it up.
    Crossover {
        op: String,
        #[serde(default)]
        parents: Vec<String>,
        #[serde(default)]
        mask: Option<String>,
        #[serde(default)]
        cuts: Option<String>,
    },
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub enum Ask {
    /// The right one is counted from 1.
    Choice { options: Vec<String>, right: usize },
    Number {
        right: f64,
        #[serde(default)]
        within: f64,
    },
    /// What the stepper or the Generation view asks about its step on show.
    Step,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    /// At every step.
    Keep(Condition),
    /// At the end.
    Reach(Condition),
}

impl Ask {
    /// The page's own words are its text.
    pub fn question(&self) -> Option<Question> {
        let answer =
            |label: &str, is_right| Answer { label: text::sanitise(label), is_right, remark: String::new() };
        let (form, answers) = match self {
            Self::Choice { options, right } => (
                Form::Choice,
                (1..).zip(options).map(|(number, label)| answer(label, *right == number)).collect(),
            ),
            Self::Number { right, within } => (Form::Number(*within), vec![answer(&right.to_string(), true)]),
            Self::Step => return None,
        };
        Some(Question { text: String::new(), form, answers })
    }

    fn check(&self) -> Result<()> {
        match self {
            Self::Choice { options, right } => {
                ensure!((2..=9).contains(&options.len()), "a choice takes two to nine options");
                ensure!(
                    (1..=options.len()).contains(right),
                    "`right` is the number of an option, from 1 to {}",
                    options.len()
                );
            }
            Self::Number { right, within } => ensure!(
                right.is_finite() && *within >= 0.0,
                "`right` must be a number, and `within` 0 or more"
            ),
            Self::Step => {}
        }
        Ok(())
    }
}

/// A name written without quotes, as in `view: population`.
#[derive(Clone)]
pub struct Word(pub String);

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Word", &[], Self(String::new()))
    }
}

impl<'de> Visitor<'de> for Word {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a name without quotes")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Self, A::Error> {
        #[derive(Deserialize)]
        #[serde(field_identifier)]
        enum Identifier {
            Any(String),
        }
        let (Identifier::Any(name), rest) = access.variant()?;
        rest.unit_variant().map(|()| Self(name))
    }
}

impl Start {
    pub fn sandbox(&self) -> Result<Option<Sandbox>> {
        let Self::Crossover { op, parents, mask, cuts } = self else {
            return Ok(matches!(self, Self::Sandbox).then(|| Sandbox::example(1)));
        };
        let unknown =
            || text::unknown("operator", op, SandboxOperator::ALL.iter().map(|operator| operator.name()));
        Sandbox::new(
            SandboxOperator::named(op).ok_or_else(unknown)?,
            parents,
            mask.as_deref(),
            cuts.as_deref(),
            1,
        )
        .map(Some)
    }

    /// The puzzle, the presets and the seed of a run or a race.
    pub fn open(&self) -> Result<Option<(Puzzle, Vec<Preset>, u64)>> {
        let (names, puzzle, seed) = match self {
            Self::Run { preset, puzzle, seed } => (std::slice::from_ref(preset), puzzle, seed),
            Self::Race { presets, puzzle, seed } => {
                ensure!(RACE_LANES.contains(&presets.len()), "a race takes two to four presets");
                (&presets[..], puzzle, seed)
            }
            Self::Sandbox | Self::Crossover { .. } => return Ok(None),
        };
        ensure!(
            puzzle != "-",
            "a lesson cannot read standard input; name a file or give the puzzle as a line"
        );
        let (puzzle, presets) = (Puzzle::open(puzzle)?, names.iter().map(|name| Preset::open_variant(name)));
        let presets: Vec<Preset> = presets.collect::<Result<_>>()?;
        presets.iter().try_for_each(|preset| preset.ensure_room_on(puzzle.shape()))?;
        Ok(Some((puzzle, presets, *seed)))
    }
}

impl Page {
    pub fn wait(&self) -> Option<Wait> {
        let keep = if let Some(Goal::Keep(condition)) = self.goal { Some(condition) } else { None };
        Some(Wait { until: self.until?, keep })
    }

    pub fn is_goal_met(&self, lanes: &[&Status]) -> bool {
        self.goal.is_none_or(|(Goal::Keep(condition) | Goal::Reach(condition))| {
            lanes.iter().all(|status| condition.holds(status))
        })
    }

    pub fn claims_hold(&self, lanes: &[&Status]) -> bool {
        self.claims.iter().zip(lanes).all(|(claims, status)| claims.iter().all(|claim| claim.holds(status)))
    }

    /// `lanes` holds the settings of what the pages so far have left running.
    pub fn check(&mut self, lanes: &mut Vec<Settings>) -> Result<()> {
        ensure!(!self.say.trim().is_empty(), "it says nothing; give it a `say`");
        for words in [&mut self.say, &mut self.then, &mut self.suggest] {
            *words = text::sanitise(&words.split_whitespace().collect::<Vec<_>>().join(" "));
        }
        if let Some(start) = &self.start {
            start.sandbox()?;
            *lanes = start
                .open()?
                .into_iter()
                .flat_map(|(_, presets, _)| presets)
                .map(|preset| preset.settings)
                .collect();
        }
        ensure!(self.speed != Some(0), "speed is in steps a second and must be at least 1");
        ensure!(self.until.is_none() || !lanes.is_empty(), "`until` needs a run or a race to be started");
        ensure!(
            self.until.is_some() || self.ask.is_some() || self.then.is_empty(),
            "`then` needs an `until` or an `ask`"
        );
        ensure!(self.until.is_some() || self.claims.is_empty(), "`claims` need an `until`");
        ensure!(
            self.goal.is_none() || self.until.is_some() && lanes.len() == 1,
            "a `goal` needs an `until` and a single run"
        );
        ensure!(self.goal.is_none() || self.ask.is_none(), "a page has a `goal` or an `ask`, not both");
        self.ask.as_ref().map_or(Ok(()), Ask::check)?;
        ensure!(self.claims.len() <= lanes.len(), "there are more lists of claims than runs");
        if !self.set.0.is_empty() {
            let [settings] = &mut lanes[..] else {
                anyhow::bail!("`set` is for a single run; give a lane its values as gpso:mutation=0.3")
            };
            let changed = settings.with(&self.set.0)?;
            ensure!(
                !changed.needs_restart_from(settings),
                "`set` is for live parameters; give the others in `start`"
            );
            *settings = changed;
        }
        Ok(())
    }
}

/// Puts the run's own figures in place of `{step}`, `{evaluations}`, `{best}` and `{diversity}`. In a race
/// `{best2}` is that of the second lane.
pub fn fill_in(words: &str, lanes: &[&Status]) -> String {
    let mut words = words.to_owned();
    for (number, Status { now, .. }) in (1..).zip(lanes.iter().copied()) {
        let diversity = text::percent(now.diversity.unwrap_or(0.0).into());
        let figures = [
            ("step", text::grouped(now.step)),
            ("evaluations", text::grouped(now.evaluations)),
            ("best", now.best.to_string()),
            ("diversity", diversity),
        ];
        for (name, figure) in figures {
            words = words
                .replace(&format!("{{{name}{number}}}"), &figure)
                .replace(&format!("{{{name}}}"), &figure);
        }
    }
    words
}
