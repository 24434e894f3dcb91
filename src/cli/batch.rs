//! Many runs at once, behind a progress bar.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::output::progress;
use crate::experiment::{Job, Outcome, Plan, Store};

#[derive(clap::Args)]
pub struct Threads {
    /// How many runs at once; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn start(&self) -> Result<()> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build_global()?)
    }
}

pub fn remaining<'a>(jobs: &[Job<'a>], done: &[Outcome]) -> Vec<Job<'a>> {
    let done: HashSet<(&str, u64)> =
        done.iter().map(|outcome| (outcome.condition.as_str(), outcome.seed)).collect();
    jobs.iter().copied().filter(|job| !done.contains(&(job.condition.id.as_str(), job.seed))).collect()
}

/// Runs the jobs behind a progress bar and returns their outcomes, storing each if there is a store.
pub fn carry_out(plan: &Plan, jobs: &[Job], store: Option<&Store>) -> Result<Vec<Outcome>> {
    let (bar, outcomes) = (progress(jobs.len(), "runs"), Mutex::new(Vec::new()));
    plan.execute(jobs, |outcome| {
        store.map_or(Ok(()), |store| store.append(&outcome))?;
        outcomes.lock().unwrap_or_else(PoisonError::into_inner).push(outcome);
        bar.inc(1);
        Ok(())
    })?;
    Ok(outcomes.into_inner().unwrap_or_else(PoisonError::into_inner))
}
