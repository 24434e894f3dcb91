//! The Race view: two to four searches side by side. Each is called a lane.

mod charts;
mod guide;
mod panels;
mod standings;

use anyhow::Result;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::explain;
use crate::program::Output;
use crate::run::{Ability, CostUnit, RunResult};
use crate::search::Direction::{self, Next, Previous};
use crate::support::text;
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{
    Action, Context, Hint, Keymap, LANE_LETTERS, Note, Request, SaveOption, Section, StatusLine, View,
    ViewEntry, keymap,
};
use crate::tui::model::{LaneEdit, RunHandle, ViewKind};
use crate::tui::widgets::canvas::{Canvas, Target, split_bottom};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::program_output::OutputPanel;

inventory::submit!(ViewEntry { name: "race", keys: &['4'], make: || Box::new(RaceView) });

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Lane(Direction),
    Edit(LaneEdit),
}

const KEYS: Keymap<Key> = keymap! { "Race";
    "[ ]", "choose the lane to tune": Char('[') => Key::Lane(Previous), Char(']') => Key::Lane(Next);
    "C D", "copy the lane, drop it": Char('C') => Key::Edit(LaneEdit::Copy), Char('D') => Key::Edit(LaneEdit::Drop);
    "L", "run the lane alone": Char('L') => Key::Edit(LaneEdit::RunAlone);
};

struct RaceView;

impl View for RaceView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Race
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let area = cx.above_page(canvas, area);
        if let Some(area) = draw_program_trouble(cx, canvas, area) {
            panels::draw(cx, canvas, area);
        }
    }

    fn guide(&self) -> &'static [Note] {
        guide::GUIDE
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        let race = cx.model.active();
        let arrows = [
            Action::ChooseParam(Previous),
            Action::ChooseParam(Next),
            Action::ChangeParam(Previous),
            Action::ChangeParam(Next),
        ];
        let mut hints = vec![
            if race.has_ended() { hint(&[Action::Reseed], "new seed") } else { play_hint(cx.looks_paused()) },
            KEYS.hint(&[Key::Lane(Previous), Key::Lane(Next)], "lane"),
            hint(&arrows, "tune"),
        ];
        if !race.edits.is_empty() && race.kind().can(Ability::Undo) {
            hints.push(hint(&[Action::Undo], "undo"));
        }
        hints.extend([
            hint(&[Action::Scrub(Previous)], "rewind"),
            hint(&[Action::WhatWouldHelp], "is it luck?"),
            hint(&[Action::PickPreset], "algorithm"),
            KEYS.hint(&[Key::Edit(LaneEdit::Copy)], "copy lane"),
            KEYS.hint(&[Key::Edit(LaneEdit::Drop)], "drop lane"),
            hint(&[Action::StartAgain], "restart"),
            speed_hint(),
        ]);
        hints
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, cx: &Context) -> Option<Result<Request>> {
        let race = cx.model.active();
        if let Input::Click(Target::Item(lane)) = input {
            return Some(Ok(Request::Lanes(LaneEdit::Choose(lane))));
        }
        let edit = match KEYS.action_for(input)? {
            Key::Lane(direction) => LaneEdit::Choose(direction.around(race.chosen, race.lanes.len())),
            Key::Edit(edit) => edit,
        };
        Some(Ok(Request::Lanes(edit)))
    }

    fn status(&self, cx: &Context) -> StatusLine {
        let race = cx.model.active();
        let used = race.snapshots().iter().map(|lane| lane.result.cost).max().unwrap_or(0);
        let unit = race.cost_unit().name();
        let cost = match race.worker.level() {
            Some(level) if level.now < level.farthest => {
                format!("{} of {} {unit}s", text::grouped(used), text::grouped(level.farthest))
            }
            _ => text::counted(used as usize, unit),
        };
        let state = if race.has_ended() {
            Span::styled("finished", cx.theme.strong)
        } else {
            cx.playing(cx.looks_paused())
        };
        let mut warning = None;
        // A lesson explains its own race.
        if has_unequal_ends(race) && cx.lesson_state.is_none() {
            warning = Some("The lanes had unequal budgets. Change the budget to give all the same.".into());
        } else if race.cost_unit() == CostUnit::Generations {
            warning = Some("This race goes by generations: the program reports no evaluations.".into());
        }
        StatusLine {
            title: race.puzzle.name().into(),
            state,
            figures: vec![cost, format!("seed {}", race.seed), race.worker.speed().to_string()],
            warning,
        }
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        let race = cx.model.active();
        if race.snapshots().is_empty() {
            return Vec::new();
        }
        let chart = explain::charts::of_race(&race.puzzle, &race.labels, race.snapshots(), race.seed);
        vec![SaveOption::figure(&format!("race-{}", race.seed), chart)]
    }
}

/// Draws the output of a program that evoku has a remark about. Returns the room that is left for the race.
fn draw_program_trouble(cx: &Context, canvas: &mut Canvas, area: Rect) -> Option<Rect> {
    const LEAST_RACE_ROWS: u16 = 15;
    let race = cx.model.active();
    let Some(lane) = race.outputs.iter().position(Output::has_remarks) else { return Some(area) };
    let panel = OutputPanel::new(&race.outputs[lane], cx.theme);
    let title = format!("Output of lane {}", LANE_LETTERS[lane]);
    if !race.snapshots().get(lane).is_some_and(|snapshot| snapshot.has_generation) {
        panel.draw(canvas, area, &title, None);
        return None;
    }
    let rows = (panel.remark_rows(area.width) + 5).min(area.height.saturating_sub(LEAST_RACE_ROWS));
    let (above, below) = split_bottom(area, rows.max(4));
    panel.draw(canvas, below, &title, None);
    Some(above)
}

/// Whether a lane has ended on clearly fewer evaluations than a lane that beat it.
fn has_unequal_ends(race: &RunHandle) -> bool {
    let results = || race.snapshots().iter().map(|lane| &lane.result);
    let is_unfair = |loser: &RunResult, winner: &RunResult| {
        winner.rank_key() > loser.rank_key() && winner.cost > loser.cost + loser.cost / 20
    };
    race.has_ended() && results().any(|loser| results().any(|winner| is_unfair(loser, winner)))
}
