//! The settings that have been tested with many seeds. Their results are kept until evoku ends.

use std::sync::Arc;

use super::state::Model;
use crate::algorithms::Preset;
use crate::experiment::SeedTests;
use crate::support::text;

const SEEDS: u64 = 200;
/// A user's program is usually far slower than a preset.
const PROGRAM_SEEDS: u64 = 30;

impl Model {
    /// The tests on the puzzle and the budget of the run or the race.
    pub fn seed_tests(&mut self) -> Arc<SeedTests> {
        let active = self.active();
        let lanes = active.lanes.clone();
        // The user may have edited the program since its last test, so its results are not kept.
        if active.kind().has_output() {
            return SeedTests::new(active.puzzle.clone(), lanes, PROGRAM_SEEDS);
        }
        if let Some(known) = self.tested.iter().find(|tests| tests.is_for(&active.puzzle, &lanes[0])) {
            return Arc::clone(known);
        }
        let tests = SeedTests::new(active.puzzle.clone(), lanes, SEEDS);
        self.tested.push(Arc::clone(&tests));
        tests
    }

    /// The run's settings as a preset, whose description says on which puzzle they were tuned, and how well they did.
    pub fn tuned_preset(&self) -> Preset {
        let mut preset = self.run.tuned();
        preset.about = format!("Tuned from {} on {}", preset.name, self.run.puzzle.name());
        preset.paper = String::new();
        if let Some(tests) = self.tested.iter().find(|tests| tests.is_for(&self.run.puzzle, &preset))
            && let Some((_, results)) =
                tests.rows().iter().find(|(tested, _)| tested.settings == preset.settings)
            && results.success().total == tests.seeds
            && let Some((limit, unit)) = tests.limit()
        {
            let success = results.success();
            let budget = text::counted(limit as usize, unit.name());
            preset.about = format!(
                "{}, where {} of {} runs solve it within {budget}, on the seeds that it was tuned with",
                preset.about, success.successes, success.total
            );
        }
        preset
    }
}
