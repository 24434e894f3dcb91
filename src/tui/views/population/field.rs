//! The whole population as tiles, coloured by fitness.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::run::PopulationStats;
use crate::search::Topology;
use crate::sudoku::Fitness;
use crate::support::text;
use crate::tui::theme::Swatch;
use crate::tui::widgets::canvas::{Canvas, Target, centred, part, split_top};
use crate::tui::widgets::histogram::range;

/// Columns and rows of a tile with its gap, from large to small.
const TILES: [(u16, u16); 9] = [(11, 4), (8, 3), (6, 3), (9, 2), (5, 2), (5, 1), (4, 1), (2, 1), (1, 1)];

/// How the individuals of one group are laid out.
struct Tiling {
    group: Range<usize>,
    tile: (u16, u16),
    columns: usize,
    rows: usize,
    /// How many individuals lie across and down behind one tile, and how many make a row.
    block: (usize, usize),
    row_length: usize,
}

pub fn draw(canvas: &mut Canvas, area: Rect, population_stats: &PopulationStats) {
    let title = match population_stats.topology {
        Some(Topology::Lattice) => "Lattice",
        Some(Topology::Ring) => "Ring, folded",
        Some(Topology::Global) => "Swarm",
        None if population_stats.groups.len() > 1 => "Islands, best first",
        None => "Best first",
    };
    let inside = canvas.panel(area, title);
    let (low, high) = range(&population_stats.fitnesses);
    canvas.footnote(area, canvas.legend(&low.to_string(), &high.to_string()));
    let (count, mut first) = (population_stats.groups.len() as u16, 0);
    for (band, &(name, size)) in (0..).zip(&population_stats.groups) {
        let band = part(inside, 0, band * (inside.height / count), inside.width, inside.height / count);
        let (caption, room) = split_top(band, u16::from(count > 1 && band.height > 1));
        canvas.centre(caption, 0, canvas.muted(format!("{name} permutations")));
        if !room.is_empty() {
            let tiling = Tiling::of(first..first + size, population_stats.topology, room);
            if tiling.block != (1, 1) {
                canvas.aside(
                    area,
                    title,
                    canvas.muted(format!("{} a tile", tiling.block.0 * tiling.block.1)),
                );
            }
            tiles(canvas, room, population_stats, &tiling, (low.into(), high.into()));
        }
        first += size;
    }
}

fn tiles(
    canvas: &mut Canvas,
    area: Rect,
    population_stats: &PopulationStats,
    tiling: &Tiling,
    range: (f64, f64),
) {
    let (tile_width, tile_height) = tiling.tile;
    let field = centred(area, tiling.columns as u16 * tile_width, tiling.rows as u16 * tile_height);
    // An island stays close under its caption.
    let field = if population_stats.groups.len() > 1 { Rect { y: area.y, ..field } } else { field };
    for (row, column) in (0..tiling.rows).flat_map(|row| (0..tiling.columns).map(move |column| (row, column)))
    {
        let places = tiling.places(row, column);
        let Some(fitness) = places.iter().map(|&place| population_stats.fitnesses[place]).max() else {
            continue;
        };
        // A ring turns back at the end of each row, so that neighbours stay side by side.
        let is_backward = population_stats.topology == Some(Topology::Ring) && row % 2 == 1;
        let column = if is_backward { tiling.columns - 1 - column } else { column };
        let tile = part(field, column as u16 * tile_width, row as u16 * tile_height, tile_width, tile_height);
        let is_neighbour =
            population_stats.chosen.neighbours.iter().any(|neighbour| places.contains(neighbour));
        let mark =
            places.contains(&population_stats.chosen.place).then_some('◆').or(is_neighbour.then_some('+'));
        let swatch = canvas.theme.ramp(text::fraction_of(fitness.into(), range));
        draw_tile(canvas, tile, swatch, mark, (places[0], fitness));
        for run in places.chunk_by(|a, b| a + 1 == *b).rev() {
            canvas.target(tile, Target::Individuals(run[0], run.len()));
        }
    }
}

