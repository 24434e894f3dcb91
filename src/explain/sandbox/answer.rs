//! Checks a child that a student has worked out.

use anyhow::{Result, ensure};

use super::{Sandbox, SandboxOperator, show, typed};
use crate::explain::handout::step;
use crate::explain::mating::Frame;
use crate::explain::question::{Feedback, Outcome};
use crate::explain::token;

impl Sandbox {
    /// Says whether the typed child is right. If it is not, explains its first wrong position.
    pub fn judge(&self, typed: &str) -> Result<Feedback> {
        let answer = self.read_answer(typed)?;
        let text = match self.operator {
            SandboxOperator::Scramble => self.mistake_in_scramble(&answer),
            _ => self.mistake_in(&answer),
        };
        Ok(match text {
            Some(text) => Feedback { outcome: Outcome::Wrong, text: format!("Not right. {text}") },
            None => Feedback { outcome: Outcome::Right, text: "Right.".into() },
        })
    }

    fn read_answer(&self, typed: &str) -> Result<Vec<u8>> {
        let parent = &self.parents[0];
        let known = self.parents.concat();
        let (mut answer, _) = typed::parent(typed)?;
        ensure!(answer.len() == parent.len(), "a child has {} values, not {}", parent.len(), answer.len());
        for value in answer.iter_mut().filter(|value| !known.contains(value)) {
            ensure!(
                known.iter().any(|&other| token::is_letter(other) == token::is_letter(*value)),
                "no parent has {}; write the child like the parents, as in \"{}\"",
                show(&[*value]),
                show(parent)
            );
            // A small letter may stand for a capital.
            let is_alike = |other: &&u8| show(&[**other]).eq_ignore_ascii_case(&show(&[*value]));
            *value = *known.iter().find(is_alike).unwrap_or(value);
        }
        Ok(answer)
    }

    fn mistake_in(&self, answer: &[u8]) -> Option<String> {
        let mut steps = self.frames();
        let result = steps.pop()?;
        let position = (0..answer.len()).find(|&position| answer[position] != result.child[position])?;
        let mut paragraphs = vec![format!(
            "The first wrong value is at position {}: the child has {} there, not {}.",
            position + 1,
            show(&result.child[position..=position]),
            show(&answer[position..=position])
        )];
        if result.second_child.as_deref() == Some(answer) {
            let hint =
                "This answer is the second child. To check that, give the parents the other way round.";
            paragraphs.push(hint.into());
        }
        if self.operator == SandboxOperator::Implicit {
            let hint =
                "In the second step, parent 1 is the third parent, and parent 2 is the first step's child.";
            paragraphs.push(hint.into());
        }
        // A mutation decides all positions at once.
        let decides = |frame: &&Frame| {
            self.operator.mutator().is_some()
                || frame.cursor == Some(position)
                || frame.written.contains(&frame.cells()[position])
        };
        paragraphs.extend(steps.iter().filter(decides).map(step));
        Some(paragraphs.join("\n\n"))
    }

    /// A shuffle may give any order, so every order of the values between the cuts is right.
    fn mistake_in_scramble(&self, answer: &[u8]) -> Option<String> {
        let parent = &self.parents[0];
        let cuts = self.cuts()?;
        let mut unused = parent[cuts.clone()].to_vec();
        let is_wrong = |&position: &usize| {
            if !cuts.contains(&position) {
                return answer[position] != parent[position];
            }
            let Some(index) = unused.iter().position(|&value| value == answer[position]) else { return true };
            unused.remove(index);
            false
        };
        Some(format!(
            "The first wrong value is at position {}. Positions {} to {} may hold {} in any order, and the others keep their values.",
            (0..answer.len()).find(is_wrong)? + 1,
            cuts.start() + 1,
            cuts.end() + 1,
            show(&parent[cuts.clone()])
        ))
    }
}
