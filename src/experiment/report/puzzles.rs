//! A report knows a puzzle by its id, and not by its name. This module makes the names agree with the ids.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::formats::{Reference, library};
use crate::run::id;
use crate::sudoku::Puzzle;
use crate::support::text;

/// What a file says about the puzzle of some runs.
pub struct Mention<'a> {
    pub name: &'a mut String,
    /// It is empty in an older file.
    pub id: &'a mut String,
    pub file: &'a str,
    /// What the runs were made by: a sweep, or else their file.
    pub origin: &'a str,
}

/// The id of the bundled puzzle that has this name, if one has.
pub fn bundled_id(name: &str) -> Option<String> {
    library::source(Reference::parse(name).source)?;
    Some(id::of_puzzle(&Puzzle::open(name).ok()?))
}

/// Gives every puzzle an id, and one name that no other puzzle has. Returns a warning if an id is a guess.
pub fn identify(mut mentions: Vec<Mention>) -> Option<String> {
    let warning = guess_ids(&mut mentions);
    let mut puzzles: HashMap<&str, (BTreeSet<&str>, BTreeSet<&str>)> = HashMap::new();
    for mention in &mentions {
        let (names, files) = puzzles.entry(mention.id).or_default();
        names.insert(mention.name);
        files.insert(mention.file);
    }
    // The last of these three names always differs from those of the other puzzles.
    let mut choices = HashMap::new();
    let mut uses: HashMap<String, usize> = HashMap::new();
    for (id, (names, files)) in puzzles {
        let name = text::joined(&names, " = ");
        // A name within "a = b" is taken too.
        for part in names.into_iter().filter(|part| *part != name) {
            *uses.entry(part.into()).or_default() += 1;
        }
        let own = [name.clone(), format!("{name} ({})", text::joined(files, ", ")), format!("{name} ({id})")];
        for choice in &own {
            *uses.entry(choice.clone()).or_default() += 1;
        }
        choices.insert(id.to_owned(), own);
    }
    for mention in mentions {
        let own = &choices[mention.id];
        mention.name.clone_from(own.iter().find(|choice| uses[*choice] == 1).unwrap_or(&own[2]));
    }
    warning
}

/// A puzzle without an id is taken to be the same as the others of its name.
fn guess_ids(mentions: &mut [Mention]) -> Option<String> {
    let mut by_name: BTreeMap<String, Vec<&mut Mention>> = BTreeMap::new();
    for mention in mentions {
        by_name.entry(mention.name.clone()).or_default().push(mention);
    }
    by_name.retain(|_, same_name| same_name.iter().any(|mention| mention.id.is_empty()));
    let mut doubtful = Vec::new();
    for (name, same_name) in by_name {
        let bundled = bundled_id(&name);
        if bundled.is_none() && same_name.iter().any(|mention| mention.origin != same_name[0].origin) {
            doubtful.push(name.clone());
        }
        let id = bundled.or_else(|| same_name.iter().map(|mention| mention.id.clone()).max());
        let id = id.filter(|id| !id.is_empty()).unwrap_or(name);
        for mention in same_name.into_iter().filter(|mention| mention.id.is_empty()) {
            mention.id.clone_from(&id);
        }
    }
    if doubtful.is_empty() {
        return None;
    }
    Some(format!(
        "an older file does not record the givens of {}, so puzzles of the same name are taken to be the same. If they \
         are not, report each file by itself",
        text::excerpt(&text::listed(doubtful))
    ))
}
