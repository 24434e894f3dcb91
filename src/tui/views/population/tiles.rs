//! The whole population as tiles, coloured by fitness. A tile is one individual, or several if they do not fit.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::run::PopulationStats;
use crate::search::Topology;
use crate::sudoku::Fitness;
use crate::support::text;
use crate::tui::theme::Swatch;
use crate::tui::widgets::canvas::{Canvas, Target, centred, flow, part, split_bottom, split_top};
use crate::tui::widgets::histogram;

/// The columns and rows of a tile with its gap, from large to small.
const SIZES: [(u16, u16); 9] = [(11, 4), (8, 3), (6, 3), (9, 2), (5, 2), (5, 1), (4, 1), (2, 1), (1, 1)];
const CHOSEN: char = '◆';
const NEIGHBOUR: char = '◇';

/// How the individuals of one island are laid out.
struct Tiling {
    /// The indices of the individuals.
    island: Range<usize>,
    /// The columns and rows of one tile.
    size: (u16, u16),
    /// The number of tiles across and down.
    columns: usize,
    rows: usize,
    /// The individuals are first arranged in rows of this length.
    row_length: usize,
    /// Each tile then covers this many of them across and down.
    covers: (usize, usize),
}

/// What one tile shows.
struct Tile {
    first_index: usize,
    fitness: Fitness,
    sign: Option<char>,
    swatch: Swatch,
}

pub fn draw(canvas: &mut Canvas, area: Rect, stats: &PopulationStats) {
    let has_islands = stats.islands.len() > 1;
    let title = match stats.topology {
        Some(Topology::Lattice) => "Swarm on a lattice",
        Some(Topology::Ring) => "Swarm on a ring",
        Some(Topology::Global) => "Swarm",
        None if has_islands => "Islands, best first",
        None => "Best first",
    };
    let inside = canvas.panel(area, title);
    let (low, high) = histogram::range(&stats.fitnesses);
    let starts = [format!("fitness of the personal best: {low}"), format!("fitness {low}"), low.to_string()];
    let starts = &starts[usize::from(stats.topology.is_none())..];
    let scales: Vec<Line> = starts.iter().map(|start| canvas.legend(start, &high.to_string())).collect();
    canvas.footnote_that_fits(area, scales);

    let field = draw_legend(canvas, inside, stats);
    let island_rows = field.height / stats.islands.len() as u16;
    let mut first = 0;
    for (number, &(name, size)) in (0..).zip(&stats.islands) {
        let mut room = part(field, 0, number * island_rows, field.width, island_rows);
        if has_islands && room.height > 1 {
            canvas.centre(room, 0, canvas.muted(format!("{name} permutations")));
            room = split_top(room, 1).1;
        }
        if !room.is_empty() {
            let tiling = Tiling::of(first..first + size, stats.topology, room);
            let covered = tiling.covers.0 * tiling.covers.1;
            if covered > 1 {
                let wordings = [format!("a tile is the best of {covered}"), format!("{covered} a tile")];
                canvas.aside_that_fits(area, title, wordings.map(|words| canvas.muted(words).into()));
            }
            draw_island(canvas, room, stats, &tiling);
        }
        first += size;
    }
}

/// Explains the signs at the bottom of `area`, and returns what is left above.
fn draw_legend(canvas: &mut Canvas, area: Rect, stats: &PopulationStats) -> Rect {
    let entry = |sign: char, style, words: &str| {
        Line::from(vec![Span::styled(sign.to_string(), style), canvas.muted(format!(" {words}"))])
    };
    let mut entries = vec![entry(CHOSEN, canvas.theme.strong.reversed(), "chosen")];
    if !stats.chosen.neighbours.is_empty() {
        entries.push(entry(NEIGHBOUR, canvas.theme.strong, "neighbour"));
    }
    let of_swarm = "colour: personal best";
    let fits_swarm = stats.topology.is_some() && of_swarm.len() <= area.width.into();
    let colour = if fits_swarm { of_swarm } else { "colour: fitness" };
    entries.push(canvas.muted(colour).into());
    // Every individual keeps a tile of its own for as long as possible, so a low panel gets a shorter legend.
    let mut lines = flow(entries, area.width);
    lines.truncate(usize::from(area.height.saturating_sub(10)).max(usize::from(stats.topology.is_none())));
    let (field, legend) = split_bottom(area, lines.len() as u16);
    canvas.centre_lines(legend, lines);
    field
}

