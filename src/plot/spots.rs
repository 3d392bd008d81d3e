//! Where each mark is and what it says, for pointing at it or stepping to it by keyboard.

use super::layout::Layout;
use super::scale::{self, Direction, Scale};
use crate::report::Format;
use crate::report::figure::{Axis, Datum, Ends, Figure, Layer, Mark, Tone};
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Spot {
    /// Its layer's place among those drawn.
    layer: usize,
    /// Left, top, right and bottom, in CSS pixels.
    area: [f64; 4],
    /// Added to its distance from the pointer, so that a point wins over the line or band beneath it.
    handicap: f64,
    /// Its name, which may be empty, and then its values.
    lines: Vec<String>,
}

pub(crate) fn spots(figure: &Figure, layout: &Layout) -> Vec<Spot> {
    let bars = scale::stacked_bars(figure);
    let half = 0.38 * scale::bar_spacing(&bars);
    let mut spots = Vec::new();
    for (at, (layer, bars)) in figure.layers.iter().zip(&bars).enumerate() {
        let mut bars = bars.iter();
        for datum in &layer.data {
            let about =
                |centre: Option<f64>, half: f64| centre.map(|centre| (Some(centre - half), Some(centre + half)));
            let (across, up) = match layer.mark {
                Mark::Line | Mark::Points => (about(datum.x, 0.0), about(datum.y, 0.0)),
                Mark::Band => (about(datum.x, 0.0), datum.y_range),
                Mark::Tiles => (about(datum.x, 0.5), about(datum.y, 0.5)),
                Mark::Guide => {
                    let extent = |range: Option<Ends>, at| Some(range.or(about(at, 0.0)).unwrap_or_default());
                    (extent(datum.x_range, datum.x), extent(datum.y_range, datum.y))
                }
                Mark::Bars => {
                    let Some(&(position, base, tip)) = datum.x.and(datum.y).and_then(|_| bars.next()) else { continue };
                    let (beside, along) =
                        (about(Some(position), half), Some((Some(base.min(tip)), Some(base.max(tip)))));
                    if scale::bar_direction(figure) == Direction::Up { (beside, along) } else { (along, beside) }
                }
            };
            if let (Some([left, right]), Some([top, bottom])) = (pixels(&layout.x, across), pixels(&layout.y, up)) {
                let (area, lines) = ([left, top, right, bottom], lines(figure, layer, datum));
                spots.push(Spot { layer: at, area, handicap: handicap(layer, datum), lines });
            }
        }
    }
    spots
}

/// `None` when nothing of it is inside the plot.
fn pixels(scale: &Scale, ends: Option<Ends>) -> Option<[f64; 2]> {
    let (lower, upper) = ends.map(|(lower, upper)| (lower.unwrap_or(scale.min), upper.unwrap_or(scale.max)))?;
    let (one, other) = (scale.clamped(lower), scale.clamped(upper));
    (scale.holds(lower.max(scale.min)) && scale.holds(upper.min(scale.max))).then(|| [one.min(other), one.max(other)])
}

fn handicap(layer: &Layer, datum: &Datum) -> f64 {
    match layer.mark {
        Mark::Points => 0.0,
        Mark::Guide if datum.x_range.or(datum.y_range).is_some() => 30.0,
        Mark::Line if layer.tone == Tone::Faint => 24.0,
        Mark::Band => 20.0,
        _ => 8.0,
    }
}

fn lines(figure: &Figure, layer: &Layer, datum: &Datum) -> Vec<String> {
    let along = |axis: &Axis, value: Option<f64>, range: Option<Ends>| {
        let text = |value: f64| axis.categories.get(value.round() as usize).cloned().unwrap_or(axis.format.text(value));
        // A strip over some years is drawn half a year wider each way.
        let inward = if layer.mark == Mark::Guide && axis.format == Format::Year { 0.49 } else { 0.0 };
        let range = range.map(|(lower, upper)| {
            [lower.map(|end| end + inward), upper.map(|end| end - inward)]
                .map(|end| end.map_or("no limit".into(), text))
                .join(" to ")
        });
        let said = match (value.map(text), range) {
            (Some(value), Some(range)) => format!("{value} ({range})"),
            (value, range) => value.or(range)?,
        };
        Some(if axis.title.is_empty() { said } else { format!("{}: {said}", axis.title) })
    };
    let names = [Some(&layer.label), datum.text.as_ref()].into_iter().flatten().filter(|name| !name.is_empty());
    let mut lines = vec![names.cloned().collect::<Vec<_>>().join(", ")];
    lines.extend(along(&figure.x, datum.x, datum.x_range));
    lines.extend(along(&figure.y, datum.y, datum.y_range));
    lines.extend(datum.z.map(|z| format!("Value: {}", Format::Count.text(z))));
    lines
}
