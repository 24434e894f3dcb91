//! Builds a conflict-free child on the propagated puzzle, placement by placement. It never backtracks.

use super::Problem;
use crate::random::Random;
use crate::sudoku::{BLANK, Board, Cell, Propagator, Singles};

/// Where a value on offer comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Mutation,
    /// The parent that the mask names.
    Parent(usize),
    Filling,
}

/// One value offered to a cell that was still empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offer {
    pub cell: Cell,
    pub value: u8,
    pub source: Source,
}

#[derive(Clone)]
pub struct Rebuilder {
    propagator: Propagator,
    root: Board,
    child: Board,
    /// The cells that the givens leave open, in the order of the last visit.
    order: Vec<Cell>,
    /// The plan of the last child, as it unfolded.
    offers: Vec<Offer>,
}

impl Rebuilder {
    pub fn new(problem: &Problem) -> Self {
        let mut propagator = Propagator::new(problem.shape(), Singles::NakedAndHidden);
        let root = propagator.start(problem.givens());
        let order = problem.free().iter().copied().filter(|&cell| root.candidates(cell) != 0).collect();
        Self { propagator, child: root.clone(), root, order, offers: Vec::new() }
    }

    /// The givens and all that they force.
    pub fn root(&self) -> &Board {
        &self.root
    }

    pub fn offers(&self) -> &[Offer] {
        &self.offers
    }

    /// Builds a child from nothing but random candidates.
    pub fn invent(&mut self, random: &mut Random) -> &Board {
        self.begin(random);
        self.fill_rest(random)
    }

    /// Builds a child that asks the first parent with the probability `loyalty`, and else the second.
    pub fn breed(&mut self, parents: [&[u8]; 2], loyalty: f64, mutation: f64, random: &mut Random) -> &Board {
        self.begin(random);
        if random.chance(mutation)
            && let Some(&gap) = self.order.iter().find(|&&cell| parents[0][cell] == BLANK)
        {
            self.offer_random(gap, Source::Mutation, random);
        }
        for index in 0..self.order.len() {
            let cell = self.order[index];
            if self.child.candidates(cell) != 0 {
                let parent = usize::from(!random.chance(loyalty));
                self.offer(Offer { cell, value: parents[parent][cell], source: Source::Parent(parent) });
            }
        }
        self.fill_rest(random)
    }

    fn begin(&mut self, random: &mut Random) {
        self.child.reset_to(&self.root);
        self.offers.clear();
        random.shuffle(&mut self.order);
    }

    fn fill_rest(&mut self, random: &mut Random) -> &Board {
        for index in 0..self.order.len() {
            if self.child.candidates(self.order[index]) != 0 {
                self.offer_random(self.order[index], Source::Filling, random);
            }
        }
        &self.child
    }

    fn offer_random(&mut self, cell: Cell, source: Source, random: &mut Random) {
        if let Some(value) = random.pick_bit(self.child.candidates(cell)) {
            self.offer(Offer { cell, value: value as u8, source });
        }
    }

    fn offer(&mut self, offer: Offer) {
        self.offers.push(offer);
        self.propagator.place(&mut self.child, offer.cell, offer.value);
    }
}
