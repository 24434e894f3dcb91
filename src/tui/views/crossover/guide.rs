//! How to read the Crossover view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Crossover",
        "This view shows how one child is made from its parents, one position at a time. The parents come from the run, or from a sandbox in which you choose them.",
    ),
    Note::new(
        "The rows",
        "Each row of digits is the same part of the grid, such as one row or box, in a parent or in the child. ▼ marks the position that is being decided.",
    ),
    Note::new(
        "now",
        "A parent that makes swaps has two rows: the grey one shows it as it began, and the other as it is now. The large digits are the swaps at this position.",
    ),
    Note::new("Mask", "For each position, the mask says which parent the child follows there."),
    Note::new(
        "Colours",
        "Each parent has a colour. A digit of the child has the colour of the parent that it came from, and a dot is a cell that is not decided yet.",
    ),
    Note::new(
        "Distances",
        "The drawing has the true distances between the parents, in cells or in swaps. P1 is parent 1. The child lies between two parents if its two distances add up to theirs. With three parents, the grey triangle shows them as they began, and the coloured one as they are now; the child's place in it is not exact.",
    ),
];
