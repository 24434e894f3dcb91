//! Draws panels one under the other.

use anyhow::{Result, anyhow, ensure};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontStyle, register_font};

use super::axis::Axis;
use super::image::{ImageFormat, encode_png};
use super::model::{Boxes, Drawing, Heat, Line, Lines, Panel, Spacing, range};
use crate::support::text;

const FONT: &str = "DejaVu Sans, Verdana, sans-serif";
/// The Okabe-Ito colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
    BLACK,
];
const GREY: RGBColor = RGBColor(110, 110, 110);
/// Lengths are in points. A file has two pixels to the point, and a PNG is drawn with four, to be smoothed.
const PLOT: (i32, i32) = (660, 400);
const ROW: i32 = 20;
const LETTER: i32 = 8;
const MAX_AREA: i32 = 9_000_000;

type Area<B> = DrawingArea<B, Shift>;
type Chart<'a, B> = ChartContext<'a, B, Cartesian2d<Axis, Axis>>;
type Drawn<B, T = ()> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// The pixels to a point.
#[derive(Clone, Copy)]
struct Pen(i32);

pub fn render(panels: &[Panel], format: ImageFormat) -> Result<Vec<u8>> {
    register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| anyhow!("the font is damaged"))?;
    let width = panels
        .iter()
        .map(|panel| (PLOT.0 + side_width(panel)).max(text_width([&*panel.title]) * 5 / 4))
        .max()
        .unwrap_or(1);
    let height = panels.iter().map(height).fold(0, i32::saturating_add);
    ensure!(
        width.saturating_mul(height) <= MAX_AREA,
        "a figure of {} would be too large; add --pool, or report on fewer puzzles or settings",
        text::counted(panels.len(), "panel")
    );
    let size = |pen: Pen| ((pen.0 * width) as u32, (pen.0 * height) as u32);
    if format == ImageFormat::Svg {
        let mut file = String::new();
        Pen(2).panels(&SVGBackend::with_string(&mut file, size(Pen(2))).into_drawing_area(), panels)?;
        return Ok(file.into());
    }
    let (fine, (width, height)) = (size(Pen(4)), size(Pen(2)));
    let mut pixels = vec![0; 3 * fine.0 as usize * fine.1 as usize];
    Pen(4).panels(&BitMapBackend::with_buffer(&mut pixels, fine).into_drawing_area(), panels)?;
    encode_png((width, height), &halved(&pixels, 3 * fine.0 as usize))
}

/// Each pixel as the mean of four.
fn halved(pixels: &[u8], row_bytes: usize) -> Vec<u8> {
    let mut small = Vec::with_capacity(pixels.len() / 4);
    for (upper, lower) in pixels.chunks_exact(2 * row_bytes).map(|rows| rows.split_at(row_bytes)) {
        for (upper, lower) in upper.chunks_exact(6).zip(lower.chunks_exact(6)) {
            let mean = |channel: usize| {
                [upper[channel], upper[channel + 3], lower[channel], lower[channel + 3]]
                    .map(u16::from)
                    .iter()
                    .sum::<u16>()
                    / 4
            };
            small.extend([0, 1, 2].map(|channel| mean(channel) as u8));
        }
    }
    small
}

fn text_width<'a>(texts: impl IntoIterator<Item = &'a str>) -> i32 {
    LETTER * texts.into_iter().map(|text| text.chars().count().min(200) as i32).max().unwrap_or(0)
}

/// The room for a legend or for the names of rows.
fn side_width(panel: &Panel) -> i32 {
    match &panel.drawing {
        Drawing::Lines(lines) => 50 + text_width(lines.all.iter().map(|line| &*line.label)),
        Drawing::Boxes(boxes) => text_width(boxes.rows.iter().map(|row| &*row.label)),
        Drawing::Heat(_) => 100,
    }
}

fn height(panel: &Panel) -> i32 {
    match &panel.drawing {
        Drawing::Lines(lines) => PLOT.1.max(60 + ROW * lines.all.len() as i32),
        Drawing::Boxes(boxes) => 130 + 3 * ROW / 2 * boxes.rows.len() as i32,
        Drawing::Heat(_) => PLOT.1,
    }
}

fn colour(index: usize) -> RGBColor {
    COLOURS[index % COLOURS.len()]
}

