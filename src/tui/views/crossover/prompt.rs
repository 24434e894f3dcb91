//! Typing the sandbox's parents or its mask.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::explain::Sandbox;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult, Request, Route};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Parents,
    Mask,
}

pub struct Prompt {
    sandbox: Sandbox,
    field: Field,
    input: LineInput,
    failure: String,
}

impl Prompt {
    pub fn new(sandbox: &Sandbox, field: Field) -> Self {
        let typed = if field == Field::Parents { sandbox.parents_text() } else { sandbox.mask_text() };
        Self { sandbox: sandbox.clone(), field, input: LineInput::new(typed), failure: String::new() }
    }
}

impl Dialog for Prompt {
    fn handle(&mut self, input: Input) -> DialogResult {
        self.input.handle(input);
        self.failure.clear();
        if input.is(KeyCode::Enter) {
            let typed = self.input.text();
            let changed = match self.field {
                Field::Parents => self.sandbox.set_parents(&typed.split('/').collect::<Vec<_>>()),
                Field::Mask => self.sandbox.set_mask(&typed),
            };
            match changed {
                Ok(()) => return DialogResult::Done(Request::Open(Route::Sandbox(self.sandbox.clone()))),
                Err(reason) => self.failure = text::sanitise(&format!("{reason:#}")),
            }
        }
        if input.is(KeyCode::Esc) { DialogResult::Close } else { DialogResult::Stay }
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (title, how) = match self.field {
            Field::Parents => ("Parents", "Numbers, letters or bits, with / between parents and | at cuts."),
            Field::Mask => ("Mask", "One entry for each position, or cuts as in 4-7."),
        };
        let inside = canvas.dialog(
            area,
            (70, 9),
            title,
            &[("enter", "use it"), ("ctrl-u", "clear"), ("esc", "cancel")],
        );
        canvas.prose(inside, 0, how, canvas.theme.muted);
        self.input.draw(canvas, inside, 2, "› ");
        canvas.prose(inside, 4, &self.failure, canvas.theme.warning);
    }

    fn takes_text(&self, _: &str) -> bool {
        true
    }
}
