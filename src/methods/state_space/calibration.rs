//! Reading the pairs that calibrate a sonar, and reporting what they show.

use crate::error::Result;
use crate::fishery::goals::figures::Ranged;
use crate::order::Order;
use crate::report::{Axis, Cell, Datum, Figure, Format, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::interval::Interval;
use crate::stats::scalar::root;
use kernels::state_space::calibration::{Calibration, VAGUE_PRECISION};
use statrs::distribution::{ContinuousCDF, Normal};
use table::{Row, Table};

pub(super) fn read(table: &Table) -> Result<Calibration> {
    if !(3..=200).contains(&table.rows().len()) {
        return Err(table.error("A calibration takes 3 to 200 pairs.", "Change the rows, or remove the table."));
    }
    let pair = |row: Row| {
        let positive = |column| match row.need(column, Row::number)? {
            0.0 => {
                Err(row.error(column, "A calibration cannot use a zero.", "Remove the row.").offering(row.skipping()))
            }
            value => Ok(value),
        };
        let (sonar, reference) = (positive("sonar")?, positive("reference")?);
        Ok(((sonar / reference).ln(), (row.se("reference").unwrap_or(0.0) / reference).powi(2).ln_1p()))
    };
    let mut pairs: Vec<(f64, f64)> = table.rows().map(pair).collect::<Result<_>>()?;
    // Sums in another order round differently, which would send the chains another way.
    pairs.order_by(|one, other| one.0.total_cmp(&other.0));
    Ok(Calibration(pairs))
}

/// The posteriors of q and σ from the pairs alone, by quadrature over ln σ.
fn posterior(calibration: &Calibration, level: f64) -> [Ranged; 2] {
    const STEP: f64 = 0.01;
    let (shape, rate) = VAGUE_PRECISION;
    let grid: Vec<f64> = (-500..500).map(|step| f64::from(step) * STEP).collect();
    let ln_weight = |ln_sigma: &f64| {
        let variance = (2.0 * ln_sigma).exp();
        calibration.ln_likelihood(variance).0 - 2.0 * shape * ln_sigma - rate / variance
    };
    let peak = grid.iter().map(ln_weight).fold(f64::NEG_INFINITY, f64::max);
    let weights: Vec<f64> = grid.iter().map(|point| (ln_weight(point) - peak).exp()).collect();
    let summarise = |below: &dyn Fn(f64, f64) -> f64| {
        let share_below = |x: f64| {
            let parts = grid.iter().zip(&weights).map(|(ln_sigma, weight)| weight * below(x, *ln_sigma));
            parts.sum::<f64>() / weights.iter().sum::<f64>()
        };
        let [value, lower, upper] = [0.5, (1.0 - level) / 2.0, (1.0 + level) / 2.0]
            .map(|share| root((-50.0, -share), (50.0, 1.0 - share), 1e-7, |x| share_below(x) - share).exp());
        Ranged { value, lower, upper }
    };
    [
        summarise(&|x, ln_sigma| {
            let (ln_q, information) = calibration.ln_q((2.0 * ln_sigma).exp());
            Normal::standard().cdf((x - ln_q) * information.sqrt())
        }),
        summarise(&|x, ln_sigma| ((x - ln_sigma) / STEP + 0.5).clamp(0.0, 1.0)),
    ]
}

pub(super) fn write(calibration: &Calibration, report: &mut Report, pairs: &Table, level: f64) {
    let [ratio, error] = posterior(calibration, level);
    report.figures.push(scatter(pairs, ratio.value, level, &report.level_text()));
    let mut table = ResultTable::new("calibration", "Sonar calibration", ["Quantity", "Median", "Lower", "Upper"])
        .note("From the calibration pairs alone. The fit takes their error, but does not rescale the counts by q.");
    for (name, label, Ranged { value, lower, upper }) in
        [("calibration_ratio", "Sonar over reference, q", ratio), ("calibration_sigma", "Sonar error, σ", error)]
    {
        let interval = Interval::new((lower, upper), "posterior percentiles");
        report.add(Reported::new(name, label, value, Format::Fixed(3)).with_interval(interval));
        table.push([Cell::text(label)].into_iter().chain([value, lower, upper].map(|x| Format::Fixed(3).cell(x))));
    }
    report.tables.push(table);
    if !(ratio.lower..=ratio.upper).contains(&1.0) {
        report.warn(format!(
            "The sonar reads about {} times the reference, and the model takes it as unbiased. Numbers of fish \
                 here are in the sonar's terms.",
            Format::Fixed(2).text(ratio.value)
        ));
    }
}

fn scatter(pairs: &Table, ratio: f64, level: f64, level_text: &str) -> Figure {
    let point = |row: Row| {
        let reference = row.number("reference")?;
        let ends = Interval::lognormal(reference, row.se("reference").unwrap_or(0.0), level);
        Some(Datum::at(reference, row.number("sonar")?).x_range(ends.lower, ends.upper))
    };
    let points: Vec<Datum> = pairs.rows().filter_map(point).collect();
    let most = 1.1 * points.iter().flat_map(|point| [point.x, point.y]).flatten().fold(0.0, f64::max);
    let [x, y] = ["Reference (fish)", "Sonar (fish)"].map(|title| Axis::new(title, Format::Count).from_zero());
    let caption = format!("Each point is one run measured both ways, with the reference's {level_text} interval.");
    Figure::new("calibration", "Sonar against the reference", caption, x, y).layers([
        Layer::line("Agreement", [(0.0, 0.0), (most, most)]).tone(Tone::Ink).dashed(),
        Layer::points("Runs", points),
        Layer::line("Fitted ratio, q", [(0.0, 0.0), (most, ratio * most)]),
    ])
}
