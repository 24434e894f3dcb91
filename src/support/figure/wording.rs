//! Puts the user's own title and names into a figure.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Result, bail, ensure};

use super::model::Panel;
use crate::support::text;

/// A longer title or name would make the figure too wide to read.
const MAX_CHARACTERS: usize = 150;

/// Replaces the title of a single panel. Several panels keep their titles, and get this one above them.
pub fn set_title(panels: &mut [Panel], title: &str) -> Result<()> {
    let title = checked(title, "the title")?;
    match panels {
        [] => {}
        [only] => {
            only.subject.clear();
            only.title = title;
        }
        [first, ..] => first.heading = title,
    }
    Ok(())
}

/// Changes the names of lines, boxes and subjects. Each of the `labels` is written as `OLD=NEW`.
pub fn rename(panels: &mut [Panel], labels: &[String]) -> Result<()> {
    let names: Vec<&mut String> = panels.iter_mut().flat_map(Panel::names_mut).collect();
    let old_names: BTreeSet<String> = names.iter().map(|name| (*name).clone()).collect();
    let mut new_names = HashMap::new();
    for label in labels {
        let (old, new) = split_label(label, &old_names)?;
        new_names.insert(old, checked(new, &format!("the new name of '{old}'"))?);
    }
    for name in names {
        if let Some(new) = new_names.get(name.as_str()) {
            name.clone_from(new);
        }
    }
    Ok(())
}

/// Both parts may hold an `=`, as `gpso mutation=0.3` does. So OLD is the longest start that is one of the `names`.
fn split_label<'a>(label: &'a str, names: &BTreeSet<String>) -> Result<(&'a str, &'a str)> {
    for (position, _) in label.rmatch_indices('=') {
        let old = label[..position].trim();
        if names.contains(old) {
            return Ok((old, &label[position + 1..]));
        }
    }
    let label = text::excerpt(label);
    let names = text::listed(names.iter().map(|name| format!("'{name}'")));
    bail!(
        "the label '{label}' names nothing in this figure; write OLD=NEW, where OLD is one of its names: {names}"
    )
}

/// The words without control codes. `what` names them in an error.
fn checked(words: &str, what: &str) -> Result<String> {
    let words = text::sanitise(words.trim());
    ensure!(!words.is_empty(), "{what} is empty");
    ensure!(words.chars().count() <= MAX_CHARACTERS, "{what} is longer than {MAX_CHARACTERS} characters");
    // An SVG file may not hold these two codes.
    Ok(words.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"))
}
