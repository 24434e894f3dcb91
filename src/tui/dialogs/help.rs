//! The help, in three pages: how to read the current view, the keys that work in it, and the glossary.

use std::cell::Cell;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::explain::glossary::{self, Term};
use crate::search::Direction;
use crate::tui::component::{Action, Context, Dialog, DialogResult, Note, Section, View, ViewEntry, common};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, Target, part, split_top, width, wrap, wrap_styled};
use crate::tui::widgets::input::Input;

const TITLES: [&str; 3] = ["Keys", "How to read this view", "Glossary"];
const WIDTH: u16 = 96;
const NARROWEST_KEY_COLUMN: u16 = 36;

#[derive(Default)]
pub struct Help {
    sections: Vec<Section>,
    guide: &'static [Note],
    /// The terms that are on the screen or in the guide, and all the others.
    own_terms: Vec<Term>,
    other_terms: Vec<Term>,
    page: usize,
    /// How many lines are scrolled out of sight at the top.
    scroll: usize,
    /// How many lines were visible and how many were not, when the help was last drawn.
    visible: Cell<usize>,
    hidden: Cell<usize>,
}

impl Help {
    /// `screen` is the text that the view shows now.
    pub fn new(view: &dyn View, cx: &Context, screen: &str) -> Self {
        let guide = view.guide();
        // The first line holds the names of all the views.
        let mut text = screen.split_once('\n').map_or(screen, |(_, rest)| rest).to_owned();
        for note in guide {
            text.extend([" ", note.label, " ", note.text]);
        }
        let (own_terms, other_terms) = glossary::split_by_use(&text);
        Self { sections: working_keys(view, cx), guide, own_terms, other_terms, ..Self::default() }
    }

    fn turn_to(&mut self, page: usize) {
        self.page = page;
        self.scroll = 0;
    }

    fn scroll_by(&mut self, direction: Direction, lines: usize) {
        let hidden = self.hidden.get();
        self.scroll = direction.along(self.scroll.min(hidden), lines, hidden + 1);
    }

    fn lines(&self, columns: u16, theme: &Theme) -> Vec<Line<'static>> {
        match self.page {
            0 => key_lines(&self.sections, columns, theme),
            1 => guide_lines(self.guide, columns, theme),
            _ => {
                let mut lines = term_lines("Words in this view", &self.own_terms, columns, theme);
                for terms in self.other_terms.chunk_by(|first, second| first.topic == second.topic) {
                    lines.push(Line::default());
                    lines.extend(term_lines(terms[0].topic, terms, columns, theme));
                }
                lines
            }
        }
    }

    fn draw_tabs(&self, canvas: &mut Canvas, area: Rect) {
        let mut column = 0;
        for (page, title) in TITLES.into_iter().enumerate() {
            let style = if page == self.page { canvas.theme.selected } else { canvas.theme.accent };
            let tab = Line::styled(format!(" {title} "), style);
            let columns = width(&tab);
            canvas.put(area, column, 0, tab);
            canvas.target(part(area, column, 0, columns, 1), Target::Item(page));
            column += columns + 1;
        }
    }
}

impl Dialog for Help {
    fn handle(&mut self, input: Input) -> DialogResult {
        let screenful = self.visible.get().saturating_sub(1);
        match (input.arrow(), input) {
            (Some(arrow), _) if arrow.is_vertical() => self.scroll_by(arrow.direction(), 3),
            (Some(arrow), _) => self.turn_to(arrow.direction().around(self.page, TITLES.len())),
            (_, Input::Click(Target::Item(page))) => self.turn_to(page),
            _ if input.is(KeyCode::Tab) => self.turn_to(Direction::Next.around(self.page, TITLES.len())),
            _ if input.is(KeyCode::PageDown) => self.scroll_by(Direction::Next, screenful),
            _ if input.is(KeyCode::PageUp) => self.scroll_by(Direction::Previous, screenful),
            _ if input.is(KeyCode::Home) => self.scroll = 0,
            _ if input.is(KeyCode::End) => self.scroll = self.hidden.get(),
            _ if input.is(KeyCode::Char('q')) => return DialogResult::Ignored,
            _ => return DialogResult::Close,
        }
        DialogResult::Stay
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let keys = [("←→", "next page"), ("↑↓", "scroll"), ("esc", "close")];
        let inside = canvas.dialog(area, (WIDTH, area.height), "Help", &keys);
        self.draw_tabs(canvas, inside);
        let body = split_top(inside, 2).1;
        let lines = self.lines(body.width, canvas.theme);
        let hidden = lines.len().saturating_sub(body.height.into());
        self.visible.set(body.height.into());
        self.hidden.set(hidden);
        if self.scroll < hidden {
            canvas.right(inside, 0, canvas.muted("↓ more"));
        }
        canvas.put_lines(body, lines.into_iter().skip(self.scroll.min(hidden)));
    }
}

