//! Tests of `evoku exercise`. They solve the printed problems without evoku's operators, and compare with the key.

use std::collections::BTreeSet;

use crate::desk::Desk;

type Row = Vec<usize>;
/// Gives the row and the column of a cell, from the number of its unit and its place in that unit.
type Unit = fn(usize, usize) -> (usize, usize);

fn numbers(text: &str) -> Vec<f64> {
    text.split([' ', ',', '%', '\n']).filter_map(|word| word.trim_end_matches('.').parse().ok()).collect()
}

/// The numbers of each row under the heading.
fn rows(table: &str) -> Vec<Vec<f64>> {
    table.lines().skip(1).map(|line| numbers(line.split_once("  ").unwrap().1)).collect()
}

fn place(row: &Row, value: usize) -> usize {
    row.iter().position(|&held| held == value).unwrap()
}

/// The child of parents `a` and `b`. The first two numbers of the task are its cuts or positions.
fn cross(title: &str, task_numbers: &Row, mask: &Row, a: &Row, b: &Row) -> Row {
    let length = a.len();
    let mut child = a.clone();
    let kept = || task_numbers[0] - 1..task_numbers[1];
    let outside = || (task_numbers[1]..length).chain(0..task_numbers[0] - 1);
    match title.split(' ').next().unwrap() {
        "Sorting" => {
            let mut both = [a.clone(), b.clone()];
            for at in 0..length {
                let value = both[mask[at] - 1][at];
                for row in &mut both {
                    let from = place(row, value);
                    row.swap(at, from);
                }
            }
            child.clone_from(&both[0]);
        }
        "Partially" => outside().for_each(|at| {
            child[at] = b[at];
            while a[kept()].contains(&child[at]) {
                child[at] = b[place(a, child[at])];
            }
        }),
        "Order" => {
            let missing = b.iter().cycle().skip(task_numbers[1]).filter(|value| !a[kept()].contains(value));
            outside().zip(missing).for_each(|(at, &value)| child[at] = value);
        }
        "Cycle" => {
            let mut open: BTreeSet<usize> = (0..length).collect();
            for parent in [a, b].into_iter().cycle().take(length) {
                let mut at = open.first().copied().unwrap_or(0);
                while open.remove(&at) {
                    child[at] = parent[at];
                    at = place(a, b[at]);
                }
            }
        }
        "Edge" => child = edges(mask, a, b),
        "Uniform" => (0..length).filter(|&at| mask[at] == 2).for_each(|at| child[at] = b[at]),
        "One-point" | "Two-point" => outside().for_each(|at| child[at] = b[at]),
        "Swap" => child.swap(task_numbers[0] - 1, task_numbers[1] - 1),
        "Insert" => {
            let moved = child.remove(task_numbers[1] - 1);
            child.insert(task_numbers[0], moved);
        }
        "Inversion" => child[kept()].reverse(),
        "Scramble" => kept().zip(&task_numbers[2..]).for_each(|(at, from)| child[at] = a[from - 1]),
        other => panic!("{other}"),
    }
    child
}

/// The child of edge crossover.
fn edges(ranks: &Row, a: &Row, b: &Row) -> Row {
    let length = a.len();
    let mut child = Row::new();
    let unused_neighbours = |value, child: &Row| -> Row {
        let both = [a, b].map(|row| [1, length - 1].map(|step| row[(place(row, value) + step) % length]));
        both.concat().into_iter().filter(|other| !child.contains(other)).collect()
    };
    while child.len() < length {
        if child.last().is_some_and(|&last| {
            unused_neighbours(last, &child).is_empty() && !unused_neighbours(child[0], &child).is_empty()
        }) {
            child.reverse();
        }
        let options = child.last().map_or(vec![], |&last| unused_neighbours(last, &child));
        let rank = |value: &usize| ranks[place(a, *value)];
        let preference = |value: &usize| {
            let is_shared = options.iter().filter(|&other| other == value).count() == 2;
            (!is_shared, BTreeSet::from_iter(unused_neighbours(*value, &child)).len(), rank(value))
        };
        let lowest = || a.iter().copied().filter(|value| !child.contains(value)).min_by_key(rank);
        child.extend(options.iter().copied().min_by_key(preference).or_else(lowest));
    }
    child
}

