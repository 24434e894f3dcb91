//! The save dialog. It stays open until the file is written, so that a failure loses nothing.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::run::{Ability, Command, SaveKind};
use crate::search::Direction;
use crate::support::files::{self, Existing};
use crate::support::text;
use crate::tui::component::{Contents, Dialog, DialogResult, Request, SaveOption};
use crate::tui::model::Model;
use crate::tui::widgets::canvas::{Canvas, Target, part, wrap};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const WIDTH: u16 = 72;

pub struct SaveDialog {
    options: Vec<SaveOption>,
    /// A file name for each option.
    names: Vec<LineInput>,
    chosen: usize,
    error: Option<String>,
}

impl SaveDialog {
    /// There must be at least one option.
    pub fn new(options: Vec<SaveOption>) -> Self {
        let names = options.iter().map(|option| LineInput::new(unused_name(&option.file))).collect();
        Self { options, names, chosen: 0, error: None }
    }

    pub fn options_for(model: &Model) -> Vec<SaveOption> {
        let run = &model.run;
        let preset = model.tuned_preset();
        let write_preset = move |path: &Path| {
            files::ensure_ending(path, &["ron"], "this is RON")?;
            Ok(preset.to_ron()?.into_bytes())
        };
        let stem = run.stem();
        let of_run = |kind, name, about, ending| {
            let file = format!("{stem}-{}.{ending}", run.seed);
            SaveOption { name, about, file, contents: Contents::Run(kind) }
        };
        let log =
            of_run(SaveKind::Log, "log", "The fitness and diversity of every generation, as CSV.", "csv");
        if !run.kind().can(Ability::Save) {
            return vec![log];
        }
        let about_preset = "The settings as they are now, for --preset.";
        let preset = SaveOption::made("preset", about_preset, &format!("{stem}-tuned.ron"), write_preset);
        let whole =
            of_run(SaveKind::Run, "run", "The whole run with its edits, for evoku replay.", "run.ron");
        vec![preset, whole, log]
    }

    fn save(&self, existing: Existing) -> Result<DialogResult> {
        let path = self.path().context("Type a name for the file.")?;
        Ok(match &self.options[self.chosen].contents {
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
        let typed = typed.trim();
        if let Some(rest) = typed.strip_prefix("~/")
            && let Some(home) = std::env::home_dir()
        {
            return Some(home.join(rest));
        }
        if typed.is_empty() { None } else { Some(typed.into()) }
    }
}

impl Dialog for SaveDialog {
    fn handle(&mut self, input: Input) -> DialogResult {
        let asks_to_replace = input.is_ctrl('o');
        let count = self.options.len();
        self.error = None;
        if input.is(KeyCode::Enter) || asks_to_replace {
            match self.save(if asks_to_replace { Existing::Replace } else { Existing::Keep }) {
                Ok(result) => return result,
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
        let mut keys = [("↑↓", "choose"), ("enter", "save"), ("ctrl-u", "clear"), ("esc", "cancel")];
        if self.error.is_some() && self.path().is_some_and(|path| path.is_file()) {
            keys[2] = ("ctrl-o", "overwrite it");
        }
        let count = self.options.len() as u16;
        let keys = if count > 1 { &keys[..] } else { &keys[1..] };
        let error = self.error.as_deref().unwrap_or_default();
        let error_rows = wrap(error, WIDTH.min(area.width).saturating_sub(4)).len().clamp(3, 100) as u16;
        let inside = canvas.dialog(area, (WIDTH, count + 6 + error_rows), "Save", keys);
        for (index, SaveOption { name, about, .. }) in self.options.iter().enumerate() {
            let style = if index == self.chosen { canvas.theme.selected } else { canvas.theme.strong };
            let row = index as u16 + 1;
            let name = Span::styled(format!(" {name:<8}"), style);
            canvas.put(inside, 0, row, vec![name, format!(" {about}").into()]);
            canvas.target(part(inside, 0, row, inside.width, 1), Target::Item(index));
        }
        self.names[self.chosen].draw(canvas, inside, count + 2, "File: ");
        canvas.prose(inside, count + 4, error, canvas.theme.warning);
    }

    fn takes_text(&self, _: &str) -> bool {
        true
    }

    fn show_error(&mut self, reason: &anyhow::Error) -> bool {
        self.error = Some(text::sanitise(&format!("{reason:#}")));
        true
    }
}

/// The name, with a number before its endings if it is taken.
fn unused_name(name: &str) -> String {
    let (stem, endings) = name.split_once('.').unwrap_or((name, ""));
    let numbered = (2..1000).map(|number| format!("{stem}-{number}.{endings}"));
    [name.into()].into_iter().chain(numbered).find(|name| !Path::new(name).exists()).unwrap_or_default()
}
