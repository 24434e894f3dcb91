//! What each action does in each view.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use ratatui::layout::Position;

use super::{App, Flow};
use crate::algorithms::Direction;
use crate::operators::trace::{Sandbox, SandboxOperator};
use crate::run::Command;
use crate::sudoku::exact::Verdict;
use crate::tui::Lesson;
use crate::tui::canvas::Target;
use crate::tui::keys::{Action, Arrow, PopulationAction, SandboxAction};
use crate::tui::overlays::{
    Field, Help, Luck, Overlay, PresetPicker, Prompt, PuzzlePicker, SaveDialog, Triangle,
};
use crate::tui::stepper::Stepper;
use crate::tui::theme::Theme;
use crate::tui::views::View;

/// Rows or columns that one key scrolls a grid by.
const SCROLL: usize = 6;
/// More rows than ever lie between two islands.
const WIDEST_GAP: u16 = 32;

impl App {
    pub(super) fn act(&mut self, action: Action) -> Result<Flow> {
        match (action, self.view) {
            (Action::Quit, _) => return Ok(Flow::Quit),
            (Action::Help, view) => self.overlay = Some(Overlay::Help(Help::new(view))),
            (Action::Show(view), _) => self.show(view),
            (Action::NextView(direction), view) => {
                self.show(View::ALL[direction.around(view as usize, View::ALL.len())]);
            }
            (Action::Theme, _) => {
                self.theme = Theme::new(self.theme.name.next());
                self.inform(format!("Theme: {}", self.theme.name.label()));
            }
            (Action::Confirm, View::Lessons) => {
                self.begin_lesson(Lesson::bundled()[self.focus.lesson].1.clone());
            }
            (Action::Confirm, _) if self.course.is_some() => self.next_page(),
            (Action::PreviousPage, _) => self.previous_page(),
            (Action::Back, _) if self.course.is_some() => self.leave_lesson(),
            (Action::Back, _) => self.show(View::Run),
            (Action::PickPreset, _) => {
                self.overlay = Some(Overlay::Presets(PresetPicker::new(&self.steered().name)));
            }
            (Action::PickPuzzle, _) => {
                self.overlay =
                    Some(Overlay::Puzzles(PuzzlePicker::new(self.collection.clone(), &self.solver.puzzle)));
            }
            (Action::Scroll(arrow), _) => self.scroll(arrow)?,
            (Action::Arrow(arrow), View::Lessons) => {
                self.focus.lesson = arrow.direction().around(self.focus.lesson, Lesson::bundled().len());
            }
            (_, View::Lessons) => bail!("choose a lesson with the arrows and Enter, or press 1 for the run"),
            (Action::Nudge(name, direction), _) => {
                let Some(index) = self.steered().settings.index_of(name) else {
                    bail!("{} has no {name}", self.steered().name)
                };
                self.nudge(index, direction)?;
            }
            (Action::Arrow(arrow), View::Run | View::Race) => self.steer_by_arrow(arrow)?,
            (_, View::Race) => self.act_in_race(action)?,
            (_, View::Crossover) => self.act_in_crossover(action)?,
            (Action::Arrow(arrow), View::Population) => self.move_in_field(arrow),
            (Action::Population(action), _) => self.act_in_population(action),
            _ => self.act_on_run(action)?,
        }
        Ok(Flow::Continue)
    }

    /// Turns to a view. What the last one was playing pauses, unless both show the same run.
    pub(super) fn show(&mut self, view: View) {
        let has_sandbox = self.stepper.as_ref().is_some_and(|stepper| stepper.sandbox.is_some());
        match view {
            View::Crossover if !has_sandbox && self.view != view => self.inspect(),
            View::Race if self.racing.is_none() => self.start_default_race(),
            _ => self.turn_to(view),
        }
    }

    pub(super) fn turn_to(&mut self, view: View) {
        self.view = view;
        self.solver
            .worker
            .command(Command::Look((view == View::Population).then_some(self.focus.individual)));
        if !matches!(view, View::Run | View::Population) {
            self.solver.worker.pause();
        }
        if let Some(racing) = self.racing.as_mut().filter(|_| view != View::Race) {
            racing.worker.pause();
        }
        if let Some(stepper) = &mut self.stepper {
            stepper.due = None;
        }
    }

