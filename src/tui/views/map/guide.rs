//! How to read the Map view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Map",
        "Each dot is an individual. The nearer it is to the centre, the fewer wrong cells it has. Its colour is its fitness, from purple for low to yellow for high.",
    ),
    Note::styled(
        "★",
        |theme| theme.warning,
        "The centre is the solution, which the algorithm never sees. If no unique solution is known, it is the best grid so far.",
    ),
    Note::new(
        "Rings",
        "The number on a ring counts wrong cells. The scale is not linear: the radius is the square root of that number, to give the last few cells more room.",
    ),
    Note::new("Angle", "The angle measures nothing. It only keeps similar grids near each other."),
    Note::styled("Line", |theme| theme.series[3], "The purple line is the path of the best grid."),
    Note::new(
        "◆ P N",
        "In a swarm, lines lead from the chosen particle ◆ to its personal best P and its neighbourhood best N. The solid part of a line shows how strongly memory or sociality pulls.",
    ),
    Note::new(
        "Fitness by distance",
        "Here both axes are exact. Grey dots are individuals from earlier in the run. A correlation near -1 means that fitter grids really are nearer to the solution.",
    ),
];
