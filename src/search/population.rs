//! Individuals side by side in one flat block of memory.

use prefetch_index::prefetch_index;

use crate::sudoku::{Fitness, Shape};

/// The largest population, and the largest for methods that compare all pairs or climb every child.
pub const MAX_POPULATION: usize = 100_000;
pub const MAX_COSTLY_POPULATION: usize = 1000;

const CACHE_LINE: usize = 64;

/// Identifies the making of one individual, so that a replay can watch it happen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IndividualId {
    pub step: u64,
    pub serial: u64,
}

/// What is known about an individual besides its genes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Evaluation {
    pub fitness: Fitness,
    pub score: Score,
    pub id: IndividualId,
}

/// What a method goes by, and higher is better: the fitness, or else an objective with its sign turned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score(i32);

impl Score {
    pub fn of_fitness(fitness: Fitness) -> Self {
        Self(fitness.into())
    }

    /// The bits of a float from 0 up rise with it, so scores compare as whole numbers.
    pub fn of_objective(objective: f32) -> Self {
        Self(!objective.abs().to_bits().cast_signed())
    }

    pub fn objective(self) -> Option<f32> {
        (self.0 < 0).then(|| f32::from_bits((!self.0).cast_unsigned()))
    }

    /// The figure without the dust of a script's arithmetic.
    pub fn shown(self) -> f32 {
        ((f64::from(self.figure()) * 1000.0).round() / 1000.0) as f32
    }

    /// The fitness or the objective.
    pub fn figure(self) -> f32 {
        self.objective().unwrap_or(self.0 as f32)
    }

    /// How much better it is than another of its kind.
    pub fn gain_over(self, other: Self) -> f64 {
        if self.0 >= 0 {
            f64::from(self.0.wrapping_sub(other.0))
        } else {
            f64::from(other.figure()) - f64::from(self.figure())
        }
    }

    /// As the width of a slice on a wheel.
    pub fn weight(self) -> f64 {
        self.objective().map_or(self.0.into(), |objective| 1.0 / (1.0 + f64::from(objective)))
    }
}

/// An individual, wherever it is kept.
#[derive(Clone, Copy)]
pub struct Individual<'a> {
    pub genes: &'a [u8],
    pub evaluation: Evaluation,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Population {
    stride: usize,
    genes: Vec<u8>,
    evaluations: Vec<Evaluation>,
}

impl Population {
    pub fn new(shape: Shape) -> Self {
        Self { stride: shape.bytes(), genes: Vec::new(), evaluations: Vec::new() }
    }

    pub fn size(&self) -> usize {
        self.evaluations.len()
    }

    #[inline]
    pub fn genes(&self, index: usize) -> &[u8] {
        &self.genes[index * self.stride..][..self.stride]
    }

    pub fn all_genes(&self) -> &[u8] {
        &self.genes
    }

    #[inline]
    pub fn fitness(&self, index: usize) -> Fitness {
        self.evaluations[index].fitness
    }

    #[inline]
    pub fn score(&self, index: usize) -> Score {
        self.evaluations[index].score
    }

    #[inline]
    pub fn evaluation(&self, index: usize) -> Evaluation {
        self.evaluations[index]
    }

    pub fn evaluations(&self) -> &[Evaluation] {
        &self.evaluations
    }

    #[inline]
    pub fn get(&self, index: usize) -> Individual<'_> {
        Individual { genes: self.genes(index), evaluation: self.evaluations[index] }
    }

    /// Starts loading the genes of an individual that is needed soon.
    #[inline]
    pub fn fetch(&self, index: usize) {
        for line in 0..self.stride.div_ceil(CACHE_LINE) {
            prefetch_index(&self.genes, index * self.stride + line * CACHE_LINE);
        }
    }

    /// The first of those with the highest score.
    pub fn fittest(&self) -> usize {
        (0..self.size()).rev().max_by_key(|&index| self.score(index)).unwrap_or(0)
    }

    /// The first of those with the lowest score.
    pub fn weakest(&self) -> usize {
        (0..self.size()).min_by_key(|&index| self.score(index)).unwrap_or(0)
    }

    pub fn rescore(&mut self, mut score: impl FnMut(Individual) -> Score) {
        for index in 0..self.size() {
            self.evaluations[index].score = score(self.get(index));
        }
    }

    #[inline]
    pub fn set(&mut self, index: usize, individual: Individual) {
        self.genes[index * self.stride..][..self.stride].copy_from_slice(individual.genes);
        self.evaluations[index] = individual.evaluation;
    }

    #[inline]
    pub fn push(&mut self, individual: Individual) {
        self.genes.extend_from_slice(individual.genes);
        self.evaluations.push(individual.evaluation);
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
