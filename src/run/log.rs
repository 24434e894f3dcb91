//! The log of a run: a CSV table with one row for each generation. Generation 0 is the initial population.

use std::io::Write;

use anyhow::Result;

use super::{Run, id};
use crate::sudoku::Fitness;
use crate::support::text;

pub const LOG_HEADER: &str =
    "preset,settings,puzzle,seed,step,evaluations,best,mean,worst,diversity,preset_id,puzzle_id,sweep\n";

/// The cells of a row that say what run it belongs to.
#[derive(Clone)]
pub struct RunName {
    /// The first four cells: the preset, its settings, the puzzle and the seed.
    pub cells: String,
    /// The ids of the preset, the puzzle and the sweep. A log of version 1 has no columns for them.
    pub ids: Option<[String; 3]>,
}

/// The other six cells of a row, which describe one generation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LogRow {
    pub step: u64,
    /// A program may not report them.
    pub evaluations: Option<u64>,
    /// The best fitness in the present population. Unlike the best of the whole run, it can fall.
    pub best: Fitness,
    pub mean: f64,
    pub worst: Fitness,
    /// A population of one has no diversity.
    pub diversity: Option<f64>,
}

impl RunName {
    /// The id of the sweep is empty at first.
    pub fn new(names: [&str; 3], seed: u64, preset_id: String, puzzle_id: String) -> Self {
        let cells = format!("{},{seed}", names.map(csv_cell).join(","));
        Self { cells, ids: Some([preset_id, puzzle_id, String::new()]) }
    }

    /// A run whose parameters or script were changed after its start gets a preset id of its own.
    pub(super) fn after_edits_of(mut self, run: &Run) -> Self {
        for (step, settings) in run.tunings().filter(|&(step, _)| step > 0) {
            let change = format!("{step} {}", text::joined(settings.values(), " "));
            let script = settings.script().map_or("", |script| &script.text);
            if let Some([preset_id, ..]) = &mut self.ids {
                *preset_id = id::hashed("p", [preset_id, &change, script]);
            }
        }
        self
    }
}

