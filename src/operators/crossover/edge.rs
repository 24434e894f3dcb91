//! Edge recombination, as "edge-3" in Eiben and Smith, "Introduction to Evolutionary Computing".
//!
//! Each parent is read as a ring of values, in which every value has two *neighbours*. The child is a *tour*:
//! it goes from each value to one of its neighbours, wherever that is possible. The crossover moves values along
//! the unit, so it is given only the unit's free cells.
//!
//! In this file a value is known by its *place*, which is its position in the first parent. A set of values has
//! one bit for each place.

use crate::operators::unit_values::UnitValues;
use crate::sudoku::{MAX_SIDE, bits};
use crate::support::random::Random;

/// Gives the values a random order of rank, which makes all of the crossover's random choices.
pub fn draw_mask(length: usize, random: &mut Random) -> UnitValues {
    let mut ranks = UnitValues::zeros(length);
    for (place, rank) in ranks.iter_mut().enumerate() {
        *rank = place as u8;
    }
    random.shuffle(&mut ranks);
    ranks
}

/// Builds the child one value at a time, by [`Tour::extend`].
pub fn cross(first: &[u8], second: &[u8], ranks: &[u8]) -> UnitValues {
    let mut tour = Tour::new([first, second], ranks);
    while tour.extend().is_some() {}

    let mut child = UnitValues::zeros(first.len());
    for (position, place) in tour.places().enumerate() {
        child[position] = first[place];
    }
    child
}

/// A child that is being built.
pub struct Tour<'a> {
    /// For each parent, the set of neighbours of each value.
    neighbours: [[u64; MAX_SIDE]; 2],
    ranks: &'a [u8],
    /// The set of values that the tour does not have yet.
    unused: u64,
    places: [usize; MAX_SIDE],
    length: usize,
}

/// How one value of the tour was picked.
pub struct Pick {
    pub why: Why,
    /// The unused neighbours of the previous value.
    pub options: u64,
    /// Whether the tour was reversed first, to go on from its other end.
    pub has_turned: bool,
}

/// The rule that picked a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Why {
    /// The tour starts with the value of the lowest rank.
    Start,
    /// It is the only unused neighbour.
    Only,
    /// It is a neighbour in both parents.
    Shared,
    /// It has the fewest unused neighbours of its own.
    Fewest,
    /// It has the lowest rank among equally good neighbours.
    Tie,
    /// Neither end of the tour has an unused neighbour, so the unused value of the lowest rank follows.
    DeadEnd,
}

impl<'a> Tour<'a> {
    pub fn new(parents: [&[u8]; 2], ranks: &'a [u8]) -> Self {
        let place_of = |value: u8| parents[0].iter().position(|&held| held == value).unwrap_or(0);
        let mut neighbours = [[0; MAX_SIDE]; 2];
        for (parent, neighbours) in parents.iter().zip(&mut neighbours) {
            for position in 0..parent.len() {
                let here = place_of(parent[position]);
                let next = place_of(parent[(position + 1) % parent.len()]);
                neighbours[here] |= 1 << next;
                neighbours[next] |= 1 << here;
            }
        }
        Self { neighbours, ranks, unused: (1 << ranks.len()) - 1, places: [0; MAX_SIDE], length: 0 }
    }

    /// The values of the tour so far.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.places[..self.length].iter().copied()
    }

    /// Adds one value to the tour. Returns `None` when the tour is complete.
    pub fn extend(&mut self) -> Option<Pick> {
        let lowest_ranked = bits(self.unused).min_by_key(|&place| self.ranks[place])?;
        if self.length == 0 {
            self.push(lowest_ranked);
            return Some(Pick { why: Why::Start, options: 0, has_turned: false });
        }

        let has_turned =
            self.unused_neighbours(self.last()) == 0 && self.unused_neighbours(self.places[0]) != 0;
        if has_turned {
            self.places[..self.length].reverse();
        }

        let options = self.unused_neighbours(self.last());
        let (place, why) = self.best_option(options).unwrap_or((lowest_ranked, Why::DeadEnd));
        self.push(place);
        Some(Pick { why, options, has_turned })
    }

    /// Narrows the options down, rule by rule, until one is left.
    fn best_option(&self, mut options: u64) -> Option<(usize, Why)> {
        if options.is_power_of_two() {
            return Some((bits(options).next()?, Why::Only));
        }

        let in_both_parents = options & self.neighbours[0][self.last()] & self.neighbours[1][self.last()];
        if in_both_parents.is_power_of_two() {
            return Some((bits(in_both_parents).next()?, Why::Shared));
        }
        if in_both_parents != 0 {
            options = in_both_parents;
        }

        let neighbour_count = |place: usize| self.unused_neighbours(place).count_ones();
        let best = bits(options).min_by_key(|&place| (neighbour_count(place), self.ranks[place]))?;
        let is_tie =
            bits(options).any(|other| other != best && neighbour_count(other) == neighbour_count(best));
        Some((best, if is_tie { Why::Tie } else { Why::Fewest }))
    }

    fn unused_neighbours(&self, place: usize) -> u64 {
        (self.neighbours[0][place] | self.neighbours[1][place]) & self.unused
    }

    fn last(&self) -> usize {
        self.places[self.length - 1]
    }

    fn push(&mut self, place: usize) {
        self.places[self.length] = place;
        self.length += 1;
        self.unused &= !(1 << place);
    }
}
