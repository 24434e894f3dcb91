//! Lectures are built on the runs of released presets, so a seed must give the same run for ever.

use assert_cmd::cargo::cargo_bin_cmd;
use serde::Deserialize;

/// One row of `samples/released-runs.csv`.
#[derive(Deserialize)]
struct ReleasedRun {
    preset: String,
    puzzle: String,
    seed: String,
    budget: String,
    evaluations: u64,
    best: String,
}

fn released_runs() -> Vec<ReleasedRun> {
    let rows = include_bytes!("samples/released-runs.csv");
    csv::Reader::from_reader(&rows[..]).deserialize().map(Result::unwrap).collect()
}

#[test]
fn every_released_run_is_repeated() {
    for run in released_runs() {
        let output = cargo_bin_cmd!("evoku")
            .args(["solve", &run.puzzle, "--preset", &run.preset, "--json"])
            .args(["--seed", &run.seed, "--max-evals", &run.budget])
            .output()
            .unwrap();
        let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(result["evaluations"], run.evaluations, "{} on {}", run.preset, run.puzzle);
        assert_eq!(result["grid"], run.best, "{} on {}", run.preset, run.puzzle);
    }
}

#[test]
fn every_preset_has_two_released_runs() {
    let runs = released_runs();
    for name in evoku::Preset::names() {
        assert_eq!(runs.iter().filter(|run| run.preset == name).count(), 2, "{name}");
    }
}
