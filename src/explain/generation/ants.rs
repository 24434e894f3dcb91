//! Narrates the events of the ant colony.

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent, Picture, probability_bar};
use crate::search::trace::{AntChoice, AntEvent, Details, Event};
use crate::sudoku::{Cell, Grid, Shape};
use crate::support::text;

pub fn narrate(labels: &Labels, event: &AntEvent) -> NarratedEvent {
    let shape = labels.generation.shape;
    match event {
        AntEvent::Start { cells, .. } => {
            let sentence = format!(
                "Each ant gets its own copy of the puzzle, in which all forced cells are filled in. It starts on a random cell, and goes on in reading order. Ant 1 starts on {}.",
                shape.name_of(cells[0])
            );
            NarratedEvent::new("the first cells", sentence)
        }
        AntEvent::Choice(choice) => digit_choice(shape, choice),
        &AntEvent::Reward { ant, empty_cells, reward, reward_to_beat } => {
            let to_beat = amount(reward_to_beat);
            let outcome = if reward_to_beat == 0.0 {
                "No grid is stored yet, so this one is stored.".into()
            } else if reward > reward_to_beat {
                format!("That beats the stored grid's {to_beat}, so this grid is stored in its place.")
            } else {
                format!("That does not beat the stored grid's {to_beat}, so the stored grid stays.")
            };
            let sentence = format!(
                "The best of the ants is {}, with {}. Its reward, which is cells / empty cells, is {}. {outcome}",
                labels.name(ant),
                text::counted(empty_cells, "empty cell"),
                amount(reward)
            );
            NarratedEvent::new("the reward", sentence).with(ant, "best", Emphasis::Wins)
        }
        AntEvent::Deposit { rate, reward, pheromone } => {
            let sentence = format!(
                "The pheromone on each digit of the stored grid moves {} of the way to its reward, {}. The picture shows the digit with the most pheromone in each cell.",
                text::percent(*rate),
                amount(*reward)
            );
            NarratedEvent::new("deposit", sentence).showing(Picture::Favoured(pheromone.clone()))
        }
        &AntEvent::LowerReward { before, after } => {
            let digits = text::digits_to_tell_apart([before, after]);
            let [before, after] = [before, after].map(|reward| text::significant(reward, digits));
            let sentence = if before == after {
                format!("The reward of the stored grid stays {before}, because the reward loss is 0.")
            } else {
                format!(
                    "The reward of the stored grid falls from {before} to {after}. So in time a slightly worse grid can take its place, and lead the ants elsewhere."
                )
            };
            let rows = [("before", before), ("after", after)]
                .map(|(time, reward)| (vec![time.to_owned(), reward], Emphasis::Involved));
            NarratedEvent::new("the reward falls", sentence)
                .showing(Picture::Table { headings: vec!["", "reward"], rows: rows.into() })
        }
    }
}

fn digit_choice(shape: Shape, choice: &AntChoice) -> NarratedEvent {
    let mut candidates = choice.candidates.clone();
    candidates.sort_by(|first, second| second.1.total_cmp(&first.1));
    let total: f32 = candidates.iter().map(|(_, pheromone)| pheromone).sum();
    let greediness = choice.greediness as f32;

    let mut rows = Vec::new();
    let mut pheromone_before = 0.0;
    for (rank, &(digit, pheromone)) in candidates.iter().enumerate() {
        let by_greed = if rank == 0 { greediness } else { 0.0 };
        let probability = by_greed + (1.0 - greediness) * pheromone / total;
        let chance = format!(
            "{:>5}% {}",
            text::decimal((probability * 100.0).into(), 1),
            probability_bar(probability)
        );
        let mut emphasis = Emphasis::Involved;
        if digit == choice.digit {
            emphasis = Emphasis::Wins;
            pheromone_before = pheromone;
        }
        rows.push((vec![shape.symbol(digit), amount(pheromone), chance], emphasis));
    }

    let ant = choice.ant + 1;
    let cell = shape.name_of(choice.cell);
    let digit = shape.symbol(choice.digit);
    let decision = if choice.is_greedy {
        format!(
            "Ant {ant} is greedy this time, so in {cell} it takes the digit {digit}: no candidate has more pheromone."
        )
    } else {
        format!("In {cell}, ant {ant} has {} candidates, and draws the digit {digit}.", candidates.len())
    };
    let before = amount(pheromone_before);
    let after = amount(choice.pheromone_after);
    let evaporation = if before == after {
        format!("Its pheromone stays {before}.")
    } else {
        format!("Its pheromone evaporates from {before} to {after}.")
    };
    let propagation = match choice.forced.len() {
        0 => "This forces no other cell.".into(),
        count => format!("This forces {}.", text::counted(count, "other cell")),
    };
    NarratedEvent::new(format!("ant {ant} in {cell}"), format!("{decision} {evaporation} {propagation}"))
        .showing(Picture::Table { headings: vec!["digit", "pheromone", "probability"], rows })
}

fn amount(pheromone: f32) -> String {
    text::significant(pheromone, 3)
}

/// The grid of an ant after these events. An event holds only the cells that it filled, which saves much memory.
pub fn grid_after(events: &[Event], ant: usize) -> Option<Grid> {
    let mut grid = None;
    for event in events {
        let Details::Ants(event) = &event.details else { continue };
        match (event.as_ref(), &mut grid) {
            (AntEvent::Start { puzzle, .. }, _) => grid = Some(puzzle.clone()),
            (AntEvent::Choice(choice), Some(grid)) if choice.ant == ant => {
                for (cell, digit) in filled_by(choice) {
                    grid[cell] = digit;
                }
            }
            _ => {}
        }
    }
    grid
}

fn filled_by(choice: &AntChoice) -> impl Iterator<Item = (Cell, u8)> {
    choice.forced.iter().copied().chain([(choice.cell, choice.digit)])
}
