//! A dialog that asks for one line of text.

use anyhow::Result;
use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::algorithms::Settings;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::widgets::canvas::{Canvas, wrap};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const WIDTH: u16 = 70;

/// Turns the typed text into a request.
type Reader = Box<dyn Fn(&str) -> Result<Request>>;

pub struct Prompt {
    title: String,
    instruction: String,
    input: LineInput,
    read: Reader,
}

impl Prompt {
    pub fn new(title: &str, instruction: &str, typed: String, read: Reader) -> Self {
        Self {
            title: text::sanitise(title),
            instruction: instruction.into(),
            input: LineInput::new(typed),
            read,
        }
    }

    /// Asks for the value of a parameter. The index after the last parameter stands for the budget.
    pub fn of_value(settings: &Settings, index: usize) -> Self {
        let read = Box::new(move |typed: &str| Ok(Request::TypedValue(index, typed.into())));
        let Some(param) = settings.params().get(index) else {
            return Self::new("budget", "Type a number of evaluations.", String::new(), read);
        };
        let instruction = format!("It is {} now. Type {}.", settings.values()[index], param.domain);
        Self::new(&param.name, &instruction, String::new(), read)
    }
}

impl Dialog for Prompt {
    fn handle(&mut self, input: Input) -> DialogResult {
        self.input.handle(input);
        if input.is(KeyCode::Enter) {
            return (self.read)(&self.input.text()).map_or_else(DialogResult::Refused, DialogResult::Done);
        }
        if input.is(KeyCode::Esc) { DialogResult::Close } else { DialogResult::Stay }
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let rows = wrap(&self.instruction, WIDTH.min(area.width).saturating_sub(4)).len() as u16;
        let keys = [("enter", "set it"), ("ctrl-u", "clear"), ("esc", "cancel")];
        let inside = canvas.dialog(area, (WIDTH, rows + 4), &self.title, &keys);
        canvas.prose(inside, 0, &self.instruction, canvas.theme.muted);
        self.input.draw(canvas, inside, rows + 1, "› ");
    }

    fn takes_text(&self, _: &str) -> bool {
        true
    }
}
