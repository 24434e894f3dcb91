//! Two grids as a segment, or three as a triangle, whose sides have the true distances between them.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::canvas::Canvas;
use super::pixels::{Ink, Pixels, Place};

/// Keeps a division from being by zero.
const TINY: f64 = 1e-9;
/// A label covers a line only if the nearest free place is more than about six pixels away.
const COST_OF_COVERING: u32 = 36;
/// A label stands at most about this many pixels from its place.
const REACH: u16 = 10;
/// The columns at each side that are kept for labels.
const MARGIN: u16 = 3;

/// A drawing in which one length is the same number of pixels everywhere.
pub struct Triangle {
    area: Rect,
    pub pixels: Pixels,
    /// The corners of the first shape, which decides the scale.
    pub corners: Vec<Place>,
    pixels_per_unit: f64,
    /// The corner that lies opposite the level side.
    apex: usize,
    labels: Vec<(Place, Span<'static>)>,
}

impl Triangle {
    /// Makes the shape as large as fits, with its longest side level. `sides` are the distances from corner 0 to 1, and
    /// for a triangle also from 0 to 2 and from 1 to 2.
    pub fn new(area: Rect, sides: &[usize]) -> Self {
        let apex = (0..3).max_by_key(|&apex| sides.get(2 - apex)).unwrap_or(2);
        let mut triangle = Self {
            area,
            pixels: Pixels::new(area),
            corners: Vec::new(),
            pixels_per_unit: 1.0,
            apex,
            labels: Vec::new(),
        };
        let unscaled = triangle.shape(sides);
        let base = unscaled.iter().map(|corner| corner.0).fold(0.0, f64::max);
        let rise = unscaled.iter().map(|corner| -corner.1).fold(0.0, f64::max);
        let width = f64::from(area.width.saturating_sub(1));
        let height = f64::from((2 * area.height).saturating_sub(1));
        // A row above the shape and a row below it are kept for labels, if there are enough.
        let kept = if area.height > 4 { 4.0 } else { 0.0 };
        let scale =
            ((width - f64::from(2 * MARGIN)) / base.max(1.0)).min((height - kept) / rise.max(TINY)).max(0.0);
        let left = (width - scale * base) / 2.0;
        let bottom = f64::midpoint(height, scale * rise).floor();
        triangle.pixels_per_unit = scale;
        triangle.corners = triangle.shape(sides).into_iter().map(|(x, y)| (left + x, bottom + y)).collect();
        triangle
    }

    /// The corners of a shape with these sides, on the scale of the drawing, measured from its left corner.
    pub fn shape(&self, sides: &[usize]) -> Vec<Place> {
        let side = |first: usize, second: usize| sides[first + second - 1] as f64 * self.pixels_per_unit;
        if sides.len() == 1 {
            return vec![(0.0, 0.0), (side(0, 1), 0.0)];
        }
        let (left, right) = [(1, 2), (0, 2), (0, 1)][self.apex];
        let base = side(left, right);
        // This is the law of cosines.
        let along = (side(left, self.apex).powi(2) - side(right, self.apex).powi(2) + base * base)
            / (2.0 * base).max(TINY);
        let rise = (side(left, self.apex).powi(2) - along * along).max(0.0).sqrt();
        let mut corners = vec![(0.0, 0.0); 3];
        corners[right] = (base, 0.0);
        corners[self.apex] = (along, -rise);
        corners
    }

    /// Joins every two of the corners.
    pub fn outline(&mut self, corners: &[Place], ink: Ink) {
        for (index, &corner) in corners.iter().enumerate() {
            for &other in &corners[index + 1..] {
                self.pixels.line(corner, other, ink);
            }
        }
    }

    /// Earlier labels get the nearer places.
    pub fn label(&mut self, place: Place, text: impl Into<String>, style: Style) {
        self.labels.push((place, Span::styled(text.into(), style)));
    }

    /// Draws the pixels, and each label as near to its place as it can stand without covering a line.
    pub fn draw(self, canvas: &mut Canvas) {
        self.pixels.draw(canvas);
        let mut taken: Vec<Rect> = Vec::new();
        for ((x, y), label) in self.labels {
            let width = label.width() as u16;
            let fitting = Rect::new(0, 0, self.area.width.saturating_sub(width - 1), self.area.height);
            let starts = Rect::new(x as u16, y as u16 / 2, 1, 1)
                .outer(Margin::new(REACH + width / 2, REACH / 2))
                .intersection(fitting);
            let rooms = starts.positions().map(|start| Rect::new(start.x, start.y, width, 1));
            // A space stays between two labels.
            let is_free =
                |room: &Rect| taken.iter().all(|other| !other.outer(Margin::new(1, 0)).intersects(*room));
            let distance = |room: &Rect| {
                let across = f64::from(room.x) + f64::from(width - 1) / 2.0 - x;
                let down = f64::from(2 * room.y) + 0.5 - y;
                (across * across + down * down) as u32
            };
            let is_painted = |x, y| self.pixels.get(x, 2 * y).or(self.pixels.get(x, 2 * y + 1)).is_some();
            let covers = |room: &Rect| room.positions().any(|at| is_painted(at.x, at.y));
            let near = rooms.filter(is_free);
            if let Some(room) =
                near.min_by_key(|room| distance(room) + if covers(room) { COST_OF_COVERING } else { 0 })
            {
                let background = canvas.theme.base.bg.unwrap_or_default();
                canvas.put(self.area, room.x, room.y, label.patch_style(Style::new().bg(background)));
                taken.push(room);
            }
        }
    }
}
