//! "Who wins this tournament?" and "Who survives?"

use super::labels::Labels;
use super::narration::Narration;
use super::variation::figure;
use crate::explain::question::{Answer, Form, Question};
use crate::search::Acceptance;
use crate::search::trace::{Details, Participant, SelectionRule, SurvivalRule};

/// One for each digit key.
const MOST_CHOICES: usize = 9;

impl Narration {
    /// The question that an event answers, if the learner can work it out.
    pub fn question(&self, at: usize) -> Option<Question> {
        let (text, mut answers) = match &self.events()[at].details {
            Details::Selection { selected: parents, rule: SelectionRule::Tournament { entrants, .. } } => {
                ("Who wins this tournament?".into(), tournament(&self.labels, parents[0], entrants)?)
            }
            Details::Survival { kept, dropped, rule: reason } => {
                let text = format!("Which of these survives? The rule is: {}.", self.rule(at));
                (text, self.survivors(at, kept, dropped, reason)?)
            }
            _ => return None,
        };
        answers.sort_by_key(|(id, _)| *id);
        answers.dedup_by_key(|(id, _)| *id);
        let answers: Vec<Answer> = answers.into_iter().map(|(_, answer)| answer).collect();
        answers.iter().any(|answer| !answer.is_right).then_some(Question {
            text,
            form: Form::Choice,
            answers,
        })
    }

    fn rule(&self, at: usize) -> &'static str {
        self.labels.generation.pseudocode.lines[self.line(at)].0.trim()
    }

    /// The weakest that stays, against the strongest that do not.
    fn survivors(
        &self,
        at: usize,
        kept: &[Participant],
        dropped: &[Participant],
        reason: &SurvivalRule,
    ) -> Option<Vec<(Participant, Answer)>> {
        let labels = &self.labels;
        let stays = kept.iter().copied().min_by(|&a, &b| labels.compare(a, b))?;
        let mut others: Vec<Participant> = match reason {
            SurvivalRule::Acceptance { acceptance: Acceptance::Always(_), .. } => {
                return None;
            }
            SurvivalRule::Acceptance { .. }
            | SurvivalRule::RestrictedTournament { .. }
            | SurvivalRule::Generational => dropped.to_vec(),
            SurvivalRule::Elitism => {
                let dies = |&id: &Participant| {
                    labels.fate(id).is_some_and(|fate| !fate.survives) && labels.compare(id, stays).is_lt()
                };
                labels.group(self.events()[at].population)[0].iter().copied().filter(dies).collect()
            }
            SurvivalRule::Truncation | SurvivalRule::BestOfAll | SurvivalRule::SteadyState => {
                dropped.iter().copied().filter(|&id| labels.compare(id, stays).is_ne()).collect()
            }
            _ => return None,
        };
        others.sort_by(|&a, &b| labels.compare(b, a));
        let answer = |id: Participant| {
            let remark = if matches!(
                reason,
                SurvivalRule::Acceptance { .. } | SurvivalRule::RestrictedTournament { .. }
            ) {
                self.narrate(at).sentence
            } else {
                self.fate(id)
            };
            (id, Answer { label: labels.with_score(id), is_right: id == stays, remark })
        };
        Some(others.into_iter().take(2).chain([stays]).map(answer).collect())
    }
}

/// Whoever ties with the winner counts as right, as only the order of the draw tells them apart.
fn tournament(
    labels: &Labels,
    winner: Participant,
    entrants: &[(Participant, f32)],
) -> Option<Vec<(Participant, Answer)>> {
    let &(_, best) = entrants.iter().find(|(id, _)| *id == winner)?;
    let answer = |&(id, score): &(Participant, f32)| {
        let remark = format!(
            "{} has {}, which {}'s {} beats.",
            labels.name(id),
            figure(score),
            labels.name(winner),
            figure(best)
        );
        (
            id,
            Answer {
                label: format!("{} ({})", labels.name(id), figure(score)),
                is_right: score.total_cmp(&best).is_eq(),
                remark,
            },
        )
    };
    Some(
        entrants
            .iter()
            .filter(|(id, _)| *id != winner)
            .take(MOST_CHOICES - 1)
            .chain([&(winner, best)])
            .map(answer)
            .collect(),
    )
}
