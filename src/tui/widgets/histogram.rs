//! How many individuals have each fitness.

use ratatui::layout::Rect;

use super::canvas::{Canvas, split_bottom, split_left};
use super::chart::{self, Bounds, Series, Stroke};
use crate::sudoku::Fitness;

pub fn range(fitnesses: &[Fitness]) -> (Fitness, Fitness) {
    fitnesses.iter().fold((Fitness::MAX, 0), |(low, high), &fitness| (low.min(fitness), high.max(fitness)))
}

/// The bars that hold one of `marked` stand out. Returns the count of the tallest.
pub fn draw(canvas: &mut Canvas, inside: Rect, fitnesses: &[Fitness], marked: &[Fitness]) -> u32 {
    let (plot, axis) = split_bottom(inside, 1);
    let (low, high) = range(fitnesses);
    let values = usize::from(high - low) + 1;
    let per_bar = values.div_ceil(plot.width.max(1).into());
    let mut counts = vec![0_u32; values.div_ceil(per_bar)];
    for &fitness in fitnesses {
        counts[usize::from(fitness - low) / per_bar] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(1);

    let pitch = (plot.width / counts.len() as u16).clamp(1, 12);
    let bounds = Bounds { span: 1.0, low: 0.0, high: tallest.into() };
    let mut labelled_to = 0;
    for (bar, &count) in (0..).zip(&counts) {
        let column = split_left(split_left(plot, bar * pitch).1, pitch - u16::from(pitch > 2)).0;
        let holds = |fitness: &Fitness| {
            fitness.checked_sub(low).is_some_and(|above| usize::from(above) / per_bar == usize::from(bar))
        };
        if count > 0 {
            let level = Series {
                points: vec![(0.0, count.into()), (1.0, count.into())],
                style: match marked {
                    [] => canvas.theme.accent,
                    _ if marked.iter().any(holds) => canvas.theme.accent,
                    _ => canvas.theme.frame,
                },
                stroke: Stroke::Solid,
            };
            chart::sparkline(canvas, column, &[level], bounds);
        }
        let label = (usize::from(low) + usize::from(bar) * per_bar).to_string();
        if bar * pitch >= labelled_to && bar * pitch + label.len() as u16 <= axis.width {
            labelled_to = bar * pitch + label.len() as u16 + 1;
            canvas.put(axis, bar * pitch, 0, canvas.muted(label));
        }
    }
    tallest
}
