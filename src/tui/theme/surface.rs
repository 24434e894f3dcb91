//! What the terminal can show, and on which background.

use std::env;

use ratatui::style::Color;

use super::colour::Rgb;

pub const DARK_BACKGROUND: Rgb = Rgb(22, 22, 28);

/// The colours that a terminal has, and its background.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Surface {
    pub depth: Depth,
    pub background: Background,
}

/// How many colours a terminal has: 16, 256 or all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Sixteen,
    Indexed,
    Full,
}

/// The colour behind everything, and where it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Background {
    /// The terminal has said that this is its background.
    Own(Rgb),
    /// The screen paints this itself, which is safe whatever lies under it.
    Painted(Rgb),
}

impl Surface {
    /// Guesses from environment variables, without asking the terminal.
    pub fn guess() -> Self {
        let variable = |name| env::var(name).unwrap_or_default();
        let term = variable("TERM");
        let is_old_kind =
            ["linux", "ansi", "vt", "cons", "xterm-color"].iter().any(|start| term.starts_with(start));
        let says_few = term.ends_with("-16color") || term.ends_with("-8color");
        let has_few = says_few || (is_old_kind && !term.starts_with("vte"));
        let has_all = ["truecolor", "24bit"].contains(&variable("COLORTERM").as_str())
            || term.ends_with("-direct")
            || env::var_os("WT_SESSION").is_some();
        let is_light = [";15", ";7"].iter().any(|ending| variable("COLORFGBG").ends_with(ending));
        let depth = if has_few {
            Depth::Sixteen
        } else if has_all {
            Depth::Full
        } else {
            Depth::Indexed
        };
        Self { depth, background: Background::Painted(if is_light { Rgb::WHITE } else { DARK_BACKGROUND }) }
    }
}

impl Depth {
    /// The nearest colour that the terminal has. With 16 colours, that is only known for black and white.
    pub fn colour(self, rgb: Rgb) -> Color {
        match self {
            Self::Full => Color::Rgb(rgb.0, rgb.1, rgb.2),
            Self::Indexed => Color::Indexed(rgb.index()),
            Self::Sixteen if rgb.opposite() == Rgb::WHITE => Color::Black,
            Self::Sixteen => Color::White,
        }
    }

    /// A colour as the terminal will show it.
    pub fn shown(self, rgb: Rgb) -> Rgb {
        Rgb::of(self.colour(rgb)).unwrap_or(rgb)
    }
}

/// Whether the user has set `NO_COLOR`.
pub fn wants_no_colour() -> bool {
    env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

/// Whether the locale is UTF-8. Without any locale, as on Windows and in containers, the terminal is taken to know Unicode.
pub fn has_unicode() -> bool {
    let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| env::var(name).ok());
    locales.find(|locale| !locale.is_empty()).is_none_or(|locale| locale.to_lowercase().contains("utf"))
}

/// Whether this is the console window of Windows, whose font has few symbols. Newer terminals set a variable.
pub fn is_old_windows_console() -> bool {
    cfg!(windows)
        && ["WT_SESSION", "TERM_PROGRAM", "TERM"].into_iter().all(|name| env::var_os(name).is_none())
}
