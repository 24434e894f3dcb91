//! The one type of event, and the facts that it holds for each kind of operation.

use super::{AntEvent, BeliefEvent, Participant, Variation};
use crate::operators::Selection;
use crate::operators::ejection::{Constraint, MaxEjections, Moves, Placement};
use crate::scripting::RunStatistics;
use crate::search::{Acceptance, EvaluatedMove, EvenIfWorse, Pseudocode, Restart, Value};
use crate::sudoku::{Fitness, Grid};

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
    /// Fitness sharing.
    Share,
    /// The population is cut down to its elite.
    Truncate,
    Select,
    /// A random grid is made.
    Initialise,
    Copy,
    Cross,
    Mutate,
    /// Hill climbing.
    Climb,
    /// A child keeps only the score of its climb.
    Learn,
    /// A move of the ejection search that ejects no value, one value, or several values.
    EjectNone,
    EjectOne,
    EjectMany,
    /// Belief propagation updates its estimates.
    Estimate,
    /// Its reinforcement is adjusted.
    Reinforce,
    /// A grid is filled with the values that it finds most likely.
    PlaceMostLikely,
    /// The ants of a colony start.
    PlaceAnts,
    /// An ant chooses the digit of a cell.
    ChooseDigit,
    /// An ant has visited every cell.
    FinishGrid,
    /// The best ant is compared with the stored grid.
    Reward,
    Deposit,
    LowerReward,
    ChangeTemperature,
    Elitism,
    Survive,
    UpdatePersonalBest,
    Migrate,
    Restart,
    /// The step is over.
    End,
}

pub enum Details {
    Adaptation(Box<Adaptation>),
    /// For each individual, its score before fitness sharing and the niche count that the score is divided by.
    Sharing(Vec<(f32, f32)>),
    /// Individuals were selected as parents.
    Selection {
        selected: Box<[Participant]>,
        rule: SelectionRule,
    },
    /// One stage in the making of a child, and the child's fitness after it.
    Variation {
        child: Participant,
        fitness: Fitness,
        variation: Variation,
    },
    EjectionMove(Box<EjectionMove>),
    Beliefs(Box<BeliefEvent>),
    Ants(Box<AntEvent>),
    MoveChoice(Box<MoveChoice>),
    /// The temperature is multiplied by a factor.
    Cooling {
        before: f64,
        factor: f64,
    },
    Reheating {
        before: f64,
        after: f64,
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
    /// Every individual of the elite was equally likely.
    FromElite,
    /// A script selected, and printed this text.
    Script(Box<str>),
    /// The best of the personal bests of a particle's neighbours. An empty list means the global topology.
    NeighbourhoodBest { particle: Participant, neighbours: Box<[Participant]> },
    /// Every individual is selected once, in turn, as the target of differential evolution.
    Target,
    /// The target, and then the base, added and subtracted individuals, which are drawn at random.
    TargetAndDonors,
    /// An individual whose turn it is, and a mate that is drawn at random.
    RandomMate,
    /// One of the best individuals of another island.
    Emigrant,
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
    /// The grids that the ants have just made replace the older ones.
    NewestAnts,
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
    /// A child competes with the most similar of `window` random individuals.
    /// The nearest few are listed with their distances, and the first of them is its opponent.
    RestrictedTournament {
        child: Participant,
        window: u32,
        nearest: Box<[(Participant, u32)]>,
    },
    /// `MULTI_DYN` first keeps the best individual.
    MultiDynBest,
    MultiDynPick(Box<MultiDynPick>),
    /// `MULTI_DYN` has filled every place, and drops all that it did not pick.
    MultiDynRest,
    CombDrop(Box<CombDrop>),
    /// COMB has dropped enough, and keeps the rest.
    CombRest,
}

impl SurvivalRule {
    pub(super) fn kind(&self) -> EventKind {
        match self {
            Self::Truncation => EventKind::Truncate,
            Self::Elitism => EventKind::Elitism,
            Self::Acceptance { acceptance: Acceptance::PersonalBest { .. }, .. } => {
                EventKind::UpdatePersonalBest
            }
            Self::Acceptance { acceptance: Acceptance::Always(EvenIfWorse::Migrant), .. } => {
                EventKind::Migrate
            }
            Self::Acceptance { acceptance: Acceptance::Always(EvenIfWorse::Restart), .. } => {
                EventKind::Restart
            }
            _ => EventKind::Survive,
        }
    }
}

/// How `MULTI_DYN` picked one survivor.
pub struct MultiDynPick {
    /// An individual that is nearer than this to a survivor counts as worst.
    pub threshold: u32,
    /// The individuals not yet picked, each with its distance to the nearest survivor.
    pub contenders: Box<[(Participant, u32)]>,
    /// The contenders that no other beats in both objective and distance. It is empty if all are too near.
    pub front: Box<[Participant]>,
}

/// How COMB dropped one individual.
pub struct CombDrop {
    /// How many individuals were ranked.
    pub count: u32,
    /// What the diversity rank is multiplied by.
    pub weight: f64,
    /// The worst few, worst first, each with its ranks by objective and by diversity. Ranks count from 1.
    pub worst: Box<[(Participant, u32, u32)]>,
}

/// How tabu search chose a move.
pub struct MoveChoice {
    pub current: Participant,
    /// The number of moves in the neighbourhood.
    pub count: usize,
    /// The best few moves, best first. The chosen one is always among them.
    pub best: Vec<EvaluatedMove>,
    pub chosen: EvaluatedMove,
}

/// One attempt of the ejection search to satisfy a constraint.
pub struct EjectionMove {
    pub constraint: Constraint,
    pub moves: Moves,
    pub max_ejections: MaxEjections,
    pub heat: f64,
    /// The number of empty cells before the move.
    pub gaps: usize,
    /// The placement that was made, if any was allowed.
    pub placement: Option<Placement>,
    pub before: Grid,
    pub after: Grid,
}
