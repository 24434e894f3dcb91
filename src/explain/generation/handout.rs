//! A generation as plain text, for printing.

use super::narration::Narration;
use crate::search::Structure;
use crate::search::story::{CellMark, Effect, Grids, MarkedGrid};
use crate::search::trace::{Details, Participant};
use crate::sudoku::{BLANK, Shape, UnitKind};
use crate::support::text;

const PAGE_WIDTH: usize = 100;
const INDENT: &str = "  ";
/// The space between two grids.
const GAP: &str = "    ";
/// Beyond this many, the removed individuals are only counted.
const MOST_REMOVED: usize = 200;

pub fn handout(title: &str, narration: &Narration) -> String {
    let sections = [
        vec![format!("{title}: {}", narration.title())],
        pseudocode(narration),
        population(narration),
        events(narration),
        example(narration),
        summary(narration),
        removed(narration),
    ];
    let sections = sections.iter().filter(|lines| !lines.is_empty());
    text::joined(sections.map(|lines| lines.join("\n")), "\n\n")
}

/// Wraps text to the page. It follows `start`, and its other lines are indented as far.
fn wrapped(start: &str, text: &str) -> String {
    let indent = " ".repeat(start.len());
    textwrap::fill(text, textwrap::Options::new(PAGE_WIDTH).initial_indent(start).subsequent_indent(&indent))
}

fn pseudocode(narration: &Narration) -> Vec<String> {
    let generation = &narration.labels.generation;
    let mut lines = vec![generation.outline.title.to_owned()];
    lines.extend(generation.pseudocode.lines.iter().map(|(line, _)| format!("{INDENT}{line}")));
    lines
}

fn population(narration: &Narration) -> Vec<String> {
    let labels = &narration.labels;
    let score = labels.score_name();
    let better = if labels.has_objective { "lower" } else { "higher" };
    let entries = labels
        .trace()
        .initial_individuals()
        .map(|who| format!("{}={}", labels.label(who), labels.score(who)));
    let mut notation = "Below, r2c5 is the cell in row 2 and column 5.".to_owned();
    if !labels.has_objective {
        notation += " A number in brackets is the fitness.";
    }
    if labels.structure() == Structure::Swarm {
        notation += " A name with * is the personal best of that particle.";
    }
    vec![
        format!(
            "The {score} of each {} before this {} ({better} is better)",
            labels.nouns().member,
            labels.nouns().iteration
        ),
        wrapped(INDENT, &text::joined(entries, "  ")),
        wrapped(INDENT, &notation),
    ]
}

fn events(narration: &Narration) -> Vec<String> {
    // The last event is the summary, which has a section of its own.
    let count = narration.events().len() - 1;
    let digits = count.to_string().len();
    let phase_width = (0..count).map(|at| narration.phase(at).len()).max().unwrap_or(0);
    let mut lines = vec!["What happens".to_owned()];
    for at in 0..count {
        let start = format!("{INDENT}{:>digits$}  {:<phase_width$}  ", at + 1, narration.phase(at));
        lines.push(wrapped(&start, &narration.narrate(at).sentence));
    }
    lines
}

/// The grids of the first event of each phase that changes a grid.
fn example(narration: &Narration) -> Vec<String> {
    let mut lines = Vec::new();
    let mut phases = Vec::new();
    for at in 0..narration.events().len() {
        let phase = narration.phase(at);
        if phases.contains(&phase) || changes_nothing(narration, at) {
            continue;
        }
        let Some(grids) = narration.narrate(at).grids else { continue };
        phases.push(phase);
        if let Some(drawing) = draw_grids(&grids) {
            if !lines.is_empty() {
                lines.push(String::new());
            }
            lines.push(format!("The grids of event {} ({})", at + 1, phase.to_lowercase()));
            lines.extend(drawing);
        }
    }
    lines
}

