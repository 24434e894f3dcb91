//! The whole population as tiles, shaded by fitness.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::algorithms::Topology;
use crate::run::Census;
use crate::sudoku::Fitness;
use crate::tui::canvas::{Canvas, Target, centred, part};

const SHADES: [char; 5] = ['·', '░', '▒', '▓', '█'];
/// Columns and rows of a tile, from large to small.
const TILES: [(u16, u16); 7] = [(10, 4), (8, 3), (6, 2), (4, 2), (3, 1), (2, 1), (1, 1)];

/// How the individuals are laid out.
struct Tiling {
    tile: (u16, u16),
    columns: usize,
    rows: usize,
    /// How many individuals lie across and down behind one tile, and how many make a row.
    block: (usize, usize),
    row_length: usize,
}

pub fn draw(canvas: &mut Canvas, area: Rect, census: &Census) {
    let title = match census.topology {
        Some(Topology::Lattice) => "Lattice".into(),
        Some(Topology::Ring) => "Ring, folded".into(),
        Some(Topology::Global) => "Swarm".into(),
        None if census.groups.len() > 1 => {
            format!("Islands: {}", crate::text::joined(census.groups.iter().map(|group| group.0), ", "))
        }
        None => "Best first".into(),
    };
    let inside = canvas.panel(area, &title);
    let (low, high) = range(&census.fitnesses);
    let ramp = Span::styled(String::from_iter(SHADES), canvas.theme.accent);
    canvas.footnote(area, vec![canvas.muted(format!("{low} ")), ramp, canvas.muted(format!(" {high}"))]);
    if inside.is_empty() {
        return;
    }
    let tiling = Tiling::of(census, inside);
    let ((tile_width, tile_height), per_tile) = (tiling.tile, tiling.block.0 * tiling.block.1);
    if per_tile > 1 {
        canvas.aside(area, &title, canvas.muted(format!("{per_tile} a tile")));
    }
    let field = centred(inside, tiling.columns as u16 * tile_width, tiling.rows as u16 * tile_height);
    for (row, column) in (0..tiling.rows).flat_map(|row| (0..tiling.columns).map(move |column| (row, column)))
    {
        let places = tiling.places(row, column, census.fitnesses.len());
        let Some(fitness) = places.iter().map(|&place| census.fitnesses[place]).max() else { continue };
        // A ring turns back at the end of each row, so that neighbours stay side by side.
        let is_backward = census.topology == Some(Topology::Ring) && row % 2 == 1;
        let column = if is_backward { tiling.columns - 1 - column } else { column };
        let tile = part(field, column as u16 * tile_width, row as u16 * tile_height, tile_width, tile_height);
        let shade =
            SHADES[if high > low { usize::from(fitness - low) * 4 / usize::from(high - low) } else { 4 }];
        for y in 0..tile_height {
            canvas.put(
                tile,
                0,
                y,
                Span::styled(shade.to_string().repeat(tile_width.into()), canvas.theme.accent),
            );
        }
        let is_chosen = places.contains(&census.chosen.place);
        if is_chosen || census.chosen.neighbours.iter().any(|neighbour| places.contains(neighbour)) {
            let (mark, style) =
                if is_chosen { ('◆', canvas.theme.repeated) } else { ('+', canvas.theme.warning) };
            canvas.put(
                tile,
                0,
                (tile_height - 1) / 2,
                Span::styled(format!("{mark:^0$}", usize::from(tile_width)), style),
            );
        }
        for run in places.chunk_by(|a, b| a + 1 == *b).rev() {
            canvas.target(tile, Target::Individuals(run[0], run.len()));
        }
    }
}

pub fn range(fitnesses: &[Fitness]) -> (Fitness, Fitness) {
    fitnesses.iter().fold((Fitness::MAX, 0), |(low, high), &fitness| (low.min(fitness), high.max(fitness)))
}

impl Tiling {
    fn of(census: &Census, area: Rect) -> Self {
        let count = census.fitnesses.len();
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let lattice = (census.topology == Some(Topology::Lattice)).then(|| Topology::lattice_width(count));
        let one_each = TILES.into_iter().find_map(|tile| {
            let most = width / usize::from(tile.0);
            // Islands begin on rows of their own where a row's length can be made to suit.
            let suiting = (most.div_ceil(2)..=most)
                .rfind(|&columns| columns > 0 && census.groups[0].1.is_multiple_of(columns));
            let columns = lattice.or(suiting).unwrap_or(most).min(count).max(1);
            let rows = count.div_ceil(columns);
            (columns <= most && rows * usize::from(tile.1) <= height).then_some(Self {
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
            Self { tile, columns, rows: full_rows.div_ceil(block.1), block, row_length }
        })
    }

    /// The individuals behind one tile.
    fn places(&self, row: usize, column: usize, count: usize) -> Vec<usize> {
        let across = column * self.block.0..self.row_length.min((column + 1) * self.block.0);
        let down = row * self.block.1..(row + 1) * self.block.1;
        down.flat_map(|y| across.clone().map(move |x| y * self.row_length + x))
            .filter(|&place| place < count)
            .collect()
    }
}
