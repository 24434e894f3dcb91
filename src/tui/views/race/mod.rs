//! The Race view: two to four searches side by side.

mod panels;

use anyhow::Result;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::explain::charts;
use crate::run::RunResult;
use crate::search::Direction::{self, Next, Previous};
use crate::support::text;
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{
    Action, Context, Hint, Keymap, Request, SaveOption, Section, StatusLine, View, ViewEntry, keymap,
};
use crate::tui::model::{LaneEdit, RunHandle, ViewKind};
use crate::tui::widgets::canvas::{Canvas, Target};
use crate::tui::widgets::input::Input;

inventory::submit!(ViewEntry { name: "race", keys: &['4'], make: || Box::new(RaceView) });

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Lane(Direction),
    Edit(LaneEdit),
    Algorithm,
}

const KEYS: Keymap<Key> = keymap! { "Race";
    "[ ]", "choose the lane to tune": Char('[') => Key::Lane(Previous), Char(']') => Key::Lane(Next);
    "n d", "copy the lane, drop it": Char('n') => Key::Edit(LaneEdit::Copy), Char('d') => Key::Edit(LaneEdit::Drop);
    "a", "pick the lane's algorithm": Char('a') => Key::Algorithm;
    "o", "run it afresh in view 1": Char('o') => Key::Edit(LaneEdit::RunAlone);
};

struct RaceView;

impl View for RaceView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Race
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        let area = cx.above_page(canvas, area);
        panels::draw(cx, canvas, area);
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        let Some(race) = &cx.model.race else { return Vec::new() };
        let arrows = [
            Action::ChooseParam(Previous),
            Action::ChooseParam(Next),
            Action::ChangeParam(Previous),
            Action::ChangeParam(Next),
        ];
        vec![
            if race.has_ended() {
                hint(&[Action::Reseed], "new seed")
            } else {
                play_hint(race.worker.is_paused())
            },
            KEYS.hint(&[Key::Lane(Previous), Key::Lane(Next)], "lane"),
            hint(&arrows, "tune"),
            KEYS.hint(&[Key::Algorithm], "algorithm"),
            KEYS.hint(&[Key::Edit(LaneEdit::Copy)], "add"),
            KEYS.hint(&[Key::Edit(LaneEdit::Drop)], "drop"),
            hint(&[Action::Restart], "restart"),
            speed_hint(),
        ]
    }

    fn keys(&self) -> Option<Section> {
        Some(KEYS.section())
    }

    fn handle(&mut self, input: Input, cx: &Context) -> Option<Result<Request>> {
        let race = cx.model.race.as_ref()?;
        if let Input::Click(Target::Item(lane)) = input {
            return Some(Ok(Request::Lanes(LaneEdit::Choose(lane))));
        }
        Some(Ok(match KEYS.action_for(input)? {
            Key::Lane(direction) => {
                Request::Lanes(LaneEdit::Choose(direction.around(race.chosen, race.lanes.len())))
            }
            Key::Edit(edit) => Request::Lanes(edit),
            Key::Algorithm => Request::Act(Action::PickPreset),
        }))
    }

    fn status(&self, cx: &Context) -> StatusLine {
        let Some(race) = &cx.model.race else { return StatusLine::default() };
        let lanes = race.snapshots().iter();
        let level = lanes.map(|lane| lane.status.now.evaluations).max().unwrap_or(0);
        StatusLine {
            title: race.puzzle.name().into(),
            state: if race.has_ended() {
                Span::styled("finished", cx.theme.strong)
            } else {
                cx.playing(race.worker.is_paused())
            },
            figures: vec![
                text::counted(level as usize, "eval"),
                format!("seed {}", race.seed),
                race.worker.speed().to_string(),
            ],
            warning: has_unequal_ends(race)
                .then(|| "The lanes got unequal evaluations; the budget row gives all the same.".into()),
        }
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        let offer = |race: &RunHandle| {
            Some(SaveOption::figure(
                &format!("race-{}", race.seed),
                charts::of_race(&race.puzzle, &race.labels, race.snapshots(), race.seed),
            ))
        };
        cx.model.race.iter().filter_map(offer).collect()
    }
}

/// Whether a lane has ended on clearly fewer evaluations than a lane that beat it.
fn has_unequal_ends(race: &RunHandle) -> bool {
    let results = || race.snapshots().iter().map(|lane| &lane.result);
    let is_unfair = |loser: &RunResult, winner: &RunResult| {
        winner.rank_key() > loser.rank_key()
            && winner.evaluations > loser.evaluations + loser.evaluations / 20
    };
    race.has_ended() && results().any(|loser| results().any(|winner| is_unfair(loser, winner)))
}