fn csv_cell(name: &str) -> String {
    let name = text::not_a_formula(&text::sanitise(name));
    if name.contains([',', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
}

impl LogRow {
    /// The row for the run's present population. It only reads the run, so logging cannot change a run.
    pub fn of(run: &Run) -> Self {
        let mut fitnesses = Vec::new();
        for (_, population) in run.state.driver.populations().islands {
            // As in the results, a program's grid counts only if it keeps the givens.
            let counts = |&index: &usize| {
                !run.is_program() || run.state.search.problem.moved_givens(population.genes(index)) == 0
            };
            fitnesses.extend((0..population.size()).filter(counts).map(|index| population.fitness(index)));
        }
        let total: u64 = fitnesses.iter().copied().map(u64::from).sum();
        Self {
            step: run.steps(),
            evaluations: run.reported_evaluations(),
            best: fitnesses.iter().copied().max().unwrap_or(0),
            mean: total as f64 / fitnesses.len().max(1) as f64,
            worst: fitnesses.iter().copied().min().unwrap_or(0),
            diversity: run.diversity(),
        }
    }

    pub fn to_row(self, name: &RunName) -> String {
        let Self { step, evaluations, best, mean, worst, diversity } = self;
        let evaluations = evaluations.map(|count| count.to_string()).unwrap_or_default();
        let diversity = diversity.map(|fraction| format!("{fraction:.4}")).unwrap_or_default();
        let ids = name.ids.as_ref().map(|ids| format!(",{}", ids.join(","))).unwrap_or_default();
        format!("{},{step},{evaluations},{best},{mean:.4},{worst},{diversity}{ids}\n", name.cells)
    }
}

impl Run {
    /// Writes the log of this run up to `last_step`. The run is made again from its start, with the same edits.
    pub(super) fn write_log(&self, last_step: u64, file: &mut dyn Write) -> Result<()> {
        let mut replay = Self::new(&self.puzzle, &self.preset, self.seed);
        replay.edits.clone_from(&self.edits);
        replay.apply_due_edits();
        let name = replay.name_in_log().after_edits_of(self);
        file.write_all(LOG_HEADER.as_bytes())?;
        loop {
            file.write_all(LogRow::of(&replay).to_row(&name).as_bytes())?;
            if replay.steps() >= last_step {
                return Ok(());
            }
            replay.step_without_clock();
            replay.check_script()?;
        }
    }

    /// The name has the present settings that differ from the original ones, as `mutation=0.30 topology=ring`.
    pub(super) fn name_in_log(&self) -> RunName {
        let tuned = self.preset.with_settings(self.state.settings.clone());
        let original = tuned.original_settings().unwrap_or_else(|| self.preset.settings.clone());
        let changes = tuned.settings.assignments_from(&original).join(" ");
        let names = [&tuned.name, &changes, self.puzzle.name()];
        RunName::new(names, self.seed, id::of_preset(&tuned), id::of_puzzle(&self.puzzle))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::Preset;
    use crate::run::Change;
    use crate::run::testing::small;
    use crate::sudoku::Grid;
    use crate::sudoku::testing::bundled;

    fn log_of(run: &Run) -> Vec<String> {
        let mut log = Vec::new();
        run.write_log(run.steps(), &mut log).unwrap();
        String::from_utf8(log).unwrap().lines().skip(1).map(String::from).collect()
    }

    /// The last six cells of the row for the present generation, worked out from the grids alone.
    fn recomputed_cells(run: &Run) -> String {
        let mut grids = Vec::new();
        for (_, population) in run.state.driver.populations().islands {
            grids.extend(
                (0..population.size())
                    .map(|index| Grid::from_bytes(run.puzzle.shape(), population.genes(index))),
            );
        }
        let fitnesses: Vec<Fitness> = grids.iter().map(Grid::fitness).collect();
        let best = fitnesses.iter().max().unwrap();
        let worst = fitnesses.iter().min().unwrap();
        let mean = fitnesses.iter().copied().map(f64::from).sum::<f64>() / grids.len() as f64;
        let mut distances = Vec::new();
        for (index, first) in grids.iter().enumerate() {
            for second in &grids[..index] {
                distances.push(first.bytes().iter().zip(second.bytes()).filter(|(a, b)| a != b).count());
            }
        }
        let mut diversity = String::new();
        if !distances.is_empty() {
            let mean_distance = distances.iter().sum::<usize>() as f64 / distances.len() as f64;
            diversity =
                format!("{:.4}", (mean_distance / run.state.search.distance_of_random_grids).min(1.0));
        }
        format!(",{},{},{best},{mean:.4},{worst},{diversity}", run.steps(), run.evaluations())
    }

    #[test]
    fn every_column_can_be_recomputed_from_the_population() {
        for name in Preset::names() {
            let mut run = Run::new(&bundled("hard"), &small(name), 3);
            let mut expected = vec![recomputed_cells(&run)];
            while run.steps() < 4 && run.stop().is_none() {
                run.step();
                expected.push(recomputed_cells(&run));
            }
            let log = log_of(&run);
            assert_eq!(log.len(), expected.len());
            for (row, cells) in log.iter().zip(expected) {
                assert!(row.starts_with(name) && row.contains(&format!(",hard,3{cells},p")), "{row}");
            }
        }
    }

    #[test]
    fn the_log_follows_the_edits_and_its_best_can_fall() {
        let mut run = Run::new(&bundled("hard"), &Preset::open_variant("ga-small:elitism=off").unwrap(), 1);
        let mut expected = vec![recomputed_cells(&run)];
        for step in 0..40 {
            if step == 10 {
                run.edit(Change::Tune(run.state.settings.with(&[("mutation", 1)]).unwrap()));
            }
            run.step();
            expected.push(recomputed_cells(&run));
        }
        let log = log_of(&run);
        for (row, cells) in log.iter().zip(expected) {
            assert!(row.starts_with(&format!("ga-small,elitism=off,hard,1{cells},p")), "{row}");
        }
        assert!(!log[0].contains(&id::of_preset(&run.preset)));
        assert!(!log.iter().map(|row| row.split(',').nth(6).unwrap()).is_sorted());
    }

    #[test]
    fn a_name_stays_one_cell_and_is_no_formula() {
        let name = RunName::new(["=a,\"b\"", "", "x\ny"], 7, String::new(), String::new());
        assert_eq!(name.cells, "\"'=a,\"\"b\"\"\",,x\u{fffd}y,7");
    }
}
