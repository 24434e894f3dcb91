//! The style of each mark of a cell. Marks that occur together differ in more than their colour.

use ratatui::style::{Modifier, Style};

use crate::search::story::CellMark;
use crate::tui::theme::Theme;
use crate::tui::widgets::board::{Look, Role};

/// How much of a parent's colour is in the background of its digits.
const TINT: f64 = 0.16;

pub fn style(mark: CellMark, theme: &Theme) -> Style {
    match mark {
        CellMark::FromParent(0) => tinted(theme.series[0], theme),
        CellMark::FromParent(1) => tinted(theme.series[1], theme).underlined(),
        CellMark::FromParent(_) => tinted(theme.series[2], theme).bold().underlined(),
        CellMark::Shared => Style::new().italic(),
        CellMark::FromNoParent => theme.marked.not_reversed().not_bold().italic().underlined(),
        CellMark::Changed => theme.marked,
        CellMark::Placed => theme.success.reversed(),
        CellMark::Erased => theme.warning.reversed().underlined(),
        CellMark::Tried => tinted(theme.accent, theme).underlined(),
        CellMark::Empty => tinted(theme.warning.not_bold(), theme),
        CellMark::Guessed => theme.accent,
        CellMark::NotTaken => theme.muted,
        CellMark::Given => theme.given,
    }
}

/// How a board draws a cell. In a picture without digits, the marks differ in brightness.
pub fn look(value: u8, mark: CellMark, is_picture: bool, theme: &Theme) -> Look {
    let style = style(mark, theme);
    if !is_picture {
        // A board makes a digit bold only if it has the role `Given`.
        let role = if style.add_modifier.contains(Modifier::BOLD) { Role::Given } else { Role::Searched };
        return Look::new(value, style, role);
    }
    let role = match mark {
        CellMark::Given => Role::Given,
        CellMark::FromParent(0)
        | CellMark::Shared
        | CellMark::Empty
        | CellMark::NotTaken
        | CellMark::Guessed => Role::Searched,
        _ => Role::Loud,
    };
    Look::new(value, Style { bg: None, ..style }, role)
}

/// Whether the mark is on the few cells that an event changes or tries to change.
pub fn is_change(mark: CellMark) -> bool {
    matches!(mark, CellMark::Changed | CellMark::Placed | CellMark::Erased | CellMark::Tried)
}

fn tinted(style: Style, theme: &Theme) -> Style {
    let background = style.fg.and_then(|colour| theme.faded(colour, TINT));
    Style { bg: background, ..style }
}
