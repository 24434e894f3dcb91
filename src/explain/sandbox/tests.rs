use super::*;
use crate::explain::handout;
use crate::explain::mating::cycles_of;
use crate::explain::question::{Feedback, Outcome};
use crate::support::document::testing::assert_documented;

fn child(operator: SandboxOperator, parents: &[&str], mask: Option<&str>) -> Result<Vec<u8>> {
    Ok(Sandbox::new(operator, parents, mask, None, 1)?.frames().pop().unwrap().child)
}

#[test]
fn the_example_passes_through_the_papers_states() {
    let frames = Sandbox::new(SandboxOperator::Sorting, &[""; 0], None, None, 1).unwrap().frames();
    assert_eq!(frames[1].rows, [[1, 2, 3, 4, 5, 6, 7], [1, 5, 3, 4, 2, 7, 6], [1, 2, 3, 4, 5, 7, 6]]);
    assert_eq!(frames[2].rows, [[1, 5, 3, 4, 2, 6, 7], [1, 5, 3, 4, 2, 7, 6], [1, 5, 3, 4, 2, 7, 6]]);
    assert_eq!(frames[7].rows, [[1, 5, 3, 4, 2, 7, 6]; 3]);
    assert_eq!(child(SandboxOperator::Implicit, &[], None).unwrap(), [1, 5, 3, 4, 2, 7, 6]);
}

#[test]
fn pmx_follows_its_mapping_twice_over() {
    let child = child(SandboxOperator::Pmx, &["12345", "34251"], Some("1 2 2 1 1"));
    assert_eq!(child.unwrap(), [1, 4, 2, 3, 5]);
}

