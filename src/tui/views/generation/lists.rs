//! Lists of individuals, each with its score, a bar and a note.
//!
//! A small population is listed whole. Of a large one, only the individuals that the event mentions are listed,
//! and a histogram shows the others.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::cursor::Cursor;
use crate::search::Structure;
use crate::search::story::{Emphasis, Labels, NarratedEvent, Picture};
use crate::search::trace::{Details, Participant};
use crate::support::text;
use crate::tui::theme::Theme;
use crate::tui::widgets::bars::BarScale;
use crate::tui::widgets::canvas::{Canvas, Target, part, split_left, split_top, window, wrap};
use crate::tui::widgets::histogram;

/// The usual notes fit into this width, so that the bars keep their length from one event to the next.
const NOTE_WIDTH: usize = "survives".len();
const SHORTEST_BAR: u16 = 2;
const LONGEST_BAR: u16 = 24;
/// From this width on there is room for a histogram beside the list.
const WIDE: u16 = 84;
const LEAST_HISTOGRAM_HEIGHT: u16 = 4;
const STAR: &str = "* = personal best";

pub struct Lists<'a> {
    cursor: &'a Cursor,
    labels: &'a Labels,
    event: &'a NarratedEvent,
    initial: Vec<Participant>,
    children: Vec<Participant>,
    /// The children after this one have not been made yet.
    newest: Option<Participant>,
}

/// One list, with the widths of its parts.
struct Column {
    heading: String,
    rows: Vec<Row>,
    label_width: usize,
    score_width: usize,
    note_width: usize,
}

struct Row {
    who: Participant,
    note: String,
    style: Style,
}

impl Column {
    /// The width of everything but the bar, with a space after the label, the score and the bar.
    fn width_without_bar(&self) -> u16 {
        (self.label_width + self.score_width + self.note_width + 3) as u16
    }
}

impl<'a> Lists<'a> {
    pub fn new(cursor: &'a Cursor, event: &'a NarratedEvent) -> Self {
        let narration = &cursor.narration;
        let labels = &narration.labels;
        let population = narration.events()[cursor.at()].population;
        let initial = labels.initial_of(population);
        let children = labels.children_of(population);
        Self { cursor, labels, event, initial, children, newest: narration.newest_at(cursor.at()) }
    }

