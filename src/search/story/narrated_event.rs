//! One event, ready to be shown.

use super::{Grids, Labels};
use crate::search::FavouredValues;
use crate::search::trace::Participant;
use crate::support::text;

#[derive(Default)]
pub struct NarratedEvent {
    /// The name of the method that is at work, such as `tournament of 3`. It may be empty.
    pub heading: String,
    pub sentence: String,
    pub mentions: Vec<Mention>,
    pub picture: Picture,
    /// The grids that the event makes, changes or compares.
    pub grids: Option<Grids>,
    pub effect: Effect,
    /// The child that the event is about.
    pub child: Option<Participant>,
}

/// An individual that takes part in an event, with a word or two about its role.
pub struct Mention {
    pub who: Participant,
    pub note: String,
    pub emphasis: Emphasis,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    Involved,
    Wins,
    Loses,
}

/// A drawing that shows why an event went as it did.
#[derive(Default)]
pub enum Picture {
    #[default]
    None,
    /// The trace's wheel. It has `arms` pointers, and the one in use is at the fraction `pointer` of a turn.
    Wheel {
        pointer: f64,
        arms: u32,
    },
    /// The probability of acceptance, and the random number that must not exceed it.
    Chance {
        probability: f64,
        random_number: f64,
    },
    Scatter(Scatter),
    /// Rows of short texts under headings.
    Table {
        headings: Vec<&'static str>,
        rows: Vec<(Vec<String>, Emphasis)>,
    },
    /// A grid whose digits are faded in by how strongly they are favoured.
    Favoured(FavouredValues),
}

/// Points in a plane, with a line at one value of x.
pub struct Scatter {
    pub x_title: &'static str,
    pub y_title: &'static str,
    pub threshold: u32,
    /// The meaning of each class of point, from the least important to the most important.
    pub classes: [&'static str; 4],
    /// Each point has an x, a y and the index of its class.
    pub points: Vec<(u32, f32, u8)>,
}

/// What an event does to the grid that is being made.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Effect {
    #[default]
    Nothing,
    Changes,
    Improves,
}

impl NarratedEvent {
    /// The sentence may begin with a name such as `child c3`, which gets its capital here.
    pub fn new(heading: impl Into<String>, sentence: impl Into<String>) -> Self {
        Self { heading: heading.into(), sentence: text::capitalised(&sentence.into()), ..Self::default() }
    }

    /// Adds a mention. An individual that is mentioned twice keeps its first note.
    pub fn with(mut self, who: Participant, note: impl Into<String>, emphasis: Emphasis) -> Self {
        if self.mention_of(who).is_none() {
            self.mentions.push(Mention { who, note: note.into(), emphasis });
        }
        self
    }

    pub fn about(self, child: Participant) -> Self {
        Self { child: Some(child), ..self }
    }

    pub fn showing(self, picture: Picture) -> Self {
        Self { picture, ..self }
    }

    pub fn with_grids(self, grids: Grids) -> Self {
        Self { grids: Some(grids), ..self }
    }

    /// Mentions a new grid and the old one that it was compared with, and shows where they differ.
    pub fn comparing(self, labels: &Labels, [new, old]: [Participant; 2], is_accepted: bool) -> Self {
        let kept = if is_accepted { new } else { old };
        let dropped = if is_accepted { old } else { new };
        self.about(new)
            .with(kept, "survives", Emphasis::Wins)
            .with(dropped, "removed", Emphasis::Loses)
            .with_grids(Grids::compared(labels, old, new))
    }

    pub fn mention_of(&self, who: Participant) -> Option<&Mention> {
        self.mentions.iter().find(|mention| mention.who == who)
    }

    /// Hides everything that would give away the answer to a question about this event.
    pub fn without_outcome(mut self) -> Self {
        self.sentence.clear();
        self.mentions.sort_by_key(|mention| mention.who);
        for mention in &mut self.mentions {
            mention.note = "?".into();
            mention.emphasis = Emphasis::Involved;
        }
        self
    }
}

/// A bar for a table. A probability of 1 is ten characters long.
pub fn probability_bar(probability: f32) -> String {
    "█".repeat((probability * 10.0).round() as usize)
}
