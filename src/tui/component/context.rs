//! The context is all that a view may read. Its methods make the parts that several views share.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::common;
use super::save_option::SaveOption;
use crate::explain::charts;
use crate::explain::map::{Centre, Map};
use crate::run::{PopulationSample, Snapshot, Speed, Stop};
use crate::sudoku::Grid;
use crate::sudoku::exact::SolutionCount;
use crate::support::text;
use crate::tui::model::{LessonState, Model, Progress, Quiz};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, Targets};
use crate::tui::widgets::{page, params};

pub struct Context<'a> {
    pub model: &'a Model,
    pub lesson_state: Option<&'a LessonState>,
    pub quiz: &'a Quiz,
    pub progress: &'a Progress,
    /// The name of the view that is shown.
    pub view_name: &'static str,
    pub theme: &'a Theme,
    /// What the last frame put where.
    pub targets: &'a Targets,
}

/// What the header and the footer say about a view.
#[derive(Default)]
pub struct StatusLine {
    pub title: Title,
    /// The state in a word.
    pub state: Span<'static>,
    /// The most important come first.
    pub figures: Vec<String>,
    /// A warning that is shown instead of the key hints.
    pub warning: Option<String>,
}

/// The name of what is on show. It stands in the header if there is room, and otherwise in the footer.
#[derive(Default)]
pub struct Title {
    pub in_header: String,
    /// Wordings from the longest to the shortest.
    pub in_footer: Vec<String>,
}

impl<T: Into<String>> From<T> for Title {
    fn from(words: T) -> Self {
        let words = words.into();
        Self { in_footer: vec![words.clone()], in_header: words }
    }
}

impl<'a> Context<'a> {
    /// Draws a lesson's page, if there is one, at the bottom of `area`, and returns what is left above it.
    pub fn above_page(&self, canvas: &mut Canvas, area: Rect) -> Rect {
        page::draw(canvas, area, self.page().as_ref())
    }

