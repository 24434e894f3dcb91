//! The one type of event, and the facts that it holds for each kind of operation.

use super::{Participant, Variation};
use crate::operators::Selection;
use crate::scripting::RunStatistics;
use crate::search::story::{Reason, Story};
use crate::search::{Acceptance, Pseudocode, Restart, Value};
use crate::sudoku::Fitness;

/// Of a long list, such as the entrants of a large tournament, an event keeps only this many.
pub const LISTED: usize = 10;

/// One thing that an operation did.
pub struct Event {
    pub kind: EventKind,
    /// The number of the population that it is about.
    pub population: u8,
    pub details: Details,
}

/// Joins an event to a line of pseudocode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A script sets parameters before the step.
    Adapt,
    Select,
    /// A random grid is made.
    Initialise,
    /// A child starts as a copy, which is then changed. Only the stepper shows this.
    Copy,
    Cross,
    Mutate,
    /// Hill climbing.
    Climb,
    /// A child keeps only the score of its climb.
    Learn,
    Elitism,
    Survive,
    UpdatePersonalBest,
    Migrate,
    Restart,
    /// The step is over.
    End,
    /// A kind that only one algorithm has. `phase` is the textbook's name for the part of the algorithm that it is in.
    Own {
        name: &'static str,
        phase: &'static str,
    },
}

pub enum Details {
    Adaptation(Box<Adaptation>),
    /// An event that the algorithm puts into words itself.
    Story(Story),
    /// An individual was selected as a parent.
    Selection {
        selected: Participant,
        rule: SelectionRule,
    },
    /// One stage in the making of a child, and the child's fitness after it.
    Variation {
        child: Participant,
        fitness: Fitness,
        variation: Variation,
    },
    /// Some individuals stay in the population, and others leave it.
    Survival {
        kept: Box<[Participant]>,
        dropped: Box<[Participant]>,
        rule: SurvivalRule,
    },
    /// A restart begins, after so many steps without improvement.
    Restart {
        restart: Restart,
        stagnant_steps: usize,
    },
    End,
}

/// One call of a script's `adapt`.
pub struct Adaptation {
    pub statistics: RunStatistics,
    pub changes: Vec<AdaptedParameter>,
    pub printed: String,
    /// The algorithm's pseudocode with the changed parameters.
    pub pseudocode: Pseudocode,
}

pub struct AdaptedParameter {
    pub name: String,
    pub from: Value,
    pub to: Value,
}

/// How parents were selected.
pub enum SelectionRule {
    /// The entrants come with their scores. Of a large tournament, only the best few are listed.
    Tournament { size: u32, entrants: Box<[(Participant, f32)]> },
    /// The trace's wheel stopped at `pointer`, a fraction of a turn. It has `arms` evenly spaced pointers.
    Wheel { selection: Selection, pointer: f64, arms: u32 },
    /// A script selected, and printed this text.
    Script(Box<str>),
}

/// Why individuals were kept or dropped.
pub enum SurvivalRule {
    FirstPopulation,
    /// The fittest stay, and the others make room for children.
    Truncation,
    /// The population had room for them.
    FreePlace,
    /// The best parents are kept, in place of the worst children or beside the children.
    Elitism,
    /// The children replace the parents.
    Generational,
    /// The children replace the worst parents.
    SteadyState,
    /// The best of parents and children together are kept.
    BestOfAll,
    /// Either the candidate or the incumbent is kept.
    Acceptance {
        candidate: Participant,
        incumbent: Participant,
        acceptance: Acceptance,
    },
    /// The algorithm has a rule of its own, by which one of two individuals is kept.
    Contest(Story),
    /// Any other rule of the algorithm's own. Without a reason, the sentence of the story says why.
    Own(Story, Option<Reason>),
}
