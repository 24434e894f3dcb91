//! One page of a lesson as it is written in the file, and the checks that it makes sense.
//!
//! A *lane* is one run of a race. A single run counts as one lane.

use anyhow::{Result, bail, ensure};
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

const LONGEST_CELL: usize = 200;

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Page {
    /// What the page starts. Without it, the page goes on with what an earlier page started.
    pub start: Option<Start>,
    /// The view to show this page and the following ones in.
    pub view: Option<ViewName>,
    /// Parameters to change while the run goes on.
    pub set: WrittenMap,
    /// The parameter to select in the Parameters panel, so that it is visible and the arrow keys change it.
    pub select: Option<String>,
    /// In a plain lesson, the parameters that the panel lists besides the selected one.
    pub parameters: Vec<String>,
    /// In a plain lesson, the parts of the screen that this page shows.
    pub show: Vec<Part>,
    /// A table that stands in place of the view. A cell that begins with `?` is hidden until the conclusion.
    pub table: Vec<Vec<String>>,
    /// Generations per second.
    pub speed: Option<u32>,
    /// The step of the crossover, or the event of the generation, to show.
    pub frame: Option<usize>,
    /// Whether to check the best grid against the solution.
    pub check: bool,
    /// Whether the Crossover view leaves out its picture of the distances between the parents and the child.
    pub hide_distances: bool,
    /// Whether the view hides the result of its frame until the page's question is answered.
    pub hide_result: bool,
    /// The text of the page.
    pub say: String,
    /// Makes `say` a question, which is answered before the search runs.
    pub ask: Option<Ask>,
    /// What the student has to achieve before `until` holds.
    pub goal: Option<Goal>,
    /// The search runs until this condition holds, or until it ends. Without it, the search does not run.
    pub until: Option<Condition>,
    /// The conclusion, which is shown after the run or the answer.
    pub then: String,
    /// For each lane, the conditions that must hold for the conclusion to be true.
    pub claims: Vec<Vec<Condition>>,
    /// Something that the student could try.
    pub suggest: String,
}

/// A part of the screen that a plain lesson leaves out, unless a page asks for it.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    /// The whole footer, with the seed and the keys.
    Footer,
    /// The caption of the Run view, which says why the run is stuck.
    Findings,
    /// The distances in the Crossover view. They appear once the page's question is answered.
    Distances,
    /// The pseudocode beside the event in the Generation view.
    Pseudocode,
}

/// What a run or a race is started with. A race has several presets.
pub struct SearchSetup {
    pub puzzle: Puzzle,
    pub presets: Vec<Preset>,
    pub seed: u64,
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
        /// What to call the lanes, in place of their presets.
        #[serde(default)]
        names: Vec<String>,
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
    /// `right` is the number of the right option, from 1.
    Choice { options: Vec<String>, right: usize },
    /// A choice whose answer the student cannot know yet. It is never marked wrong, and is not part of the score.
    Guess { options: Vec<String>, right: usize },
    /// An answer is right if it differs from `right` by `within` at most.
    Number {
        right: f64,
        #[serde(default)]
        within: f64,
    },
    /// The question that the Crossover or Generation view has about the page's frame.
    Step,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    /// The condition must hold in every generation.
    Keep(Condition),
    /// The condition must hold at the end of the run.
    Reach(Condition),
    /// The crossover in the sandbox must give this child.
    Child(String),
}

impl Ask {
    /// The question, or `None` if a view provides it. Its text is empty, because the page's `say` asks it.
    pub fn question(&self) -> Option<Question> {
        let answer =
            |label: &str, is_right| Answer { label: text::sanitise(label), is_right, remark: String::new() };
        match self {
            Self::Choice { options, right } | Self::Guess { options, right } => {
                let answers =
                    (1..).zip(options).map(|(number, label)| answer(label, number == *right)).collect();
                Some(Question { text: String::new(), form: Form::Choice, answers })
            }
            Self::Number { right, within } => {
                let answers = vec![answer(&right.to_string(), true)];
                Some(Question { text: String::new(), form: Form::Number(*within), answers })
            }
            Self::Step => None,
        }
    }

