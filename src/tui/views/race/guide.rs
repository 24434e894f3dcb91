//! How to read the Race view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Race",
        "Two to four runs, called lanes, search the same puzzle. All get evaluations at the same rate. If an evaluation takes far longer in one algorithm than in another, the standings also show the seconds of computing.",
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
        "The charts",
        "Each line is the best fitness or the diversity of a lane, against the evaluations that it has used. Where lines lie on each other, their colours take turns. Only a solution reaches the top line.",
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
