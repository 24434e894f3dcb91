use super::*;
use crate::search::param::Parameters;
use crate::sudoku::Shape;
use crate::sudoku::testing::bundled;

#[test]
fn deposit_and_evaporation_follow_the_formulas_of_the_paper() {
    let params = Params { deposit: 0.5, greediness: 1.0, ..Params::from_values(&[]) };
    let mut search = SearchContext::new(&bundled("25x25"), 1);
    let mut colony = AntColony::start(&params, &mut search);
    colony.step(&params, &mut search);

    let reward = 625.0 / colony.stored_grid.empty_cells() as f32;
    assert!((colony.stored_reward - 0.995 * reward).abs() < 1e-4);
    let mut ant = Ant::on_random_cell(0, &colony.puzzle, &mut search.random);
    while ant.candidates() == 0 || colony.stored_grid[ant.cell()] == BLANK {
        ant.go_to_next_cell();
    }
    let cell = ant.cell();
    let digit = colony.stored_grid[cell];
    let deposited = 0.5 / 625.0 + 0.5 * reward;
    assert!((colony.pheromone[(cell, digit)] - deposited).abs() < 1e-4);
    assert!((colony.pheromone[(cell, digit % 25 + 1)] - 1.0 / 625.0).abs() < 1e-6);

    colony.fill_cell(&mut ant, &params, &mut search);
    assert!((colony.pheromone[(cell, digit)] - (0.9 * deposited + 0.1 / 625.0)).abs() < 1e-4);
}

#[test]
fn only_candidates_are_chosen_and_in_proportion_to_their_pheromone() {
    let shape = Shape::new(2, 2).unwrap();
    let cell = shape.cell(0, 0);
    let mut pheromone = Pheromone::new(shape);
    pheromone[(cell, 3)] = 1.0;
    assert_eq!(pheromone.strongest(cell, 0b11110), 3);
    assert_eq!(pheromone.strongest(cell, 0b10100), 2);

    let mut random = Random::new(1);
    let mut counts = [0.0_f32; 5];
    for _ in 0..20_000 {
        counts[usize::from(draw_digit(&pheromone, cell, 0b11010, &mut random))] += 1.0 / 20_000.0;
    }
    assert!(counts[0] + counts[2] == 0.0);
    for digit in [1, 3, 4] {
        let expected = pheromone[(cell, digit)] / pheromone.total(cell, 0b11010);
        assert!((counts[usize::from(digit)] - expected).abs() < 0.01, "{digit}");
    }
}
