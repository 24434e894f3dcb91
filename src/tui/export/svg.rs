//! A screen as SVG, in which words stay text.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::screenshot::{Glyph, Screenshot};
use super::shapes::{self, BASELINE, CELL, Patch, UNDERLINE};
use crate::tui::theme::Rgb;

fn hex(Rgb(red, green, blue): Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Rectangles, joined into one path for each colour so that no seam shows between them.
type Layer = BTreeMap<String, String>;

fn add(layer: &mut Layer, colour: Rgb, column: usize, row: usize, (left, top, width, height): Patch) {
    let x = column * CELL.0 + left;
    let y = row * CELL.1 + top;
    _ = write!(layer.entry(hex(colour)).or_default(), "M{x} {y}h{width}v{height}h-{width}z");
}

pub fn write(screenshot: &Screenshot) -> String {
    let width = screenshot.columns * CELL.0;
    let height = screenshot.rows() * CELL.1;
    let mut back = Layer::default();
    let mut front = Layer::default();
    let mut words = String::new();
    for (row, glyphs) in screenshot.cells.chunks(screenshot.columns).enumerate() {
        for (column, glyph) in glyphs.iter().enumerate() {
            if glyph.background != screenshot.background {
                add(&mut back, glyph.background, column, row, (0, 0, CELL.0, CELL.1));
            }
            let (mut patches, opacity) = shapes::of(glyph.symbol).unwrap_or((Vec::new(), 1.0));
            if glyph.is_underlined {
                patches.push(UNDERLINE);
            }
            for patch in patches {
                add(&mut front, glyph.background.mixed(glyph.foreground, opacity), column, row, patch);
            }
        }
        write_text(&mut words, glyphs, row);
    }
    let paths =
        back.iter().chain(&front).map(|(colour, path)| format!("<path fill=\"{colour}\" d=\"{path}\"/>"));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"16.6\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n<g shape-rendering=\"crispEdges\">\n{}\n</g>\n{words}</svg>\n",
        hex(screenshot.background),
        crate::support::text::joined(paths, "\n")
    )
}

/// Writes the letters of one row. They are stretched to their columns, whichever font the reader has.
fn write_text(out: &mut String, glyphs: &[Glyph], row: usize) {
    let is_letter = |glyph: &Glyph| shapes::of(glyph.symbol).is_none();
    let mut column = 0;
    for run in glyphs.chunk_by(|a, b| {
        (a.foreground, a.is_bold) == (b.foreground, b.is_bold) && is_letter(a) && is_letter(b)
    }) {
        let all: String = run.iter().map(|glyph| glyph.symbol).collect();
        let words = all.trim_matches(' ');
        let start = column + all.len() - all.trim_start_matches(' ').len();
        column += run.len();
        if is_letter(&run[0]) && !words.is_empty() {
            let escaped = words
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;")
                .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
            let weight = if run[0].is_bold { " font-weight=\"bold\"" } else { "" };
            let x = start * CELL.0;
            let y = row * CELL.1 + BASELINE;
            let length = words.chars().count() * CELL.0;
            _ = writeln!(
                out,
                "<text x=\"{x}\" y=\"{y}\" textLength=\"{length}\" fill=\"{}\"{weight}>{escaped}</text>",
                hex(run[0].foreground)
            );
        }
    }
}
