//! The save dialog. It stays open until the file is written, so that a failure loses nothing.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::run::{Command, SaveKind};
use crate::search::Direction;
use crate::support::files::{self, Existing};
use crate::support::text;
use crate::tui::component::{Contents, Dialog, DialogResult, Request, SaveOption};
use crate::tui::model::RunHandle;
use crate::tui::widgets::canvas::{Canvas, Target, part};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

pub struct SaveDialog {
    save_options: Vec<SaveOption>,
    /// A file name for each offer.
    names: Vec<LineInput>,
    chosen: usize,
    failure: Option<String>,
}

impl SaveDialog {
    /// There must be an offer.
    pub fn new(save_options: Vec<SaveOption>) -> Self {
        let names = save_options.iter().map(|offer| LineInput::new(unused(&offer.file))).collect();
        Self { save_options, names, chosen: 0, failure: None }
    }

    pub fn options_for(run: &RunHandle) -> Vec<SaveOption> {
        let (stem, seed) = (run.stem(), run.seed);
        let offer = |save_kind, name, about, file| SaveOption {
            name,
            about,
            file,
            contents: Contents::Run(save_kind),
        };
        vec![
            offer(
                SaveKind::Preset,
                "preset",
                "the settings as they are now, for --preset",
                format!("{stem}-tuned.ron"),
            ),
            offer(
                SaveKind::Run,
                "run",
                "the whole run with its edits, for evoku replay",
                format!("{stem}-{seed}.run.ron"),
            ),
            offer(
                SaveKind::Log,
                "log",
                "fitness and diversity of every generation, as CSV",
                format!("{stem}-{seed}.csv"),
            ),
        ]
    }

    fn save(&self, existing: Existing) -> Result<DialogResult> {
        let path = self.path().context("type a file name")?;
        Ok(match &self.save_options[self.chosen].contents {
            Contents::Run(save_kind) => {
                DialogResult::Ask(Request::Command(Command::Save(*save_kind, path, existing)))
            }
            Contents::Made(make) => {
                files::write_atomically(&path, make(&path)?, existing)?;
                DialogResult::Done(Request::Inform(format!("Saved {}.", path.display())))
            }
        })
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
    fn handle(&mut self, input: Input) -> DialogResult {
        let asks_to_replace = matches!(input, Input::Key(key) if key.code == KeyCode::Char('o') && key.modifiers == KeyModifiers::CONTROL);
        let count = self.save_options.len();
        self.failure = None;
        if input.is(KeyCode::Enter) || asks_to_replace {
            match self.save(if asks_to_replace { Existing::Replace } else { Existing::Keep }) {
                Ok(answer) => return answer,
                Err(reason) => _ = self.show_error(&reason),
            }
        } else if let Input::Click(Target::Item(clicked)) = input {
            self.chosen = clicked.min(count - 1);
        } else if input.is(KeyCode::Tab) || input.is(KeyCode::Down) {
            self.chosen = Direction::Next.around(self.chosen, count);
        } else if input.is(KeyCode::BackTab) || input.is(KeyCode::Up) {
            self.chosen = Direction::Previous.around(self.chosen, count);
        } else if input.is(KeyCode::Esc) {
            return DialogResult::Close;
        } else {
            self.names[self.chosen].handle(input);
        }
        DialogResult::Stay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let mut keys = [("↑↓", "what"), ("enter", "save"), ("ctrl-u", "clear"), ("esc", "cancel")];
        if self.failure.is_some() && self.path().is_some_and(|path| path.is_file()) {
            keys[2] = ("ctrl-o", "overwrite it");
        }
        let count = self.save_options.len() as u16;
        let inside = canvas.dialog(area, (66, count + 9), "Save", &keys[usize::from(count == 1)..]);
        for (index, SaveOption { name, about, .. }) in self.save_options.iter().enumerate() {
            let style = if index == self.chosen { canvas.theme.selected } else { canvas.theme.strong };
            let row = index as u16 + 1;
            canvas.put(
                inside,
                0,
                row,
                vec![Span::styled(format!(" {name:<8}"), style), format!(" {about}").into()],
            );
            canvas.target(part(inside, 0, row, inside.width, 1), Target::Item(index));
        }
        self.names[self.chosen].draw(canvas, inside, count + 2, "File: ");
        canvas.prose(inside, count + 4, self.failure.as_deref().unwrap_or_default(), canvas.theme.warning);
    }

    fn takes_text(&self, _: &str) -> bool {
        true
    }

    fn show_error(&mut self, reason: &anyhow::Error) -> bool {
        self.failure = Some(text::sanitise(&format!("{reason:#}")));
        true
    }
}

/// The name, with a number before its endings if it is taken.
fn unused(name: &str) -> String {
    let (stem, endings) = name.split_once('.').unwrap_or((name, ""));
    let numbered = (2..1000).map(|number| format!("{stem}-{number}.{endings}"));
    [name.into()].into_iter().chain(numbered).find(|name| !Path::new(name).exists()).unwrap_or_default()
}
