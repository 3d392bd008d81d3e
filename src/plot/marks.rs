//! The data themselves, cut off at the edges of the plot.

use super::layout::Layout;
use super::pen::{Align, Pen, Point};
use super::scale::{self, Direction, Scale};
use super::text;
use super::theme::{BAND_OPACITY, Colour, deepest_tile, faded, span_colour, tile_colour};
use crate::report::Format;
use crate::report::figure::{Datum, Ends, Figure, Layer, Mark, Tone};

pub(super) fn draw(pen: &dyn Pen, figure: &Figure, layout: &Layout) {
    let plot = Plot { pen, layout, x: layout.x, y: layout.y };
    let bars = scale::stacked_bars(figure);
    let spacing = scale::bar_spacing(&bars);
    for ((layer, &colour), bars) in figure.layers.iter().zip(&layout.colours).zip(&bars) {
        match layer.mark {
            Mark::Line => plot.line(layer, colour),
            Mark::Points => plot.points(layer, colour),
            Mark::Band => plot.band(layer, colour),
            Mark::Bars => plot.bars(bars, spacing, scale::bar_direction(figure), colour),
            Mark::Guide => layer.data.iter().for_each(|datum| plot.guide(layer, datum, colour)),
            Mark::Tiles => plot.tiles(layer, colour),
        }
        match layer.mark {
            Mark::Bars => plot.error_bars(layer, layout.theme.ink),
            Mark::Line => plot.error_bars(layer, colour),
            _ => {}
        }
    }
    plot.labels(figure);
}

struct Plot<'a> {
    pen: &'a dyn Pen,
    layout: &'a Layout,
    x: Scale,
    y: Scale,
}

fn span(scale: &Scale, (lower, upper): Ends) -> (f64, f64) {
    (scale.clamped(lower.unwrap_or(scale.min)), scale.clamped(upper.unwrap_or(scale.max)))
}

