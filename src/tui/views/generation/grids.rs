//! Draws the grids of an event side by side, each under its caption, with a legend of their marks.
//!
//! It tries one [`Form`] after another, first for all the grids and then for the main one alone, until one fits.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::marks;
use crate::search::story::{CellMark, Grids, MarkedGrid};
use crate::sudoku::{BLANK, Cell, Shape, UnitKind};
use crate::tui::theme::Theme;
use crate::tui::widgets::board::{Board, Scale, Viewport, Zoom};
use crate::tui::widgets::canvas::{
    Canvas, centred, flow, part, split_bottom, split_left, width, wrap, wrap_styled,
};

/// The least and the most columns between two grids.
const NARROW_GAP: u16 = 2;
const WIDE_GAP: u16 = 6;
/// The width of a legend that stands beside the grids.
const LEGEND_WIDTH: u16 = 20;
/// More grids than this would be too many to look at.
const MOST_GRIDS: u16 = 4;

/// A way to draw a grid.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// All digits, in a frame.
    Framed,
    /// All digits, without a frame.
    AllRows,
    /// Only the rows in which something has changed.
    ChangedRows,
    /// One coloured dot for each cell.
    Picture,
    /// The digits around the first change, in a frame that is cut off.
    Window,
}

#[derive(Clone, Copy)]
enum LegendPlace {
    Below,
    Beside,
}

/// How every grid of an event is drawn.
enum Drawing {
    Board(Scale),
    /// These rows, counted from 0.
    Rows(Vec<usize>),
}

/// Where everything goes.
struct Plan<'a> {
    shape: Shape,
    shown: &'a [MarkedGrid],
    drawing: Drawing,
    grid_width: u16,
    grid_height: u16,
    /// The lines of each grid's caption.
    captions: Vec<Vec<String>>,
    legend: Vec<Line<'static>>,
    legend_place: LegendPlace,
}

/// How many grids to show side by side in this width. It is at least 1.
pub fn count_that_fits(shape: Shape, width: u16) -> usize {
    let (grid_width, _) = Scale::COMPACT.size(shape);
    usize::from(((width + NARROW_GAP) / (grid_width + NARROW_GAP)).clamp(1, MOST_GRIDS))
}

pub fn draw(canvas: &mut Canvas, area: Rect, grids: &Grids) {
    let Some(main) = grids.all.get(grids.main..=grids.main) else { return };
    let all = &grids.all[..];
    let attempts = [
        (all, Form::Framed),
        (all, Form::AllRows),
        (all, Form::ChangedRows),
        (main, Form::Framed),
        (main, Form::AllRows),
        (main, Form::ChangedRows),
        (all, Form::Picture),
        (main, Form::Picture),
        (main, Form::Window),
    ];
    for (shown, form) in attempts {
        for legend_place in [LegendPlace::Below, LegendPlace::Beside] {
            if let Some(plan) = Plan::new(grids, shown, form, legend_place, area, canvas.theme) {
                return plan.draw(canvas, area);
            }
        }
    }
}

impl<'a> Plan<'a> {
    /// Returns `None` if the grids do not fit into the area in this form.
    fn new(
        grids: &Grids,
        shown: &'a [MarkedGrid],
        form: Form,
        legend_place: LegendPlace,
        area: Rect,
        theme: &Theme,
    ) -> Option<Self> {
        let shape = grids.shape;
        let entries =
            grids.legend(shown).into_iter().map(|(mark, meaning)| legend_entry(mark, meaning, theme));
        let mut room = area;
        let legend: Vec<Line> = match legend_place {
            LegendPlace::Below => flow(entries, area.width),
            LegendPlace::Beside => entries.flat_map(|entry| wrap_styled(&entry, LEGEND_WIDTH)).collect(),
        };
        let height_beside_legend = area.height.checked_sub(legend.len() as u16)?;
        match legend_place {
            LegendPlace::Below => room.height = height_beside_legend,
            LegendPlace::Beside => room.width = area.width.checked_sub(LEGEND_WIDTH + NARROW_GAP)?,
        }

        let columns = ((room.width + NARROW_GAP) / shown.len() as u16).checked_sub(NARROW_GAP)?;
        let captions: Vec<Vec<String>> = shown.iter().map(|grid| caption(grid, columns)).collect();
        let rows = room.height.checked_sub(captions.iter().map(Vec::len).max()? as u16)?;
        let drawing = match form {
            Form::Framed => Drawing::Board(
                Scale::fitting(shape, columns, rows, theme).filter(|&scale| scale >= Scale::TIGHT)?,
            ),
            Form::AllRows => Drawing::Rows((0..shape.side()).collect()),
            Form::ChangedRows => Drawing::Rows(changed_rows(shape, shown)?),
            Form::Picture => Drawing::Board(Scale::whole(shape, columns, rows, theme)?),
            Form::Window => Drawing::Board(Scale::best(shape, (columns, rows), Zoom::Digits, theme)),
        };
        let (grid_width, grid_height) = match &drawing {
            Drawing::Board(_) if form == Form::Window => (columns, rows),
            Drawing::Board(scale) => scale.size(shape),
            Drawing::Rows(numbers) => {
                (width(&row_line(shape, &shown[0], 0, numbers, theme)), numbers.len() as u16)
            }
        };
        if grid_width > columns || grid_height > rows || grid_height == 0 {
            return None;
        }
        Some(Self { shape, shown, drawing, grid_width, grid_height, captions, legend, legend_place })
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let caption_height = self.captions.iter().map(Vec::len).max().unwrap_or(0) as u16;
        let height = caption_height + self.grid_height;
        let legend_height = self.legend.len() as u16;
        let room = match self.legend_place {
            LegendPlace::Below => {
                // An empty row sets the legend apart, if there is room for one.
                let block = centred(area, area.width, height + 1 + legend_height);
                let (upper, lower) = split_bottom(block, legend_height);
                canvas.centre_lines(lower, self.legend.clone());
                upper
            }
            LegendPlace::Beside => {
                let (left, right) = split_left(area, area.width - LEGEND_WIDTH - NARROW_GAP);
                let right = centred(split_left(right, NARROW_GAP).1, LEGEND_WIDTH, legend_height);
                for (row, line) in (0..).zip(&self.legend) {
                    canvas.put(right, 0, row, line.clone());
                }
                centred(left, left.width, height)
            }
        };

        let count = self.shown.len() as u16;
        let caption_width =
            self.captions.iter().flatten().map(|line| line.chars().count()).max().unwrap_or(0);
        let slot_width = self.grid_width.max(caption_width as u16);
        let gap = (room.width.saturating_sub(count * slot_width) / (count - 1).max(1)).min(WIDE_GAP);
        let room = centred(room, count * (slot_width + gap) - gap, room.height);
        for (index, (grid, caption)) in (0..).zip(self.shown.iter().zip(&self.captions)) {
            let slot = part(room, index * (slot_width + gap), 0, slot_width, height);
            let style = match grid.parent {
                Some(parent) => {
                    Style { bg: None, ..marks::style(CellMark::FromParent(parent), canvas.theme) }
                }
                None => canvas.theme.strong,
            };
            for (row, line) in (caption_height - caption.len() as u16..).zip(caption) {
                canvas.centre(slot, row, Span::styled(line, style));
            }
            let (_, below_caption) = split_bottom(slot, self.grid_height);
            self.draw_grid(canvas, centred(below_caption, self.grid_width, self.grid_height), grid);
        }
    }

