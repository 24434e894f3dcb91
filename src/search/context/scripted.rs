//! Calls into the Lua functions by which a user's script replaces operators.

use super::SearchContext;
use crate::scripting::{AdaptCall, CallContext, Hook, Interpreter, ScriptError};
use crate::search::trace::{EventKind, Operator, SelectionRule};
use crate::search::{Child, Individual, Parent, Population, Score};
use crate::sudoku::UnitKind;
use crate::support::choice::Choice;

impl SearchContext {
    /// Installs another script, or none. It returns whether grids now get other scores than before.
    pub fn set_script(&mut self, interpreter: Option<Interpreter>, units: UnitKind) -> bool {
        let objective_before = self.scripted_objective();
        for (is_scripted, &hook) in self.scripted.iter_mut().zip(Hook::ALL) {
            *is_scripted = interpreter.as_ref().is_some_and(|interpreter| interpreter.script.has(hook));
        }
        self.script = interpreter.map(|interpreter| Box::new((interpreter, units)));
        self.scripted_objective() != objective_before
    }

    /// Everything that a script's objective depends on, if a script defines one.
    fn scripted_objective(&self) -> Option<impl PartialEq + use<>> {
        if !self.is_scripted(Hook::Objective) {
            return None;
        }
        let (interpreter, _) = self.script.as_deref()?;
        Some((interpreter.script.clone(), interpreter.values.clone(), interpreter.error.is_some()))
    }

    /// Resets the Lua state. It must be called before each step.
    pub fn reset_script(&mut self) {
        if let Some((interpreter, _)) = self.script.as_deref_mut() {
            interpreter.reset();
        }
    }

    /// The script's error, if it has failed. The step is then finished without the script, and must be discarded.
    pub fn fault(&self) -> Option<&ScriptError> {
        let (interpreter, _) = self.script.as_deref()?;
        interpreter.error.as_ref()
    }

    /// Calls the script's `adapt`, and returns its changes and what it printed. There is no result after an error.
    pub fn call_adapt(&mut self, input: &AdaptCall) -> Option<(AdaptCall, String)> {
        let (output, printed) = self.call_script(None, |script, context| script.adapt(context, input))?;
        Some((output?, printed))
    }

    /// Stops the script with an error that the run has found in its results.
    pub fn fail_script(&mut self, line: Option<usize>, cause: String) {
        if let Some((interpreter, _)) = self.script.as_deref_mut() {
            interpreter.fail(line, cause);
        }
    }

    /// Scores a population again: by the script's objective if there is one, and otherwise by fitness.
    pub fn rescore(&mut self, population: &mut Population) {
        population.rescore(|individual| {
            self.score_of(individual.genes, Score::of_fitness(individual.evaluation.fitness))
        });
    }

    /// The script's objective if there is one, and otherwise the algorithm's own score. It counts no evaluation.
    #[inline(always)]
    pub fn score_of(&mut self, genes: &[u8], own_score: Score) -> Score {
        if self.is_scripted(Hook::Objective) { self.score_by_script(genes) } else { own_score }
    }

    #[inline(always)]
    pub fn is_scripted(&self, hook: Hook) -> bool {
        self.scripted[hook as usize]
    }

    /// Gives the script the scores among which it selects next. Higher is better.
    pub fn show_scores_to_script(&mut self, scores: impl Iterator<Item = f64>) {
        if self.is_scripted(Hook::Select)
            && let Some((interpreter, _)) = self.script.as_deref_mut()
        {
            interpreter.set_selection_scores(scores);
        }
    }

    /// The index of the score that the script selects, if a script selects. `individual` says whose score that is.
    #[inline(always)]
    pub fn select_by_script<'a>(
        &mut self,
        individual: impl FnOnce(usize) -> Individual<'a>,
    ) -> Option<usize> {
        if self.is_scripted(Hook::Select) { self.call_select(individual) } else { None }
    }

    #[cold]
    #[inline(never)]
    fn call_select<'a>(&mut self, individual: impl FnOnce(usize) -> Individual<'a>) -> Option<usize> {
        let (index, printed) = self.call_script(None, Interpreter::select)?;
        self.tell(|trace| {
            trace.add_selection(trace.participant(individual(index)), SelectionRule::Script(printed.into()));
        });
        Some(index)
    }

    #[inline(always)]
    pub(super) fn cross_by_script<const N: usize>(&mut self, parents: [Parent; N]) -> Child {
        // Without this copy, the caller would keep the parents in memory even when there is no script.
        self.call_cross(Box::new(parents))
    }

    #[cold]
    #[inline(never)]
    #[allow(clippy::boxed_local, clippy::needless_pass_by_value, reason = "the box is the caller's copy")]
    fn call_cross<const N: usize>(&mut self, parents: Box<[Parent; N]>) -> Child {
        let parents = *parents;
        self.count_parents(parents);
        let units = self.mask.units;
        let inputs = parents.map(Parent::for_operator);
        // If the script fails, the step goes on with this copy, which is a valid grid.
        let mut child = Child::copy_of(self.shape, parents[0].genes);
        let result =
            self.call_script(Some(units), |script, context| script.cross(context, &inputs, &mut child.genes));
        self.tell(|trace| {
            trace.add_variation(
                EventKind::Cross,
                Operator::ScriptedCrossover { units },
                &parents,
                child.genes(),
            );
        });
        if let Some(((), printed)) = result {
            self.record_printed("", &printed);
        }
        child
    }

    #[cold]
    #[inline(never)]
    pub(super) fn mutate_by_script(&mut self, genes: &mut [u8], rate: f64, units: UnitKind) {
        if self.random.chance(rate) {
            let result = self.call_script(Some(units), |script, context| script.mutate(context, genes));
            self.tell(|trace| {
                trace.add_variation(EventKind::Mutate, Operator::ScriptedMutation, &[], genes);
            });
            if let Some(((), printed)) = result {
                self.record_printed("", &printed);
            }
        } else if rate > 0.0 {
            self.tell(|trace| {
                trace.add_variation(EventKind::Mutate, Operator::NoMutation { rate }, &[], genes);
            });
        }
    }

    #[cold]
    #[inline(never)]
    fn score_by_script(&mut self, genes: &[u8]) -> Score {
        let result = self.call_script(None, |script, context| script.objective(context, genes));
        let (objective, printed) = result.unwrap_or_default();
        // The output gets a prefix, because it is shown with the event of the operator that ran before.
        self.record_printed("objective: ", &printed);
        Score::of_objective(objective)
    }

    /// Returns the result of the call and what the script printed. The units default to those of the encoding.
    fn call_script<T>(
        &mut self,
        units: Option<UnitKind>,
        call: impl FnOnce(&mut Interpreter, CallContext) -> T,
    ) -> Option<(T, String)> {
        let (interpreter, encoding) = self.script.as_deref_mut()?;
        let units = units.unwrap_or(*encoding);
        let result =
            call(interpreter, CallContext { problem: &self.problem, units, random: &mut self.random });
        self.evaluations += std::mem::take(&mut interpreter.evaluations);
        Some((result, std::mem::take(&mut interpreter.printed)))
    }

    fn record_printed(&mut self, prefix: &str, printed: &str) {
        if !printed.is_empty() {
            self.tell(|trace| trace.add_printed(format!("{prefix}{printed}")));
        }
    }
}
