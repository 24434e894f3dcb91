//! The frames of a told mating, and the pen that writes them.

use std::fmt;
use std::sync::Arc;

use crate::explain::token;
use crate::operators::Crossover;
use crate::operators::crossover::{FIXED, MaskRule};
use crate::operators::distance::Cycles;
use crate::search::trace::{GeneLayout, ParentRecord};
use crate::sudoku::{BLANK, Cell, Fitness, UnitKind, fitness};
use crate::support::choice::Choice;
use crate::support::text;

/// What stays the same through one stage.
pub struct Scene {
    pub title: String,
    pub layout: GeneLayout,
    pub units: UnitKind,
    pub strips: Vec<Vec<Cell>>,
    pub parents: Vec<ParentRecord>,
    /// How the mask is read, if the stage has one.
    pub rule: Option<MaskRule>,
    pub mask: Vec<u8>,
    /// The parent that gives what lies between two cuts.
    pub between: usize,
}

/// The state after one step.
#[derive(Clone)]
pub struct Frame {
    pub scene: Arc<Scene>,
    pub strip: usize,
    /// The mask position just dealt with.
    pub cursor: Option<usize>,
    /// Each parent's strip, as the swaps so far have left it.
    pub rows: Vec<Vec<u8>>,
    /// For each parent, the positions that this step touched.
    pub touched: Vec<Vec<usize>>,
    /// The whole child so far, with blanks for what is still to come.
    pub child: Vec<u8>,
    /// In the sandbox's result, the child of the same parents the other way round.
    pub sibling: Option<Vec<u8>>,
    /// For each cell of the child, the parent that it came from.
    pub origins: Vec<Option<u8>>,
    /// The cells of the child that this step wrote.
    pub written: Vec<Cell>,
    pub measure: Option<Measure>,
    pub sentence: String,
    /// Whether the step does more than pass on what the parents agree on.
    pub matters: bool,
    /// The conflicts that the step mended or made.
    pub effects: Vec<Effect>,
}

/// Distances within the current strip.
#[derive(Clone)]
pub enum Measure {
    /// The swaps between each two parents.
    Parents(Vec<([usize; 2], usize)>),
    /// How many of this unit, swaps or cells, lie between the child and each parent.
    Child(&'static str, Vec<usize>),
}

/// A unit that a change gave more different values, or fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    pub kind: UnitKind,
    pub unit: usize,
    pub is_gain: bool,
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Parents(gaps) => {
                let gap = |(index, ([first, second], swaps)): (usize, &([usize; 2], usize))| match index {
                    0 => format!(
                        "Parents {} and {} are now {} apart",
                        first + 1,
                        second + 1,
                        text::counted(*swaps, "swap")
                    ),
                    _ => format!("{} and {} are {swaps}", first + 1, second + 1),
                };
                write!(f, "{}.", text::joined(gaps.iter().enumerate().map(gap), "; "))
            }
            Self::Child(unit, gaps) => {
                let gap = |(parent, gap): (usize, &usize)| {
                    format!("{} from parent {}", text::counted(*gap, unit), parent + 1)
                };
                write!(f, "The child is {}.", text::listed(gaps.iter().enumerate().map(gap)))
            }
        }
    }
}

impl Scene {
    pub(super) fn new(title: &str, layout: GeneLayout, parents: Vec<ParentRecord>) -> Self {
        let units = UnitKind::Row;
        Self {
            title: title.into(),
            layout,
            units,
            strips: layout.cells_by_unit(units),
            parents,
            rule: None,
            mask: Vec::new(),
            between: 1,
        }
    }

    pub(super) fn crossover(
        layout: GeneLayout,
        crossover: Crossover,
        units: UnitKind,
        parents: &[ParentRecord],
        mask: &[u8],
    ) -> Self {
        let title = match crossover {
            Crossover::ExtensionRay => "extension ray".into(),
            Crossover::Pmx | Crossover::PmxShared => "partially mapped (PMX)".into(),
            Crossover::Order => "order crossover (OX)".into(),
            _ => format!("{} crossover", crossover.name()),
        };
        let (strips, rule) = (layout.cells_by_unit(units), Some(crossover.rule()));
        Self {
            title,
            layout,
            units,
            strips,
            parents: parents.to_vec(),
            rule,
            mask: mask.to_vec(),
            between: 1,
        }
    }

