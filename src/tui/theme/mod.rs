//! Styles by meaning.
//!
//! Blue is set against orange, which colour-blind readers tell apart. Every ink is moved towards black or
//! white until it reads on the real background, and on the bands mixed into that.

mod ascii;
mod colour;
mod surface;

pub use ascii::ascii;
use clap::ValueEnum;
pub use colour::Rgb;
use ratatui::style::{Color, Style};
pub use surface::{DARK_PAPER, Depth, Paper, Surface, has_unicode, wants_no_colour};

use crate::support::text;

/// Blue, orange, green, purple, grey, and the ink of givens.
const ON_DARK: [Rgb; 6] = [
    Rgb(108, 168, 232),
    Rgb(236, 128, 62),
    Rgb(92, 196, 140),
    Rgb(192, 148, 236),
    Rgb(146, 146, 158),
    Rgb(232, 232, 232),
];
const ON_LIGHT: [Rgb; 6] = [
    Rgb(24, 98, 196),
    Rgb(196, 78, 20),
    Rgb(0, 124, 76),
    Rgb(136, 62, 178),
    Rgb(104, 104, 114),
    Rgb(24, 24, 24),
];
/// The share of the warning colour in a band, where one, two and three units in conflict meet.
const BANDS: [f64; 3] = [0.12, 0.18, 0.24];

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
    pub surface: Surface,
    pub base: Style,
    pub muted: Style,
    /// Borders and rules, which need not be read.
    pub frame: Style,
    pub strong: Style,
    pub accent: Style,
    pub warning: Style,
    pub success: Style,
    pub selected: Style,
    pub given: Style,
    /// A searched value that is wrong.
    pub repeated: Style,
    /// For where one, two and three units in conflict meet.
    pub bands: [Style; 3],
    /// One for each parent or lane.
    pub series: [Style; 4],
    /// The background, if there are enough colours to mix others into it.
    paper: Option<Rgb>,
}

/// A quantity as a patch: filled with this character, in a style that also suits a label on it.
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
                let theme = plain.coloured(Paper::Painted(Rgb::WHITE), 7.0);
                Self { base: theme.base.bold(), frame: theme.muted, ..theme }
            }
            ThemeName::Default | ThemeName::Ascii => plain.coloured(surface.paper, 4.5),
        }
    }

    /// The colour of plain text.
    pub fn ink(&self) -> Color {
        self.base.fg.unwrap_or(Color::Reset)
    }

    pub fn has_colour(&self) -> bool {
        self.accent.fg.is_some()
    }

    /// Whether colours can be mixed, for bands, ramps and pictures.
    pub fn can_mix(&self) -> bool {
        self.paper.is_some()
    }

    /// The background with a share of a colour mixed in.
    pub fn faded(&self, colour: Color, share: f64) -> Option<Color> {
        let paper = self.paper?;
        Some(self.surface.depth.colour(paper.mixed(Rgb::of(colour).unwrap_or(paper.opposite()), share)))
    }

    /// A share from 0 to 1 on a perceptual ramp, or as a shade where there are too few colours.
    pub fn ramp(&self, share: f64) -> Swatch {
        if !self.can_mix() {
            return Swatch { fill: text::shade(share), style: self.accent };
        }
        // The darkest end would vanish on a dark background.
        let colorous::Color { r, g, b } =
            colorous::VIRIDIS.eval_continuous(0.12 + 0.88 * share.clamp(0.0, 1.0));
        let (depth, colour) = (self.surface.depth, Rgb(r, g, b));
        Swatch {
            fill: ' ',
            style: Style::new().bg(depth.colour(colour)).fg(depth.colour(depth.shown(colour).opposite())),
        }
    }

    /// The ramp for a small sign, which must stand out from the background by itself.
    pub fn ramp_ink(&self, share: f64) -> Style {
        let is_dark = self.paper.is_some_and(|paper| paper.opposite() == Rgb::WHITE);
        let share = if is_dark { 0.2 + 0.8 * share } else { 0.75 * share };
        self.ramp(share).style.bg.map_or(self.accent, |colour| Style::new().fg(colour))
    }

    fn coloured(self, paper: Paper, contrast: f64) -> Self {
        let (depth, fg) = (self.surface.depth, |colour| Style::new().fg(colour));
        let (background, is_painted) = match paper {
            Paper::Own(colour) => (colour, false),
            Paper::Painted(colour) => (depth.shown(colour), true),
        };
        let is_dark = background.opposite() == Rgb::WHITE;
        let inks = if is_dark { ON_DARK } else { ON_LIGHT };
        let bands = BANDS.map(|share| depth.shown(background.mixed(inks[1], share)));
        let legible = |ink: Rgb| {
            let mut stronger =
                (0..20).map(|step| depth.shown(ink.mixed(background.opposite(), f64::from(step) / 20.0)));
            let reads =
                |ink: &Rgb| bands.iter().chain([&background]).all(|&under| ink.contrast(under) >= contrast);
            depth.colour(stronger.find(reads).unwrap_or(background.opposite()))
        };
        let [blue, orange, green, purple, grey, ink] = match (depth, is_dark) {
            (Depth::Sixteen, true) => {
                [Color::Cyan, Color::Yellow, Color::Green, Color::LightMagenta, Color::Gray, Color::White]
            }
            (Depth::Sixteen, false) => {
                [Color::Blue, Color::Red, Color::Green, Color::Magenta, Color::DarkGray, Color::Black]
            }
            _ => inks.map(legible),
        };
        // A fill need not read on the bands, so it keeps its brightness where its own text allows.
        let fill = Rgb::of(depth.colour(inks[1])).filter(|fill| fill.contrast(fill.opposite()) >= contrast);
        let fill = fill.map_or(orange, |fill| depth.colour(fill));
        let on_fill = Rgb::of(fill).map_or(background, Rgb::opposite);
        let paper = (depth != Depth::Sixteen).then_some(background);
        Self {
            base: if is_painted { fg(ink).bg(depth.colour(background)) } else { self.base },
            muted: fg(grey),
            frame: fg(paper.map_or(grey, |paper| depth.colour(paper.mixed(inks[4], 0.6)))),
            accent: fg(blue),
            warning: fg(orange).bold(),
            success: fg(green).bold(),
            selected: fg(blue).reversed().bold(),
            given: fg(ink).bold(),
            repeated: fg(depth.colour(on_fill)).bg(fill),
            bands: paper.map_or(self.bands, |_| bands.map(|band| Style::new().bg(depth.colour(band)))),
            series: [blue, orange, green, purple].map(fg),
            paper,
            ..self
        }
    }

    /// Sets no colour at all.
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
            bands: [plain; 3],
            series: [plain; 4],
            paper: None,
        }
    }
}
