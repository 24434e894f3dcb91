//! Carries out requests, and the common keys.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use super::{App, Flow};
use crate::formats::{Collection, Options};
use crate::run::Command;
use crate::search::Direction;
use crate::support::figure::ImageFormat;
use crate::support::random::Random;
use crate::tui::component::{Action, Dialog, Offer, Request, Topic};
use crate::tui::dialogs::{Help, Luck, PresetPicker, PuzzlePicker, SaveDialog, Triangle};
use crate::tui::export;
use crate::tui::model::Subject;
use crate::tui::theme::Theme;
use crate::tui::widgets::board::Zoom;
use crate::tui::widgets::canvas::Target;
use crate::tui::widgets::input::Arrow;

/// Rows or columns that one key scrolls a grid by.
const SCROLL: usize = 6;

impl App {
    pub(super) fn carry_out(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Nothing => {}
            Request::Act(action) => self.act(action)?,
            Request::Open(topic) => self.open(topic)?,
            Request::Leave => self.show(self.opener.unwrap_or(0), None)?,
            Request::Dialog(dialog) => self.dialog = Some(dialog),
            Request::Solver(command) => self.stage.solver.worker.command(command),
            Request::ChooseIndividual(place) => {
                self.stage.focus.individual = place;
                self.stage.solver.worker.command(Command::Look(self.stage.watched()));
            }
            Request::ToggleAsking => self.toggle_asking(),
            Request::AskFirst => self.ask_first(),
            Request::Lanes(edit) => self.stage.edit_lanes(edit)?,
            Request::Lesson(lesson) => self.begin_lesson(lesson)?,
            Request::Preset(preset) => {
                preset.ensure_room_on(self.stage.solver.puzzle.shape())?;
                self.stage.change_preset(preset);
            }
            Request::Puzzle(puzzle) => self.stage.change_puzzle(puzzle)?,
            Request::Source(source) => {
                self.open_collection(Collection::open(&source, Options::default())?)?;
            }
            Request::Puzzles(puzzles) => {
                self.stage.shelf.draft = None;
                self.open_collection(puzzles)?;
            }
            Request::KeepDraft(draft) => self.stage.shelf.draft = draft,
            Request::Settings(settings) => self.stage.adopt(settings),
            Request::Inform(message) => self.stage.inform(message),
        }
        Ok(())
    }

    /// Runs a lone puzzle, and offers a choice among several.
    pub(super) fn open_collection(&mut self, puzzles: Collection) -> Result<()> {
        if puzzles.count() == 1 {
            puzzles.get(0)?;
            let puzzle = self.stage.shelf.keep(puzzles).get(0)?;
            self.stage.change_puzzle(puzzle)?;
            self.dialog = None;
        } else {
            self.stage.shelf.keep(puzzles);
            self.dialog =
                Some(Box::new(PuzzlePicker::new(&self.stage.shelf, &self.stage.solver.puzzle).on_newest()));
        }
        Ok(())
    }

    pub(super) fn act(&mut self, action: Action) -> Result<()> {
        let stage = &mut self.stage;
        match action {
            Action::Quit => self.flow = Flow::Quit,
            Action::Help => self.dialog = Some(Box::new(Help::new(self.view().keys()))),
            Action::NextView(direction) => self.show(direction.around(self.shown, self.views.len()), None)?,
            Action::Theme => {
                self.theme = Theme::new(self.theme.name.next(), self.theme.surface);
                stage.inform(format!("Theme: {}", self.theme.name.label()));
            }
            Action::NextPage => self.next_page()?,
            Action::PreviousPage => self.previous_page()?,
            Action::Back if self.course.is_some() && self.opener.is_none() => self.leave_lesson(None)?,
            Action::Back => self.carry_out(Request::Leave)?,
            Action::PickPreset => self.dialog = Some(Box::new(PresetPicker::new(&stage.steered().name))),
            Action::PickPuzzle => {
                self.dialog = Some(Box::new(PuzzlePicker::new(&stage.shelf, &stage.solver.puzzle)));
            }
            Action::Zoom => self.zoom()?,
            Action::Scroll(arrow) => self.scroll(arrow)?,
            Action::Undo => self.undo()?,
            Action::Save => self.offer_to_save(),
            Action::Inspect if stage.subject() != Subject::Race => self.open(Topic::Mating)?,
            _ => self.steer(action)?,
        }
        Ok(())
    }

    /// The keys that mean the same for a run and for a race.
    fn steer(&mut self, action: Action) -> Result<()> {
        let stage = &mut self.stage;
        if let Subject::Other(advice) = stage.subject() {
            bail!(advice);
        }
        let steered = stage.steered();
        match action {
            Action::Nudge(name, direction) => match steered.settings.index_of(name) {
                Some(index) => stage.nudge(index, direction)?,
                None => bail!("{} has no {name}", steered.name),
            },
            Action::ChooseParam(direction) => stage.choose_next_param(direction),
            Action::ChangeParam(direction) => {
                stage.nudge(stage.chosen_param(&steered.settings), direction)?;
            }
            Action::Restart => stage.restart(steered, None),
            Action::Reseed => stage.restart(steered, Some(Random::fresh_seed())),
            _ if stage.subject() == Subject::Race => self.act_on_race(action)?,
            _ if stage.subject() == Subject::Replay => {
                self.show(0, None).and_then(|()| self.act_on_run(action))?;
            }
            _ => self.act_on_run(action)?,
        }
        Ok(())
    }

    fn act_on_race(&mut self, action: Action) -> Result<()> {
        let Some(racing) = &mut self.stage.racing else { return Ok(()) };
        match action {
            Action::Play if !racing.worker.is_paused() => racing.worker.pause(),
            Action::Play => racing.go_on().map(|()| racing.worker.resume())?,
            Action::Step(Direction::Next) => racing.go_on().map(|()| racing.worker.step())?,
            Action::Speed(direction) => racing.worker.change_speed(direction),
            _ => bail!("that is for a single run; press 1 for that, or o to run this lane afresh there"),
        }
        Ok(())
    }

    fn act_on_run(&mut self, action: Action) -> Result<()> {
        let (solver, wake) = (&mut self.stage.solver, Arc::clone(&self.stage.wake));
        let jump = solver.snapshot().map_or(0, |snapshot| snapshot.frontier).div_ceil(20) as i64;
        match action {
            Action::Play if !solver.worker.is_paused() => solver.worker.pause(),
            Action::Play => solver.go_on().map(|()| solver.worker.resume())?,
            Action::Step(Direction::Next) => solver.go_on().map(|()| solver.worker.step())?,
            Action::Step(Direction::Previous) => solver.travel(Command::Skip(-1)),
            Action::Scrub(Direction::Next) => solver.travel(Command::Skip(jump)),
            Action::Scrub(Direction::Previous) => solver.travel(Command::Skip(-jump)),
            Action::ToEnd(Direction::Next) => solver.travel(Command::Seek(u64::MAX)),
            Action::ToEnd(Direction::Previous) => solver.travel(Command::Seek(0)),
            Action::Speed(direction) => solver.worker.change_speed(direction),
            Action::Check => {
                solver.solution()?;
                self.stage.focus.checking ^= true;
                self.show(0, None)?;
            }
            Action::Luck => {
                let luck = Luck::new(&solver.puzzle, &solver.baseline, solver.tuned(), wake);
                self.open_paused(luck);
            }
            Action::Triangle => {
                let triangle = Triangle::new(&solver.puzzle, &solver.tuned(), wake)?;
                self.open_paused(triangle);
            }
            _ => {}
        }
        Ok(())
    }

    fn open_paused(&mut self, dialog: impl Dialog + 'static) {
        self.stage.solver.worker.pause();
        self.stage.racing.iter_mut().for_each(|racing| racing.worker.pause());
        self.dialog = Some(Box::new(dialog));
    }

    fn offer_to_save(&mut self) {
        let of_run = matches!(self.stage.subject(), Subject::Run | Subject::Individuals | Subject::Replay);
        let mut offers = if of_run { SaveDialog::offers_of(&self.stage.solver) } else { Vec::new() };
        offers.extend(self.view().offers(&self.context()));
        let screenshot = self.screenshot();
        let picture = move |path: &Path| export::still(&screenshot, ImageFormat::of(path)?);
        offers.push(Offer::made("screen", "this screen for a slide, as .png or .svg", "evoku.png", picture));
        self.open_paused(SaveDialog::new(offers));
    }

    fn shows_a_picture(&self) -> bool {
        self.targets.iter().any(|(_, target)| target == Target::Picture)
    }

    fn zoom(&mut self) -> Result<()> {
        let is_cut = self.targets.iter().any(|(_, target)| matches!(target, Target::Overflow(..)));
        ensure!(is_cut || self.shows_a_picture(), "there is no grid here that is too large for its digits");
        self.stage.focus.zoom = if is_cut { Zoom::Whole } else { Zoom::Digits };
        Ok(())
    }

    fn scroll(&mut self, arrow: Arrow) -> Result<()> {
        if self.shows_a_picture() {
            return self.zoom();
        }
        let overflow = |(_, target)| {
            if let Target::Overflow(across, down) = target { Some((across, down)) } else { None }
        };
        let ((across, down), scroll) =
            (self.targets.iter().find_map(overflow).unwrap_or_default(), &mut self.stage.focus.scroll);
        let (offset, most) =
            if arrow.is_vertical() { (&mut scroll.1, down) } else { (&mut scroll.0, across) };
        ensure!(most > 0, "there is no more of the grid that way");
        *offset = arrow.direction().along((*offset).min(most).into(), SCROLL, usize::from(most) + 1) as u16;
        Ok(())
    }
}
