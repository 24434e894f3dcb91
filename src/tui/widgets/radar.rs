//! A population around its centre. The radius goes by the square root of the distance, so that the last few
//! wrong cells, where a search succeeds or fails, get room.

use std::f64::consts::TAU;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::canvas::{Canvas, centred};
use super::dots::{Dots, Place};
use crate::explain::map::{Map, Spot};
use crate::support::text;
use crate::tui::theme::Theme;

pub const CENTRE: &str = "★";
/// One for each island.
pub const SIGNS: [&str; 3] = ["●", "■", "▲"];

pub struct Radar<'a, 'b> {
    pub dots: Dots<'a, 'b>,
    middle: Place,
    radius: f64,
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
    (sign, theme.ramp_ink(text::share_of(spot.fitness.into(), range)))
}

impl<'a, 'b> Radar<'a, 'b> {
    pub fn draw(canvas: &'a mut Canvas<'b>, area: Rect, map: &Map) -> Self {
        // An odd number of rows and columns puts the centre in the middle of a cell.
        let rows = area.height.min(area.width.div_ceil(2)).saturating_sub(1) | 1;
        let (theme, dots) = (canvas.theme, Dots { canvas, area: centred(area, 2 * rows - 1, rows) });
        let middle = (dots.size().0 / 2.0, dots.size().1 / 2.0);
        let mut radar = Self { dots, middle, radius: middle.0 - 0.5, reach: map.reach.into() };
        let rings = radar.rings();
        for &ring in &rings {
            let count = (radar.radius_at(ring) * TAU / 2.5) as u32;
            (0..count).for_each(|dot| {
                radar.dots.dot(radar.at(ring, TAU * f64::from(dot) / f64::from(count)), theme.frame);
            });
        }
        // Among others, only the best's latest moves are shown.
        let shown = if map.spots.len() > 1 { 8 } else { usize::MAX };
        for pair in map.trail.windows(2).rev().take(shown) {
            radar.arc(pair[0], pair[1], theme.series[3]);
        }
        let (mut spots, range) = (map.spots.clone(), map.fitness_range());
        spots.sort_by_key(|(spot, _)| spot.fitness);
        for entry in spots {
            let (sign, style) = look(map, range, entry, theme);
            radar.dots.text(radar.place(entry.0), sign, style);
        }
        for ring in rings.into_iter().filter(|_| rows >= 9) {
            radar.dots.text(radar.at(ring, TAU / 2.0), &ring.to_string(), theme.muted);
        }
        let is_reached = map.trail.last().is_some_and(|best| f64::from(best.fitness) >= range.1);
        radar.dots.text(middle, CENTRE, if is_reached { theme.success } else { theme.warning });
        radar
    }

    pub fn place(&self, spot: Spot) -> Place {
        self.at(spot.distance, spot.angle)
    }

    /// Goes round rather than straight, as a chord would pass nearer to the centre than either grid is.
    fn arc(&mut self, from: Spot, to: Spot, style: Style) {
        let turn = if from.distance.min(to.distance) == 0 {
            0.0
        } else {
            (to.angle - from.angle + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0
        };
        let (start, [near, far]) = (
            if from.distance == 0 { to.angle } else { from.angle },
            [from, to].map(|spot| self.radius_at(spot.distance)),
        );
        let dots = (turn.abs() * near.max(far) + (far - near).abs()).max(1.0) as u32;
        for share in (0..=dots).map(|dot| f64::from(dot) / f64::from(dots)) {
            self.dots.dot(self.polar(near + share * (far - near), start + share * turn), style);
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

    /// The rim, and round distances inside it that lie well apart.
    fn rings(&self) -> Vec<u32> {
        let (mut rings, gap) = (vec![self.reach as u32], (self.radius / 5.5).max(8.0));
        for ring in [2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2] {
            if (gap..self.radius_at(rings[rings.len() - 1]) - gap).contains(&self.radius_at(ring)) {
                rings.push(ring);
            }
        }
        rings
    }
}