/// Each individual's probability in percent, or how often stochastic universal sampling selects it.
fn select(title: &str, task_numbers: &[f64], scores: &[f64]) -> Vec<f64> {
    let count = scores.len();
    let whole: f64 = scores.iter().sum();
    let weight = |own: usize| match title.split(' ').next().unwrap() {
        "Roulette" => scores[own],
        "Rank" => scores.iter().filter(|&&other| other <= scores[own]).count() as f64,
        "Tournament" => {
            let wins = |set: &u32| {
                set >> own & 1 == 1
                    && (0..count).all(|other| set >> other & 1 == 0 || scores[other] <= scores[own])
            };
            (0..1_u32 << count).filter(|set| set.count_ones() == task_numbers[0] as u32).filter(wins).count()
                as f64
        }
        _ => {
            let start: f64 = scores[..own].iter().sum();
            (0..count)
                .filter(|&arm| {
                    (start..start + scores[own])
                        .contains(&(task_numbers[2] + whole * arm as f64 / task_numbers[1]))
                })
                .count() as f64
        }
    };
    let scale =
        if title.starts_with("Stochastic") { 1.0 } else { 100.0 / (0..count).map(weight).sum::<f64>() };
    (0..count).map(|own| weight(own) * scale).collect()
}

fn solve(title: &str, task: &str, table: &str) -> Vec<Vec<f64>> {
    let whole = |row: &[f64]| row.iter().map(|&value| value as usize).collect::<Row>();
    let mut given: Vec<Row> = rows(table).iter().map(|row| whole(row)).collect();
    if table.starts_with("individual") {
        return vec![select(title, &numbers(task), &rows(table)[0])];
    }
    let answers: Vec<Row> = if title == "Counting fitness" {
        let units: [Unit; 3] = [|u, i| (u, i), |u, i| (i, u), |u, i| (u / 2 * 2 + i / 2, u % 2 * 2 + i % 2)];
        let different = |cell: Unit, unit| {
            (0..4).map(|i| given[cell(unit, i).0][cell(unit, i).1]).collect::<BTreeSet<_>>().len()
        };
        let sums = units.map(|cell| (0..4).map(|unit| different(cell, unit)).sum());
        vec![[&sums[..], &[sums.iter().sum()]].concat()]
    } else {
        let task_numbers = whole(&numbers(task));
        let mask = if table.contains("mask") { given.remove(0) } else { vec![] };
        let a = &given[0];
        let b = &given[given.len() - 1];
        let children = [(a, b), (b, a)].into_iter().take(1 + usize::from(task.contains("both children")));
        let children: Vec<Row> = children.map(|(a, b)| cross(title, &task_numbers, &mask, a, b)).collect();
        assert!(!given.contains(&children[0]), "trivial: {task}\n{table}");
        children
    };
    answers.iter().map(|row| row.iter().map(|&value| value as f64).collect()).collect()
}

#[test]
fn a_thousand_exercises_solved_independently_agree_with_the_key() {
    let desk = Desk::new();
    desk.out("exercise --count 1000 --seed 5 --out sheet.txt --key key.txt");
    let sheet = desk.read("sheet.txt");
    let key = desk.read("key.txt");
    let [problems, answers] = [&sheet, &key].map(|text| text.split("\n\n").skip(1).collect::<Vec<_>>());
    assert_eq!((problems.len(), answers.len()), (3000, 5000));
    assert_eq!(problems.chunks(3).map(|problem| &problem[1..]).collect::<BTreeSet<_>>().len(), 1000);
    for (problem, answer) in problems.chunks(3).zip(answers.chunks(5)) {
        let own = solve(problem[0].split_once(". ").unwrap().1, &problem[1].replace('\n', " "), problem[2])
            .concat();
        let keyed = rows(answer[4]).concat();
        // The small term keeps a half a half, even if the float holds it as a little less.
        let rounded: Vec<f64> = own.iter().map(|number| (number * 10.0 + 1e-9).round() / 10.0).collect();
        assert_eq!(rounded, keyed, "{}", answer.join("\n"));
    }
}

#[test]
fn a_half_is_rounded_up_in_the_key() {
    let desk = Desk::new();
    desk.out("exercise --count 85 --seed 5 --key key.txt");
    let key = desk.read("key.txt");
    let problem = &key[key.find("81. Roulette").unwrap()..key.find("82. Rank").unwrap()];
    assert!(problem.contains("divided by 96") && problem.contains("31.3%"), "30/96 is 31.25%:\n{problem}");
}

#[test]
fn a_sheet_repeats_by_its_seed_and_never_replaces_a_file_unasked() {
    let desk = Desk::new();
    assert_eq!(desk.out("exercise --seed 2"), desk.out("exercise --seed 2"));
    desk.out("exercise --op rank,pmx --out a.tex --key b.md");
    assert!(desk.read("a.tex").ends_with("\\end{document}\n") && desk.read("b.md").contains("| child 2"));
    for (line, cause) in [
        ("--out c.md --key b.md", "exists"),
        ("--out c.md --key ./c.md", "same file"),
        ("--out c.pdf", "LaTeX"),
    ] {
        assert!(desk.run(&format!("exercise {line}")).err.contains(cause), "{line}");
    }
    assert!(!desk.0.path().join("c.md").exists());
}
