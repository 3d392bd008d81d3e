//! Drawing in CSS pixels on any plotters backend. The rest of `plot` sees only `dyn Pen`, so it is compiled once.

use super::text;
use super::theme::Colour;
use plotters::coord::Shift;
use plotters::element::{DashedPathElement, Drawable, PointCollection};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
    /// Reading upward, centred on the point.
    Upright,
    /// Reading upward, ending at the point.
    Hanging,
}

pub(super) trait Pen {
    fn line(&self, points: &[Point], colour: Colour, width: f64, dashed: bool);
    fn polygon(&self, points: &[Point], colour: Colour);
    fn dot(&self, centre: Point, radius: f64, colour: Colour);
    fn text(&self, text: &str, at: Point, align: Align, colour: Colour);
    fn heading(&self, text: &str, at: Point, colour: Colour);

    fn rectangle(&self, (left, top): Point, (right, bottom): Point, colour: Colour) {
        self.polygon(&[(left, top), (right, top), (right, bottom), (left, bottom)], colour);
    }
}

pub(super) const HEADING_SCALE: f64 = 1.2;
const FAMILY: &str = "Arial, Helvetica, sans-serif";

pub(super) struct PlottersPen<B: DrawingBackend> {
    pub area: DrawingArea<B, Shift>,
    pub scale: f64,
    pub font_scale: f64,
}

impl<B: DrawingBackend> PlottersPen<B> {
    fn pixel(&self, (x, y): Point) -> (i32, i32) {
        ((x * self.scale).round() as i32, (y * self.scale).round() as i32)
    }

    fn pixels(&self, points: &[Point]) -> Vec<(i32, i32)> {
        points.iter().map(|point| self.pixel(*point)).collect()
    }

    fn length(&self, length: f64) -> u32 {
        (length * self.scale).round().max(1.0) as u32
    }

    fn font(&self, size: f64) -> FontDesc<'static> {
        (FAMILY, size * self.scale * self.font_scale).into_font()
    }

    fn put<E: Drawable<B>>(&self, element: &E)
    where
        for<'a> &'a E: PointCollection<'a, (i32, i32)>,
    {
        // Both backends draw into memory, and fail only if the browser has taken the canvas away.
        self.area.draw(element).ok();
    }
}

impl<B: DrawingBackend> Pen for PlottersPen<B> {
    fn line(&self, points: &[Point], colour: Colour, width: f64, dashed: bool) {
        let style = colour.stroke_width(self.length(width));
        if dashed {
            self.put(&DashedPathElement::new(self.pixels(points), self.length(6.0), self.length(4.0), style));
        } else {
            self.put(&PathElement::new(self.pixels(points), style));
        }
    }

    fn polygon(&self, points: &[Point], colour: Colour) {
        self.put(&Polygon::new(self.pixels(points), colour.filled()));
    }

    fn dot(&self, centre: Point, radius: f64, colour: Colour) {
        self.put(&Circle::new(self.pixel(centre), self.length(radius), colour.filled()));
    }

    fn text(&self, words: &str, at: Point, align: Align, colour: Colour) {
        let (across, turn) = match align {
            Align::Left => (HPos::Left, FontTransform::None),
            Align::Centre => (HPos::Center, FontTransform::None),
            Align::Right => (HPos::Right, FontTransform::None),
            Align::Upright => (HPos::Center, FontTransform::Rotate270),
            Align::Hanging => (HPos::Right, FontTransform::Rotate270),
        };
        let style = self.font(text::SIZE).transform(turn).color(&colour).pos(Pos::new(across, VPos::Center));
        self.put(&Text::new(text::printable(words), self.pixel(at), style));
    }

    fn heading(&self, words: &str, at: Point, colour: Colour) {
        let font = self.font(text::SIZE * HEADING_SCALE).style(FontStyle::Bold);
        let style = font.color(&colour).pos(Pos::new(HPos::Left, VPos::Center));
        self.put(&Text::new(text::printable(words), self.pixel(at), style));
    }
}
