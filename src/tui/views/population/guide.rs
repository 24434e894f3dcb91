//! How to read the Population view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Population",
        "The algorithm holds many grids at once. Each coloured tile is one of them, or the best of several if there is too little room.",
    ),
    Note::new(
        "Colour",
        "A tile's colour is its fitness, from purple for the lowest to yellow for the highest. In a swarm it is the fitness of the particle's personal best.",
    ),
    Note::new(
        "Order",
        "The fittest individuals come first, island by island. Particles keep their places, next to their neighbours.",
    ),
    Note::styled(
        "◆",
        |theme| theme.strong.reversed(),
        "This is the chosen individual. Its grid is shown too.",
    ),
    Note::new("◇", "These are the neighbours of the chosen particle."),
    Note::styled(
        "Filled cells",
        |theme| theme.selected,
        "In a grid, these cells differ from the best grid of the run.",
    ),
    Note::new(
        "Agreement",
        "A cell is yellow if all individuals have the same digit there, and purple if they agree no more than by chance. Press c to mark the cells in which more than half have the same wrong digit.",
    ),
    Note::new(
        "The histogram",
        "Fitness goes from left to right. The height of a bar is the number of individuals with that fitness.",
    ),
];
