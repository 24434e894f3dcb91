//! How to read the Run view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Run",
        "An algorithm is searching for the solution of a Sudoku. This view shows the best grid so far, unless the grid's title says otherwise. If you are new to this, the lessons in view 5 start from the beginning.",
    ),
    Note::new(
        "Fitness",
        "Each row, column and box earns a point for each different digit in it. Higher is better, and 243 is a solved 9x9.",
    ),
    Note::styled("given", |theme| theme.given, "A bold digit is part of the puzzle, and never changes."),
    Note::styled("guessed", |theme| theme.accent, "A blue digit is the algorithm's guess."),
    Note::styled(
        "repeated",
        |theme| theme.repeated,
        "An orange cell is a guess that occurs again in its row, column or box. A given that is repeated has an orange digit.",
    ),
    Note::styled(
        "▶ ▼ ━",
        |theme| theme.conflict,
        "A row or a column with a repeated digit has an arrow and an orange band. Such a box has a thick orange frame.",
    ),
    Note::new(
        "Faint digits",
        "Some algorithms rate every candidate of every cell. The grid then shows the value that each cell favours: the stronger its colour, the higher its rating.",
    ),
    Note::new(
        "The chart",
        "The bright area is the best fitness so far. The faint area is the mean of the population, or the current grid if there is only one. The scale is not linear: it gives most room to the last few points. Only a solution reaches the top line. Click on the chart to go back in time.",
    ),
    Note::new(
        "↑ ↻ ▲",
        "Under the chart, ↑ marks a change of a parameter, ↻ a restart that the search made by itself, and ▲ the moment that you have gone back to.",
    ),
    Note::new(
        "Diversity",
        "At 100% the individuals differ as much as random grids. At 0% they are all the same.",
    ),
    Note::new(
        "Stuck",
        "When the best grid has not improved for a long time, the caption says what evoku has measured about the run. Press i to find out which change would help.",
    ),
    Note::new(
        "Parameters",
        "Choose one with ↑ and ↓, and change it with ← and →, while the search runs. Press : to type its value. A change to one marked ↻ starts the run again with the same seed.",
    ),
];
