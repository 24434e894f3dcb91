//! A view's guide: the sentences that tell a newcomer how to read it. The help shows them.

use ratatui::style::Style;

use crate::tui::theme::Theme;

/// One paragraph of a guide.
#[derive(Clone, Copy)]
pub struct Note {
    /// The sign or the panel that it explains.
    pub label: &'static str,
    /// The style that the label has in the view.
    pub style: fn(&Theme) -> Style,
    pub text: &'static str,
}

impl Note {
    pub const fn new(label: &'static str, text: &'static str) -> Self {
        Self::styled(label, |theme| theme.strong, text)
    }

    pub const fn styled(label: &'static str, style: fn(&Theme) -> Style, text: &'static str) -> Self {
        Self { label, style, text }
    }
}
