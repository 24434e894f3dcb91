//! Puts a script into effect again when its file is saved.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::file_watcher::FileWatcher;
use super::state::Model;
use crate::algorithms::Settings;
use crate::scripting::{Script, script_rejected};

fn path_of(settings: &Settings) -> Option<&Path> {
    settings.script()?.path.as_deref()
}

impl Model {
    /// Watches the scripts in use, and takes in any that has been saved.
    pub fn follow_scripts(&mut self) {
        let lanes = self.race.iter().flat_map(|race| &race.lanes).map(|lane| &lane.settings);
        let paths: Vec<&Path> = lanes.chain([&self.run.settings]).filter_map(path_of).collect();
        self.watchers.retain(|watch| paths.contains(&watch.path.as_path()));
        for path in paths {
            if self.watchers.iter().all(|watch| watch.path != path) {
                self.watchers.push(FileWatcher::start(path, Arc::clone(&self.wake)));
            }
        }
        let saved: Vec<_> = self.watchers.iter().filter_map(|watch| watch.saved.try_iter().last()).collect();
        for script in saved {
            if let Err(reason) = script.and_then(|script| self.reload(&Arc::new(script))) {
                self.run.worker.pause();
                self.race.iter_mut().for_each(|race| race.worker.pause());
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
        if let Some(settings) = renewed(&self.run.settings)? {
            outcome = "u undoes that, and r starts again with it.";
            self.run.tune(settings);
        }
        if let Some(race) = &mut self.race {
            for lane in 0..race.lanes.len() {
                if let Some(settings) = renewed(&race.lanes[lane].settings)? {
                    outcome = "r starts again with it.";
                    race.tune(lane, settings);
                }
            }
        }
        self.inform(format!("Reloaded {}. {outcome}", script.name));
        Ok(())
    }
}