    pub(super) fn inspect(&mut self) {
        let place = (self.view == View::Population).then_some(self.focus.individual);
        self.stepper = None;
        self.turn_to(View::Crossover);
        self.solver.worker.command(Command::Inspect(place));
    }

    pub(super) fn open_sandbox(&mut self, sandbox: Sandbox) {
        self.stepper = Some(Stepper::of_sandbox(sandbox));
        self.turn_to(View::Crossover);
    }

    pub(super) fn open_example(&mut self) -> Result<()> {
        Sandbox::new(SandboxOperator::Sorting, &[""; 0], None, self.solver.seed)
            .map(|sandbox| self.open_sandbox(sandbox))
    }

    pub(super) fn choose_individual(&mut self, place: usize) {
        self.focus.individual = place;
        self.solver.worker.command(Command::Look(Some(place)));
    }

    /// Pauses, and moves along the timeline.
    pub(super) fn travel(&mut self, command: Command) {
        self.solver.worker.pause();
        self.solver.worker.command(command);
    }

    fn act_on_run(&mut self, action: Action) -> Result<()> {
        let frontier = self.solver.snapshot().map_or(0, |snapshot| snapshot.frontier);
        let signed =
            |direction, steps: u64| if direction == Direction::Up { steps as i64 } else { -(steps as i64) };
        match action {
            Action::Play if !self.solver.worker.is_paused() => self.solver.worker.pause(),
            Action::Play => self.go_on().map(|()| self.solver.worker.resume())?,
            Action::Step(Direction::Up) => self.go_on().map(|()| self.solver.worker.step())?,
            Action::Step(Direction::Down) => self.travel(Command::Skip(-1)),
            Action::Scrub(direction) => self.travel(Command::Skip(signed(direction, frontier.div_ceil(20)))),
            Action::ToEnd(direction) => {
                self.travel(Command::Seek(if direction == Direction::Up { u64::MAX } else { 0 }));
            }
            Action::Speed(direction) => self.solver.worker.change_speed(direction),
            Action::Undo => self.travel(Command::Undo),
            Action::Restart => self.restart(self.solver.tuned(), self.solver.seed),
            Action::Reseed => self.restart(self.solver.tuned(), crate::random::Random::fresh_seed()),
            Action::Inspect => self.inspect(),
            Action::Check => self.toggle_check()?,
            Action::Save => self.open_paused(Overlay::Save(SaveDialog::new(&self.solver))),
            Action::Luck => self.open_paused(Overlay::Luck(Luck::new(
                &self.solver.puzzle,
                &self.baseline,
                self.solver.tuned(),
                Arc::clone(&self.wake),
            ))),
            Action::Triangle => self.open_paused(Overlay::Triangle(Triangle::new(
                &self.solver.puzzle,
                &self.solver.tuned(),
                Arc::clone(&self.wake),
            )?)),
            _ => {}
        }
        Ok(())
    }

    fn open_paused(&mut self, overlay: Overlay) {
        self.solver.worker.pause();
        self.overlay = Some(overlay);
    }

    fn toggle_check(&mut self) -> Result<()> {
        match self.solver.verdict() {
            Some(Verdict::Unique(_)) => {}
            Some(Verdict::Several) => {
                bail!("this puzzle has several solutions, so no cell is simply right or wrong")
            }
            Some(Verdict::None) => bail!("this puzzle has no solution to check against"),
            Some(Verdict::Undecided) | None => {
                bail!("the exact solver has not found the solution to check against")
            }
        }
        self.focus.checking ^= true;
        self.show(View::Run);
        Ok(())
    }