fn changes_nothing(narration: &Narration, at: usize) -> bool {
    let Details::Variation { variation, .. } = &narration.events()[at].details else {
        return narration.effect(at) == Effect::Nothing;
    };
    variation.after == variation.before
        || variation.parents.iter().any(|parent| parent.genes == variation.after)
}

/// Draws the grids side by side, as many in a row as fit. Returns `None` if even one is too wide for the page.
fn draw_grids(grids: &Grids) -> Option<Vec<String>> {
    let drawn: Vec<Vec<String>> = grids.all.iter().map(|grid| draw_grid(grids.shape, grid)).collect();
    let width = drawn.iter().flatten().map(|line| line.chars().count()).max()?;
    let in_a_row = (PAGE_WIDTH - INDENT.len() + GAP.len()) / (width + GAP.len());
    if in_a_row == 0 {
        return None;
    }
    let mut lines = Vec::new();
    for neighbours in drawn.chunks(in_a_row) {
        for row in 0..neighbours[0].len() {
            let parts = neighbours.iter().map(|grid| format!("{:<width$}", grid[row]));
            lines.push(format!("{INDENT}{}", text::joined(parts, GAP).trim_end()));
        }
    }
    let mut legend = grids.legend(&grids.all);
    legend.retain(|&(mark, _)| sign(mark) != ' ');
    if !legend.is_empty() {
        let entries = legend.iter().map(|(mark, meaning)| format!("{} = {meaning}", sign(*mark)));
        lines.push(wrapped(INDENT, &format!("After a digit: {}.", text::joined(entries, "; "))));
    }
    Some(lines)
}

/// The caption, and then one line for each row.
fn draw_grid(shape: Shape, grid: &MarkedGrid) -> Vec<String> {
    let digits = if shape.is_wide() { 2 } else { 1 };
    let mut lines = vec![grid.caption()];
    for row in 0..shape.side() {
        let cells = shape.unit(UnitKind::Row, row).map(|cell| {
            let symbol = if grid.genes[cell] == BLANK { ".".into() } else { shape.symbol(grid.genes[cell]) };
            format!("{symbol:>digits$}{}", sign(grid.mark(cell)))
        });
        lines.push(text::joined(cells, " "));
    }
    lines
}

/// The character that follows a digit with this mark.
fn sign(mark: CellMark) -> char {
    match mark {
        CellMark::FromParent(parent) => char::from(b'x' + parent as u8),
        CellMark::Shared => 's',
        CellMark::FromNoParent => 'n',
        CellMark::Changed | CellMark::Placed => '*',
        CellMark::Erased => 'e',
        CellMark::Tried => '?',
        CellMark::Empty | CellMark::NotTaken | CellMark::Guessed | CellMark::Given => ' ',
    }
}

fn summary(narration: &Narration) -> Vec<String> {
    let summary = narration.summary();
    let mut lines = summary.table();
    if !lines.is_empty() {
        lines.insert(0, format!("{}:", summary.heading));
    }
    lines.extend(summary.remarks());
    for change in &summary.changes {
        lines.push(format!("{}: from {} to {}", text::capitalised(change.name), change.before, change.after));
    }
    let indented = lines.iter().map(|line| format!("{INDENT}{line}"));
    ["Summary".to_owned()].into_iter().chain(indented).collect()
}

fn removed(narration: &Narration) -> Vec<String> {
    let labels = &narration.labels;
    let removed: Vec<Participant> = labels.trace().everyone().filter(|&who| labels.is_removed(who)).collect();
    if removed.is_empty() {
        return Vec::new();
    }
    let mut lines = vec!["What is removed, and why".to_owned()];
    for &who in removed.iter().take(MOST_REMOVED) {
        lines.push(wrapped(INDENT, &narration.survival_of(who)));
    }
    if removed.len() > MOST_REMOVED {
        lines.push(format!(
            "{INDENT}{} more are removed.",
            text::grouped((removed.len() - MOST_REMOVED) as u64)
        ));
    }
    lines
}
