//! A lesson as it is written in its file.
//!
//! A *lesson* is a list of *pages*. A page may start a run, a race or the sandbox, and the pages after it go on with
//! that. These pages together are a *section*.

use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use include_dir::include_dir;
use serde::Deserialize;

use super::page::{Page, Start};
use crate::support::bundle::Bundle;
use crate::support::document::Document;
use crate::support::text;

static BUNDLE: Bundle = Bundle(include_dir!("$CARGO_MANIFEST_DIR/assets/lessons"));

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    version: u32,
    /// The name of a bundled lesson, or the full path of a lesson file. Progress is saved under it.
    #[serde(skip)]
    pub id: String,
    pub title: String,
    #[serde(default)]
    pub about: String,
    /// How often the lesson has been rewritten. A place that was saved before that is no longer used.
    #[serde(default)]
    pub revision: u32,
    /// Whether the screen leaves out the panels and words that a page does not ask for.
    #[serde(default)]
    pub plain: bool,
    pub pages: Vec<Page>,
}

impl Document for Lesson {
    const KIND: &str = "lesson";
    const VERSION: u32 = 4;

    fn version(&self) -> u32 {
        self.version
    }
}

impl Lesson {
    /// The lessons that come with evoku, in the order of the course.
    pub fn bundled() -> &'static [Self] {
        static LESSONS: LazyLock<Vec<Lesson>> =
            LazyLock::new(|| BUNDLE.names().filter_map(|name| Lesson::find(name).ok()).collect());
        &LESSONS
    }

    /// A bundled lesson by its name or number, or else a lesson file. Every page is checked here, so that a mistake
    /// is found before the lesson begins.
    pub fn find(name: &str) -> Result<Self> {
        let name = name_for_number(name).unwrap_or(name);
        let mut lesson: Self = BUNDLE.open(name)?;
        lesson.check().with_context(|| name.to_owned())?;
        lesson.id = if BUNDLE.source(name).is_some() {
            name.into()
        } else {
            std::path::absolute(Path::new(name))?.display().to_string()
        };
        Ok(lesson)
    }

    /// The number of a bundled lesson in the course, from 1.
    pub fn number(&self) -> Option<usize> {
        let index = BUNDLE.names().position(|name| name == self.id)?;
        Some(index + 1)
    }

    /// The index of the first page of the section that a page belongs to.
    pub fn section_start(&self, page: usize) -> usize {
        self.pages[..=page].iter().rposition(|page| page.start.is_some()).unwrap_or(0)
    }

    /// The pages of a page's section, up to and including that page.
    pub fn section_up_to(&self, page: usize) -> &[Page] {
        &self.pages[self.section_start(page)..=page]
    }

    /// The name of the view that a page is shown in.
    pub fn view_of(&self, page: usize) -> &str {
        let section = self.section_up_to(page);
        if let Some(view) = section.iter().rev().find_map(|page| page.view.as_ref()) {
            return &view.0;
        }
        section[0].start.as_ref().map_or("run", Start::view)
    }

    fn check(&mut self) -> Result<()> {
        let has_start = self.pages.first().is_some_and(|page| page.start.is_some());
        ensure!(has_start, "the first page needs a `start`");
        self.title = text::sanitise(&self.title);
        self.about = text::sanitise(&self.about);
        let mut lanes = Vec::new();
        for (number, page) in (1..).zip(&mut self.pages) {
            page.check(&mut lanes).with_context(|| format!("page {number}"))?;
        }
        Ok(())
    }
}

fn name_for_number(typed: &str) -> Option<&'static str> {
    let number: usize = typed.parse().ok()?;
    BUNDLE.names().nth(number.checked_sub(1)?)
}
