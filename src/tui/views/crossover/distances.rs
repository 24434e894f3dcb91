//! The parents as a segment or a triangle, which closes in on the child as the mask is applied.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::explain::mating::{Distances, pairs_of};
use crate::tui::widgets::canvas::{Canvas, flow, split_bottom};
use crate::tui::widgets::pixels::{Ink, Place, between};
use crate::tui::widgets::triangle::Triangle;

/// The rows that the panel needs.
pub const LEAST_ROWS: u16 = 8;
/// In a narrower panel the parents have short names.
const COLUMNS_FOR_NAMES: u16 = 40;
/// Keeps a division from being by zero.
const TINY: f64 = 1e-9;

/// `is_of_grids` is false for the lists of the sandbox.
pub fn draw(canvas: &mut Canvas, area: Rect, distances: &Distances, is_of_grids: bool) {
    let inside = canvas.panel(area, &format!("Distance in {}", distances.metric.name()));
    if is_of_grids {
        canvas.footnote(area, canvas.muted("over the whole grid"));
    }
    let lines = flow(words(canvas, distances), inside.width);
    let (picture, below) = split_bottom(inside, lines.len() as u16);
    canvas.centre_lines(below, lines);
    if distances.to_child.len() == 2 {
        draw_two_parents(canvas, picture, distances);
    } else {
        draw_three_parents(canvas, picture, distances);
    }
}

/// The distances to the child. For two parents, they say whether the child lies between them.
fn words(canvas: &Canvas, distances: &Distances) -> Vec<Line<'static>> {
    let to_child = |parent: usize| {
        Span::styled(distances.to_child[parent].to_string(), canvas.theme.series[parent].bold())
    };
    let [direct] = distances.between_parents[..] else {
        let distances = [0, 1, 2].map(|parent| [to_child(parent)]).join(&Span::raw(", "));
        return vec![[vec![canvas.muted("to the child: ")], distances].concat().into()];
    };
    let (sign, conclusion) = if distances.lies_between() {
        ('=', "It lies between them.")
    } else {
        ('>', "It is not between them.")
    };
    vec![
        vec![to_child(0), " + ".into(), to_child(1), canvas.strong(format!(" {sign} {direct}"))].into(),
        canvas.muted(conclusion).into(),
    ]
}

/// The child is the third corner, and each parent moves towards it.
fn draw_two_parents(canvas: &mut Canvas, area: Rect, distances: &Distances) {
    let theme = canvas.theme;
    let mut triangle =
        Triangle::new(area, &[distances.between_parents[0], distances.to_child[0], distances.to_child[1]]);
    let corners = triangle.corners.clone();
    let child = corners[2];
    triangle.outline(&corners, Ink::new(theme.frame, '·'));
    label_corners(canvas, &mut triangle, area, &corners[..2], child);
    for (parent, &distance) in distances.to_child.iter().enumerate() {
        let reached =
            between(corners[parent], child, distances.covered[parent] as f64 / distance.max(1) as f64);
        triangle.pixels.line(corners[parent], reached, Ink::new(theme.series[parent], '█'));
        if distance > 0 {
            triangle.label(between(corners[parent], child, 0.5), distance.to_string(), theme.series[parent]);
        }
    }
    triangle.draw(canvas);
}

/// A faint triangle shows the parents as they began, and a bright one shows them now.
fn draw_three_parents(canvas: &mut Canvas, area: Rect, distances: &Distances) {
    let theme = canvas.theme;
    let mut triangle = Triangle::new(area, &distances.between_parents);
    let start = triangle.corners.clone();
    triangle.outline(&start, Ink::new(theme.frame, '·'));

    // A plane cannot hold all the distances of four grids, so the child's place is only near to the truth.
    let weights: Vec<f64> =
        distances.to_child.iter().map(|&distance| 1.0 / (distance as f64 + TINY)).collect();
    let child = weighted_mean(&start, &weights);
    // The bright triangle has its true shape, and shrinks towards the child.
    let shape = triangle.shape(&distances.remaining);
    let anchor = weighted_mean(&shape, &weights);
    let now: Vec<Place> =
        shape.iter().map(|corner| (child.0 + corner.0 - anchor.0, child.1 + corner.1 - anchor.1)).collect();
    for (parent, &corner) in now.iter().enumerate() {
        for &other in &now {
            triangle.pixels.line(corner, between(corner, other, 0.5), Ink::new(theme.series[parent], '█'));
        }
    }
    label_corners(canvas, &mut triangle, area, &start, child);
    let perimeter: usize = distances.between_parents.iter().sum();
    for (&(first, second), &side) in pairs_of(3).iter().zip(&distances.between_parents) {
        // If the parents lie in a line, the longest side is the sum of the others, and its number would only confuse.
        let covers_others = 2 * side == perimeter && !distances.between_parents.contains(&0);
        if side > 0 && !covers_others {
            triangle.label(between(start[first], start[second], 0.5), side.to_string(), theme.muted);
        }
    }
    triangle.draw(canvas);
}

fn label_corners(canvas: &Canvas, triangle: &mut Triangle, area: Rect, parents: &[Place], child: Place) {
    let name = if area.width >= COLUMNS_FOR_NAMES { "parent " } else { "P" };
    triangle.pixels.line(child, child, Ink::new(canvas.theme.given, '*'));
    for (parent, &place) in parents.iter().enumerate() {
        triangle.label(place, format!("{name}{}", parent + 1), canvas.theme.series[parent].bold());
    }
    triangle.label(child, "child", canvas.theme.strong);
}

fn weighted_mean(places: &[Place], weights: &[f64]) -> Place {
    let total: f64 = weights.iter().sum();
    let mut mean = (0.0, 0.0);
    for (place, weight) in places.iter().zip(weights) {
        mean.0 += place.0 * weight / total;
        mean.1 += place.1 * weight / total;
    }
    mean
}
