//! Past total runs: how well the final CPUE tells them, and the errors made in projecting them.

use super::calibration::Hindcast;
use super::curve::{PastYear, average_midpoint};
use crate::error::Result;
use crate::fishery::daily::season::lateness;
use crate::order::Order;
use crate::report::Format::{Count, Day, Percent, Year};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::stats::summary::{Sorted, mean};
use std::collections::BTreeMap;
use table::{Row, Table};

const MOST_ROWS: usize = 20_000;

/// The key and label of each way to project.
pub(super) const METHODS: [(&str, &str); 3] =
    [("given", "As projected then"), ("best_fit", "Best-fit curve"), ("weighted", "All curves")];

/// The projections of one year's run on one day.
pub(super) struct Projected {
    pub year: i32,
    pub day: Option<i32>,
    pub run: f64,
    /// For each of [`METHODS`], and NaN where there is none.
    pub runs: [f64; 3],
    /// The year's midpoint less the average.
    pub days_late: Option<f64>,
}

impl Projected {
    pub fn error(&self, method: usize) -> f64 {
        self.runs[method] / self.run - 1.0
    }
}

/// Each year's total run, and the projections of them in order.
pub(super) fn read(
    table: &Table,
    curves: &[PastYear],
    hindcasts: &[Hindcast],
) -> Result<(BTreeMap<i32, f64>, Vec<Projected>)> {
    if table.rows().len() > MOST_ROWS {
        return Err(table.error(format!("It has more than {} rows.", Count.text(MOST_ROWS as f64)), "Use fewer dates."));
    }
    let mut runs = BTreeMap::new();
    for (row, run) in table.rows().filter_map(|row| Some((row, row.number("total_run")?))) {
        if run == 0.0 || runs.insert(row.need("year", Row::year)?, run).is_some_and(|other| other != run) {
            let problem = "The run is zero, or another row gives this year another.";
            return Err(row.error("total_run", problem, "Give each year its one final run.").offering(row.skipping()));
        }
    }
    let (mut by_day, mut all) = (BTreeMap::new(), Vec::new());
    by_day.extend(hindcasts.iter().map(|one| ((one.year, Some(one.day)), one)));
    for row in table.rows() {
        let (year, day) = (row.need("year", Row::year)?, row.dates("date").map(|(date, _)| date.season_day()));
        let Some(&run) = runs.get(&year) else { continue };
        let in_fish = |cpue: fn(&Hindcast) -> f64| {
            let (to_date, hindcast) = (row.number("run_to_date")?, by_day.get(&(year, day))?);
            Some(to_date / hindcast.so_far * cpue(hindcast))
        };
        let projections = [row.number("projection"), in_fish(|one| one.best_fit), in_fish(|one| one.median)];
        let midpoint = curves.iter().find(|one| one.year == year).map(|one| one.curve.midpoint);
        let days_late = midpoint.zip(average_midpoint(curves)).map(|(own, average)| own - average);
        if projections.iter().any(Option::is_some) {
            all.push(Projected { year, day, run, runs: projections.map(|run| run.unwrap_or(f64::NAN)), days_late });
        }
    }
    all.order_by_key(|one| (one.year, one.day));
    Ok((runs, all))
}

pub(super) struct Summary {
    pub statistic: &'static str,
    pub runs: &'static str,
    /// For each method.
    pub values: Vec<f64>,
}

/// The mean and median errors of all runs, and of the early ones apart, from each one's days late and its errors.
pub(super) fn summaries(errors: &[(Option<f64>, Vec<f64>)]) -> Vec<Summary> {
    let mut all = Vec::new();
    for (runs, early) in [("All runs", None), ("On time or late", Some(false)), ("Early", Some(true))] {
        let chosen =
            || errors.iter().filter(|(late, _)| early.is_none() || late.map(|late| late.round() < 0.0) == early);
        let Some((_, first)) = chosen().next() else { continue };
        let sorted =
            |method: usize| Sorted::new(chosen().map(|one| one.1[method]).filter(|one| one.is_finite()).collect());
        let sizes: Vec<Sorted> = (0..first.len()).map(sorted).collect();
        all.push(Summary { statistic: "Mean", runs, values: sizes.iter().map(|one| mean(one.values())).collect() });
        all.push(Summary { statistic: "Median", runs, values: sizes.iter().map(Sorted::median).collect() });
    }
    all
}

/// Each year's projection on `today`, or failing that on its date nearest to it.
pub(super) fn nearest(all: &[Projected], today: i32) -> Vec<&Projected> {
    let years = all.chunk_by(|one, next| one.year == next.year);
    years.filter_map(|year| year.iter().min_by_key(|one| one.day.map(|day| (day - today).abs()))).collect()
}

pub(super) fn write_errors(report: &mut Report, years: &[&Projected]) {
    let used: Vec<usize> = (0..METHODS.len()).filter(|at| years.iter().any(|one| one.runs[*at].is_finite())).collect();
    let headers = used.iter().flat_map(|at| [METHODS[*at].1.into(), format!("APE, {}", METHODS[*at].1.to_lowercase())]);
    let columns = ["Year", "Timing", "Date", "Total run"].map(String::from).into_iter().chain(headers);
    let mut table = ResultTable::new("run_errors", "Absolute percent error (APE) in past total runs", columns)
        .note("Each year is shown on its date nearest to this season's. A hindcast uses that day's passage rate.");
    let mut errors = Vec::new();
    for one in years {
        let timing = one.days_late.map_or(Cell::Empty, |late| Cell::text(lateness(late)));
        let about = [Year.cell(f64::from(one.year)), timing, Day.cell(one.day.map(f64::from)), Count.cell(one.run)];
        let cells = used.iter().flat_map(|at| [Count.cell(one.runs[*at]), Percent(1).cell(one.error(*at).abs())]);
        table.push(about.into_iter().chain(cells));
        errors.push((one.days_late, used.iter().map(|at| one.error(*at).abs()).collect()));
    }
    for Summary { statistic, runs, values } in summaries(&errors) {
        let cells = values.iter().flat_map(|value| [Cell::Empty, Percent(1).cell(*value)]);
        table.push([Cell::text(statistic), Cell::text(runs), Cell::Empty, Cell::Empty].into_iter().chain(cells));
        let (name, label) =
            (format!("{}_run_error", statistic.to_lowercase()), format!("{statistic} APE of the total run"));
        for (at, value) in used.iter().zip(values).filter(|(_, value)| value.is_finite()) {
            report.add(
                Reported::new(&name, &label, value, Percent(0))
                    .key("method", METHODS[*at].0)
                    .key("runs", runs.to_lowercase()),
            );
        }
    }
    report.tables.extend((!years.is_empty()).then_some(table));
}
