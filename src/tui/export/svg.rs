//! A screen as SVG, in which words stay text.

use std::fmt::Write;

use super::screenshot::{Glyph, Screenshot};
use super::shapes::{self, BASELINE, CELL, Patch, UNDERLINE};
use crate::tui::theme::Rgb;

fn hex(Rgb(red, green, blue): Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub fn write(screenshot: &Screenshot) -> String {
    let (width, height) = (screenshot.columns * CELL.0, screenshot.rows() * CELL.1);
    // One path for each colour, so that no seam shows between its patches.
    let (mut layers, mut words) = ([Vec::<(Rgb, String)>::new(), Vec::new()], String::new());
    let mut patch = |layer: usize, colour, (column, row): (usize, usize), (x, y, across, down): Patch| {
        let paths = &mut layers[layer];
        let path = paths.iter().position(|(known, _)| *known == colour).unwrap_or_else(|| {
            paths.push((colour, String::new()));
            paths.len() - 1
        });
        _ = write!(paths[path].1, "M{} {}h{across}v{down}h-{across}z", column * CELL.0 + x, row * CELL.1 + y);
    };
    for (row, glyphs) in screenshot.cells.chunks(screenshot.columns).enumerate() {
        for (column, glyph) in glyphs.iter().enumerate() {
            let (patches, share) = shapes::of(glyph.symbol).unwrap_or((Vec::new(), 1.0));
            if glyph.paper != screenshot.paper {
                patch(0, glyph.paper, (column, row), (0, 0, CELL.0, CELL.1));
            }
            for shape in patches.into_iter().chain(glyph.is_underlined.then_some(UNDERLINE)) {
                patch(1, glyph.paper.mixed(glyph.ink, share), (column, row), shape);
            }
        }
        text(&mut words, glyphs, row);
    }
    let paths = layers
        .iter()
        .flatten()
        .map(|(colour, path)| format!("<path fill=\"{}\" d=\"{path}\"/>", hex(*colour)));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"16.6\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n<g shape-rendering=\"crispEdges\">\n{}\n</g>\n{words}</svg>\n",
        hex(screenshot.paper),
        crate::support::text::joined(paths, "\n")
    )
}

/// Each run of letters in one style, stretched to its cells whichever font the reader has.
fn text(out: &mut String, glyphs: &[Glyph], row: usize) {
    let is_letter = |glyph: &Glyph| shapes::of(glyph.symbol).is_none();
    let mut column = 0;
    for run in
        glyphs.chunk_by(|a, b| (a.ink, a.is_bold) == (b.ink, b.is_bold) && is_letter(a) && is_letter(b))
    {
        let all: String = run.iter().map(|glyph| glyph.symbol).collect();
        let (start, words) = (column + all.len() - all.trim_start_matches(' ').len(), all.trim_matches(' '));
        column += run.len();
        if is_letter(&run[0]) && !words.is_empty() {
            let escaped = words
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;")
                .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
            let weight = if run[0].is_bold { " font-weight=\"bold\"" } else { "" };
            let (x, y, length) = (start * CELL.0, row * CELL.1 + BASELINE, words.chars().count() * CELL.0);
            _ = writeln!(
                out,
                "<text x=\"{x}\" y=\"{y}\" textLength=\"{length}\" fill=\"{}\"{weight}>{escaped}</text>",
                hex(run[0].ink)
            );
        }
    }
}
