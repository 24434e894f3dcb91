//! Puts a script into effect again when its file is saved.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::stage::Stage;
use super::watch::Watch;
use crate::algorithms::Settings;
use crate::operators::script::Script;

fn path_of(settings: &Settings) -> Option<&Path> {
    settings.script()?.path.as_deref()
}

impl Stage {
    /// Watches the scripts in use, and takes in any that has been saved.
    pub fn follow_scripts(&mut self) {
        let lanes = self.racing.iter().flat_map(|racing| &racing.lanes).map(|lane| &lane.settings);
        for path in lanes.chain([&self.solver.settings]).filter_map(path_of) {
            if self.watches.iter().all(|watch| watch.path != path) {
                self.watches.push(Watch::start(path, Arc::clone(&self.wake)));
            }
        }
        let saved: Vec<_> = self.watches.iter().filter_map(|watch| watch.saved.try_iter().last()).collect();
        for script in saved {
            if let Err(reason) = script.and_then(|script| self.reload(&Arc::new(script))) {
                self.solver.worker.pause();
                self.racing.iter_mut().for_each(|racing| racing.worker.pause());
                self.refuse(&anyhow::anyhow!("{reason:#} (the run keeps what it had before)"));
            }
        }
    }

    fn reload(&mut self, script: &Arc<Script>) -> Result<()> {
        let renewed = |settings: &Settings| {
            let is_outdated =
                path_of(settings) == script.path.as_deref() && settings.script() != Some(script);
            is_outdated.then(|| settings.with_script(Some(Arc::clone(script)))).transpose()
        };
        if let Some(settings) = renewed(&self.solver.settings)? {
            self.solver.tune(settings);
        }
        if let Some(racing) = &mut self.racing {
            for lane in 0..racing.lanes.len() {
                renewed(&racing.lanes[lane].settings)?
                    .into_iter()
                    .for_each(|settings| racing.tune(lane, settings));
            }
        }
        self.inform(format!("Reloaded {}. u undoes that, and r starts again with it.", script.name));
        Ok(())
    }
}
