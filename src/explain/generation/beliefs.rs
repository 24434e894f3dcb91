//! Narrates the events of belief propagation.

use super::narrated_event::{Emphasis, NarratedEvent, Picture, probability_bar};
use crate::operators::beliefs::{Estimate, most_likely};
use crate::search::trace::BeliefEvent;
use crate::sudoku::{Cell, Shape, UnitKind};
use crate::support::text;

pub fn narrate(shape: Shape, event: &BeliefEvent) -> NarratedEvent {
    match event {
        BeliefEvent::Cell { cell, before, after } => updated_cell(shape, *cell, before, after),
        BeliefEvent::Sweep { certainty, favoured } => {
            let sentence = format!(
                "The sweep has updated every box. The certainty, which is the mean probability of the most likely choices, is now {}.",
                percent(*certainty)
            );
            NarratedEvent::new("the most likely digits", sentence)
                .showing(Picture::Favoured(favoured.clone()))
        }
        &BeliefEvent::Reinforcement { before, after, gain, wanted_gain } => {
            reinforcement(before, after, gain, wanted_gain)
        }
    }
}

fn updated_cell(shape: Shape, cell: Cell, before: &[Estimate], after: &[Estimate]) -> NarratedEvent {
    let favourite = most_likely(after).map_or(0, |estimate| estimate.value);
    let mut candidates: Vec<(&Estimate, &Estimate)> = before.iter().zip(after).collect();
    candidates.sort_by(|first, second| second.1.probability.total_cmp(&first.1.probability));

    let mut rows = Vec::new();
    for (old, new) in candidates {
        let bar = probability_bar(new.probability);
        let row = vec![
            shape.symbol(new.value),
            percent(old.probability.into()),
            percent(new.probability.into()),
            bar,
        ];
        rows.push((row, if new.value == favourite { Emphasis::Wins } else { Emphasis::Involved }));
    }
    let name = shape.name_of(cell);
    let sentence = format!(
        "In box {}, each missing digit becomes more likely where other digits and boxes compete less. {name} changes most, and its most likely digit is {}.",
        shape.locate(UnitKind::Box, cell).0 + 1,
        shape.symbol(favourite)
    );
    let picture = Picture::Table { headings: vec!["digit", "before", "after", ""], rows };
    NarratedEvent::new(format!("probabilities in {name}"), sentence).showing(picture)
}

fn reinforcement(before: f64, after: f64, gain: f64, wanted_gain: f64) -> NarratedEvent {
    let reason = if gain < wanted_gain { "less" } else { "more" };
    let result = if after > before {
        "rises, which sharpens the estimates"
    } else if after < before {
        "falls, which evens the estimates out"
    } else {
        "stays at its lowest"
    };
    let sentence = format!("The certainty gained {reason} than was wanted, so the reinforcement {result}.");
    let row = |label: &str, figure: String| (vec![label.to_owned(), figure], Emphasis::Involved);
    let rows = vec![
        row("wanted gain", format!("{:+.3}%", wanted_gain * 100.0)),
        row("actual gain", format!("{:+.3}%", gain * 100.0)),
        row("reinforcement before", format!("{before:+.4}")),
        row("reinforcement after", format!("{after:+.4}")),
    ];
    NarratedEvent::new("reinforcement", sentence)
        .showing(Picture::Table { headings: vec!["quantity", "value"], rows })
}

fn percent(probability: f64) -> String {
    text::decimal(probability * 100.0, 1) + "%"
}
