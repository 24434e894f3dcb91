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
        "becomes",
        "A parent that makes a swap is shown before that swap. The line below it shows the two values afterwards.",
    ),
    Note::new("Mask", "For each position, the mask says which parent the child follows there."),
    Note::new(
        "Colours",
        "Each parent has a colour. A digit of the child has the colour of the parent that it came from, and a dot is a cell that is not decided yet.",
    ),
    Note::new(
        "Distances",
        "The small panel says how far the whole finished child is from each parent, in cells or in swaps. Its drawing calls the parents P1, P2 and P3. The child lies between two parents if its two distances add up to the distance between them.",
    ),
];
