//! Tries a script on many random grids, and says in plain words what it does.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::mating::cycles_of;
use crate::operators::{
    Climber, Crossover, Initialisation, Mask, Mutation, MutationConfig, Problem, Ties, WeightedGenes,
};
use crate::scripting::{Breach, Hook, Interpreter, Invariant, Script, ScriptError, Setting};
use crate::sudoku::{Grid, Puzzle, UnitKind};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;

const TRIALS: usize = 4000;
const UNITS: UnitKind = UnitKind::Row;
const POPULATION: usize = 100;

#[derive(Default)]
pub struct Findings {
    pub lines: Vec<String>,
    /// Whether it moves a given or breaks a permutation.
    pub has_breach: bool,
}

struct Audit<'a> {
    script: &'a Arc<Script>,
    problem: Arc<Problem>,
    random: Random,
    findings: Findings,
}

/// The parents, the script's child, and the built-in operator's.
struct Trial {
    parents: Vec<Grid>,
    children: [Grid; 2],
}

pub fn of(script: &Arc<Script>, puzzle: &Puzzle) -> Result<Findings, ScriptError> {
    let problem = Arc::new(Problem::new(puzzle.givens().clone()));
    let mut audit = Audit { script, problem, random: Random::new(1), findings: Findings::default() };
    for &hook in &script.hooks {
        let heading = format!(
            "{} in {}, tried {} times on {}",
            hook.name(),
            script.name,
            text::grouped(TRIALS as u64),
            puzzle.name()
        );
        audit.findings.lines.push(heading);
        match hook {
            Hook::Mutate | Hook::Cross => audit.variation(hook)?,
            Hook::Select => audit.selection()?,
            Hook::Objective => audit.objective()?,
        }
    }
    let hooks = || text::listed(Hook::ALL.iter().map(|hook| hook.name()));
    let unused = unused_functions(&script.text);
    audit
        .findings
        .lines
        .extend(unused.map(|name| format!("Nothing calls {name}. evoku calls only {}.", hooks())));
    Ok(audit.findings)
}

/// Functions that are named once, and are no part: most likely a part that is misspelt.
fn unused_functions(source: &str) -> impl Iterator<Item = &str> {
    let code = source.lines().filter_map(|line| line.split("--").next());
    let names = code.clone().flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let mut counts = HashMap::<&str, usize>::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    let defined =
        code.filter_map(|line| Some(line.trim().strip_prefix("function ")?.split('(').next()?.trim()));
    defined
        .filter(move |name| counts.get(name) == Some(&1) && Hook::ALL.iter().all(|hook| hook.name() != *name))
}

fn share(count: usize, of: usize) -> String {
    text::percent(count as f64 / of.max(1) as f64)
}

