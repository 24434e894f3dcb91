//! Figures about a whole population: its mean fitness, its diversity, and how far it agrees on each cell.

use std::cmp::Reverse;

use super::Run;
use super::state::Driver;
use crate::operators::Tallies;
use crate::search::{Individual, IndividualId, Readout, Topology};
use crate::sudoku::{BLANK, Cell, Fitness, Grid};
use crate::support::text;

/// The population in the order of its view: a swarm by particle, others best first within each group.
#[derive(Clone, Debug, PartialEq)]
pub struct PopulationStats {
    pub topology: Option<Topology>,
    /// The name and size of each group.
    pub islands: Vec<(&'static str, usize)>,
    /// Each individual's fitness. In a swarm it is the fitness of the particle's personal best.
    pub fitnesses: Vec<Fitness>,
    /// For each byte of a grid, the fraction of individuals that hold its commonest value.
    pub agreement: Vec<f32>,
    /// For each cell, the value that most individuals hold.
    pub commonest: Grid,
    pub chosen: SelectedIndividual,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SelectedIndividual {
    pub place: usize,
    pub grid: Grid,
    pub id: IndividualId,
    pub personal_best: Option<Grid>,
    pub neighbours: Vec<usize>,
    /// The highest personal best among them.
    pub neighbourhood_best: Option<Grid>,
}

impl Run {
    /// The mean distance between individuals, as a fraction of that in a fresh random population.
    pub(crate) fn diversity(&self) -> Option<f64> {
        let fresh = self.state.search.distance_of_random_grids;
        self.tallies()
            .mean_distance()
            .map(|distance| if fresh > 0.0 { (distance / fresh).min(1.0) } else { 0.0 })
    }

    pub(crate) fn mean_fitness(&self) -> f64 {
        self.state.driver.populations().mean_fitness()
    }

    /// Further numbers for the screen.
    pub(super) fn readouts(&self) -> Vec<Readout> {
        match &self.state.driver {
            Driver::Algorithm(algorithm) => algorithm.readouts(&self.state.search),
            Driver::Program(_, population) if population.size() == 1 => Vec::new(),
            Driver::Program(_, population) => vec![
                Readout::new("population", text::grouped(population.size() as u64)),
                Readout::of_fitness("best of a generation", population.fitness(population.fittest())),
            ],
        }
    }

    pub(super) fn tallies(&self) -> Tallies {
        let mut tallies = Tallies::new(self.puzzle.shape());
        for (_, population) in self.state.driver.populations().islands {
            tallies.add(population.all_genes());
        }
        tallies
    }
}

impl PopulationStats {
    pub fn of(run: &Run, place: usize) -> Self {
        let populations = run.state.driver.populations();
        let shape = run.puzzle.shape();
        let mut members: Vec<Individual> = Vec::new();
        for (_, population) in &populations.islands {
            let start = members.len();
            members.extend(population.iter());
            if populations.swarm.is_none() {
                members[start..].sort_by_key(|member| Reverse(member.evaluation.fitness));
            }
        }
        let place = place.min(members.len() - 1);
        let neighbours = match populations.swarm {
            Some((Topology::Global, bests)) => vec![bests.fittest()],
            Some((topology, _)) => topology.neighbours(place, members.len()),
            None => Vec::new(),
        };
        let neighbourhood_best = populations.swarm.map(|(topology, bests)| {
            Grid::from_bytes(shape, bests.genes(topology.best_neighbour(place, bests)))
        });
        let chosen = SelectedIndividual {
            place,
            grid: Grid::from_bytes(shape, members[place].genes),
            id: members[place].evaluation.id,
            personal_best: populations.swarm.map(|(_, bests)| Grid::from_bytes(shape, bests.genes(place))),
            neighbours,
            neighbourhood_best,
        };
        let fitness = |(index, member): (usize, &Individual)| {
            populations.swarm.map_or(member.evaluation.fitness, |(_, bests)| bests.fitness(index))
        };
        let islands = populations.islands.iter().map(|(name, island)| (*name, island.size())).collect();
        let tallies = run.tallies();
        let mut commonest = run.puzzle.givens().clone();
        for cell in shape.cells() {
            commonest[cell] =
                (0..=shape.side() as u8).max_by_key(|&value| tallies.count(cell, value)).unwrap_or(BLANK);
        }
        Self {
            topology: populations.swarm.map(|(topology, _)| topology),
            islands,
            fitnesses: members.iter().enumerate().map(fitness).collect(),
            agreement: tallies.agreement(),
            commonest,
            chosen,
        }
    }

    /// The place of the first of the fittest.
    pub fn fittest(&self) -> usize {
        (0..self.fitnesses.len()).rev().max_by_key(|&place| self.fitnesses[place]).unwrap_or(0)
    }

    /// The usual word for one individual of this population.
    pub fn noun(&self) -> &'static str {
        if self.topology.is_some() { "particle" } else { "individual" }
    }

    pub fn agreement_at(&self, cell: Cell) -> f32 {
        self.agreement[cell.index()]
    }
}