    /// Draws in `area`, with a legend on the lower border of `panel`.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, panel: Rect) {
        let mut legend = match self.draw_everyone(canvas, area) {
            Some(scale) => self.scale_notes(scale).to_vec(),
            None => self.draw_mentioned(canvas, area),
        };
        if self.labels.structure() == Structure::Swarm {
            let with_star = legend.iter().map(|words| format!("{words}; {STAR}"));
            legend = with_star.chain([STAR.into()]).collect();
        }
        let muted = canvas.theme.muted;
        canvas.footnote_that_fits(panel, legend.into_iter().map(|words| Span::styled(words, muted).into()));
    }

    /// Lists the parents, and if possible the children beside them. Returns `None` if that would not show the event.
    fn draw_everyone(&self, canvas: &mut Canvas, area: Rect) -> Option<BarScale> {
        let height = usize::from(area.height);
        if self.initial.len() > height {
            return None;
        }
        let [initial_heading, children_heading] = self.headings();
        let parents = self.column(initial_heading, &self.initial, canvas.theme);
        let mentioned = self.mentioned();
        let is_listed = |who: &Participant| self.initial.contains(who) || self.children.contains(who);
        if !self.children.is_empty() && self.children.len() <= height && mentioned.iter().all(is_listed) {
            let children = self.column(children_heading, &self.children, canvas.theme);
            let room =
                area.width.saturating_sub(parents.width_without_bar() + 1 + children.width_without_bar());
            if room / 2 >= SHORTEST_BAR {
                let scale = self.scale(room / 2);
                let gap = (1 + room - 2 * scale.columns).min(4);
                let (left, right) = split_left(area, parents.width_without_bar() + scale.columns + gap);
                let has_headings = self.initial.len().max(self.children.len()) < height;
                self.draw_column(canvas, left, &parents, scale, has_headings);
                self.draw_column(canvas, right, &children, scale, has_headings);
                return Some(scale);
            }
        }
        if self.labels.structure() == Structure::OneGrid
            || !mentioned.iter().all(|who| self.initial.contains(who))
        {
            return None;
        }
        let scale = self.scale(area.width.saturating_sub(parents.width_without_bar()));
        self.draw_column(canvas, area, &parents, scale, self.initial.len() < height);
        Some(scale)
    }

    /// Lists the mentioned individuals, with a histogram of the others if there is room. Returns a legend.
    fn draw_mentioned(&self, canvas: &mut Canvas, area: Rect) -> Vec<String> {
        let mut mentioned = self.mentioned();
        if mentioned.is_empty() {
            mentioned.extend(self.cursor.chosen());
        }
        let (list, rest) = if area.width >= WIDE {
            let (left, right) = split_left(area, area.width * 4 / 9);
            (left, split_left(right, 3).1)
        } else {
            // The histogram keeps its place unless the list needs the room.
            let (upper, lower) = split_top(area, (mentioned.len() as u16 + 1).max(area.height * 3 / 8));
            (upper, split_top(lower, 1).1)
        };
        let has_coloured_bars = self.draw_histogram(canvas, rest, &mentioned) && canvas.theme.has_colour();

        let room = list.height.saturating_sub(1);
        let shown = window(self.focus(&mentioned), mentioned.len(), room);
        let mut listed = mentioned[shown.clone()].to_vec();
        if self.labels.structure() == Structure::OneGrid {
            self.add_earlier_grids(&mut listed, room.into());
        }
        let mut column = self.column("", &listed, canvas.theme);
        let scale = self.scale(list.width.saturating_sub(column.width_without_bar()));
        let heading = self.scale_notes(scale).into_iter().find(|note| note.len() <= list.width.into());
        column.heading = text::capitalised(&heading.unwrap_or_default());
        self.draw_column(canvas, list, &column, scale, true);

        let involved = match &self.cursor.narration.events()[self.cursor.at()].details {
            Details::Survival { kept, dropped, .. } => mentioned.len().max(kept.len() + dropped.len()),
            _ => mentioned.len(),
        };
        if shown.len() < involved {
            vec![format!("{} of {} are listed", shown.len(), text::grouped(involved as u64))]
        } else if has_coloured_bars {
            vec!["the blue bars of the histogram hold those of this event".into(), "blue = this event".into()]
        } else {
            Vec::new()
        }
    }

    /// Fills a list with the grids that were tried last, and puts it in the order in which they were made.
    fn add_earlier_grids(&self, listed: &mut Vec<Participant>, length: usize) {
        for &child in self.children.iter().rev() {
            if listed.len() < length && self.is_made(child) && !listed.contains(&child) {
                listed.push(child);
            }
        }
        listed.sort_unstable();
    }

    /// The index of the mention that must stay in view: the picked one, or else the first loser or winner.
    fn focus(&self, mentioned: &[Participant]) -> usize {
        let picked = mentioned.iter().position(|&who| Some(who) == self.cursor.picked());
        let first = |emphasis| self.event.mentions.iter().position(|mention| mention.emphasis == emphasis);
        picked.or(first(Emphasis::Loses)).or(first(Emphasis::Wins)).unwrap_or(0)
    }

    /// Returns whether it has drawn a histogram in which some of the mentioned individuals are marked.
    fn draw_histogram(&self, canvas: &mut Canvas, area: Rect, mentioned: &[Participant]) -> bool {
        let labels = self.labels;
        let counted: Vec<Participant>;
        let caption;
        if labels.structure() == Structure::OneGrid {
            counted = self.children.iter().copied().filter(|&child| self.is_made(child)).collect();
            caption =
                format!("Fitness of the {} tried so far in this step", text::counted(counted.len(), "grid"));
        } else {
            counted = self.initial.clone();
            let is_of_personal_bests = counted.iter().any(|&who| labels.is_personal_best(who));
            let noun = if is_of_personal_bests { "personal best" } else { labels.nouns().member };
            let time = if labels.generation.step == 0 { "at the start" } else { "before this generation" };
            caption = format!("Fitness of the {} {time}", text::counted(counted.len(), noun));
        }
        let caption_height = wrap(&caption, area.width).len() as u16;
        if counted.len() < 2 || area.height < caption_height + LEAST_HISTOGRAM_HEIGHT {
            return false;
        }
        canvas.prose(area, 0, &caption, canvas.theme.muted);
        let fitnesses = |several: &[Participant]| -> Vec<_> {
            several.iter().map(|&who| labels.evaluation(who).fitness).collect()
        };
        let marked: Vec<Participant> =
            mentioned.iter().copied().filter(|who| counted.contains(who)).collect();
        histogram::draw(canvas, split_top(area, caption_height).1, &fitnesses(&counted), &fitnesses(&marked));
        !marked.is_empty()
    }

    fn headings(&self) -> [&'static str; 2] {
        let [old, new] = self.labels.nouns().old_and_new;
        if self.initial.iter().any(|&who| self.labels.is_personal_best(who)) {
            ["Personal bests", new]
        } else if self.labels.generation.step == 0 && self.labels.structure() == Structure::Population {
            ["Individuals", ""]
        } else {
            [old, new]
        }
    }

    fn mentioned(&self) -> Vec<Participant> {
        self.event.mentions.iter().map(|mention| mention.who).collect()
    }

    fn is_made(&self, who: Participant) -> bool {
        !self.labels.is_child(who) || Some(who) <= self.newest
    }

    /// The one scale of all bars of this generation, for bars of at most `room` columns.
    fn scale(&self, room: u16) -> BarScale {
        let trace = self.labels.trace();
        let mut scores: Vec<f64> =
            trace.individuals.iter().map(|individual| individual.evaluation.score.value().into()).collect();
        if !self.labels.has_objective {
            for event in &trace.events {
                if let Details::Variation { fitness, .. } = event.details {
                    scores.push(fitness.into());
                }
            }
        }
        let mut scale = BarScale::covering(scores, room.min(LONGEST_BAR));
        // A wheel goes by the ratios of the scores, which only bars that start at 0 can show.
        if self.labels.has_objective || matches!(self.event.picture, Picture::Wheel { .. }) {
            scale.start = 0.0;
        }
        scale
    }

    /// Says what the bars show, from the longest wording to the shortest.
    fn scale_notes(&self, scale: BarScale) -> [String; 3] {
        let labels = self.labels;
        let name = labels.score_name();
        let better = if labels.has_objective { "lower" } else { "higher" };
        let bars = format!("bars from {} to {}", scale.start, labels.show(scale.end as f32));
        [format!("{name} ({better} is better): {bars}"), format!("{name}: {bars}"), bars]
    }

    fn column(&self, heading: &str, members: &[Participant], theme: &Theme) -> Column {
        let mut column = Column {
            heading: heading.into(),
            rows: Vec::new(),
            label_width: 0,
            score_width: 0,
            note_width: NOTE_WIDTH,
        };
        for &who in members {
            let row = self.row(who, theme);
            let label = self.labels.label(who);
            // A label such as `ant 1` gets a second space, or its number would seem to be part of the score.
            let gap = usize::from(label.contains(' '));
            column.label_width = column.label_width.max(label.len() + gap);
            column.score_width =
                column.score_width.max(self.labels.score(who).len()).max(self.score(who).len());
            column.note_width = column.note_width.max(row.note.len());
            column.rows.push(row);
        }
        column
    }

    fn score(&self, who: Participant) -> String {
        self.cursor.score(who).map_or("?".into(), |score| self.labels.show(score))
    }

    fn row(&self, who: Participant, theme: &Theme) -> Row {
        if let Some(mention) = self.event.mention_of(who) {
            let style = match mention.emphasis {
                Emphasis::Involved => theme.accent.bold(),
                Emphasis::Wins => theme.success,
                Emphasis::Loses => theme.warning,
            };
            Row { who, note: mention.note.clone(), style }
        } else if self.cursor.is_removed(who) {
            Row { who, note: "removed".into(), style: theme.muted }
        } else {
            Row { who, note: self.origin(who), style: theme.base }
        }
    }

    /// Names the parents of a child.
    fn origin(&self, who: Participant) -> String {
        let labels = self.labels;
        if labels.structure() == Structure::OneGrid || labels.progress(who).is_none() {
            return String::new();
        }
        let parents = labels.parents(who).iter().map(|&parent| labels.label(parent));
        format!("of {}", text::joined(parents, ", "))
    }

    fn draw_column(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        column: &Column,
        scale: BarScale,
        has_heading: bool,
    ) {
        if has_heading {
            canvas.put(area, 0, 0, canvas.muted(&column.heading));
        }
        for (y, row) in (u16::from(has_heading)..area.height).zip(&column.rows) {
            if self.is_made(row.who) {
                canvas.put(area, 0, y, self.line(row, column, scale, canvas.theme));
                canvas.target(part(area, 0, y, area.width, 1), Target::Item(row.who.index()));
            } else {
                canvas.put(area, 0, y, Span::styled(self.labels.label(row.who), canvas.theme.frame));
            }
        }
    }

    fn line(&self, row: &Row, column: &Column, scale: BarScale, theme: &Theme) -> Line<'static> {
        let Column { label_width, score_width, .. } = *column;
        let is_mentioned = self.event.mention_of(row.who).is_some();
        let label_style = if self.cursor.picked() == Some(row.who) { theme.selected } else { row.style };
        let bar = scale.bar(self.cursor.score(row.who).map_or(scale.start, f64::from));
        Line::from(vec![
            Span::styled(format!("{:<label_width$}", self.labels.label(row.who)), label_style),
            Span::styled(format!(" {:>score_width$} ", self.score(row.who)), row.style),
            Span::styled(bar, if is_mentioned { row.style } else { theme.frame }),
            Span::styled(format!(" {}", row.note), if is_mentioned { row.style } else { theme.muted }),
        ])
    }
}