#[test]
fn what_does_not_fit_is_refused_with_the_reason() {
    use SandboxOperator::{ExtensionRay, MultiCycle, Pmx, Sorting};
    for (operator, parents, mask, reason) in [
        (Sorting, &["1 2 3", "1 2 2"][..], None, "repeats a value"),
        (Sorting, &["1 2 3", "1 2 4"], None, "same values as parent 1"),
        (Pmx, &["1|2|3", "3|2 1"], None, "different places"),
        (Pmx, &["1|2|3", "3 2 1"], Some("3-3"), "other cuts"),
        (Pmx, &["123", "321"], Some("2-4"), "from 1 to 3"),
        (Pmx, &["0110", "1001"], None, "two-point take any values"),
        (MultiCycle, &["1|2|3", "321"], None, "has no cuts"),
        (Sorting, &["1 2 3"], None, "2 or 3 parents"),
        (Sorting, &["1 2 3", "3 2 1"], Some("1 2"), "has 2 entries"),
        (Sorting, &["1 2 3", "3 2 1"], Some("1 2 3"), "from 1 to 2"),
        (Pmx, &["1 2 3 4", "4 3 2 1"], Some("2 1 2 1"), "stand together"),
        (MultiCycle, &["1 2 3", "3 2 1"], Some("2 1 1"), "positions 1 and 3"),
        (ExtensionRay, &["1 2 3", "3 2 1"], Some("3 0 0"), "away from parent 1"),
    ] {
        let error = format!("{:#}", child(operator, parents, mask).unwrap_err());
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn flipping_and_switching_always_leave_a_mask_that_fits() {
    let mut sandbox = Sandbox::new(SandboxOperator::Sorting, &[""; 0], None, None, 1).unwrap();
    for turn in 0..600 {
        match turn % 15 {
            0 => sandbox.next_operator(Direction::Next),
            _ if sandbox.operator.mutator().is_some() => sandbox.redraw(),
            _ => drop(sandbox.flip(turn * 3 % 7)),
        }
        let mut retyped = sandbox.clone();
        retyped.set_mask(&sandbox.mask_text()).unwrap();
        assert_eq!(retyped.child(), sandbox.child());
        assert!(!sandbox.frames().pop().unwrap().child.contains(&0));
    }
}

#[test]
fn the_textbooks_examples_come_out_as_printed_there() {
    let both = ["1 2 3 4 5 6 7 8 9", "9 3 7 8 2 6 5 1 4"];
    for (name, parents, cuts, children) in [
        ("order", &both[..], Some("4-7"), &["3 8 2 4 5 6 7 1 9", "3 4 7 8 2 6 5 9 1"][..]),
        ("pmx", &both, Some("4-7"), &["9 3 2 4 5 6 7 1 8", "1 7 3 8 2 6 5 4 9"]),
        ("cycle", &both, None, &["1 3 7 4 2 6 5 8 9", "9 2 3 8 5 6 7 1 4"]),
        ("insert", &both[..1], Some("2-5"), &["1 2 5 3 4 6 7 8 9"]),
        ("inversion", &both[..1], Some("2-5"), &["1 5 4 3 2 6 7 8 9"]),
        ("swap", &both[..1], Some("2-5"), &["1 5 3 4 2 6 7 8 9"]),
        (
            "order",
            &["ABC|DEFG|HI", "I C G | H B F E | A D"],
            None,
            &["C H B D E F G A I", "C D G H B F E I A"],
        ),
        ("pmx", &["[0, 1, 2, 3]", "(3,2,1,0)"], Some("2-3"), &["3 1 2 0", "0 2 1 3"]),
        ("one-point", &["0000|10000", "110100001"], None, &["0 0 0 0 0 0 0 0 1", "1 1 0 1 1 0 0 0 0"]),
        ("two-point", &["0000 0000", "1111 1111"], Some("3-4"), &["1 1 0 0 1 1 1 1", "0 0 1 1 0 0 0 0"]),
    ] {
        let sandbox = Sandbox::new(SandboxOperator::named(name).unwrap(), parents, None, cuts, 1).unwrap();
        let printed = handout(&sandbox.frames());
        let last: Vec<&str> = printed.lines().rev().step_by(3).take(children.len()).collect();
        assert_eq!(last, children, "{name}");
    }
    let ranks = Some("1 4 7 8 2 3 6 5 9");
    assert_eq!(child(SandboxOperator::Edge, &both, ranks).unwrap()[..6], [1, 5, 6, 2, 8, 7]);
}

#[test]
fn every_operator_accepts_its_child_and_explains_each_wrong_position() {
    for &operator in SandboxOperator::ALL {
        for sandbox in trials(operator).take(10) {
            let child = sandbox.child();
            assert_eq!(sandbox.judge(&show(&child)).unwrap().outcome, Outcome::Right);
            for position in 0..child.len() {
                let mut answer = child.clone();
                answer[position] = 9;
                let Feedback { outcome, text } = sandbox.judge(&show(&answer)).unwrap();
                assert_eq!(outcome, Outcome::Wrong);
                assert!(text.contains(&format!("wrong value is at position {}", position + 1)), "{text}");
                assert!(text.contains("\n  child ") || operator == SandboxOperator::Scramble, "{text}");
            }
        }
    }
}

/// Random parents of eight values under 300 default masks.
fn trials(operator: SandboxOperator) -> impl Iterator<Item = Sandbox> {
    (0..300).map(move |seed| {
        let mut random = Random::new(seed);
        let parent = |_| {
            let mut values: Vec<u8> = (1..=8).collect();
            random.shuffle(&mut values);
            text::joined(values, " ")
        };
        let parents: Vec<String> = (0..*operator.parent_counts().start()).map(parent).collect();
        Sandbox::new(operator, &parents, None, None, seed).unwrap()
    })
}

#[test]
fn a_default_mask_never_just_copies_a_parent() {
    // Cycle crossovers and rays have no choice between parents that are a single cycle.
    for &operator in SandboxOperator::ALL
        .iter()
        .filter(|operator| !matches!(operator.rule(), MaskRule::Cycles | MaskRule::Ray))
    {
        assert!(
            trials(operator).all(|sandbox| !sandbox.parents_in_use().contains(&sandbox.child())),
            "{operator:?}"
        );
    }
}

#[test]
fn the_manual_says_which_operators_are_geometric_in_swaps() {
    let verdict = |sandbox: Sandbox| {
        let (child, swaps) = (sandbox.child(), |from: &[u8], to: &[u8]| cycles_of(from, to).swap_distance());
        match sandbox.parents_in_use() {
            _ if !(1..=8).all(|value| child.contains(&value)) => 2,
            [only] => usize::from(swaps(only, &child) > 1),
            [a, b, ..] => usize::from(swaps(a, &child) + swaps(&child, b) > swaps(a, b)),
            [] => unreachable!(),
        }
    };
    let mut groups = [const { Vec::new() }; 3];
    for &operator in SandboxOperator::ALL.iter().filter(|&&operator| operator != SandboxOperator::Implicit) {
        groups[trials(operator).map(verdict).max().unwrap()].push(format!("`{}`", operator.name()));
    }
    let headings = ["Geometric", "Not geometric", "The child may be no permutation"];
    let lines =
        headings.iter().zip(groups).map(|(heading, names)| format!("- {heading}: {}.", text::listed(names)));
    assert_documented("docs/teaching.md", &text::joined(lines, "\n"));
}
