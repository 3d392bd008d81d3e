//! Colours. The series start with Okabe and Ito's set, which colour-blind readers can tell apart.

use crate::report::figure::{Figure, Layer, Tone};
use plotters::style::RGBAColor;

pub(super) type Colour = RGBAColor;

pub(super) struct Theme {
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub faint: Colour,
    pub grid: Colour,
    series: [u32; 12],
}

const fn rgb(hex: u32) -> Colour {
    RGBAColor((hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 1.0)
}

pub(super) fn faded(RGBAColor(red, green, blue, alpha): Colour, by: f64) -> Colour {
    RGBAColor(red, green, blue, alpha * by)
}

pub(super) static LIGHT: Theme = Theme {
    paper: rgb(0xffffff),
    ink: rgb(0x17252e),
    muted: rgb(0x4d5d68),
    faint: rgb(0xaab4bc),
    grid: rgb(0xe6eaed),
    series: [
        0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x999933, 0x882255, 0x44aa99, 0x777777,
        0xddcc77,
    ],
};

pub(super) static DARK: Theme = Theme {
    paper: rgb(0x16222a),
    ink: rgb(0xe8eef2),
    muted: rgb(0xa9b8c2),
    faint: rgb(0x5a6a75),
    grid: rgb(0x293841),
    series: [
        0x56b4e9, 0xf08a3c, 0x2ec49a, 0xe096bf, 0xf0d442, 0x3f8fd0, 0xa99cf0, 0xb5b55a, 0xd0608f, 0x8fd8cc, 0xaaaaaa,
        0xeee0a8,
    ],
};

impl Theme {
    /// One colour for each layer. A layer with no label takes the colour of the series before it.
    pub fn colours(&self, figure: &Figure) -> Vec<Colour> {
        let (mut labels, mut series, mut colours) = (Vec::new(), 0, Vec::new());
        for Layer { label, tone, .. } in &figure.layers {
            if *tone == Tone::Series && !label.is_empty() {
                series = labels.iter().position(|seen| *seen == label).unwrap_or(labels.len());
                if series == labels.len() {
                    labels.push(label);
                }
            }
            colours.push(match tone {
                Tone::Ink => self.ink,
                Tone::Faint => self.faint,
                Tone::Series => rgb(self.series[series % self.series.len()]),
            });
        }
        colours
    }
}

pub(super) const BAND_OPACITY: f64 = 0.22;

pub(super) fn span_colour(layer: &Layer, colour: Colour) -> Colour {
    faded(colour, if layer.tone == Tone::Ink { 0.09 } else { BAND_OPACITY })
}

pub(super) fn tile_colour(colour: Colour, depth: f64) -> Colour {
    faded(colour, 0.04 + 0.96 * depth.clamp(0.0, 1.0))
}

pub(super) fn deepest_tile(layer: &Layer) -> f64 {
    layer.data.iter().filter_map(|datum| datum.z).fold(0.0, f64::max)
}
