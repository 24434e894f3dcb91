//! How to read the Lessons view.

use crate::tui::component::Note;

pub const GUIDE: &[Note] = &[
    Note::new(
        "Order",
        "If you are new, begin with lesson 1. Later lessons use words that earlier ones explain.",
    ),
    Note::new(
        "Pages",
        "In a lesson, Enter goes on and Backspace goes back one page. Esc returns to this list. All other keys work as usual.",
    ),
    Note::new(
        "Progress",
        "Your place and your answers are saved, also when you quit. Enter continues a lesson, and r starts it afresh.",
    ),
    Note::new(
        "Score",
        "A finished lesson shows how many of its questions and tasks you got right, and how many you skipped. A guess does not count.",
    ),
    Note::styled("✓", |theme| theme.success, "You got every question and task of this lesson right."),
];
