//! A script at work for one run. After a fault it does nothing more, and leaves every grid sound.

use std::sync::Arc;

use mlua::Value;

use super::api::{is_a_parent, number, place, quoted};
use super::bench::Bench;
use super::error::{Breach, Mishap, ScriptError};
use super::machine::Machine;
use super::{Hook, Script};
use crate::operators::{Problem, WeightedGenes};
use crate::sudoku::{BLANK, Cell, UnitKind};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;

/// Up to here, whole numbers stay apart as scores.
const HIGHEST_OBJECTIVE: f64 = 1e7;

#[derive(Clone)]
pub struct Interpreter {
    pub script: Arc<Script>,
    /// Those of the script's parameters.
    pub values: Vec<f64>,
    pub rules: Invariant,
    pub fault: Option<ScriptError>,
    /// By the last call.
    pub printed: String,
    /// The grids that operators have had scored, since this was last taken.
    pub evaluations: u64,
    is_loaded: bool,
}

/// What a new grid must keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Invariant {
    Givens,
    GivensAndPermutations,
}

/// Where a call takes place.
pub struct Setting<'a> {
    pub problem: &'a Arc<Problem>,
    pub units: UnitKind,
    pub random: &'a mut Random,
}

impl Interpreter {
    pub fn new(script: Arc<Script>, values: Vec<f64>, rules: Invariant) -> Self {
        Self { script, values, rules, fault: None, printed: String::new(), evaluations: 0, is_loaded: false }
    }

    /// Makes the script start afresh. Due before each step, as other runs may have used this thread since.
    pub fn forget(&mut self) {
        self.is_loaded = false;
    }

    pub fn mutate(&mut self, setting: Setting, genes: &mut [u8]) {
        self.vary(Hook::Mutate, setting, &[], genes);
    }

    /// The child starts as a copy of the first parent.
    pub fn cross(&mut self, setting: Setting, parents: &[WeightedGenes], child: &mut [u8]) {
        child.copy_from_slice(parents[0].genes);
        self.vary(Hook::Cross, setting, parents, child);
    }

    /// Sets the scores that [`Self::select`] chooses among.
    pub fn offer(&mut self, scores: impl Iterator<Item = f64>) {
        self.attempt(|machine| {
            machine.bench.borrow_mut().scores = scores.collect();
            Ok(())
        });
    }

    pub fn select(&mut self, setting: Setting) -> usize {
        let judge =
            |bench: &Bench, chosen: &Value| Ok(place("what select returns", chosen, bench.scores.len())?);
        self.call(Hook::Select, setting, (&[], &[]), judge).unwrap_or(0)
    }

    pub fn objective(&mut self, setting: Setting, genes: &[u8]) -> f32 {
        let judge = |_: &Bench, returned: &Value| {
            let objective = number(returned).filter(|number| (0.0..=HIGHEST_OBJECTIVE).contains(number));
            let cause = || {
                format!(
                    "objective must return a number from 0 to {}, not {}; lower is better",
                    text::grouped(HIGHEST_OBJECTIVE as u64),
                    quoted(returned)
                )
            };
            objective.ok_or_else(|| Mishap::at(None, cause()))
        };
        self.call(Hook::Objective, setting, (genes, &[]), judge).unwrap_or(0.0) as f32
    }

    fn vary(&mut self, hook: Hook, setting: Setting, parents: &[WeightedGenes], genes: &mut [u8]) {
        let rules = self.rules;
        let judge = |bench: &Bench, returned: &Value| {
            if returned.is_table() || is_a_parent(returned) {
                return Err(Mishap::at(
                    None,
                    format!("{} must change its first argument, and not return a grid", hook.name()),
                ));
            }
            let sources = || parents.iter().map(|parent| parent.genes).chain([&*genes]);
            breach(bench, hook, rules, genes, sources).map_or_else(|| Ok(bench.grids[0].clone()), Err)
        };
        if let Some(made) = self.call(hook, setting, (genes, parents), judge) {
            genes.copy_from_slice(&made);
        }
    }

