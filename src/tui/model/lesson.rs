//! Lessons as data: pages that set up real runs, ask, wait for something, and say what happened.

use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use include_dir::include_dir;
use serde::Deserialize;

use super::page::Page;
use crate::support::bundle::Bundle;
use crate::support::document::Document;
use crate::support::text;

static BUNDLE: Bundle = Bundle(include_dir!("$CARGO_MANIFEST_DIR/assets/lessons"));

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    version: u32,
    pub title: String,
    #[serde(default)]
    pub about: String,
    pub pages: Vec<Page>,
}

impl Document for Lesson {
    const KIND: &str = "lesson";
    const VERSION: u32 = 2;

    fn version(&self) -> u32 {
        self.version
    }
}

impl Lesson {
    pub fn bundled() -> &'static [(&'static str, Self)] {
        static LESSONS: LazyLock<Vec<(&str, Lesson)>> = LazyLock::new(|| {
            BUNDLE.names().filter_map(|name| Some((name, Lesson::find(name).ok()?))).collect()
        });
        &LESSONS
    }

    /// A bundled lesson by name or number, or else a file. Every page is checked before the first is shown.
    pub fn find(name: &str) -> Result<Self> {
        let numbered =
            name.parse::<usize>().ok().and_then(|number| BUNDLE.names().nth(number.checked_sub(1)?));
        BUNDLE.open::<Self>(numbered.unwrap_or(name))?.checked().with_context(|| name.to_owned())
    }

    /// Its place in the course, from 1.
    pub fn number(&self) -> Option<usize> {
        Some(Self::bundled().iter().position(|(_, lesson)| lesson.title == self.title)? + 1)
    }

    fn checked(mut self) -> Result<Self> {
        ensure!(
            self.pages.first().is_some_and(|page| page.start.is_some()),
            "the first page needs a `start`"
        );
        (self.title, self.about) = (text::sanitise(&self.title), text::sanitise(&self.about));
        let mut lanes = Vec::new();
        for (number, page) in (1..).zip(&mut self.pages) {
            page.check(&mut lanes).with_context(|| format!("page {number}"))?;
        }
        Ok(self)
    }
}