impl Audit<'_> {
    fn say(&mut self, line: &str) {
        let indented = textwrap::Options::new(100).initial_indent("  ").subsequent_indent("    ");
        self.findings.lines.push(textwrap::fill(line, indented));
    }

    /// One call, in a script that has just been started.
    fn call<T>(
        &mut self,
        rules: Invariant,
        work: impl FnOnce(&mut Interpreter, Setting) -> T,
    ) -> Result<(T, String), ScriptError> {
        let defaults = self.script.params.iter().map(|param| param.default).collect();
        let mut interpreter = Interpreter::new(Arc::clone(self.script), defaults, rules);
        let result = work(
            &mut interpreter,
            Setting { problem: &self.problem, units: UNITS, random: &mut self.random },
        );
        interpreter.fault.map_or(Ok((result, interpreter.printed)), Err)
    }

    /// Every second grid has been climbed, as late in a run.
    fn grids(&mut self) -> Vec<Grid> {
        let (mut climber, mut grids) =
            (Climber::new(&self.problem, UNITS), vec![self.problem.givens().clone(); TRIALS]);
        for (index, grid) in grids.iter_mut().enumerate() {
            self.problem.randomise(Initialisation::Permutations, UNITS, grid.bytes_mut(), &mut self.random);
            if index % 2 == 1 {
                climber.climb(grid.bytes_mut(), Ties::Refused, &mut self.random);
            }
        }
        grids
    }

    fn trial(&mut self, parents: Vec<Grid>, rules: Invariant) -> Result<(Trial, String), ScriptError> {
        let [mut own, mut built_in] = [parents[0].clone(), parents[0].clone()];
        let ((), printed) = if let [first, second] = &parents[..] {
            let (couple, mut plan) =
                (WeightedGenes::couple(first.bytes(), second.bytes(), 0.5), Mask::new(first.shape()));
            plan.draw(Crossover::Sorting, UNITS, &self.problem, &couple, &mut self.random);
            plan.apply(&self.problem, &couple, built_in.bytes_mut());
            // A script that is meant for a swarm needs a third parent.
            let three = [couple[0], couple[1], WeightedGenes { weight: 0.0, ..couple[1] }];
            self.call(rules, |script, setting| script.cross(setting, &three, own.bytes_mut()))?
        } else {
            MutationConfig::new(Mutation::RowSwap, 1.0).apply(
                &self.problem,
                built_in.bytes_mut(),
                &mut self.random,
            );
            self.call(rules, |script, setting| script.mutate(setting, own.bytes_mut()))?
        };
        Ok((Trial { parents, children: [own, built_in] }, printed))
    }

    fn variation(&mut self, hook: Hook) -> Result<(), ScriptError> {
        let (grids, mut rules, mut trials, mut printed) =
            (self.grids(), Invariant::GivensAndPermutations, Vec::new(), String::new());
        let mut broken = None;
        while trials.len() < TRIALS {
            let places = [trials.len(), (trials.len() + 2) % TRIALS];
            let parents =
                places[..if hook == Hook::Cross { 2 } else { 1 }].iter().map(|&place| grids[place].clone());
            match self.trial(parents.collect(), rules) {
                Ok((trial, words)) => {
                    trials.push(trial);
                    printed = if printed.is_empty() { words } else { printed };
                }
                Err(fault) if fault.breach == Some(Breach::Permutation) => {
                    (rules, broken) = (Invariant::Givens, Some(fault));
                }
                Err(fault) if fault.breach == Some(Breach::Given) => {
                    self.findings.has_breach = true;
                    self.say(&format!("It does not keep the givens. {fault}."));
                    return Ok(());
                }
                Err(fault) => return Err(fault),
            }
        }
        if trials.iter().all(|trial| trial.children[0] == trial.parents[0]) {
            self.say(
                "It never changes the grid. Write to its cells, as in grid[cell] = value, or call grid:swap.",
            );
            return Ok(());
        }
        self.say("It keeps the givens.");
        self.findings.has_breach |= broken.is_some();
        self.say(&broken.as_ref().map_or("It keeps every row a permutation.".into(), |fault| {
            format!(
                "It does not keep the permutations, so a preset whose crossover needs them, such as gpso, refuses \
                 it. ga-hamming and ga-small do not. {fault}."
            )
        }));
        for space in [Space::Swaps, Space::Cells].into_iter().skip(broken.iter().count()) {
            self.say(&space.verdict(&trials));
        }
        for (start, kind) in ["random grids", "good grids"].into_iter().enumerate() {
            let outcomes = |child: usize, order: Ordering| {
                let is_so = |trial: &&Trial| {
                    Some(trial.children[child].fitness()).cmp(&trial.parents.iter().map(Grid::fitness).max())
                        == order
                };
                share(trials.iter().skip(start).step_by(2).filter(is_so).count(), TRIALS / 2)
            };
            let (gain, loss, rival) = if hook == Hook::Cross {
                ("beats both parents", "falls short of the better", "sorting crossover")
            } else {
                ("improves the grid", "worsens it", "row swap")
            };
            self.say(&format!(
                "On {kind} it {gain} in {} of tries, and {loss} in {}. The paper's {rival}: {} and {}.",
                outcomes(0, Ordering::Greater),
                outcomes(0, Ordering::Less),
                outcomes(1, Ordering::Greater),
                outcomes(1, Ordering::Less)
            ));
        }
        if !printed.is_empty() {
            self.say(&format!("It first printed: {printed}"));
        }
        Ok(())
    }

    fn selection(&mut self) -> Result<(), ScriptError> {
        let scores: Vec<f64> =
            self.grids().iter().step_by(2).take(POPULATION).map(|grid| grid.fitness().into()).collect();
        let (picks, _) = self.call(Invariant::Givens, |script, Setting { problem, units, random }| {
            script.offer(scores.iter().copied());
            (0..TRIALS).map(|_| script.select(Setting { problem, units, random })).collect::<Vec<_>>()
        })?;
        let beaten = |&pick: &usize| -> usize {
            scores.iter().map(|other| (1 + scores[pick].total_cmp(other) as i8) as usize).sum()
        };
        let different = picks.iter().collect::<HashSet<_>>().len();
        let (wins, matches) = (picks.iter().map(beaten).sum(), 2 * TRIALS * POPULATION);
        self.say(&format!(
            "Its pick is fitter than {} of the population, on average. A blind pick has 50%, and a tournament of two 67%.",
            share(wins, matches)
        ));
        self.say(&format!("It picked {different} of the {POPULATION} at least once."));
        if 100 * wins < 45 * matches {
            self.say("So it prefers the worse. A higher score is better.");
        }
        Ok(())
    }

    fn objective(&mut self) -> Result<(), ScriptError> {
        let mut scored = Vec::new();
        for grid in self.grids() {
            scored.push((
                grid.fitness(),
                self.call(Invariant::Givens, |script, setting| script.objective(setting, grid.bytes()))?.0,
            ));
        }
        let (low, high) =
            scored.iter().fold((f32::MAX, 0.0_f32), |(low, high), own| (low.min(own.1), high.max(own.1)));
        let pairs = || scored.iter().zip(&scored[2..]).filter(|(a, b)| a.0 != b.0);
        let agreeing = pairs().filter(|(a, b)| a.0.cmp(&b.0) == b.1.total_cmp(&a.1)).count();
        self.say(&format!("It ranges from {low} to {high}, and lower counts as better."));
        self.say(&format!(
            "Of two grids it prefers the fitter in {} of pairs.",
            share(agreeing, pairs().count())
        ));
        if 2 * agreeing < pairs().count() {
            self.say("So it leads away from the solution. Should it count faults instead of merits?");
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Space {
    Swaps,
    Cells,
}

impl Space {
    fn distance(self, first: &[u8], second: &[u8]) -> usize {
        match self {
            Self::Swaps => cycles_of(first, second).swap_distance(),
            Self::Cells => first.iter().zip(second).filter(|(a, b)| a != b).count(),
        }
    }

    fn verdict(self, trials: &[Trial]) -> String {
        let unit = if matches!(self, Self::Swaps) { "swap" } else { "cell" };
        // Each row of the child, and of each parent.
        let rows = |trial: &Trial| -> Vec<Vec<Vec<u8>>> {
            let grids = || trial.children[..1].iter().chain(&trial.parents);
            let row = |row: usize| {
                grids().map(|grid| grid.shape().unit(UNITS, row).map(|cell| grid[cell]).collect()).collect()
            };
            (0..trial.parents[0].side()).map(row).collect()
        };
        if trials[0].parents.len() == 1 {
            let moved =
                |trial: &Trial| rows(trial).iter().map(|row| self.distance(&row[0], &row[1])).sum::<usize>();
            return format!(
                "It moves a grid by {} at most.",
                text::counted(trials.iter().map(moved).max().unwrap_or(0), unit)
            );
        }
        let sides =
            |row: &[Vec<u8>]| [(1, 0), (0, 2), (1, 2)].map(|(from, to)| self.distance(&row[from], &row[to]));
        let detours =
            trials.iter().flat_map(rows).filter(|row| sides(row)[0] + sides(row)[1] > sides(row)[2]);
        let Some(row) = detours.min_by_key(|row| sides(row).iter().sum::<usize>()) else {
            return format!("Counted in {unit}s it is geometric: every child lies between its parents.");
        };
        let ([first, second, apart], shown) = (sides(&row), |which: usize| text::joined(&row[which], " "));
        format!(
            "Counted in {unit}s it is not geometric. The rows {} and {} are {apart} apart, but the way over their child {} takes {first} + {second}.",
            shown(1),
            shown(2),
            shown(0)
        )
    }
}
