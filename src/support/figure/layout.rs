//! Places the panels of a figure one under the other, and turns them into the bytes of a file.
//!
//! Lengths here are in points. A file has two pixels to the point.

use anyhow::{Result, ensure};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::font::{self, LETTER_WIDTH, text_width};
use super::image::{ImageFormat, encode_png};
use super::model::{Chart, Line, Panel};
use super::painter::{Area, CHART_HEIGHT, CHART_WIDTH, Drawn, GREY, Painter, ROW_HEIGHT};
use crate::support::text;

/// The most square points that a figure may cover, which bounds the memory for a PNG.
const MAX_AREA: i32 = 9_000_000;
const MARGIN: i32 = 14;
const HEADING_HEIGHT: i32 = 44;

pub fn render(panels: &[Panel], format: ImageFormat) -> Result<Vec<u8>> {
    font::register()?;
    match format {
        ImageFormat::Svg => render_svg(panels),
        ImageFormat::Png => render_png(&font::replace_missing_characters(panels)),
    }
}

fn render_svg(panels: &[Panel]) -> Result<Vec<u8>> {
    let painter = Painter { pixels_per_point: 2 };
    let mut file = String::new();
    let size = size_in_pixels(panels, painter)?;
    draw_panels(painter, &SVGBackend::with_string(&mut file, size).into_drawing_area(), panels)?;
    Ok(file.into())
}

/// Draws at twice the final size and then shrinks the picture, which smooths the lines.
fn render_png(panels: &[Panel]) -> Result<Vec<u8>> {
    let painter = Painter { pixels_per_point: 4 };
    let (width, height) = size_in_pixels(panels, painter)?;
    let row_bytes = 3 * width as usize;
    let mut pixels = vec![0; row_bytes * height as usize];
    let backend = BitMapBackend::with_buffer(&mut pixels, (width, height));
    draw_panels(painter, &backend.into_drawing_area(), panels)?;
    encode_png((width / 2, height / 2), &halved(&pixels, row_bytes))
}

/// The picture at half its width and height. Each new pixel is the mean of four old ones.
fn halved(pixels: &[u8], row_bytes: usize) -> Vec<u8> {
    let mut small = Vec::with_capacity(pixels.len() / 4);
    for two_rows in pixels.chunks_exact(2 * row_bytes) {
        let (upper_row, lower_row) = two_rows.split_at(row_bytes);
        for (upper, lower) in upper_row.chunks_exact(6).zip(lower_row.chunks_exact(6)) {
            for channel in 0..3 {
                let four = [upper[channel], upper[channel + 3], lower[channel], lower[channel + 3]];
                let sum: u16 = four.into_iter().map(u16::from).sum();
                small.push((sum / 4) as u8);
            }
        }
    }
    small
}

fn size_in_pixels(panels: &[Panel], painter: Painter) -> Result<(u32, u32)> {
    let width = figure_width(panels);
    let height = panels.iter().map(|panel| panel_height(panel, width)).fold(0, i32::saturating_add);
    ensure!(
        width.saturating_mul(height) <= MAX_AREA,
        "a figure of {} would be too large; report on fewer settings, or add --pool to sum up several puzzles",
        text::counted(panels.len(), "panel")
    );
    Ok((painter.pixels(width) as u32, painter.pixels(height) as u32))
}

fn figure_width(panels: &[Panel]) -> i32 {
    // A title has larger letters than a label.
    let title_width = text_width(panels.iter().map(Panel::whole_title)) * 5 / 4;
    let heading_width = text_width(panels.iter().map(|panel| &panel.heading)) * 8 / 5;
    title_width.max(heading_width).max(CHART_WIDTH + legend_width(panels))
}

/// The room beside the charts for a legend, or for the names of rows.
fn legend_width(panels: &[Panel]) -> i32 {
    let needed = |panel: &Panel| match &panel.chart {
        Chart::Lines(chart) => 50 + text_width(chart.lines.iter().map(Line::legend_text)),
        Chart::Intervals(chart) => 50 + text_width(chart.lines.iter().map(Line::legend_text)),
        Chart::Boxes(plot) => text_width(plot.rows.iter().map(|row| row.label.as_str())),
        Chart::Heat(_) => 100,
    };
    panels.iter().map(needed).max().unwrap_or(0)
}

fn panel_height(panel: &Panel, width: i32) -> i32 {
    heading_height(panel) + chart_height(&panel.chart) + ROW_HEIGHT * caption_lines(panel, width).len() as i32
}

fn heading_height(panel: &Panel) -> i32 {
    if panel.heading.is_empty() { 0 } else { HEADING_HEIGHT }
}

/// The height of a chart together with its title.
fn chart_height(chart: &Chart) -> i32 {
    let with_legend = |rows: usize| CHART_HEIGHT.max(60 + ROW_HEIGHT * rows as i32);
    match chart {
        Chart::Lines(chart) => with_legend(chart.lines.len()),
        Chart::Intervals(chart) => with_legend(chart.lines.len()),
        Chart::Boxes(plot) => 130 + 3 * ROW_HEIGHT / 2 * plot.rows.len() as i32,
        Chart::Heat(_) => CHART_HEIGHT,
    }
}

fn caption_lines(panel: &Panel, width: i32) -> Vec<String> {
    if panel.caption.is_empty() {
        return Vec::new();
    }
    let letters = (width - 2 * MARGIN) / (LETTER_WIDTH - 1);
    textwrap::wrap(&panel.caption, letters as usize).into_iter().map(String::from).collect()
}

fn draw_panels<B: DrawingBackend>(painter: Painter, page: &Area<B>, panels: &[Panel]) -> Drawn<B> {
    page.fill(&WHITE)?;
    let width = figure_width(panels);
    let legend_width = painter.pixels(legend_width(panels));
    let mut rest = page.clone();
    for panel in panels {
        let (area, below) = rest.split_vertically(painter.pixels(panel_height(panel, width)));
        rest = below;
        if !panel.heading.is_empty() {
            area.draw_text(&panel.heading, &painter.text(24, HPos::Left), painter.at(MARGIN, 24))?;
        }
        let area = area.margin(painter.pixels(heading_height(panel)), 0, 0, 0);
        let (area, caption_area) = area.split_vertically(painter.pixels(chart_height(&panel.chart)));
        area.draw_text(&panel.whole_title(), &painter.text(18, HPos::Left), painter.at(MARGIN, 20))?;
        for (row, line) in (0..).zip(caption_lines(panel, width)) {
            let style = painter.text(13, HPos::Left).color(&GREY);
            caption_area.draw_text(&line, &style, painter.at(MARGIN, 10 + ROW_HEIGHT * row))?;
        }

        let [top, bottom, left, right] = [40, 6, 10, MARGIN].map(|points| painter.pixels(points));
        let area = area.margin(top, bottom, left, right);
        let (plot, legend) = area.split_horizontally(area.dim_in_pixel().0 as i32 - legend_width);
        match &panel.chart {
            Chart::Lines(chart) => chart.draw(painter, &plot, &legend)?,
            Chart::Intervals(chart) => chart.draw(painter, &plot, &legend)?,
            Chart::Boxes(boxes) => boxes.draw(painter, &area)?,
            Chart::Heat(map) => map.draw(painter, &plot, &legend)?,
        }
    }
    page.present()
}
