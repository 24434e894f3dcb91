//! Measures a script's mutation or crossover beside the built-in one of the swarm's paper.

use super::geometry::{self, Distance, Mating};
use super::sampler::{Sampler, TRIES, percentage};
use crate::operators::{Crossover, Mask, Mutation, MutationConfig, WeightedGenes};
use crate::run::Effects;
use crate::scripting::{Hook, Invariant, ScriptError, Violation};
use crate::sudoku::Grid;

pub fn measure(sampler: &mut Sampler, hook: Hook) -> Result<Vec<String>, ScriptError> {
    let grids = sampler.random_and_good_grids();
    let parent_count = if hook == Hook::Cross { 2 } else { 1 };

    sampler.interpreter.invariant = Invariant::GivensAndPermutations;
    let mut broken_permutation = None;
    let mut matings = Vec::new();
    while matings.len() < TRIES {
        let parents: Vec<Grid> =
            (0..parent_count).map(|next| grids[(matings.len() + next) % TRIES].clone()).collect();
        match scripted_child(sampler, &parents) {
            Ok(child) => matings.push(Mating { parents, child }),
            Err(error) => match error.violation {
                Some(Violation::Given) => return Ok(vec![format!("It does not keep the givens. {error}.")]),
                // Some presets allow this, so the tries go on without that rule.
                Some(Violation::Permutation) => {
                    sampler.interpreter.invariant = Invariant::Givens;
                    broken_permutation = Some(error);
                }
                None => return Err(error),
            },
        }
    }
    if matings.iter().all(|mating| mating.child == mating.parents[0]) {
        let advice = "Write to its cells, as in grid[cell] = value, or call grid:swap.";
        return Ok(vec![format!("It never changes the grid. {advice}")]);
    }

    let mut findings = vec!["It keeps the givens.".to_owned()];
    if let Some(error) = broken_permutation {
        findings.push(format!(
            "It does not keep the permutations, so a preset whose crossover needs them, such as gpso, refuses it. \
             ga-hamming and ga-small accept it. {error}."
        ));
    } else {
        findings.push(format!("It keeps every {} a permutation.", sampler.units.name()));
        findings.push(geometry::describe(&matings, sampler.units, Distance::Swaps));
    }
    findings.push(geometry::describe(&matings, sampler.units, Distance::Cells));
    let (of_random_grids, of_good_grids) = matings.split_at(TRIES / 2);
    findings.push(format!("On random grids {}", compare(sampler, hook, of_random_grids)));
    findings.push(format!("On good grids {}", compare(sampler, hook, of_good_grids)));
    if !sampler.first_printed.is_empty() {
        findings.push(format!("It first printed: {}", sampler.first_printed));
    }
    Ok(findings)
}

fn scripted_child(sampler: &mut Sampler, parents: &[Grid]) -> Result<Grid, ScriptError> {
    let mut child = parents[0].clone();
    if let [first, second] = parents {
        let [first, second] = WeightedGenes::couple(first.bytes(), second.bytes(), 0.5);
        // A script that is meant for a swarm needs a third parent.
        let parents = [first, second, WeightedGenes { weight: 0.0, ..second }];
        sampler.call(|interpreter, context| interpreter.cross(context, &parents, child.bytes_mut()))?;
    } else {
        sampler.call(|interpreter, context| interpreter.mutate(context, child.bytes_mut()))?;
    }
    Ok(child)
}

fn built_in_child(sampler: &mut Sampler, parents: &[Grid]) -> Grid {
    let mut child = parents[0].clone();
    if let [first, second] = parents {
        let couple = WeightedGenes::couple(first.bytes(), second.bytes(), 0.5);
        let mut mask = Mask::new(first.shape());
        mask.draw(Crossover::Sorting, sampler.units, &sampler.problem, &couple, &mut sampler.random);
        mask.apply(&sampler.problem, &couple, child.bytes_mut());
    } else {
        let swap = MutationConfig::new(Mutation::UnitSwap, 1.0).within(sampler.units);
        swap.apply(&sampler.problem, child.bytes_mut(), &mut sampler.random);
    }
    child
}

/// How often the script helps and harms, and how often the built-in operator does with the same parents.
fn compare(sampler: &mut Sampler, hook: Hook, matings: &[Mating]) -> String {
    let mut scripted = Effects::default();
    let mut built_in = Effects::default();
    for mating in matings {
        let best_parent = mating.parents.iter().map(Grid::fitness).max().unwrap_or(0);
        scripted.add(mating.child.fitness().cmp(&best_parent));
        built_in.add(built_in_child(sampler, &mating.parents).fitness().cmp(&best_parent));
    }
    let [better, worse, built_in_better, built_in_worse] =
        [scripted.better, scripted.worse, built_in.better, built_in.worse]
            .map(|count| percentage(count, matings.len()));
    if hook == Hook::Cross {
        format!(
            "its child beats both parents in {better} of tries, and is worse than the better parent in {worse}. The \
             built-in sorting crossover has {built_in_better} and {built_in_worse}."
        )
    } else {
        format!(
            "it improves the grid in {better} of tries, and makes it worse in {worse}. The built-in swap has \
             {built_in_better} and {built_in_worse}."
        )
    }
}
