//! The ways through the workbench where a script stands in for an operator.

use super::SearchContext;
use crate::operators::Parent;
use crate::operators::record::{Cause, ParentRecord, Stage};
use crate::scripting::{Hook, Interpreter, ScriptError, Setting};
use crate::search::trace::Trace;
use crate::search::trace::event::{Choice, Id};
use crate::search::{Individual, Population, Score};
use crate::sudoku::UnitKind;
use crate::support::choice::Choice as _;

impl SearchContext {
    /// Takes on another script, or none. Says whether that changes what grids score.
    pub fn employ(&mut self, interpreter: Option<Interpreter>, units: UnitKind) -> bool {
        let objective = |search: &Self| {
            let (interpreter, _) =
                search.script.as_deref().filter(|_| search.is_scripted(Hook::Objective))?;
            Some((interpreter.script.clone(), interpreter.values.clone(), interpreter.fault.is_some()))
        };
        let before = objective(self);
        self.scripted = std::array::from_fn(|hook| {
            interpreter.as_ref().is_some_and(|new| new.script.has(Hook::ALL[hook]))
        });
        self.script = interpreter.map(|interpreter| Box::new((interpreter, units)));
        objective(self) != before
    }

    /// Due before each step.
    pub fn reset_script(&mut self) {
        if let Some(script) = &mut self.script {
            script.0.forget();
        }
    }

    /// After a fault the step is finished without the script, and is of no use.
    pub fn fault(&self) -> Option<&ScriptError> {
        self.script.as_ref()?.0.fault.as_ref()
    }

    #[inline(always)]
    pub fn is_scripted(&self, hook: Hook) -> bool {
        self.scripted[hook as usize]
    }

    /// Names the scores among which a script's next choices are made. Higher is better.
    pub fn offer(&mut self, scores: impl Iterator<Item = f64>) {
        if self.is_scripted(Hook::Select)
            && let Some(script) = &mut self.script
        {
            script.0.offer(scores);
        }
    }

    /// A place among the scores on offer, if a script selects. `id` names it for the journal.
    #[inline(always)]
    pub fn select_by_script(&mut self, id: impl FnOnce(&Trace, usize) -> Id) -> Option<usize> {
        if self.is_scripted(Hook::Select) { self.ask_script_to_select(id) } else { None }
    }

    #[cold]
    #[inline(never)]
    fn ask_script_to_select(&mut self, id: impl FnOnce(&Trace, usize) -> Id) -> Option<usize> {
        let (place, printed) = self.run_script(None, |script, setting, _| script.select(setting))?;
        self.note(|trace| trace.choose([id(trace, place)], Choice::Script(printed.into())));
        Some(place)
    }

    /// Scores a population anew: by the script, or else by `own`.
    pub fn rescore_with(&mut self, population: &mut Population, mut own: impl FnMut(Individual) -> Score) {
        let is_scripted = self.is_scripted(Hook::Objective);
        population.rescore(|member| {
            let scripted = is_scripted
                .then(|| self.run_script(None, |script, setting, _| script.objective(setting, member.genes)));
            scripted.flatten().map_or_else(|| own(member), |(objective, _)| Score::of_objective(objective))
        });
    }

    pub fn rescore(&mut self, population: &mut Population) {
        self.rescore_with(population, |member| Score::of_fitness(member.evaluation.fitness));
    }

    #[cold]
    #[inline(never)]
    pub(super) fn cross_by_script(&mut self, parents: &[Parent]) {
        let units = self.plan.units;
        let done =
            self.run_script(Some(units), |script, setting, child| script.cross(setting, parents, child));
        self.note_stage(|search| Stage::Script {
            units,
            parents: parents.iter().map(ParentRecord::from).collect(),
            child: search.child().to_vec(),
        });
        self.note_printed(done);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn mutate_by_script(&mut self, rate: f64, units: UnitKind) {
        if self.random.chance(rate) {
            let done = self.run_script(Some(units), Interpreter::mutate);
            self.note_change(Cause::Script);
            self.note_printed(done);
        } else if rate > 0.0 {
            self.note_change(Cause::NoMutation);
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn score_child_by_script(&mut self) -> Score {
        let done = self.run_script(None, |script, setting, child| script.objective(setting, child));
        // It is told with the child's last stage, which is another part's.
        let own =
            |printed: String| if printed.is_empty() { printed } else { format!("objective: {printed}") };
        let done = done.map(|(objective, printed)| (objective, own(printed)));
        Score::of_objective(self.note_printed(done).unwrap_or(0.0))
    }

    /// The result, and what was printed. `work` also gets the child.
    fn run_script<T>(
        &mut self,
        units: Option<UnitKind>,
        work: impl FnOnce(&mut Interpreter, Setting, &mut [u8]) -> T,
    ) -> Option<(T, String)> {
        let (script, encoding) = self.script.as_deref_mut()?;
        let setting =
            Setting { problem: &self.problem, units: units.unwrap_or(*encoding), random: &mut self.random };
        let result = work(script, setting, self.child.bytes_mut());
        self.evaluations += std::mem::take(&mut script.evaluations);
        Some((result, std::mem::take(&mut script.printed)))
    }

    fn note_printed<T>(&mut self, done: Option<(T, String)>) -> Option<T> {
        let (result, printed) = done?;
        if !printed.is_empty() {
            self.note_stage(|_| Stage::Printed(printed));
        }
        Some(result)
    }
}
