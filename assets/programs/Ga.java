// A genetic algorithm for Sudoku. Only the method `show` is there for evoku.
//     evoku --program "java Ga.java"

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

public class Ga {
    // A grid is its 81 cells, row by row, with '.' for a blank.
    static final String PUZZLE =
            "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";
    static final int POPULATION_SIZE = 200;
    static final int GENERATIONS = 1000;
    static final int RESTART_AFTER = 40; // generations without improvement
    static final int TOURNAMENT_SIZE = 3;
    static final double MUTATION_RATE = 0.6;

    static final Random random = new Random();

    /** Prints one generation as one line. println also flushes it. */
    static void show(List<String> population, long evaluations) {
        System.out.println("{\"population\": [\"" + String.join("\",\"", population)
                + "\"], \"puzzle\": \"" + PUZZLE + "\", \"evaluations\": " + evaluations + "}");
    }

    /** Fills each row with the digits that it lacks, in a random order. */
    static String randomGrid() {
        StringBuilder grid = new StringBuilder();
        for (int row = 0; row < 9; row++) {
            String givens = PUZZLE.substring(9 * row, 9 * row + 9);
            List<Character> missing = new ArrayList<>();
            for (char digit = '1'; digit <= '9'; digit++) {
                if (givens.indexOf(digit) < 0) missing.add(digit);
            }
            Collections.shuffle(missing, random);
            for (char given : givens.toCharArray()) grid.append(given == '.' ? missing.remove(0) : given);
        }
        return grid.toString();
    }

    /** Counts the different digits of every row, column and box. A solution has 243. */
    static int fitness(String grid) {
        Set<Integer> digitsOfUnits = new HashSet<>();
        for (int cell = 0; cell < 81; cell++) {
            int row = cell / 9;
            int column = cell % 9;
            int box = row / 3 * 3 + column / 3;
            int digit = grid.charAt(cell) - '0';
            for (int unit : new int[] {row, 9 + column, 18 + box}) digitsOfUnits.add(10 * unit + digit);
        }
        return digitsOfUnits.size();
    }

    /** Draws a few individuals at random, and returns the fittest of them. */
    static String tournament(List<String> population, List<Integer> scores) {
        int winner = random.nextInt(population.size());
        for (int drawn = 1; drawn < TOURNAMENT_SIZE; drawn++) {
            int other = random.nextInt(population.size());
            if (scores.get(other) > scores.get(winner)) winner = other;
        }
        return population.get(winner);
    }

    /** Takes each row from one parent or the other. */
    static String crossover(String first, String second) {
        StringBuilder child = new StringBuilder();
        for (int row = 0; row < 9; row++) {
            child.append(random.nextBoolean() ? first : second, 9 * row, 9 * row + 9);
        }
        return child.toString();
    }

    /** Swaps two free cells of one row. */
    static String mutate(String grid) {
        int row = random.nextInt(9);
        List<Integer> free = new ArrayList<>();
        for (int cell = 9 * row; cell < 9 * row + 9; cell++) {
            if (PUZZLE.charAt(cell) == '.') free.add(cell);
        }
        if (free.size() < 2) return grid;
        Collections.shuffle(free, random);
        char[] cells = grid.toCharArray();
        cells[free.get(0)] = grid.charAt(free.get(1));
        cells[free.get(1)] = grid.charAt(free.get(0));
        return new String(cells);
    }

    public static void main(String[] args) {
        List<String> population = new ArrayList<>();
        long evaluations = 0;
        int bestScore = 0;
        int lastImprovement = 0;
        for (int generation = 0; generation < GENERATIONS; generation++) {
            while (population.size() < POPULATION_SIZE) population.add(randomGrid());
            List<Integer> scores = new ArrayList<>();
            for (String grid : population) scores.add(fitness(grid));
            evaluations += population.size();
            show(population, evaluations);

            int best = scores.indexOf(Collections.max(scores));
            if (scores.get(best) > bestScore) {
                bestScore = scores.get(best);
                lastImprovement = generation;
                System.out.println("Generation " + generation + ": best fitness " + bestScore);
            }
            if (bestScore == 243) break;
            if (generation - lastImprovement >= RESTART_AFTER) {
                population.clear();
                bestScore = 0;
                continue;
            }

            List<String> children = new ArrayList<>();
            children.add(population.get(best)); // elitism: keep the best
            while (children.size() < POPULATION_SIZE) {
                String child = crossover(tournament(population, scores), tournament(population, scores));
                children.add(random.nextDouble() < MUTATION_RATE ? mutate(child) : child);
            }
            population = children;
        }
    }
}
