//! The radar: a round map on which each individual lies as far from the centre as it has wrong cells.
//!
//! The radius is the square root of that distance, so that there is room for the last few wrong cells, where a
//! search succeeds or fails.

use std::f64::consts::TAU;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::canvas::{Canvas, centred};
use super::dots::{Dots, Place};
use crate::explain::map::{Map, Spot};
use crate::support::text;
use crate::tui::theme::Theme;

pub const CENTRE: &str = "★";
/// The sign for the individuals of each island.
pub const SIGNS: [&str; 3] = ["●", "■", "▲"];

pub struct Radar<'a, 'b> {
    pub dots: Dots<'a, 'b>,
    middle: Place,
    /// The radius of the outer ring, in dots.
    radius: f64,
    /// The distance that the outer ring stands for, in cells.
    reach: f64,
}

/// An individual's sign, in the colour of its fitness.
pub fn look(
    map: &Map,
    range: (f64, f64),
    (spot, island): (Spot, usize),
    theme: &Theme,
) -> (&'static str, Style) {
    let has_islands = map.spots.last().is_some_and(|&(_, last)| last > 0);
    let sign = if has_islands || map.spots.len() < 40 { SIGNS[island % SIGNS.len()] } else { "•" };
    (sign, theme.ramp_ink(text::fraction_of(spot.fitness.into(), range)))
}

impl<'a, 'b> Radar<'a, 'b> {
    pub fn draw(canvas: &'a mut Canvas<'b>, area: Rect, map: &Map) -> Self {
        // An odd number of rows and columns puts the centre in the middle of a cell.
        let rows = area.height.min(area.width.div_ceil(2)).saturating_sub(1) | 1;
        let theme = canvas.theme;
        let dots = Dots { canvas, area: centred(area, 2 * rows - 1, rows) };
        let middle = (dots.size().0 / 2.0, dots.size().1 / 2.0);
        let mut radar = Self { dots, middle, radius: middle.0 - 0.5, reach: map.reach.into() };
        let rings = radar.rings();
        for &ring in &rings {
            let count = (radar.radius_at(ring) * TAU / 2.5) as u32;
            for dot in 0..count {
                radar.dots.dot(radar.at(ring, TAU * f64::from(dot) / f64::from(count)), theme.frame);
            }
        }
        // The whole trail would hide a population, so only the latest moves of the best grid are shown there.
        let shown = if map.spots.len() > 1 { 8 } else { usize::MAX };
        for pair in map.trail.windows(2).rev().take(shown) {
            radar.arc(pair[0], pair[1], theme.series[3]);
        }
        let range = map.fitness_range();
        // The fittest are drawn last, on top.
        let mut spots = map.spots.clone();
        spots.sort_by_key(|(spot, _)| spot.fitness);
        for entry in spots {
            let (sign, style) = look(map, range, entry, theme);
            radar.dots.text(radar.place(entry.0), sign, style);
        }
        if rows >= 9 {
            for ring in rings {
                radar.dots.text(radar.at(ring, TAU / 2.0), &ring.to_string(), theme.muted);
            }
        }
        let is_reached = map.trail.last().is_some_and(|best| f64::from(best.fitness) >= range.1);
        radar.dots.text(middle, CENTRE, if is_reached { theme.success } else { theme.warning });
        radar
    }

    pub fn place(&self, spot: Spot) -> Place {
        self.at(spot.distance, spot.angle)
    }

    /// Joins two spots by a curve around the centre. A straight line would pass nearer to the centre than either grid is.
    fn arc(&mut self, from: Spot, to: Spot, style: Style) {
        let turn = if from.distance.min(to.distance) == 0 {
            0.0
        } else {
            (to.angle - from.angle + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0
        };
        let first_angle = if from.distance == 0 { to.angle } else { from.angle };
        let first_radius = self.radius_at(from.distance);
        let last_radius = self.radius_at(to.distance);
        let length = turn.abs() * first_radius.max(last_radius) + (last_radius - first_radius).abs();
        let dots = length.max(1.0) as u32;
        for dot in 0..=dots {
            let fraction = f64::from(dot) / f64::from(dots);
            let radius = first_radius + fraction * (last_radius - first_radius);
            self.dots.dot(self.polar(radius, first_angle + fraction * turn), style);
        }
    }

    fn radius_at(&self, distance: u32) -> f64 {
        self.radius * (f64::from(distance) / self.reach).min(1.0).sqrt()
    }

    fn at(&self, distance: u32, angle: f64) -> Place {
        self.polar(self.radius_at(distance), angle)
    }

    fn polar(&self, radius: f64, angle: f64) -> Place {
        let (across, up) = angle.sin_cos();
        (self.middle.0 + radius * across, self.middle.1 - radius * up)
    }

    /// The distances that get a ring: the largest, and round numbers below it that lie well apart.
    fn rings(&self) -> Vec<u32> {
        let gap = (self.radius / 5.5).max(8.0);
        let mut rings = vec![self.reach as u32];
        for ring in [2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2] {
            if (gap..self.radius_at(rings[rings.len() - 1]) - gap).contains(&self.radius_at(ring)) {
                rings.push(ring);
            }
        }
        rings
    }
}
