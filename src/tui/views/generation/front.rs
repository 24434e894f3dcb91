//! The picture of `MULTI_DYN`'s choice: each contender's objective against its distance to the nearest survivor.
//! The best contenders are at the bottom right.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::explain::generation::{Contender, ContenderKind, Labels};
use crate::support::text;
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, flow, split_bottom, split_left, split_top};

const KINDS: [ContenderKind; 4] =
    [ContenderKind::Picked, ContenderKind::NotDominated, ContenderKind::Dominated, ContenderKind::TooNear];

pub fn draw(canvas: &mut Canvas, area: Rect, labels: &Labels, threshold: u32, contenders: &[Contender]) {
    let theme = canvas.theme;
    let mut entries: Vec<Span> = KINDS.iter().map(|&kind| legend_entry(kind, theme)).collect();
    entries.push(canvas.muted(format!("┊ threshold {threshold}")));
    let legend = flow(entries.into_iter().map(Into::into), area.width);
    let (chart, below_chart) = split_bottom(area, legend.len() as u16);
    for (row, line) in (0..).zip(legend) {
        canvas.centre(below_chart, row, line);
    }

    let objectives = || contenders.iter().map(|contender| contender.objective);
    let best = objectives().reduce(f32::min).unwrap_or(0.0);
    let worst = objectives().fold(best, f32::max);
    let farthest = contenders.iter().map(|contender| contender.distance).fold(threshold + 1, u32::max);
    let [best_label, worst_label] = [best, worst].map(|objective| labels.show(objective) + "┤");
    let margin = best_label.chars().count().max(worst_label.chars().count()) as u16;
    let (caption, rest) = split_top(chart, 1);
    let (upper, lower) = split_bottom(rest, 1);
    let (y_axis, plot) = split_left(upper, margin);
    let (_, x_axis) = split_left(lower, margin);
    let last_row = plot.height.saturating_sub(1);

    canvas.put(caption, 0, 0, canvas.muted("objective (lower is better)"));
    for row in 0..plot.height {
        let label = match row {
            _ if row == last_row => best_label.as_str(),
            0 => worst_label.as_str(),
            _ => "│",
        };
        canvas.right(y_axis, row, canvas.muted(label));
    }
    canvas.put(x_axis, 0, 0, canvas.muted("0"));
    canvas.centre(x_axis, 0, canvas.muted("cells to the nearest survivor"));
    canvas.right(x_axis, 0, canvas.muted(farthest.to_string()));

    let column_of = |distance: u32| {
        (f64::from(distance) / f64::from(farthest) * f64::from(plot.width.saturating_sub(1))).round() as u16
    };
    for row in 0..plot.height {
        canvas.put(plot, column_of(threshold), row, canvas.muted("┊"));
    }
    let mut contenders = contenders.to_vec();
    contenders.sort_by_key(|contender| contender.kind);
    for contender in contenders {
        // The worst objective is in row 0.
        let depth = text::fraction_of((worst - contender.objective).into(), (0.0, (worst - best).into()));
        let row = (depth * f64::from(last_row)).round() as u16;
        let (sign, style) = sign(contender.kind, theme);
        canvas.put(plot, column_of(contender.distance), row, Span::styled(sign, style));
    }
}

fn sign(kind: ContenderKind, theme: &Theme) -> (&'static str, Style) {
    match kind {
        ContenderKind::TooNear => ("×", theme.muted),
        ContenderKind::Dominated => ("·", theme.accent.bold()),
        ContenderKind::NotDominated => ("●", theme.warning),
        ContenderKind::Picked => ("◆", theme.success),
    }
}

fn legend_entry(kind: ContenderKind, theme: &Theme) -> Span<'static> {
    let meaning = match kind {
        ContenderKind::TooNear => "too near",
        ContenderKind::Dominated => "dominated",
        ContenderKind::NotDominated => "not dominated",
        ContenderKind::Picked => "survives",
    };
    let (sign, style) = sign(kind, theme);
    Span::styled(format!("{sign} {meaning}"), style)
}
