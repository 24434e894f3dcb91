//! What an algorithm says about itself, so that the screen can show it without knowing which algorithm it is.

/// The name of an algorithm, what it holds, and the words for that.
#[derive(Clone, Copy)]
pub struct Outline {
    /// The name in words, such as "Particle swarm".
    pub title: &'static str,
    pub structure: Structure,
    pub nouns: Nouns,
    pub first_grids: FirstGrids,
    /// Whether new grids are made from older ones, and not from nothing.
    pub has_parents: bool,
}

/// How an algorithm holds its grids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    OneGrid,
    /// One population, or several islands.
    Population,
    /// Positions, and a personal best for each.
    Swarm,
}

/// The words that differ from one kind of algorithm to another.
#[derive(Clone, Copy)]
pub struct Nouns {
    /// One call of `step`.
    pub iteration: &'static str,
    pub iterations: &'static str,
    /// One of the grids that the algorithm holds.
    pub member: &'static str,
    /// All the grids of one iteration.
    pub group: &'static str,
    /// The grids that an iteration begins with, and those that it makes.
    pub old_and_new: [&'static str; 2],
    /// What stands before the number of a new grid in a list.
    pub new_label: &'static str,
    /// What stands before that number in a sentence.
    pub new_name: &'static str,
    /// What the stepper shows of one new grid.
    pub making: &'static str,
    /// A grid that a new grid is made from, and all of those together.
    pub parent: &'static str,
    pub family: &'static str,
    /// One mutation, as the subject of a sentence.
    pub one_mutation: &'static str,
    /// The phase in which a grid is mutated, and the phase in which it is kept or removed.
    pub mutation: &'static str,
    pub survival: &'static str,
    /// The heading of the table that says how good the new grids are.
    pub comparison: &'static str,
}

/// How an algorithm makes the grids that it starts with.
#[derive(Clone, Copy)]
pub struct FirstGrids {
    /// A line of pseudocode.
    pub line: &'static str,
    /// The end of a sentence that begins with "This grid was".
    pub origin: &'static str,
}

impl Outline {
    pub const fn population(title: &'static str, first_grids: FirstGrids) -> Self {
        Self {
            title,
            structure: Structure::Population,
            nouns: Nouns::POPULATION,
            first_grids,
            has_parents: true,
        }
    }

    pub const fn one_grid(title: &'static str, first_grids: FirstGrids) -> Self {
        Self { title, structure: Structure::OneGrid, nouns: Nouns::ONE_GRID, first_grids, has_parents: true }
    }
}

impl Nouns {
    pub const POPULATION: Self = Self {
        iteration: "generation",
        iterations: "generations",
        member: "individual",
        group: "Population",
        old_and_new: ["Parents", "Children"],
        new_label: "c",
        new_name: "child c",
        making: "child",
        parent: "parent",
        family: "Family",
        one_mutation: "a mutation",
        mutation: "Mutation",
        survival: "Replacement",
        comparison: "Children, against their best parent",
    };

    pub const ONE_GRID: Self = Self {
        iteration: "step",
        iterations: "steps",
        member: "grid",
        group: "Grids of this step",
        old_and_new: ["Current grid", "New grid"],
        new_label: "grid ",
        new_name: "grid ",
        making: "move",
        parent: "original",
        family: "Origin",
        one_mutation: "the move",
        mutation: "Move",
        survival: "Acceptance",
        comparison: "New grids, against the current grid",
    };
}

impl FirstGrids {
    pub const RANDOM: Self = Self { line: "make random grids", origin: "drawn at random" };
    pub const CLIMBED: Self = Self {
        line: "make random grids, and improve each by hill climbing",
        origin: "drawn at random and hill-climbed",
    };
}
