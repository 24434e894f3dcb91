//! Carries out requests, and the common keys.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use crossterm::event::KeyCode;

use super::{App, Flow};
use crate::formats::{Collection, Options};
use crate::run::{Ability, Command};
use crate::search::Direction;
use crate::support::figure::ImageFormat;
use crate::support::random::Random;
use crate::tui::component::{Action, Dialog, Request, Route, SaveOption, common};
use crate::tui::dialogs::{Help, PresetPicker, Prompt, PuzzlePicker, SaveDialog, Tuning};
use crate::tui::export;
use crate::tui::model::{LessonPage, ViewKind};
use crate::tui::theme::Theme;
use crate::tui::widgets::board::Zoom;
use crate::tui::widgets::canvas::Target;
use crate::tui::widgets::input::Arrow;
use crate::tui::widgets::params;

/// Rows or columns that one key scrolls a grid by.
const SCROLL: usize = 6;

impl App {
    pub(super) fn carry_out(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Nothing => {}

            Request::Open(route) => self.open(route)?,
            Request::Leave => self.go_back()?,
            Request::Dialog(dialog) => self.dialog = Some(dialog),
            Request::Command(command) => self.model.run.worker.command(command),
            Request::ChooseIndividual(place) => {
                self.model.focus.individual = place;
                self.model.run.worker.command(Command::SelectIndividual(self.model.watched()));
            }
            Request::ToggleAsking => self.toggle_asking(),
            Request::StartAsking => {
                self.toggle_asking();
                self.ask_first();
            }
            Request::AskFirst => self.ask_first(),
            Request::Lanes(edit) => self.model.edit_lanes(edit)?,
            Request::ContinueLesson(lesson) => self.continue_lesson(lesson)?,
            Request::StartLessonAgain(lesson) => self.start_lesson_again(lesson)?,
            Request::Preset(preset) => {
                preset.ensure_room_on(self.model.run.puzzle.shape())?;
                self.model.change_preset(preset);
            }
            Request::Puzzle(puzzle) => self.model.change_puzzle(puzzle)?,
            Request::Source(source) => {
                self.open_collection(Collection::open(&source, Options::default())?)?;
            }
            Request::Puzzles(puzzles) => {
                self.model.recent_puzzles.draft = None;
                self.open_collection(puzzles)?;
            }
            Request::KeepDraft(draft) => self.model.recent_puzzles.draft = draft,
            Request::Settings(settings) => self.model.follow_advice(settings),
            Request::TypedValue(index, typed) => self.model.set_typed(index, &typed)?,
            Request::StartWith(preset) => self.model.start_with(preset),
            Request::Inform(message) => self.model.inform(message),
        }
        Ok(())
    }

    /// Runs the puzzle if there is only one, and otherwise lets the user pick one.
    pub(super) fn open_collection(&mut self, puzzles: Collection) -> Result<()> {
        if puzzles.count() == 1 {
            // A damaged puzzle is refused before it is kept.
            puzzles.get(0)?;
            let puzzle = self.model.recent_puzzles.keep(puzzles).get(0)?;
            self.model.change_puzzle(puzzle)?;
            self.dialog = None;
        } else {
            self.model.recent_puzzles.keep(puzzles);
            self.dialog = Some(Box::new(
                PuzzlePicker::new(&self.model.recent_puzzles, &self.model.run.puzzle).on_newest(),
            ));
        }
        Ok(())
    }

    pub(super) fn act(&mut self, action: Action) -> Result<()> {
        let model = &mut self.model;
        match action {
            Action::Quit => self.flow = Flow::Quit,
            Action::Help => {
                let screen = self.screenshot().text();
                self.dialog = Some(Box::new(Help::new(self.view(), &self.context(), &screen)));
            }
            Action::NextView(direction) => self.show(direction.around(self.shown, self.views.len()), None)?,
            Action::Theme => {
                self.theme = Theme::new(self.theme.name.next(), self.theme.surface);
                model.inform(format!("The theme is now {}.", self.theme.name.label()));
            }
            Action::NextPage => self.advance_lesson()?,
            Action::PreviousPage => self.previous_page()?,
            Action::Back if self.lesson_state.is_some() => self.go_back_in_lesson()?,
            Action::Back if self.view_history.is_empty() && self.shown == 0 => {
                bail!("There is no earlier view to go back to. Press q to quit, or ? to see the keys.");
            }
            Action::Back => self.go_back()?,
            Action::PickPreset => {
                self.dialog = Some(Box::new(PresetPicker::new(&model.active_preset().name)));
            }
            Action::PickPuzzle => {
                self.dialog = Some(Box::new(PuzzlePicker::new(&model.recent_puzzles, &model.run.puzzle)));
            }
            Action::Zoom => self.zoom()?,
            Action::Scroll(arrow) => self.scroll(arrow)?,
            Action::Undo => self.undo()?,
            Action::Save => self.offer_to_save(),
            Action::Inspect | Action::Check if model.view_kind() == ViewKind::Race => {
                bail!(
                    "That key works on a single run. Press L to run this lane alone, and then press the key again."
                );
            }
            Action::Inspect => self.open(Route::Mating)?,
            _ => self.act_on_parameters(action)?,
        }
        Ok(())
    }

    /// The keys that change the settings of the run or the race, or start it again.
    fn act_on_parameters(&mut self, action: Action) -> Result<()> {
        let listed = self.context().plain_page().map(LessonPage::listed_parameters).unwrap_or_default();
        let model = &mut self.model;
        if let ViewKind::Other(advice) = model.view_kind() {
            bail!(advice);
        }
        let active_preset = model.active_preset();
        match action {
            Action::Nudge(name, direction) => match active_preset.settings.index_of(name) {
                Some(index) => model.nudge(index, direction)?,
                None => bail!("The algorithm {} has no {name}.", active_preset.name),
            },
            Action::ChooseParam(direction) => {
                model.choose_next_param(direction, &listed, |settings, index| {
                    params::is_main(settings, index, common::shortcut_for)
                });
                if self.targets.iter().any(|(_, target)| target == Target::MissingHelp) {
                    let settings = model.active().settings_in_effect();
                    let help = params::help(settings, model.chosen_param(settings)).to_owned();
                    model.inform(format!("{help} Press : to type a value."));
                }
            }
            Action::ChangeParam(direction) => {
                model.nudge(model.chosen_param(&active_preset.settings), direction)?;
            }
            Action::TypeValue => {
                let settings = model.active().settings_in_effect();
                self.dialog = Some(Box::new(Prompt::of_value(settings, model.chosen_param(settings))));
            }
            Action::StartAgain => model.start_again(active_preset, None),
            Action::Reseed => model.start_again(active_preset, Some(Random::fresh_seed())),
            _ => self.act_on_search(action)?,
        }
        Ok(())
    }

    /// The keys that play, rewind or test the run or the race.
    fn act_on_search(&mut self, action: Action) -> Result<()> {
        let active = self.model.active_mut();
        match action {
            Action::Play if !active.worker.is_paused() => active.worker.pause(),
            Action::Play => {
                active.extend_budget_if_ended()?;
                active.worker.resume();
            }
            Action::Step(Direction::Next) => {
                active.extend_budget_if_ended()?;
                active.worker.command(Command::Step);
            }
            Action::Step(Direction::Previous) => active.travel(Command::StepBack),
            Action::Scrub(Direction::Next) | Action::ToEnd(Direction::Next)
                if active.worker.is_paused() && active.is_at_latest_step() =>
            {
                ensure!(!active.has_ended(), "This is where the search ended. Press < to rewind.");
                bail!(
                    "The search has not gone any further yet. Press . for one step, or Space to let it run."
                );
            }
            Action::Scrub(direction) => active.travel(Command::Jump(direction)),
            Action::ToEnd(Direction::Next) => active.travel(Command::Seek(u64::MAX)),
            Action::ToEnd(Direction::Previous) => active.travel(Command::Seek(0)),
            Action::Speed(direction) => active.worker.change_speed(direction),

            Action::Check => {
                active.solution()?;
                self.model.focus.checking = !self.model.focus.checking;
                if !self.view().compares_with_solution() {
                    self.show(0, None)?;
                }
            }
            Action::WhatWouldHelp => {
                active.kind().ensure_can(Ability::TryOtherSeeds)?;
                let (window, request) = Tuning::open(&mut self.model);
                self.open_paused(window);
                self.carry_out(request)?;
            }
            Action::TestRange => {
                active.kind().ensure_can(Ability::TryOtherSeeds)?;
                ensure!(
                    !active.settings().params().is_empty(),
                    "This search has no parameter to try values of."
                );
                let window = Tuning::of_range(&mut self.model);
                self.open_paused(window);
            }
            _ => {}
        }
        Ok(())
    }

    fn open_paused(&mut self, dialog: impl Dialog + 'static) {
        self.model.pause_all();
        self.dialog = Some(Box::new(dialog));
    }

    fn offer_to_save(&mut self) {
        let shows_the_run =
            matches!(self.model.view_kind(), ViewKind::Run | ViewKind::Individuals | ViewKind::Replay);
        let mut save_options = if shows_the_run { SaveDialog::options_for(&self.model) } else { Vec::new() };
        save_options.extend(self.view().save_options(&self.context()));
        let screenshot = self.screenshot();
        let picture = move |path: &Path| export::still(&screenshot, ImageFormat::of(path)?);
        save_options.push(SaveOption::made(
            "screen",
            "This screen for a slide, as .png or .svg.",
            "evoku.png",
            picture,
        ));
        self.open_paused(SaveDialog::new(save_options));
    }

    fn shows_a_picture(&self) -> bool {
        self.targets.iter().any(|(_, target)| target == Target::Picture)
    }

    fn zoom(&mut self) -> Result<()> {
        let is_cut = self.targets.iter().any(|(_, target)| matches!(target, Target::Overflow(..)));
        ensure!(
            is_cut || self.shows_a_picture(),
            "There is nothing to zoom, because no grid here is too large for its digits."
        );
        self.model.focus.zoom = if is_cut { Zoom::Whole } else { Zoom::Digits };
        Ok(())
    }

    /// A clicker sends `PageDown` and `PageUp`. They turn the page of a lesson, and elsewhere take one step.
    fn use_clicker(&mut self, direction: Direction) -> Result<()> {
        let key = match direction {
            Direction::Next if self.lesson_state.is_some() => KeyCode::Enter,
            Direction::Previous if self.lesson_state.is_some() => KeyCode::Backspace,
            Direction::Next => KeyCode::Char('.'),
            Direction::Previous => KeyCode::Char(','),
        };
        self.press(key.into())
    }

    fn scroll(&mut self, arrow: Arrow) -> Result<()> {
        let overflow = self.targets.iter().find_map(|(_, target)| match target {
            Target::Overflow(across, down) => Some((across, down)),
            _ => None,
        });
        let can_scroll = overflow.is_some_and(|hidden| hidden != (0, 0));
        if arrow.is_vertical()
            && !can_scroll
            && (self.lesson_state.is_some() || !self.shows_a_picture() || self.model.is_presenting)
        {
            return self.use_clicker(arrow.direction());
        }
        if self.shows_a_picture() {
            return self.zoom();
        }
        let (across, down) = overflow.unwrap_or_default();
        let scroll = &mut self.model.focus.scroll;
        let offset = if arrow.is_vertical() { &mut scroll.1 } else { &mut scroll.0 };
        let largest = usize::from(if arrow.is_vertical() { down } else { across });
        let before = usize::from(*offset).min(largest);
        let after = arrow.direction().along(before, SCROLL, largest + 1);
        ensure!(after != before, "There is no more of the grid in that direction.");
        *offset = after as u16;
        Ok(())
    }
}
