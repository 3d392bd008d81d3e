//! The curve, densities, and series through time.

use super::analysis::{Analysis, Summary};
use super::curve::{Curve, Parameters};
use super::draws::Marginal;
use super::quantity::Quantity;
use crate::report::Format::{Count, Significant, Year};
use crate::report::{Axis, Datum, Figure, Layer, Tone};
use kernels::goals::outcome::median_recruits;

const GRID_STEPS: u8 = 80;
const ALTERNATIVES: usize = 30;

/// A value with the ends of its error bar, which are NaN when it has none.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ranged {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
}

impl Ranged {
    pub fn exact(value: f64) -> Self {
        Self { value, lower: f64::NAN, upper: f64::NAN }
    }

    /// The median and central interval.
    pub fn of(Marginal { sorted, .. }: &Marginal, level: f64) -> Self {
        let (lower, upper) = sorted.central(level);
        Self { value: sorted.median(), lower, upper }
    }
}

pub(crate) struct Brood {
    pub year: Option<i32>,
    pub spawners: Ranged,
    pub recruits: Ranged,
}

pub(crate) fn grid(reach: f64) -> impl Iterator<Item = f64> + Clone {
    (0..=GRID_STEPS).map(move |step| reach * f64::from(step) / f64::from(GRID_STEPS))
}

pub(crate) fn escapement_axis(reach: f64) -> Axis {
    Axis::new("Escapement (spawners)", Count).range(0.0, reach)
}

/// The median return of the best fit, or over the posterior.
pub(super) fn central_curve(analysis: &Analysis, reach: f64) -> Vec<(f64, f64)> {
    let draws: Vec<&Parameters> =
        analysis.best.as_ref().map_or_else(|| analysis.thinned(1000).collect(), |best| vec![best]);
    let curves: Vec<Curve> = draws.into_iter().map(|draw| analysis.conventions.median_curve(draw)).collect();
    grid(reach).map(|spawners| (spawners, median_recruits(&curves, spawners))).collect()
}

pub(crate) fn curve(analysis: &Analysis, broods: &[Brood], s_msy: f64, reach: f64, level: &str) -> Figure {
    let recruits = |draw: &Parameters, spawners| analysis.conventions.median_curve(draw).recruits(spawners);
    let alternatives = analysis
        .thinned(ALTERNATIVES)
        .flat_map(|draw| grid(reach).step_by(2).map(move |x| (x, recruits(draw, x))).chain([(reach, f64::NAN)]));
    let points = broods.iter().map(|Brood { year, spawners, recruits }| {
        let point = Datum::at(spawners.value, recruits.value).x_range(spawners.lower, spawners.upper);
        Datum { text: year.map(|year| year.to_string()), ..point.y_range(recruits.lower, recruits.upper) }
    });
    let tallest = |Brood { recruits, .. }: &Brood| recruits.upper.max(recruits.value).min(1.5 * recruits.value);
    let has_bars = broods.iter().any(|brood| brood.spawners.upper.is_finite() || brood.recruits.upper.is_finite());
    let caption = format!(
        "Each point is a brood year{}. The bold curve is the median return, and the faint ones are {} that also fit. \
         Yield is the height above the replacement line.",
        if has_bars { format!(", with its {level} interval") } else { String::new() },
        analysis.source()
    );
    let y = Axis::new("Return (fish)", Count).range(0.0, 1.1 * broods.iter().map(tallest).fold(0.0, f64::max));
    let model = analysis.conventions.model.title();
    Figure::new("curve", "Spawners and returns", caption, escapement_axis(reach), y)
        .layer(Layer::line("Plausible curves", alternatives).tone(Tone::Faint))
        .layer(Layer::line("Replacement", grid(reach).map(|x| (x, x))).tone(Tone::Ink).dashed())
        .layers((s_msy > 0.0 && s_msy < reach).then(|| Layer::x_rule("S_MSY", s_msy)))
        .layer(Layer::points("Brood years", points))
        .layer(Layer::line(format!("{model} curve"), central_curve(analysis, reach)))
}

/// `None` when the draws have no finite spread.
pub(crate) fn density(analysis: &Analysis, quantity: Quantity, summary: &Summary) -> Option<Figure> {
    let sorted = &summary.column.marginal.sorted;
    let ((first, third), (least, most)) = (sorted.central(0.5), sorted.central(0.998));
    let spread = third - first;
    if !(spread.is_finite() && spread > 0.0) {
        return None;
    }
    let (least, most) = (least.max(first - 4.0 * spread), most.min(third + 5.0 * spread));
    let draws = sorted.values();
    // Silverman's rule, for an Epanechnikov kernel.
    let width = 1.75 * spread * (draws.len() as f64).powf(-0.2);
    let height = |x: f64| {
        let near =
            &draws[draws.partition_point(|draw| *draw < x - width)..draws.partition_point(|draw| *draw < x + width)];
        near.iter().map(|draw| 0.75 * (1.0 - ((draw - x) / width).powi(2))).sum::<f64>()
    };
    let heights: Vec<(f64, f64)> = grid(most - least).map(|step| (least + step, height(least + step))).collect();
    let peak = heights.iter().map(|point| point.1).fold(0.0, f64::max);
    let caption =
        format!("How the {} of {} are spread. The line marks the estimate.", analysis.source(), quantity.symbol());
    let y = Axis::new("Density, relative to its peak", Significant(2)).from_zero();
    let title = format!("Density of {}", quantity.symbol());
    let figure = Figure::new(format!("density-{}", quantity.name()), title, caption, quantity.axis(), y)
        .group("Densities")
        .layer(Layer::band("Density", heights.iter().map(|&(x, height)| (x, 0.0, height / peak))))
        .layer(Layer::line("Density", heights.iter().map(|&(x, height)| (x, height / peak))));
    Some(figure.layers(summary.value.is_finite().then(|| Layer::x_rule("Estimate", summary.value))))
}

/// A line through the years, with a band where it has intervals. A gap in the years breaks the line.
pub(crate) fn through_time(title: &str, caption: &str, x: &str, y: Axis, series: &[(i32, Ranged)]) -> Figure {
    let mut line = Vec::new();
    let period = super::autoregression::period(&series.iter().map(|(year, _)| *year).collect::<Vec<_>>());
    for (at, (year, point)) in series.iter().enumerate() {
        if at > 0 && year - series[at - 1].0 > period {
            line.push((f64::from(year - 1), f64::NAN));
        }
        line.push((f64::from(*year), point.value));
    }
    let figure = Figure::new(title.to_lowercase().replace(' ', "-"), title, caption, Axis::new(x, Year), y);
    let bars =
        series.iter().map(|(year, point)| Datum::at(f64::from(*year), point.value).y_range(point.lower, point.upper));
    let band = series.iter().map(|(year, point)| (f64::from(*year), point.lower, point.upper));
    let is_banded = line.len() == series.len() && series.iter().all(|(_, point)| point.upper.is_finite());
    let spread = if is_banded { Layer::band(title, band) } else { Layer::points(title, bars) };
    figure.group("Through time").layers([spread, Layer::line(title, line)])
}
