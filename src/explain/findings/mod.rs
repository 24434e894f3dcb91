//! A *finding* is a true sentence about a run, with its numbers and its usual cause.

mod bugs;

use serde::Serialize;

use crate::run::{Effects, LocalOptimum, Observations};
use crate::sudoku::{BLANK, Grid};
use crate::support::text;

/// A population has collapsed if at most one in this many of its grids is different from the others.
const COLLAPSED: usize = 4;
/// It is frozen after this many steps without a change.
const FROZEN_STEPS: u64 = 20;
/// After this many steps, selection should have brought the mean a fifth of the way to a solution.
const SELECTION_STEPS: u64 = 40;
/// Fewer uses of an operator than this say little.
const LEAST_USES: usize = 20;

pub struct Finding {
    /// Whether a healthy program would hardly ever get it.
    pub suggests_bug: bool,
    pub kind: FindingKind,
    /// What was measured.
    pub seen: String,
    /// Further figures, and the usual cause.
    pub explanation: String,
}

/// Other programs read these names in JSON, so they must not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FindingKind {
    SharedMemory,
    StaleFitness,
    UnitsIgnored,
    GivensChanged,
    Growing,
    PermutationsBroken,
    NoMixing,
    BestLost,
    SolutionDropped,
    OwnFitness,
    Blanks,
    NoSelection,
    LocalOptimum,
    DigitsLost,
    Collapsed,
    Frozen,
    Mutations,
    Crossovers,
}

impl Finding {
    fn new(kind: FindingKind, seen: String, explanation: &str) -> Self {
        Self { kind, suggests_bug: false, seen, explanation: explanation.into() }
    }

    /// What was seen, and its explanation.
    pub fn text(&self) -> String {
        format!("{} {}", self.seen, self.explanation)
    }
}

/// The findings, with the most telling first. Likely bugs come first, and a solved run has no other findings.
/// `solution` is given if the puzzle is known to have exactly one.
pub fn findings(observations: &Observations, solution: Option<&Grid>) -> Vec<Finding> {
    let best = &observations.best;
    let mut found = bugs::of(observations);
    if best.fitness() == best.shape().max_fitness() || observations.has_no_valid_grid {
        return found;
    }
    let all = [
        blanks(best),
        no_selection(observations),
        observations.local_optimum.map(|optimum| local_optimum(optimum, best, solution)),
        solution.and_then(|solution| digits_lost(observations, solution)),
        collapsed(observations),
        frozen(observations),
        mutations(observations.mutations),
        crossovers(observations.crossovers),
    ];
    for finding in all.into_iter().flatten().chain(bugs::own_fitness(observations)) {
        if found.iter().all(|earlier| earlier.kind != finding.kind) {
            found.push(finding);
        }
    }
    found.sort_by_key(|finding| !finding.suggests_bug);
    found
}

fn blanks(best: &Grid) -> Option<Finding> {
    if best.empty_cells() == 0 {
        return None;
    }
    let seen = format!("The best grid has {}.", text::counted(best.empty_cells(), "empty cell"));
    let explanation = "That is normal if a search fills in a grid cell by cell. A search that improves whole grids should fill every cell at the start.";
    Some(Finding::new(FindingKind::Blanks, seen, explanation))
}

fn no_selection(observations: &Observations) -> Option<Finding> {
    let (first, last) = observations.first_and_later_mean?;
    let most = f64::from(observations.best.shape().max_fitness());
    // Grids that were improved at the start leave little for selection to do.
    let began_at_random = first < 0.9 * most && observations.best.empty_cells() == 0;
    let has_risen = last - first > 0.2 * (most - first);
    if observations.size < 2
        || observations.step < SELECTION_STEPS
        || !began_at_random
        || has_risen
        || observations.unchanged_for == observations.step
    {
        return None;
    }
    let is_program = observations.symptoms.is_some();
    let verb = if is_program { "has never been above" } else { "is" };
    let seen = format!("The mean fitness {verb} {last:.1}, and it was {first:.1} at the start.");
    let explanation = "Usually selection does not prefer the better grids, or mutation is too strong.";
    Some(Finding { suggests_bug: is_program, ..Finding::new(FindingKind::NoSelection, seen, explanation) })
}

