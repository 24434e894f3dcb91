//! Exercises to solve on paper. An *exercise* is a random problem on one *topic*, and the real operators work out
//! its answer. A *worksheet* lists exercises, and its *key* adds the worked answers.

mod fitness;
mod selection;
mod sheet;
mod variation;

use std::collections::HashSet;

use anyhow::{Result, bail};
pub use sheet::{key, worksheet};

use super::SandboxOperator;
use crate::operators::Selection;
use crate::support::choice::{Choice, choices};
use crate::support::random::Random;
use crate::support::table::{Markup, Table};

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
    }
}

/// How many random exercises are tried before a topic is taken to have no new one left.
const MAX_ATTEMPTS: usize = 10_000;

pub struct Exercise {
    title: String,
    /// What the student is asked to do.
    task: String,
    /// The data that the task is about.
    given: Table,
    /// The steps that lead to the answer.
    working: Vec<String>,
    answer: Table,
}

/// Makes `count` different exercises, on each of the topics in turn.
pub fn exercises(topics: &[Topic], count: usize, seed: u64) -> Result<Vec<Exercise>> {
    let mut random = Random::new(seed);
    let mut used = HashSet::new();
    topics.iter().cycle().take(count).map(|topic| topic.unused_exercise(&mut used, &mut random)).collect()
}

impl Topic {
    /// An exercise whose text is not in `used` yet. Its text is added to `used`.
    fn unused_exercise(self, used: &mut HashSet<String>, random: &mut Random) -> Result<Exercise> {
        for _ in 0..MAX_ATTEMPTS {
            let Some(exercise) = self.random_exercise(random) else { continue };
            let is_new = used.insert(exercise.task.clone() + &exercise.given.render(Markup::Plain));
            if is_new {
                return Ok(exercise);
            }
        }
        bail!("there are no more problems on {}; ask for fewer", self.name())
    }

    /// A random exercise, or `None` if it turned out too easy.
    fn random_exercise(self, random: &mut Random) -> Option<Exercise> {
        if let Some(operator) = SandboxOperator::named(self.name()) {
            variation::random_exercise(operator, random)
        } else if let Some(method) = Selection::named(self.name()) {
            selection::random_exercise(method, random)
        } else {
            fitness::random_exercise(random)
        }
    }
}

/// A table with a name at the start of each row. The first row is its heading.
fn table(rows: impl IntoIterator<Item = (impl Into<String>, Vec<String>)>) -> Table {
    let mut rows = rows.into_iter().map(|(name, cells)| [name.into()].into_iter().chain(cells));
    let heading = rows.next().into_iter().flatten();
    let mut table = Table::new(heading, 1);
    for row in rows {
        table.add(row);
    }
    table
}

/// The items as the cells of a table's row.
fn cells(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}
