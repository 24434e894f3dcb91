//! The questions that a learner can answer before an event is shown: who wins a tournament, and who survives.

use super::narration::Narration;
use super::selection::shown_scores;
use crate::explain::question::{Answer, Form, Question};
use crate::search::Acceptance;
use crate::search::story::Labels;
use crate::search::trace::{Details, Participant, SelectionRule, SurvivalRule};

/// There is one digit key for each choice.
const MOST_CHOICES: usize = 9;
/// The number of wrong answers to a question about survival.
const MOST_LOSERS: usize = 2;

/// The answers to a question, each with the individual that it names.
type Choices = Vec<(Participant, Answer)>;

impl Narration {
    /// The question that an event answers, if the learner can work it out.
    pub fn question(&self, at: usize) -> Option<Question> {
        match &self.events()[at].details {
            Details::Selection { selected, rule: SelectionRule::Tournament { entrants, .. } } => {
                question("Who wins this tournament?".into(), tournament(&self.labels, *selected, entrants)?)
            }
            Details::Survival { kept, dropped, rule } => {
                let (line, _) = self.labels.generation.pseudocode.lines[self.line(at)];
                let text = format!("Which of these survives? The rule is: {}.", line.trim());
                question(text, self.survivors(at, kept, dropped, rule)?)
            }
            _ => None,
        }
    }

    /// The choices are the worst individual that survives, and the best ones that do not.
    fn survivors(
        &self,
        at: usize,
        kept: &[Participant],
        dropped: &[Participant],
        rule: &SurvivalRule,
    ) -> Option<Choices> {
        let labels = &self.labels;
        let survivor = labels.worst_of(kept)?;
        let mut losers = dropped.to_vec();
        match rule {
            SurvivalRule::Acceptance { acceptance: Acceptance::Always(_), .. }
            | SurvivalRule::FirstPopulation
            | SurvivalRule::FreePlace
            | SurvivalRule::Own(..) => return None,
            SurvivalRule::Acceptance { .. } | SurvivalRule::Contest(_) | SurvivalRule::Generational => {}
            SurvivalRule::Elitism => {
                losers = labels.initial_of(self.events()[at].population);
                losers
                    .retain(|&parent| labels.is_removed(parent) && labels.compare(parent, survivor).is_lt());
            }
            SurvivalRule::Truncation | SurvivalRule::BestOfAll | SurvivalRule::SteadyState => {
                // The learner cannot know how a tie is decided.
                losers.retain(|&loser| labels.compare(loser, survivor).is_ne());
            }
        }
        losers.sort_by(|&a, &b| labels.compare(b, a));
        losers.truncate(MOST_LOSERS);

        let is_between_two = matches!(rule, SurvivalRule::Acceptance { .. } | SurvivalRule::Contest(_));
        let mut choices = Vec::new();
        for who in losers.into_iter().chain([survivor]) {
            let remark = if is_between_two { self.narrate(at).sentence } else { self.survival_of(who) };
            choices.push((who, Answer { label: labels.with_score(who), is_right: who == survivor, remark }));
        }
        Some(choices)
    }
}

/// There is no question if every choice is right.
fn question(text: String, mut choices: Choices) -> Option<Question> {
    choices.sort_by_key(|(who, _)| *who);
    choices.dedup_by_key(|(who, _)| *who);
    let answers: Vec<Answer> = choices.into_iter().map(|(_, answer)| answer).collect();
    if answers.iter().all(|answer| answer.is_right) {
        return None;
    }
    Some(Question { text, form: Form::Choice, answers })
}

/// An entrant that ties with the winner counts as right, because only the order of the draw tells them apart.
fn tournament(labels: &Labels, winner: Participant, entrants: &[(Participant, f32)]) -> Option<Choices> {
    let mut scores = shown_scores(labels, entrants);
    let (_, best) = scores.iter().find(|(who, _)| *who == winner)?.clone();
    scores.retain(|(who, _)| *who != winner);
    scores.truncate(MOST_CHOICES - 1);
    scores.push((winner, best.clone()));

    let mut choices = Vec::new();
    for (who, score) in scores {
        let name = labels.name(who);
        let remark = format!("{name} has {score}, but {} has {best}, which is better.", labels.name(winner));
        choices.push((who, Answer { label: format!("{name} ({score})"), is_right: score == best, remark }));
    }
    Some(choices)
}