    fn check(&self) -> Result<()> {
        match self {
            Self::Choice { options, right } | Self::Guess { options, right } => {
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

/// The name of a view. It is written without quotes, as in `view: population`.
#[derive(Clone)]
pub struct ViewName(pub String);

impl<'de> Deserialize<'de> for ViewName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("ViewName", &[], Self(String::new()))
    }
}

impl<'de> Visitor<'de> for ViewName {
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

impl Goal {
    /// What a run that has stopped achieved instead of the goal, or `None` if it has met the goal.
    /// A run stops as soon as it breaks a `Keep` goal.
    pub fn miss(&self, lanes: &[&Status]) -> Option<String> {
        let (Self::Keep(condition) | Self::Reach(condition)) = self else { return None };
        let status = lanes.iter().find(|status| !condition.holds(status))?;
        let iteration = status.settings.method().outline().nouns.iteration;
        let result = match condition {
            Condition::DiversityAbove(_) => "the diversity fell to {diversity}",
            Condition::DiversityBelow(_) => "the diversity is {diversity}",
            _ => "the best fitness is {best}",
        };
        Some(fill_in(&format!("in {iteration} {{step}}, {result}"), lanes))
    }
}

impl Start {
    /// The name of the view that shows what is started.
    pub fn view(&self) -> &'static str {
        match self {
            Self::Run { .. } => "run",
            Self::Race { .. } => "race",
            Self::Sandbox | Self::Crossover { .. } => "crossover",
        }
    }

    /// The sandbox to start, or `None` for a run or a race.
    pub fn sandbox(&self) -> Result<Option<Sandbox>> {
        const SEED: u64 = 1;
        match self {
            Self::Run { .. } | Self::Race { .. } => Ok(None),
            Self::Sandbox => Ok(Some(Sandbox::example(SEED))),
            Self::Crossover { op, parents, mask, cuts } => {
                let Some(operator) = SandboxOperator::named(op) else {
                    let known = SandboxOperator::ALL.iter().map(|operator| operator.name());
                    return Err(text::unknown("operator", op, known));
                };
                Ok(Some(Sandbox::new(operator, parents, mask.as_deref(), cuts.as_deref(), SEED)?))
            }
        }
    }

    /// The run or race to start, or `None` for the sandbox.
    pub fn search(&self) -> Result<Option<SearchSetup>> {
        match self {
            Self::Run { preset, puzzle, seed } => {
                Ok(Some(SearchSetup::open(std::slice::from_ref(preset), puzzle, *seed)?))
            }
            Self::Race { presets, names, puzzle, seed } => {
                ensure!(
                    names.is_empty() || names.len() == presets.len(),
                    "a race needs one name for each preset"
                );
                ensure!(RACE_LANES.contains(&presets.len()), "a race takes two to four presets");
                Ok(Some(SearchSetup::open(presets, puzzle, *seed)?))
            }
            Self::Sandbox | Self::Crossover { .. } => Ok(None),
        }
    }
}

impl SearchSetup {
    fn open(preset_names: &[String], puzzle: &str, seed: u64) -> Result<Self> {
        ensure!(
            puzzle != "-",
            "a lesson cannot read standard input; name a file or give the puzzle as a line"
        );
        let puzzle = Puzzle::open(puzzle)?;
        let mut presets = Vec::new();
        for name in preset_names {
            let preset = Preset::open_variant(name)?;
            preset.ensure_room_on(puzzle.shape())?;
            presets.push(preset);
        }
        Ok(Self { puzzle, presets, seed })
    }
}

impl Page {
    /// The point at which the page's run stops, or `None` if the page has no run.
    pub fn wait(&self) -> Option<Wait> {
        let keep = match self.goal {
            Some(Goal::Keep(condition)) => Some(condition),
            _ => None,
        };
        Some(Wait { until: self.until?, keep })
    }

    /// The child that the student has to make, if that is the page's goal.
    pub fn wanted_child(&self) -> Option<&str> {
        if let Some(Goal::Child(child)) = &self.goal { Some(child) } else { None }
    }

    pub fn has_guess(&self) -> bool {
        matches!(self.ask, Some(Ask::Guess { .. }))
    }

    /// Whether the page counts for the score.
    pub fn is_scored(&self) -> bool {
        self.goal.is_some() || self.ask.is_some() && !self.has_guess()
    }

    /// The parameters that the panel lists in a plain lesson.
    pub fn listed_parameters(&self) -> Vec<String> {
        self.select.iter().chain(&self.parameters).cloned().collect()
    }

    pub fn claims_hold(&self, lanes: &[&Status]) -> bool {
        self.claims.iter().zip(lanes).all(|(claims, status)| claims.iter().all(|claim| claim.holds(status)))
    }

    /// Whether the page is only true if the search is exactly as the earlier pages left it.
    pub fn describes_exact_state(&self) -> bool {
        self.frame.is_some() || self.ask.is_some() || self.check || !self.claims.is_empty()
    }

    /// Tidies the page's texts, and checks its fields. `lanes` holds the settings of each lane as the earlier pages
    /// left them, and is updated for the next page.
    pub fn check(&mut self, lanes: &mut Vec<Settings>) -> Result<()> {
        for written in [&mut self.say, &mut self.then, &mut self.suggest] {
            *written = text::sanitise(&text::joined(written.split_whitespace(), " "));
        }
        for cell in self.table.iter_mut().flatten() {
            ensure!(
                cell.chars().count() <= LONGEST_CELL,
                "a cell of the table has over {LONGEST_CELL} characters; put long text in `say`"
            );
            *cell = text::sanitise(cell);
        }
        if let Some(start) = &self.start {
            start.sandbox()?;
            let presets = start.search()?.map(|search| search.presets).unwrap_or_default();
            *lanes = presets.into_iter().map(|preset| preset.settings).collect();
        }
        self.check_fields_agree(lanes.len())?;
        if let Some(ask) = &self.ask {
            ask.check()?;
        }
        self.check_set(lanes)?;
        for name in self.listed_parameters() {
            check_parameter(&name, lanes)?;
        }
        Ok(())
    }

    fn check_fields_agree(&self, lane_count: usize) -> Result<()> {
        let has_run = self.until.is_some();
        ensure!(!self.say.is_empty(), "it says nothing; give it a `say`");
        ensure!(self.speed != Some(0), "speed is in generations per second, and must be at least 1");
        ensure!(!has_run || lane_count > 0, "`until` needs a run or a race to be started");
        let has_conclusion = has_run || self.ask.is_some() || self.goal.is_some();
        ensure!(has_conclusion || self.then.is_empty(), "`then` needs an `until`, an `ask` or a `goal`");
        ensure!(has_run || self.claims.is_empty(), "`claims` need an `until`");
        ensure!(self.claims.len() <= lane_count, "there are more lists of claims than runs");
        ensure!(self.goal.is_none() || self.ask.is_none(), "a page has a `goal` or an `ask`, not both");
        if self.wanted_child().is_some() {
            ensure!(lane_count == 0, "the goal `child` needs a `crossover` to be started");
        } else if self.goal.is_some() {
            ensure!(has_run && lane_count == 1, "a `goal` needs an `until` and a single run");
        }
        Ok(())
    }

    fn check_set(&self, lanes: &mut [Settings]) -> Result<()> {
        if self.set.0.is_empty() {
            return Ok(());
        }
        let [settings] = lanes else {
            bail!("`set` is for a single run; give a lane its values as gpso:mutation=0.3")
        };
        let changed = settings.with(&self.set.0)?;
        ensure!(
            !changed.must_start_again_from(settings),
            "`set` is for live parameters; give the others in `start`"
        );
        *settings = changed;
        Ok(())
    }
}

/// Checks that the panel can show the parameter with this name.
fn check_parameter(name: &str, lanes: &[Settings]) -> Result<()> {
    let Some(settings) = lanes.first() else {
        bail!("`select` and `parameters` need a run or a race to be started")
    };
    if settings.derived().is_some_and(|derived| derived.name == name) {
        return Ok(());
    }
    let Some(index) = settings.index_of(name) else {
        return Err(text::unknown(
            "parameter",
            name,
            settings.params().iter().map(|param| param.name.as_str()),
        ));
    };
    ensure!(settings.applies(index), "the parameter {name} has no effect with these settings");
    Ok(())
}

/// Replaces `{step}`, `{evaluations}`, `{best}` and `{diversity}` with the numbers of the first lane. A name with a
/// number, such as `{best2}`, is replaced with the number of that lane.
pub fn fill_in(template: &str, lanes: &[&Status]) -> String {
    let mut filled = template.to_owned();
    for (lane, Status { now, .. }) in (1..).zip(lanes.iter().copied()) {
        let values = [
            ("step", text::grouped(now.step)),
            ("evaluations", text::grouped(now.evaluations)),
            ("best", now.best.to_string()),
            ("diversity", text::percent(now.diversity.unwrap_or(0.0).into())),
        ];
        for (name, value) in values {
            filled = filled.replace(&format!("{{{name}{lane}}}"), &value);
            filled = filled.replace(&format!("{{{name}}}"), &value);
        }
    }
    filled
}
