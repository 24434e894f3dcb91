//! Exercises on the variation operators, crossover and mutation. The sandbox works out their answers.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{Difficulty, Exercise, row};
use crate::explain::mating::{Frame, cycles_of};
use crate::explain::{Sandbox, SandboxOperator as Operator};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;

/// The first and the last position between the cuts, or the two positions of a mutation. They count from 1.
type Positions = RangeInclusive<usize>;

/// A random exercise, or `None` if it is too easy to show what the operator does.
pub fn random_exercise(operator: Operator, parent_count: usize, random: &mut Random) -> Option<Exercise> {
    let length = 8 + random.below(2);
    let parents: Vec<Vec<u8>> = (0..parent_count).map(|_| random_parent(operator, length, random)).collect();
    let first = if operator == Operator::OnePoint { 1 } else { 2 + random.below(3) };
    let last = first + 2 + random.below(length - first - 2);
    let positions = first..=last;

    let typed_parents: Vec<String> = parents.iter().map(|parent| text::joined(parent, " ")).collect();
    let typed_cuts = format!("{first}-{last}");
    let cuts = if has_cuts(operator) { Some(typed_cuts.as_str()) } else { None };
    let sandbox = Sandbox::new(operator, &typed_parents, None, cuts, random.bits()).ok()?;
    let frames = sandbox.frames();
    let child = child_of(&frames);
    let mask = sandbox.mask_text();
    let leaves_out_a_parent = parent_count == 3 && !['1', '2', '3'].iter().all(|&entry| mask.contains(entry));
    if is_too_easy(operator, &parents, &child, &positions) || leaves_out_a_parent {
        return None;
    }

    let heading = row("position", 1..=length);
    let mut given = vec![heading.clone()];
    if matches!(operator, Operator::Sorting | Operator::Uniform | Operator::Edge) {
        given.push(row("mask", mask.split(' ')));
    }
    for (number, parent) in (1..).zip(&parents) {
        given.push(row(if parent_count == 1 { "parent".into() } else { format!("parent {number}") }, parent));
    }
    let title = match parent_count {
        1 => format!("{} mutation", operator.name()),
        2 => frames[0].inputs.title.clone(),
        _ => "sorting crossover of three parents".into(),
    };
    let part = if has_cuts(operator) { last - first + 1 } else { 0 };
    let mut exercise = Exercise {
        title,
        task: rule(operator, &positions, &parents, &child),
        given,
        working: working(&frames),
        answer: vec![heading],
        difficulty: Difficulty { size: length, part, steps: steps(operator, &frames) },
    };

    let makes_one_child = matches!(operator, Operator::Sorting | Operator::Edge);
    if let Some(exchanged) = sandbox.with_parents_exchanged()
        && !makes_one_child
    {
        let frames = exchanged.frames();
        exercise.task +=
            " This makes child 1. To make child 2, exchange the roles of the parents. Give both children.";
        exercise.working.push(format!(
            "That is child 1. For child 2, parent 1 is {}, and parent 2 is {}.",
            typed_parents[1], typed_parents[0]
        ));
        exercise.working.extend(working(&frames));
        exercise.answer.extend([row("child 1", child), row("child 2", child_of(&frames))]);
        exercise.difficulty.steps += steps(operator, &frames);
    } else {
        exercise.task += " Give the child.";
        exercise.answer.push(row("child", child));
    }
    Some(exercise)
}

/// The finished child, as the numbers that are printed.
fn child_of(frames: &[Frame]) -> Vec<u8> {
    let result = &frames[frames.len() - 1];
    result.child.iter().filter_map(|&gene| result.inputs.show(gene).parse::<u8>().ok()).collect()
}

/// Counts what makes one child harder to work out than another of the same length.
fn steps(operator: Operator, frames: &[Frame]) -> usize {
    let parents = &frames[0].rows;
    let swaps = |frame: &Frame| (0..parents.len()).filter_map(|parent| frame.swap_of(parent)).count();
    // A frame of PMX marks its own position once, and each use of the mapping in both parents.
    let mappings = |frame: &Frame| frame.touched.concat().len() / 2;
    let neighbours = |parent: &[u8]| -> HashSet<(u8, u8)> {
        let pairs = parent.iter().zip(parent.iter().cycle().skip(1));
        pairs.map(|(&left, &right)| (left.min(right), left.max(right))).collect()
    };
    match operator {
        Operator::Sorting => frames.iter().map(swaps).sum(),
        Operator::Pmx => frames.iter().map(mappings).sum(),
        Operator::Cycle => parents[0].len() - cycles_of(&parents[0], &parents[1]).swap_distance(),
        Operator::Edge => neighbours(&parents[0]).intersection(&neighbours(&parents[1])).count(),
        _ => 0,
    }
}

fn is_mutation(operator: Operator) -> bool {
    operator.mutator().is_some()
}

