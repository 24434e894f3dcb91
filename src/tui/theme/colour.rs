//! Colours as numbers: mixing them, and how well one reads on another.

use anstyle::{Ansi256Color, RgbColor};
use ratatui::style::Color;

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    pub const BLACK: Self = Self(0, 0, 0);
    pub const WHITE: Self = Self(255, 255, 255);

    /// The numbers of a colour. The 16 named colours have none, as each terminal chooses its own.
    pub fn of(colour: Color) -> Option<Self> {
        match colour {
            Color::Rgb(red, green, blue) => Some(Self(red, green, blue)),
            Color::Indexed(index @ 16..) => {
                let RgbColor(red, green, blue) =
                    anstyle_lossy::xterm_to_rgb(Ansi256Color(index), anstyle_lossy::palette::DEFAULT);
                Some(Self(red, green, blue))
            }
            _ => None,
        }
    }

    /// The index of the nearest colour in the palette of 256.
    pub fn index(self) -> u8 {
        anstyle_lossy::rgb_to_xterm(RgbColor(self.0, self.1, self.2)).0
    }

    /// This colour with a fraction of another mixed in.
    pub fn mixed(self, other: Self, fraction: f64) -> Self {
        let mix = |own: u8, other: u8| {
            (f64::from(own) * (1.0 - fraction) + f64::from(other) * fraction).round() as u8
        };
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }

    /// The contrast ratio of the Web Content Accessibility Guidelines, from 1 to 21.
    pub fn contrast(self, other: Self) -> f64 {
        let ratio = (self.luminance() + 0.05) / (other.luminance() + 0.05);
        ratio.max(1.0 / ratio)
    }

    /// Black or white, whichever reads better on this.
    pub fn opposite(self) -> Self {
        if self.contrast(Self::WHITE) > self.contrast(Self::BLACK) { Self::WHITE } else { Self::BLACK }
    }

    fn luminance(self) -> f64 {
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            level @ ..=0.04045 => level / 12.92,
            level => ((level + 0.055) / 1.055).powf(2.4),
        };
        0.2126 * linear(self.0) + 0.7152 * linear(self.1) + 0.0722 * linear(self.2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contrast_has_its_published_values() {
        assert!((Rgb::BLACK.contrast(Rgb::WHITE) - 21.0).abs() < 1e-9);
        assert!((Rgb::WHITE.contrast(Rgb(0x76, 0x76, 0x76)) - 4.54).abs() < 0.005);
    }
}
