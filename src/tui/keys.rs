//! The one table of keys, for dispatch, the help overlay and the docs.

use crossterm::event::KeyCode::{
    self, BackTab, Backspace, Char, End, Enter, Esc, Home, PageDown, PageUp, Tab,
};
use crossterm::event::{KeyEvent, KeyModifiers};

use super::views::View;
use crate::algorithms::Direction::{self, Down, Up};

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
    Arrow(Arrow),
    Scroll(Arrow),
    Restart,
    Reseed,
    Undo,
    PickPreset,
    PickPuzzle,
    Inspect,
    Luck,
    Triangle,
    Check,
    Save,
    Show(View),
    NextView(Direction),
    Theme,
    Help,
    Confirm,
    PreviousPage,
    Back,
    Quit,
    Population(PopulationAction),
    Sandbox(SandboxAction),
    Race(RaceAction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Left,
    Right,
    Above,
    Below,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PopulationAction {
    Fittest,
    NextGrid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SandboxAction {
    Open,
    Flip,
    Redraw,
    NextOperator,
    TypeParents,
    TypeMask,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RaceAction {
    Lane(Direction),
    Add,
    Remove,
    RunAlone,
}

/// One line of help, and the keys behind it.
pub struct Binding {
    pub label: &'static str,
    pub meaning: &'static str,
    pub keys: &'static [(KeyCode, Action)],
}

pub struct Section {
    pub title: &'static str,
    /// The view that it is for; none for all. A view's own keys come first.
    pub view: Option<View>,
    pub bindings: &'static [Binding],
}

macro_rules! bindings {
    ($($label:literal, $meaning:literal: $($key:expr => $action:expr),*;)+) => {
        &[$(Binding { label: $label, meaning: $meaning, keys: &[$(($key, $action)),*] }),+]
    };
}

pub const SECTIONS: &[Section] = &[
    Section {
        title: "Population",
        view: Some(View::Population),
        bindings: bindings![
            "arrows", "choose an individual":;
            "b", "choose the best": Char('b') => Action::Population(PopulationAction::Fittest);
            "v", "next grid, if not all fit": Char('v') => Action::Population(PopulationAction::NextGrid);
            "x", "see how it was made":;
        ],
    },
    Section {
        title: "Crossover",
        view: Some(View::Crossover),
        bindings: bindings![
            "← →", "one mask position":;
            "↑ ↓", "one row, column or box":;
            "Space", "play or pause":;
            "Home End", "first step, last step":;
            "b", "open the sandbox": Char('b') => Action::Sandbox(SandboxAction::Open);
            "f", "flip the mask entry": Char('f') => Action::Sandbox(SandboxAction::Flip);
            "d", "draw a new mask": Char('d') => Action::Sandbox(SandboxAction::Redraw);
            "o", "next operator": Char('o') => Action::Sandbox(SandboxAction::NextOperator);
            "P M", "type the parents, the mask":
                Char('P') => Action::Sandbox(SandboxAction::TypeParents), Char('M') => Action::Sandbox(SandboxAction::TypeMask);
        ],
    },
    Section {
        title: "Race",
        view: Some(View::Race),
        bindings: bindings![
            "[ ]", "choose the lane to tune":
                Char('[') => Action::Race(RaceAction::Lane(Down)), Char(']') => Action::Race(RaceAction::Lane(Up));
            "n d", "copy the lane, drop it": Char('n') => Action::Race(RaceAction::Add), Char('d') => Action::Race(RaceAction::Remove);
            "a", "pick the lane's algorithm":;
            "o", "run it afresh in view 1": Char('o') => Action::Race(RaceAction::RunAlone);
        ],
    },
    Section {
        title: "Play",
        view: None,
        bindings: bindings![
            "Space", "pause, resume, go on": Char(' ') => Action::Play;
            ". ,", "one step forward, back": Char('.') => Action::Step(Up), Char(',') => Action::Step(Down);
            "> <", "jump forward, back": Char('>') => Action::Scrub(Up), Char('<') => Action::Scrub(Down);
            "Home End", "first step, latest step": Home => Action::ToEnd(Down), End => Action::ToEnd(Up);
            "+ -", "faster, slower": Char('+') => Action::Speed(Up), Char('=') => Action::Speed(Up), Char('-') => Action::Speed(Down);
            "r R", "restart, with a new seed": Char('r') => Action::Restart, Char('R') => Action::Reseed;
            "a p", "pick algorithm, puzzle": Char('a') => Action::PickPreset, Char('p') => Action::PickPuzzle;
        ],
    },
    Section {
        title: "Tune",
        view: None,
        bindings: bindings![
            "m M", "less, more mutation": Char('m') => Action::Nudge("mutation", Down), Char('M') => Action::Nudge("mutation", Up);
            "s S", "less, more sociality": Char('s') => Action::Nudge("sociality", Down), Char('S') => Action::Nudge("sociality", Up);
            "e E", "less, more memory": Char('e') => Action::Nudge("memory", Down), Char('E') => Action::Nudge("memory", Up);
            "↑ ↓ k j", "choose any parameter":
                KeyCode::Up => Action::Arrow(Arrow::Above), KeyCode::Down => Action::Arrow(Arrow::Below),
                Char('k') => Action::Arrow(Arrow::Above), Char('j') => Action::Arrow(Arrow::Below);
            "← → h l", "change it":
                KeyCode::Left => Action::Arrow(Arrow::Left), KeyCode::Right => Action::Arrow(Arrow::Right),
                Char('h') => Action::Arrow(Arrow::Left), Char('l') => Action::Arrow(Arrow::Right);
            "u", "undo the last edit": Char('u') => Action::Undo;
            "i", "is it luck? try many seeds": Char('i') => Action::Luck;
            "t", "map sociality × memory": Char('t') => Action::Triangle;
            "w", "save preset, run or curve": Char('w') => Action::Save;
        ],
    },
    Section {
        title: "Look",
        view: None,
        bindings: bindings![
            "1-5 Tab", "views":
                Char('1') => Action::Show(View::Run), Char('2') => Action::Show(View::Population),
                Char('3') => Action::Show(View::Crossover), Char('4') => Action::Show(View::Race),
                Char('5') => Action::Show(View::Lessons), Tab => Action::NextView(Up), BackTab => Action::NextView(Down);
            "x", "open a real crossover": Char('x') => Action::Inspect;
            "c", "check with the solution": Char('c') => Action::Check;
            "PgUp PgDn", "scroll a large grid": PageUp => Action::Scroll(Arrow::Above), PageDown => Action::Scroll(Arrow::Below);
            "{ }", "scroll it sideways": Char('{') => Action::Scroll(Arrow::Left), Char('}') => Action::Scroll(Arrow::Right);
            "T", "next theme": Char('T') => Action::Theme;
            "Enter Bksp", "lesson: next page, back": Enter => Action::Confirm, Backspace => Action::PreviousPage;
            "? Esc", "help, back": Char('?') => Action::Help, Esc => Action::Back;
            "q Ctrl-C", "quit": Char('q') => Action::Quit;
        ],
    },
];

pub fn sections_for(view: View) -> impl Iterator<Item = &'static Section> {
    SECTIONS.iter().filter(move |section| section.view.is_none_or(|own| own == view))
}

pub fn action_for(key: KeyEvent, view: View) -> Option<Action> {
    let mut keys = sections_for(view).flat_map(|section| section.bindings).flat_map(|binding| binding.keys);
    keys.find(|(code, _)| *code == key.code && !is_chord(key)).map(|&(_, action)| action)
}

/// Whether Ctrl or Alt is held. Both together are `AltGr`, which types ordinary characters.
pub fn is_chord(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT)
}

/// The keys that nudge a parameter, such as `m/M`.
pub fn shortcut_for(parameter: &str) -> Option<String> {
    let mut bindings = SECTIONS.iter().flat_map(|section| section.bindings);
    let nudges = |binding: &&Binding| {
        binding.keys.iter().any(|(_, action)| matches!(action, Action::Nudge(name, _) if *name == parameter))
    };
    bindings.find(nudges).map(|binding| binding.label.replace(' ', "/"))
}

impl Arrow {
    pub fn of(key: KeyEvent) -> Option<Self> {
        if let Some(Action::Arrow(arrow)) = action_for(key, View::Run) { Some(arrow) } else { None }
    }

    /// Right and below lead onward.
    pub fn direction(self) -> Direction {
        if matches!(self, Self::Right | Self::Below) { Up } else { Down }
    }

    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Above | Self::Below)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::testing::assert_documented;
    use crate::experiment::{Markup, Table};

    #[test]
    fn the_key_table_equals_the_code() {
        let mut table = Table::new(["where", "keys", "action"], 3);
        let (own, common): (Vec<&Section>, Vec<&Section>) =
            SECTIONS.iter().partition(|section| section.view.is_some());
        for section in common.into_iter().chain(own) {
            let place = section.view.map_or("anywhere", |_| section.title);
            section.bindings.iter().for_each(|binding| table.add([place, binding.label, binding.meaning]));
        }
        assert_documented("docs/screen.md", &table.render(Markup::Markdown));
    }
}
