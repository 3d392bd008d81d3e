//! The run series, and observed against fitted.

use super::estimator::Fit;
use super::parameter::Parameter;
use crate::error::Result;
use crate::order::Order;
use crate::report::Format::{Count, Percent, Year};
use crate::report::{Axis, Datum, Figure, Layer, Report, Tone};
use kernels::reconstruction::model::{Observation, Source};
use table::{Row, Table};

const FITS: &str = "Observed and fitted";

pub(super) fn all(fit: &Fit, parameters: &[Parameter], level: f64, level_text: &str) -> Vec<Figure> {
    let series = |name: &str, title: &str, y: Axis, which: usize| {
        let points = fit.model.years.iter().zip(parameters).enumerate().map(|(at, (year, run))| {
            let (value, _, interval) = run.with_harvest(year, fit.harvest_error(at), level)[which];
            Datum::at(year.year.into(), value).y_range(interval.lower, interval.upper)
        });
        let caption =
            format!("Each point is a year's estimate, and its bar the {level_text} profile-likelihood interval.");
        Figure::new(name, title, caption, Axis::new("Year", Year), y.from_zero())
            .layer(Layer::points(format!("Estimate and {level_text} interval"), points))
    };
    let mut runs = series("runs", "Total run", Axis::new("Total run (fish)", Count), 0);
    let totals = observed(fit, Source::Total);
    if !totals.is_empty() {
        runs = runs.layer(Layer::points("Independent estimate", totals).tone(Tone::Ink));
    }
    let escapement = Axis::new("Escapement (fish)", Count);
    let rate = Axis::new("Share of the run harvested", Percent(0));
    let mut figures =
        vec![runs, series("escapement", "Escapement", escapement, 1), series("harvest-rate", "Harvest rate", rate, 2)];
    figures.extend((0..fit.model.indices.len()).map(|index| index_fit(fit, index)));
    figures.extend(catch_fit(fit));
    figures
}

/// Draws other studies' runs over these.
pub(super) fn overlay(report: &mut Report, comparisons: Option<&Table>) -> Result<()> {
    const MOST_SERIES: usize = 6;
    let (Some(table), Some(figure)) = (comparisons, report.figures.iter_mut().find(|one| one.name == "runs")) else {
        return Ok(());
    };
    if table.others().len() > MOST_SERIES {
        return Err(table.error(format!("It has more than {MOST_SERIES} series."), "Keep those that matter most."));
    }
    let mut rows = table.rows().map(|row| Ok((row.need("year", Row::year)?, row))).collect::<Result<Vec<_>>>()?;
    rows.order_by_key(|(year, _)| *year);
    for name in table.others() {
        let runs = || rows.iter().map(|(year, row)| (f64::from(*year), row.number(name).unwrap_or(f64::NAN)));
        figure.layers.extend([Layer::line(name, runs()), Layer::points(name, runs())]);
    }
    Ok(())
}

fn observed(fit: &Fit, source: Source) -> Vec<(f64, f64)> {
    let point = |one: &Observation| (fit.model.years[one.year].year.into(), one.observed);
    fit.model.observations.iter().filter(|one| one.source == source).map(point).collect()
}

fn index_fit(fit: &Fit, index: usize) -> Figure {
    let (name, at) = (&fit.model.indices[index], &fit.best.at);
    let ln_scaler = at[fit.model.scalers().start + index];
    let fitted = fit
        .model
        .years
        .iter()
        .zip(at)
        .map(|(year, ln_escapement)| (f64::from(year.year), (ln_escapement - ln_scaler).exp()));
    let caption = format!("The counts at {name}, and the estimated escapement divided by that index's scaler.");
    let y = Axis::new("Count (fish)", Count).from_zero();
    Figure::new(
        format!("index-{}", index + 1),
        format!("Observed and fitted: {name}"),
        caption,
        Axis::new("Year", Year),
        y,
    )
    .group(FITS)
    .layers([Layer::line("Fitted", fitted), Layer::points("Observed", observed(fit, Source::Index(index)))])
}

fn catch_fit(fit: &Fit) -> Option<Figure> {
    let mut strata = vec![Vec::new(); fit.model.strata.len()];
    fit.model.residuals(&fit.best.at, |observation, residual| {
        if let Source::Catch { stratum, .. } = observation.source {
            strata[stratum].push((observation.observed / residual.value.exp(), observation.observed));
        }
    });
    let fitted = || strata.iter().flatten().map(|(fitted, _)| *fitted);
    let ends = [fitted().reduce(f64::min)?, fitted().reduce(f64::max)?];
    let [x, y] = ["Fitted catch (fish)", "Observed catch (fish)"].map(|title| Axis::new(title, Count).log());
    let weeks = strata.into_iter().zip(&fit.model.strata).map(|(points, name)| Layer::points(name, points));
    let caption = "Each point is one week. Points on the line are fitted exactly.";
    let exact = Layer::line("Exact fit", ends.map(|end| (end, end))).tone(Tone::Ink).dashed();
    Some(
        Figure::new("catch", "Observed and fitted: weekly catch", caption, x, y).group(FITS).layer(exact).layers(weeks),
    )
}
