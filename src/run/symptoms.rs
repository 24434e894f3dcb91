//! Signs of bugs in a user's program, counted from each generation to the next.
//!
//! evoku cannot replay a program, so whatever needs two generations is counted while they arrive.

use std::collections::{HashMap, HashSet};

use crate::operators::distance::hamming;
use crate::operators::{Problem, Tallies};
use crate::program::Message;
use crate::search::{Population, Populations};
use crate::sudoku::{Fitness, Grid, Shape, UnitKind};
use crate::support::figure::range;
use crate::support::statistics::correlation;

/// A change of up to this many cells counts as a mutation. A crossover of different parents usually changes more.
pub const MUTATION_CELLS: u32 = 5;
/// So many new grids are compared with the generation before them, and at most a fifth of these in one generation.
pub const COMPARED_GRIDS: usize = 150;
/// A smaller population says little about its crossover.
const LEAST_SIZE_FOR_MIXING: usize = 10;
/// To count the conflicts of each kind of unit is slow, so it is done only in the first generations.
const GENERATIONS_FOR_KINDS: u64 = 30;
/// If the mean falls by more than this fraction of a solution's fitness in one generation, that counts as a restart.
const RESTART_FALL: f64 = 0.02;

#[derive(Clone, Copy, Debug, Default)]
pub struct Symptoms {
    /// The last generation that had other grids than the one before it.
    pub last_change: u64,
    pub highest_mean: f64,
    /// The generations whose best was worse than that of the one before, without a restart.
    pub best_falls: usize,
    /// For each kind of unit, whether all of the first grids had a permutation in each such unit.
    first_permutations: [bool; 3],
    pub broken_permutations: Option<BrokenPermutations>,
    /// The new grids that were compared while the population was diverse, and those of them that were far from all
    /// grids of the generation before.
    pub compared_grids: usize,
    pub mixed_grids: usize,
    /// The most individuals of one generation that shared memory which was changed in place, and its size.
    pub shared: (usize, usize),
    pub generations_with_sharing: usize,
    /// The generations that were larger than the one before.
    pub growths: usize,
    /// The most grids of one generation that had changed a given, and its size.
    pub changed_givens: (usize, usize),
    pub own: Option<OwnFitness>,
}

/// The last generation in which some grids had lost their permutations.
#[derive(Clone, Copy, Debug)]
pub struct BrokenPermutations {
    pub kind: UnitKind,
    pub step: u64,
    pub grids: usize,
    pub size: usize,
}

/// Figures about the fitness that the program has sent.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OwnFitness {
    /// The mean, the lowest and the highest in the last generation.
    pub mean: f64,
    lowest: f64,
    highest: f64,
    /// The generations in which the real fitness differed clearly between grids, and those of them in which the
    /// program's was the same for all.
    pub varied_generations: usize,
    pub constant_generations: usize,
    /// The last generation in which two equal grids had different values, and those values.
    pub contradiction: Option<(u64, f64, f64)>,
    /// For each kind of unit, the pairs of grids that differed in the conflicts of only that kind, and those of them that
    /// had different values.
    pub pairs_by_kind: [(usize, usize); 3],
    correlation_sum: f64,
    correlation_count: u32,
}

impl OwnFitness {
    /// The correlation with the number of conflicts within a generation, averaged over the generations.
    pub fn correlation(&self) -> Option<f64> {
        let count = f64::from(self.correlation_count);
        if count > 0.0 { Some(self.correlation_sum / count) } else { None }
    }

    fn add(&mut self, step: u64, population: &Population, values: &[f64]) {
        let mut of_grid: HashMap<&[u8], f64> = HashMap::new();
        let mut pairs = Vec::new();
        for (individual, &value) in population.iter().zip(values).filter(|(_, value)| value.is_finite()) {
            let earlier = *of_grid.entry(individual.genes).or_insert(value);
            if are_different(earlier, value) {
                self.contradiction = Some((step, earlier, value));
            }
            // Each conflict costs one point.
            pairs.push((value, -f64::from(individual.evaluation.fitness)));
        }
        self.mean = pairs.iter().map(|pair| pair.0).sum::<f64>() / pairs.len() as f64;
        (self.lowest, self.highest) = range(pairs.iter().map(|pair| pair.0));
        let real: HashSet<Fitness> =
            population.evaluations().iter().map(|evaluation| evaluation.fitness).collect();
        if real.len() >= 4 {
            self.varied_generations += 1;
            self.constant_generations += usize::from(self.lowest >= self.highest);
        }
        if let Some(correlation) = correlation(&pairs).filter(|correlation| correlation.is_finite()) {
            self.correlation_sum += correlation;
            self.correlation_count += 1;
        }
    }

