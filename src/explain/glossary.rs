//! The glossary: the one definition of every term on screen. The help and the manual both show it.

/// The source of the glossary. A line is a `# heading`, or `term, other spellings: definition`.
const SOURCE: &str = include_str!("../../assets/glossary.txt");

/// A word or phrase, and what it means.
pub struct Term {
    /// The heading that it stands under.
    pub topic: &'static str,
    pub name: &'static str,
    /// The name, and other ways in which the screen writes it, such as the name of a parameter.
    spellings: Vec<&'static str>,
    pub definition: &'static str,
}

/// Every term, from the most basic to the most special.
pub fn terms() -> Vec<Term> {
    let mut terms = Vec::new();
    let mut topic = "";
    for line in SOURCE.lines() {
        if let Some(heading) = line.strip_prefix("# ") {
            topic = heading;
        } else if let Some((names, definition)) = line.split_once(": ") {
            let spellings: Vec<&str> = names.split(", ").collect();
            terms.push(Term { topic, name: spellings[0], spellings, definition });
        }
    }
    terms
}

/// Splits the glossary into the terms that a text uses, and the others.
pub fn split_by_use(text: &str) -> (Vec<Term>, Vec<Term>) {
    let text = words(text);
    terms()
        .into_iter()
        .partition(|term| term.spellings.iter().any(|spelling| text.contains(&words(spelling))))
}

/// The words of a text in lower case and without a final `s`, each with a space before and after it.
fn words(text: &str) -> String {
    let mut words = String::from(" ");
    for word in text.to_lowercase().split(|character: char| !character.is_alphabetic()) {
        if !word.is_empty() {
            words += word.strip_suffix('s').unwrap_or(word);
            words += " ";
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::fmt::Write;

    use super::*;
    use crate::algorithms::Preset;
    use crate::support::document::testing::assert_documented;

    #[test]
    fn every_line_defines_a_new_term_in_whole_sentences() {
        let entries = SOURCE.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        assert_eq!(entries.count(), terms().len());
        let mut seen = HashSet::new();
        for term in terms() {
            assert!(term.definition.starts_with(char::is_uppercase), "{}", term.name);
            assert!(term.definition.ends_with('.'), "{}", term.name);
            for spelling in term.spellings {
                assert!(seen.insert(words(spelling)), "{spelling} is defined twice");
            }
        }
    }

    #[test]
    fn a_term_is_found_as_a_whole_word_also_in_the_plural() {
        let (used, _) = split_by_use("Personal bests │ 6,100 evals │ seedling");
        assert_eq!(used.iter().map(|term| term.name).collect::<Vec<_>>(), ["evaluation", "personal best"]);
    }

    #[test]
    fn the_name_of_every_parameter_is_defined() {
        let defined: HashSet<String> =
            terms().iter().flat_map(|term| &term.spellings).map(|name| words(name)).collect();
        let mut missing = HashSet::new();
        for name in Preset::names() {
            for param in Preset::open(name).unwrap().settings.params() {
                if !defined.contains(&words(&param.name)) {
                    missing.insert(param.name.clone());
                }
            }
        }
        assert!(missing.is_empty(), "add these to assets/glossary.txt: {missing:?}");
    }

    #[test]
    fn the_manual_has_the_same_glossary() {
        let mut page = String::new();
        for terms in terms().chunk_by(|first, second| first.topic == second.topic) {
            writeln!(page, "## {}\n", terms[0].topic).unwrap();
            for term in terms {
                writeln!(page, "- **{}**: {}", term.name, term.definition).unwrap();
            }
            page.push('\n');
        }
        assert_documented("docs/glossary.md", page.trim_end());
    }
}
