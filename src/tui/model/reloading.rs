//! Puts a script into effect again when its file is saved.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::stage::Stage;
use super::watch::Watch;
use crate::algorithms::Settings;
use crate::scripting::{Script, script_rejected};

fn path_of(settings: &Settings) -> Option<&Path> {
    settings.script()?.path.as_deref()
}

impl Stage {
    /// Watches the scripts in use, and takes in any that has been saved.
    pub fn follow_scripts(&mut self) {
        let lanes = self.racing.iter().flat_map(|racing| &racing.lanes).map(|lane| &lane.settings);
        let paths: Vec<&Path> = lanes.chain([&self.solver.settings]).filter_map(path_of).collect();
        self.watches.retain(|watch| paths.contains(&watch.path.as_path()));
        for path in paths {
            if self.watches.iter().all(|watch| watch.path != path) {
                self.watches.push(Watch::start(path, Arc::clone(&self.wake)));
            }
        }
        let saved: Vec<_> = self.watches.iter().filter_map(|watch| watch.saved.try_iter().last()).collect();
        for script in saved {
            if let Err(reason) = script.and_then(|script| self.reload(&Arc::new(script))) {
                self.solver.worker.pause();
                self.racing.iter_mut().for_each(|racing| racing.worker.pause());
                self.refuse(&script_rejected(reason));
            }
        }
    }

    fn reload(&mut self, script: &Arc<Script>) -> Result<()> {
        let renewed = |settings: &Settings| {
            let is_outdated =
                path_of(settings) == script.path.as_deref() && settings.script() != Some(script);
            is_outdated.then(|| settings.with_script(Some(Arc::clone(script)))).transpose()
        };
        let mut outcome = "It is the script that is running already.";
        if let Some(settings) = renewed(&self.solver.settings)? {
            outcome = "u undoes that, and r starts again with it.";
            self.solver.tune(settings);
        }
        if let Some(racing) = &mut self.racing {
            for lane in 0..racing.lanes.len() {
                if let Some(settings) = renewed(&racing.lanes[lane].settings)? {
                    outcome = "r starts again with it.";
                    racing.tune(lane, settings);
                }
            }
        }
        self.inform(format!("Reloaded {}. {outcome}", script.name));
        Ok(())
    }
}
