//! The regressions and the naive forecasts, each with what it would have said of past years.

use super::read::Years;
use crate::fishery::forecasts::{Forecast, interval_of_best, rank};
use crate::fishery::predictors::{self, Predictor};
use crate::method::Inputs;
use crate::stats::interval::{Interval, t};
use crate::stats::linear::Linear;
use crate::stats::summary::mean;

/// Larger sets of predictors are not tried once there are so many models.
const MOST_MODELS: usize = 300;
/// No year is forecast from a fit with fewer degrees of freedom.
const LEAST_FREEDOM: usize = 3;

pub(super) struct Model {
    pub forecast: Forecast,
    /// The places of its predictors, and its fit. A naive forecast has none.
    pub regression: Option<(Vec<usize>, Linear)>,
}

type Rule<'a> = &'a dyn Fn(i32) -> Option<f64>;
/// A model's name and title, its forecast of every past year and then of the next, and its regression.
type Tried = (String, String, Vec<Option<f64>>, Option<(Vec<usize>, Linear, Interval)>);

/// The forecast of the mean, and the SD of the log of a new run about it.
fn predict(linear: &Linear, terms: &[f64]) -> Option<(f64, f64)> {
    let (variance, coefficients) = (linear.squares() / linear.freedom(), linear.coefficients(&mut || 0.0));
    let fit: f64 = coefficients.iter().zip(terms).map(|(coefficient, term)| coefficient * term).sum();
    let found = ((fit + variance / 2.0).exp(), (variance * (1.0 + linear.leverage(terms))).sqrt());
    (linear.is_determined() && found.0.is_normal()).then_some(found)
}

/// Best first.
pub(super) fn ranked(years: &Years, inputs: &Inputs) -> Vec<Model> {
    let (past, level, recent) = (&years.past, inputs.level(), inputs.options.number("recent_years") as usize);
    let run_in = |year: i32| past.iter().find(|one| one.0 == year).map(|one| one.1);
    let average = |year: i32, most: usize| {
        let runs: Vec<f64> = past.iter().rev().filter(|one| one.0 < year).take(most).map(|one| one.1).collect();
        (runs.len() > 1).then(|| mean(&runs))
    };
    let naive: [(&str, &str, Rule); 4] = [
        ("recent-average", "Recent average", &|year| average(year, recent)),
        ("average", "Average of all years", &|year| average(year, usize::MAX)),
        ("last-year", "Last year's run", &|year| run_in(year - 1)),
        ("two-years-ago", "The run two years before", &|year| run_in(year - 2)),
    ];
    let has_record =
        |rule: Rule| rule(years.next).is_some() && 2 * past.iter().filter_map(|one| rule(one.0)).count() > past.len();
    let mut tried: Vec<Tried> = Vec::new();
    for (name, title, rule) in naive.into_iter().filter(|one| has_record(one.2)) {
        tried.push((
            name.into(),
            title.into(),
            past.iter().map(|one| one.0).chain([years.next]).map(rule).collect(),
            None,
        ));
    }
    for set in sets(years) {
        let own: Vec<&(Predictor, f64)> = set.iter().map(|at| &years.predictors[*at]).collect();
        let terms = |at: usize| {
            [1.0]
                .into_iter()
                .chain(own.iter().map(|(one, next)| *one.values.get(at).unwrap_or(next)))
                .collect::<Vec<f64>>()
        };
        let (mut linear, mut forecasts) = (Linear::new(set.len() + 1), Vec::new());
        for (at, (_, run)) in past.iter().enumerate() {
            forecasts
                .push(predict(&linear, &terms(at)).filter(|_| at >= linear.terms + LEAST_FREEDOM).map(|found| found.0));
            linear.add(&mut [terms(at), vec![run.ln()]].concat());
        }
        let Some((fish, sd)) = predict(&linear, &terms(past.len())) else { continue };
        let reach = (t(level, linear.freedom()) * sd).exp();
        let names: Vec<&str> = own.iter().map(|one| one.0.name.as_str()).collect();
        forecasts.push(Some(fish));
        // Limits are quantiles, so they lie about the median.
        let middle = if inputs.options.switch("scaled_limits") {
            fish
        } else {
            fish * (-linear.squares() / linear.freedom() / 2.0).exp()
        };
        let interval = Interval::new((middle / reach, middle * reach), "regression prediction interval");
        tried.push((names.join("+"), names.join(" + "), forecasts, Some((set, linear, interval))));
    }
    let is_fair = |at: &usize| tried.iter().all(|one| one.2[*at].is_some());
    let mut tested: Vec<usize> =
        (0..past.len()).rev().filter(is_fair).take(inputs.options.number("tested_years") as usize).collect();
    tested.reverse();
    let model = |(name, title, forecasts, regression): Tried| {
        let record = tested.iter().filter_map(|at| Some((past[*at].0, forecasts[*at]?, past[*at].1))).collect();
        let mut forecast = Forecast::new(&name, &title, forecasts[past.len()]?, record, level);
        forecast.interval = regression.as_ref().map(|own| own.2).or(forecast.interval);
        Some(Model { forecast, regression: regression.map(|(set, linear, _)| (set, linear)) })
    };
    let mut models: Vec<Model> = tried.into_iter().filter_map(model).collect();
    rank(&mut models, |model| &model.forecast);
    if !years.are_chosen {
        models[0].forecast.interval = interval_of_best(&models, |model| &model.forecast, level);
    }
    models
}

/// The sets of predictors to try, smallest first. A chosen set is always among them.
fn sets(years: &Years) -> Vec<Vec<usize>> {
    let count = years.predictors.len();
    let are_apart =
        |set: &Vec<usize>| predictors::are_apart(&set.iter().map(|at| &years.predictors[*at].0).collect::<Vec<_>>());
    let (mut all, mut latest): (Vec<Vec<usize>>, _) = (Vec::new(), vec![Vec::new()]);
    // A search leaves more years to test on than a single model needs.
    for _ in
        0..predictors::most(years.past.len()).min(if years.are_chosen { count } else { years.past.len().div_ceil(6) })
    {
        let grown = |set: &Vec<usize>| {
            (set.last().map_or(0, |last| last + 1)..count).map(|next| [&set[..], &[next]].concat()).collect::<Vec<_>>()
        };
        latest = latest.iter().flat_map(grown).filter(are_apart).collect();
        if all.len() + latest.len() > MOST_MODELS {
            break;
        }
        all.extend(latest.iter().cloned());
    }
    all.extend((years.are_chosen && all.iter().all(|set| set.len() < count)).then(|| (0..count).collect()));
    all
}
