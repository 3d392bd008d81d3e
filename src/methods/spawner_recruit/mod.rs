//! Ricker and Beverton–Holt curves, fitted to spawners and returns that are taken as exact.

mod calendar;
mod checks;
mod estimator;
mod fit;
mod likelihood;
mod options;
mod read;
mod refits;
mod results;
mod sensitivity;
pub(super) mod spec;

use crate::error::{Error, Result};
use crate::fishery::goals::curve::Model;
use crate::fishery::goals::process::Priors;
use crate::fishery::goals::productivity::{self, Change, Productivity};
use crate::fishery::goals::review::Review;
use crate::fishery::goals::{self, bounds, chains, options as shared, simulation, status};
use crate::fishery::predictors::{self, Predictor};
use crate::method::{Inputs, OneOf, Options};
use crate::report::Report;
use estimator::Fitter;
use fit::Fit;
use kernels::goals::exact_pairs;
use options::{FitBy, Runs};
use table::Table;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (options, table) = (&inputs.options, inputs.table("broods")?);
    let review = Review::read(inputs)?;
    let (broods, calendar) = report.hear(|findings| read::read(table, inputs, findings))?;
    let (has_years, pairs) = (broods[0].year.is_some(), estimator::pairs(&broods));
    check_options(inputs, table, has_years)?;
    let spawners = Some(Predictor::new(table.header("spawners").unwrap_or_default(), &pairs.spawners));
    let productivity = report
        .hear(|findings| Productivity::read(options, (table, "brood_year"), pairs.years.clone(), spawners, findings))?;
    let drift = &productivity.drift;
    let by_likelihood = options.is(FitBy::Likelihood) || (drift.walks && !options.is(FitBy::Bayesian));
    if by_likelihood && !options.is(FitBy::Likelihood) {
        report.resolve_option("fit", "likelihood");
        report.note("Least squares cannot fit a random walk, so it is fitted by maximum likelihood.");
    }
    let model = options.chosen();
    let allows_runs = options.is(Runs::Allowed) && has_years && !drift.walks;
    // A posterior has no plain estimate to keep, so it takes φ into the model.
    let ar1 = options.is(Runs::Fitted) || (allows_runs && options.is(FitBy::Bayesian));
    if ar1 || !allows_runs {
        report.resolve_option("ar1", ar1);
    }
    let (fitter, serial) = (Fitter::new(pairs, model, ar1, by_likelihood), allows_runs && !ar1);
    let priors = priors(options, &fitter)?.map(|priors| productivity.priors(priors));

    let Fit { mut analysis, chains, courses, likelihood, profiles } = fit::fit(inputs, &fitter, drift, priors, serial)?;
    let fewest = (read::FEWEST_BROODS..)
        .find(|broods| predictors::most(*broods) >= drift.covariates.len() + usize::from(drift.walks));
    let earlier = |kept: usize| {
        let fitter = Fitter::new(estimator::pairs(&broods[..kept]), model, fitter.ar1, by_likelihood);
        fit::fit(inputs, &fitter, drift, priors, serial)
    };
    let then = review.earlier(&fitter.pairs.years, fewest.unwrap_or_default())?.map(earlier).transpose()?;
    priors.iter().for_each(|priors| report.step("Priors", shared::priors_text(priors)));
    if options.switch("sensitivity") {
        sensitivity::scenarios(&fitter, drift, priors, chains::plan(inputs), &analysis, has_years)
            .write(inputs, report, &analysis)?;
    }
    if let Some(priors) = priors {
        bounds::check(inputs, report, &mut analysis, priors, &|priors| {
            exact_pairs::posterior(&fitter.pairs, model, priors, drift)
        });
    }

    let chosen = productivity.chosen(options, report, &analysis, &courses)?;
    goals::results::write(report, (&analysis, chosen.as_ref()), &broods, review.goal);
    if options.is(Runs::Allowed) && !has_years {
        report.summary += " With no brood years, that cannot allow for runs of good and bad ones.";
    }
    results::explain(report, options, &fitter, likelihood.as_ref(), &analysis);
    let mut steady = fitter.clone();
    if let Some(chosen) = &chosen {
        productivity.write(report, (&analysis, chosen), &courses, &fitter.pairs);
        // The residuals are from each brood's own curve.
        let (by_brood, usual) = (productivity.by_brood(&courses, analysis.level), analysis.central().ln_alpha);
        steady.pairs.ln_ratios.iter_mut().zip(by_brood).for_each(|(ratio, (_, own))| *ratio -= own.value - usual);
    } else {
        results::plot_profiles(report, &profiles);
        checks::compare_models(report, &fitter, &analysis, has_years);
    }
    checks::residuals(report, &steady, &analysis, &broods, drift.walks);
    if has_years {
        checks::history(report, &broods);
        status::plot(report, &analysis, &calendar.years);
        goals::results::hand_on(
            report,
            &analysis,
            &calendar.years.iter().map(|year| (year.0, year.1, None)).collect::<Vec<_>>(),
        );
    }
    if options.switch("simulate") {
        let maturity = calendar.maturity(options, report)?;
        simulation::write(inputs, report, (&analysis, chosen.as_ref()), review.goal, &calendar.years, &maturity)?;
    }
    review.write(
        report,
        (&analysis, chosen.as_ref()),
        then.as_ref().map(|fit| &fit.analysis),
        &broods,
        &calendar.years,
    );
    chains.iter().for_each(|chains| chains.check(report, &analysis, &[]));
    Ok(())
}

fn priors(options: &Options, fitter: &Fitter) -> Result<Option<Priors>> {
    let priors = (options.is(FitBy::Bayesian)).then(|| shared::priors(options, fitter.mean_spawners)).transpose()?;
    Ok(priors.map(|priors| if fitter.ar1 { priors } else { Priors { phi: (0.0, 0.0), ..priors } }))
}

fn check_options(inputs: &Inputs, table: &Table, has_years: bool) -> Result<()> {
    let (options, no_ar1) = (&inputs.options, || vec![Runs::Allowed.choice("Turn AR(1) errors off")]);
    let lacking = |problem: &str| {
        table.error(problem, "Add the column.").in_column("brood_year").offering(table.candidates("brood_year"))
    };
    let is_changing = productivity::is_asked_for(options);
    let is_dated = is_changing
        || options.switch("simulate")
        || options.optional_number("last_brood").is_some()
        || inputs.optional("goals").is_some();
    if options.is(Runs::Fitted) && !has_years {
        Err(lacking("AR(1) errors need the brood years.").offering(no_ar1()))
    } else if is_dated && !has_years {
        Err(lacking("Changing productivity, a review and a simulation each need the brood years."))
    } else if options.is(Runs::Fitted) && options.is(Change::RandomWalk) {
        let error =
            Error::new("A random walk and AR(1) errors explain the same runs of good years.", "Use one of the two.");
        Err(error.for_option("ar1").offering(no_ar1()))
    } else if is_changing && !options.is(Model::Ricker) {
        let error =
            Error::new("Changing productivity is fitted only with a Ricker curve.", "Use that, or keep it constant.");
        Err(error.for_option("model").offering(vec![Model::Ricker.choice("Use a Ricker curve")]))
    } else {
        Ok(())
    }
}
