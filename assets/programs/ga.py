"""A genetic algorithm for Sudoku. Watch it with: evoku --program "python ga.py" """

import math
import random

import evoku

POPULATION_SIZE = 200
GENERATIONS = 1000
RESTART_AFTER = 40  # generations without improvement

MY_PUZZLE = [
    [5, 3, 0, 0, 7, 0, 0, 0, 0],
    [6, 0, 0, 1, 9, 5, 0, 0, 0],
    [0, 9, 8, 0, 0, 0, 0, 6, 0],
    [8, 0, 0, 0, 6, 0, 0, 0, 3],
    [4, 0, 0, 8, 0, 3, 0, 0, 1],
    [7, 0, 0, 0, 2, 0, 0, 0, 6],
    [0, 6, 0, 0, 0, 0, 2, 8, 0],
    [0, 0, 0, 4, 1, 9, 0, 0, 5],
    [0, 0, 0, 0, 8, 0, 0, 7, 9],
]
PUZZLE = evoku.puzzle(default=MY_PUZZLE)
SIDE = len(PUZZLE)
BOX_HEIGHT = max(rows for rows in range(2, math.isqrt(SIDE) + 1) if SIDE % rows == 0)
BOX_WIDTH = SIDE // BOX_HEIGHT


def random_grid():
    """Fill each row with the digits that it lacks, in a random order."""
    grid = []
    for givens in PUZZLE:
        missing = [digit for digit in range(1, SIDE + 1) if digit not in givens]
        random.shuffle(missing)
        grid.append([given or missing.pop() for given in givens])
    return grid


def fitness(grid):
    """Count the different digits of every row, column and box. Higher is better."""
    boxes = [
        [digit for row in grid[top : top + BOX_HEIGHT] for digit in row[left : left + BOX_WIDTH]]
        for top in range(0, SIDE, BOX_HEIGHT)
        for left in range(0, SIDE, BOX_WIDTH)
    ]
    return sum(len(set(unit)) for unit in [*grid, *zip(*grid), *boxes])


def select(population, scores, tournament_size):
    """Draw a few individuals at random, and return the fittest of them."""
    drawn = random.sample(range(len(population)), tournament_size)
    return population[max(drawn, key=lambda index: scores[index])]


def crossover(first, second):
    """Take each row from one parent or the other."""
    return [list(random.choice(rows)) for rows in zip(first, second)]


def mutate(grid):
    """Swap two free cells of one row."""
    row = random.randrange(SIDE)
    free = [column for column in range(SIDE) if PUZZLE[row][column] == 0]
    if len(free) >= 2:
        a, b = random.sample(free, 2)
        grid[row][a], grid[row][b] = grid[row][b], grid[row][a]


def main():
    random.seed(evoku.seed())
    population = [random_grid() for _ in range(POPULATION_SIZE)]
    evaluations = 0
    best_score = 0
    last_improvement = 0
    for generation in range(GENERATIONS):
        mutation_rate = evoku.parameter("mutation", 0.6, 0, 1)
        tournament_size = evoku.parameter("tournament", 3, 1, 10)
        scores = [fitness(grid) for grid in population]
        evaluations += len(population)
        evoku.show(population, evaluations=evaluations)

        if max(scores) > best_score:
            best_score = max(scores)
            last_improvement = generation
            print(f"Generation {generation}: best fitness {best_score}")
        if best_score == 3 * SIDE * SIDE:
            print("Solved.")
            return
        if generation - last_improvement >= RESTART_AFTER:
            print(f"Generation {generation}: restart")
            population = [random_grid() for _ in range(POPULATION_SIZE)]
            best_score = 0
            continue

        children = [population[scores.index(max(scores))]]  # elitism: keep the best
        while len(children) < POPULATION_SIZE:
            first = select(population, scores, tournament_size)
            second = select(population, scores, tournament_size)
            child = crossover(first, second)
            if random.random() < mutation_rate:
                mutate(child)
            children.append(child)
        population = children


if __name__ == "__main__":
    main()
