//! Typing the value of a parameter.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::algorithms::Settings;
use crate::support::text;
use crate::tui::component::{Dialog, DialogResult, Request};
use crate::tui::widgets::canvas::{Canvas, wrap};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::line_input::LineInput;

const WIDTH: u16 = 70;

pub struct ValuePrompt {
    /// The index of the parameter, or the index after the last for the budget.
    index: usize,
    name: String,
    instruction: String,
    input: LineInput,
}

impl ValuePrompt {
    pub fn new(settings: &Settings, index: usize) -> Self {
        let (name, instruction) = match settings.params().get(index) {
            Some(param) => (
                param.name.clone(),
                format!("It is {} now. Type {}.", settings.values()[index], param.domain),
            ),
            None => ("budget".into(), "Type a number of evaluations.".into()),
        };
        Self { index, name: text::sanitise(&name), instruction, input: LineInput::default() }
    }
}

impl Dialog for ValuePrompt {
    fn handle(&mut self, input: Input) -> DialogResult {
        self.input.handle(input);
        if input.is(KeyCode::Enter) {
            return DialogResult::Done(Request::TypedValue(self.index, self.input.text()));
        }
        if input.is(KeyCode::Esc) { DialogResult::Close } else { DialogResult::Stay }
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let rows = wrap(&self.instruction, WIDTH.min(area.width).saturating_sub(4)).len() as u16;
        let inside =
            canvas.dialog(area, (WIDTH, rows + 4), &self.name, &[("enter", "set it"), ("esc", "cancel")]);
        canvas.prose(inside, 0, &self.instruction, canvas.theme.muted);
        self.input.draw(canvas, inside, rows + 1, "› ");
    }

    fn takes_text(&self, _: &str) -> bool {
        true
    }
}
