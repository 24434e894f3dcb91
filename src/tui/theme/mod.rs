//! A theme gives a style to each meaning, such as "warning", so that no view names a colour.
//!
//! Orange means a conflict, and nothing else. A *band* is the faint orange behind a row or a column with a repeated
//! digit. Each text colour is moved towards black or white until it can be read both on the terminal's background and
//! on a band.

mod ascii;
mod colour;
mod surface;

pub use ascii::{ascii, for_old_console};
use clap::ValueEnum;
pub use colour::Rgb;
use ratatui::style::{Color, Style};
pub use surface::{
    Background, DARK_BACKGROUND, Depth, Surface, has_unicode, is_old_windows_console, wants_no_colour,
};

use crate::support::text;

/// Filled cells and outlines need not be read like text, so they have this bright colour on every background.
const FILL: Rgb = Rgb(246, 128, 48);

/// A text colour on a dark background and on a light one, each with the nearest of the 16 named colours.
type Hue = [(Rgb, Color); 2];

const BLUE: Hue = [(Rgb(108, 168, 232), Color::Cyan), (Rgb(24, 98, 196), Color::Blue)];
const ORANGE: Hue = [(FILL, Color::Yellow), (Rgb(208, 72, 0), Color::Red)];
const GREEN: Hue = [(Rgb(92, 196, 140), Color::Green), (Rgb(0, 124, 76), Color::Green)];
const PURPLE: Hue = [(Rgb(180, 150, 244), Color::LightBlue), (Rgb(112, 60, 196), Color::Cyan)];
const PINK: Hue = [(Rgb(248, 120, 196), Color::LightMagenta), (Rgb(200, 20, 132), Color::Magenta)];
const YELLOW: Hue = [(Rgb(226, 214, 96), Color::LightRed), (Rgb(108, 112, 0), Color::Yellow)];
const GREY: Hue = [(Rgb(146, 146, 158), Color::Gray), (Rgb(104, 104, 114), Color::DarkGray)];
const PLAIN: Hue = [(Rgb(232, 232, 232), Color::White), (Rgb(24, 24, 24), Color::Black)];

/// The fraction of orange in a band.
const BAND: f64 = 0.28;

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

/// The styles that the screen is drawn in.
pub struct Theme {
    pub name: ThemeName,
    pub surface: Surface,
    pub base: Style,
    pub muted: Style,
    /// Borders and rules, which need not be read.
    pub frame: Style,
    pub strong: Style,
    pub accent: Style,
    /// A refusal, a loss or an empty cell.
    pub warning: Style,
    pub success: Style,
    pub selected: Style,
    pub given: Style,
    /// A cell that stands out for another reason than a conflict.
    pub marked: Style,
    /// A given that is repeated.
    pub conflict: Style,
    /// A guessed digit that is repeated.
    pub repeated: Style,
    /// The frame of a box with a repeated digit, and the arrow at such a row or column.
    pub outline: Style,
    pub band: Style,
    /// One style for each parent or lane.
    pub series: [Style; 4],
    /// The background, if there are enough colours to mix others into it.
    mixable_background: Option<Rgb>,
}

/// An area that shows a quantity by its colour. It is filled with this character, and a label on it takes
/// the same style.
#[derive(Clone, Copy)]
pub struct Swatch {
    pub fill: char,
    pub style: Style,
}

