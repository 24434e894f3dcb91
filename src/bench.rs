//! Each hot operation at three sizes, beside the plain version that the tests check it against.
//!
//! Only the `bench` feature compiles this, for `benches/kernels.rs`. It is no part of the library.

use std::hint::black_box;

use crate::operators::beliefs::Beliefs;
use crate::operators::distance::{hamming, plain_hamming};
use crate::operators::replacement::{Comb, MultiDyn, Pool, RestrictedTournament, best_first};
use crate::operators::{Climber, Crossover, Initialisation, Mask, Problem, Ties, WeightedGenes, climb};
use crate::sudoku::{Grid, Puzzle, Singles, UnitKind, plain_fitness};
use crate::support::choice::Choice;
use crate::support::random::Random;

/// Times a piece of work under a name.
type Timer<'a> = &'a mut dyn FnMut(&str, &mut dyn FnMut());

/// Times every kernel.
pub fn kernels(time: Timer) {
    fitness_and_distance(time);
    crossovers(time);
    climbing(time);
    replacement(time);
    beliefs(time);
}

const PUZZLES: [(&str, &str); 3] = [("9x9", "hard"), ("16x16", "16x16#20"), ("25x25", "25x25")];

/// For each size: its name, its problem, and random grids whose units of this kind are permutations.
fn samples(units: UnitKind, count: usize) -> impl Iterator<Item = (&'static str, Problem, Vec<Grid>)> {
    PUZZLES.into_iter().map(move |(size, name)| {
        let problem = Problem::new(Puzzle::open(name).expect("it is bundled").givens().clone());
        let mut random = Random::new(1);
        let mut grids = vec![problem.givens().clone(); count];
        for grid in &mut grids {
            problem.randomise(Initialisation::Permutations, units, grid.bytes_mut(), &mut random);
        }
        (size, problem, grids)
    })
}

fn fitness_and_distance(time: Timer) {
    for (size, _, grids) in samples(UnitKind::Row, 2) {
        time(&format!("fitness/{size}/fast"), &mut || _ = black_box(black_box(&grids[0]).fitness()));
        time(&format!("fitness/{size}/plain"), &mut || _ = black_box(plain_fitness(black_box(&grids[0]))));
        for (name, distance) in [("fast", hamming as fn(&[u8], &[u8]) -> u32), ("plain", plain_hamming)] {
            time(&format!("hamming/{size}/{name}"), &mut || {
                _ = black_box(distance(black_box(grids[0].bytes()), grids[1].bytes()));
            });
        }
    }
}

/// Both versions draw the mask alike, and differ in how they apply it.
fn crossovers(time: Timer) {
    for (size, problem, grids) in samples(UnitKind::Row, 3) {
        let mut mask = Mask::new(problem.shape());
        let mut random = Random::new(1);
        let mut child = grids[0].clone();
        for &crossover in &Crossover::ALL[1..] {
            let weights: &[f64] =
                if crossover == Crossover::Sorting { &[0.2, 0.2, 0.6] } else { &[0.5, 0.5] };
            let parents: Vec<WeightedGenes> = grids
                .iter()
                .zip(weights)
                .map(|(grid, &weight)| WeightedGenes::new(weight, grid.bytes()))
                .collect();
            for (name, apply) in [
                ("fast", Mask::apply as fn(&Mask, &Problem, &[WeightedGenes], &mut [u8])),
                ("plain", Mask::apply_plainly),
            ] {
                time(&format!("crossover/{}/{size}/{name}", crossover.name()), &mut || {
                    mask.draw(crossover, UnitKind::Row, &problem, &parents, &mut random);
                    apply(&mask, &problem, &parents, black_box(child.bytes_mut()));
                });
            }
        }
    }
}

fn beliefs(time: Timer) {
    for (size, problem, _) in samples(UnitKind::Row, 0) {
        let board = Singles::NakedAndHidden.apply(problem.givens());
        let fresh = Beliefs::new(&board, &mut Random::new(1));
        time(&format!("beliefs/{size}/fast"), &mut || _ = black_box(fresh.clone().sweep(-0.2)));
        time(&format!("beliefs/{size}/plain"), &mut || _ = black_box(fresh.clone().sweep_plainly(-0.2)));
    }
}

fn climbing(time: Timer) {
    for (size, problem, grids) in samples(UnitKind::Box, 1) {
        let mut climber = Climber::new(&problem, UnitKind::Box);
        let mut random = Random::new(1);
        time(&format!("climb/{size}/fast"), &mut || {
            _ = black_box(climber.climb(grids[0].clone().bytes_mut(), Ties::Refused, &mut random).objective);
        });
        time(&format!("climb/{size}/plain"), &mut || {
            black_box(climb::plain::climb(
                &problem,
                UnitKind::Box,
                grids[0].clone().bytes_mut(),
                &mut random,
            ));
        });
    }
}

/// A hundred parents and as many children, with their objectives.
struct Family(Vec<(Grid, u32)>);

impl Pool for Family {
    fn size(&self) -> usize {
        self.0.len()
    }

    fn objective(&self, member: usize) -> u32 {
        self.0[member].1
    }

    fn distance(&self, first: usize, second: usize) -> u32 {
        hamming(self.0[first].0.bytes(), self.0[second].0.bytes())
    }
}

fn replacement(time: Timer) {
    for (size, problem, grids) in samples(UnitKind::Box, 200) {
        let mut random = Random::new(1);
        let family = Family(
            grids
                .into_iter()
                .map(|grid| (grid.clone(), climb::plain::objective(&problem, grid.bytes())))
                .collect(),
        );
        let name = |scheme| format!("replacement/{scheme}/{size}");
        time(&name("multi-dyn"), &mut || {
            let mut scheme = MultiDyn::new(&family, 10.0);
            for _ in 1..100 {
                let pick = scheme.draw(&family, &mut random);
                scheme.keep(black_box(pick));
            }
        });
        time(&name("rts"), &mut || {
            let mut scheme = RestrictedTournament::new(100, 95);
            for child in 100..200 {
                let contest = scheme.draw(&family, child, &mut random);
                scheme.settle(black_box(contest));
            }
        });
        time(&name("comb"), &mut || {
            let mut scheme = Comb::new(&family, 3, 8);
            for _ in 0..100 {
                let worst = scheme.find_worst();
                scheme.drop(black_box(worst));
            }
        });
        time(&name("replace-worst"), &mut || _ = black_box(best_first(&family)));
    }
}
