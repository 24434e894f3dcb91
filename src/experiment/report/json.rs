//! A report as JSON. Other programs read these fields, so they keep their names and their types.

use anyhow::Result;
use serde::Serialize;

use super::comparison::Comparison;
use super::group::Group;
use super::grouping::Report;
use super::{verdict, warnings};

#[derive(Serialize)]
struct ReportJson<'a> {
    groups: &'a [Group],
    comparisons: Vec<ComparisonJson<'a>>,
    warnings: &'a [String],
    verdict: String,
    /// The remarks that a text report has beside its tables.
    notes: Vec<NoteJson<'a>>,
}

#[derive(Serialize)]
struct ComparisonJson<'a> {
    puzzle: &'a str,
    first: &'a str,
    second: &'a str,
    fisher_p: f64,
    fisher_p_holm: f64,
    mann_whitney_p: f64,
    mann_whitney_p_holm: f64,
    vargha_delaney_a: f64,
}

#[derive(Serialize)]
struct NoteJson<'a> {
    puzzle: &'a str,
    text: String,
}

impl Report {
    pub fn to_json(&self) -> Result<String> {
        let puzzles = self.compare();
        let mut comparisons = Vec::new();
        let mut notes = Vec::new();
        for puzzle in &puzzles {
            comparisons.extend(puzzle.comparisons.iter().map(ComparisonJson::of));
            let texts =
                [warnings::unequal_generations(puzzle.groups), puzzle.pairing_note(), puzzle.few_runs_note()];
            for text in texts.into_iter().flatten() {
                notes.push(NoteJson { puzzle: &puzzle.leader.puzzle, text });
            }
        }
        let verdict = verdict::of_report(&puzzles).join(" ");
        let json = ReportJson { groups: &self.groups, comparisons, warnings: &self.warnings, verdict, notes };
        Ok(serde_json::to_string_pretty(&json)?)
    }
}

impl<'a> ComparisonJson<'a> {
    fn of(comparison: &Comparison<'a>) -> Self {
        Self {
            puzzle: &comparison.first.puzzle,
            first: &comparison.first.label,
            second: &comparison.second.label,
            fisher_p: comparison.fisher.uncorrected,
            fisher_p_holm: comparison.fisher.corrected,
            mann_whitney_p: comparison.mann_whitney.uncorrected,
            mann_whitney_p_holm: comparison.mann_whitney.corrected,
            vargha_delaney_a: comparison.vargha_delaney_a,
        }
    }
}
