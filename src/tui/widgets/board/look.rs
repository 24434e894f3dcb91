//! How a cell is drawn, and how a unit is marked.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::search::FavouredValues;
use crate::sudoku::{BLANK, Cell, Conflicts, Grid, UnitKind};
use crate::tui::theme::{Swatch, Theme};

/// What one cell shows, and in which style.
#[derive(Clone, Copy)]
pub struct Look {
    pub value: u8,
    /// The character that fills a cell with the role `Patch`.
    pub fill: char,
    pub style: Style,
    pub role: Role,
}

/// What kind of thing a cell shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A digit of the puzzle. No other digit is bold.
    Given,
    /// A digit that the search has guessed.
    Searched,
    /// A cell that the reader should see first. In a picture, only these are bright.
    Loud,
    /// A colour that stands for a quantity, in place of a digit.
    Patch,
}

/// A sign on the grid's frame that points to a row, a column or a box.
#[derive(Clone, Copy)]
pub struct Mark {
    pub kind: UnitKind,
    pub unit: usize,
    pub tone: Tone,
}

/// Why a unit is marked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    /// It has a repeated digit.
    Conflict,
    /// It had a repeated digit, and has none now.
    Mended,
    /// It is being looked at.
    Pointer,
}

impl Look {
    pub fn new(value: u8, style: Style, role: Role) -> Self {
        Self { value, fill: ' ', style, role }
    }

    pub fn patch(swatch: Swatch) -> Self {
        Self { value: BLANK, fill: swatch.fill, style: swatch.style, role: Role::Patch }
    }

    /// A given is plain, a guessed digit has the accent colour, and an empty cell is faint.
    pub fn plain(grid: &Grid, givens: &Grid, cell: Cell, theme: &Theme) -> Self {
        match (grid[cell], givens[cell]) {
            (BLANK, _) => Self::new(BLANK, theme.muted, Role::Searched),
            (value, BLANK) => Self::new(value, theme.accent, Role::Searched),
            (value, _) => Self::new(value, theme.given, Role::Given),
        }
    }

    /// Highlights the faults that the search can mend: a guessed digit that is repeated, and an empty cell.
    pub fn among_conflicts(
        grid: &Grid,
        givens: &Grid,
        conflicts: &Conflicts,
        cell: Cell,
        theme: &Theme,
    ) -> Self {
        let look = Self::plain(grid, givens, cell, theme);
        match look.role {
            // Among so many numbers a dot alone would be lost.
            _ if grid[cell] == BLANK && grid.shape().is_wide() => {
                Self::new(BLANK, theme.warning.reversed(), Role::Loud)
            }
            _ if grid[cell] == BLANK => Self::new(BLANK, theme.warning, Role::Loud),
            _ if !conflicts.is_repeated(cell) => look,
            Role::Given => look.styled(theme.conflict),
            _ => Self::new(grid[cell], theme.repeated, Role::Loud),
        }
    }

    /// A given is plain, and any other cell shows its favoured value, faded in by its strength.
    pub fn favoured(favoured: &FavouredValues, givens: &Grid, cell: Cell, theme: &Theme) -> Self {
        if givens[cell] == BLANK {
            Self::faded_in(favoured.values[cell], favoured.strengths[cell], theme)
        } else {
            Self::plain(givens, givens, cell, theme)
        }
    }

    /// A value that is faint at the strength 0 and has its full colour at 1. If colours cannot be mixed, it appears
    /// at the strength 0.5.
    pub fn faded_in(value: u8, strength: f32, theme: &Theme) -> Self {
        const FAINTEST: f64 = 0.1;
        let fraction = FAINTEST + (1.0 - FAINTEST) * f64::from(strength.clamp(0.0, 1.0));
        match theme.accent.fg.and_then(|accent| theme.faded(accent, fraction)) {
            Some(colour) if value != BLANK => Self::new(value, Style::new().fg(colour), Role::Loud),
            None if value != BLANK && strength >= 0.5 => Self::new(value, theme.accent, Role::Loud),
            _ => Self::new(BLANK, theme.muted, Role::Searched),
        }
    }

    pub fn styled(self, style: Style) -> Self {
        Self { style: self.style.patch(style), ..self }
    }
}

/// Explains [`Look::faded_in`]. `meaning` is what the strength measures.
pub fn strength_legend(meaning: &str, theme: &Theme) -> Line<'static> {
    if !theme.can_mix() {
        return Span::styled(format!("· {meaning} under 50%"), theme.muted).into();
    }
    let mut spans = vec![Span::styled(format!("{meaning} low "), theme.muted)];
    for strength in [0.2, 0.6, 1.0] {
        spans.push(Span::styled("█", Look::faded_in(1, strength, theme).style));
    }
    spans.push(Span::styled(" high", theme.muted));
    spans.into()
}

impl Mark {
    pub fn sign(self, theme: &Theme) -> (char, Style) {
        let arrow = match self.kind {
            UnitKind::Row => '▶',
            UnitKind::Column => '▼',
            UnitKind::Box => '■',
        };
        match self.tone {
            Tone::Conflict => (arrow, theme.outline),
            Tone::Mended => ('✓', theme.success),
            Tone::Pointer => (arrow, theme.given),
        }
    }
}
