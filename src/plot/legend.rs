//! The legend, in rows above the plot.

use super::pen::{Align, Pen, Point};
use super::text;
use super::theme::{BAND_OPACITY, Colour, deepest_tile, faded, span_colour, tile_colour};
use crate::report::Format;
use crate::report::figure::{Figure, Layer, Mark};

const KEY_WIDTH: f64 = 22.0;

pub(super) struct Entry {
    pub at: Point,
    label: String,
    /// Layers that share a label are drawn over each other in one key.
    keys: Vec<Key>,
}

enum Key {
    Line { colour: Colour, dashed: bool },
    Dot(Colour),
    Patch(Colour),
}

pub(super) fn arrange(figure: &Figure, colours: &[Colour], width: f64, top: f64) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for (layer, &colour) in
        figure.layers.iter().zip(colours).filter(|(layer, _)| !layer.label.is_empty() && !layer.data.is_empty())
    {
        for (label, key) in keys(layer, colour) {
            match entries.iter_mut().find(|entry| entry.label == label) {
                Some(entry) if entry.keys.len() < 4 => entry.keys.push(key),
                Some(_) => {}
                None => entries.push(Entry { at: (0.0, 0.0), label, keys: vec![key] }),
            }
        }
    }
    entries.truncate(48);
    let (mut x, mut y) = (8.0, top + 10.0);
    for entry in &mut entries {
        entry.label = text::shorten(&entry.label, width - KEY_WIDTH - 22.0);
        let needed = KEY_WIDTH + 6.0 + text::width(&entry.label);
        if x + needed > width - 4.0 {
            (x, y) = (8.0, y + 19.0);
        }
        entry.at = (x, y);
        x += needed + 16.0;
    }
    entries
}

fn keys(layer: &Layer, colour: Colour) -> Vec<(String, Key)> {
    let key = match layer.mark {
        Mark::Tiles => {
            let most = deepest_tile(layer);
            let step = |part: f64, lead: &str| {
                (format!("{lead}{}", Format::Significant(2).text(part * most)), Key::Patch(tile_colour(colour, part)))
            };
            return vec![step(0.0, &format!("{}: ", layer.label)), step(0.5, ""), step(1.0, "")];
        }
        Mark::Points => Key::Dot(colour),
        Mark::Bars => Key::Patch(colour),
        Mark::Band => Key::Patch(faded(colour, BAND_OPACITY)),
        Mark::Guide if layer.data.iter().any(|datum| datum.x_range.or(datum.y_range).is_some()) => {
            Key::Patch(span_colour(layer, colour))
        }
        Mark::Line | Mark::Guide => Key::Line { colour, dashed: layer.dashed },
    };
    vec![(layer.label.clone(), key)]
}

pub(super) fn draw(pen: &dyn Pen, entries: &[Entry], ink: Colour) {
    for Entry { at: (x, y), label, keys } in entries {
        for key in keys {
            match *key {
                Key::Line { colour, dashed } => pen.line(&[(*x, *y), (x + KEY_WIDTH, *y)], colour, 2.0, dashed),
                Key::Dot(colour) => pen.dot((x + KEY_WIDTH / 2.0, *y), 3.5, colour),
                Key::Patch(colour) => pen.rectangle((*x, y - 6.0), (x + KEY_WIDTH, y + 6.0), colour),
            }
        }
        pen.text(label, (x + KEY_WIDTH + 6.0, *y), Align::Left, ink);
    }
}
