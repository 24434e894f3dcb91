//! A forecast in words.

use super::{Forecast, ROUNDS};
use crate::experiment::results::Results;
use crate::experiment::statistics::is_significant;
use crate::support::text;

/// How a change compares with no change. A difference counts only if it is significant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    MoreSolved,
    /// About as many copies solve the puzzle, but they get nearer to it, or solve it sooner.
    Better,
    Worse,
    Unclear,
}

impl Effect {
    fn of(changed: &Results, unchanged: &Results) -> Self {
        if is_significant(changed.success().fisher(unchanged.success())) {
            return if changed.compare(unchanged).is_gt() { Self::MoreSolved } else { Self::Worse };
        }
        match changed.against(unchanged) {
            test if !test.is_significant() => Self::Unclear,
            test if test.a > 0.5 => Self::Better,
            _ => Self::Worse,
        }
    }
}

impl Forecast {
    /// Says how the copies are made.
    pub fn introduction(&self) -> String {
        let end = if self.has_new_budget { "with a second budget" } else { "to the end of its budget" };
        let step = text::grouped(self.step);
        let mut words = format!(
            "Copies of this run go on from {} {step} {end}, each with its own random numbers.",
            self.iteration
        );
        if let Some(limit) = self.converted_budget {
            let limit = text::counted(limit as usize, "evaluation");
            words =
                format!("{words} In place of a limit on time or stalling, the budget is taken as {limit}.");
        }
        words
    }

    /// Whether the best change is clearly better than no change.
    pub fn has_advice(&self) -> bool {
        matches!(self.effect_of_winner(), Effect::MoreSolved | Effect::Better)
    }

    /// The conclusions of a finished forecast.
    pub fn verdict(&self) -> Vec<String> {
        let table = self.table();
        let unchanged = table[0].results.success();
        let winner = table.get(1).map(|row| self.label(row)).unwrap_or_default();
        let advice = match self.effect_of_winner() {
            Effect::MoreSolved => {
                format!("With {winner} more copies solve the puzzle, and that is unlikely to be luck.")
            }
            Effect::Better if unchanged.rate() > 0.5 => {
                format!("With {winner} the copies do better, but most solve the puzzle anyway.")
            }
            Effect::Better => {
                format!(
                    "With {winner} the copies do a little better, but not clearly more of them solve the puzzle."
                )
            }
            _ if unchanged.rate() >= 0.9 => {
                "This run needs no help: it will probably solve the puzzle.".into()
            }
            _ => "None of these single changes clearly helps.".into(),
        };
        [advice].into_iter().chain(self.verdict_on_edit()).collect()
    }

    fn effect_of_winner(&self) -> Effect {
        match self.table()[..] {
            [unchanged, winner, ..] if winner.round == ROUNDS.len() => {
                Effect::of(&winner.results, &unchanged.results)
            }
            _ => Effect::Unclear,
        }
    }

    fn verdict_on_edit(&self) -> Option<String> {
        let (step, [without, with]) = self.edit?;
        let without = &self.rows[without];
        let with = &self.rows[with];
        let outcome = match Effect::of(&with.results, &without.results) {
            Effect::MoreSolved | Effect::Better => "helped",
            Effect::Worse => "did harm",
            Effect::Unclear => "made no clear difference",
        };
        Some(format!(
            "Your change at {} {} {outcome}. From there, {} of {} copies solve the puzzle with it and {} without it. Their mean best fitness is {:.1} and {:.1}.",
            self.iteration,
            text::grouped(step),
            with.results.success().successes,
            with.results.success().total,
            without.results.success().successes,
            with.results.mean_fitness(),
            without.results.mean_fitness(),
        ))
    }
}