    /// The run's latest snapshot. Until there is one, this shows a message in the view.
    pub fn snapshot_or_wait(&self, canvas: &mut Canvas, area: Rect) -> Option<&'a Snapshot> {
        let snapshot = self.model.run.snapshot().filter(|snapshot| snapshot.has_generation);
        if snapshot.is_none() {
            let area = self.above_page(canvas, area);
            let message = if self.model.run.kind().has_output() {
                "Your program has not sent a generation. Press 1 to see its output."
            } else {
                "Making the first generation…"
            };
            canvas.centred_message(area, message);
        }
        snapshot
    }

    /// The rows that the panel of parameters needs for the main ones.
    pub fn params_rows(&self) -> u16 {
        match self.plain_page().map(|page| page.listed_parameters().len() as u16) {
            Some(0) => 0,
            Some(count) => count + 2,
            None => params::height(self.model.active().settings(), common::shortcut_for),
        }
    }

    /// The solution, while the user compares with it.
    pub fn solution_to_check(&self) -> Option<&'a Grid> {
        if self.model.focus.checking { self.model.run.solution().ok() } else { None }
    }

    /// The parameters of the run, or of the race's chosen lane.
    pub fn draw_params(&self, canvas: &mut Canvas, area: Rect, title: &str) {
        let preset =
            self.model.active_preset().with_settings(self.model.active().settings_in_effect().clone());
        let chosen = self.model.chosen_param(&preset.settings);
        match self.plain_page() {
            Some(page) => params::draw_only(canvas, area, title, &preset, chosen, &page.listed_parameters()),
            None => params::draw(canvas, area, title, &preset, chosen, common::shortcut_for),
        }
    }

    /// The map of the run, around the solution if that is known, and else around its best grid.
    pub fn map(&self, sample: &PopulationSample, best: &'a Grid) -> Map<'a> {
        let run = &self.model.run;
        let centre = match run.solution() {
            Ok(solution) => Centre::Solution(solution),
            Err(_) => Centre::Best(best),
        };
        Map::of(sample, run.puzzle.givens(), centre)
    }

    /// `evoku record` pauses the run for each frame, but shows it running.
    pub fn looks_paused(&self) -> bool {
        self.model.active().worker.is_paused() && !self.model.is_exporting
    }

    pub fn playing(&self, is_paused: bool) -> Span<'static> {
        if is_paused {
            Span::styled("paused", self.theme.strong)
        } else {
            Span::styled("running", self.theme.accent.bold())
        }
    }

    pub fn chart_save_option(&self) -> Option<SaveOption> {
        let run = &self.model.run;
        let chart = charts::of_run(&run.title(), run.snapshot()?);
        Some(SaveOption::figure(&format!("{}-{}", run.stem(), run.seed), chart))
    }

    /// The algorithm's name in words, the preset and the puzzle, or as much of that as fits.
    pub fn run_title(&self) -> Title {
        let preset = self.model.run.tuned();
        let algorithm = preset.settings.method().outline().title;
        let puzzle = self.model.run.puzzle.name();
        let whole = format!("{algorithm} ({}) · {puzzle}", preset.title());
        let in_footer =
            vec![whole.clone(), format!("{algorithm} · {puzzle}"), format!("{} · {puzzle}", preset.title())];
        Title { in_header: whole, in_footer }
    }

    pub fn run_status(&self) -> StatusLine {
        let run = &self.model.run;
        let theme = self.theme;
        let title = self.run_title();
        let Some(snapshot) = run.snapshot() else {
            let state = if run.kind().has_output() { "waiting for the first generation" } else { "" };
            return StatusLine { title, state: Span::styled(state, theme.strong), ..StatusLine::default() };
        };
        if !snapshot.has_generation {
            let state = Span::styled(Stop::Failed.reason(), theme.warning);
            return StatusLine { title, state, ..StatusLine::default() };
        }
        let Snapshot { status, frontier, destination, .. } = snapshot;
        let nouns = status.settings.method().outline().nouns;
        let state = match status.stop {
            _ if *destination != status.now.step => Span::styled("rewinding", theme.strong),
            Some(Stop::Solved) => Span::styled("solved", theme.success),
            Some(Stop::Steps) => Span::styled(format!("out of {}", nouns.iterations), theme.warning),
            Some(stop) => Span::styled(stop.reason(), theme.warning),
            None => self.playing(self.looks_paused()),
        };
        let mut figures = vec![format!("{} {}", nouns.iteration, text::grouped(status.now.step))];
        if status.now.step < *frontier {
            figures[0] = format!("{} of {}", figures[0], text::grouped(*frontier));
        }
        if snapshot.counts_evaluations {
            figures.push(text::counted(status.now.evaluations as usize, "eval"));
        }
        figures.extend([format!("seed {}", run.seed), run.worker.speed().to_string()]);
        let is_at_full_speed = run.worker.speed() == Speed::Max && !run.worker.is_paused();
        if is_at_full_speed && snapshot.counts_evaluations && snapshot.divergence.is_none() {
            let rate = status.now.evaluations as f64 / snapshot.computing_time.as_secs_f64().max(1e-6);
            figures.push(format!("{} evals/s", text::compact(rate)));
        }
        if status.progress > 0.0 {
            figures.push(format!("{} of budget", text::percent(status.progress)));
        }
        StatusLine { title, state, figures, warning: self.warning(snapshot) }
    }

    fn warning(&self, snapshot: &Snapshot) -> Option<String> {
        if let Some(step) = snapshot.divergence {
            return Some(format!("From step {step} this run cannot be repeated, so you see its recording."));
        }
        if self.view_name != "run" && self.model.run.outputs[0].has_remarks() {
            return Some("evoku has a remark about your program. Press 1 to read it.".into());
        }
        let is_live = snapshot.status.stop.is_none() && !snapshot.has_later_steps();
        match self.model.run.verdict() {
            Some(SolutionCount::None) if is_live => {
                Some("This puzzle has no solution, so no search can finish it.".into())
            }
            _ => None,
        }
    }
}
