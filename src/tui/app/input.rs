//! Turns keys, clicks and pastes into actions.

use std::sync::Arc;

use anyhow::Result;
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Rect};

use super::{App, Flow};
use crate::algorithms::Direction;
use crate::run::Command;
use crate::sudoku::read::{Collection, Options};
use crate::tui::canvas::Target;
use crate::tui::keys::{self, Action, Arrow, SandboxAction};
use crate::tui::overlays::{Input, Outcome};
use crate::tui::views::View;

impl App {
    pub fn handle(&mut self, event: Event) -> Flow {
        let handled = match event {
            // Windows also reports each release.
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Mouse(mouse) => self.point(mouse),
            Event::Paste(pasted) => self.paste(&pasted),
            _ => Ok(Flow::Continue),
        };
        handled.unwrap_or_else(|reason| {
            self.refuse(&reason);
            Flow::Continue
        })
    }

    fn press(&mut self, key: KeyEvent) -> Result<Flow> {
        self.notice = None;
        match key.code {
            KeyCode::Char('c') if key.modifiers == KeyModifiers::CONTROL => Ok(Flow::Quit),
            KeyCode::Char('z') if key.modifiers == KeyModifiers::CONTROL => Ok(Flow::Suspend),
            _ if self.overlay.is_some() => self.tell_overlay(Input::Key(key)),
            _ => keys::action_for(key, self.view).map_or(Ok(Flow::Continue), |action| self.act(action)),
        }
    }

    fn paste(&mut self, pasted: &str) -> Result<Flow> {
        self.notice = None;
        if self.overlay.as_ref().is_some_and(|overlay| overlay.takes_text(pasted)) {
            return self.tell_overlay(Input::Text(pasted));
        }
        let source = crate::files::decode(pasted.into())?;
        self.open_collection(Collection::parse(Collection::CUSTOM, &source, Options::default())?)
            .map(|()| Flow::Continue)
    }

    /// Runs a lone puzzle, and offers a choice among several.
    fn open_collection(&mut self, puzzles: Collection) -> Result<()> {
        if puzzles.count() == 1 {
            self.change_puzzle(puzzles.get(0)?);
            self.overlay = None;
        } else {
            self.collection = Some(Arc::new(puzzles));
            self.act(Action::PickPuzzle)?;
        }
        Ok(())
    }

    fn tell_overlay(&mut self, input: Input) -> Result<Flow> {
        let Some(outcome) = self.overlay.as_mut().map(|overlay| overlay.handle(input)) else {
            return Ok(Flow::Continue);
        };
        match outcome {
            Outcome::Stay => return Ok(Flow::Continue),
            Outcome::Quit => return Ok(Flow::Quit),
            Outcome::Close => {}
            Outcome::Preset(preset) => self.change_preset(preset),
            Outcome::Puzzle(puzzle) => self.change_puzzle(puzzle),
            Outcome::Settings(settings) => self.adopt(settings),
            Outcome::Sandbox(sandbox) => self.open_sandbox(sandbox),
            Outcome::Source(source) => {
                return self
                    .open_collection(Collection::open(&source, Options::default())?)
                    .map(|()| Flow::Continue);
            }
            Outcome::Save(command) => {
                self.solver.worker.command(command);
                return Ok(Flow::Continue);
            }
        }
        self.overlay = None;
        Ok(Flow::Continue)
    }

    fn point(&mut self, mouse: MouseEvent) -> Result<Flow> {
        let position = Position::new(mouse.column, mouse.row);
        let under = self.targets.at(position);
        match (mouse.kind, self.held) {
            (MouseEventKind::Down(MouseButton::Left), _) => {
                (self.notice, self.held) = (None, under);
                under.map_or(Ok(Flow::Continue), |(area, target)| self.click(area, target, position))
            }
            (MouseEventKind::Drag(_), Some((area, target @ (Target::Slider(_) | Target::Timeline(_))))) => {
                self.click(area, target, position)
            }
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, _) => {
                let (arrow, key) = if mouse.kind == MouseEventKind::ScrollUp {
                    (Arrow::Above, KeyCode::Up)
                } else {
                    (Arrow::Below, KeyCode::Down)
                };
                match under {
                    Some((_, Target::Overflow(..))) if self.overlay.is_none() => {
                        self.act(Action::Scroll(arrow))
                    }
                    _ => self.press(key.into()),
                }
            }
            _ => Ok(Flow::Continue),
        }
    }

    fn click(&mut self, area: Rect, target: Target, position: Position) -> Result<Flow> {
        if self.overlay.is_some() {
            return self.tell_overlay(Input::Click(target));
        }
        let along =
            (f64::from(position.x.saturating_sub(area.x)) / f64::from(area.width.max(2) - 1)).min(1.0);
        match target {
            Target::Tab(view) => self.show(view),
            Target::Param(index) => self.focus.param = index,
            Target::Slider(index) => self.slide(index, along)?,
            Target::Arrows(index) => {
                self.nudge(index, if along < 0.5 { Direction::Down } else { Direction::Up })?;
            }
            Target::Timeline(span) => self.travel(Command::Seek((along * span as f64).round() as u64)),
            Target::Individuals(place, _) => self.choose_individual(place),
            Target::Lane(lane) => {
                if let Some(racing) = &mut self.racing {
                    racing.chosen = lane.min(racing.lanes.len() - 1);
                }
            }
            Target::MaskEntry(position) => {
                if let Some(stepper) = &mut self.stepper {
                    stepper.go_to_position(position);
                }
                if self.stepper.as_ref().is_some_and(|stepper| stepper.sandbox.is_some()) {
                    return self.act(Action::Sandbox(SandboxAction::Flip));
                }
            }
            Target::Item(lesson) if self.view == View::Lessons => {
                self.focus.lesson = lesson;
                return self.act(Action::Confirm);
            }
            Target::Item(_) | Target::Cell(_) | Target::Overflow(..) => {}
        }
        Ok(Flow::Continue)
    }
}
