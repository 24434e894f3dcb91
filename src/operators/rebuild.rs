//! Builds a child without conflicts, one cell at a time. This is the variation operator of the `repair` algorithm.
//!
//! The child starts as the *root*: the givens and all that they force. Values are then *proposed* to its empty
//! cells. A proposal is accepted if the value is still a candidate of the cell, and its consequences are propagated.
//! Nothing is ever taken back, so a cell that loses all its candidates stays empty.

use super::{Problem, WeightedGenes};
use crate::sudoku::{BLANK, Board, Cell, Grid, MAX_SIDE, Propagator, Singles};
use crate::support::choice::choices;
use crate::support::random::Random;

/// Where a proposed value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is a random candidate of a cell that the first parent left empty.
    Mutation,
    /// It is the value of the parent with this number.
    Parent(usize),
    /// It is a random candidate of a cell that neither parent could fill.
    Filling,
}

/// One value that was proposed to a cell that was still empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Proposal {
    pub cell: Cell,
    pub value: u8,
    pub source: Source,
}

choices! {
    /// What is worked out from the givens, once, before the search.
    pub enum Preprocessing {
        /// Fill in the naked and hidden singles.
        Singles = "singles",
        /// Fill in the singles, and rule out locked candidates.
        Locked = "locked",
    }
}

impl Preprocessing {
    /// Returns the board with everything that follows from the givens.
    pub fn apply(self, propagator: &mut Propagator, givens: &Grid) -> Board {
        let mut board = propagator.start(givens);
        if self == Self::Locked {
            propagator.prune(&mut board);
        }
        board
    }
}

/// The settings of one rebuild.
#[derive(Clone, Copy)]
pub struct RepairParams {
    /// The probability of starting with a random value in a cell that the first parent left empty.
    pub mutation: f64,
    /// Whether to guess where the candidates are fewest, and to visit last the cells that share a unit with an empty one.
    pub focus: bool,
}

impl RepairParams {
    /// The cell to guess a value for.
    fn first_to_fill(self, mut cells: impl Iterator<Item = Cell>, board: &Board) -> Option<Cell> {
        if self.focus { cells.min_by_key(|&cell| board.candidates(cell).count_ones()) } else { cells.next() }
    }
}

/// Builds children. It keeps its buffers from one child to the next.
#[derive(Clone)]
pub struct Rebuilder {
    propagator: Propagator,
    root: Board,
    child: Board,
    /// The empty cells of the root, in the order in which they were last visited.
    order: Vec<Cell>,
    /// Those of them that can still be filled.
    open: Vec<Cell>,
    /// The proposals that made the last child.
    proposals: Vec<Proposal>,
}

impl Rebuilder {
    pub fn new(problem: &Problem, preprocessing: Preprocessing) -> Self {
        let mut propagator = Propagator::new(problem.shape(), Singles::NakedAndHidden);
        let root = preprocessing.apply(&mut propagator, problem.givens());
        let order = problem.free().iter().copied().filter(|&cell| root.candidates(cell) != 0).collect();
        Self { propagator, child: root.clone(), root, order, open: Vec::new(), proposals: Vec::new() }
    }

    /// The givens and all that they force.
    pub fn root(&self) -> &Board {
        &self.root
    }

    pub fn proposals(&self) -> &[Proposal] {
        &self.proposals
    }

    /// Builds a child from nothing but random candidates.
    pub fn build_at_random(&mut self, params: RepairParams, random: &mut Random) -> &Board {
        self.begin(random);
        self.fill_rest(params, random)
    }

    /// Builds a child of two parents. Each cell is proposed the value of one of them, drawn by their weights.
    pub fn breed(
        &mut self,
        [first, second]: [WeightedGenes; 2],
        params: RepairParams,
        random: &mut Random,
    ) -> &Board {
        let parents = [first.genes, second.genes];
        self.begin(random);
        if params.focus {
            self.put_cells_near_empty_last(first.genes);
        }

        let left_empty = self.order.iter().copied().filter(|&cell| first.genes[cell] == BLANK);
        if random.chance(params.mutation)
            && let Some(cell) = params.first_to_fill(left_empty, &self.root)
        {
            self.propose_random(cell, Source::Mutation, random);
        }

        for index in 0..self.order.len() {
            let cell = self.order[index];
            if self.child.candidates(cell) != 0 {
                let parent = usize::from(!random.chance(first.weight));
                self.propose(Proposal { cell, value: parents[parent][cell], source: Source::Parent(parent) });
            }
        }
        self.fill_rest(params, random)
    }

    fn begin(&mut self, random: &mut Random) {
        self.child.reset_to(&self.root);
        self.proposals.clear();
        random.shuffle(&mut self.order);
    }

    /// Moves the cells that share a unit with an empty cell of the parent to the end of the order. The complete
    /// units of the parent are then inherited first, and the changes happen near the empty cells.
    fn put_cells_near_empty_last(&mut self, parent: &[u8]) {
        let mut has_empty_cell = [false; 3 * MAX_SIDE];
        for &cell in &self.order {
            if parent[cell] == BLANK {
                for unit in self.propagator.units_of(cell) {
                    has_empty_cell[unit] = true;
                }
            }
        }

        let mut far_cells = 0;
        for index in 0..self.order.len() {
            let [row, column, its_box] = self.propagator.units_of(self.order[index]);
            let is_near = has_empty_cell[row] | has_empty_cell[column] | has_empty_cell[its_box];
            // Every cell is swapped and only a far one is counted, because an `if` is slow here.
            self.order.swap(far_cells, index);
            far_cells += usize::from(!is_near);
        }
    }

    /// Gives random candidates to the empty cells, for as long as any of them has a candidate.
    fn fill_rest(&mut self, params: RepairParams, random: &mut Random) -> &Board {
        self.open.clone_from(&self.order);
        loop {
            self.open.retain(|&cell| self.child.candidates(cell) != 0);
            let Some(cell) = params.first_to_fill(self.open.iter().copied(), &self.child) else {
                return &self.child;
            };
            self.propose_random(cell, Source::Filling, random);
        }
    }

    fn propose_random(&mut self, cell: Cell, source: Source, random: &mut Random) {
        if let Some(value) = random.pick_bit(self.child.candidates(cell)) {
            self.propose(Proposal { cell, value: value as u8, source });
        }
    }

    fn propose(&mut self, proposal: Proposal) {
        self.proposals.push(proposal);
        self.propagator.place(&mut self.child, proposal.cell, proposal.value);
    }
}
