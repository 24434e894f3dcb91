//! Named settings with a stopping rule, bundled or from a file.

mod budget;
mod method;
mod program;
mod script;
mod settings;

pub use budget::Budget;
pub use method::{Audience, Method};
pub use settings::Settings;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use include_dir::include_dir;
use serde::{Deserialize, Serialize};

use crate::scripting::Script;
use crate::search::{AlgorithmInfo, Value, WrittenMap};
use crate::sudoku::Shape;
use crate::support::bundle::Bundle;
use crate::support::document::{self, Document};
use crate::support::text;

static BUNDLE: Bundle = Bundle(include_dir!("$CARGO_MANIFEST_DIR/presets"));

/// That of the largest population on a 25x25.
const MOST_POPULATION_BYTES: usize = 80_000_000;

/// An algorithm, its parameters and when to give up.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub(crate) name: String,
    pub(crate) about: String,
    /// The heading that it is listed under.
    pub(crate) paper: String,
    pub(crate) settings: Settings,
    pub(crate) stop: Budget,
    /// Steps a second on screen.
    pub(crate) pace: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PresetFile {
    pub version: u32,
    #[serde(default)]
    about: String,
    #[serde(default)]
    paper: String,
    algorithm: String,
    /// A Lua file, from the preset's own folder; or only its name, if its text is here too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub script: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub script_text: Option<String>,
    #[serde(default)]
    params: WrittenMap,
    stop: Budget,
    #[serde(default = "default_pace")]
    pace: u32,
}

fn default_pace() -> u32 {
    10
}

impl Document for PresetFile {
    const KIND: &str = "preset";
    const VERSION: u32 = 2;

    fn version(&self) -> u32 {
        self.version
    }
}

impl PresetFile {
    pub fn into_preset(self, name: &str) -> Result<Preset> {
        ensure!(self.pace > 0, "pace is in steps a second and must be at least 1");
        ensure!(
            self.params.0.iter().all(|(key, _)| key.trim() != Settings::SCRIPT),
            "script is a field of its own; move it out of params"
        );
        let script = match (&self.script, &self.script_text) {
            (own_name, Some(text)) => Some(Script::new(own_name.as_deref().unwrap_or(name), text)?),
            (Some(file), None) => Some(Script::open(&Path::new(name).with_file_name("").join(file))?),
            (None, None) => None,
        };
        let method = Method::Algorithm(AlgorithmInfo::named(&self.algorithm)?);
        let defaults = Settings::defaults(method).carrying(script.map(Arc::new));
        Ok(Preset {
            name: text::sanitise(name),
            about: text::sanitise(&self.about),
            paper: text::sanitise(&self.paper),
            settings: defaults.with(&self.params.0)?,
            stop: self.stop.checked()?,
            pace: self.pace,
        })
    }
}

impl Preset {
    /// The names of the bundled presets.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUNDLE.names()
    }

    pub(crate) fn bundled() -> Vec<Self> {
        Self::names().filter_map(|name| Self::open(name).ok()).collect()
    }

    /// A bundled preset by name, or else a file.
    pub(crate) fn open(name: &str) -> Result<Self> {
        BUNDLE.open::<PresetFile>(name)?.into_preset(name).with_context(|| name.to_owned())
    }

    /// Opens a variant written as `gpso:mutation=0.3,topology=ring`, or a plain preset.
    pub(crate) fn open_variant(written: &str) -> Result<Self> {
        let (name, changes) = Self::split_variant(written)?;
        let preset = Self::open(name)?;
        Ok(preset.with_settings(preset.settings.with(&changes)?))
    }

    /// A variant's preset name, and its changes.
    pub(crate) fn split_variant(written: &str) -> Result<(&str, Vec<(String, String)>)> {
        // A path may hold colons, both before the changes and in them.
        let colon = written.find('=').and_then(|equals| written[..equals].rfind(':'));
        match colon.map(|colon| (&written[..colon], &written[colon + 1..])) {
            Some((name, changes)) => {
                Ok((name, changes.split(',').map(text::assignment).collect::<Result<_>>()?))
            }
            None => Ok((written, Vec::new())),
        }
    }

    pub(crate) fn with_settings(&self, settings: Settings) -> Self {
        Self { settings, ..self.clone() }
    }

    /// The settings without the user's changes: those in the preset's file, or those that a program declares.
    pub(crate) fn original_settings(&self) -> Option<Settings> {
        if self.is_program() {
            return Some(self.settings.program_defaults());
        }
        let original = Self::open(&self.name).ok()?.settings;
        if original.has_same_algorithm_as(&self.settings) { Some(original) } else { None }
    }

    /// Refuses a population whose grids, with the copies that a run keeps, could exhaust a small computer.
    pub(crate) fn ensure_room_on(&self, shape: Shape) -> Result<()> {
        let most = MOST_POPULATION_BYTES / shape.bytes();
        match self.settings.get("population") {
            Some(Value::Count(size)) if size > most => bail!(
                "a population of {} would take too much memory on a {}; set population to {} or less",
                text::grouped(size as u64),
                shape.size(),
                text::grouped(most as u64)
            ),
            _ => Ok(()),
        }
    }

    /// Its name, with that of its script.
    pub(crate) fn title(&self) -> String {
        self.settings
            .script()
            .map_or_else(|| self.name.clone(), |script| format!("{} + {}", self.name, script.name))
    }

    pub(crate) fn to_file(&self) -> PresetFile {
        let script = self.settings.script();
        PresetFile {
            // Without a script, earlier releases can read it too.
            version: if script.is_some() { PresetFile::VERSION } else { 1 },
            script: script.map(|script| script.name.clone()),
            script_text: script.map(|script| script.text.clone()),
            about: self.about.clone(),
            paper: self.paper.clone(),
            algorithm: self.settings.method().name().into(),
            params: self.settings.written(),
            stop: self.stop,
            pace: self.pace,
        }
    }

    pub(crate) fn to_ron(&self) -> Result<String> {
        document::to_ron(&self.to_file(), 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_preset_opens_and_reads_back_the_same() {
        for name in Preset::names() {
            let preset = Preset::open(name).unwrap();
            assert_eq!(
                PresetFile::from_ron(&preset.to_ron().unwrap()).unwrap().into_preset(name).unwrap(),
                preset
            );
        }
    }

    #[test]
    fn a_faulty_file_is_refused_with_its_cause() {
        let sound =
            "\u{feff}(version: 1, algorithm: \"swarm\", params: {\"mutation\": 0.5}, stop: (steps: 5))";
        let open = |source: &str| PresetFile::from_ron(source).and_then(|file| file.into_preset("p"));
        assert_eq!(open(sound).unwrap().stop.steps, Some(5));
        for (from, to, cause) in [
            ("params", "parms", "Did you mean 'params'?"),
            ("steps", "stepz", "Did you mean 'steps'?"),
            ("swarm", "swarn", "Did you mean 'swarm'?"),
            ("0.5", "NaN", "not 'NaN'"),
            ("0.5", "0.5, \"mutation\": 1", "given twice"),
            ("steps: 5", "", "no limit"),
            ("steps: 5", "seconds: NaN", "above 0"),
            ("version: 1,", "version: 3, novelty: 3,", "from a newer evoku"),
            ("5))", "5", "cut short"),
            ("\"swarm\"", "“swarm”", "curly quotes"),
            (" stop", "\u{a0}stop", "non-breaking spaces"),
            (sound, " \n", "empty"),
        ] {
            let error = open(&sound.replace(from, to)).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
