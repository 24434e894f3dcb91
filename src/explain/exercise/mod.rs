//! Worksheets: fresh problems, whose answers come from the real operators.

mod counting;
mod selecting;
mod sheet;
mod varying;

use std::collections::HashSet;

use anyhow::{Context, Result};
pub use sheet::{key, worksheet};

use super::SandboxOperator;
use crate::operators::Selection;
use crate::support::choice::{Choice, choices};
use crate::support::random::Random;
use crate::support::table::{Markup, Table};

choices! {
    pub enum Topic {
        /// Crossover: sort two parents towards each other.
        Sorting = "sorting",
        /// Crossover: partially mapped.
        Pmx = "pmx",
        /// Crossover: order (OX).
        Order = "order",
        /// Crossover: edge recombination.
        Edge = "edge",
        /// Crossover: alternate cycles.
        Cycle = "cycle",
        /// Crossover of bit strings: one cut.
        OnePoint = "one-point",
        /// Crossover of bit strings: two cuts.
        TwoPoint = "two-point",
        /// Crossover of bit strings: a mask.
        Uniform = "uniform",
        /// Mutation: swap two values.
        Swap = "swap",
        /// Mutation: move a value next to another.
        Insert = "insert",
        /// Mutation: reverse a stretch.
        Inversion = "inversion",
        /// Mutation: shuffle a stretch.
        Scramble = "scramble",
        /// Selection: chances in proportion to fitness.
        Roulette = "roulette",
        /// Selection: chances in proportion to rank.
        Rank = "rank",
        /// Selection: chances of winning a tournament.
        Tournament = "tournament",
        /// Selection: stochastic universal sampling.
        Sus = "sus",
        /// Count a grid's fitness.
        Fitness = "fitness",
    }
}

pub struct Exercise {
    title: String,
    task: String,
    given: Table,
    working: Vec<String>,
    answer: Table,
}

/// The topics take turns. No problem comes twice, and none is trivial.
pub fn exercises(topics: &[Topic], count: usize, seed: u64) -> Result<Vec<Exercise>> {
    let (mut random, mut seen) = (Random::new(seed), HashSet::new());
    let fresh = |topic: &Topic| {
        let mut drawn = (0..10_000).filter_map(|_| topic.draw(&mut random));
        let fresh =
            drawn.find(|exercise| seen.insert(exercise.task.clone() + &exercise.given.render(Markup::Plain)));
        fresh.with_context(|| format!("there are no more problems on {}; ask for fewer", topic.name()))
    };
    topics.iter().cycle().take(count).map(fresh).collect()
}

impl Topic {
    /// None if the draw is trivial.
    fn draw(self, random: &mut Random) -> Option<Exercise> {
        match (SandboxOperator::named(self.name()), Selection::named(self.name())) {
            (Some(operator), _) => varying::draw(operator, random),
            (_, Some(selection)) => selecting::draw(selection, random),
            _ => counting::draw(random),
        }
    }
}

/// A table with a name at the start of each row.
fn table(rows: impl IntoIterator<Item = (impl Into<String>, Vec<String>)>) -> Table {
    let mut rows = rows.into_iter().map(|(name, cells)| [name.into()].into_iter().chain(cells));
    let mut table = Table::new(rows.next().into_iter().flatten(), 1);
    rows.for_each(|row| table.add(row));
    table
}

fn cells(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}
