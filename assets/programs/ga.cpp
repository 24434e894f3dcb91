// A genetic algorithm for Sudoku. Only the function `show` is there for evoku.
//     g++ -O2 -o ga ga.cpp
//     evoku --program ./ga

#include <algorithm>
#include <bitset>
#include <iostream>
#include <random>
#include <string>
#include <vector>

// A grid is its 81 cells, row by row, with '.' for a blank.
using Grid = std::string;

const Grid PUZZLE = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";
const size_t POPULATION_SIZE = 200;
const int GENERATIONS = 1000;
const int RESTART_AFTER = 40;  // generations without improvement
const int TOURNAMENT_SIZE = 3;
const double MUTATION_RATE = 0.6;

std::mt19937 generator{std::random_device{}()};

int random_below(int limit) {
    return std::uniform_int_distribution<int>(0, limit - 1)(generator);
}

// Prints one generation as one line. std::endl also flushes it.
void show(const std::vector<Grid>& population, long evaluations) {
    std::string grids;
    for (const Grid& grid : population) grids += (grids.empty() ? "\"" : ",\"") + grid + "\"";
    std::cout << "{\"population\": [" << grids << "], \"puzzle\": \"" << PUZZLE
              << "\", \"evaluations\": " << evaluations << "}" << std::endl;
}

// Fills each row with the digits that it lacks, in a random order.
Grid random_grid() {
    Grid grid = PUZZLE;
    for (int row = 0; row < 9; row++) {
        std::string digits = "123456789";
        std::shuffle(digits.begin(), digits.end(), generator);
        for (char digit : digits) {
            if (grid.substr(9 * row, 9).find(digit) == Grid::npos) grid[grid.find('.')] = digit;
        }
    }
    return grid;
}

// Counts the different digits of every row, column and box. A solution has 243.
int fitness(const Grid& grid) {
    std::bitset<9> units[27];
    for (int cell = 0; cell < 81; cell++) {
        int row = cell / 9;
        int column = cell % 9;
        int box = row / 3 * 3 + column / 3;
        for (int unit : {row, 9 + column, 18 + box}) units[unit].set(grid[cell] - '1');
    }
    int total = 0;
    for (const auto& unit : units) total += unit.count();
    return total;
}

// Draws a few individuals at random, and returns the index of the fittest of them.
int tournament(const std::vector<int>& scores) {
    int winner = random_below(scores.size());
    for (int drawn = 1; drawn < TOURNAMENT_SIZE; drawn++) {
        int other = random_below(scores.size());
        if (scores[other] > scores[winner]) winner = other;
    }
    return winner;
}

// Takes each row from one parent or the other.
Grid crossover(const Grid& first, const Grid& second) {
    Grid child;
    for (int row = 0; row < 9; row++) child += (random_below(2) == 0 ? first : second).substr(9 * row, 9);
    return child;
}

// Swaps two free cells of one row.
void mutate(Grid& grid) {
    int row = random_below(9);
    std::vector<int> free_cells;
    for (int cell = 9 * row; cell < 9 * row + 9; cell++) {
        if (PUZZLE[cell] == '.') free_cells.push_back(cell);
    }
    std::shuffle(free_cells.begin(), free_cells.end(), generator);
    if (free_cells.size() >= 2) std::swap(grid[free_cells[0]], grid[free_cells[1]]);
}

int main() {
    std::vector<Grid> population;
    long evaluations = 0;
    int best_score = 0;
    int last_improvement = 0;
    for (int generation = 0; generation < GENERATIONS; generation++) {
        while (population.size() < POPULATION_SIZE) population.push_back(random_grid());
        std::vector<int> scores;
        for (const Grid& grid : population) scores.push_back(fitness(grid));
        evaluations += population.size();
        show(population, evaluations);

        int best = std::max_element(scores.begin(), scores.end()) - scores.begin();
        if (scores[best] > best_score) {
            best_score = scores[best];
            last_improvement = generation;
            std::cout << "Generation " << generation << ": best fitness " << best_score << std::endl;
        }
        if (best_score == 243) break;
        if (generation - last_improvement >= RESTART_AFTER) {
            population.clear();
            best_score = 0;
            continue;
        }

        std::vector<Grid> children = {population[best]};  // elitism: keep the best
        while (children.size() < POPULATION_SIZE) {
            Grid child = crossover(population[tournament(scores)], population[tournament(scores)]);
            if (std::bernoulli_distribution(MUTATION_RATE)(generator)) mutate(child);
            children.push_back(child);
        }
        population = children;
    }
}
