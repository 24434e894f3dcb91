//! The parents as a segment or a triangle with true sides, closing in on the child.

use ratatui::layout::Rect;

use crate::explain::mating::Geometry;
use crate::support::text;
use crate::tui::widgets::canvas::{Canvas, centred, split_bottom};
use crate::tui::widgets::dots::{Dots, Place, between};

/// The rows that the panel needs, and can use.
pub const ROWS: (u16, u16) = (7, 16);

/// `what` is measured: whole grids, or strips.
pub fn draw(canvas: &mut Canvas, area: Rect, what: &str, geometry: &Geometry) {
    let (title, theme) = (format!("{what}, in {}s", geometry.unit), canvas.theme);
    let inside = canvas.panel(area, &title);
    let Geometry { sides, to_child, come, .. } = geometry;
    let is_outside = sides.len() == 1 && !geometry.lies_between();
    let (picture, below) = split_bottom(
        centred(inside, inside.width, if sides.len() == 1 && !is_outside { 5 } else { ROWS.1 }),
        u16::from(sides.len() == 1) * 2,
    );
    if let ([side], [first, second]) = (&sides[..], &to_child[..]) {
        let (sign, verdict) = if is_outside { ('>', "c lies outside") } else { ('=', "c lies between") };
        canvas.centre(below, 0, canvas.strong(format!("{first} + {second} {sign} {side}")));
        canvas.centre(below, 1, canvas.muted(verdict));
    } else {
        canvas.footnote(area, canvas.muted(format!("c is {} away", text::joined(to_child, ", "))));
    }
    let mut dots = Dots { canvas, area: picture };
    let mut corners = corners(&[&sides[..], if is_outside { to_child } else { &[] }].concat(), dots.size());
    let outside = corners.pop_if(|_| is_outside);
    // Exact on a segment. A plane cannot hold all distances of four grids, so in a triangle nearer only pulls more.
    let pulls: Vec<f64> = to_child.iter().map(|&distance| 1.0 / (distance as f64 + 1e-9)).collect();
    let mean = |of: fn(&Place) -> f64| {
        corners.iter().zip(&pulls).map(|(corner, pull)| of(corner) * pull).sum::<f64>()
            / pulls.iter().sum::<f64>()
    };
    let child = outside.unwrap_or((mean(|corner| corner.0), mean(|corner| corner.1)));
    let edges = || {
        [(0, 1), (0, 2), (1, 2)]
            .into_iter()
            .zip(sides)
            .map(|((from, to), side)| (corners[from], corners[to], side))
    };
    edges().for_each(|(from, to, _)| dots.line(from, to, 1.0, theme.frame));
    let now =
        |parent: usize| between(corners[parent], child, come[parent] as f64 / to_child[parent].max(1) as f64);
    (0..corners.len()).for_each(|parent| dots.line(corners[parent], now(parent), 1.0, theme.series[parent]));
    for (from, to, side) in edges() {
        let (x, y) = between(from, to, 0.5);
        dots.text((x, if sides.len() == 1 { y - 4.0 } else { y }), &side.to_string(), theme.muted);
    }
    for (parent, &corner) in corners.iter().enumerate() {
        dots.text(now(parent), "●", theme.series[parent]);
        dots.text(corner, &(parent + 1).to_string(), theme.series[parent].bold());
    }
    dots.text(child, "c", theme.strong.reversed());
}

/// Each parent's place: the longest side lies level, and the whole is as large as fits.
fn corners(sides: &[usize], (width, height): Place) -> Vec<Place> {
    let &[a, b, c] = sides else { return vec![(1.0, height / 2.0), (width - 1.0, height / 2.0)] };
    let side = |first: usize, second: usize| [a, b, c][first + second - 1] as f64;
    let apex = (0..3).max_by_key(|&apex| [c, b, a][apex]).unwrap_or(0);
    let (left, right) = [(1, 2), (0, 2), (0, 1)][apex];
    let base = side(left, right).max(1e-9);
    let along = (side(left, apex).powi(2) - side(right, apex).powi(2) + base * base) / (2.0 * base);
    let rise = (side(left, apex).powi(2) - along * along).max(0.0).sqrt();
    let scale = ((width - 2.0) / base.max(1.0)).min((height - 3.0).max(0.0) / rise.max(1e-9));
    let origin = ((width - scale * base) / 2.0, f64::midpoint(height, scale * rise));
    let mut corners = vec![origin; 3];
    corners[right].0 += scale * base;
    corners[apex] = (origin.0 + scale * along, origin.1 - scale * rise);
    corners
}
