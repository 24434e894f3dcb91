//! The Run view: the best grid so far, the parameters, diversity, and fitness over time.

mod best;
mod panels;

use ratatui::layout::Rect;

use crate::run::Stop;
use crate::search::Direction::{Next, Previous};
use crate::tui::component::common::{hint, play_hint, speed_hint};
use crate::tui::component::{Action, Context, Hint, SaveOption, View, ViewEntry};
use crate::tui::model::ViewKind;
use crate::tui::widgets::canvas::{Canvas, Target};

inventory::submit!(ViewEntry { name: "run", keys: &['1'], make: || Box::new(RunView) });

struct RunView;

impl View for RunView {
    fn view_kind(&self) -> ViewKind {
        ViewKind::Run
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, cx: &Context) {
        if let Some(snapshot) = cx.snapshot_or_wait(canvas, area) {
            panels::draw(cx, canvas, area, snapshot);
        }
    }

    fn save_options(&self, cx: &Context) -> Vec<SaveOption> {
        cx.chart_save_option().into_iter().collect()
    }

    fn hints(&self, cx: &Context) -> Vec<Hint> {
        let (snapshot, play) = (cx.model.run.snapshot(), play_hint(cx.looks_paused()));
        let is_past = snapshot.is_some_and(|snapshot| snapshot.status.now.step < snapshot.frontier);
        let [reseed, rewind, algorithm, puzzle, save, quit] = [
            hint(&[Action::Reseed], "new seed"),
            hint(&[Action::Scrub(Previous)], "rewind"),
            hint(&[Action::PickPreset], "algorithm"),
            hint(&[Action::PickPuzzle], "puzzle"),
            hint(&[Action::Save], "save"),
            hint(&[Action::Quit], "quit"),
        ];
        match snapshot.and_then(|snapshot| snapshot.status.stop) {
            Some(Stop::Solved) => {
                vec![reseed, hint(&[Action::Restart], "again"), rewind, algorithm, puzzle, save, quit]
            }
            Some(_) => {
                let (extend_budget, check) =
                    (hint(&[Action::Play], "go on"), hint(&[Action::Check], "check"));
                vec![extend_budget, reseed, rewind, check, algorithm, save, quit]
            }
            None if is_past => vec![
                play,
                hint(&[Action::Step(Previous), Action::Step(Next)], "step"),
                hint(&[Action::Scrub(Previous), Action::Scrub(Next)], "jump"),
                hint(&[Action::ToEnd(Next)], "latest"),
                hint(&[Action::ChangeParam(Previous), Action::ChangeParam(Next)], "edit to fork"),
                hint(&[Action::Undo], "undo"),
            ],
            None => {
                let (step, crossover) =
                    (hint(&[Action::Step(Next)], "step"), hint(&[Action::Inspect], "crossover"));
                let luck = hint(&[Action::CompareSeeds], "is it luck?");
                let is_a_picture = cx.targets.iter().any(|(_, target)| target == Target::Picture);
                let zoom = is_a_picture.then(|| hint(&[Action::Zoom], "digits"));
                [play, step, speed_hint()]
                    .into_iter()
                    .chain(zoom)
                    .chain([crossover, algorithm, puzzle, rewind, luck, save, quit])
                    .collect()
            }
        }
    }
}
