//! Individuals side by side in one flat block of memory.

use prefetch_index::prefetch_index;

use crate::sudoku::{Fitness, Shape};

/// The largest population, and the largest for methods that compare all pairs or climb every child.
pub const MAX_POPULATION: usize = 100_000;
pub const MAX_COSTLY_POPULATION: usize = 1000;

const CACHE_LINE: usize = 64;

/// Identifies the making of one individual, so that a replay can watch it happen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Birth {
    pub step: u64,
    pub serial: u64,
}

/// What is known about an individual besides its genes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Record {
    pub fitness: Fitness,
    /// The method's own objective, where it has one. Lower is better.
    pub objective: u32,
    pub birth: Birth,
}

/// An individual, wherever it is kept.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub genes: &'a [u8],
    pub record: Record,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Population {
    stride: usize,
    genes: Vec<u8>,
    records: Vec<Record>,
}

impl Population {
    pub fn new(shape: Shape) -> Self {
        Self { stride: shape.bytes(), genes: Vec::new(), records: Vec::new() }
    }

    pub fn size(&self) -> usize {
        self.records.len()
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
        self.records[index].fitness
    }

    #[inline]
    pub fn record(&self, index: usize) -> Record {
        self.records[index]
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    #[inline]
    pub fn member(&self, index: usize) -> Member<'_> {
        Member { genes: self.genes(index), record: self.records[index] }
    }

    /// Starts loading the genes of an individual that is needed soon.
    #[inline]
    pub fn fetch(&self, index: usize) {
        for line in 0..self.stride.div_ceil(CACHE_LINE) {
            prefetch_index(&self.genes, index * self.stride + line * CACHE_LINE);
        }
    }

    /// The first of those with the highest fitness.
    pub fn fittest(&self) -> usize {
        (0..self.size()).rev().max_by_key(|&index| self.fitness(index)).unwrap_or(0)
    }

    /// The first of those with the lowest fitness.
    pub fn weakest(&self) -> usize {
        (0..self.size()).min_by_key(|&index| self.fitness(index)).unwrap_or(0)
    }

    pub fn lowest_objective(&self) -> u32 {
        self.records.iter().map(|record| record.objective).min().unwrap_or(0)
    }

    #[inline]
    pub fn set(&mut self, index: usize, member: Member) {
        self.genes[index * self.stride..][..self.stride].copy_from_slice(member.genes);
        self.records[index] = member.record;
    }

    #[inline]
    pub fn push(&mut self, member: Member) {
        self.genes.extend_from_slice(member.genes);
        self.records.push(member.record);
    }

    /// Empties the population but keeps its memory.
    pub fn clear(&mut self) {
        self.genes.clear();
        self.records.clear();
    }

    /// The memory that the individuals take.
    pub fn bytes(&self) -> usize {
        self.genes.len() + size_of_val(&self.records[..])
    }
}