    fn act_in_crossover(&mut self, action: Action) -> Result<()> {
        if action == Action::Sandbox(SandboxAction::Open) {
            return self.open_example();
        }
        let Some(stepper) = &mut self.stepper else { return Ok(()) };
        match action {
            Action::Arrow(arrow) if arrow.is_vertical() => stepper.jump(arrow.direction()),
            Action::Arrow(arrow) => stepper.step(arrow.direction()),
            Action::Step(direction) => stepper.step(direction),
            Action::Scrub(direction) => stepper.jump(direction),
            Action::ToEnd(direction) => {
                stepper.go_to(if direction == Direction::Up { usize::MAX } else { 0 });
            }
            Action::Speed(direction) => stepper.change_speed(direction),
            Action::Play => stepper.toggle_play(),
            Action::Sandbox(action) => {
                let cursor = stepper.frame().cursor;
                let sandbox = stepper
                    .sandbox
                    .as_mut()
                    .context("this mating really happened; press b for one that you can change")?;
                match action {
                    SandboxAction::Flip => {
                        sandbox.flip(cursor.context("step to a mask position first, with →")?)?;
                    }
                    SandboxAction::Redraw => sandbox.redraw(),
                    SandboxAction::NextOperator => sandbox.next_operator(),
                    SandboxAction::TypeParents => {
                        self.overlay = Some(Overlay::Prompt(Prompt::new(sandbox, Field::Parents)));
                    }
                    SandboxAction::TypeMask => {
                        self.overlay = Some(Overlay::Prompt(Prompt::new(sandbox, Field::Mask)));
                    }
                    SandboxAction::Open => {}
                }
                stepper.retell();
                match (action, cursor) {
                    (SandboxAction::NextOperator, _) => stepper.go_to(0),
                    (_, Some(position)) => stepper.go_to_position(position),
                    _ => {}
                }
            }
            Action::Inspect | Action::Confirm => self.act_on_run(action)?,
            _ => {
                self.turn_to(View::Run);
                self.act_on_run(action)?;
            }
        }
        Ok(())
    }

    fn act_in_population(&mut self, action: PopulationAction) {
        let census = self.solver.snapshot().and_then(|snapshot| snapshot.census.as_ref());
        match (action, census) {
            (PopulationAction::NextGrid, _) => self.focus.first_grid += 1,
            (PopulationAction::Fittest, Some(census)) => {
                let places = (0..census.fitnesses.len()).rev();
                self.choose_individual(places.max_by_key(|&place| census.fitnesses[place]).unwrap_or(0));
            }
            (PopulationAction::Fittest, None) => {}
        }
    }

    /// Goes to the tile beside the chosen one, wherever the last frame laid them out.
    fn move_in_field(&mut self, arrow: Arrow) {
        let place = self
            .solver
            .snapshot()
            .and_then(|snapshot| snapshot.census.as_ref())
            .map_or(0, |census| self.focus.individual.min(census.fitnesses.len() - 1));
        let holds_chosen = |target| matches!(target, Target::Individuals(first, count) if (first..first + count).contains(&place));
        let Some((tile, _)) = self.targets.iter().find(|&(_, target)| holds_chosen(target)) else { return };
        // The gap between two islands is crossed in one move.
        let beyond = |gap: u16| match arrow {
            Arrow::Left => Position::new(tile.x.wrapping_sub(1), tile.y),
            Arrow::Right => Position::new(tile.right(), tile.y),
            Arrow::Above => Position::new(tile.x, tile.y.wrapping_sub(1 + gap)),
            Arrow::Below => Position::new(tile.x, tile.bottom().saturating_add(gap)),
        };
        let next = (0..WIDEST_GAP).find_map(|gap| match self.targets.at(beyond(gap)) {
            Some((_, Target::Individuals(next, _))) => Some(next),
            _ => None,
        });
        if let Some(next) = next {
            self.choose_individual(next);
        }
    }

    fn scroll(&mut self, arrow: Arrow) -> Result<()> {
        let overflow = |(_, target)| {
            if let Target::Overflow(across, down) = target { Some((across, down)) } else { None }
        };
        let (across, down) = self.targets.iter().find_map(overflow).unwrap_or_default();
        let (offset, most) = if arrow.is_vertical() {
            (&mut self.focus.scroll.1, down)
        } else {
            (&mut self.focus.scroll.0, across)
        };
        ensure!(most > 0, "there is no more of the grid that way");
        *offset = arrow.direction().along((*offset).min(most).into(), SCROLL, usize::from(most) + 1) as u16;
        Ok(())
    }
}
