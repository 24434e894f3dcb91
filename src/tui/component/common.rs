//! The keys that every view has, unless it takes them for itself.

use super::keymap::{Hint, Keymap, keymap};
use crate::search::Direction::{self, Next, Previous};
use crate::tui::model::ViewKind;
use crate::tui::widgets::input::Arrow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Pause or resume whatever the view plays.
    Play,
    Step(Direction),
    /// A larger jump along the timeline.
    Scrub(Direction),
    ToEnd(Direction),
    Speed(Direction),
    Nudge(&'static str, Direction),
    ChooseParam(Direction),
    ChangeParam(Direction),
    TypeValue,
    Zoom,
    Scroll(Arrow),
    StartAgain,
    Reseed,
    Undo,
    PickPreset,
    PickPuzzle,
    Inspect,
    WhatWouldHelp,
    TestRange,
    Check,
    Save,
    NextView(Direction),
    Theme,
    Help,
    NextPage,
    PreviousPage,
    Back,
    Quit,
}

impl Action {
    /// Whether the action does something in a view of this kind.
    pub fn works_in(self, kind: ViewKind) -> bool {
        let shows_a_search = !matches!(kind, ViewKind::Other(_));
        match self {
            Self::Inspect | Self::Check => shows_a_search && kind != ViewKind::Race,
            Self::PickPreset
            | Self::PickPuzzle
            | Self::Save
            | Self::NextView(_)
            | Self::Theme
            | Self::Help
            | Self::NextPage
            | Self::PreviousPage
            | Self::Back
            | Self::Quit => true,
            _ => shows_a_search,
        }
    }
}

pub const KEYS: [Keymap<Action>; 3] = [
    keymap! { "Play";
        "Space", "pause or resume": Char(' ') => Action::Play;
        ". ,", "one step forward, or back": Char('.') => Action::Step(Next), Char(',') => Action::Step(Previous);
        "> <", "jump forward, or back": Char('>') => Action::Scrub(Next), Char('<') => Action::Scrub(Previous);
        "Home End", "go to the start, or the end": Home => Action::ToEnd(Previous), End => Action::ToEnd(Next);
        "+ -", "run faster, or slower": Char('+') | Char('=') => Action::Speed(Next), Char('-') => Action::Speed(Previous);
        "r", "restart with the same seed": Char('r') => Action::StartAgain;
        "R", "restart with a new seed": Char('R') => Action::Reseed;
        "a", "choose an algorithm": Char('a') => Action::PickPreset;
        "p", "choose a puzzle": Char('p') => Action::PickPuzzle;
        "q", "quit": Char('q') => Action::Quit;
    },
    keymap! { "Tune";
        "m M", "less, or more mutation":
            Char('m') => Action::Nudge("mutation", Previous), Char('M') => Action::Nudge("mutation", Next);
        "s S", "less, or more sociality":
            Char('s') => Action::Nudge("sociality", Previous), Char('S') => Action::Nudge("sociality", Next);
        "e E", "less, or more memory":
            Char('e') => Action::Nudge("memory", Previous), Char('E') => Action::Nudge("memory", Next);
        "↑ ↓ k j", "choose a parameter":
            Up | Char('k') => Action::ChooseParam(Previous), Down | Char('j') => Action::ChooseParam(Next);
        "← → h l", "change its value":
            Left | Char('h') => Action::ChangeParam(Previous), Right | Char('l') => Action::ChangeParam(Next);
        ":", "type its value": Char(':') => Action::TypeValue;
        "u", "undo a change or a restart": Char('u') => Action::Undo;
        "i", "measure what would help": Char('i') => Action::WhatWouldHelp;
        "t", "try many values of the parameter": Char('t') => Action::TestRange;
        "w", "save the run or a picture": Char('w') => Action::Save;
    },
    keymap! { "Look";
        "1-N Tab", "go to another view": Tab => Action::NextView(Next), BackTab => Action::NextView(Previous);
        "x", "see how a grid was made": Char('x') => Action::Inspect;
        "c", "compare with the solution": Char('c') => Action::Check;
        "z", "zoom into a large grid": Char('z') => Action::Zoom;
        "PgUp PgDn", "scroll, or else go back or forward":
            PageUp => Action::Scroll(Arrow::Above), PageDown => Action::Scroll(Arrow::Below);
        "{ }", "scroll them sideways":
            Char('{') => Action::Scroll(Arrow::Left), Char('}') => Action::Scroll(Arrow::Right);
        "T", "change the colours": Char('T') => Action::Theme;
        "Enter Bksp", "next page of the lesson, or the page before": Enter => Action::NextPage, Backspace => Action::PreviousPage;
        "?", "open this help": Char('?') => Action::Help;
        "Esc", "go back to the view before": Esc => Action::Back;

    },
];

/// A hint for actions of one keymap.
pub fn hint(actions: &[Action], word: &'static str) -> Hint {
    KEYS.iter().map(|keys| keys.hint(actions, word)).max().unwrap_or_default()
}

pub fn play_hint(is_paused: bool) -> Hint {
    hint(&[Action::Play], if is_paused { "resume" } else { "pause" })
}

pub fn speed_hint() -> Hint {
    hint(&[Action::Speed(Next), Action::Speed(Previous)], "speed")
}

/// The keys that nudge a parameter, such as `m/M`.
pub fn shortcut_for(parameter: &str) -> Option<String> {
    let mut bindings = KEYS.iter().flat_map(|keys| keys.bindings);
    let nudges = |action: Action| matches!(action, Action::Nudge(name, _) if name == parameter);
    let binding = bindings.find(|binding| binding.keys.iter().any(|&(_, action)| nudges(action)))?;
    Some(binding.label.replace(' ', "/"))
}
