//! Lessons as data: pages that set up real runs, wait for something, and say what happened.

use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use include_dir::include_dir;
use serde::de::{EnumAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::algorithms::{Preset, Settings, WrittenMap};
use crate::bundle::Bundle;
use crate::document::Document;
use crate::run::{Condition, Race, Status};
use crate::sudoku::Puzzle;
use crate::text;

static BUNDLE: Bundle = Bundle(include_dir!("$CARGO_MANIFEST_DIR/assets/lessons"));

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    version: u32,
    pub title: String,
    #[serde(default)]
    pub about: String,
    pub pages: Vec<Page>,
}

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
    /// The search runs until this holds or it ends. Without it, the page waits for a key.
    pub until: Option<Condition>,
    /// What to say then, if the claims hold.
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

impl Document for Lesson {
    const KIND: &str = "lesson";
    const VERSION: u32 = 1;

    fn version(&self) -> u32 {
        self.version
    }
}

impl Lesson {
    pub fn bundled() -> &'static [(&'static str, Self)] {
        static LESSONS: LazyLock<Vec<(&str, Lesson)>> = LazyLock::new(|| {
            BUNDLE.names().filter_map(|name| Some((name, Lesson::find(name).ok()?))).collect()
        });
        &LESSONS
    }

    /// A bundled lesson by name or number, or else a file. Every page is checked before the first is shown.
    pub fn find(name: &str) -> Result<Self> {
        let numbered =
            name.parse::<usize>().ok().and_then(|number| BUNDLE.names().nth(number.checked_sub(1)?));
        BUNDLE.open::<Self>(numbered.unwrap_or(name))?.checked().with_context(|| name.to_owned())
    }

    fn checked(mut self) -> Result<Self> {
        ensure!(
            self.pages.first().is_some_and(|page| page.start.is_some()),
            "the first page needs a `start`"
        );
        (self.title, self.about) = (text::harmless(&self.title), text::harmless(&self.about));
        let mut lanes = Vec::new();
        for (number, page) in (1..).zip(&mut self.pages) {
            page.check(&mut lanes).with_context(|| format!("page {number}"))?;
        }
        Ok(self)
    }
}

impl Start {
    /// The puzzle, the presets and the seed of a run or a race.
    pub fn open(&self) -> Result<Option<(Puzzle, Vec<Preset>, u64)>> {
        let (names, puzzle, seed) = match self {
            Self::Run { preset, puzzle, seed } => (std::slice::from_ref(preset), puzzle, seed),
            Self::Race { presets, puzzle, seed } => {
                ensure!(Race::LANES.contains(&presets.len()), "a race takes two to four presets");
                (&presets[..], puzzle, seed)
            }
            Self::Sandbox => return Ok(None),
        };
        ensure!(
            puzzle != "-",
            "a lesson cannot read standard input; name a file or give the puzzle as a line"
        );
        Ok(Some((
            Puzzle::open(puzzle)?,
            names.iter().map(|name| Preset::open_variant(name)).collect::<Result<_>>()?,
            *seed,
        )))
    }
}

impl Page {
    pub fn claims_hold(&self, lanes: &[&Status]) -> bool {
        self.claims.iter().zip(lanes).all(|(claims, status)| claims.iter().all(|claim| claim.holds(status)))
    }

    /// `lanes` holds the settings of what the pages so far have left running.
    fn check(&mut self, lanes: &mut Vec<Settings>) -> Result<()> {
        ensure!(!self.say.trim().is_empty(), "it says nothing; give it a `say`");
        for words in [&mut self.say, &mut self.then, &mut self.suggest] {
            *words = text::harmless(&words.split_whitespace().collect::<Vec<_>>().join(" "));
        }
        if let Some(start) = &self.start {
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
            self.until.is_some() || self.then.is_empty() && self.claims.is_empty(),
            "`then` and `claims` need an `until`"
        );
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
