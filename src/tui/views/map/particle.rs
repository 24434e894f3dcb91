//! A particle and its two bests, as a triangle with the true distances between them.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::operators::distance::hamming;
use crate::sudoku::Grid;
use crate::tui::widgets::canvas::{Canvas, flow, split_bottom};
use crate::tui::widgets::pixels::{Ink, between};
use crate::tui::widgets::triangle::Triangle;

/// The sign and the name of each corner, in the order of the parents of a particle's crossover.
const CORNERS: [(&str, &str); 3] = [("◆", ""), ("N", "neighbourhood best"), ("P", "personal best")];

/// `grids` are the particle, its neighbourhood best and its personal best.
pub fn draw(canvas: &mut Canvas, area: Rect, number: usize, grids: [&Grid; 3]) {
    let theme = canvas.theme;
    let title = format!("◆ Particle #{number}");
    let inside = canvas.panel(area, &title);
    canvas.aside(area, &title, canvas.muted("different cells"));
    let entries = (1..3).map(|corner| {
        Span::styled(format!("{} {}", CORNERS[corner].0, CORNERS[corner].1), theme.series[corner]).into()
    });
    let legend = flow(entries, inside.width);
    let (picture, below) = split_bottom(inside, legend.len() as u16);
    canvas.centre_lines(below, legend);

    let pairs = [(0, 1), (0, 2), (1, 2)];
    let sides = pairs.map(|(first, second)| hamming(grids[first].bytes(), grids[second].bytes()) as usize);
    let mut triangle = Triangle::new(picture, &sides);
    let corners = triangle.corners.clone();
    triangle.outline(&corners, Ink::new(theme.frame, '·'));
    for (corner, &place) in corners.iter().enumerate() {
        triangle.label(place, CORNERS[corner].0, theme.series[corner].bold());
    }
    let total: usize = sides.iter().sum();
    for ((first, second), side) in pairs.into_iter().zip(sides) {
        // If the three lie on one line, the longest side covers the other two, and its number would be misread.
        let covers_the_others = 2 * side == total && !sides.contains(&0);
        if side > 0 && !covers_the_others {
            triangle.label(between(corners[first], corners[second], 0.5), side.to_string(), theme.strong);
        }
    }
    triangle.draw(canvas);
}
