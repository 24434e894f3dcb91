//! The facts of one generation. Only a replay puts them on record.

use crate::operators::ejection::{Constraint, MaxEjections, Moves, Placement};
use crate::operators::record::Difference;
use crate::operators::{Crossover, Mutation, Selection};
use crate::search::population::Evaluation;
use crate::sudoku::Grid;

/// An individual of one generation: first those that it began with, then its children as they are born.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u32);

pub struct TracedIndividual {
    pub evaluation: Evaluation,
    /// The index of its population.
    pub group: u8,
    pub parents: Box<[Id]>,
}

/// A kind of event. A line of pseudocode names the kinds that light it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    Share,
    Cut,
    Select,
    Draw,
    Copy,
    Cross,
    Mutate,
    Climb,
    /// A placement that ejects none, one or two.
    Fill,
    Shift,
    Loosen,
    Elitism,
    Survive,
    Remember,
    Migrate,
    /// The generation is over.
    End,
}

pub struct Pseudocode {
    pub title: &'static str,
    pub lines: Vec<(&'static str, &'static [EventKind])>,
}

pub struct Entry {
    pub kind: EventKind,
    pub group: u8,
    pub event: Event,
}

pub enum Event {
    /// Each individual's score before sharing, and the crowding that it is divided by.
    Shared(Vec<(f32, f32)>),
    Chosen {
        parents: Box<[Id]>,
        choice: Choice,
    },
    /// A stage in the making of a child, and its fitness by then.
    Made {
        child: Id,
        making: Making,
        fitness: u16,
        /// By a script.
        printed: Option<Box<str>>,
    },
    /// With the grid before and after.
    Drawn(Box<(Draw, [Grid; 2])>),
    Verdict {
        kept: Box<[Id]>,
        dropped: Box<[Id]>,
        reason: Reason,
    },
    End,
}

/// One draw of the ejection search.
pub struct Draw {
    pub need: Constraint,
    pub ways: Moves,
    pub push: MaxEjections,
    pub heat: f64,
    pub gaps: usize,
    pub placement: Option<Placement>,
}

pub enum Choice {
    /// Of a large tournament, only the best few entrants are kept, with their scores.
    Tournament {
        size: u32,
        entrants: Box<[(Id, f32)]>,
    },
    /// The pointer is a share of the way round the journal's wheel.
    Wheel {
        selection: Selection,
        pointer: f64,
        /// How many pointers there are, evenly spaced.
        arms: u32,
    },
    FromElite,
    /// With what it printed.
    Script(Box<str>),
    /// The parents are the particle, its leader's best and its own. Without neighbours, all are heard.
    Leader {
        neighbours: Box<[Id]>,
    },
    /// The first parent takes its turn, and any others are drawn at random.
    InTurn,
    /// As `InTurn`, where the others make a trial grid.
    Donors,
    Emigrant,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Making {
    Drawn,
    Copy,
    Cross(Crossover),
    Rebuild,
    Mutation(Mutation, Difference),
    ScriptedCross,
    ScriptedMutation(Difference),
    NoMutation,
    Mending,
    Climb,
    Ejection,
}

pub enum Reason {
    FirstPopulation,
    /// The fittest stay, and the rest make room for children.
    Elite,
    /// There is room for them.
    Vacancy,
    /// The best parent is kept, in place of the worst child or beside the children.
    Elitism,
    /// The children take the parents' place.
    Generational,
    /// The children take the place of the worst parents.
    SteadyState,
    /// The best of parents and children together.
    BestOfAll,
    /// The kept and the dropped are the child and its rival, in either order.
    Duel {
        child: Id,
        rival: Id,
        duel: Duel,
    },
    /// The first survivor is simply the best.
    Best,
    Front(Box<Front>),
    /// Every place has been filled by picks from the front.
    Unpicked,
    Ranks(Box<Ranks>),
    /// Nobody else has to go.
    Remainder,
}

#[derive(Clone)]
pub enum Duel {
    /// A particle moves, whatever it finds.
    Move,
    /// The search goes on from the new grid, whatever it is worth.
    Onward,
    /// A grid that was made fit for another mutator takes over.
    Mended,
    /// A migrant replaces the worst.
    Migrant,
    /// The child must be better, or as good if ties count.
    Better {
        takes_ties: bool,
    },
    PersonalBest {
        takes_ties: bool,
    },
    /// The child must be no worse, after its penalty for moved givens.
    Penalised {
        penalty: u32,
    },
    /// The child's gain must reach the bound that was drawn at this temperature. Both are in fitness.
    Metropolis {
        temperature: f64,
        bound: f64,
    },
    /// The rival is the nearest of a window. The nearest few are kept, with their distances.
    Nearest {
        window: u32,
        nearest: Box<[(Id, u32)]>,
    },
}

/// One pick of `MULTI_DYN`.
pub struct Front {
    pub threshold: u32,
    /// Those not yet picked, each with its distance to the nearest survivor.
    pub contenders: Box<[(Id, u32)]>,
    /// Empty if all are nearer than the threshold.
    pub unbeaten: Box<[Id]>,
}

/// One drop of COMB.
pub struct Ranks {
    pub count: u32,
    /// What the diversity rank is multiplied by.
    pub weight: f64,
    /// The worst few, worst first, each with its ranks by objective and by diversity, from 1.
    pub worst: Box<[(Id, u32, u32)]>,
}

/// Lines of pseudocode, each with the deeds that light it, and perhaps `if` it is only sometimes there.
macro_rules! pseudocode {
    ($title:expr; $($line:expr $(=> $($kind:ident)|+)? $(, if $condition:expr)?;)+) => {{
        use $crate::search::trace::event::{EventKind, Pseudocode};
        let lines: &[(bool, &'static str, &'static [EventKind])] = &[$((true $(&& $condition)?, $line, &[$($(EventKind::$kind),+)?])),+];
        let present = lines.iter().filter(|(is_there, ..)| *is_there);
        Pseudocode { title: $title, lines: present.map(|&(_, line, deeds)| (line, deeds)).collect() }
    }};
}
pub(crate) use pseudocode;

impl Id {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
