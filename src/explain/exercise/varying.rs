//! Problems on crossovers and mutations, worked by the sandbox.

use super::{Exercise, cells, table};
use crate::explain::{Sandbox, SandboxOperator as Operator};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;

pub fn draw(operator: Operator, random: &mut Random) -> Option<Exercise> {
    let (length, is_mutation) = (8 + random.below(2), operator.mutator().is_some());
    let parents: Vec<Vec<u8>> =
        (0..*operator.parent_counts().start()).map(|_| parent(operator, length, random)).collect();
    let first = if operator == Operator::OnePoint { 1 } else { 2 + random.below(3) };
    let last = first + 2 + random.below(length - first - 2);
    let has_cuts = is_mutation
        || matches!(operator, Operator::Pmx | Operator::Order | Operator::OnePoint | Operator::TwoPoint);
    let (typed, cuts) =
        (cells(parents.iter().map(|parent| text::joined(parent, " "))), format!("{first}-{last}"));
    let sandbox = Sandbox::new(operator, &typed, None, has_cuts.then_some(&cuts), random.bits()).ok()?;

    let mut frames = sandbox.frames();
    let result = frames.pop()?;
    let shown = |genes: &[u8]| cells(genes.iter().map(|&gene| result.scene.show(gene)));
    let (child, parents) = (shown(&result.child), parents.iter().map(cells).collect::<Vec<_>>());
    let changes = |parent: &Vec<String>| parent.iter().zip(&child).filter(|(old, new)| old != new).count();
    let needs_no_mapping = || (0..length).all(|at| parents.iter().any(|parent| parent[at] == child[at]));
    let spares_an_end = operator == Operator::Scramble
        && [first - 1, last - 1].iter().any(|&end| parents[0][end] == child[end]);
    if parents.iter().any(|parent| changes(parent) < 2)
        || operator == Operator::Pmx && needs_no_mapping()
        || spares_an_end
    {
        return None;
    }

    let positions = || ("position".to_owned(), cells(1..=length));
    let names = if is_mutation { &["parent"][..] } else { &["parent 1", "parent 2"] };
    let mask = matches!(operator, Operator::Sorting | Operator::Uniform | Operator::Edge)
        .then(|| ("mask".into(), cells(sandbox.mask_text().split(' '))));
    let sibling =
        result.sibling.as_deref().filter(|_| !matches!(operator, Operator::Sorting | Operator::Edge));
    let children = match sibling {
        Some(sibling) => vec![("child 1".into(), child.clone()), ("child 2".into(), shown(sibling))],
        None => vec![("child".into(), child.clone())],
    };
    let sources =
        child[first - 1..last].iter().filter_map(|value| parents[0].iter().position(|own| own == value));
    let wanted = if sibling.is_some() {
        "Give both children; for child 2 the parents change places."
    } else {
        "Give the child."
    };
    let steps = frames.iter().filter(|frame| frame.matters).map(|frame| match frame.cursor {
        Some(position) => format!("Position {}. {}", position + 1, frame.sentence),
        None => frame.sentence.clone(),
    });
    Some(Exercise {
        title: if is_mutation {
            format!("{} mutation", operator.name())
        } else {
            frames[0].scene.title.clone()
        },
        task: format!(
            "{} {wanted}",
            task(operator, first, last, &text::joined(sources.map(|at| at + 1), ", "))
        ),
        given: table(
            [positions()].into_iter().chain(mask).chain(cells(names).into_iter().zip(parents.clone())),
        ),
        working: steps.collect(),
        answer: table([positions()].into_iter().chain(children)),
    })
}

/// A permutation, or bits for the crossovers that would break one.
fn parent(operator: Operator, length: usize, random: &mut Random) -> Vec<u8> {
    let mut values: Vec<u8> = (1..=length as u8).collect();
    random.shuffle(&mut values);
    if operator.mutator().is_none() && !operator.needs_permutations() {
        values = values.into_iter().map(|value| value % 2).collect();
    }
    values
}

fn task(operator: Operator, first: usize, last: usize, shuffle: &str) -> String {
    match operator {
        Operator::Sorting => "From left to right, the mask names a parent, and the other matches it with one swap.".into(),
        Operator::Uniform => "The mask names the parent of each position.".into(),
        Operator::Cycle => "Take the cycles from the parents in turn, starting with parent 1 at position 1.".into(),
        Operator::Edge => "The mask ranks the values of parent 1. Start with rank 1. Prefer a neighbour in both parents, then the one \
            with the fewest unused neighbours, then the lower rank. At a dead end, turn the child round if its other end has an \
            unused neighbour, and else take the lowest rank left."
            .into(),
        Operator::Swap | Operator::Inversion => format!("The mutation picks positions {first} and {last}."),
        Operator::Insert => format!("The mutation picks positions {first} and {last}, and moves the second value next to the first."),
        Operator::Scramble => format!("The mutation picks positions {first} and {last}, and its shuffle lists them as {shuffle}."),
        _ => format!("Keep positions {first} to {last} of parent 1."),
    }
}