fn has_cuts(operator: Operator) -> bool {
    is_mutation(operator)
        || matches!(operator, Operator::Pmx | Operator::Order | Operator::OnePoint | Operator::TwoPoint)
}

/// A permutation, or a bit string for a crossover whose children need not be permutations.
fn random_parent(operator: Operator, length: usize, random: &mut Random) -> Vec<u8> {
    let mut values: Vec<u8> = (1..=length as u8).collect();
    random.shuffle(&mut values);
    if is_mutation(operator) || operator.needs_permutations() {
        values
    } else {
        values.iter().map(|value| value % 2).collect()
    }
}

fn is_too_easy(operator: Operator, parents: &[Vec<u8>], child: &[u8], positions: &Positions) -> bool {
    let differences = |parent: &Vec<u8>| parent.iter().zip(child).filter(|(old, new)| old != new).count();
    if parents.iter().any(|parent| differences(parent) < 2) {
        return true;
    }
    let is_copied = |index: usize| parents.iter().any(|parent| parent[index] == child[index]);
    match operator {
        // The mapping is the point of PMX, and it is not needed if every value is copied from a parent.
        Operator::Pmx => (0..child.len()).all(is_copied),
        // If a value at either end stays in place, a shorter part was shuffled than the task says.
        Operator::Scramble => is_copied(positions.start() - 1) || is_copied(positions.end() - 1),
        _ => false,
    }
}

/// The sandbox's sentence for each step, with what each swap makes of its parent.
fn working(frames: &[Frame]) -> Vec<String> {
    let steps = frames[..frames.len() - 1].iter().filter(|frame| frame.matters || frame.cursor.is_some());
    let sentence = |frame: &Frame| {
        let swappers = (0..frame.rows.len()).filter(|&parent| frame.swap_of(parent).is_some());
        let state = |parent: usize| {
            format!(" Parent {} is now {}.", parent + 1, frame.inputs.show_all(&frame.rows[parent]))
        };
        frame.sentence_with_position() + &text::joined(swappers.map(state), "")
    };
    steps.map(sentence).collect()
}

/// How to apply the operator, in enough detail that there is only one right answer.
fn rule(operator: Operator, positions: &Positions, parents: &[Vec<u8>], child: &[u8]) -> String {
    let first = *positions.start();
    let last = *positions.end();
    let copy_segment = format!("Copy positions {first} to {last} from parent 1 to the child.");
    match operator {
        Operator::Sorting => "Go through the positions from left to right. At each position, the mask says which \
            parent gives its value to the child. In each parent that has a different value there, swap two \
            values so that it has the same one. Go on with the changed parents."
            .into(),
        Operator::Uniform => "At each position, the mask says which parent gives its value to the child.".into(),
        Operator::Pmx => format!(
            "{copy_segment} At every other position, take the value of parent 2. If that value is among the copied \
             ones, find its position in parent 1, and take the value that parent 2 has there instead. Repeat this \
             until the value is not among the copied ones."
        ),
        Operator::Order => format!(
            "{copy_segment} Fill the other positions with the missing values, in the order in which parent 2 has \
             them. In both parent 2 and the child, begin after position {last}, and go on at position 1 when you \
             reach the end."
        ),
        Operator::Cycle => "A cycle is a set of positions. To find one, begin at the first position that is in no \
            cycle yet. Read the value of parent 2 there, and go to the position where parent 1 has that value. Repeat \
            this until you are back where you began. The child takes the first cycle from parent 1, the second from \
            parent 2, the third from parent 1, and so on."
            .into(),
        Operator::Edge => "Two values are neighbours if they stand next to each other in a parent. The first and the \
            last value of a parent are also neighbours. The mask gives a rank to each value of parent 1. Begin the \
            child with the value of rank 1. Then keep adding an unused neighbour of the child's last value. Prefer \
            one that is its neighbour in both parents, then the one with the fewest unused neighbours, and then the \
            one with the lower rank. If the last value has no unused neighbour but the first value has, reverse the \
            child and go on. If neither has one, add the unused value with the lowest rank."
            .into(),
        Operator::Swap => format!("Swap the values at positions {first} and {last}."),
        Operator::Inversion => format!("Reverse the order of the values at positions {first} to {last}."),
        Operator::Insert => format!(
            "The mutation picks positions {first} and {last}. Move the value at the second of them so that it stands \
             directly after the value at the first. The values between them move one position to the right."
        ),
        Operator::Scramble => {
            let old_position = |value: &u8| Some(parents[0].iter().position(|own| own == value)? + 1);
            let old_positions = text::listed(child[first - 1..last].iter().filter_map(old_position));
            format!(
                "The mutation shuffles the values at positions {first} to {last}. After the shuffle, these positions \
                 hold the values that were at positions {old_positions}, in that order."
            )
        }
        _ => format!("{copy_segment} Copy all other positions from parent 2."),
    }
}
