//! An algorithm's step in words, as the Generation view shows it.

use super::trace::EventKind;

#[derive(Clone)]
pub struct Pseudocode {
    /// Each line, with the kinds of event during which it is highlighted.
    pub lines: Vec<(&'static str, &'static [EventKind])>,
}

impl Pseudocode {
    /// The line that is highlighted during an event of this kind.
    pub fn line_of(&self, kind: EventKind) -> Option<usize> {
        self.lines.iter().position(|(_, kinds)| kinds.contains(&kind))
    }
}

/// Makes a [`Pseudocode`] from lines of the form `"text" => Kind, if condition;`.
///
/// The kind is the [`EventKind`] that highlights the line. A line with a condition is shown only while that holds.
macro_rules! pseudocode {
    ($($line:expr $(=> $($kind:path)|+)? $(, if $condition:expr)?;)+) => {{
        use $crate::search::trace::EventKind::{self, *};
        let lines: &[(bool, &'static str, &'static [EventKind])] =
            &[$((true $(&& $condition)?, $line, &[$($($kind),+)?])),+];
        let shown = lines.iter().filter(|(is_shown, ..)| *is_shown);
        $crate::search::Pseudocode {  lines: shown.map(|&(_, line, kinds)| (line, kinds)).collect() }
    }};
}
pub(crate) use pseudocode;
