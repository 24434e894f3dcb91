//! Where grids lie around a centre: an exact distance, and an angle that keeps similar grids together.
//!
//! Each value of each cell has a fixed direction, and a grid's angle is that of the sum over its wrong cells.
//! A population's own main directions would spread it better, but they turn and flip from step to step.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use crate::run::PopulationSample;
use crate::sudoku::{Fitness, Grid};
use crate::support::random::Random;
use crate::support::statistics::correlation;

const DIRECTIONS: usize = 1 << 12;

/// The place of one grid on the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    /// The number of cells that differ from the centre.
    pub distance: u32,
    pub angle: f64,
    pub fitness: Fitness,
}

/// The grid that distances are measured from.
#[derive(Clone, Copy)]
pub enum Centre<'a> {
    Solution(&'a Grid),
    /// The best grid so far, which is used if no unique solution is known.
    Best(&'a Grid),
}

pub struct Map<'a> {
    pub centre: Centre<'a>,
    /// The largest possible distance, which is the number of free cells.
    pub reach: u32,
    /// The individuals, each with the index of its island.
    pub spots: Vec<(Spot, usize)>,
    /// A few individuals of earlier generations.
    pub past: Vec<Spot>,
}

impl Centre<'_> {
    pub fn grid(&self) -> &Grid {
        let (Self::Solution(grid) | Self::Best(grid)) = self;
        grid
    }

    pub fn spot(&self, grid: &Grid) -> Spot {
        static ARROWS: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
            let mut random = Random::new(0);
            (0..DIRECTIONS).map(|_| (random.uniform() * TAU).sin_cos()).collect()
        });
        let mut distance = 0;
        let mut across = 0.0;
        let mut up = 0.0;
        for (index, (&value, &centre_value)) in grid.bytes().iter().zip(self.grid().bytes()).enumerate() {
            if value != centre_value {
                // No grid has 53 values, so each value of a cell gets its own direction.
                let (sine, cosine) = ARROWS[(index * 53 + usize::from(value)) % DIRECTIONS];
                distance += 1;
                across += sine;
                up += cosine;
            }
        }
        Spot { distance, angle: f64::atan2(across, up), fitness: grid.fitness() }
    }
}

impl<'a> Map<'a> {
    pub fn of(sample: &PopulationSample, givens: &Grid, centre: Centre<'a>) -> Self {
        let past = sample.past.iter().flat_map(|step| step.iter());
        Self {
            centre,
            reach: (givens.empty_cells() as u32).max(1),
            spots: sample.sample.iter().map(|one| (centre.spot(&one.grid), one.island)).collect(),
            past: past.map(|one| centre.spot(&one.grid)).collect(),
        }
    }

    /// The least fitness that is shown, and that of a solution.
    pub fn fitness_range(&self) -> (f64, f64) {
        let most = self.centre.grid().shape().max_fitness();
        let all = self.spots.iter().map(|(spot, _)| spot).chain(&self.past);
        (all.map(|spot| spot.fitness).fold(most - 1, Fitness::min).into(), most.into())
    }

    /// Pearson's correlation of fitness with distance, unless either is the same for all. A single grid
    /// has its earlier grids in place of a population.
    pub fn correlation(&self) -> Option<f64> {
        let spots: Vec<&Spot> = if self.spots.len() > 1 {
            self.spots.iter().map(|(spot, _)| spot).collect()
        } else {
            self.past.iter().collect()
        };
        let pairs: Vec<(f64, f64)> =
            spots.iter().map(|spot| (spot.distance.into(), spot.fitness.into())).collect();
        correlation(&pairs)
    }
}

#[cfg(test)]
mod tests {
    use statrs::statistics::Statistics;

    use super::*;
    use crate::algorithms::Preset;
    use crate::run::Run;
    use crate::run::testing::{after, small};
    use crate::sudoku::testing::{bundled, solution_of};

    #[test]
    fn each_radius_is_the_number_of_wrong_cells() {
        for (name, puzzle) in
            Preset::names().flat_map(|name| ["hard", "12x12"].map(|puzzle| (name, bundled(puzzle))))
        {
            let solution = solution_of(&puzzle);
            let sample = PopulationSample::of(&after(3, Run::new(&puzzle, &small(name), 1)));
            let map = Map::of(&sample, puzzle.givens(), Centre::Solution(&solution));
            for ((spot, _), sighting) in map.spots.iter().zip(&sample.sample) {
                let wrong = sighting
                    .grid
                    .to_string()
                    .chars()
                    .zip(solution.to_string().chars())
                    .filter(|(own, right)| own != right)
                    .count();
                assert_eq!((spot.distance as usize, spot.fitness), (wrong, sighting.fitness), "{name}");
            }
        }
    }

    #[test]
    fn a_swap_turns_a_grid_little_and_the_correlation_is_pearsons() {
        let puzzle = bundled("classic");
        let solution = solution_of(&puzzle);
        let sample = PopulationSample::of(&Run::new(&puzzle, &Preset::open("ga").unwrap(), 1));
        let map = Map::of(&sample, puzzle.givens(), Centre::Solution(&solution));
        assert_eq!((sample.sample.len(), sample.population), (300, 5000));
        let turn = |first: &Grid, second: &Grid| {
            (map.centre.spot(first).angle - map.centre.spot(second).angle).cos().acos()
        };
        let swapped = |grid: &Grid| {
            let mut other = grid.clone();
            other.bytes_mut().swap(grid.shape().cell(0, 2).index(), grid.shape().cell(0, 8).index());
            other
        };
        let near = sample.sample.iter().map(|one| turn(&one.grid, &swapped(&one.grid))).mean();
        let far = sample.sample.windows(2).map(|two| turn(&two[0].grid, &two[1].grid)).mean();
        assert!(near < 0.4 && far > 2.5 * near, "{near} and {far}");
        let (x, y): (Vec<_>, Vec<_>) =
            map.spots.iter().map(|(spot, _)| (f64::from(spot.distance), f64::from(spot.fitness))).unzip();
        let expected = x.iter().covariance(y.iter()) / x.iter().std_dev() / y.iter().std_dev();
        assert!((map.correlation().unwrap() - expected).abs() < 1e-9);
    }
}