    fn draw_grid(&self, canvas: &mut Canvas, area: Rect, grid: &MarkedGrid) {
        let shape = self.shape;
        let theme = canvas.theme;
        match self.drawing {
            Drawing::Rows(ref numbers) => {
                for (y, &row) in (0..).zip(numbers) {
                    canvas.put(area, 0, y, row_line(shape, grid, row, numbers, theme));
                }
            }
            Drawing::Board(scale) => {
                let look =
                    |cell: Cell| marks::look(grid.genes[cell], grid.mark(cell), scale.is_picture(), theme);
                let placed = shape.cells().find(|&cell| grid.mark(cell) == CellMark::Placed);
                let first_changed = shape.cells().find(|&cell| marks::is_change(grid.mark(cell)));
                let focus = placed.or(first_changed).unwrap_or_default();
                Board { view: Viewport::Around(focus), ..Board::new(shape, scale, &look, theme) }
                    .draw(canvas, area);
            }
        }
    }
}

fn legend_entry(mark: CellMark, meaning: String, theme: &Theme) -> Line<'static> {
    Span::styled(meaning, marks::style(mark, theme)).into()
}

/// The caption on one line if that fits, and otherwise the figure under the title.
fn caption(grid: &MarkedGrid, columns: u16) -> Vec<String> {
    let one_line = wrap(&grid.caption(), columns);
    if one_line.len() == 1 {
        one_line
    } else {
        [wrap(&grid.title, columns), wrap(&grid.figure, columns)].concat()
    }
}

/// The rows with a changed cell, if there are any.
fn changed_rows(shape: Shape, grids: &[MarkedGrid]) -> Option<Vec<usize>> {
    let is_changed = |cell: Cell| grids.iter().any(|grid| marks::is_change(grid.mark(cell)));
    let rows: Vec<usize> =
        (0..shape.side()).filter(|&row| shape.unit(UnitKind::Row, row).any(is_changed)).collect();
    if rows.is_empty() { None } else { Some(rows) }
}

/// One row of digits. Unless all rows are shown, it begins with its name, such as `r3`.
fn row_line(
    shape: Shape,
    grid: &MarkedGrid,
    row: usize,
    shown_rows: &[usize],
    theme: &Theme,
) -> Line<'static> {
    let digits = if shape.is_wide() { 2 } else { 1 };
    let has_name = shown_rows.len() < shape.side();
    let mut line = Line::default();
    if has_name {
        let name_width = shape.side().to_string().len();
        line.push_span(Span::styled(format!("r{:<name_width$}", row + 1), theme.muted));
    }
    for (column, cell) in shape.unit(UnitKind::Row, row).enumerate() {
        let starts_box = column % shape.box_columns() == 0;
        if starts_box && (column > 0 || has_name) {
            line.push_span(Span::styled("│", theme.frame));
        } else if column > 0 {
            line.push_span(Span::styled(
                " ",
                background_between(grid, shape.cell(row, column - 1), cell, theme),
            ));
        }
        let symbol = if grid.genes[cell] == BLANK { "·".into() } else { shape.symbol(grid.genes[cell]) };
        line.push_span(Span::styled(format!("{symbol:>digits$}"), marks::style(grid.mark(cell), theme)));
    }
    line
}

/// Two neighbouring digits with the same mark share one background.
fn background_between(grid: &MarkedGrid, left: Cell, right: Cell, theme: &Theme) -> Style {
    let has_same_mark = grid.mark(left) == grid.mark(right);
    let background = if has_same_mark { marks::style(grid.mark(left), theme).bg } else { None };
    Style { bg: background, ..Style::new() }
}
