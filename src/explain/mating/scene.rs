//! The frames of a told mating, and the pen that writes them.

use std::sync::Arc;

use crate::choice::Choice;
use crate::operators::Crossover;
use crate::operators::crossover::Rule;
use crate::operators::distance::Cycles;
use crate::operators::record::{Layout, Relative};
use crate::sudoku::{BLANK, Cell, Fitness, UnitKind, fitness, symbol};

/// What stays the same through one stage.
pub struct Scene {
    pub title: String,
    pub layout: Layout,
    pub units: UnitKind,
    pub strips: Vec<Vec<Cell>>,
    pub parents: Vec<Relative>,
    /// How the mask is read, if the stage has one.
    pub rule: Option<Rule>,
    pub mask: Vec<u8>,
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
    /// For each cell of the child, the parent that it came from.
    pub origins: Vec<Option<u8>>,
    /// The cells of the child that this step wrote.
    pub written: Vec<Cell>,
    pub measure: Option<Measure>,
    pub sentence: String,
}

/// Distances within the current strip.
#[derive(Clone)]
pub struct Measure {
    pub name: &'static str,
    pub gaps: Vec<(String, usize)>,
}

impl Scene {
    pub(super) fn new(title: &str, layout: Layout, parents: Vec<Relative>) -> Self {
        let units = UnitKind::Row;
        Self {
            title: title.into(),
            layout,
            units,
            strips: layout.strips(units),
            parents,
            rule: None,
            mask: Vec::new(),
        }
    }

    pub(super) fn crossover(
        layout: Layout,
        crossover: Crossover,
        units: UnitKind,
        parents: &[Relative],
        mask: &[u8],
    ) -> Self {
        let title = match crossover {
            Crossover::ExtensionRay => "extension ray".into(),
            Crossover::Pmx | Crossover::PmxShared => "partially mapped (PMX)".into(),
            _ => format!("{} crossover", crossover.name()),
        };
        let (strips, rule) = (layout.strips(units), Some(crossover.rule()));
        Self { title, layout, units, strips, parents: parents.to_vec(), rule, mask: mask.to_vec() }
    }

    /// A mask entry as shown, and the parent that it names.
    pub fn mask_entry(&self, cell: Cell) -> Option<(String, Option<usize>)> {
        let entry = usize::from(*self.mask.get(cell.index())?);
        Some(match self.rule? {
            Rule::Ray if entry == 0 => ("-".into(), None),
            Rule::Ray => (entry.to_string(), None),
            _ if entry >= self.parents.len() => ("-".into(), None),
            _ => ((entry + 1).to_string(), Some(entry)),
        })
    }

    pub fn fitness_of(&self, genes: &[u8]) -> Option<Fitness> {
        match self.layout {
            Layout::Grid(shape) => Some(fitness(shape, genes)),
            Layout::Strip(_) => None,
        }
    }

    /// A value as shown: a grid's symbol, or the number that was typed.
    pub fn show(&self, value: u8) -> String {
        match self.layout {
            Layout::Strip(_) if value != BLANK => value.to_string(),
            _ => symbol(value).to_string(),
        }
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
            origins: vec![None; size],
            written: Vec::new(),
            measure: None,
            sentence: String::new(),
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
        let row = |parent: &Relative| self.now.cells().iter().map(|&cell| parent.genes[cell]).collect();
        self.now.rows = self.now.scene.parents.iter().map(row).collect();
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
        self.now.touched[parent].push(position);
        self.write(position, value, Some(parent));
        self.show(value)
    }

    /// Notes in how many cells so far the child differs from each parent.
    pub fn measure_differences(&mut self) {
        let child = self.now.child_row();
        let gap = |(parent, row): (usize, &Vec<u8>)| {
            let differing = child.iter().zip(row).filter(|&(&own, &theirs)| own != BLANK && own != theirs);
            (format!("child-{}", parent + 1), differing.count())
        };
        self.now.measure =
            Some(Measure { name: "cells apart", gaps: self.now.rows.iter().enumerate().map(gap).collect() });
    }

    pub fn say(&mut self, cursor: Option<usize>, sentence: impl Into<String>) {
        self.now.cursor = cursor;
        self.frames.push(Frame { sentence: sentence.into(), ..self.now.clone() });
        self.now.touched.iter_mut().for_each(Vec::clear);
        self.now.written.clear();
    }

    pub fn finish(self) -> Vec<Frame> {
        self.frames
    }
}

pub fn cycles_of(first: &[u8], second: &[u8]) -> Cycles {
    Cycles::of(&(0..first.len()).map(Cell::at).collect::<Vec<_>>(), first, second)
}
