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

    fn write(&self, words: &str, (x, y): Point, align: Align, (size, weight): (f64, FontStyle), colour: Colour) {
        let (anchor, before, is_upright) = match align {
            Align::Left => (HPos::Left, 0.0, false),
            Align::Centre => (HPos::Center, 0.5, false),
            Align::Right => (HPos::Right, 1.0, false),
            Align::Upright => (HPos::Center, 0.5, true),
            Align::Hanging => (HPos::Right, 1.0, true),
        };
        let put = |part: &str, (along, down): Point, scale: f64, anchor: HPos| {
            let (at, turn) = match is_upright {
                true => ((x + down, y - along), FontTransform::Rotate270),
                false => ((x + along, y + down), FontTransform::None),
            };
            let font = self.font(text::SIZE * size * scale).style(weight).transform(turn);
            let style = font.color(&colour).pos(Pos::new(anchor, VPos::Center));
            self.put(&Text::new(text::printable(part), self.pixel(at), style));
        };
        let parts = text::parts(words);
        if parts.len() < 2 {
            return put(words, (0.0, 0.0), 1.0, anchor);
        }
        let scale = |is_subscript| if is_subscript { text::SUBSCRIPT_SCALE } else { 1.0 };
        let bolder = if matches!(weight, FontStyle::Bold) { 1.05 } else { 1.0 };
        let width = |(part, is_subscript): &(&str, bool)| text::width(part) * scale(*is_subscript) * size * bolder;
        let mut along = -before * parts.iter().map(width).sum::<f64>();
        for (at, part) in parts.iter().enumerate() {
            let end = along + width(part);
            // Widths are only estimated, so a letter and its subscript are both set from where they meet.
            if parts.get(at + 1).is_some_and(|next| next.1) {
                put(part.0, (end, 0.0), 1.0, HPos::Right);
            } else {
                // SVG drops a leading space.
                let indent = if part.0.starts_with(' ') { text::width(" ") * size } else { 0.0 };
                put(part.0.trim_start(), (along + indent, if part.1 { 4.0 } else { 0.0 }), scale(part.1), HPos::Left);
            }
            along = end;
        }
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
        self.write(words, at, align, (1.0, FontStyle::Normal), colour);
    }

    fn heading(&self, words: &str, at: Point, colour: Colour) {
        self.write(words, at, Align::Left, (HEADING_SCALE, FontStyle::Bold), colour);
    }
}