/// The view's own keys, and then those common keys that do something here and that the view leaves alone.
fn working_keys(view: &dyn View, cx: &Context) -> Vec<Section> {
    let own = view.keys();
    let own_keys = own.as_ref().map_or(Vec::new(), |section| section.keys.clone());
    let mut sections = Vec::from_iter(own);
    for keymap in &common::KEYS {
        let mut section =
            keymap.section_where(|key, action| !own_keys.contains(&key) && works(action, view, cx));
        for (label, _) in &mut section.rows {
            *label = label.replace("1-N", &format!("1-{}", ViewEntry::all().len()));
        }
        if !section.rows.is_empty() {
            sections.push(section);
        }
    }
    sections
}

fn works(action: Action, view: &dyn View, cx: &Context) -> bool {
    let settings = cx.model.active_preset().settings;
    let has_parameter = |name| settings.index_of(name).is_some_and(|index| settings.applies(index));
    let is_large_grid = |(_, target)| matches!(target, Target::Picture | Target::Overflow(..));
    let has_what_it_needs = match action {
        Action::Nudge(name, _) => has_parameter(name),
        Action::Zoom | Action::Scroll(_) => cx.targets.iter().any(is_large_grid),
        Action::NextPage | Action::PreviousPage => cx.lesson_state.is_some(),
        Action::Help => false,
        _ => true,
    };
    has_what_it_needs && action.works_in(view.view_kind())
}

fn heading(title: &'static str, theme: &Theme) -> Line<'static> {
    Span::styled(title, theme.accent.bold()).into()
}

/// The keys in one column, or in two if there is room.
fn key_lines(sections: &[Section], columns: u16, theme: &Theme) -> Vec<Line<'static>> {
    let has_two_columns = columns >= 2 * NARROWEST_KEY_COLUMN + 2;
    let column_width = if has_two_columns { (columns - 2) / 2 } else { columns };
    let blocks: Vec<Vec<Line>> =
        sections.iter().map(|section| section_lines(section, column_width, theme)).collect();
    let joined = |blocks: &[Vec<Line<'static>>]| blocks.join(&Line::default());
    if !has_two_columns {
        return joined(&blocks);
    }
    let height = |split: usize| joined(&blocks[..split]).len().max(joined(&blocks[split..]).len());
    let split = (1..=blocks.len()).min_by_key(|&split| height(split)).unwrap_or(0);
    let mut lines = joined(&blocks[..split]);
    lines.resize(height(split), Line::default());
    for (line, right) in lines.iter_mut().zip(joined(&blocks[split..])) {
        line.push_span(" ".repeat((column_width + 2).saturating_sub(width(line)).into()));
        line.extend(right.spans);
    }
    lines
}

fn section_lines(section: &Section, columns: u16, theme: &Theme) -> Vec<Line<'static>> {
    let label_width = section.rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0) + 1;
    let mut lines = vec![heading(section.title, theme)];
    for (label, meaning) in &section.rows {
        let mut label = label.as_str();
        for words in wrap(meaning, columns.saturating_sub(label_width as u16)) {
            lines.push(
                vec![Span::styled(format!("{label:<label_width$}"), theme.strong), words.into()].into(),
            );
            label = "";
        }
    }
    lines
}

fn guide_lines(guide: &[Note], columns: u16, theme: &Theme) -> Vec<Line<'static>> {
    let paragraph = |note: &Note| entry(Span::styled(note.label, (note.style)(theme)), note.text, columns);
    guide.iter().map(paragraph).collect::<Vec<_>>().join(&Line::default())
}

fn term_lines(title: &'static str, terms: &[Term], columns: u16, theme: &Theme) -> Vec<Line<'static>> {
    let mut lines = vec![heading(title, theme)];
    for term in terms {
        lines.extend(entry(Span::styled(term.name, theme.strong), term.definition, columns));
    }
    lines
}

/// A label and its text. Every line but the first is indented, so that the labels stand out.
fn entry(label: Span<'static>, text: &'static str, columns: u16) -> Vec<Line<'static>> {
    let mut lines = wrap_styled(&vec![label, ": ".into(), text.into()].into(), columns.saturating_sub(2));
    for line in lines.iter_mut().skip(1) {
        line.spans.insert(0, "  ".into());
    }
    lines
}
