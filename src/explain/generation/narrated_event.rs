//! One event, ready to be shown.

use super::summary::Summary;
use crate::search::trace::Participant;
use crate::sudoku::{Cell, Grid};

#[derive(Default)]
pub struct NarratedEvent {
    /// The method's own name for what happens, as in `tournament of 3`.
    pub heading: String,
    pub sentence: String,
    /// Those involved, each with a few words on its part.
    pub parts: Vec<Mention>,
    pub picture: Picture,
    /// The child that it is about.
    pub child: Option<Participant>,
}

pub struct Mention {
    pub who: Participant,
    pub note: String,
    pub tone: Emphasis,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    Involved,
    Wins,
    Loses,
}

#[derive(Default)]
pub enum Picture {
    #[default]
    None,
    /// The journal's wheel, stopped this share of the way round, with this many pointers in all.
    Wheel {
        pointer: f64,
        arms: u32,
    },
    /// The chance of acceptance, and the draw that must not exceed it.
    Chance {
        chance: f64,
        draw: f64,
    },
    /// Objective against distance to the nearest survivor.
    Front {
        threshold: u32,
        points: Vec<(u32, f32, Plotted)>,
    },
    /// A grid, the value that a cell gets, and the cells that lose theirs.
    Move {
        before: Grid,
        focus: Cell,
        value: Option<u8>,
        ejected: Vec<Cell>,
    },
    /// Rows of short texts under headings.
    Table {
        headings: Vec<&'static str>,
        rows: Vec<(Vec<String>, Emphasis)>,
    },
    Summary(Summary),
}

/// In the order of drawing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plotted {
    TooNear,
    Beaten,
    OnTheFront,
    Picked,
}

impl NarratedEvent {
    pub fn new(heading: impl Into<String>, sentence: String) -> Self {
        Self { heading: heading.into(), sentence, ..Self::default() }
    }

    /// Someone who is named again keeps the first note.
    pub fn with(mut self, who: Participant, note: impl Into<String>, tone: Emphasis) -> Self {
        if self.parts.iter().all(|part| part.who != who) {
            self.parts.push(Mention { who, note: note.into(), tone });
        }
        self
    }

    /// Those involved, without the outcome.
    pub fn veiled(mut self) -> Self {
        self.parts.sort_by_key(|part| part.who);
        self.parts.iter_mut().for_each(|part| (part.note, part.tone) = ("?".into(), Emphasis::Involved));
        Self { sentence: String::new(), ..self }
    }

    pub fn about(self, child: Participant) -> Self {
        Self { child: Some(child), ..self }
    }

    pub fn showing(self, picture: Picture) -> Self {
        Self { picture, ..self }
    }
}
