//! The parts that all charts share: colours, text, axes, lines and legends.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::font::{FONT, text_width};
use super::model::Line;

/// The Okabe-Ito colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(204, 121, 167),
    RGBColor(0, 158, 115),
    BLACK,
    RGBColor(86, 180, 233),
    RGBColor(230, 159, 0),
    RGBColor(213, 94, 0),
];
/// The two shades of orange come last, because on the screen orange means a conflict.
const COLOURS_BEFORE_ORANGE: usize = 5;
/// The length of a dash in points, for a solid, a dashed and a dotted line.
const DASHES: [Option<i32>; 3] = [None, Some(6), Some(2)];
/// The most lines that can be told apart by their colour and their dashes.
pub const MAX_LINES: usize = COLOURS.len() * DASHES.len();
pub const GREY: RGBColor = RGBColor(110, 110, 110);

/// These lengths are in points.
pub const CHART_WIDTH: i32 = 660;
pub const CHART_HEIGHT: i32 = 400;
pub const ROW_HEIGHT: i32 = 20;

pub type Area<B> = DrawingArea<B, Shift>;
pub type Axes<'a, B> = ChartContext<'a, B, Cartesian2d<Axis, Axis>>;
/// The result of drawing with the backend `B`.
pub type Drawn<B, T = ()> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Draws in pixels what is measured in points.
#[derive(Clone, Copy)]
pub struct Painter {
    pub pixels_per_point: i32,
}

pub fn colour(index: usize) -> RGBColor {
    COLOURS[index % COLOURS.len()]
}

/// The position in the palette for the line with this number, if no line may be orange.
pub fn colour_without_orange(number: usize) -> usize {
    number / COLOURS_BEFORE_ORANGE * COLOURS.len() + number % COLOURS_BEFORE_ORANGE
}

/// The position of a data point within `area`, in pixels.
pub fn pixel_of<B: DrawingBackend>(point: (f64, f64), axes: &Axes<B>, area: &Area<B>) -> (i32, i32) {
    let (x, y) = axes.backend_coord(&point);
    let (left, top) = area.get_base_pixel();
    (x - left, y - top)
}

impl Painter {
    pub fn pixels(self, points: i32) -> i32 {
        self.pixels_per_point * points
    }

    pub fn at(self, x: i32, y: i32) -> (i32, i32) {
        (self.pixels(x), self.pixels(y))
    }

    pub fn text(self, size: i32, anchor: HPos) -> TextStyle<'static> {
        TextStyle::from((FONT, self.pixels(size)).into_font()).pos(Pos::new(anchor, VPos::Center))
    }

    pub fn stroke(self, colour: RGBColor, width: i32) -> ShapeStyle {
        colour.stroke_width(self.pixels(width) as u32)
    }

    /// Draws the two axes with their labels, and the grid between them.
    pub fn axes<'a, B: DrawingBackend>(
        self,
        area: &'a Area<B>,
        (x_axis, x_label): (Axis, &str),
        (y_axis, y_label): (Axis, &str),
    ) -> Drawn<B, Axes<'a, B>> {
        let label_width = if y_label.is_empty() { 12 } else { 36 };
        let mut axes = ChartBuilder::on(area)
            .x_label_area_size(self.pixels(46))
            .y_label_area_size(self.pixels(label_width + text_width(y_axis.tick_labels())))
            .build_cartesian_2d(x_axis, y_axis)?;
        axes.configure_mesh()
            .x_desc(x_label)
            .y_desc(y_label)
            .label_style((FONT, self.pixels(14)))
            .axis_desc_style((FONT, self.pixels(15)))
            .bold_line_style(self.stroke(RGBColor(228, 228, 228), 1))
            .axis_style(self.stroke(GREY, 1))
            .set_all_tick_mark_size(self.pixels(4))
            .draw()?;
        Ok(axes)
    }

    /// Draws a path in the style of `line`. It ends in a dot, so that a line of a single point shows too.
    pub fn path<B: DrawingBackend>(
        self,
        area: &Area<B>,
        line: &Line,
        mut pixels: Vec<(i32, i32)>,
    ) -> Drawn<B> {
        pixels.dedup();
        let Some(&end) = pixels.last() else { return Ok(()) };
        if pixels.len() > 1 {
            let stroke = self.stroke(colour(line.colour), 2);
            let pattern = line.colour / COLOURS.len() + usize::from(line.is_dashed);
            match DASHES[pattern % DASHES.len()] {
                None => area.draw(&PathElement::new(pixels, stroke))?,
                Some(dash) => {
                    area.draw(&DashedPathElement::new(pixels, self.pixels(dash), self.pixels(3), stroke))?;
                }
            }
        }
        area.draw(&Circle::new(end, self.pixels(3), colour(line.colour).filled()))
    }

    pub fn legend<B: DrawingBackend>(self, area: &Area<B>, lines: &[Line]) -> Drawn<B> {
        let labelled = lines.iter().filter(|line| !line.label.is_empty());
        for (row, line) in (0..).zip(labelled) {
            let y = 8 + ROW_HEIGHT * row;
            self.path(area, line, vec![self.at(14, y), self.at(42, y)])?;
            area.draw_text(&line.legend_text(), &self.text(14, HPos::Left), self.at(50, y))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_can_differ_without_being_orange() {
        for number in 0..12 {
            let RGBColor(red, _, blue) = colour(colour_without_orange(number));
            assert!(red < 200 || blue > 100, "line {number} is orange");
            assert!(colour_without_orange(number) < colour_without_orange(number + 1));
        }
    }
}
