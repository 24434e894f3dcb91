//! The radar: a round map on which each individual lies as far from the centre as it has wrong cells.
//!
//! The radius is the square root of that distance, so that there is room for the last few wrong cells, where a
//! search succeeds or fails.

use std::f64::consts::TAU;

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::canvas::{Canvas, centred};
use crate::explain::map::{Map, Spot};
use crate::support::text;
use crate::tui::theme::Theme;

pub const CENTRE: &str = "★";
/// The sign for the individuals of each island.
pub const SIGNS: [&str; 3] = ["●", "■", "▲"];

pub struct Radar {
    area: Rect,
    /// The radius of the outer ring, in columns. A row is as tall as two columns are wide.
    radius: f64,
    /// The distance that the outer ring stands for, in cells.
    reach: f64,
}

/// An individual's sign, in the colour of its fitness.
pub fn look(range: (f64, f64), (spot, island): (Spot, usize), theme: &Theme) -> Span<'static> {
    Span::styled(SIGNS[island % SIGNS.len()], theme.ramp_ink(text::fraction_of(spot.fitness.into(), range)))
}

impl Radar {
    pub fn draw(canvas: &mut Canvas, area: Rect, map: &Map) -> Self {
        // An odd number of rows and columns puts the centre in the middle of a character.
        let rows = area.height.min(area.width.div_ceil(2)).saturating_sub(1) | 1;
        let theme = canvas.theme;
        let radar = Self {
            area: centred(area, 2 * rows - 1, rows),
            radius: f64::from(rows - 1),
            reach: map.reach.into(),
        };
        let rings = radar.rings();
        for &ring in &rings {
            let count = (radar.radius_at(ring) * TAU / 1.5) as u32;
            for dot in 0..count {
                let angle = TAU * f64::from(dot) / f64::from(count);
                radar.put(canvas, ring, angle, Span::styled("·", theme.frame));
            }
        }
        let range = map.fitness_range();
        // The fittest are drawn last, on top.
        let mut spots = map.spots.clone();
        spots.sort_by_key(|(spot, _)| spot.fitness);
        for entry in spots {
            radar.mark(canvas, entry.0, look(range, entry, theme));
        }
        if rows >= 9 {
            for ring in rings {
                radar.put(canvas, ring, TAU / 2.0, canvas.muted(ring.to_string()));
            }
        }
        radar.put(canvas, 0, 0.0, Span::styled(CENTRE, theme.success));
        radar
    }

    pub fn mark(&self, canvas: &mut Canvas, spot: Spot, sign: Span) {
        self.put(canvas, spot.distance, spot.angle, sign);
    }

    fn put(&self, canvas: &mut Canvas, distance: u32, angle: f64, text: Span) {
        let (across, up) = angle.sin_cos();
        let column = self.radius + self.radius_at(distance) * across;
        let row = (self.radius - self.radius_at(distance) * up) / 2.0;
        canvas.put(self.area, column.round() as u16, row.round() as u16, text);
    }

    fn radius_at(&self, distance: u32) -> f64 {
        self.radius * (f64::from(distance) / self.reach).min(1.0).sqrt()
    }

    /// The distances that get a ring: the largest, and round numbers below it that lie well apart.
    fn rings(&self) -> Vec<u32> {
        let gap = (self.radius / 5.5).max(4.0);
        let mut rings = vec![self.reach as u32];
        for ring in [2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2] {
            if (gap..self.radius_at(rings[rings.len() - 1]) - gap).contains(&self.radius_at(ring)) {
                rings.push(ring);
            }
        }
        rings
    }
}
