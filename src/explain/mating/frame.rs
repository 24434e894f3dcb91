//! The frames of a mating, and the builder that makes them.

use std::ops::Range;
use std::sync::Arc;

use crate::explain::token;
use crate::operators::Crossover;
use crate::operators::crossover::{FIXED, MaskRule};
use crate::operators::distance::Cycles;
use crate::search::trace::{GeneLayout, ParentRecord};
use crate::sudoku::{BLANK, Cell, Fitness, UnitKind, fitness};
use crate::support::choice::Choice;
use crate::support::text;

/// What one operator works with. It is the same in all the frames of that operator.
#[derive(Clone)]
pub struct OperatorInputs {
    pub title: String,
    pub layout: GeneLayout,
    pub unit_kind: UnitKind,
    /// The cells of each unit.
    pub unit_cells: Vec<Vec<Cell>>,
    pub parents: Vec<ParentRecord>,
    /// How the mask is read, if the operator has one.
    pub rule: Option<MaskRule>,
    pub mask: Vec<u8>,
    /// The parent that gives the values between two cuts.
    pub between: usize,
}

/// The state after one position has been decided.
#[derive(Clone)]
pub struct Frame {
    pub inputs: Arc<OperatorInputs>,
    /// The index of the unit that is being crossed.
    pub unit: usize,
    /// The position that has just been decided.
    pub cursor: Option<usize>,
    /// Each parent's values in this unit, after all the swaps so far.
    pub rows: Vec<Vec<u8>>,
    /// For each parent, the positions that matter in this frame. In the sorting crossover, two mean a swap.
    pub touched: Vec<Vec<usize>>,
    /// The whole child so far, with blanks for what is still to come.
    pub child: Vec<u8>,
    /// In the sandbox's result, the child of the same parents the other way round.
    pub second_child: Option<Vec<u8>>,
    /// For each cell of the child, the parent that it came from.
    pub origins: Vec<Option<u8>>,
    /// The cells of the child that this frame wrote.
    pub written: Vec<Cell>,
    pub sentence: String,
    /// Whether the frame does more than pass on a value that all parents agree on.
    pub matters: bool,
    /// The units in which the frame removed or made a repeat.
    pub effects: Vec<Effect>,
}

/// A unit to which a change gave more different values, or fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    pub kind: UnitKind,
    pub unit: usize,
    pub is_gain: bool,
}

impl OperatorInputs {
    /// The inputs of an operator that has no mask, and is shown row by row.
    pub(super) fn new(title: &str, layout: GeneLayout, parents: Vec<ParentRecord>) -> Self {
        Self {
            title: title.into(),
            layout,
            unit_kind: UnitKind::Row,
            unit_cells: layout.cells_by_unit(UnitKind::Row),
            parents,
            rule: None,
            mask: Vec::new(),
            between: 1,
        }
    }

    pub(super) fn on_units(self, unit_kind: UnitKind) -> Self {
        Self { unit_kind, unit_cells: self.layout.cells_by_unit(unit_kind), ..self }
    }

    pub(super) fn of_crossover(
        layout: GeneLayout,
        crossover: Crossover,
        unit_kind: UnitKind,
        parents: &[ParentRecord],
        mask: &[u8],
    ) -> Self {
        let title = match crossover {
            Crossover::ExtensionRay => "extension ray".into(),
            Crossover::Pmx | Crossover::PmxShared => "partially mapped (PMX)".into(),
            Crossover::Order => "order crossover (OX)".into(),
            _ => format!("{} crossover", crossover.name()),
        };
        let without_mask = Self::new(&title, layout, parents.to_vec()).on_units(unit_kind);
        Self { rule: Some(crossover.rule()), mask: mask.to_vec(), ..without_mask }
    }

    /// A mask entry as it is shown, and the parent that it names.
    pub fn mask_entry(&self, cell: Cell) -> Option<(String, Option<usize>)> {
        let entry = usize::from(*self.mask.get(cell.index())?);
        Some(match self.rule? {
            MaskRule::Ray if entry == 0 => ("-".into(), None),
            MaskRule::Ray => (entry.to_string(), None),
            MaskRule::Edge if entry != usize::from(FIXED) => ((entry + 1).to_string(), None),
            _ if entry >= self.parents.len() => ("-".into(), None),
            _ => ((entry + 1).to_string(), Some(entry)),
        })
    }

    /// Each parent's values in one unit.
    pub fn rows(&self, unit: usize) -> Vec<Vec<u8>> {
        self.parents.iter().map(|parent| values_in(&parent.genes, &self.unit_cells[unit])).collect()
    }

    /// A list in the sandbox has no fitness.
    pub fn fitness_of(&self, genes: &[u8]) -> Option<Fitness> {
        match self.layout {
            GeneLayout::Grid(shape) => Some(fitness(shape, genes)),
            GeneLayout::List(_) => None,
        }
    }

