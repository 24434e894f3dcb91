//! Builds a conflict-free child on the propagated puzzle, placement by placement. It never backtracks.

use super::{Parent, Problem};
use crate::sudoku::{BLANK, Board, Cell, Grid, MAX_SIDE, Propagator, Singles};
use crate::support::choice::choices;
use crate::support::random::Random;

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
pub struct Proposal {
    pub cell: Cell,
    pub value: u8,
    pub source: Source,
}

choices! {
    /// What is worked out from the givens, once, before the search.
    pub enum Preprocessing {
        /// Naked and hidden singles.
        Singles = "singles",
        /// Singles, and values locked into a box or a line.
        Locked = "locked",
    }
}

impl Preprocessing {
    pub fn apply(self, propagator: &mut Propagator, givens: &Grid) -> Board {
        let mut board = propagator.start(givens);
        if self == Self::Locked {
            propagator.prune(&mut board);
        }
        board
    }
}

#[derive(Clone, Copy)]
pub struct RepairParams {
    /// The chance of first filling a gap: a cell that the first parent left empty.
    pub mutation: f64,
    /// Whether to guess where the candidates are fewest, and to visit the cells near gaps last.
    pub focus: bool,
}

impl RepairParams {
    fn first_to_fill(self, mut cells: impl Iterator<Item = Cell>, board: &Board) -> Option<Cell> {
        if self.focus { cells.min_by_key(|&cell| board.candidates(cell).count_ones()) } else { cells.next() }
    }
}

#[derive(Clone)]
pub struct Rebuilder {
    propagator: Propagator,
    root: Board,
    child: Board,
    /// The cells that the givens leave open, in the order of the last visit.
    order: Vec<Cell>,
    /// Those of them that can still be filled.
    open: Vec<Cell>,
    /// The plan of the last child, as it unfolded.
    proposals: Vec<Proposal>,
}

impl Rebuilder {
    pub fn new(problem: &Problem, groundwork: Preprocessing) -> Self {
        let mut propagator = Propagator::new(problem.shape(), Singles::NakedAndHidden);
        let root = groundwork.apply(&mut propagator, problem.givens());
        let order = problem.free().iter().copied().filter(|&cell| root.candidates(cell) != 0).collect();
        Self { propagator, child: root.clone(), root, order, open: Vec::new(), proposals: Vec::new() }
    }

    /// The givens and all that they force.
    pub fn root(&self) -> &Board {
        &self.root
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        if self.root.shape().is_wide() { 320 << 10 } else { 48 << 10 }
    }

    pub fn proposals(&self) -> &[Proposal] {
        &self.proposals
    }

    /// Builds a child from nothing but random candidates.
    pub fn invent(&mut self, recipe: RepairParams, random: &mut Random) -> &Board {
        self.begin(random);
        self.fill_rest(recipe, random)
    }

    /// Builds a child that asks one parent or the other for each cell, by their weights.
    pub fn breed(
        &mut self,
        [first, second]: [Parent; 2],
        recipe: RepairParams,
        random: &mut Random,
    ) -> &Board {
        let (parents, loyalty) = ([first.genes, second.genes], first.weight);
        self.begin(random);
        if recipe.focus {
            self.put_troubled_last(first.genes);
        }
        let gaps = self.order.iter().copied().filter(|&cell| first.genes[cell] == BLANK);
        if random.chance(recipe.mutation)
            && let Some(gap) = recipe.first_to_fill(gaps, &self.root)
        {
            self.offer_random(gap, Source::Mutation, random);
        }
        for index in 0..self.order.len() {
            let cell = self.order[index];
            if self.child.candidates(cell) != 0 {
                let parent = usize::from(!random.chance(loyalty));
                self.offer(Proposal { cell, value: parents[parent][cell], source: Source::Parent(parent) });
            }
        }
        self.fill_rest(recipe, random)
    }

    fn begin(&mut self, random: &mut Random) {
        self.child.reset_to(&self.root);
        self.proposals.clear();
        random.shuffle(&mut self.order);
    }

    /// Moves the cells that share a unit with a gap to the end of the order. The sound parts of the parent
    /// are then inherited first, and what has to give way is near the trouble.
    fn put_troubled_last(&mut self, parent: &[u8]) {
        let mut has_gap = [false; 3 * MAX_SIDE];
        for &gap in self.order.iter().filter(|&&cell| parent[cell] == BLANK) {
            self.propagator.units_of(gap).into_iter().for_each(|unit| has_gap[unit] = true);
        }
        let mut sound = 0;
        for index in 0..self.order.len() {
            let [row, column, in_box] = self.propagator.units_of(self.order[index]).map(|unit| has_gap[unit]);
            self.order.swap(sound, index);
            sound += usize::from(!(row | column | in_box));
        }
    }

    fn fill_rest(&mut self, recipe: RepairParams, random: &mut Random) -> &Board {
        self.open.clone_from(&self.order);
        loop {
            self.open.retain(|&cell| self.child.candidates(cell) != 0);
            let Some(cell) = recipe.first_to_fill(self.open.iter().copied(), &self.child) else {
                return &self.child;
            };
            self.offer_random(cell, Source::Filling, random);
        }
    }

    fn offer_random(&mut self, cell: Cell, source: Source, random: &mut Random) {
        if let Some(value) = random.pick_bit(self.child.candidates(cell)) {
            self.offer(Proposal { cell, value: value as u8, source });
        }
    }

    fn offer(&mut self, offer: Proposal) {
        self.proposals.push(offer);
        self.propagator.place(&mut self.child, offer.cell, offer.value);
    }
}
