//! Loads a script again when its file is saved, in every lane that uses it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::file_watcher::FileWatcher;
use super::state::Model;
use crate::algorithms::Settings;
use crate::scripting::{Script, script_rejected};

fn script_path(settings: &Settings) -> Option<&Path> {
    settings.script()?.path.as_deref()
}

impl Model {
    /// Watches the scripts in use, and reloads any that has been saved.
    pub fn follow_scripts(&mut self) {
        let lanes = self.handles().flat_map(|handle| &handle.lanes);
        let paths: Vec<PathBuf> =
            lanes.filter_map(|lane| script_path(&lane.settings)).map(Into::into).collect();
        self.watchers.retain(|watcher| paths.contains(&watcher.path));
        for path in paths {
            if self.watchers.iter().all(|watcher| watcher.path != path) {
                self.watchers.push(FileWatcher::start(&path, Arc::clone(&self.wake)));
                self.warn_about_script(&path);
            }
        }
        let saved: Vec<_> =
            self.watchers.iter().filter_map(|watcher| watcher.saved.try_iter().last()).collect();
        for script in saved {
            if let Err(reason) = script.and_then(|script| self.reload(&Arc::new(script))) {
                self.pause_all();
                self.refuse(&script_rejected(reason));
            }
        }
    }

    fn reload(&mut self, script: &Arc<Script>) -> Result<()> {
        let mut outcome = "It has not changed.";
        for handle in self.handles_mut() {
            for lane in 0..handle.lanes.len() {
                let settings = &handle.lanes[lane].settings;
                let uses_the_file = script_path(settings) == script.path.as_deref();
                if uses_the_file && settings.script() != Some(script) {
                    handle.tune(lane, settings.with_script(Some(Arc::clone(script)))?);
                    outcome = "Press u to undo that, or r to start again with it.";
                }
            }
        }
        match script.warnings.first() {
            Some(warning) => self.inform(format!("Reloaded {warning}")),
            None => self.inform(format!("Reloaded {}. {outcome}", script.name)),
        }
        Ok(())
    }

    /// Shows the first warning about the script from this file, if it has any.
    fn warn_about_script(&mut self, path: &Path) {
        let lanes = self.handles().flat_map(|handle| &handle.lanes);
        let scripts: Vec<_> = lanes.filter_map(|lane| lane.settings.script()).collect();
        let script = scripts.iter().find(|script| script.path.as_deref() == Some(path));
        if let Some(warning) = script.and_then(|script| script.warnings.first()).cloned() {
            self.inform(warning);
        }
    }
}