impl Plot<'_> {
    fn pixel(&self, datum: &Datum) -> Option<Point> {
        Some((self.x.pixel(datum.x?), self.y.pixel(datum.y?)))
    }

    fn visible(&self, datum: &Datum) -> Option<Point> {
        self.pixel(datum)
            .filter(|_| datum.x.is_some_and(|x| self.x.holds(x)) && datum.y.is_some_and(|y| self.y.holds(y)))
    }

    /// The part of a segment that is inside the plot (Liang–Barsky).
    fn clip(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        let (mut enter, mut leave) = (0f64, 1f64);
        let limits =
            [(from.0, to.0, self.x.start, self.x.end), (from.1, to.1, self.layout.top(), self.layout.bottom())];
        for (from, to, low, high) in limits {
            let (a, b) = ((low - 0.01 - from) / (to - from), (high + 0.01 - from) / (to - from));
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
        let along = |part: f64| {
            if part == 1.0 { to } else { (from.0 + part * (to.0 - from.0), from.1 + part * (to.1 - from.1)) }
        };
        (enter <= leave).then(|| (along(enter), along(leave)))
    }

    fn line(&self, layer: &Layer, colour: Colour) {
        let width = if layer.tone == Tone::Faint || layer.data.len() > 400 { 1.0 } else { 2.0 };
        let colour = if layer.tone == Tone::Faint { faded(colour, 0.6) } else { colour };
        for run in layer.data.split(|datum| self.pixel(datum).is_none()) {
            let mut paths: Vec<Vec<Point>> = Vec::new();
            for (from, to) in run.windows(2).filter_map(|pair| self.clip(self.pixel(&pair[0])?, self.pixel(&pair[1])?))
            {
                match paths.last_mut() {
                    Some(path) if path.last() == Some(&from) => path.push(to),
                    _ => paths.push(vec![from, to]),
                }
            }
            paths.iter().for_each(|path| self.pen.line(path, colour, width, layer.dashed));
            // A value between two gaps would otherwise vanish.
            if let [lone] = run
                && let Some(at) = self.visible(lone)
            {
                self.pen.dot(at, 1.5 * width, colour);
            }
        }
    }

    fn points(&self, layer: &Layer, colour: Colour) {
        let count = layer.data.len();
        self.error_bars(layer, faded(colour, if count > 12 { 0.55 } else { 1.0 }));
        let (radius, opacity) = if count > 300 {
            (2.0, 0.45)
        } else if count > 60 {
            (2.8, 0.8)
        } else {
            (3.8, 1.0)
        };
        for at in layer.data.iter().filter_map(|datum| self.visible(datum)) {
            self.pen.dot(at, radius, faded(colour, opacity));
        }
    }

    /// Only an end that is really there gets a cap, so an open or cut-off end can be told from a limit.
    fn error_bars(&self, layer: &Layer, colour: Colour) {
        let bar = |scale: &Scale, ends: Ends, place: &dyn Fn(f64, f64) -> Point| {
            let (from, to) = span(scale, ends);
            self.pen.line(&[place(from, 0.0), place(to, 0.0)], colour, 1.4, false);
            for end in [ends.0, ends.1].into_iter().flatten().filter(|end| scale.holds(*end)) {
                self.pen.line(&[place(scale.pixel(end), -3.0), place(scale.pixel(end), 3.0)], colour, 1.4, false);
            }
        };
        for datum in &layer.data {
            if let (Some(ends), Some(x)) = (datum.y_range, datum.x.filter(|x| self.x.holds(*x))) {
                bar(&self.y, ends, &|along, aside| (self.x.pixel(x) + aside, along));
            }
            if let (Some(ends), Some(y)) = (datum.x_range, datum.y.filter(|y| self.y.holds(*y))) {
                bar(&self.x, ends, &|along, aside| (along, self.y.pixel(y) + aside));
            }
        }
    }

    fn band(&self, layer: &Layer, colour: Colour) {
        let slice =
            |datum: &Datum| Some((self.x.pixel(datum.x.filter(|x| self.x.holds(*x))?), span(&self.y, datum.y_range?)));
        for run in layer.data.split(|datum| slice(datum).is_none()) {
            let mut slices: Vec<(f64, (f64, f64))> = run.iter().filter_map(slice).collect();
            if let [(x, ends)] = slices[..] {
                slices = vec![(x - 3.0, ends), (x + 3.0, ends)];
            }
            let lower = slices.iter().map(|(x, ends)| (*x, ends.0));
            let outline: Vec<Point> = lower.chain(slices.iter().rev().map(|(x, ends)| (*x, ends.1))).collect();
            self.pen.polygon(&outline, faded(colour, BAND_OPACITY));
        }
    }

    fn bars(&self, bars: &[(f64, f64, f64)], spacing: f64, direction: Direction, colour: Colour) {
        let (beside, along) = if direction == Direction::Up { (&self.x, &self.y) } else { (&self.y, &self.x) };
        for &(position, base, tip) in bars.iter().filter(|bar| beside.holds(bar.0)) {
            let centre = beside.pixel(position);
            let half = (beside.pixel(position + 0.38 * spacing) - centre).abs().clamp(0.5, 36.0);
            let corner = |aside: f64, length: f64| match direction {
                Direction::Up => (centre + aside, along.clamped(length)),
                Direction::Across => (along.clamped(length), centre + aside),
            };
            self.pen.rectangle(corner(-half, base), corner(half, tip), colour);
        }
    }

    fn guide(&self, layer: &Layer, datum: &Datum, colour: Colour) {
        let (left, right) = span(&self.x, datum.x_range.unwrap_or_default());
        let (low, high) = span(&self.y, datum.y_range.unwrap_or_default());
        if datum.x_range.or(datum.y_range).is_some() {
            self.pen.rectangle((left, low), (right, high), span_colour(layer, colour));
        } else if let Some(x) = datum.x.filter(|x| self.x.holds(*x)) {
            self.pen.line(&[(self.x.pixel(x), low), (self.x.pixel(x), high)], colour, 1.3, layer.dashed);
        } else if let Some(y) = datum.y.filter(|y| self.y.holds(*y)) {
            self.pen.line(&[(left, self.y.pixel(y)), (right, self.y.pixel(y))], colour, 1.3, layer.dashed);
        }
    }

    fn tiles(&self, layer: &Layer, colour: Colour) {
        let most = deepest_tile(layer).max(f64::MIN_POSITIVE);
        let whole = layer.data.iter().all(|datum| datum.z.is_none_or(|z| z.fract() == 0.0));
        let format = if whole || most >= 20.0 { Format::Count } else { Format::Fixed(2) };
        for datum in &layer.data {
            let (Some(x), Some(y), Some(z)) = (datum.x, datum.y, datum.z) else { continue };
            let (from, to) = (
                (self.x.clamped(x - 0.5), self.y.clamped(y - 0.5)),
                (self.x.clamped(x + 0.5), self.y.clamped(y + 0.5)),
            );
            self.pen.rectangle(from, to, tile_colour(colour, z / most));
            let room =
                (to.0 - from.0).abs() >= text::width(&format.text(most)) + 4.0 && (to.1 - from.1).abs() >= text::LINE;
            if room && z != 0.0 {
                let ink = if z / most > 0.65 { self.layout.theme.paper } else { self.layout.theme.ink };
                self.pen.text(&format.text(z), (self.x.pixel(x), self.y.pixel(y)), Align::Centre, ink);
            }
        }
    }

    /// Each label takes the first free place beside its point, or is left to the pointer and the figure's data table.
    fn labels(&self, figure: &Figure) {
        let labelled = || {
            figure
                .layers
                .iter()
                .flat_map(|layer| &layer.data)
                .filter_map(|datum| Some((datum.text.as_ref()?, self.visible(datum)?)))
        };
        let points: Vec<Point> = labelled().take(400).map(|(_, point)| point).collect();
        let dots = figure.layers.iter().filter(|layer| layer.mark == Mark::Points).flat_map(|layer| &layer.data);
        let dots = dots.filter(|datum| datum.text.is_none()).filter_map(|datum| self.visible(datum)).take(400);
        let mut taken: Vec<(Point, f64)> = dots.chain(points.clone()).map(|(x, y)| ((x - 3.0, y), 6.0)).collect();
        for (label, (x, y)) in labelled().take(400) {
            let width = text::width(label);
            let free = |&(left, middle): &Point| {
                let apart = |&((other, level), length): &(Point, f64)| {
                    // Two labels keep room for a wider face than the one that their widths assume.
                    let (gap, rise) = if length > 6.0 { (5.0, text::LINE) } else { (1.0, 8.0) };
                    left > other + length + gap || other > left + width + gap || (level - middle).abs() >= rise
                };
                let inside = left > self.x.start && left + width < self.layout.frame.width;
                inside && middle > self.layout.top() && middle < self.layout.bottom() - 6.0 && taken.iter().all(apart)
            };
            let places =
                [-9.0, 10.0, 0.0].into_iter().flat_map(|down| [(x + 5.0, y + down), (x - 5.0 - width, y + down)]);
            if let Some(at) = places.filter(|place| !is_nearer_another(*place, width, (x, y), &points)).find(free) {
                // Curves and error bars would otherwise run through the digits.
                self.pen.rectangle((at.0, at.1 - 6.0), (at.0 + width, at.1 + 5.0), faded(self.layout.theme.paper, 0.8));
                self.pen.text(label, at, Align::Left, self.layout.theme.muted);
                taken.push((at, width));
            }
        }
    }
}

/// Whether a label there would be read as another point's.
fn is_nearer_another((left, middle): Point, width: f64, own: Point, points: &[Point]) -> bool {
    let distance = |(x, y): Point| (x - x.clamp(left, left + width)).hypot(((y - middle).abs() - 5.0).max(0.0));
    points.iter().any(|point| distance(*point) < distance(own))
}