impl Pen {
    fn text(self, points: i32, across: HPos) -> TextStyle<'static> {
        TextStyle::from((FONT, self.0 * points).into_font()).pos(Pos::new(across, VPos::Center))
    }

    fn stroke(self, colour: RGBColor, points: i32) -> ShapeStyle {
        colour.stroke_width((self.0 * points) as u32)
    }

    fn panels<B: DrawingBackend>(self, page: &Area<B>, panels: &[Panel]) -> Drawn<B> {
        page.fill(&WHITE)?;
        let (mut rest, side) = (page.clone(), panels.iter().map(side_width).max().unwrap_or(0));
        for panel in panels {
            let area;
            (area, rest) = rest.split_vertically(self.0 * height(panel));
            area.draw_text(&panel.title, &self.text(18, HPos::Left), (self.0 * 14, self.0 * 20))?;
            let area = area.margin(self.0 * 40, self.0 * 6, self.0 * 10, self.0 * 14);
            let (plot, beside) = area.split_horizontally(area.dim_in_pixel().0 as i32 - self.0 * side);
            match &panel.drawing {
                Drawing::Lines(lines) => self.lines(&plot, &beside, lines)?,
                Drawing::Boxes(boxes) => self.boxes(&area, boxes)?,
                Drawing::Heat(heat) => self.heat(&plot, &beside, heat)?,
            }
        }
        page.present()
    }

    fn chart<'a, B: DrawingBackend>(
        self,
        area: &'a Area<B>,
        (x, across): (Axis, &str),
        (y, up): (Axis, &str),
    ) -> Drawn<B, Chart<'a, B>> {
        let left = text_width(y.names()) + if up.is_empty() { 12 } else { 36 };
        let mut chart = ChartBuilder::on(area)
            .x_label_area_size(self.0 * 46)
            .y_label_area_size(self.0 * left)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(across)
            .y_desc(up)
            .label_style((FONT, self.0 * 14))
            .axis_desc_style((FONT, self.0 * 15))
            .bold_line_style(self.stroke(RGBColor(228, 228, 228), 1))
            .axis_style(self.stroke(GREY, 1))
            .set_all_tick_mark_size(self.0 * 4)
            .draw()?;
        Ok(chart)
    }

    fn lines<B: DrawingBackend>(self, plot: &Area<B>, legend: &Area<B>, lines: &Lines) -> Drawn<B> {
        let points = || lines.all.iter().flat_map(|line| &line.points);
        let edges = lines.all.iter().flat_map(|line| &line.band).flat_map(|&(_, low, high)| [low, high]);
        let heights = points().map(|point| point.1).chain(edges).chain(lines.reaching.iter().copied());
        let (name, spacing) = lines.across;
        let name = if spacing == Spacing::Log { format!("{name} (log scale)") } else { name.into() };
        let (x, y) = (
            Axis::over(range(points().map(|point| point.0)), spacing),
            Axis::over(range(heights), Spacing::Linear),
        );
        let chart = self.chart(plot, (x.clone(), &name), (y.clone(), lines.up))?;
        let pixel = |point: &(f64, f64)| {
            let (at, corner) = (chart.backend_coord(point), plot.get_base_pixel());
            (at.0 - corner.0, at.1 - corner.1)
        };
        let opacity = if lines.all.len() > 4 { 0.08 } else { 0.18 };
        for line in lines.all.iter().filter(|line| !line.band.is_empty()) {
            let (lower, upper) = (
                line.band.iter().map(|&(at, low, _)| (at, low)),
                line.band.iter().map(|&(at, _, high)| (at, high)),
            );
            let outline: Vec<_> = lower.chain(upper.rev()).map(|point| pixel(&point)).collect();
            plot.draw(&Polygon::new(outline, colour(line.colour).mix(opacity)))?;
        }
        for (row, (at, label)) in (0..8).cycle().zip(&lines.marks) {
            let [foot, top] = [y.ends().0, y.ends().1].map(|height| pixel(&(*at, height)));
            plot.draw(&DashedPathElement::new([foot, top], self.0 * 2, self.0 * 3, self.stroke(GREY, 1)))?;
            let (side, gap) =
                if *at > f64::midpoint(x.ends().0, x.ends().1) { (HPos::Right, -4) } else { (HPos::Left, 4) };
            plot.draw_text(
                label,
                &self.text(13, side),
                (foot.0 + self.0 * gap, foot.1 - self.0 * (12 + 16 * row)),
            )?;
        }
        for line in &lines.all {
            self.path(plot, line, line.points.iter().map(pixel).collect())?;
        }
        for (row, line) in (0..).zip(lines.all.iter().filter(|line| !line.label.is_empty())) {
            let y = self.0 * (8 + ROW * row);
            self.path(legend, line, vec![(self.0 * 14, y), (self.0 * 42, y)])?;
            legend.draw_text(&line.label, &self.text(14, HPos::Left), (self.0 * 50, y))?;
        }
        Ok(())
    }

    /// A dot ends each line, so that one of a single point shows too.
    fn path<B: DrawingBackend>(self, area: &Area<B>, line: &Line, mut pixels: Vec<(i32, i32)>) -> Drawn<B> {
        pixels.dedup();
        let (stroke, Some(&end)) = (self.stroke(colour(line.colour), 2), pixels.last()) else {
            return Ok(());
        };
        let rounds = (line.colour / COLOURS.len() + usize::from(line.is_dashed)) as i32;
        match rounds % 3 {
            _ if pixels.len() < 2 => {}
            0 => area.draw(&PathElement::new(pixels, stroke))?,
            round => {
                area.draw(&DashedPathElement::new(pixels, self.0 * (10 - 4 * round), self.0 * 3, stroke))?;
            }
        }
        area.draw(&Circle::new(end, self.0 * 3, colour(line.colour).filled()))
    }

    fn boxes<B: DrawingBackend>(self, area: &Area<B>, boxes: &Boxes) -> Drawn<B> {
        let values = boxes.rows.iter().flat_map(|row| [row.range.0, row.range.1]).chain([boxes.reaching]);
        let names: Vec<String> = boxes.rows.iter().map(|row| row.label.clone()).collect();
        let (x, y) =
            (Axis::over(range(values), Spacing::Linear), Axis::of_names(&names, usize::MAX).reversed());
        let chart = self.chart(area, (x, boxes.across), (y, ""))?;
        let plot = chart.plotting_area();
        for (index, row) in boxes.rows.iter().enumerate() {
            let ([lower, median, upper], (least, most), y) = (row.quartiles, row.range, index as f64);
            let (ink, corners) = (colour(index), [(lower, y - 0.3), (upper, y + 0.3)]);
            plot.draw(&Rectangle::new(corners, ink.mix(0.3).filled()))?;
            plot.draw(&Rectangle::new(corners, self.stroke(ink, 1)))?;
            for (from, to) in [(least, lower), (upper, most)].into_iter().filter(|(from, to)| from < to) {
                plot.draw(&PathElement::new([(from, y), (to, y)], self.stroke(ink, 1)))?;
            }
            for (at, reach, points) in [(least, 0.15, 1), (most, 0.15, 1), (median, 0.3, 3)] {
                plot.draw(&PathElement::new([(at, y - reach), (at, y + reach)], self.stroke(ink, points)))?;
            }
        }
        Ok(())
    }

    fn heat<B: DrawingBackend>(self, plot: &Area<B>, legend: &Area<B>, heat: &Heat) -> Drawn<B> {
        let shade = |share: f64| {
            let colorous::Color { r, g, b } = colorous::VIRIDIS.eval_continuous(share);
            RGBColor(r, g, b)
        };
        let most =
            ((PLOT.0 - 120) / text_width(heat.columns.iter().map(String::as_str)).max(40)).max(1) as usize;
        let (x, y) = (Axis::of_names(&heat.columns, most), Axis::of_names(&heat.rows, 16));
        let chart = self.chart(plot, (x, &heat.across), (y, &heat.down))?;
        let (range, name) = (heat.range(), |value: f64| format!("{value:.0$}", heat.decimals));
        for (row, values) in heat.values.iter().enumerate() {
            for (column, value) in
                values.iter().enumerate().filter_map(|(column, value)| Some((column, (*value)?)))
            {
                let (x, y, share) = (column as f64, row as f64, text::fraction_of(value, range));
                chart
                    .plotting_area()
                    .draw(&Rectangle::new([(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)], shade(share).filled()))?;
                if heat.columns.len() <= 12 && heat.rows.len() <= 16 {
                    let style = self.text(14, HPos::Center).color(if share > 0.5 { &BLACK } else { &WHITE });
                    chart.plotting_area().draw(&Text::new(name(value), (x, y), style))?;
                }
            }
        }
        for step in 0..50 {
            let corners = [(20, 4 * step), (36, 4 * step + 5)].map(|(x, y)| (self.0 * x, self.0 * y));
            legend.draw(&Rectangle::new(corners, shade(1.0 - f64::from(step) / 49.0).filled()))?;
        }
        for (value, y) in [(range.1, 6), (range.0, 195)] {
            legend.draw_text(&name(value), &self.text(14, HPos::Left), (self.0 * 42, self.0 * y))?;
        }
        Ok(())
    }
}