    fn call<T>(
        &mut self,
        hook: Hook,
        Setting { problem, units, random }: Setting,
        (genes, parents): (&[u8], &[WeightedGenes]),
        judge: impl FnOnce(&Bench, &Value) -> Result<T, Mishap>,
    ) -> Option<T> {
        let (result, printed, evaluations) = self.attempt(|machine| {
            {
                let bench = &mut *machine.bench.borrow_mut();
                (bench.problem, bench.units, bench.random) = (Arc::clone(problem), units, random.clone());
                bench.printed.clear();
                bench.lines.resize(problem.shape().bytes(), 0);
                let grids = [WeightedGenes::new(1.0, genes)].into_iter().chain(parents.iter().copied());
                for (slot, grid) in grids.enumerate().filter(|_| hook != Hook::Select) {
                    grid.genes.clone_into(&mut bench.grids[slot]);
                    bench.weights[slot] = grid.weight;
                }
            }
            let returned = machine.call(hook, parents.len())?;
            let bench = &mut *machine.bench.borrow_mut();
            random.clone_from(&bench.random);
            let placed = |mishap: Mishap| Mishap {
                line: mishap.line.or_else(|| machine.first_line_of(hook)),
                ..mishap
            };
            Ok((
                judge(bench, &returned).map_err(placed)?,
                text::sanitise(&bench.printed),
                std::mem::take(&mut bench.evaluations),
            ))
        })?;
        (self.printed, self.evaluations) = (printed, self.evaluations + evaluations);
        Some(result)
    }

    fn attempt<T>(&mut self, work: impl FnOnce(&mut Machine) -> Result<T, Mishap>) -> Option<T> {
        if self.fault.is_some() {
            return None;
        }
        let done = Machine::with(|machine| {
            if !std::mem::replace(&mut self.is_loaded, true) {
                let names = self.script.params.iter().map(|param| param.name.clone());
                machine.load(&self.script.text, names.zip(self.values.iter().copied()).collect())?;
            }
            work(machine)
        });
        done.map_err(|mishap| self.fault = Some(mishap.in_file(&self.script.name))).ok()
    }
}

/// A promise that all the sources kept and the new grid does not, with the unit as a counter-example.
fn breach<'a, Sources: Iterator<Item = &'a [u8]>>(
    bench: &Bench,
    hook: Hook,
    rules: Invariant,
    before: &[u8],
    sources: impl Fn() -> Sources,
) -> Option<Mishap> {
    let (problem, after) = (&bench.problem, &bench.grids[0]);
    let (shape, givens) = (problem.shape(), problem.givens());
    let cells_around = |cell: Cell| &problem.units(bench.units)[shape.locate(bench.units, cell).0].cells;
    let is_permutation = |genes: &[u8], cell: Cell| {
        cells_around(cell).iter().fold(0, |set, &cell| set | 1 << genes[cell]) == shape.all_values()
    };
    let broken = |cell: Cell| {
        if givens[cell] != BLANK && sources().all(|source| source[cell] == givens[cell]) {
            return Some(Breach::Given);
        }
        let repeats = || cells_around(cell).iter().any(|&other| other != cell && after[other] == after[cell]);
        (rules == Invariant::GivensAndPermutations
            && repeats()
            && sources().all(|source| is_permutation(source, cell)))
        .then_some(Breach::Permutation)
    };
    let changed = (0..before.len()).filter(|&index| before[index] != after[index]).map(Cell::at);
    let (cell, breach) = changed
        .filter_map(|cell| Some((cell, broken(cell)?)))
        .min_by_key(|&(_, breach)| breach != Breach::Given)?;
    let (kind, fix) = match breach {
        Breach::Given => ("moved the given", "change only free cells"),
        Breach::Permutation => ("broke a permutation", "only swap within one"),
    };
    let [old, new] =
        [before, after].map(|genes| text::joined(cells_around(cell).iter().map(|&cell| genes[cell]), " "));
    let unit = format!("{} {}", bench.units.name(), shape.locate(bench.units, cell).0 + 1);
    let fix =
        if breach == Breach::Permutation { format!("{fix} {}", bench.units.name()) } else { fix.into() };
    let cause = format!(
        "{} {kind} at {}: {unit} was {old} and became {new}; {fix}",
        hook.name(),
        shape.name_of(cell)
    );
    Some(Mishap { line: Some(bench.lines[cell]), cause, breach: Some(breach) })
}
