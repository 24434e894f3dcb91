//! Individuals and populations. An individual's *place* is its index in its population.

use std::cmp::Reverse;

use prefetch_index::prefetch_index;

use super::Score;
use super::child::copy_genes;
use crate::sudoku::{Fitness, Shape};

/// The largest population that a user may ask for.
pub const MAX_POPULATION: usize = 100_000;
/// The largest population for algorithms that compare all pairs or improve every child by local search.
pub const MAX_COSTLY_POPULATION: usize = 1000;

const CACHE_LINE: usize = 64;

/// Names one individual of a run, so that a replay can find how it was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IndividualId {
    /// The step in which it was made.
    pub step: u64,
    /// How many individuals the run made before it.
    pub serial: u64,
}

/// What is known about an individual besides its genes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Evaluation {
    pub fitness: Fitness,
    pub score: Score,
    pub id: IndividualId,
}

/// An evaluated grid. It borrows its genes from a population or from a child.
#[derive(Clone, Copy)]
pub struct Individual<'a> {
    pub genes: &'a [u8],
    pub evaluation: Evaluation,
    /// The number of the population that holds it, or 0 for a new child.
    pub population: u8,
}

/// Individuals side by side in one block of memory.
#[derive(Clone, Debug, PartialEq)]
pub struct Population {
    /// Tells the populations of one algorithm apart. It is the index in `Populations::all`.
    pub number: u8,
    bytes_per_grid: usize,
    genes: Vec<u8>,
    evaluations: Vec<Evaluation>,
}

impl Population {
    pub fn new(shape: Shape) -> Self {
        Self::island(shape, 0)
    }

    /// One of several empty populations, counted from 0.
    pub fn island(shape: Shape, number: usize) -> Self {
        Self {
            number: number as u8,
            bytes_per_grid: shape.bytes(),
            genes: Vec::new(),
            evaluations: Vec::new(),
        }
    }

    /// An empty population for the children of this one.
    pub fn empty_copy(&self) -> Self {
        Self { genes: Vec::new(), evaluations: Vec::new(), ..*self }
    }

    /// A copy of a swarm's first positions, to serve as its personal bests.
    pub fn copy_as_personal_bests(&self) -> Self {
        Self { number: self.number + 1, ..self.clone() }
    }

    pub fn size(&self) -> usize {
        self.evaluations.len()
    }

    #[inline(always)]
    pub fn get(&self, place: usize) -> Individual<'_> {
        Individual { genes: self.genes(place), evaluation: self.evaluations[place], population: self.number }
    }

    #[inline]
    pub fn genes(&self, place: usize) -> &[u8] {
        &self.genes[place * self.bytes_per_grid..][..self.bytes_per_grid]
    }

    #[inline]
    pub fn fitness(&self, place: usize) -> Fitness {
        self.evaluations[place].fitness
    }

    #[inline]
    pub fn score(&self, place: usize) -> Score {
        self.evaluations[place].score
    }

    #[inline]
    pub fn evaluation(&self, place: usize) -> Evaluation {
        self.evaluations[place]
    }

    pub fn iter(&self) -> impl Iterator<Item = Individual<'_>> {
        (0..self.size()).map(|place| self.get(place))
    }

    pub fn all_genes(&self) -> &[u8] {
        &self.genes
    }

    pub fn evaluations(&self) -> &[Evaluation] {
        &self.evaluations
    }

    /// Asks the processor to start loading an individual that will be needed soon.
    #[inline]
    pub(super) fn prefetch(&self, place: usize) {
        for line in 0..self.bytes_per_grid.div_ceil(CACHE_LINE) {
            prefetch_index(&self.genes, place * self.bytes_per_grid + line * CACHE_LINE);
        }
        prefetch_index(&self.evaluations, place);
    }

    /// The first place with the best score.
    pub fn fittest(&self) -> usize {
        (0..self.size()).rev().max_by_key(|&place| self.score(place)).unwrap_or(0)
    }

    /// The first place with the worst score.
    pub fn weakest(&self) -> usize {
        (0..self.size()).min_by_key(|&place| self.score(place)).unwrap_or(0)
    }

    /// Every place, from the best score to the worst. Among equals, the earlier place comes first.
    pub fn best_first(&self) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.size()).collect();
        places.sort_by_key(|&place| Reverse(self.score(place)));
        places
    }

    /// Every place, from the worst score to the best. Among equals, the earlier place comes first.
    pub fn worst_first(&self) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.size()).collect();
        places.sort_by_key(|&place| self.score(place));
        places
    }

    /// A new population of the individuals at these places.
    pub fn subset(&self, places: &[usize]) -> Self {
        let mut subset = self.empty_copy();
        subset.genes.reserve(places.len() * self.bytes_per_grid);
        subset.evaluations.reserve(places.len());
        for &place in places {
            subset.push(self.get(place));
        }
        subset
    }

    pub fn rescore(&mut self, mut score: impl FnMut(Individual) -> Score) {
        for place in 0..self.size() {
            self.evaluations[place].score = score(self.get(place));
        }
    }

    /// Overwrites the individual at a place with a copy of another.
    #[inline(always)]
    pub fn set(&mut self, place: usize, individual: Individual) {
        copy_genes(&mut self.genes[place * self.bytes_per_grid..][..self.bytes_per_grid], individual.genes);
        self.evaluations[place] = individual.evaluation;
    }

    #[inline]
    pub fn push(&mut self, individual: Individual) {
        self.genes.extend_from_slice(individual.genes);
        self.evaluations.push(individual.evaluation);
    }

    pub fn append(&mut self, other: &Self) {
        self.genes.extend_from_slice(&other.genes);
        self.evaluations.extend_from_slice(&other.evaluations);
    }

    /// Empties the population but keeps its memory.
    pub fn clear(&mut self) {
        self.genes.clear();
        self.evaluations.clear();
    }

    /// The memory that the individuals take.
    pub fn bytes(&self) -> usize {
        self.genes.len() + size_of_val(&self.evaluations[..])
    }
}
