//! Edge recombination, as "edge-3" in Eiben and Smith's "Introduction to Evolutionary Computing".
//!
//! Each parent is a ring of values. A value is known here by its place in the first parent, and a set of
//! values is a bit for each place.

use crate::sudoku::{MAX_SIDE, bits};

pub struct Tour<'a> {
    /// Each value's neighbours, in either parent.
    rings: [[u64; MAX_SIDE]; 2],
    /// The lowest rank starts, wins a tie, and follows a dead end.
    ranks: &'a [u8],
    unused: u64,
    places: [u8; MAX_SIDE],
    length: usize,
}

pub struct Pick {
    pub why: Why,
    /// The unused neighbours of the value before.
    pub options: u64,
    /// Whether the tour was turned round first, to go on from its other end.
    pub has_turned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Why {
    Start,
    Only,
    /// It is a neighbour in both parents.
    Shared,
    /// It has the fewest unused neighbours.
    Fewest,
    Tie,
    DeadEnd,
}

impl<'a> Tour<'a> {
    pub fn new(parents: [&[u8]; 2], ranks: &'a [u8]) -> Self {
        let place = |value: u8| parents[0].iter().position(|&held| held == value).unwrap_or(0);
        let rings = parents.map(|parent| {
            let mut ring = [0; MAX_SIDE];
            for (&value, &next) in parent.iter().zip(parent.iter().cycle().skip(1)) {
                ring[place(value)] |= 1 << place(next);
                ring[place(next)] |= 1 << place(value);
            }
            ring
        });
        Self { rings, ranks, unused: (1 << ranks.len()) - 1, places: [0; MAX_SIDE], length: 0 }
    }

    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.places[..self.length].iter().map(|&place| place.into())
    }

    /// Adds one value, while there is one left.
    pub fn extend(&mut self) -> Option<Pick> {
        let ends = self.places().next().zip(self.places().last());
        let has_turned =
            ends.is_some_and(|(first, last)| self.options(last) == 0 && self.options(first) != 0);
        if has_turned {
            self.places[..self.length].reverse();
        }
        let last = self.places().last();
        let (options, shared) =
            last.map_or((0, 0), |last| (self.options(last), self.rings[0][last] & self.rings[1][last]));
        let merit = |place: usize| (shared >> place & 1 == 0, self.options(place).count_ones());
        let place = bits(options)
            .min_by_key(|&place| (merit(place), self.ranks[place]))
            .or_else(|| bits(self.unused).min_by_key(|&place| self.ranks[place]))?;
        let why = match bits(options).filter(|&other| other != place).map(merit).min() {
            _ if last.is_none() => Why::Start,
            _ if options == 0 => Why::DeadEnd,
            None => Why::Only,
            Some(next) if next == merit(place) => Why::Tie,
            Some(next) if next.0 == merit(place).0 => Why::Fewest,
            Some(_) => Why::Shared,
        };
        self.places[self.length] = place as u8;
        (self.length, self.unused) = (self.length + 1, self.unused & !(1 << place));
        Some(Pick { why, options, has_turned })
    }

    fn options(&self, place: usize) -> u64 {
        (self.rings[0][place] | self.rings[1][place]) & self.unused
    }
}
