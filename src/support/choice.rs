//! Enums that users choose among by name.

/// The name and the help text of one variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub name: &'static str,
    pub help: &'static str,
}

/// An enum whose variants have names. The macro `choices!` implements it.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [Self];

    fn label(self) -> Label;

    fn name(self) -> &'static str {
        self.label().name
    }

    /// The variant with this name, if there is one.
    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name)
    }
}

/// Declares an enum whose variants each have a name and, as their doc comment, a line of help.
macro_rules! choices {
    ($(#[$meta:meta])* pub enum $choice:ident { $(#[doc = $help:literal] $variant:ident = $name:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $choice {
            $(#[doc = $help] $variant,)+
        }

        impl $crate::support::choice::Choice for $choice {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn label(self) -> $crate::support::choice::Label {
                match self {
                    $(Self::$variant => $crate::support::choice::Label { name: $name, help: $help.trim_ascii() },)+
                }
            }
        }
    };
}
pub(crate) use choices;
