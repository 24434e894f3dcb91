//! The distances between the parents and the finished child, as numbers and, if there is room, as a drawing.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::explain::mating::Distances;
use crate::tui::widgets::canvas::{Canvas, centred, split_bottom};
use crate::tui::widgets::dots::{Dots, Place, between};

/// The rows that the panel needs, and the most that it can use.
pub const ROWS: (u16, u16) = (7, 16);
/// The rows that the drawing of a triangle needs.
const TRIANGLE_ROWS: u16 = 5;
/// The columns of the list of distances.
const LIST_COLUMNS: u16 = 27;
/// Keeps a division from being by zero.
const TINY: f64 = 1e-9;

pub fn draw(canvas: &mut Canvas, area: Rect, distances: &Distances) {
    let inside = canvas.panel(area, &format!("Distance in {}", distances.metric.name()));
    canvas.footnote_that_fits(
        area,
        ["of the finished child", "when finished"].map(|words| canvas.muted(words).into()),
    );
    let lines = list(canvas, distances, inside.width.min(LIST_COLUMNS).into());
    let is_segment = distances.to_child.len() == 2 && distances.lies_between();
    let spare_rows = inside.height.saturating_sub(lines.len() as u16);
    let drawing_rows = if is_segment {
        spare_rows.min(3)
    } else if spare_rows >= TRIANGLE_ROWS && !are_three_in_a_line(distances) {
        spare_rows.min(ROWS.1)
    } else {
        0
    };
    let used = centred(inside, inside.width, drawing_rows + lines.len() as u16);
    let (above, below) = split_bottom(used, lines.len() as u16);
    for (row, line) in (0..).zip(lines) {
        canvas.centre(below, row, line);
    }
    if drawing_rows > 0 {
        draw_points(canvas, above, distances);
    }
}

/// Three parents in a line make no triangle, so the child could not be drawn in a true place among them.
fn are_three_in_a_line(distances: &Distances) -> bool {
    match distances.between_parents[..] {
        [a, b, c] => a + b + c == 2 * a.max(b).max(c),
        _ => false,
    }
}

/// One line for each distance. For two parents, two more lines say whether the child lies between them.
fn list(canvas: &Canvas, distances: &Distances, columns: usize) -> Vec<Line<'static>> {
    let entry = |label: String, distance: usize, style| {
        let number_columns = columns.saturating_sub(label.len());
        Line::from(vec![Span::styled(label, style), canvas.strong(format!("{distance:>number_columns$}"))])
    };
    let mut lines = Vec::new();
    for (parent, &distance) in distances.to_child.iter().enumerate() {
        lines.push(entry(format!("parent {} to child", parent + 1), distance, canvas.theme.series[parent]));
    }
    if let (&[first, second], &[direct]) = (&distances.to_child[..], &distances.between_parents[..]) {
        let (sign, conclusion) = if distances.lies_between() {
            ('=', "It lies between them.")
        } else {
            ('>', "It is not between.")
        };
        lines.push(entry("parent 1 to 2".into(), direct, canvas.theme.base));
        lines.push(canvas.strong(format!("{first} + {second} {sign} {direct}")).into());
        lines.push(canvas.muted(conclusion).into());
    }
    lines
}

/// Draws the parents with their true distances, and a line from each that grows towards the child.
fn draw_points(canvas: &mut Canvas, area: Rect, distances: &Distances) {
    let theme = canvas.theme;
    let mut dots = Dots { canvas, area };
    let (width, height) = dots.size();
    let (parents, child) = match (&distances.between_parents[..], &distances.to_child[..]) {
        (&[direct], &[first, second]) if !distances.lies_between() => {
            let [parent_1, parent_2, child] = triangle([direct, first, second], (width, height));
            (vec![parent_1, parent_2], child)
        }
        (&[a, b, c], to_child) => {
            let parents = triangle([a, b, c], (width, height)).to_vec();
            let child = weighted_mean(&parents, to_child);
            (parents, child)
        }
        (_, to_child) => {
            let parents = vec![(2.0, height / 2.0), (width - 2.0, height / 2.0)];
            let child = weighted_mean(&parents, to_child);
            (parents, child)
        }
    };
    for (index, &parent) in parents.iter().enumerate() {
        for &other in &parents[index + 1..] {
            dots.line(parent, other, 1.0, theme.frame);
        }
    }
    for (index, &parent) in parents.iter().enumerate() {
        let fraction = distances.covered[index] as f64 / distances.to_child[index].max(1) as f64;
        dots.line(parent, between(parent, child, fraction), 1.0, theme.series[index]);
    }
    let mut labels = Vec::new();
    for (index, &parent) in parents.iter().enumerate() {
        labels.push((parent, Span::styled(format!("P{}", index + 1), theme.series[index].bold())));
    }
    labels.push((child, Span::styled("child", theme.strong.reversed())));
    dots.label_all(labels);
}

/// The mean of the parents' places, in which a nearer parent counts more.
///
/// On a segment this is exact. A plane cannot hold all the distances of four grids, so in a triangle it is not.
fn weighted_mean(parents: &[Place], distances: &[usize]) -> Place {
    let mut x = 0.0;
    let mut y = 0.0;
    let mut total_weight = 0.0;
    for (place, &distance) in parents.iter().zip(distances) {
        let weight = 1.0 / (distance as f64 + TINY);
        x += weight * place.0;
        y += weight * place.1;
        total_weight += weight;
    }
    (x / total_weight, y / total_weight)
}

/// The corners of a triangle whose sides join the corners 0 and 1, 0 and 2, and 1 and 2.
///
/// The longest side lies level, and the triangle is as large as fits.
fn triangle(sides: [usize; 3], (width, height): Place) -> [Place; 3] {
    let side = |first: usize, second: usize| sides[first + second - 1] as f64;
    let apex = (0..3).max_by_key(|&apex| sides[2 - apex]).unwrap_or(0);
    let (left, right) = [(1, 2), (0, 2), (0, 1)][apex];
    let base = side(left, right).max(TINY);
    let along = (side(left, apex).powi(2) - side(right, apex).powi(2) + base * base) / (2.0 * base);
    let rise = (side(left, apex).powi(2) - along * along).max(0.0).sqrt();
    let scale = ((width - 4.0) / base.max(1.0)).min((height - 3.0).max(0.0) / rise.max(TINY));
    let origin = ((width - scale * base) / 2.0, f64::midpoint(height, scale * rise));
    let mut corners = [origin; 3];
    corners[right].0 += scale * base;
    corners[apex] = (origin.0 + scale * along, origin.1 - scale * rise);
    corners
}
