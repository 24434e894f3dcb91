//! Problems on the chances of being chosen as a parent.

use super::{Exercise, cells, table};
use crate::operators::{Selection, Selector};
use crate::support::random::Random;
use crate::support::text;

/// A task, its working, and the answer's row.
type Worked = (String, Vec<String>, (&'static str, Vec<String>));

pub fn draw(selection: Selection, random: &mut Random) -> Option<Exercise> {
    let (mut all, count) = ((1..=40).collect::<Vec<usize>>(), 4 + random.below(3));
    let scores = random.sample(&mut all, count);
    let ranks: Vec<usize> =
        scores.iter().map(|own| scores.iter().filter(|&other| other <= own).count()).collect();
    let (title, (task, working, answer)) = match selection {
        Selection::Roulette => {
            ("roulette selection", wheel("in proportion to its fitness", "fitnesses", scores))
        }
        Selection::Rank => {
            ("rank selection", wheel("in proportion to its rank, the worst being 1", "ranks", &ranks))
        }
        Selection::Tournament => ("tournament selection", tournament(2 + random.below(2), &ranks)),
        Selection::Universal => ("stochastic universal sampling", universal(scores, random)),
    };
    let names = || ("individual", cells((b'A'..).take(count).map(char::from)));
    answer.1.iter().any(|other| *other != answer.1[0]).then(|| Exercise {
        title: title.into(),
        task,
        given: table([names(), ("fitness", cells(scores))]),
        working,
        answer: table([names(), answer]),
    })
}

fn chances(shares: &[usize]) -> (&'static str, Vec<String>) {
    let whole: usize = shares.iter().sum();
    ("chance", cells(shares.iter().map(|&share| format!("{:.1}%", 100.0 * share as f64 / whole as f64))))
}

fn wheel(rule: &str, what: &str, widths: &[usize]) -> Worked {
    let whole: usize = widths.iter().sum();
    let working = vec![
        format!("The {what} are {}, which add up to {whole}.", text::listed(widths)),
        format!("Each chance is one of them divided by {whole}."),
    ];
    (
        format!("One parent is chosen, each individual {rule}. Give each one's chance."),
        working,
        chances(widths),
    )
}

fn tournament(size: usize, ranks: &[usize]) -> Worked {
    let ways =
        |from: usize| (0..size - 1).fold(1, |ways, taken| ways * from.saturating_sub(taken) / (taken + 1));
    let wins: Vec<usize> = ranks.iter().map(|rank| ways(rank - 1)).collect();
    let working = vec![
        format!("There are {} different tournaments, all equally likely.", wins.iter().sum::<usize>()),
        format!(
            "An individual wins those in which all others are worse. They have {} worse ones.",
            text::listed(ranks.iter().map(|rank| rank - 1))
        ),
        format!("So they win {} tournaments.", text::listed(&wins)),
    ];
    (
        format!(
            "{size} different individuals are drawn at random, and the fittest wins. Give each one's chance."
        ),
        working,
        chances(&wins),
    )
}

fn universal(scores: &[usize], random: &mut Random) -> Worked {
    let (arms, whole) = (scores.len(), scores.iter().sum::<usize>());
    // At this distance no arm can point at the very edge of a slice.
    let (gap, first) = (whole as f64 / arms as f64, random.below(whole / arms) as f64 + 0.1);
    let (mut selector, mut counts) = (Selector::default(), vec![0; arms]);
    selector.prepare(Selection::Universal, 0, scores.iter().map(|&score| score as f64));
    selector.spin(arms, first / gap);
    (0..arms).for_each(|_| counts[selector.pick(random) as usize] += 1);
    let ends = (1..=arms).map(|slices| scores[..slices].iter().sum::<usize>());
    let working = vec![
        format!("The slices end at {}.", text::listed(ends)),
        format!(
            "The arms are {whole}/{arms} apart, and point at {}.",
            text::listed((0..arms).map(|arm| format!("{:.2}", first + gap * arm as f64)))
        ),
    ];
    let task = format!(
        "Lay the fitnesses end to end from 0, starting with A. Of {arms} evenly spaced arms, the first points at {first:.1}. How often is each individual chosen?"
    );
    (task, working, ("times", cells(counts)))
}
