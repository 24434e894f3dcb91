//! How to read the Map view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Map",
        "Each dot is an individual. The nearer it is to the centre, the fewer wrong cells it has. Its colour is its fitness, from purple for low to yellow for high.",
    ),
    Note::styled(
        "★",
        |theme| theme.success,
        "The centre is the solution, which the algorithm never sees. If no unique solution is known, it is the best grid so far.",
    ),
    Note::new(
        "Rings",
        "The number on a ring counts wrong cells. The scale is not linear: the radius is the square root of that number, to give the last few cells more room.",
    ),
    Note::new("Angle", "The angle measures nothing, so the distance between two dots means nothing either."),
    Note::new(
        "◆ N P",
        "In a swarm, a triangle joins the chosen particle ◆, its neighbourhood best N and its personal best P. Each side is as long as the number of cells in which two of them differ. The particle's next crossover mixes these three grids.",
    ),
    Note::new(
        "Fitness by distance",
        "Here both axes are exact. Grey dots are individuals from earlier in the run. A correlation near -1 means that fitter grids really are nearer to the solution.",
    ),
];
