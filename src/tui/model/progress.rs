//! The student's progress through the lessons, and the file that keeps it until the next time.
//!
//! For each lesson there is a *record*. It holds the student's *place* in a lesson that they have begun, and their
//! score from the last time that they finished it. The lessons never depend on the file: if it cannot be read or
//! written, the progress is kept in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::lesson::Lesson;
use super::quiz::QuizScore;
use crate::explain::question::Outcome;
use crate::support::document::{self, Document};
use crate::support::files::{self, Existing, SizeLimit};
use crate::support::text;

const SIZE_LIMIT: SizeLimit = SizeLimit(1);

pub struct Progress {
    contents: ProgressFile,
    /// The file, or `None` if the progress is not to be saved.
    path: Option<PathBuf>,
    /// Why the file could not be read or written the last time, as a sentence for the student.
    problem: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct ProgressFile {
    version: u32,
    /// The id of the lesson that was open last.
    #[serde(default)]
    latest: Option<String>,
    /// The records, by the id of their lesson.
    lessons: BTreeMap<String, Record>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Record {
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<QuizScore>,
}

/// How far the student has come in a lesson.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// The index of the open page, from 0.
    pub page: usize,
    /// For each page, what became of its question or task so far.
    pub outcomes: Vec<Option<Outcome>>,
    /// The revision of the lesson when the student began it.
    #[serde(default)]
    pub revision: u32,
}

impl Place {
    pub fn at_start_of(lesson: &Lesson) -> Self {
        Self { page: 0, outcomes: vec![None; lesson.pages.len()], revision: lesson.revision }
    }

    /// A place may not fit if the lesson was edited after the place was saved.
    fn fits(&self, lesson: &Lesson) -> bool {
        self.revision == lesson.revision
            && self.outcomes.len() == lesson.pages.len()
            && self.page < lesson.pages.len()
    }
}

impl Progress {
    /// Where the user's operating system keeps such files. `XDG_STATE_HOME` names another folder on any system.
    pub fn usual_path() -> Option<PathBuf> {
        let folder_in = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
        let state_folder = if let Some(folder) = folder_in("XDG_STATE_HOME") {
            folder
        } else if cfg!(windows) {
            folder_in("LOCALAPPDATA")?
        } else if cfg!(target_os = "macos") {
            folder_in("HOME")?.join("Library/Application Support")
        } else {
            folder_in("HOME")?.join(".local/state")
        };
        Some(state_folder.join("evoku").join("progress.ron"))
    }

    /// Reads the file at `path`. Without a path, the progress starts empty and is never saved.
    pub fn load(path: Option<PathBuf>) -> Self {
        let mut progress = Self { contents: ProgressFile::empty(), path, problem: None };
        match progress.path.as_deref().map(ProgressFile::read) {
            Some(Ok(contents)) => progress.contents = contents,
            Some(Err(reason)) => progress.report("Your saved progress cannot be read", &reason),
            None => {}
        }
        progress
    }

    pub fn place(&self, lesson: &Lesson) -> Option<&Place> {
        self.saved_place(lesson).filter(|place| place.fits(lesson))
    }

    /// Whether the lesson has been rewritten since the student's place in it was saved.
    pub fn is_place_outdated(&self, lesson: &Lesson) -> bool {
        self.saved_place(lesson).is_some_and(|place| !place.fits(lesson))
    }

    fn saved_place(&self, lesson: &Lesson) -> Option<&Place> {
        self.contents.lessons.get(&lesson.id)?.place.as_ref()
    }

    /// The score from the last time that the lesson was finished.
    pub fn score(&self, lesson: &Lesson) -> Option<QuizScore> {
        self.contents.lessons.get(&lesson.id)?.score
    }

    pub fn has_finished_any(&self) -> bool {
        self.contents.lessons.values().any(|record| record.score.is_some())
    }

    /// Whether this is the lesson that was open last.
    pub fn is_latest(&self, lesson: &Lesson) -> bool {
        self.contents.latest.as_ref() == Some(&lesson.id)
    }

    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }

    pub fn keep_place(&mut self, lesson: &Lesson, place: &Place) {
        let is_known = self.place(lesson) == Some(place) && self.is_latest(lesson);
        if !is_known {
            self.update(lesson, Record { place: Some(place.clone()), score: None });
        }
    }

    pub fn finish(&mut self, lesson: &Lesson, score: QuizScore) {
        self.update(lesson, Record { place: None, score: Some(score) });
    }

    fn update(&mut self, lesson: &Lesson, record: Record) {
        self.contents.insert(&lesson.id, record.clone());
        let Some(path) = &self.path else { return };
        match save_record(path, &lesson.id, record) {
            Ok(()) => self.problem = None,
            Err(reason) => self.report("Your progress is not saved, and will be lost when you quit", &reason),
        }
    }

    fn report(&mut self, consequence: &str, reason: &anyhow::Error) {
        self.problem = Some(text::sanitise(&format!("{consequence}: {reason:#}")));
    }
}

/// Changes one record in the file. The file is read again first, so that the records of another running evoku stay.
fn save_record(path: &Path, id: &str, record: Record) -> Result<()> {
    let mut contents = match ProgressFile::read(path) {
        Ok(contents) => contents,
        Err(_) if is_damaged(path) => {
            let backup = path.with_extension("ron.damaged");
            fs::rename(path, backup).with_context(|| format!("cannot replace {}", path.display()))?;
            ProgressFile::empty()
        }
        Err(reason) => return Err(reason),
    };
    contents.insert(id, record);
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    }
    files::write_atomically(path, document::to_ron(&contents, 2)?, Existing::Replace)
}

/// Whether a file that could not be read is damaged. A file from a newer evoku is not, and must be left alone.
fn is_damaged(path: &Path) -> bool {
    if !path.is_file() {
        return false;
    }
    let source = files::read_text(path, SIZE_LIMIT).unwrap_or_default();
    document::declared_version(&source).is_none_or(|version| version <= ProgressFile::VERSION)
}

impl ProgressFile {
    fn empty() -> Self {
        Self { version: Self::VERSION, latest: None, lessons: BTreeMap::new() }
    }

    /// A file that does not exist yet is read as an empty one.
    fn read(path: &Path) -> Result<Self> {
        if !path.exists() {
            return Ok(Self::empty());
        }
        ensure!(path.is_file(), "{} is not a regular file", path.display());
        Self::from_ron(&files::read_text(path, SIZE_LIMIT)?).with_context(|| path.display().to_string())
    }

    /// A record without a score keeps the score that is there, which another running evoku may have written.
    fn insert(&mut self, id: &str, mut record: Record) {
        record.score = record.score.or(self.lessons.get(id).and_then(|earlier| earlier.score));
        self.version = Self::VERSION;
        self.latest = Some(id.into());
        self.lessons.insert(id.into(), record);
    }
}

impl Document for ProgressFile {
    const KIND: &str = "progress file";
    const VERSION: u32 = 2;

    fn version(&self) -> u32 {
        self.version
    }
}
