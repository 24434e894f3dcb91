//! Styles by meaning.
//!
//! Text keeps the terminal's own foreground and background. Colours are of middle lightness, so they read
//! on dark and light alike, and they set blue against orange, which colour-blind readers tell apart.

use std::env;

use clap::ValueEnum;
use ratatui::style::{Color, Style};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ThemeName {
    /// For dark and light backgrounds
    Default,
    /// Black and white with strong colours, for projectors
    HighContrast,
    /// Bold, reverse and marks only
    #[value(alias = "no-color")]
    NoColour,
    /// ASCII characters only
    Ascii,
}

pub struct Theme {
    pub name: ThemeName,
    pub base: Style,
    pub muted: Style,
    pub strong: Style,
    pub accent: Style,
    pub warning: Style,
    pub success: Style,
    pub selected: Style,
    /// The band along a unit in conflict, and the searched values on it.
    pub tint: Style,
    pub on_tint: Style,
    pub repeated: Style,
    /// One for each parent or lane.
    pub series: [Style; 4],
}

/// Blue, orange, green, purple, grey, and the tint with its two inks.
type Colours = [Color; 8];

const INDEXED: Colours = indexed([32, 166, 35, 133, 244, 95, 231, 153]);
const ON_LIGHT: Colours = indexed([26, 166, 29, 133, 243, 223, 16, 26]);
const PROJECTOR: Colours = indexed([20, 124, 22, 90, 238, 222, 16, 20]);
const BASIC: Colours = [
    Color::LightBlue,
    Color::Red,
    Color::Green,
    Color::Magenta,
    Color::Reset,
    Color::Yellow,
    Color::Black,
    Color::Blue,
];

const fn indexed(indices: [u8; 8]) -> Colours {
    let (mut colours, mut at) = ([Color::Reset; 8], 0);
    while at < 8 {
        colours[at] = Color::Indexed(indices[at]);
        at += 1;
    }
    colours
}

pub fn wants_no_colour() -> bool {
    env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

impl ThemeName {
    pub fn for_this_terminal() -> Self {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(|name| env::var(name).ok().filter(|value| !value.is_empty()));
        if locale.is_some_and(|locale| locale.contains('.') && !locale.to_lowercase().contains("utf")) {
            Self::Ascii
        } else if wants_no_colour() {
            Self::NoColour
        } else {
            Self::Default
        }
    }

    pub fn next(self) -> Self {
        let all = Self::value_variants();
        all[(self as usize + 1) % all.len()]
    }

    pub fn label(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

impl Theme {
    pub fn new(name: ThemeName) -> Self {
        let has_few_colours = env::var("TERM").is_ok_and(|term| {
            ["linux", "ansi", "xterm-color", "xterm-16color"].contains(&term.as_str())
                || term.starts_with("vt")
        });
        match name {
            ThemeName::NoColour => Self::plain(name),
            ThemeName::Ascii if wants_no_colour() => Self::plain(name),
            ThemeName::HighContrast => {
                let (colours, paper) =
                    if has_few_colours { (BASIC, Color::White) } else { (PROJECTOR, Color::Indexed(231)) };
                Self { base: Style::new().fg(colours[6]).bg(paper).bold(), ..Self::coloured(name, colours) }
            }
            _ if has_few_colours => Self::coloured(name, BASIC),
            // Some terminals say that their background is light, and there a paler tint looks better.
            _ if env::var("COLORFGBG").is_ok_and(|pair| pair.ends_with(";15") || pair.ends_with(";7")) => {
                Self::coloured(name, ON_LIGHT)
            }
            _ => Self::coloured(name, INDEXED),
        }
    }

    /// The colour of plain text.
    pub fn ink(&self) -> Color {
        self.base.fg.unwrap_or(Color::Reset)
    }

    pub fn has_colour(&self) -> bool {
        self.accent.fg.is_some()
    }

    fn coloured(name: ThemeName, [blue, orange, green, purple, grey, tint, ink, blue_ink]: Colours) -> Self {
        let fg = |colour| Style::new().fg(colour);
        Self {
            muted: fg(grey),
            accent: fg(blue),
            warning: fg(orange).bold(),
            success: fg(green).bold(),
            selected: fg(blue).reversed().bold(),
            tint: fg(ink).bg(tint),
            on_tint: fg(blue_ink),
            repeated: fg(Color::Indexed(231)).bg(orange).bold(),
            series: [blue, orange, green, purple].map(fg),
            ..Self::plain(name)
        }
    }

    /// Sets no colour at all.
    fn plain(name: ThemeName) -> Self {
        let plain = Style::new();
        Self {
            name,
            base: plain,
            muted: plain,
            strong: plain.bold(),
            accent: plain,
            warning: plain.bold(),
            success: plain.bold(),
            selected: plain.reversed(),
            tint: plain,
            on_tint: plain,
            repeated: plain.reversed(),
            series: [plain; 4],
        }
    }
}

/// The nearest ASCII for a character of the screen.
pub fn ascii(glyph: char) -> char {
    match glyph {
        _ if glyph.is_ascii() => glyph,
        '─' | '━' | '–' | '╌' => '-',
        '│' | '┃' => '|',
        '\u{2500}'..='\u{257f}' => '+',
        '\u{2800}' => ' ',
        '\u{2801}'..='\u{28ff}' | '●' | '◆' => '*',
        '░' | '·' | '…' => '.',
        '▒' => ':',
        '▓' => '%',
        '▁' | '▂' | '▃' => '_',
        '▄' | '▅' | '▆' | '▌' => '=',
        '\u{2580}'..='\u{259f}' => '#',
        '▼' | '↓' => 'v',
        '▲' | '↑' => '^',
        '▶' | '→' | '›' => '>',
        '←' | '‹' => '<',
        '◤' => '!',
        '↻' => '@',
        '×' => 'x',
        _ => '?',
    }
}
