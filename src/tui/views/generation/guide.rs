//! How to read the Generation view.

use super::marks;
use crate::search::story::CellMark;
use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Event",
        "This view replays one generation, or one step of a search with a single grid. An event is one thing that the algorithm does. The sentence at the bottom describes it, and ▶ marks its line of the pseudocode.",
    ),
    Note::new(
        "A #12 c3",
        "A letter, or # and a number, names an individual that the generation began with. c3 is the third child, and A* is the personal best of particle A. With a single grid, grid 0 is the one that the step began with.",
    ),
    Note::new(
        "A (197)",
        "A number in brackets is the fitness, where higher is better. Some algorithms go by an objective instead, where lower is better. r2c5 is the cell in row 2 and column 5.",
    ),
    Note::styled(
        "from A",
        |theme| marks::style(CellMark::FromParent(0), theme),
        "A digit of a child has the style of the parent that it comes from. The second parent's digits are also underlined, and the third's are underlined and bold. A digit that is in no parent has been moved there by the crossover.",
    ),
    Note::styled(
        "mutated",
        |theme| marks::style(CellMark::Changed, theme),
        "A filled cell is one that the event has changed, or in which two grids differ. A small terminal may show only the child, or only the changed rows. A very large grid is drawn with one dot for each cell.",
    ),
    Note::new(
        "Bars",
        "All bars have one scale, and the lower border says where it starts and ends. Unless it starts at 0, a bar that is twice as long does not mean twice the fitness.",
    ),
    Note::new(
        "Histogram",
        "A large population is shown as a histogram. The height of a bar is the number of individuals with that fitness. The coloured bars hold the individuals of this event.",
    ),
    Note::new(
        "Family",
        "This panel shows the child with its parents under it, and the generation in which each was made.",
    ),
    Note::new(
        "Summary",
        "The last event counts what each operator has achieved. Choose any individual there to read why it survived or was removed. For a large population, the summary counts the parents and the children that are kept, and draws a histogram of the survivors' fitness.",
    ),
];
