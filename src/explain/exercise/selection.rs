//! Exercises on parent selection: how likely each individual is to become a parent.

use super::{Difficulty, Exercise, row};
use crate::operators::{Selection, Selector};
use crate::support::random::Random;
use crate::support::text;

const MAX_FITNESS: usize = 40;

/// The parts of an exercise that depend on the method of selection.
struct Solved {
    title: &'static str,
    task: String,
    working: Vec<String>,
    /// The name of what is asked for, and one answer for each individual.
    answers: (String, Vec<String>),
}

/// A random exercise, or `None` if every individual has the same answer.
pub fn random_exercise(selection: Selection, random: &mut Random) -> Option<Exercise> {
    let count = 4 + random.below(3);
    let mut possible_fitnesses: Vec<usize> = (1..=MAX_FITNESS).collect();
    let fitnesses = random.sample(&mut possible_fitnesses, count);
    let tournament_size = if selection == Selection::Tournament { 2 + random.below(2) } else { 0 };
    let solved = match selection {
        Selection::Roulette => roulette(fitnesses),
        Selection::Rank => rank(fitnesses),
        Selection::Tournament => tournament(tournament_size, fitnesses),
        Selection::Universal => stochastic_universal_sampling(fitnesses, random),
    };
    let (_, answers) = &solved.answers;
    if answers.iter().all(|answer| *answer == answers[0]) {
        return None;
    }
    let names = row("individual", ('A'..).take(count));
    Some(Exercise {
        title: solved.title.into(),
        task: solved.task,
        given: vec![names.clone(), row("fitness", fitnesses)],
        working: solved.working,
        answer: vec![names, solved.answers],
        difficulty: Difficulty { size: count, part: tournament_size, steps: 0 },
    })
}

const GIVE_PROBABILITIES: &str =
    "For each individual, give the probability that it is selected, as a percentage with one decimal.";

fn roulette(fitnesses: &[usize]) -> Solved {
    Solved {
        title: "roulette selection",
        task: format!(
            "One parent is selected. The probability of each individual is proportional to its fitness. \
             {GIVE_PROBABILITIES}"
        ),
        working: proportional_working("fitness", "fitness values", fitnesses),
        answers: percentages(fitnesses),
    }
}

fn rank(fitnesses: &[usize]) -> Solved {
    let ranks: Vec<usize> = counts_of_worse(fitnesses).iter().map(|worse| worse + 1).collect();
    Solved {
        title: "rank selection",
        task: format!(
            "The individual with the lowest fitness has rank 1, the next has rank 2, and so on. One parent is \
             selected. The probability of each individual is proportional to its rank. {GIVE_PROBABILITIES}"
        ),
        working: proportional_working("rank", "ranks", &ranks),
        answers: percentages(&ranks),
    }
}

fn tournament(size: usize, fitnesses: &[usize]) -> Solved {
    let worse = counts_of_worse(fitnesses);
    // An individual wins once for each way to choose all its opponents from those that are worse.
    let wins: Vec<usize> = worse.iter().map(|&worse| binomial(worse, size - 1)).collect();
    let tournaments = binomial(fitnesses.len(), size);
    Solved {
        title: "tournament selection",
        task: format!(
            "In a tournament, {size} different individuals are drawn at random, and the one with the highest \
             fitness is selected. {GIVE_PROBABILITIES}"
        ),
        working: vec![
            format!("There are {tournaments} possible tournaments, and all are equally likely."),
            "An individual wins a tournament if all the others in it have a lower fitness.".into(),
            format!(
                "Starting with A, the numbers of individuals with a lower fitness are {}.",
                text::listed(worse)
            ),
            format!("So the individuals win {} of the {tournaments} tournaments.", text::listed(&wins)),
        ],
        answers: percentages(&wins),
    }
}

fn stochastic_universal_sampling(fitnesses: &[usize], random: &mut Random) -> Solved {
    let count = fitnesses.len();
    let total: usize = fitnesses.iter().sum();
    let spacing = total as f64 / count as f64;
    // With the added 0.1, no pointer can lie exactly on the border between two segments.
    let first = random.below(total / count) as f64 + 0.1;

    let mut selector = Selector::new(Selection::Universal, 0);
    selector.prepare(fitnesses.iter().map(|&fitness| fitness as f64));
    selector.spin(count, first / spacing);
    let mut times_selected = vec![0; count];
    for _ in 0..count {
        times_selected[selector.pick(random)] += 1;
    }

    let segment_ends = (1..=count).map(|segments| fitnesses[..segments].iter().sum::<usize>());
    let pointers = (0..count).map(|index| text::decimal(first + spacing * index as f64, 2));
    Solved {
        title: "stochastic universal sampling",
        task: format!(
            "On a line that starts at 0, each individual has a segment as long as its fitness: first A, then B, and \
             so on. There are {count} pointers, and the first is at {first:.1}. The distance from one pointer to \
             the next is the sum of the fitness values divided by {count}. Each pointer selects the individual in \
             whose segment it lies. How many times is each individual selected?"
        ),
        working: vec![
            format!("The segments end at {}.", text::listed(segment_ends)),
            format!("The pointers are {total}/{count} apart, so they are at {}.", text::listed(pointers)),
        ],
        answers: row("times selected", times_selected),
    }
}

fn proportional_working(singular: &str, plural: &str, weights: &[usize]) -> Vec<String> {
    let total: usize = weights.iter().sum();
    vec![
        format!("The {plural} are {}. Their sum is {total}.", text::listed(weights)),
        format!("The probability of an individual is its {singular} divided by {total}."),
    ]
}

/// Each weight as a percentage of their sum.
fn percentages(weights: &[usize]) -> (String, Vec<String>) {
    let total: usize = weights.iter().sum();
    let percentage = |&weight: &usize| text::decimal(100.0 * weight as f64 / total as f64, 1) + "%";
    row("probability", weights.iter().map(percentage))
}

/// For each individual, how many have a lower fitness.
fn counts_of_worse(fitnesses: &[usize]) -> Vec<usize> {
    fitnesses.iter().map(|own| fitnesses.iter().filter(|&other| other < own).count()).collect()
}

/// The number of ways to choose `k` things from `n`.
fn binomial(n: usize, k: usize) -> usize {
    let mut ways = 1;
    for chosen in 0..k {
        ways = ways * n.saturating_sub(chosen) / (chosen + 1);
    }
    ways
}
