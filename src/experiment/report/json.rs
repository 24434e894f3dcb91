//! A report as JSON. Other programs read these fields, so they keep their names and their types.

use anyhow::Result;
use serde_json::json;

use super::grouping::Report;
use super::{verdict, warnings};

impl Report {
    pub fn to_json(&self) -> Result<String> {
        let puzzles = self.compare();
        let mut comparisons = Vec::new();
        let mut notes = Vec::new();
        for puzzle in &puzzles {
            let name = &puzzle.leader.puzzle;
            for comparison in &puzzle.comparisons {
                comparisons.push(json!({
                    "puzzle": name,
                    "first": comparison.first.label,
                    "second": comparison.second.label,
                    "fisher_p": comparison.fisher.uncorrected,
                    "fisher_p_holm": comparison.fisher.corrected,
                    "mann_whitney_p": comparison.mann_whitney.uncorrected,
                    "mann_whitney_p_holm": comparison.mann_whitney.corrected,
                    "vargha_delaney_a": comparison.vargha_delaney_a,
                }));
            }
            let texts =
                [warnings::unequal_generations(puzzle.groups), puzzle.pairing_note(), puzzle.few_runs_note()];
            notes.extend(texts.into_iter().flatten().map(|text| json!({ "puzzle": name, "text": text })));
        }
        let report = json!({
            "groups": self.groups,
            "comparisons": comparisons,
            "warnings": self.warnings,
            "verdict": verdict::of_report(&puzzles).join(" "),
            "notes": notes,
        });
        Ok(serde_json::to_string_pretty(&report)?)
    }
}