impl ThemeName {
    pub fn for_this_terminal() -> Self {
        if !has_unicode() {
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
    pub fn new(name: ThemeName, surface: Surface) -> Self {
        let plain = Self::plain(name, surface);
        match name {
            ThemeName::NoColour => plain,
            ThemeName::Ascii if wants_no_colour() => plain,
            ThemeName::HighContrast => {
                let theme = plain.coloured(Background::Painted(Rgb::WHITE), 7.0);
                Self { base: theme.base.bold(), frame: theme.muted, ..theme }
            }
            ThemeName::Default | ThemeName::Ascii => plain.coloured(surface.background, 4.5),
        }
    }

    /// The colour of plain text.
    pub fn ink(&self) -> Color {
        self.base.fg.unwrap_or(Color::Reset)
    }

    pub fn has_colour(&self) -> bool {
        self.accent.fg.is_some()
    }

    /// Whether the two halves of a character can differ in colour. Large digits and smooth charts need that.
    pub fn has_half_blocks(&self) -> bool {
        self.has_colour() && self.name != ThemeName::Ascii
    }

    /// Whether colours can be mixed, for bands, ramps and pictures.
    pub fn can_mix(&self) -> bool {
        self.mixable_background.is_some()
    }

    /// The background with a fraction of a colour mixed in.
    pub fn faded(&self, colour: Color, fraction: f64) -> Option<Color> {
        let background = self.mixable_background?;
        let colour = Rgb::of(colour).unwrap_or(background.opposite());
        Some(self.surface.depth.colour(background.mixed(colour, fraction)))
    }

    /// Shows a fraction from 0 to 1 as a colour from purple to yellow, or as a shade if there are too few colours.
    pub fn ramp(&self, fraction: f64) -> Swatch {
        if !self.can_mix() {
            return Swatch { fill: text::shade(fraction), style: self.accent };
        }
        // The darkest end would vanish on a dark background.
        let colorous::Color { r, g, b } =
            colorous::VIRIDIS.eval_continuous(0.12 + 0.88 * fraction.clamp(0.0, 1.0));
        let colour = Rgb(r, g, b);
        let depth = self.surface.depth;
        let label = depth.shown(colour).opposite();
        Swatch { fill: ' ', style: Style::new().bg(depth.colour(colour)).fg(depth.colour(label)) }
    }

    /// Like [`Self::ramp`] for a small sign. It leaves out the end that is too close to the background.
    pub fn ramp_ink(&self, fraction: f64) -> Style {
        let is_dark = self.mixable_background.is_some_and(|background| background.opposite() == Rgb::WHITE);
        let fraction = if is_dark { 0.2 + 0.8 * fraction } else { 0.75 * fraction };
        self.ramp(fraction).style.bg.map_or(self.accent, |colour| Style::new().fg(colour))
    }

    /// Adds colours that have at least this contrast with the background.
    fn coloured(self, background: Background, contrast: f64) -> Self {
        let depth = self.surface.depth;
        let (background, is_painted) = match background {
            Background::Own(colour) => (colour, false),
            Background::Painted(colour) => (depth.shown(colour), true),
        };
        let is_dark = background.opposite() == Rgb::WHITE;
        let band = depth.shown(background.mixed(FILL, BAND));
        let variant = |hue: Hue| hue[usize::from(!is_dark)];
        let colour = |hue| match variant(hue) {
            (_, named) if depth == Depth::Sixteen => named,
            (wanted, _) => legible(wanted, background, band, contrast, depth),
        };
        let fill = if depth == Depth::Sixteen { colour(ORANGE) } else { depth.colour(FILL) };
        let on_fill = Rgb::of(fill).map_or(background, Rgb::opposite);
        let fg = |colour| Style::new().fg(colour);
        let mut theme = Self {
            muted: fg(colour(GREY)),
            frame: fg(colour(GREY)),
            accent: fg(colour(BLUE)),
            warning: fg(colour(YELLOW)).bold(),
            marked: fg(colour(PURPLE)).bold().reversed(),
            conflict: fg(colour(ORANGE)).bold(),
            outline: fg(fill).bold(),
            success: fg(colour(GREEN)).bold(),
            selected: fg(colour(BLUE)).reversed().bold(),
            given: fg(colour(PLAIN)).bold(),
            repeated: fg(depth.colour(on_fill)).bg(fill),
            series: [BLUE, PINK, GREEN, PLAIN].map(colour).map(fg),
            ..self
        };
        if is_painted {
            theme.base = fg(colour(PLAIN)).bg(depth.colour(background));
        }
        if depth != Depth::Sixteen {
            theme.mixable_background = Some(background);
            theme.frame = fg(depth.colour(background.mixed(variant(GREY).0, 0.6)));
            theme.band = Style::new().bg(depth.colour(band));
        }
        theme
    }

    /// The theme that sets no colour at all.
    fn plain(name: ThemeName, surface: Surface) -> Self {
        let plain = Style::new();
        Self {
            name,
            surface,
            base: plain,
            muted: plain,
            frame: plain,
            strong: plain.bold(),
            accent: plain,
            warning: plain.bold(),
            success: plain.bold(),
            selected: plain.reversed(),
            given: plain.bold(),
            repeated: plain.reversed(),
            marked: plain.bold().reversed(),
            conflict: plain.bold().underlined(),
            outline: plain.bold(),
            band: plain,
            series: [plain; 4],
            mixable_background: None,
        }
    }
}

/// Moves a colour towards black or white until it has this contrast with the background and a band.
fn legible(colour: Rgb, background: Rgb, band: Rgb, contrast: f64, depth: Depth) -> Color {
    for twentieths in 0..20 {
        let stronger = depth.shown(colour.mixed(background.opposite(), f64::from(twentieths) / 20.0));
        if [band, background].into_iter().all(|under| stronger.contrast(under) >= contrast) {
            return depth.colour(stronger);
        }
    }
    depth.colour(background.opposite())
}
