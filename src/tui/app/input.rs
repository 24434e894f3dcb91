//! Hands keys, clicks and pastes to the dialog, the view or the common keys, in that order.

use anyhow::{Result, bail};
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, Flow};
use crate::formats::{Collection, Options};
use crate::run::Command;
use crate::search::Direction;
use crate::tui::component::{Action, DialogResult, Request, ViewEntry, common, key_name};
use crate::tui::widgets::canvas::Target;
use crate::tui::widgets::input::{Arrow, Input};

impl App {
    pub fn handle(&mut self, event: Event) -> Flow {
        self.attempt(|app| match event {
            // Windows also reports each release.
            Event::Key(key) if key.kind != KeyEventKind::Release => app.press(key),
            Event::Mouse(mouse) => app.handle_mouse(mouse),
            Event::Paste(pasted) => app.paste(&pasted),
            _ => Ok(()),
        });
        std::mem::replace(&mut self.flow, Flow::Continue)
    }

    /// Takes keys that came faster than anyone types: a paste, from a terminal that does not mark pastes.
    pub fn handle_burst(&mut self, keys: Vec<KeyEvent>, text: String) -> Flow {
        if !self.dialog.as_ref().is_some_and(|dialog| dialog.takes_text(&text)) {
            return self.handle(Event::Paste(text));
        }
        // The keys after the one that closes the dialog must not act as commands.
        for key in keys {
            if self.dialog.is_some() {
                self.handle(Event::Key(key));
            }
        }
        Flow::Continue
    }

    pub(super) fn press(&mut self, key: KeyEvent) -> Result<()> {
        self.model.notice = None;
        let input = Input::Key(key);
        if input.is_ctrl('c') {
            self.flow = Flow::Quit;
        } else if input.is_ctrl('z') {
            self.flow = Flow::Suspend;
        } else {
            self.deliver(input)?;
        }
        Ok(())
    }

    fn paste(&mut self, pasted: &str) -> Result<()> {
        self.model.notice = None;
        if self.dialog.as_ref().is_some_and(|dialog| dialog.takes_text(pasted)) {
            return self.deliver(Input::Text(pasted));
        }
        if self.paste_answer(pasted) {
            return Ok(());
        }
        self.note_exploring();
        let source = crate::support::files::decode(pasted.into())?;
        self.open_collection(Collection::parse(Collection::CUSTOM, &source, Options::default())?)
    }

    fn deliver(&mut self, input: Input) -> Result<()> {
        if let Some(result) = self.dialog.as_mut().map(|dialog| dialog.handle(input)) {
            return self.handle_dialog_result(result, input);
        }
        if let Some(result) = self.handle_answer_key(input).or_else(|| self.handle_page_key(input)) {
            return result;
        }
        if let Some(request) = self.with_view(self.shown, |view, cx| view.handle(input, cx)) {
            return self.carry_out(request?);
        }
        if let Some(action) = common::KEYS.iter().find_map(|keys| keys.action_for(input)) {
            if matches!(action, Action::NextPage | Action::PreviousPage) && self.lesson_state.is_none() {
                return refuse_key(input, "It turns the pages of a lesson. Press ? to see the keys.");
            }
            return self.act(action);
        }
        let opens_view = |entry: &ViewEntry| entry.keys.iter().any(|&letter| input.is(KeyCode::Char(letter)));
        match self.views.iter().position(|(entry, _)| opens_view(entry)) {
            Some(index) => self.show(index, None),
            None => refuse_key(input, "Press ? to see the keys."),
        }
    }

    fn handle_dialog_result(&mut self, result: DialogResult, input: Input) -> Result<()> {
        match result {
            DialogResult::Ignored if input.is(KeyCode::Char('q')) => self.flow = Flow::Quit,
            DialogResult::Ignored if input.is(KeyCode::Esc) => self.dialog = None,
            DialogResult::Ignored => {
                refuse_key(input, "Press Esc to close this window, and then ? to see the keys.")?;
            }
            DialogResult::Stay => {}
            DialogResult::Refused(reason) => return Err(reason),
            DialogResult::Close => self.dialog = None,
            DialogResult::Ask(request) => self.carry_out(request)?,
            DialogResult::Done(request) => {
                // The request may open another dialog. If it is refused, this one stays open.
                let dialog = self.dialog.take();
                if let Err(reason) = self.carry_out(request) {
                    self.dialog = dialog;
                    return Err(reason);
                }
            }
        }
        Ok(())
    }

    fn handle_mouse(&mut self, mouse: MouseEvent) -> Result<()> {
        let position = Position::new(mouse.column, mouse.row);
        let under = self.targets.at(position);
        match (mouse.kind, self.held) {
            (MouseEventKind::Down(MouseButton::Left), _) => {
                self.note_exploring();
                self.model.notice = None;
                self.held = under;
                match under {
                    Some((area, target)) => self.click(area, target, position),
                    None => Ok(()),
                }
            }
            (MouseEventKind::Drag(_), Some((area, target @ (Target::Slider(_) | Target::Timeline(_))))) => {
                self.click(area, target, position)
            }
            (MouseEventKind::ScrollUp, _) => self.turn_wheel(under, Arrow::Above, KeyCode::Up),
            (MouseEventKind::ScrollDown, _) => self.turn_wheel(under, Arrow::Below, KeyCode::Down),
            _ => Ok(()),
        }
    }

    /// The wheel scrolls a large grid that is under the pointer, and elsewhere acts as an arrow key.
    fn turn_wheel(&mut self, under: Option<(Rect, Target)>, arrow: Arrow, key: KeyCode) -> Result<()> {
        let is_on_large_grid = matches!(under, Some((_, Target::Overflow(_, 1..))));
        if is_on_large_grid && self.dialog.is_none() {
            self.act(Action::Scroll(arrow))
        } else if matches!(under, Some((_, Target::Output))) && self.dialog.is_none() {
            self.deliver(Input::Wheel(arrow))
        } else {
            self.press(key.into())
        }
    }

    /// Handles a click on a widget that several views share, and passes any other click on.
    fn click(&mut self, area: Rect, target: Target, position: Position) -> Result<()> {
        // How far along the target the click is, from 0 at its left end to 1 at its right.
        let along =
            (f64::from(position.x.saturating_sub(area.x)) / f64::from(area.width.max(2) - 1)).min(1.0);
        match target {
            _ if self.dialog.is_some() => self.deliver(Input::Click(target))?,
            Target::Tab(index) => self.show(index, None)?,
            Target::Param(index) => self.model.focus.param = index,
            Target::Slider(index) => self.model.slide(index, along)?,
            Target::Arrows(index) => {
                self.model.nudge(index, if along < 0.5 { Direction::Previous } else { Direction::Next })?;
            }
            Target::Timeline(span) => {
                self.model.run.travel(Command::Seek((along * span as f64).round() as u64));
            }
            Target::Individuals(place, _) => self.carry_out(Request::ChooseIndividual(place))?,
            _ => self.deliver(Input::Click(target))?,
        }
        Ok(())
    }
}

/// Tells the user that a key does nothing. A click on nothing needs no message.
fn refuse_key(input: Input, advice: &str) -> Result<()> {
    if let Input::Key(key) = input {
        bail!("The key {} does nothing here. {advice}", key_name(key));
    }
    Ok(())
}
