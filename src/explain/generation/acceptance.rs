//! Narrates a decision between two grids: a new *candidate*, and the *incumbent* that it may replace.

use std::cmp::Ordering;

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent, Picture};
use crate::search::trace::Participant;
use crate::search::{Acceptance, EvenIfWorse};
use crate::support::text;

pub struct Comparison<'a> {
    pub labels: &'a Labels,
    pub candidate: Participant,
    pub incumbent: Participant,
    pub is_accepted: bool,
}

impl Comparison<'_> {
    pub fn narrate(&self, acceptance: Acceptance) -> NarratedEvent {
        let new = self.labels.with_score(self.candidate);
        let old = self.labels.with_score(self.incumbent);
        let relation = self.relation();
        let outcome = self.outcome();
        let event = match acceptance {
            Acceptance::Always(reason) => self.unconditional(reason),
            Acceptance::PersonalBest { .. } => return self.personal_best(),
            Acceptance::Better { takes_ties: false } if self.order().is_eq() => NarratedEvent::new(
                "only if better",
                format!("{new} is as good as {old}, but it would have to be better, so {outcome}."),
            ),
            Acceptance::Penalised { penalty } if penalty > 0 => NarratedEvent::new(
                "with a penalty",
                format!(
                    "{new} has moved some givens, which costs it {penalty} points. It is then compared with {old}, and {outcome}."
                ),
            ),
            Acceptance::Metropolis { temperature, random_number } if self.order().is_lt() => {
                self.metropolis(temperature, random_number)
            }
            _ => NarratedEvent::new("", format!("{new} is {relation} {old}, so {outcome}.")),
        };
        self.mention_both(event)
    }

    /// The incumbent is the first of `nearest`, which are the most similar of `window` random individuals.
    pub fn restricted_tournament(&self, window: u32, nearest: &[(Participant, u32)]) -> NarratedEvent {
        let sentence = format!(
            "Of {} drawn at random, {} is the most similar to {}: they differ in {}. The child is {} it, so {}.",
            text::counted(window as usize, "individual"),
            self.labels.with_score(self.incumbent),
            self.labels.with_score(self.candidate),
            text::counted(nearest[0].1 as usize, "cell"),
            self.relation(),
            self.outcome()
        );
        let mut event = self.mention_both(NarratedEvent::new("restricted tournament", sentence));
        for &(other, distance) in nearest {
            event = event.with(other, format!("distance {distance}"), Emphasis::Involved);
        }
        event
    }

    fn unconditional(&self, reason: EvenIfWorse) -> NarratedEvent {
        let new = self.labels.with_score(self.candidate);
        let old = self.labels.with_score(self.incumbent);
        let sentence = match reason {
            EvenIfWorse::ParticleMoves => {
                format!("Particle {old} moves to {new}. A particle always moves, even to a worse grid.")
            }
            EvenIfWorse::SearchGoesOn => format!(
                "{new} is {} {old}. This search always goes on from the new grid, even if it is worse.",
                self.relation()
            ),
            EvenIfWorse::Repaired => format!("The repaired {new} replaces {old}."),
            EvenIfWorse::Migrant => {
                format!("The migrant, {new}, replaces {old}, which is among the worst of this island.")
            }
            EvenIfWorse::Restart => format!("The restart replaces {old} by {new}, even if that is worse."),
        };
        NarratedEvent::new("always accepted", sentence)
    }

    fn personal_best(&self) -> NarratedEvent {
        let outcome = if self.is_accepted {
            "so it becomes the new personal best"
        } else if self.order().is_eq() {
            "but it would have to be better, so the personal best stays"
        } else {
            "so the personal best stays"
        };
        let sentence = format!(
            "The new position, {}, is {} {}, {outcome}.",
            self.labels.with_score(self.candidate),
            self.relation(),
            self.labels.with_score(self.incumbent)
        );
        let event = NarratedEvent::new("", sentence).about(self.candidate);
        if self.is_accepted {
            let event = event.with(self.candidate, "new personal best", Emphasis::Wins);
            event.with(self.incumbent, "removed", Emphasis::Loses)
        } else {
            let event = event.with(self.candidate, "new position", Emphasis::Involved);
            event.with(self.incumbent, "personal best", Emphasis::Wins)
        }
    }

    fn metropolis(&self, temperature: f64, random_number: f64) -> NarratedEvent {
        let score = |who| self.labels.evaluation(who).score;
        let loss = score(self.incumbent).gain_over(score(self.candidate));
        let shown_loss = text::significant(loss as f32, text::FEWEST_DIGITS);
        let comparison = format!(
            "{} is {shown_loss} worse than {}.",
            self.labels.with_score(self.candidate),
            self.labels.with_score(self.incumbent)
        );
        let outcome = self.outcome();
        if temperature <= 0.0 {
            return NarratedEvent::new(
                "Metropolis rule",
                format!("{comparison} The temperature is 0, so {outcome}."),
            );
        }
        let probability = (-loss / temperature).exp();
        let sentence = format!(
            "{comparison} The probability of accepting it is exp(-{shown_loss} / {}) = {probability:.3}. The random number is {random_number:.3}, so {outcome}.",
            text::significant(temperature as f32, 3)
        );
        NarratedEvent::new("Metropolis rule", sentence)
            .showing(Picture::Chance { probability, random_number })
    }

    fn mention_both(&self, event: NarratedEvent) -> NarratedEvent {
        let kept = if self.is_accepted { self.candidate } else { self.incumbent };
        let dropped = if self.is_accepted { self.incumbent } else { self.candidate };
        event.about(self.candidate).with(kept, "survives", Emphasis::Wins).with(
            dropped,
            "removed",
            Emphasis::Loses,
        )
    }

    fn order(&self) -> Ordering {
        self.labels.compare(self.candidate, self.incumbent)
    }

    fn relation(&self) -> &'static str {
        match self.order() {
            Ordering::Greater => "better than",
            Ordering::Equal => "as good as",
            Ordering::Less => "worse than",
        }
    }

    fn outcome(&self) -> String {
        if !self.is_accepted {
            "it is rejected".into()
        } else if self.labels.holds_one_grid() {
            "it is accepted".into()
        } else {
            format!("it replaces {}", self.labels.name(self.incumbent))
        }
    }
}