    /// A mask entry as shown, and the parent that it names.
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

    /// One strip of each parent.
    pub fn rows(&self, strip: usize) -> Vec<Vec<u8>> {
        self.parents
            .iter()
            .map(|parent| self.strips[strip].iter().map(|&cell| parent.genes[cell]).collect())
            .collect()
    }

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
    /// The current strip of the child.
    pub fn child_row(&self) -> Vec<u8> {
        self.cells().iter().map(|&cell| self.child[cell]).collect()
    }

    pub fn cells(&self) -> &[Cell] {
        &self.scene.strips[self.strip]
    }
}

/// Changes one frame bit by bit, and keeps a copy at each sentence.
pub(super) struct Pen {
    pub now: Frame,
    frames: Vec<Frame>,
}

impl Pen {
    pub fn new(scene: Scene) -> Self {
        let size = scene.parents[0].genes.len();
        let now = Frame {
            touched: vec![Vec::new(); scene.parents.len()],
            scene: Arc::new(scene),
            strip: 0,
            cursor: None,
            rows: Vec::new(),
            child: vec![BLANK; size],
            sibling: None,
            origins: vec![None; size],
            written: Vec::new(),
            measure: None,
            sentence: String::new(),
            matters: false,
            effects: Vec::new(),
        };
        let mut pen = Self { now, frames: Vec::new() };
        pen.turn_to(0);
        pen
    }

    pub fn strips(&self) -> std::ops::Range<usize> {
        0..self.now.scene.strips.len()
    }

    pub fn positions(&self) -> std::ops::Range<usize> {
        0..self.now.cells().len()
    }

    pub fn turn_to(&mut self, strip: usize) {
        self.now.strip = strip;
        self.now.rows = self.now.scene.rows(strip);
    }

    pub fn mask(&self, position: usize) -> usize {
        self.now.scene.mask[self.now.cells()[position]].into()
    }

    pub fn show(&self, value: u8) -> String {
        self.now.scene.show(value)
    }

    pub fn write(&mut self, position: usize, value: u8, origin: Option<usize>) {
        let cell = self.now.cells()[position];
        self.now.child[cell] = value;
        self.now.origins[cell] = origin.map(|parent| parent as u8);
        self.now.written.push(cell);
    }

    /// Gives the child a parent's value, and returns it as shown.
    pub fn copy(&mut self, position: usize, parent: usize) -> String {
        let value = self.now.rows[parent][position];
        self.now.matters |= self.now.rows.iter().any(|row| row[position] != value);
        self.now.touched[parent].push(position);
        self.write(position, value, Some(parent));
        self.show(value)
    }

    /// Notes in how many cells so far the child differs from each parent.
    pub fn measure_differences(&mut self) {
        let child = self.now.child_row();
        let gap = |row: &Vec<u8>| {
            let differing = child.iter().zip(row).filter(|&(&own, &theirs)| own != BLANK && own != theirs);
            differing.count()
        };
        self.now.measure = Some(Measure::Child("cell", self.now.rows.iter().map(gap).collect()));
    }

    pub fn say(&mut self, cursor: Option<usize>, sentence: impl Into<String>) {
        self.now.cursor = cursor;
        self.frames.push(Frame { sentence: sentence.into(), ..self.now.clone() });
        self.now.touched.iter_mut().for_each(Vec::clear);
        self.now.written.clear();
        self.now.matters = false;
    }

    pub fn finish(self) -> Vec<Frame> {
        self.frames
    }
}

pub fn cycles_of(first: &[u8], second: &[u8]) -> Cycles {
    Cycles::of(&(0..first.len()).map(Cell::at).collect::<Vec<_>>(), first, second)
}