/// A tile says as much as fits of its mark, its individual's number and its fitness.
fn draw_tile(
    canvas: &mut Canvas,
    tile: Rect,
    swatch: Swatch,
    mark: Option<char>,
    (place, fitness): (usize, Fitness),
) {
    // Tiles stand apart where that leaves room for a label.
    let columns = usize::from(tile.width) - usize::from(usize::from(tile.width) > fitness.to_string().len());
    let (rows, name) = (tile.height.max(2) - 1, format!("{}{}", mark.unwrap_or('#'), place + 1));
    let (both, marked) = (format!("{name} {fitness}"), format!("{}{fitness}", mark.unwrap_or(' ')));
    let labels = match mark {
        _ if rows > 1 => vec![name, fitness.to_string()],
        _ if columns >= 8 => vec![both],
        Some(_) if marked.chars().count() <= columns => vec![marked],
        Some(mark) => vec![mark.into()],
        None => vec![fitness.to_string()],
    };
    for row in 0..rows {
        canvas.put(tile, 0, row, Span::styled(swatch.fill.to_string().repeat(columns), swatch.style));
    }
    let style = match mark {
        Some('◆') => canvas.theme.repeated.bold(),
        Some(_) => swatch.style.bold(),
        None => swatch.style,
    };
    let face = Rect { width: columns as u16, ..tile };
    // Without colour a label would hide the shade, unless it leaves some beside it.
    let spare = usize::from(!canvas.theme.can_mix() && mark.is_none());
    for (row, label) in ((rows - 1) / 2..).zip(labels).filter(|(_, label)| {
        label.chars().count() + spare <= columns && (columns < tile.width.into() || mark.is_some())
    }) {
        let label = if mark == Some('◆') { format!("{label:^columns$}") } else { label };
        canvas.centre(face, row, Span::styled(label, style));
    }
    // The last row is half filled, which leaves a gap as wide as the one at the side.
    if let Some(colour) = swatch.style.bg.filter(|_| tile.height > 1) {
        canvas.put(tile, 0, rows, Span::styled("▀".repeat(columns), Style::new().fg(colour)));
    }
}

impl Tiling {
    fn of(group: Range<usize>, topology: Option<Topology>, area: Rect) -> Self {
        let count = group.len();
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let lattice = (topology == Some(Topology::Lattice)).then(|| Topology::lattice_width(count));
        let one_each = TILES.into_iter().find_map(|tile| {
            let most = width / usize::from(tile.0);
            // The last row is full where a row's length can be made to suit.
            let suiting =
                (most.div_ceil(2)..=most).rfind(|&columns| columns > 0 && count.is_multiple_of(columns));
            let columns = lattice.or(suiting).unwrap_or(most).min(count).max(1);
            let rows = count.div_ceil(columns);
            (columns <= most && rows * usize::from(tile.1) <= height).then(|| Self {
                group: group.clone(),
                tile,
                columns,
                rows,
                block: (1, 1),
                row_length: columns,
            })
        });
        one_each.unwrap_or_else(|| {
            let row_length = lattice.unwrap_or(count.div_ceil(width * height) * width);
            let full_rows = count.div_ceil(row_length);
            let block = (row_length.div_ceil(width), full_rows.div_ceil(height));
            let columns = row_length.div_ceil(block.0);
            let tile = (if 2 * columns <= width { 2 } else { 1 }, 1);
            Self { group, tile, columns, rows: full_rows.div_ceil(block.1), block, row_length }
        })
    }

    /// The individuals behind one tile.
    fn places(&self, row: usize, column: usize) -> Vec<usize> {
        let across = column * self.block.0..self.row_length.min((column + 1) * self.block.0);
        let down = row * self.block.1..(row + 1) * self.block.1;
        down.flat_map(|y| across.clone().map(move |x| self.group.start + y * self.row_length + x))
            .filter(|place| self.group.contains(place))
            .collect()
    }
}
