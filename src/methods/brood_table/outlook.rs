//! The report of the forecasts.

use super::forecast::{Forecast, History, Model};
use crate::report::Format::{Count, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Shown, Tone};
use crate::stats::interval::Interval;

/// A best model that has missed by more than this on average is a poor guide.
const POOR: f64 = 0.3;

/// Returns a clause for the summary.
pub(super) fn write(report: &mut Report, history: &History, year: i32) -> Option<String> {
    let forecasts = history.forecasts(year);
    let Some(best) = forecasts.first() else {
        report.note("There are too few years for a forecast.");
        return None;
    };
    let level_text = report.level_text();
    let columns = [
        "Rank",
        "Model",
        "Forecast",
        "Lower",
        "Upper",
        "Mean absolute error",
        "Mean error",
        "Root mean square error",
        "Years tested",
    ];
    let mut totals = ResultTable::new("forecast", format!("Forecast of the {year} run"), columns).note(format!(
        "Each model forecast past years from the years before them alone. Those errors rank it and give its {level_text} prediction interval."
    ));
    let mut by_age = ResultTable::new(
        "forecast_by_age",
        format!("Forecast of the {year} run by age"),
        ["Model", "Age", "Forecast", "Lower", "Upper", "From"],
    )
    .note("The recent average stands in for an age whose younger sibling is absent, scarce or has too short a record.");
    for (forecast, rank) in forecasts.iter().zip(1..) {
        let model = forecast.model;
        let estimate = |name, label, value, interval: Option<Interval>| {
            interval
                .into_iter()
                .fold(Reported::new(name, label, value, Count), Reported::with_interval)
                .key("year", year)
                .key("model", model.name())
        };
        let cells = |value, interval: Option<Interval>| {
            [Some(value), interval.map(|ends| ends.lower), interval.map(|ends| ends.upper)].map(|fish| Count.cell(fish))
        };
        let error = forecast.mean_absolute_percent_error();
        report.add(estimate("forecast", "Forecast run", forecast.total, forecast.interval).rough().headline(rank == 1));
        if let Some(error) = error {
            report.add(
                Reported::new("forecast_error", "Mean forecast error", error, Percent(0))
                    .key("model", model.name())
                    .headline(rank == 1),
            );
        }
        let errors = [
            Percent(0).cell(error),
            Percent(0).cell(forecast.mean_error(|forecast, actual| forecast / actual - 1.0)),
            Count.cell(forecast.mean_error(|forecast, actual| (forecast - actual).powi(2)).map(f64::sqrt)),
            Count.cell(forecast.record.len() as f64),
        ];
        totals.push(
            [Count.cell(error.map(|_| f64::from(rank))), Cell::text(model.title())]
                .into_iter()
                .chain(cells(forecast.total, forecast.interval))
                .chain(errors),
        );
        for age in &forecast.ages {
            report.add(estimate("forecast_at_age", "Forecast at age", age.value, age.interval).key("age", age.age));
            by_age.push(
                [Cell::text(model.title()), Cell::text(age.age)]
                    .into_iter()
                    .chain(cells(age.value, age.interval))
                    .chain([Cell::text(age.by.title())]),
            );
        }
    }
    report.tables.extend([totals, by_age.folded()]);
    report.figures.push(figure(history, &forecasts, year, &level_text));
    let terms: Vec<String> =
        best.ages.iter().map(|age| format!("{} (age {})", Count.text(age.value), age.age)).collect();
    report.step(
        format!("{} for {year}", best.model.title()),
        format!("{} = {}", terms.join(" + "), Count.text(best.total)),
    );
    match best.mean_absolute_percent_error() {
        None => report.warn(
            "There are too few years to test the forecasts, so they are not ranked and their totals have no interval.",
        ),
        Some(error) if error > POOR => report.warn(format!(
            "Even the best forecast has missed by {} on average. Rely on its interval.",
            Percent(0).text(error)
        )),
        Some(_) => {}
    }
    let Shown { value, interval, .. } = report.card("forecast");
    let range = interval.map(|limits| format!(" ({level_text} interval {limits})"));
    Some(format!("the {year} run is forecast at about {value} fish{}", range.unwrap_or_default()))
}

fn figure(history: &History, forecasts: &[Forecast], year: i32, level_text: &str) -> Figure {
    let first = history.runs.values().filter_map(|run| run.keys().next()).min().copied().unwrap_or(year);
    let actual = (first..year).map(|past| (f64::from(past), history.total(past).unwrap_or(f64::NAN)));
    let layers = |forecast: &Forecast| {
        let shift = 0.25 * (forecast.model as usize as f64 - Model::Regression as usize as f64);
        let next = forecast.interval.iter().fold(Datum::at(f64::from(year) + shift, forecast.total), |point, ends| {
            point.y_range(ends.lower, ends.upper)
        });
        let past = forecast.record.iter().map(|(past, forecast, _)| (f64::from(*past), *forecast));
        [Layer::line(forecast.model.title(), past).dashed(), Layer::points(forecast.model.title(), [next])]
    };
    let caption = format!(
        "Dashed lines are what each model would have forecast a year ahead. The points are its forecast for {year}, with the {level_text} prediction interval."
    );
    Figure::new(
        "forecast",
        "Forecasts against the run",
        caption,
        Axis::new("Year", Year),
        Axis::new("Total run (fish)", Count).from_zero(),
    )
    .layer(Layer::line("Actual run", actual).tone(Tone::Ink))
    .layers(forecasts.iter().flat_map(layers))
}