    fn compare_kinds(&mut self, shape: Shape, population: &Population, values: &[f64]) {
        let mut seen: HashMap<(usize, [u32; 3]), (u32, f64)> = HashMap::new();
        for (individual, &value) in population.iter().zip(values).filter(|(_, value)| value.is_finite()) {
            let grid = Grid::from_bytes(shape, individual.genes);
            let points = UnitKind::ALL
                .map(|kind| (0..shape.side()).map(|unit| grid.values_in(kind, unit).count_ones()).sum());
            for (kind, (pairs, different)) in self.pairs_by_kind.iter_mut().enumerate() {
                let mut of_other_kinds = points;
                of_other_kinds[kind] = 0;
                let (earlier_points, earlier_value) =
                    *seen.entry((kind, of_other_kinds)).or_insert((points[kind], value));
                if earlier_points != points[kind] {
                    *pairs += 1;
                    *different += usize::from(are_different(earlier_value, value));
                }
            }
        }
    }

    /// Whether the best value is worse than it was before. The correlation says which end is the best.
    fn is_worse_than(&self, before: &Self) -> bool {
        match self.correlation() {
            Some(correlation) if correlation > 0.0 => self.lowest > before.lowest,
            _ => self.highest < before.highest,
        }
    }
}

impl Symptoms {
    /// The kind of unit that began as permutations, if any did.
    pub fn first_kind(&self) -> Option<UnitKind> {
        UnitKind::ALL.into_iter().find(|&kind| self.first_permutations[kind as usize])
    }

    /// Takes in one generation. The first has none `before` it.
    pub(super) fn add(
        &mut self,
        step: u64,
        problem: &Problem,
        before: Option<&Population>,
        now: &Population,
        message: &Message,
    ) {
        let own_before = self.own;
        if !message.own_fitness.is_empty() {
            let own = self.own.get_or_insert_default();
            own.add(step, now, &message.own_fitness);
            if step < GENERATIONS_FOR_KINDS {
                own.compare_kinds(problem.shape(), now, &message.own_fitness);
            }
        }
        self.shared = self.shared.max((message.shared.min(now.size()), now.size()));
        self.generations_with_sharing += usize::from(message.shared > 0);
        let mean = Populations::of(now).mean_fitness();
        self.highest_mean = self.highest_mean.max(mean);
        let Some(before) = before else {
            self.first_permutations =
                UnitKind::ALL.map(|kind| now.iter().all(|grid| problem.are_permutations(kind, grid.genes)));
            return;
        };
        self.check_permutations(step, problem, now);
        self.growths += usize::from(now.size() > before.size());

        let earlier_grids: HashSet<&[u8]> = before.iter().map(|individual| individual.genes).collect();
        let grids: HashSet<&[u8]> = now.iter().map(|individual| individual.genes).collect();
        if grids != earlier_grids {
            self.last_change = step;
            self.check_mixing(problem, before, &earlier_grids, now);
        }

        let fall = Populations::of(before).mean_fitness() - mean;
        let is_restart = fall > RESTART_FALL * f64::from(problem.shape().max_fitness());
        // A program keeps what is best by its own fitness, which need not be best by evoku's.
        let is_own_best_lost = self
            .own
            .zip(own_before)
            .is_none_or(|(own, before)| own.contradiction.is_some() || own.is_worse_than(&before));
        let has_fallen = now.fitness(now.fittest()) < before.fitness(before.fittest());
        if now.size() > 1 && has_fallen && is_own_best_lost && !is_restart {
            self.best_falls += 1;
        }
    }

    fn check_permutations(&mut self, step: u64, problem: &Problem, now: &Population) {
        let kinds: Vec<UnitKind> =
            UnitKind::ALL.into_iter().filter(|&kind| self.first_permutations[kind as usize]).collect();
        let Some(&kind) = kinds.first() else { return };
        let is_broken = |genes| kinds.iter().all(|&kind| !problem.are_permutations(kind, genes));
        let grids = now.iter().filter(|individual| is_broken(individual.genes)).count();
        if grids > 0 {
            self.broken_permutations = Some(BrokenPermutations { kind, step, grids, size: now.size() });
        }
    }

    fn check_mixing(
        &mut self,
        problem: &Problem,
        before: &Population,
        earlier_grids: &HashSet<&[u8]>,
        now: &Population,
    ) {
        if self.compared_grids >= COMPARED_GRIDS || before.size() < LEAST_SIZE_FOR_MIXING {
            return;
        }
        // A crossover of similar parents changes few cells, so only a diverse population counts.
        let mut tallies = Tallies::new(problem.shape());
        tallies.add(before.all_genes());
        if tallies.mean_distance().is_none_or(|distance| distance < 5.0 * f64::from(MUTATION_CELLS)) {
            return;
        }
        let new_grids: Vec<&[u8]> = now
            .iter()
            .map(|individual| individual.genes)
            .filter(|genes| !earlier_grids.contains(genes))
            .collect();
        for genes in new_grids.iter().step_by(new_grids.len().div_ceil(COMPARED_GRIDS / 5).max(1)) {
            self.compared_grids += 1;
            self.mixed_grids +=
                usize::from(earlier_grids.iter().all(|earlier| hamming(earlier, genes) > MUTATION_CELLS));
        }
    }
}

/// The same sum in another order may differ by rounding.
fn are_different(first: f64, second: f64) -> bool {
    (first - second).abs() > 1e-6 * first.abs().max(second.abs())
}
