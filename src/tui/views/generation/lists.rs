//! The individuals of a generation: all of a small one, and of a large one those involved over a histogram.

use std::cmp::Ordering;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::cursor::Reading;
use crate::explain::generation::{Emphasis, Fate, Labels, NarratedEvent};
use crate::search::trace::Participant;
use crate::support::text;
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, Target, part, shorten, split_left, split_top};
use crate::tui::widgets::histogram;

const NOTE: u16 = 9;
const LONGEST_BAR: u16 = 30;

pub struct Roster<'a> {
    reading: &'a Reading,
    labels: &'a Labels,
    moment: &'a NarratedEvent,
    founders: Vec<Participant>,
    children: Vec<Participant>,
    /// The children up to this one have been begun.
    newest: Option<Participant>,
    /// The least and the most fitness, for the bars.
    range: (f64, f64),
}

impl<'a> Roster<'a> {
    pub fn new(reading: &'a Reading, moment: &'a NarratedEvent) -> Self {
        let (narration, at) = (&reading.narration, reading.head.at);
        let [founders, children] = narration.labels.group(narration.events()[at].population);
        let fitnesses: Vec<u16> = narration
            .labels
            .trace()
            .individuals
            .iter()
            .map(|individual| individual.evaluation.fitness)
            .collect();
        let (low, high) = histogram::range(&fitnesses);
        Self {
            reading,
            labels: &narration.labels,
            moment,
            founders,
            children,
            newest: narration.newest_at(at),
            range: (f64::from(low) - 1.0, high.into()),
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let rows = self.founders.len().max(self.children.len()) as u16;
        if self.founders.len().max(self.children.len()) >= area.height.into() || self.children.is_empty() {
            return self.draw_founders(canvas, area);
        }
        let (upper, lower) = split_top(area, rows + 1);
        let (left, right) = split_left(upper, upper.width / 2 + 1);
        self.column(canvas, left, &self.heading("parents"), &self.founders);
        self.column(canvas, split_left(right, 1).1, "children", &self.children);
        let is_elsewhere = |id: &Participant| !self.founders.contains(id) && !self.children.contains(id);
        let others: Vec<Participant> = self.involved().into_iter().filter(is_elsewhere).collect();
        if !others.is_empty() {
            self.column(canvas, split_left(lower, left.width).0, "", &others);
        }
    }

    pub fn draw_founders(&self, canvas: &mut Canvas, area: Rect) {
        let involved = self.involved();
        if self.founders.len() < area.height.into() && involved.iter().all(|id| self.founders.contains(id)) {
            return self.column(canvas, area, &self.heading("parents"), &self.founders);
        }
        // The histogram keeps its place while the list above it grows and shrinks.
        let (list, rest) = split_top(
            area,
            (area.height / 2).max(involved.len() as u16 + 2).min(area.height.saturating_sub(5)).max(4),
        );
        self.column(
            canvas,
            Rect { height: list.height.saturating_sub(1), ..list },
            &self.heading("involved"),
            &involved,
        );
        let born = self.children.iter().filter(|&&child| Some(child) <= self.newest);
        let (crowd, what): (Vec<&Participant>, _) = match self.founders.len() {
            1 => (born.collect(), "tried so far"),
            _ => (self.founders.iter().collect(), "at the start"),
        };
        let fitness = |id: &Participant| self.labels.evaluation(*id).fitness;
        if crowd.len() > 1 && rest.height > 2 {
            let caption = format!("the {} {what}, by fitness", text::grouped(crowd.len() as u64));
            canvas.put(rest, 0, 0, canvas.muted(shorten(&caption, rest.width)));
            let (all, marked): (Vec<_>, Vec<_>) =
                (crowd.into_iter().map(fitness).collect(), involved.iter().map(fitness).collect());
            histogram::draw(canvas, split_top(rest, 1).1, &all, &marked);
        }
    }

    /// Everyone around the chosen one, as short entries with the dead crossed.
    pub fn draw_fates(&self, canvas: &mut Canvas, area: Rect) {
        let (trace, chosen) = (self.labels.trace(), self.reading.chosen());
        let entry = |id: Participant| {
            format!(
                "{} {}{}",
                self.labels.label(id),
                self.labels.score(id),
                if self.is_dead(id) { '×' } else { ' ' }
            )
        };
        let some = (0..trace.initial.min(200)).chain([trace.initial - 1, trace.individuals.len() - 1]);
        let pitch =
            some.map(|index| entry(Participant(index as u32)).chars().count() + 1).max().unwrap_or(1) as u16;
        let (across, rows) =
            (usize::from(area.width / pitch).max(1), usize::from(area.height.saturating_sub(1)));
        if rows == 0 {
            return;
        }
        let score =
            if self.labels.has_objective { "objective, lower is better" } else { "everyone's fitness" };
        let (all, caption) = (trace.individuals.len(), format!("{score}; × died"));
        let first = chosen.map_or(0, |id| id.index() / (across * rows) * across * rows);
        let more = all.saturating_sub(first + across * rows);
        let longer = format!("{caption}; {} more", text::compact(more as f64));
        let tells_of_more = more > 0 && longer.chars().count() <= area.width.into();
        canvas.put(area, 0, 0, canvas.muted(if tells_of_more { longer } else { caption }));
        for (place, id) in (first..all).take(across * rows).map(|index| Participant(index as u32)).enumerate()
        {
            let style = match () {
                () if Some(id) == chosen => canvas.theme.selected,
                () if self.is_dead(id) => canvas.theme.muted,
                () => canvas.theme.success.not_bold(),
            };
            let cell = part(area, (place % across) as u16 * pitch, 1 + (place / across) as u16, pitch, 1);
            canvas.put(cell, 0, 0, Span::styled(entry(id), style));
            canvas.target(cell, Target::Item(id.index()));
        }
    }

    fn heading(&self, who: &str) -> String {
        if self.labels.has_objective { format!("{who}, by objective") } else { who.into() }
    }

    fn involved(&self) -> Vec<Participant> {
        self.moment.parts.iter().map(|part| part.who).collect()
    }

    fn is_dead(&self, id: Participant) -> bool {
        matches!(self.labels.fate(id), Some(Fate { at, survives: false }) if at as usize + usize::from(self.reading.is_veiled) <= self.reading.head.at)
    }

    fn column(&self, canvas: &mut Canvas, area: Rect, heading: &str, ids: &[Participant]) {
        canvas.put(area, 0, 0, canvas.muted(heading));
        let labels = ids.iter().map(|&id| self.labels.label(id).len()).max().unwrap_or(0);
        let longest_note =
            self.moment.parts.iter().map(|part| part.note.chars().count() as u16).max().unwrap_or(0);
        let digits = self.range.1.to_string().len();
        let bar = area
            .width
            .saturating_sub((labels + digits) as u16 + 3 + NOTE.max(longest_note + 2))
            .min(LONGEST_BAR);
        for (row, &id) in (1..area.height).zip(ids) {
            if self.labels.is_child(id) && Some(id) > self.newest {
                canvas.put(area, 0, row, Span::styled("·", canvas.theme.frame));
                continue;
            }
            let ((note, style), (score, fitness)) = (self.note(id, canvas.theme), self.reading.figures(id));
            let full = ((text::fraction_of(fitness.into(), self.range) * f64::from(bar)).ceil() as usize)
                .min(bar.into());
            let name = if self.reading.picked() == Some(id) { canvas.theme.selected } else { style };
            let room = area.width.saturating_sub((labels + digits) as u16 + 3 + bar);
            let line = vec![
                Span::styled(format!("{:<labels$}", self.labels.label(id)), name),
                Span::styled(format!(" {score:>digits$} "), style),
                Span::styled(
                    format!("{:<1$} ", "▆".repeat(full), usize::from(bar)),
                    if style == canvas.theme.base { canvas.theme.frame } else { style },
                ),
                Span::styled(shorten(&note, room), style),
            ];
            canvas.put(area, 0, row, line);
            canvas.target(part(area, 0, row, area.width, 1), Target::Item(id.index()));
        }
    }

    fn note(&self, id: Participant, theme: &Theme) -> (String, Style) {
        if let Some(part) = self.moment.parts.iter().find(|part| part.who == id) {
            let style = match part.tone {
                Emphasis::Involved => theme.accent,
                Emphasis::Wins => theme.success,
                Emphasis::Loses => theme.warning,
            };
            return (format!("◀ {}", part.note), style);
        }
        match self.labels.progress(id) {
            _ if self.is_dead(id) => ("× died".into(), theme.muted),
            Some(Ordering::Greater) => ("▲ better".into(), theme.base),
            Some(Ordering::Equal) => ("= equal".into(), theme.base),
            Some(Ordering::Less) => ("▼ worse".into(), theme.base),
            None => (String::new(), theme.base),
        }
    }
}