fn draw_island(canvas: &mut Canvas, area: Rect, stats: &PopulationStats, tiling: &Tiling) {
    let (tile_width, tile_height) = tiling.size;
    let mut field = centred(area, tiling.columns as u16 * tile_width, tiling.rows as u16 * tile_height);
    if stats.islands.len() > 1 {
        // An island stays close under its name.
        field.y = area.y;
    }
    let (low, high) = histogram::range(&stats.fitnesses);
    for row in 0..tiling.rows {
        for column in 0..tiling.columns {
            let indices = tiling.individuals_at(row, column);
            let Some(fitness) = indices.iter().map(|&index| stats.fitnesses[index]).max() else { continue };
            let sign = if indices.contains(&stats.chosen.place) {
                Some(CHOSEN)
            } else if stats.chosen.neighbours.iter().any(|neighbour| indices.contains(neighbour)) {
                Some(NEIGHBOUR)
            } else {
                None
            };
            let swatch = canvas.theme.ramp(text::fraction_of(fitness.into(), (low.into(), high.into())));

            // A ring turns back at the end of each row, so that neighbours stay side by side.
            let is_backward = stats.topology == Some(Topology::Ring) && row % 2 == 1;
            let column = if is_backward { tiling.columns - 1 - column } else { column };
            let area =
                part(field, column as u16 * tile_width, row as u16 * tile_height, tile_width, tile_height);
            Tile { first_index: indices[0], fitness, sign, swatch }.draw(canvas, area);
            for consecutive in indices.chunk_by(|first, second| first + 1 == *second).rev() {
                canvas.target(area, Target::Individuals(consecutive[0], consecutive.len()));
            }
        }
    }
}

impl Tile {
    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        // Tiles stand apart where that leaves room for the fitness.
        let has_gap = usize::from(area.width) > self.fitness.to_string().len();
        let face = Rect { width: area.width - u16::from(has_gap), height: area.height.max(2) - 1, ..area };
        let columns = usize::from(face.width);
        let fill = Line::styled(self.swatch.fill.to_string().repeat(columns), self.swatch.style);
        canvas.put_lines(face, std::iter::repeat(fill));
        // The last row is half filled, which leaves a gap as wide as the one at the side.
        if let Some(colour) = self.swatch.style.bg
            && area.height > 1
        {
            canvas.put(area, 0, face.height, Span::styled("▀".repeat(columns), Style::new().fg(colour)));
        }

        if !has_gap && self.sign.is_none() {
            return;
        }
        // Without colour, a label must leave some of the shade beside it.
        let kept_free = usize::from(!canvas.theme.can_mix() && self.sign.is_none());
        for (row, label) in (face.height.saturating_sub(1) / 2..).zip(self.labels(face)) {
            if label.chars().count() + kept_free > columns {
                continue;
            }
            let label = match self.sign {
                // The background is set too, or the tile's colour would become that of the text.
                Some(CHOSEN) => Span::styled(
                    format!("{label:^columns$}"),
                    canvas.theme.strong.bg(canvas.theme.base.bg.unwrap_or_default()).reversed(),
                ),
                Some(_) => Span::styled(label, self.swatch.style.bold()),
                None => Span::styled(label, self.swatch.style),
            };
            canvas.centre(face, row, label);
        }
    }

    /// The rows of text: as much as fits of the sign, the individual's number and its fitness.
    fn labels(&self, face: Rect) -> Vec<String> {
        let name = format!("{}{}", self.sign.unwrap_or('#'), self.first_index + 1);
        let fitness = self.fitness.to_string();
        match self.sign {
            _ if face.height > 1 => vec![name, fitness],
            _ if face.width >= 8 => vec![format!("{name} {fitness}")],
            Some(sign) if fitness.len() < face.width.into() => vec![format!("{sign}{fitness}")],
            Some(sign) => vec![sign.into()],
            None => vec![fitness],
        }
    }
}

impl Tiling {
    /// The largest tiles at which every individual has its own, or else the smallest tiles.
    fn of(island: Range<usize>, topology: Option<Topology>, area: Rect) -> Self {
        let count = island.len();
        let width = usize::from(area.width);
        let height = usize::from(area.height);
        let lattice_width =
            if topology == Some(Topology::Lattice) { Some(Topology::lattice_width(count)) } else { None };
        for size in SIZES {
            let most_columns = width / usize::from(size.0);
            // A length that divides the count makes the last row full.
            let dividing =
                (most_columns.div_ceil(2)..=most_columns).rfind(|&columns| count.is_multiple_of(columns));
            let columns = lattice_width.or(dividing).unwrap_or(most_columns).min(count).max(1);
            let rows = count.div_ceil(columns);
            if columns <= most_columns && rows * usize::from(size.1) <= height {
                return Self { island, size, columns, rows, row_length: columns, covers: (1, 1) };
            }
        }
        let row_length = lattice_width.unwrap_or(count.div_ceil(width * height) * width);
        let full_rows = count.div_ceil(row_length);
        let covers = (row_length.div_ceil(width), full_rows.div_ceil(height));
        let columns = row_length.div_ceil(covers.0);
        let size = (if 2 * columns <= width { 2 } else { 1 }, 1);
        Self { island, size, columns, rows: full_rows.div_ceil(covers.1), row_length, covers }
    }

    /// The indices of the individuals that one tile covers.
    fn individuals_at(&self, row: usize, column: usize) -> Vec<usize> {
        let mut indices = Vec::new();
        for y in row * self.covers.1..(row + 1) * self.covers.1 {
            for x in column * self.covers.0..self.row_length.min((column + 1) * self.covers.0) {
                let index = self.island.start + y * self.row_length + x;
                if self.island.contains(&index) {
                    indices.push(index);
                }
            }
        }
        indices
    }
}
