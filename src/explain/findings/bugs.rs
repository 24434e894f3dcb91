//! The findings that only a user's program can have. Each names the usual bug, in a student's terms.

use super::{Finding, FindingKind};
use crate::run::{
    BrokenPermutations, COMPARED_GRIDS, MUTATION_CELLS, Observations, OwnFitness, SOLUTION_DROPPED, Symptoms,
};
use crate::sudoku::UnitKind;
use crate::support::text;

/// Something that happens in fewer generations than this may be chance.
const LEAST_GENERATIONS: usize = 5;

/// The likely bugs. One that causes others comes before them.
pub fn of(observations: &Observations) -> Vec<Finding> {
    let Some(symptoms) = &observations.symptoms else { return Vec::new() };
    let all = [
        shared_memory(symptoms),
        symptoms.own.as_ref().and_then(|own| stale_fitness(own).or_else(|| units_ignored(own))),
        givens_changed(observations, symptoms),
        symptoms.broken_permutations.map(permutations_broken),
        never_changed(observations),
        growing(observations, symptoms),
        no_mixing(symptoms),
        best_lost(symptoms, observations.step),
        observations
            .has_dropped_solution
            .then(|| bug(FindingKind::SolutionDropped, SOLUTION_DROPPED[0].into(), SOLUTION_DROPPED[1])),
    ];
    all.into_iter().flatten().collect()
}

/// How well the program's own fitness agrees with the conflicts.
pub fn own_fitness(observations: &Observations) -> Option<Finding> {
    let correlation = observations.symptoms?.own?.correlation()?;
    let seen = format!("Your fitness has a correlation of {correlation:.2} with the number of conflicts.");
    let explanation = "A correct count of the conflicts gives 1 or -1, and a random number gives about 0.";
    Some(Finding::new(FindingKind::OwnFitness, seen, explanation))
}

fn bug(kind: FindingKind, seen: String, explanation: &str) -> Finding {
    Finding { suggests_bug: true, ..Finding::new(kind, seen, explanation) }
}

fn shared_memory(symptoms: &Symptoms) -> Option<Finding> {
    let (count, size) = symptoms.shared;
    // A program may begin with `best = current`, and mend that by itself at its first improvement.
    if symptoms.generations_with_sharing < 3 {
        return None;
    }
    let seen =
        format!("Up to {count} of {size} individuals shared a row or a grid that was changed in place.");
    let explanation = "Copy a parent before you mutate it: [row[:] for row in grid].";
    Some(bug(FindingKind::SharedMemory, seen, explanation))
}

fn stale_fitness(own: &OwnFitness) -> Option<Finding> {
    let constant = own.constant_generations;
    if constant >= LEAST_GENERATIONS.min(own.varied_generations).max(2)
        && 2 * constant > own.varied_generations
    {
        let seen = format!(
            "In {constant} generations your fitness was the same for all grids, although their conflicts differed."
        );
        let explanation = "Check that you work it out from each grid, and not from the puzzle.";
        return Some(bug(FindingKind::StaleFitness, seen, explanation));
    }
    let (step, first, second) = own.contradiction?;
    let digits = text::digits_to_tell_apart([first as f32, second as f32]);
    let [first, second] = [first, second].map(|value| text::significant(value as f32, digits));
    let seen = format!("In generation {step}, two equal grids had the fitness {first} and {second}.");
    let explanation = "Work out the fitness again after every mutation and crossover.";
    Some(bug(FindingKind::StaleFitness, seen, explanation))
}

fn units_ignored(own: &OwnFitness) -> Option<Finding> {
    const LEAST_PAIRS: usize = 50;
    let mut kinds = UnitKind::ALL.into_iter().zip(own.pairs_by_kind);
    let (kind, (pairs, _)) = kinds.find(|&(_, (pairs, different))| pairs >= LEAST_PAIRS && different == 0)?;
    let unit = kind.name();
    let seen = format!(
        "Your fitness ignores the conflicts within a {unit}: in {pairs} pairs of grids only those differed, and it was equal each time."
    );
    let explanation = "Check that it counts rows, columns and boxes, and returns their sum.";
    Some(bug(FindingKind::UnitsIgnored, seen, explanation))
}

/// If no grid at all keeps the givens, the program is probably on another puzzle, and the user has been warned.
fn givens_changed(observations: &Observations, symptoms: &Symptoms) -> Option<Finding> {
    let (count, size) = symptoms.changed_givens;
    if count == 0 || observations.has_no_valid_grid {
        return None;
    }
    let seen = format!("Up to {count} of {} had changed a given.", text::counted(size, "grid"));
    let explanation = "Let a mutation choose only among the cells that are blank in the puzzle.";
    Some(bug(FindingKind::GivensChanged, seen, explanation))
}

fn growing(observations: &Observations, symptoms: &Symptoms) -> Option<Finding> {
    let growths = symptoms.growths;
    if growths < 4 * LEAST_GENERATIONS || (10 * growths as u64) < 9 * observations.step {
        return None;
    }
    let seen = format!(
        "The population grew in {growths} of {} generations, to {}.",
        observations.step,
        text::counted(observations.size, "individual")
    );
    Some(bug(FindingKind::Growing, seen, "Remove as many individuals as you add children."))
}

fn permutations_broken(BrokenPermutations { kind, step, grids, size }: BrokenPermutations) -> Finding {
    let unit = kind.name();
    let seen = format!(
        "At the start every {unit} held each digit once. In generation {step}, that was no longer true in {grids} of {}.",
        text::counted(size, "grid")
    );
    let explanation = format!(
        "Let a mutation swap two cells within a {unit}, and let a crossover copy a {unit} only as a whole."
    );
    bug(FindingKind::PermutationsBroken, seen, &explanation)
}

fn never_changed(observations: &Observations) -> Option<Finding> {
    let step = observations.step;
    if observations.unchanged_for < step || step < 2 * LEAST_GENERATIONS as u64 {
        return None;
    }
    let seen =
        format!("No grid has changed since the start, in {}.", text::counted(step as usize, "generation"));
    let explanation = "Check that the children replace the old population, and that you show the new one.";
    Some(bug(FindingKind::Frozen, seen, explanation))
}

fn no_mixing(symptoms: &Symptoms) -> Option<Finding> {
    let compared = symptoms.compared_grids;
    let near = compared - symptoms.mixed_grids;
    if compared < COMPARED_GRIDS / 5 || 30 * symptoms.mixed_grids > compared {
        return None;
    }
    let seen = format!(
        "While the population was diverse, {near} of {compared} new grids differed from one earlier grid in at most {MUTATION_CELLS} cells."
    );
    let explanation = "If you have a crossover, it does not mix: check that it gets two different parents, and that you keep its child.";
    Some(bug(FindingKind::NoMixing, seen, explanation))
}

fn best_lost(symptoms: &Symptoms, step: u64) -> Option<Finding> {
    let falls = symptoms.best_falls;
    if falls < LEAST_GENERATIONS || 25 * (falls as u64) < step {
        return None;
    }
    let seen = format!(
        "The best grid of the population got worse in {falls} of {} generations.",
        text::grouped(step)
    );
    let explanation = "Put a copy of the best grid into each new generation (elitism), and do not mutate that copy. If you do so already, check your fitness function.";
    Some(bug(FindingKind::BestLost, seen, explanation))
}
