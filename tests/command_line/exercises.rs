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

/// The child of the sorting crossover, and the number of swaps.
fn sort(mask: &Row, mut parents: Vec<Row>) -> (Row, usize) {
    let mut swaps = 0;
    for at in 0..mask.len() {
        let value = parents[mask[at] - 1][at];
        for row in &mut parents {
            let from = place(row, value);
            row.swap(at, from);
            swaps += usize::from(from != at);
        }
    }
    (parents.remove(0), swaps)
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
        let children: Vec<Row> = if title.starts_with("Sorting") {
            vec![sort(&mask, given.clone()).0]
        } else {
            children.map(|(a, b)| cross(title, &task_numbers, &mask, a, b)).collect()
        };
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

const ALL_TOPICS: &str = "three-parent-sorting,sorting,pmx,order,edge,cycle,one-point,two-point,uniform,swap,insert,\
                          inversion,scramble,roulette,rank,tournament,sus,fitness";

/// The counts that the manual calls the difficulty of a problem, worked out from its printed text.
fn difficulty(title: &str, task: &str, table: &str) -> (usize, usize, usize) {
    let whole = |row: &[f64]| row.iter().map(|&value| value as usize).collect::<Row>();
    let mut given: Vec<Row> = rows(table).iter().map(|row| whole(row)).collect();
    let mask = if table.contains("mask") { given.remove(0) } else { vec![] };
    let task_numbers = whole(&numbers(task));
    let a = &given[0];
    let b = &given[given.len() - 1];
    let length = a.len();
    let name = title.split(' ').next().unwrap();
    let part = match name {
        "Tournament" => task_numbers[0],
        _ if title.ends_with("mutation") || task.starts_with("Copy") => task_numbers[1] - task_numbers[0] + 1,
        _ => 0,
    };
    let mappings = |(a, b): (&Row, &Row)| {
        let kept = task_numbers[0] - 1..task_numbers[1];
        let chain = |at: usize| {
            let values = std::iter::successors(Some(b[at]), |&value| Some(b[place(a, value)]));
            values.take_while(|value| a[kept.clone()].contains(value)).count()
        };
        (0..length).filter(|at| !kept.contains(at)).map(chain).sum::<usize>()
    };
    let is_shared =
        |&at: &usize| [1, length - 1].contains(&place(b, a[at]).abs_diff(place(b, a[(at + 1) % length])));
    let steps = match name {
        "Sorting" => sort(&mask, given.clone()).1,
        "Partially" => mappings((a, b)) + mappings((b, a)),
        "Cycle" => length - sort(&vec![1; length], given.clone()).1,
        "Edge" => (0..length).filter(is_shared).count(),
        _ => 0,
    };
    (length, part, steps)
}

#[test]
fn each_student_gets_different_problems_that_are_equally_hard_and_the_key_works_through_every_child() {
    let desk = Desk::new();
    desk.out(&format!(
        "exercise --students 12 --op {ALL_TOPICS} --seed 987654 --out sheet.txt --key key.txt"
    ));
    let sheet = desk.read("sheet.txt");
    let key = desk.read("key.txt");
    assert!(!sheet.contains("987654") && key.starts_with("Answers to worksheet 987654\n\nstudent  problem"));
    let (table, worked) = key.split_once("\x0c\n").unwrap();
    let mut table = table.lines().skip(3);
    let mut difficulties = BTreeSet::new();
    let mut problems = BTreeSet::new();
    for (student, (page, worked)) in (1..).zip(sheet.split("\x0c\n").zip(worked.split("\x0c\n"))) {
        assert!(page.starts_with(&format!("Student {student}\n\nName: ___")), "{page}");
        let [page, worked] = [page, worked].map(|text| text.split("\n\n").collect::<Vec<_>>());
        for (number, (problem, solution)) in (1..).zip(page[2..].chunks(3).zip(worked[1..].chunks(5))) {
            let title = problem[0].split_once(". ").unwrap().1;
            let task = problem[1].replace('\n', " ");
            let answers = solve(title, &task, problem[2]);
            for answer in &answers {
                let listed = numbers(table.next().unwrap());
                assert_eq!(listed[..2], [f64::from(student), f64::from(number)]);
                assert!(
                    listed.iter().rev().zip(answer.iter().rev()).all(|(a, b)| (a - b).abs() < 0.051),
                    "{task}"
                );
            }
            if problem[2].contains("parent 2") {
                assert_eq!(
                    solution[3].matches("- Position ").count(),
                    answers.concat().len(),
                    "{}",
                    solution[3]
                );
            } else {
                assert!(solution[3].lines().count() >= 2, "{}", solution[3]);
            }
            difficulties.insert((number, difficulty(title, &task, problem[2])));
            problems.insert(problem[1..].concat());
        }
    }
    assert_eq!((problems.len(), difficulties.len(), table.next()), (12 * 18, 18, None), "{difficulties:?}");
}

#[test]
fn a_class_without_a_key_is_told_its_seed_and_too_large_a_class_is_refused() {
    let desk = Desk::new();
    let ran = desk.run("exercise --students 2");
    let seed = numbers(&ran.err)[0];
    assert_eq!(desk.out(&format!("exercise --students 2 --seed {seed}")), ran.out);
    assert!(desk.run("exercise --students 1000 --count 6").err.contains("lower --students"));
}

#[test]
fn a_released_seed_gives_the_same_problems() {
    let sheet = Desk::new().out("exercise --seed 7 --count 19");
    let tables = sheet.split("\n\n").skip(3).step_by(3);
    let last_rows: Vec<Vec<f64>> = tables.map(|table| rows(table).pop().unwrap()).collect();
    assert_eq!(last_rows[18], [5.0, 2.0, 4.0, 7.0, 9.0, 1.0, 3.0, 6.0, 8.0]);
}

#[test]
fn an_answer_is_marked_by_the_exit_status() {
    let desk = Desk::new();
    let letters = "--op order --parent 'ABC|DEFG|HI' --parent ICGHBFEAD";
    let scramble = "--op scramble --parent 112345 --cuts 2-4";
    for (options, answer, status, words) in [
        ("", "1 5 3 4 2 7 6", 0, "Right."),
        ("", "1 5 3 2 4 7 6", 1, "position 4: the child has 4 there, not 2.\n\nPosition 4. "),
        ("", "1 5 3 4 2 7 9", 1, "position 7"),
        ("", "1 5 3", 2, "7 values, not 3"),
        ("", "", 2, "7 values, not 0"),
        ("", "1 5 3 4 2 7 ?", 2, "'?' is no letter"),
        ("", "A B C D E F G", 2, "no parent has A"),
        (letters, "chb|defg|ai", 0, "Right."),
        (letters, "CDGHBFEIA", 1, "is the second child"),
        ("--op one-point --parent '00|00' --parent 1111", "0011", 0, "Right."),
        ("--op one-point --parent '00|00' --parent 1111", "0001", 1, "after the cut"),
        (scramble, "132145", 0, "Right."),
        (scramble, "113145", 1, "position 4"),
        (scramble, "112354", 1, "position 5"),
    ] {
        let ran = desk.run(&format!("crossover {options} --answer '{answer}'"));
        assert_eq!(ran.status, status, "{answer}: {}", ran.err);
        assert!((ran.out.clone() + &ran.err).contains(words), "{answer}: {}{}", ran.out, ran.err);
    }
}
