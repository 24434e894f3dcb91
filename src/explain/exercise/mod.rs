//! Exercises to solve on paper. An *exercise* is a random problem on one *topic*, and the real operators work out
//! its answer. A *worksheet* lists exercises, and its *key* adds the worked answers. A *class* gets
//! one page of exercises for each student.

mod fitness;
mod selection;
mod sheet;
mod variation;

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail};
pub use sheet::{class_key, class_worksheet, key, worksheet};

use super::SandboxOperator;
use crate::operators::Selection;
use crate::support::choice::{Choice, choices};
use crate::support::random::Random;

choices! {
    pub enum Topic {
        /// Crossover: swap values in the parents until they are equal.
        Sorting = "sorting",
        /// Crossover: partially mapped (PMX).
        Pmx = "pmx",
        /// Crossover: order (OX).
        Order = "order",
        /// Crossover: edge recombination.
        Edge = "edge",
        /// Crossover: take cycles from the parents in turn.
        Cycle = "cycle",
        /// Crossover of bit strings: one cut.
        OnePoint = "one-point",
        /// Crossover of bit strings: two cuts.
        TwoPoint = "two-point",
        /// Crossover of bit strings: a mask names the parent of each bit.
        Uniform = "uniform",
        /// Mutation: swap two values.
        Swap = "swap",
        /// Mutation: move a value next to another.
        Insert = "insert",
        /// Mutation: reverse a segment.
        Inversion = "inversion",
        /// Mutation: shuffle a segment.
        Scramble = "scramble",
        /// Selection: probabilities proportional to fitness.
        Roulette = "roulette",
        /// Selection: probabilities proportional to rank.
        Rank = "rank",
        /// Selection: probabilities of winning a tournament.
        Tournament = "tournament",
        /// Selection: stochastic universal sampling.
        Sus = "sus",
        /// Count a grid's fitness.
        Fitness = "fitness",
        /// Crossover of the particle swarm: sort three parents.
        ThreeParentSorting = "three-parent-sorting",
    }
}

/// How many random exercises are tried before a topic is taken to have no new one left.
const MAX_ATTEMPTS: usize = 10_000;

pub struct Exercise {
    title: String,
    /// What the student is asked to do.
    task: String,
    /// The data that the task is about.
    given: Rows,
    /// The steps that lead to the answer.
    working: Vec<String>,
    answer: Rows,
    difficulty: Difficulty,
}

/// A table with a name at the start of each row. The first row is its heading.
type Rows = Vec<(String, Vec<String>)>;

/// Two exercises on one topic are equally hard if all these counts are equal.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Difficulty {
    /// The values of a parent, or the individuals to select from.
    size: usize,
    /// The positions between the cuts, or the individuals in a tournament.
    part: usize,
    /// The swaps, the uses of the mapping, the cycles, or the pairs of neighbours that both parents have.
    steps: usize,
}

/// Makes `count` different exercises, on each of the topics in turn.
pub fn exercises(topics: &[Topic], count: usize, seed: u64) -> Result<Vec<Exercise>> {
    let mut random = Random::new(seed);
    let mut used = HashSet::new();
    topics.iter().cycle().take(count).map(|topic| topic.unused_exercise(&mut used, &mut random)).collect()
}

/// Makes a page of `count` exercises for each student. All exercises differ, and those with the same number are
/// equally hard.
pub fn class(topics: &[Topic], count: usize, students: usize, seed: u64) -> Result<Vec<Vec<Exercise>>> {
    let mut random = Random::new(seed);
    let mut used = HashSet::new();
    let mut pages: Vec<Vec<Exercise>> = (0..students).map(|_| Vec::new()).collect();
    for topic in topics.iter().cycle().take(count) {
        // Exercises are drawn until there are enough of one difficulty.
        let mut drawn: HashMap<Difficulty, Vec<Exercise>> = HashMap::new();
        loop {
            let exercise = topic.unused_exercise(&mut used, &mut random)?;
            let equally_hard = drawn.entry(exercise.difficulty).or_default();
            equally_hard.push(exercise);
            if equally_hard.len() == students {
                for (page, exercise) in pages.iter_mut().zip(equally_hard.drain(..)) {
                    page.push(exercise);
                }
                break;
            }
        }
    }
    Ok(pages)
}

impl Topic {
    /// The topics that are used if none is named. A new one here would change the worksheet of every seed.
    pub const USUAL: &[Self] = Self::ALL.split_at(Self::Fitness as usize + 1).0;
    /// The same for a class. These fit on one page.
    pub const USUAL_FOR_CLASS: &[Self] = &[Self::ThreeParentSorting, Self::Pmx, Self::Roulette];

    /// An exercise whose text is not in `used` yet. Its text is added to `used`.
    fn unused_exercise(self, used: &mut HashSet<(String, Rows)>, random: &mut Random) -> Result<Exercise> {
        for _ in 0..MAX_ATTEMPTS {
            let Some(exercise) = self.random_exercise(random) else { continue };
            let is_new = used.insert((exercise.task.clone(), exercise.given.clone()));
            if is_new {
                return Ok(exercise);
            }
        }
        bail!("there are no more problems on {}; ask for fewer", self.name())
    }

    /// A random exercise, or `None` if it turned out too easy.
    fn random_exercise(self, random: &mut Random) -> Option<Exercise> {
        if self == Self::ThreeParentSorting {
            variation::random_exercise(SandboxOperator::Sorting, 3, random)
        } else if let Some(operator) = SandboxOperator::named(self.name()) {
            variation::random_exercise(operator, *operator.parent_counts().start(), random)
        } else if let Some(method) = Selection::named(self.name()) {
            selection::random_exercise(method, random)
        } else {
            fitness::random_exercise(random)
        }
    }
}

/// One row of a table.
fn row(name: impl Into<String>, cells: impl IntoIterator<Item = impl ToString>) -> (String, Vec<String>) {
    (name.into(), cells.into_iter().map(|cell| cell.to_string()).collect())
}
