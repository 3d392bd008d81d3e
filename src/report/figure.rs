//! A figure as data. `plot` draws it, and can also list it as a table.

use super::format::{Format, finite};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Figure {
    /// Unique in the report, and used for file names.
    pub name: String,
    pub title: String,
    /// What the figure shows, in a sentence or two. It is also the text alternative.
    pub caption: String,
    /// Figures of one group share a place on the page, with a chooser.
    pub group: Option<String>,
    /// Two number options that the page sets when the user drags across the plot.
    pub drag_sets: Option<(String, String)>,
    pub x: Axis,
    pub y: Axis,
    /// Drawn in order, so later layers are on top.
    pub layers: Vec<Layer>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Axis {
    /// With units.
    pub title: String,
    pub format: Format,
    pub log: bool,
    /// Where there are any, category `i` is at position `i`, counted from the left or the top.
    pub categories: Vec<String>,
    pub min: Option<f64>,
    pub max: Option<f64>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Layer {
    /// Layers with the same label share a colour and a legend entry. An empty label has no entry.
    pub label: String,
    pub mark: Mark,
    pub tone: Tone,
    pub dashed: bool,
    pub data: Vec<Datum>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Mark {
    /// A missing y breaks the line.
    Line,
    Points,
    /// Filled between the ends of each `y_range`.
    Band,
    /// From zero, and stacked on earlier bars. They lie flat when the y axis has categories.
    Bars,
    /// A line across the plot at x or y, or a shaded strip over `x_range` or `y_range`.
    Guide,
    /// Tiles one unit square, shaded by `z`.
    Tiles,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Tone {
    /// The next colour of the palette.
    Series,
    /// Black, or white on a dark page.
    Ink,
    /// Thin and grey, for context such as other years.
    Faint,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Datum {
    pub x: Option<f64>,
    pub y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<f64>,
    /// An error bar. A missing end is open, and runs to the edge of the plot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x_range: Option<Ends>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_range: Option<Ends>,
    /// Written beside the point where there is room.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

pub(crate) type Ends = (Option<f64>, Option<f64>);

impl Figure {
    pub fn new(
        name: impl Into<String>,
        title: impl Into<String>,
        caption: impl Into<String>,
        x: Axis,
        y: Axis,
    ) -> Self {
        let (name, title, caption) = (name.into(), title.into(), caption.into());
        Self { name, title, caption, group: None, drag_sets: None, x, y, layers: Vec::new() }
    }

    pub fn layer(self, layer: Layer) -> Self {
        self.layers([layer])
    }

    pub fn layers(mut self, layers: impl IntoIterator<Item = Layer>) -> Self {
        self.layers.extend(layers);
        self
    }

    pub fn group(self, group: &str) -> Self {
        Self { group: Some(group.into()), ..self }
    }

    pub fn drag_sets(self, lower: &str, upper: &str) -> Self {
        Self { drag_sets: Some((lower.into(), upper.into())), ..self }
    }
}

impl Axis {
    pub fn new(title: impl Into<String>, format: Format) -> Self {
        Self { title: title.into(), format, log: false, categories: Vec::new(), min: None, max: None }
    }

    pub fn categories(title: impl Into<String>, names: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { categories: names.into_iter().map(|name| name.to_string()).collect(), ..Self::new(title, Format::Count) }
    }

    pub fn log(self) -> Self {
        Self { log: true, ..self }
    }

    #[expect(clippy::wrong_self_convention, reason = "reads as the axis is described")]
    pub fn from_zero(self) -> Self {
        Self { min: Some(0.0), ..self }
    }

    /// Fixes the ends, which otherwise fit the data. What falls outside is cut off.
    pub fn range(self, min: f64, max: f64) -> Self {
        Self { min: finite(min), max: finite(max), ..self }
    }
}

impl Datum {
    pub fn at(x: f64, y: f64) -> Self {
        Self { x: finite(x), y: finite(y), ..Self::default() }
    }

    pub fn x_range(self, lower: f64, upper: f64) -> Self {
        Self { x_range: ends(lower, upper), ..self }
    }

    pub fn y_range(self, lower: f64, upper: f64) -> Self {
        Self { y_range: ends(lower, upper), ..self }
    }

    pub fn text(self, text: impl ToString) -> Self {
        Self { text: Some(text.to_string()), ..self }
    }
}

fn ends(lower: f64, upper: f64) -> Option<Ends> {
    (!lower.is_nan() && !upper.is_nan()).then(|| (finite(lower), finite(upper)))
}

impl From<(f64, f64)> for Datum {
    fn from((x, y): (f64, f64)) -> Self {
        Self::at(x, y)
    }
}

impl Layer {
    fn new(label: impl Into<String>, mark: Mark, data: impl IntoIterator<Item = impl Into<Datum>>) -> Self {
        let tone = if mark == Mark::Guide { Tone::Ink } else { Tone::Series };
        Self { label: label.into(), mark, tone, dashed: false, data: data.into_iter().map(Into::into).collect() }
    }

    pub fn line(label: impl Into<String>, data: impl IntoIterator<Item = impl Into<Datum>>) -> Self {
        Self::new(label, Mark::Line, data)
    }

    pub fn points(label: impl Into<String>, data: impl IntoIterator<Item = impl Into<Datum>>) -> Self {
        Self::new(label, Mark::Points, data)
    }

    pub fn bars(label: impl Into<String>, data: impl IntoIterator<Item = impl Into<Datum>>) -> Self {
        Self::new(label, Mark::Bars, data)
    }

    /// From `(x, lower, upper)`.
    pub fn band(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self::new(
            label,
            Mark::Band,
            data.into_iter().map(|(x, lower, upper)| Datum::at(x, f64::NAN).y_range(lower, upper)),
        )
    }

    /// From `(x, y, z)`. The label names `z`.
    pub fn tiles(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self::new(label, Mark::Tiles, data.into_iter().map(|(x, y, z)| Datum { z: finite(z), ..Datum::at(x, y) }))
    }

    pub fn x_rule(label: impl Into<String>, x: f64) -> Self {
        Self::new(label, Mark::Guide, [(x, f64::NAN)])
    }

    pub fn y_rule(label: impl Into<String>, y: f64) -> Self {
        Self::new(label, Mark::Guide, [(f64::NAN, y)])
    }

    pub fn x_span(label: impl Into<String>, lower: f64, upper: f64) -> Self {
        Self::new(label, Mark::Guide, [Datum::default().x_range(lower, upper)])
    }

    pub fn y_span(label: impl Into<String>, lower: f64, upper: f64) -> Self {
        Self::new(label, Mark::Guide, [Datum::default().y_range(lower, upper)])
    }

    pub fn tone(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}
