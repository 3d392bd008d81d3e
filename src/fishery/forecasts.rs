//! Preseason forecasts: their record one year ahead, their ranking, and their use in season.

use crate::handoff::Handoff;
use crate::order::Order;
use crate::report::Format::{Count, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::interval::{Interval, t, z};
use crate::stats::summary::mean;

const FEWEST_ERRORS: usize = 3;
/// A best model that has missed by more than this on average is a poor guide.
const POOR: f64 = 0.3;

pub(crate) struct Forecast {
    pub name: String,
    pub title: String,
    pub total: f64,
    pub interval: Option<Interval>,
    /// `(year, forecast, actual)` for the years that every model could have forecast from the years before.
    pub record: Vec<(i32, f64, f64)>,
}

impl Forecast {
    /// With its interval from its past errors.
    pub fn new(name: &str, title: &str, total: f64, record: Vec<(i32, f64, f64)>, level: f64) -> Self {
        let mut own = Self { name: name.into(), title: title.into(), total, interval: None, record };
        own.interval = own.mean_error(|forecast, actual| (actual / forecast).ln().powi(2)).map(|square| {
            let factor = (t(level, own.record.len() as f64) * square.sqrt()).exp();
            Interval::new((total / factor, total * factor), "past one-step-ahead errors")
        });
        own
    }

    /// The mean over its record of some function of forecast and actual.
    fn mean_error(&self, error: fn(f64, f64) -> f64) -> Option<f64> {
        let errors: Vec<f64> = self.record.iter().map(|(_, forecast, actual)| error(*forecast, *actual)).collect();
        (errors.len() >= FEWEST_ERRORS).then(|| mean(&errors))
    }

    pub fn mean_absolute_percent_error(&self) -> Option<f64> {
        self.mean_error(|forecast, actual| (forecast / actual - 1.0).abs())
    }

    pub fn reported(&self, name: &str, year: i32) -> Reported {
        let estimate = Reported::new(name, "Forecast run", self.total, Count);
        self.interval.into_iter().fold(estimate, Reported::with_interval).key("year", year).rough()
    }

    pub fn reported_error(&self) -> Option<Reported> {
        let error = self.mean_absolute_percent_error()?;
        Some(Reported::new("forecast_error", "Mean forecast error", error, Percent(0)).key("model", &self.name))
    }

    /// The best of several models owes some of its record to luck. Its interval is held to at least the errors of the
    /// choice itself: in each tested year, those of the model that the other years would have chosen.
    fn widened(&self, rivals: &[&Self], level: f64) -> Option<Interval> {
        let (ends, years) = (self.interval?, self.record.len());
        let miss = |(_, forecast, actual): &(i32, f64, f64)| (forecast / actual - 1.0).abs();
        let square = |year: usize| {
            let others = |one: &Self| (0..years).filter(|at| *at != year).map(|at| miss(&one.record[at])).sum::<f64>();
            let (_, forecast, actual) = rivals.iter().min_by(|a, b| others(a).total_cmp(&others(b)))?.record[year];
            Some((actual / forecast).ln().powi(2))
        };
        let squares = (0..years).map(square).collect::<Option<Vec<f64>>>().filter(|_| years >= FEWEST_ERRORS)?;
        let (middle, reach) =
            ((ends.lower * ends.upper).sqrt(), (t(level, years as f64) * mean(&squares).sqrt()).exp());
        (middle * reach > ends.upper * (1.0 + 1e-9))
            .then(|| Interval::new((middle / reach, middle * reach), "past errors of the choice among models"))
    }

    /// Says how good a guide it is.
    pub fn advise(&self, report: &mut Report) {
        match self.mean_absolute_percent_error() {
            None if self.interval.is_some() => report.warn("There are too few years to test the forecasts, so they are not ranked."),
            None => report.warn("There are too few years to test the forecasts, so they are not ranked and one that rests on past errors has no interval."),
            Some(error) if error > POOR => {
                report.warn(format!("This forecast has missed by {} on average. Rely on its interval.", Percent(0).text(error)));
            }
            Some(_) => {}
        }
    }

    /// To the methods that project a season, with the CV of a lognormal that has the same limits.
    pub fn handoffs(&self, level: f64) -> Vec<Handoff> {
        let Some(ends) = self.interval else { return Vec::new() };
        let cv = ((ends.upper / ends.lower).ln() / (2.0 * z(level))).powi(2).exp_m1().sqrt().clamp(0.05, 5.0);
        let [fish, cv] = [self.total, cv].map(|number| format!("{number:.5e}").parse::<f64>().ok());
        let to = [("Use it with the season's counts", "run-timing"), ("Use it with the test fishery", "test-fishery")];
        to.map(|(label, method)| Handoff::new(label, method).merge().option("forecast", fish).option("forecast_cv", cv))
            .into()
    }
}

/// Best first.
pub(crate) fn rank<T>(models: &mut [T], forecast: fn(&T) -> &Forecast) {
    let error = |model: &T| forecast(model).mean_absolute_percent_error().unwrap_or(0.0);
    models.order_by(|one, other| error(one).total_cmp(&error(other)));
}

/// The interval of the best, which allows for its having been chosen. The records are all of the same years.
pub(crate) fn interval_of_best<T>(ranked: &[T], forecast: fn(&T) -> &Forecast, level: f64) -> Option<Interval> {
    let rivals: Vec<&Forecast> = ranked.iter().map(forecast).collect();
    rivals.first().and_then(|best| best.widened(&rivals, level).or(best.interval))
}

pub(crate) fn table(ranked: &[&Forecast], year: i32, note: String) -> ResultTable {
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
    let mut table = ResultTable::new("forecast", format!("Forecast of the {year} run"), columns).note(note);
    for (own, rank) in ranked.iter().zip(1..) {
        let error = own.mean_absolute_percent_error();
        let errors = [
            Percent(0).cell(error),
            Percent(0).cell(own.mean_error(|forecast, actual| forecast / actual - 1.0)),
            Count.cell(own.mean_error(|forecast, actual| (forecast - actual).powi(2)).map(f64::sqrt)),
            Count.cell(own.record.len() as f64),
        ];
        let named = [Count.cell(error.map(|_| f64::from(rank))), Cell::text(&own.title)];
        table.push(named.into_iter().chain(cells(own.total, own.interval)).chain(errors));
    }
    table
}

pub(crate) fn cells(fish: f64, interval: Option<Interval>) -> [Cell; 3] {
    [Some(fish), interval.map(|ends| ends.lower), interval.map(|ends| ends.upper)].map(|fish| Count.cell(fish))
}

/// Of about three models. `runs` holds NaN for a year with none.
pub(crate) fn figure(runs: Vec<(f64, f64)>, shown: &[&Forecast], year: i32, level: &str) -> Figure {
    let layers = |(at, own): (usize, &&Forecast)| {
        let next = Datum::at(f64::from(year) + 0.25 * at as f64, own.total);
        let next = own.interval.iter().fold(next, |point, ends| point.y_range(ends.lower, ends.upper));
        let past = own.record.iter().map(|(past, forecast, _)| (f64::from(*past), *forecast));
        [Layer::line(&own.title, past).dashed(), Layer::points(&own.title, [next])]
    };
    let caption = format!(
        "Dashed lines are what each model would have forecast a year ahead. The points are its forecast for {year}, with the {level} prediction interval."
    );
    let (x, y) = (Axis::new("Year", Year), Axis::new("Total run (fish)", Count).from_zero());
    Figure::new("forecast", "Forecasts against the run", caption, x, y)
        .layer(Layer::line("Actual run", runs).tone(Tone::Ink))
        .layers(shown.iter().enumerate().flat_map(layers))
}
