//! The forecast, the ranking of the models, and the regression that is used.

use super::estimator::Model;
use super::read::Years;
use crate::error::{Error, Result, quoted};
use crate::fishery::forecasts::{self, Forecast};
use crate::report::Format::{Count, Fixed, Percent, Significant};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::stats::interval::{Interval, t};
use crate::stats::linear::Linear;
use crate::stats::summary::variance;
use crate::text::sentence_list;

const MOST_LISTED: usize = 15;

pub(super) fn write(report: &mut Report, years: &Years, ranked: &[Model]) -> Result<()> {
    let is_whole =
        |model: &&Model| model.regression.as_ref().is_some_and(|(set, _)| set.len() == years.predictors.len());
    let used = ranked.iter().find(|model| years.are_chosen && is_whole(model)).unwrap_or(&ranked[0]);
    check_reach(years, used)?;
    let (year, level, own) = (years.next, report.level_text(), &used.forecast);
    let listed = ranked
        .iter()
        .enumerate()
        .filter(|(at, model)| *at < MOST_LISTED || model.regression.is_none() || model.forecast.name == own.name);
    let listed: Vec<&Forecast> = listed.map(|(_, model)| &model.forecast).collect();
    report.add(
        own.reported("forecast", year)
            .labelled(|label| if years.is_harvest { "Forecast harvest" } else { label }.into())
            .headline(true),
    );
    for one in &listed {
        report.add(one.reported("model_forecast", year).key("model", &one.name));
        one.reported_error().into_iter().for_each(|error| report.add(error.headline(one.name == own.name)));
    }
    let note = format!(
        "Each model forecast past years from the years before them alone, and those errors rank it. A regression's {level} limits are from its fit, and a naive forecast's are from those errors. Those of a model chosen by its rank allow for the choice. {} of {} models are listed, in order.",
        listed.len(),
        ranked.len()
    );
    report.tables.push(forecasts::table(&listed, year, note));
    let naive = ranked
        .iter()
        .find(|model| model.regression.is_none())
        .map(|model| &model.forecast)
        .filter(|naive| naive.name != own.name);
    let runs = years.past.iter().map(|(year, run)| (f64::from(*year), *run)).collect();
    report.figures.push(forecasts::figure(runs, &[own].into_iter().chain(naive).collect::<Vec<_>>(), year, &level));

    let shown = report.card("forecast");
    let limits = shown.interval.map(|limits| format!(" ({level} interval {limits})")).unwrap_or_default();
    let from = if used.regression.is_some() {
        own.title.clone()
    } else {
        format!("past runs alone ({})", own.title.to_lowercase())
    };
    let what = if years.is_harvest { "harvest" } else { "run" };
    report.summary = format!("The {year} {what} is forecast at about {}{limits}, from {from}.", shown.value);
    own.advise(report);
    if let Some((naive, better, error)) =
        naive.and_then(|naive| Some((naive, naive.mean_absolute_percent_error()?, own.mean_absolute_percent_error()?)))
        && better < error
    {
        let [better, error] = [better, error].map(|share| Percent(0).text(share));
        report.warn(format!("A naive forecast has done better. {} missed by {better}, against {error}.", naive.title));
    }
    if let Some((set, linear)) = &used.regression {
        write_regression(report, years, set, linear, own.total);
    }
    if !years.are_chosen {
        report.add(Reported::new("models_tried", "Models tried", ranked.len() as f64, Count));
    }
    if !years.is_harvest {
        report.handoffs.extend(own.handoffs(report.level()));
    }
    Ok(())
}

/// A forecast of ten times any run comes from a slip in a predictor, or from a line taken far past its data.
fn check_reach(years: &Years, used: &Model) -> Result<()> {
    let largest = years.past.iter().fold(0.0, |most: f64, (_, run)| most.max(*run));
    let Some((set, _)) = used.regression.as_ref().filter(|_| used.forecast.total > 10.0 * largest) else {
        return Ok(());
    };
    let outside = set.iter().map(|at| &years.predictors[*at]).filter(|(one, next)| one.is_outside(*next));
    let names = sentence_list(outside.map(|(one, _)| quoted(&one.name)));
    if names.is_empty() {
        return Ok(());
    }
    let problem = format!(
        "In {}, {names} is so far outside its past values that the forecast would be over ten times any run.",
        years.next
    );
    Err(Error::new(problem, "Check the figure, or forecast without that predictor."))
}

fn write_regression(report: &mut Report, years: &Years, set: &[usize], linear: &Linear, fish: f64) {
    let (coefficients, sigma) = (linear.coefficients(&mut || 0.0), (linear.squares() / linear.freedom()).sqrt());
    let explained = 1.0
        - linear.squares()
            / (variance(&years.past.iter().map(|one| one.1.ln()).collect::<Vec<_>>()) * (linear.rows as f64 - 1.0));
    let mut table = ResultTable::new(
        "regression",
        "The regression of ln(run)",
        ["Predictor", "Coefficient", "SE", "Lower", "Upper"],
    )
    .note(format!(
        "It explains {} of the variance, and σ is {}.",
        Percent(0).text(explained),
        Fixed(3).text(sigma)
    ));
    for (term, (predictor, next)) in (1..).zip(set.iter().map(|at| &years.predictors[*at])) {
        let unit: Vec<f64> = (0..linear.terms).map(|other| f64::from(u8::from(other == term))).collect();
        let (value, se) = (coefficients[term] / predictor.sd, sigma * linear.leverage(&unit).sqrt() / predictor.sd);
        let reach = t(report.level(), linear.freedom()) * se;
        table.push(
            [Cell::text(&predictor.name)]
                .into_iter()
                .chain([value, se, value - reach, value + reach].map(|one| Significant(3).cell(one))),
        );
        let estimate = Reported::new("coefficient", "Coefficient", value, Significant(3)).with_se(se);
        report.add(
            estimate
                .with_interval(Interval::new((value - reach, value + reach), "Student's t"))
                .key("predictor", &predictor.name),
        );
        if predictor.is_outside(*next) {
            report.warn(format!(
                "{} in {} is outside all its past values, so the forecast is an extrapolation.",
                quoted(&predictor.name),
                years.next
            ));
        }
    }
    report.tables.push(table);
    report.add(Reported::new("sigma", "Residual SD, σ", sigma, Fixed(3)));
    report.add(Reported::new("r_squared", "Variance explained, R²", explained, Percent(0)));
    report.resolve_option("predictors", set.iter().map(|at| years.predictors[*at].0.name.as_str()).collect::<Vec<_>>());
    let [fit, sigma] = [fish.ln() - sigma * sigma / 2.0, sigma].map(|number| Significant(4).text(number));
    report.step(
        "The fitted log, raised from the median to the mean",
        format!("exp({fit} + {sigma}² / 2) = {}", Count.text(fish)),
    );
}