fn local_optimum(optimum: LocalOptimum, best: &Grid, solution: Option<&Grid>) -> Finding {
    let unit = optimum.within.map_or("row, column or box", |kind| kind.name());
    let mut seen = format!("No swap within a {unit} improves the best grid: it is a local optimum");
    if let Some(solution) = solution {
        let wrong = best.values().zip(solution.values()).filter(|(own, right)| own != right).count();
        seen = format!("{seen} with {}", text::counted(wrong, "wrong cell"));
    }
    let swaps = text::counted(optimum.equal_swaps, "swap");
    let explanation = format!(
        "{swaps} would leave its fitness equal. A better grid needs another kind of change, or several swaps."
    );
    Finding::new(FindingKind::LocalOptimum, seen + ".", &explanation)
}

fn digits_lost(observations: &Observations, solution: &Grid) -> Option<Finding> {
    let Observations { tallies, size, noun, .. } = observations;
    // A cell that all grids leave empty has not lost its digit.
    let is_lost =
        |&cell: &_| tallies.count(cell, solution[cell]) == 0 && (tallies.count(cell, BLANK) as usize) < *size;
    let lost = solution.shape().cells().filter(is_lost).count();
    if *size < 2 || lost == 0 || !observations.has_parents {
        return None;
    }
    let seen = format!("In {}, no {noun} has the right digit.", text::counted(lost, "cell"));
    let explanation = "Copying cells from parents cannot bring such a digit back.";
    Some(Finding::new(FindingKind::DigitsLost, seen, explanation))
}

fn collapsed(observations: &Observations) -> Option<Finding> {
    let &Observations { different_grids, size, noun, .. } = observations;
    if different_grids * COLLAPSED > size || !observations.has_parents {
        return None;
    }
    let all = text::counted(size, noun);
    let seen = match different_grids {
        1 => format!("All {all} are the same grid."),
        _ => format!("The {all} are only {different_grids} different grids."),
    };
    let explanation = "Usually selection is too strong, or mutation too weak.";
    Some(Finding::new(FindingKind::Collapsed, seen, explanation))
}

fn frozen(observations: &Observations) -> Option<Finding> {
    let &Observations { unchanged_for, size, noun, iteration, .. } = observations;
    if unchanged_for < FROZEN_STEPS {
        return None;
    }
    let steps = text::counted(unchanged_for as usize, iteration);
    let seen = match size {
        1 => format!("The current grid has not changed for {steps}."),
        _ => format!("No {noun} has changed for {steps}."),
    };
    let explanation = "No new grid has been good enough to be kept.";
    Some(Finding::new(FindingKind::Frozen, seen, explanation))
}

fn mutations(effects: Effects) -> Option<Finding> {
    let Effects { better, equal, worse } = effects;
    let total = effects.total();
    if total < LEAST_USES || 2 * worse <= total {
        return None;
    }
    let seen =
        format!("Of {total} mutations, {worse} lowered the fitness, {equal} kept it and {better} raised it.");
    let explanation = "The better a grid is, the fewer changes improve it.";
    Some(Finding::new(FindingKind::Mutations, seen, explanation))
}

fn crossovers(effects: Effects) -> Option<Finding> {
    let Effects { better, equal, worse } = effects;
    let total = effects.total();
    if total < LEAST_USES || 10 * better > total {
        return None;
    }
    let seen = format!(
        "Of {total} crossovers, {better} beat the best parent, {equal} equalled it and {worse} did worse."
    );
    let explanation = "A crossover helps only if the parents have different good parts.";
    Some(Finding::new(FindingKind::Crossovers, seen, explanation))
}

#[cfg(test)]
mod tests;
