//! Measures how well a script's objective agrees with the fitness.

use super::sampler::{Sampler, percentage};
use crate::scripting::ScriptError;
use crate::sudoku::Fitness;

struct Scored {
    fitness: Fitness,
    objective: f32,
}

pub fn measure(sampler: &mut Sampler) -> Result<Vec<String>, ScriptError> {
    let mut scored = Vec::new();
    for grid in sampler.random_and_good_grids() {
        let objective = sampler.call(|interpreter, context| interpreter.objective(context, grid.bytes()))?;
        scored.push(Scored { fitness: grid.fitness(), objective });
    }
    let lowest = scored.iter().map(|grid| grid.objective).fold(f32::MAX, f32::min);
    let highest = scored.iter().map(|grid| grid.objective).fold(0.0, f32::max);

    let mut pairs = 0;
    let mut agreeing = 0;
    let mut ties = 0;
    for (first, second) in scored.iter().zip(&scored[1..]) {
        if first.fitness != second.fitness {
            pairs += 1;
            // A higher fitness is better, but a lower objective is.
            if first.fitness.cmp(&second.fitness) == second.objective.total_cmp(&first.objective) {
                agreeing += 1;
            } else if first.objective.total_cmp(&second.objective).is_eq() {
                ties += 1;
            }
        }
    }
    // `Debug` writes a very small number with an exponent.
    let mut findings = vec![
        format!("It ranges from {lowest:?} to {highest:?}, and lower counts as better."),
        format!("Of two grids it prefers the fitter in {} of pairs.", percentage(agreeing, pairs)),
    ];
    if 2 * ties > pairs {
        findings.push("It gives most of those pairs the same value, so it hardly guides the search.".into());
    } else if 2 * agreeing < pairs - ties {
        findings.push(
            "So it leads away from the solution. It should count what is wrong, not what is right.".into(),
        );
    }
    Ok(findings)
}
