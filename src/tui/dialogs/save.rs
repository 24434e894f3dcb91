//! The save dialog. It stays open until the file is written, so that a failure loses nothing.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::files::Existing;
use crate::run::{Command, Keepsake};
use crate::text;
use crate::tui::component::{Answer, Dialog, Request};
use crate::tui::model::Solver;
use crate::tui::widgets::canvas::{Canvas, Target, part};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const KINDS: [(Keepsake, &str, &str, &str); 3] = [
    (Keepsake::Preset, "preset", "the settings as they are now, for --preset", ".ron"),
    (Keepsake::Run, "run", "the whole run with its edits, for evoku replay", ".run.ron"),
    (Keepsake::Curve, "curve", "fitness and diversity by step, as CSV", ".csv"),
];

pub struct SaveDialog {
    chosen: usize,
    /// A name for each kind.
    names: [LineInput; 3],
    failure: Option<String>,
}

impl SaveDialog {
    pub fn new(solver: &Solver) -> Self {
        let stem = Path::new(&solver.preset.name).file_stem().unwrap_or_default().to_string_lossy();
        let names = KINDS.map(|(keepsake, _, _, ending)| {
            let base = if keepsake == Keepsake::Preset {
                format!("{stem}-tuned")
            } else {
                format!("{stem}-{}", solver.seed)
            };
            let numbered = (2..1000).map(|number| format!("{base}-{number}{ending}"));
            let unused = [format!("{base}{ending}")]
                .into_iter()
                .chain(numbered)
                .find(|name| !Path::new(name).exists());
            LineInput::new(unused.unwrap_or_default())
        });
        Self { chosen: 0, names, failure: None }
    }

    /// The typed path, with `~/` standing for the home folder as it does in a shell.
    fn path(&self) -> Option<PathBuf> {
        let typed = self.names[self.chosen].text();
        let at_home =
            typed.trim().strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        at_home.or_else(|| (!typed.trim().is_empty()).then(|| typed.trim().into()))
    }
}

impl Dialog for SaveDialog {
    fn handle(&mut self, input: Input) -> Answer {
        let asks_to_replace = matches!(input, Input::Key(key) if key.code == KeyCode::Char('o') && key.modifiers == KeyModifiers::CONTROL);
        self.failure = None;
        if input.is(KeyCode::Enter) || asks_to_replace {
            let existing = if asks_to_replace { Existing::Replace } else { Existing::Keep };
            match self.path() {
                Some(path) => {
                    return Answer::Ask(Request::Solver(Command::Save(KINDS[self.chosen].0, path, existing)));
                }
                None => self.failure = Some("type a file name".into()),
            }
        } else if let Input::Click(Target::Item(clicked)) = input {
            self.chosen = clicked.min(KINDS.len() - 1);
        } else if input.is(KeyCode::Tab) {
            self.chosen = (self.chosen + 1) % KINDS.len();
        } else if let Some(chosen) = input.moves(self.chosen, KINDS.len()) {
            self.chosen = chosen;
        } else if input.is(KeyCode::Esc) {
            return Answer::Close;
        } else {
            self.names[self.chosen].handle(input);
        }
        Answer::Stay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let mut keys = vec![("↑↓", "what"), ("enter", "save"), ("ctrl-u", "clear"), ("esc", "cancel")];
        if self.failure.is_some() && self.path().is_some_and(|path| path.is_file()) {
            keys[2] = ("ctrl-o", "overwrite it");
        }
        let inside = canvas.dialog(area, (66, 12), "Save", &keys);
        for (index, (_, name, about, _)) in KINDS.into_iter().enumerate() {
            let style = if index == self.chosen { canvas.theme.selected } else { canvas.theme.strong };
            canvas.put(
                inside,
                0,
                index as u16 + 1,
                vec![Span::styled(format!(" {name:<7}"), style), format!(" {about}").into()],
            );
            canvas.target(part(inside, 0, index as u16 + 1, inside.width, 1), Target::Item(index));
        }
        self.names[self.chosen].draw(canvas, inside, 5, "File: ");
        canvas.prose(inside, 7, self.failure.as_deref().unwrap_or_default(), canvas.theme.warning);
    }

    fn takes_text(&self, _: &str) -> bool {
        true
    }

    fn fail(&mut self, reason: &anyhow::Error) -> bool {
        self.failure = Some(text::harmless(&format!("{reason:#}")));
        true
    }
}
