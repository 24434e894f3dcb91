//! One population of the memetic algorithm: how it makes children, and how it chooses the survivors.

use super::{Params, Replacement, best_first, comb, multi_dyn, restricted_tournament, story};
use crate::operators::{Climber, Crossover, Initialisation, Mutation, MutationConfig};
use crate::search::{EvenIfWorse, Individual, Parent, Population, Role, SearchContext};
use crate::sudoku::UnitKind;

#[derive(Clone)]
pub struct Island {
    pub units: UnitKind,
    pub population: Population,
    /// The hill climber, which swaps two cells of one of the units.
    pub climber: Climber,
}

impl Island {
    pub fn mutation_config(&self, params: &Params) -> MutationConfig {
        MutationConfig::new(Mutation::UnitSwap, params.mutation).within(self.units)
    }

    /// Adds random grids, each improved by hill climbing, until the population has this size.
    pub fn fill_up(&mut self, size: usize, params: &Params, search: &mut SearchContext) {
        while self.population.size() < size {
            let mut grid = search.random_grid_for(&self.population, Initialisation::Permutations, self.units);
            let individual = search.climb(&mut grid, &mut self.climber, params.ties(), params.learning);
            self.population.push(individual);
            search.tell(|trace| story::free_place(trace, individual));
        }
    }

    /// Makes enough children for a population of this size. Each couple has two.
    pub fn make_children(&mut self, size: usize, params: &Params, search: &mut SearchContext) -> Population {
        // If the best parent is kept, one child fewer is needed. But every generation makes at least one.
        let offspring_count = if params.keeps_best_parent() { (size - 1).max(1) } else { size };
        let mutation = self.mutation_config(params);
        let mut children = self.population.empty_copy();
        search.tell(|trace| trace.population = self.population.number);
        search.show_scores_to_script(
            self.population.evaluations().iter().map(|evaluation| evaluation.score.weight()),
        );
        while children.size() < offspring_count {
            let first = binary_tournament(&self.population, search);
            let second = binary_tournament(&self.population, search);
            let parents = Parent::couple(first, second);

            let children_left = offspring_count - children.size();
            for is_first_child in [true, false].into_iter().take(children_left) {
                let mut child = if is_first_child {
                    // The child takes each unit whole from one of the two parents.
                    search.crossover(Crossover::WholeUnit, self.units, parents)
                } else {
                    // This is the other child of the crossover that was just made.
                    search.second_child(parents)
                };
                search.mutate(&mut child, &mutation);
                children.push(search.climb(&mut child, &mut self.climber, params.ties(), params.learning));
            }
        }
        children
    }

    /// Makes the next population, of this size, from the present one and the children.
    pub fn choose_survivors(
        &mut self,
        children: &Population,
        size: usize,
        params: &Params,
        search: &mut SearchContext,
    ) {
        // The pool is the parents, followed by the children. Every scheme returns places in the pool.
        let parents = self.population.size();
        let best_parent = self.population.fittest();
        self.population.append(children);
        let pool = &self.population;
        let survivors = match params.replacement {
            Replacement::MultiDyn => {
                multi_dyn::survivors(pool, size, params.threshold(search.progress), search)
            }
            Replacement::RestrictedTournament if parents == size => {
                restricted_tournament::survivors(pool, parents, params.window, search)
            }
            Replacement::Comb => comb::survivors(pool, size, params.close, params.elite, search),
            // A restricted tournament cannot shrink the large population that the saw-tooth scheme may have left.
            Replacement::RestrictedTournament | Replacement::ReplaceWorst => {
                let mut best = best_first(pool);
                best.truncate(size);
                search.tell(|trace| story::best_of_all(trace, pool, &best));
                best
            }
            Replacement::Elitist | Replacement::SawTooth => {
                let mut survivors = vec![best_parent];
                survivors.extend(parents..pool.size());
                survivors.truncate(size);
                search.tell(|trace| story::best_parent_and_children(trace, pool, &survivors));
                survivors
            }
        };
        self.population = pool.subset(&survivors);
    }

    pub fn best_individuals(&self, count: usize) -> Population {
        let mut places = best_first(&self.population);
        places.truncate(count);
        self.population.subset(&places)
    }

    /// Each migrant is changed to this island's encoding, climbs, and replaces one of the worst individuals.
    pub fn receive_migrants(&mut self, emigrants: &Population, params: &Params, search: &mut SearchContext) {
        // The best individual is never replaced.
        let worst_places = best_first(&self.population).into_iter().skip(1).rev();
        for (emigrant, place) in emigrants.iter().zip(worst_places) {
            search.tell(|trace| story::emigrant(trace, emigrant, &self.population));
            let mut migrant = search.copy(Role::Migrant, emigrant);
            search.restore_permutations(&mut migrant, self.units);
            let migrant = search.climb(&mut migrant, &mut self.climber, params.ties(), params.learning);
            search.replace(&mut self.population, place, migrant, EvenIfWorse::Migrant);
        }
    }
}

/// Returns the better of two random individuals, unless a user's script selects one.
fn binary_tournament<'a>(population: &'a Population, search: &mut SearchContext) -> Individual<'a> {
    if let Some(place) = search.select_by_script(|place| population.get(place)) {
        return population.get(place);
    }
    let first = population.get(search.random.below(population.size()));
    let second = population.get(search.random.below(population.size()));
    let winner = if second.evaluation.score > first.evaluation.score { second } else { first };
    search.tell(move |trace| story::tournament(trace, [first, second], winner));
    winner
}
