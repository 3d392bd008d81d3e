//! The regression of past runs on their CPUE, and plots of past projections' errors.

use super::calibration::Hindcast;
use super::curve::PastYear;
use super::past_runs::{METHODS, Projected};
use crate::order::distinct;
use crate::report::Format::{Count, Day, Fixed, PValue, Percent, Significant};
use crate::report::{Axis, Datum, Figure, Layer, Report, Reported, Tone};
use crate::stats::regression::Regression;
use crate::stats::summary::mean;
use std::collections::BTreeMap;

const GROUP: &str = "Errors in past projections";

/// ln(total run) on the unadjusted final CPUE.
pub(super) fn regression(report: &mut Report, runs: &BTreeMap<i32, f64>, curves: &[PastYear]) {
    let pair = |one: &PastYear| Some((one.year, one.final_cpue?, *runs.get(&one.year)?));
    let pairs: Vec<(i32, f64, f64)> = curves.iter().filter_map(pair).collect();
    let (x, y): (Vec<f64>, Vec<f64>) = pairs.iter().map(|(_, cpue, run)| (*cpue, run.ln())).unzip();
    let Some(fit) = Regression::fit(&x, &y) else {
        return report.note("Under three years have both a total run and a final CPUE, so there is no regression.");
    };
    let slope = Reported::new("run_on_cpue_slope", "Slope of ln run on CPUE", fit.slope, Significant(3));
    report.add(slope.with_se(fit.slope_se()));
    report.add(Reported::new("run_on_cpue_r_squared", "R² of ln run on CPUE", fit.r_squared(), Fixed(2)));
    report.add(Reported::new("run_on_cpue_p_value", "p-value of that slope", fit.p_value(), PValue));
    let caption = format!(
        "The final CPUE explains {} of the variation in the log of the run over these {} years (p-value {}).",
        Percent(0).text(fit.r_squared()),
        pairs.len(),
        PValue.text(fit.p_value())
    );
    let ends = [f64::min, f64::max].map(|end| x.iter().copied().fold(x[0], end));
    let axes = (Axis::new("Final CPUE (index points)", Count), Axis::new("Total run (fish)", Count).log());
    report.figures.push(Figure::new("run-on-cpue", "Total run against final CPUE", caption, axes.0, axes.1).layers([
        Layer::points("Years", pairs.iter().map(|(year, cpue, run)| Datum::at(*cpue, *run).text(year))),
        Layer::line("Regression", ends.map(|cpue| (cpue, fit.predict(cpue).exp()))).tone(Tone::Ink),
    ]));
}

/// The mean on each day, where there is more than one day.
fn by_day(label: &str, errors: &mut dyn Iterator<Item = (i32, f64)>) -> Option<Layer> {
    let mut days: BTreeMap<i32, Vec<f64>> = BTreeMap::new();
    errors.filter(|(_, error)| error.is_finite()).for_each(|(day, error)| days.entry(day).or_default().push(error));
    (days.len() > 1).then(|| Layer::line(label, days.iter().map(|(day, errors)| (f64::from(*day), mean(errors)))))
}

/// `years` has one projection for each year.
pub(super) fn errors(all: &[Projected], years: &[&Projected], hindcasts: &[Hindcast]) -> Vec<Figure> {
    let mut figures = Vec::new();
    let mut add = |name: &str, title: &str, caption: &str, [x, y]: [Axis; 2], mut layers: Vec<Layer>| {
        layers.retain(|layer| layer.data.iter().any(|point| point.y.is_some()));
        let figure = Figure::new(name, title, caption, x, y).group(GROUP).layer(Layer::y_rule("", 0.0).dashed());
        figures.extend((!layers.is_empty()).then(|| figure.layers(layers)));
    };
    let (date, error) = (|| Axis::new("Date of the projection", Day), |title: &str| Axis::new(title, Percent(0)));
    let of_run = |method: usize| {
        let label = format!("Total run, {}", METHODS[method].1.to_lowercase());
        by_day(&label, &mut all.iter().filter_map(|one| Some((one.day?, one.error(method)))))
    };
    let of_cpue = by_day(
        "Final CPUE, best-fit curve",
        &mut hindcasts.iter().map(|one| (one.day, one.best_fit / one.actual - 1.0)),
    );
    let caption = "The mean error over past years. Above zero, projections ran high. The axis stops at 200%.";
    let lines = (0..METHODS.len()).filter_map(of_run).chain(of_cpue).collect();
    add("errors-by-date", "Error by date", caption, [date(), error("Mean error").range(-0.5, 2.0)], lines);

    let timing = by_day("", &mut hindcasts.iter().map(|one| (one.day, one.days_late)));
    let caption = "How many days later the best-fit curve was than the season turned out to be, on average.";
    add(
        "timing-errors",
        "Timing error by date",
        caption,
        [date(), Axis::new("Days late", Fixed(1))],
        timing.into_iter().collect(),
    );

    // The agency's own projections where they are given, and otherwise those by its method.
    let method = usize::from(all.iter().all(|one| one.runs[0].is_nan()));
    let days: Vec<Option<i32>> = distinct(all.iter().map(|one| one.day)).into_iter().collect();
    let period = |days: &[Option<i32>]| {
        let ends = distinct(days.first().into_iter().chain(days.last()).flatten());
        let label: Vec<String> = ends.into_iter().map(|day| Day.text((*day).into())).collect();
        let own = all.iter().filter(|one| days.contains(&one.day));
        Layer::points(label.join(" to "), own.map(|one| (one.run, one.error(method))))
    };
    let (caption, periods) =
        ("Each point is one projection of one year's run.", days.chunks(days.len().div_ceil(3).max(1)));
    let axes = [Axis::new("Total run (fish)", Count), error("Error")];
    add("errors-by-run", "Error against the size of the run", caption, axes, periods.map(period).collect());

    let point = |one: &&Projected| Some(Datum::at(one.days_late?, one.error(method).abs()).text(one.year));
    let axes = [Axis::new("Days later than average", Fixed(0)), error("Absolute error")];
    let points = vec![Layer::points("", years.iter().filter_map(point))];
    add("errors-by-timing", "Error against run timing", "Each point is one year's projection.", axes, points);
    figures
}
