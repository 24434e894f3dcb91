//! How to read the Race view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Race",
        "Two to four runs, called lanes, search the same puzzle. All get evaluations at the same rate, so the comparison is fair.",
    ),
    Note::styled(
        " A ",
        |theme| theme.selected,
        "The lane with the filled letter is the chosen one. The parameters on show are its own.",
    ),
    Note::styled(
        "repeated",
        |theme| theme.repeated,
        "Each grid is the best of its lane. An orange cell is a guess that occurs again in its row, column or box.",
    ),
    Note::new(
        "The chart",
        "Each line is the best fitness of a lane, against the evaluations that it has used. Only a solution reaches the top line.",
    ),
    Note::new(
        "Standings",
        "The leader comes first: solved lanes by fewest evaluations, and then the others by fitness. The bars show fitness, on the scale that is written under them.",
    ),
    Note::new(
        "Luck",
        "One race is one seed, and another seed may have another winner. Press i to compare the lanes over many seeds.",
    ),
];