    pub fn show(&self, value: u8) -> String {
        token::show(self.layout, value)
    }

    pub fn show_all(&self, values: &[u8]) -> String {
        text::joined(values.iter().map(|&value| self.show(value)), " ")
    }
}

impl Frame {
    /// The child's values in the current unit.
    pub fn child_row(&self) -> Vec<u8> {
        values_in(&self.child, self.cells())
    }

    /// The cells of the current unit.
    pub fn cells(&self) -> &[Cell] {
        &self.inputs.unit_cells[self.unit]
    }

    /// The two positions that a parent swaps in this frame, if it does.
    pub fn swap_of(&self, parent: usize) -> Option<[usize; 2]> {
        match (self.inputs.rule, &self.touched[parent][..]) {
            (Some(MaskRule::Sorting), &[first, second]) => Some([first, second]),
            _ => None,
        }
    }

    /// The sentence, after the position that it is about.
    pub fn sentence_with_position(&self) -> String {
        match self.cursor {
            Some(position) => format!("Position {}. {}", position + 1, self.sentence),
            None => self.sentence.clone(),
        }
    }

    pub fn has_same_operator_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.inputs, &other.inputs)
    }
}

/// Changes one frame bit by bit, and keeps a copy of it for each sentence.
pub(super) struct FrameBuilder {
    pub frame: Frame,
    frames: Vec<Frame>,
}

impl FrameBuilder {
    pub fn new(inputs: OperatorInputs) -> Self {
        let size = inputs.parents[0].genes.len();
        let frame = Frame {
            touched: vec![Vec::new(); inputs.parents.len()],
            rows: inputs.rows(0),
            inputs: Arc::new(inputs),
            unit: 0,
            cursor: None,
            child: vec![BLANK; size],
            second_child: None,
            origins: vec![None; size],
            written: Vec::new(),
            sentence: String::new(),
            matters: false,
            effects: Vec::new(),
        };
        Self { frame, frames: Vec::new() }
    }

    pub fn units(&self) -> Range<usize> {
        0..self.frame.inputs.unit_cells.len()
    }

    pub fn positions(&self) -> Range<usize> {
        0..self.frame.cells().len()
    }

    pub fn go_to_unit(&mut self, unit: usize) {
        self.frame.unit = unit;
        self.frame.rows = self.frame.inputs.rows(unit);
    }

    pub fn mask(&self, position: usize) -> usize {
        self.frame.inputs.mask[self.frame.cells()[position]].into()
    }

    pub fn show(&self, value: u8) -> String {
        self.frame.inputs.show(value)
    }

    /// Gives the child a value. `origin` is the parent that it came from.
    pub fn write(&mut self, position: usize, value: u8, origin: Option<usize>) {
        let cell = self.frame.cells()[position];
        self.frame.child[cell] = value;
        self.frame.origins[cell] = origin.map(|parent| parent as u8);
        self.frame.written.push(cell);
    }

    /// Gives the child a parent's value, and returns that value as it is shown.
    pub fn copy(&mut self, position: usize, parent: usize) -> String {
        let value = self.frame.rows[parent][position];
        self.frame.matters |= self.frame.rows.iter().any(|row| row[position] != value);
        self.frame.touched[parent].push(position);
        self.write(position, value, Some(parent));
        self.show(value)
    }

    /// Copies the givens of the current unit with one frame, and returns the positions of its free cells.
    pub fn copy_givens(&mut self) -> Vec<usize> {
        let is_given = |&position: &usize| self.mask(position) == usize::from(FIXED);
        let (givens, free): (Vec<usize>, Vec<usize>) = self.positions().partition(is_given);
        if !givens.is_empty() {
            for position in givens {
                self.write(position, self.frame.rows[0][position], None);
            }
            let unit = self.frame.inputs.unit_kind.name();
            let rule = format!("The givens stay where they are. Only the {unit}'s free cells are crossed.");
            self.push(None, rule);
        }
        free
    }

    /// Keeps a copy of the frame with this sentence, and begins the next.
    pub fn push(&mut self, cursor: Option<usize>, sentence: impl Into<String>) {
        self.frame.cursor = cursor;
        self.frames.push(Frame { sentence: sentence.into(), ..self.frame.clone() });
        self.frame.touched.iter_mut().for_each(Vec::clear);
        self.frame.written.clear();
        self.frame.matters = false;
    }

    pub fn finish(self) -> Vec<Frame> {
        self.frames
    }
}

pub(super) fn values_in(genes: &[u8], cells: &[Cell]) -> Vec<u8> {
    cells.iter().map(|&cell| genes[cell]).collect()
}

/// The cycles of two permutations, which also give their swap distance.
pub fn cycles_of(first: &[u8], second: &[u8]) -> Cycles {
    Cycles::of(&(0..first.len()).map(Cell::at).collect::<Vec<_>>(), first, second)
}
