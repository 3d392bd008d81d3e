//! The Bayesian age-structured state-space Ricker model.

mod advice;
mod age_figures;
mod calibration;
mod classical;
mod common_errors;
mod errors;
mod estimator;
mod indices;
mod options;
mod read;
mod results;
mod samples;
mod sensitivity;
pub(super) mod spec;

use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::fishery::goals::analysis::{Analysis, beta_presses_on_zero};
use crate::fishery::goals::chains::{self, Chains};
use crate::fishery::goals::curve::Model;
use crate::fishery::goals::productivity::Productivity;
use crate::fishery::goals::review::Review;
use crate::fishery::goals::{bounds, options as shared, simulation, status};
use crate::fishery::onward::FEWEST_BROODS;
use crate::method::Inputs;
use crate::report::Report;
use crate::text::sentence_list;
use estimator::AgeStructured;
use kernels::state_space::stock::{Assumptions, Stock};
use options::HarvestRatePrior;
use results::History;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (review, level) = (Review::read(inputs)?, inputs.level());
    let stock = report.hear(|findings| read::read(inputs, findings))?;
    let brood_years: Vec<i32> =
        (stock.first_year..).take(stock.linked_broods()).map(|year| stock.calendar(year)).collect();
    let productivity = report.hear(|findings| {
        Productivity::read(&inputs.options, (inputs.table("years")?, "year"), brood_years.clone(), None, findings)
    })?;
    let assumptions = assumptions(inputs, &stock, &productivity)?;
    let earlier = review.earlier(&brood_years, FEWEST_BROODS + 3 * assumptions.drift.covariates.len())?;
    report.resolve_option("harvest_rate_prior", if assumptions.learns_harvest_rate { "hierarchical" } else { "fixed" });
    let fit = inputs.recall("fit", || estimator::fit(inputs, &stock, &assumptions))?;
    let chains = &fit.chains;
    let analyse = |chains: &Chains| {
        let conventions = shared::conventions(&inputs.options, Model::Ricker);
        let analysis = Analysis::of(chains.draws.clone(), conventions, assumptions.curve.has_phi(), level);
        Analysis { unbounded: beta_presses_on_zero(&chains.draws), ..analysis }
    };
    let mut analysis = analyse(chains);
    let then = earlier
        .map(|kept| inputs.recall("earlier fit", || fit_earlier(inputs, &stock, &assumptions, kept)))
        .transpose()?;
    if inputs.options.switch("sensitivity") {
        sensitivity::scenarios(&stock, &assumptions, chains::plan(inputs)).write(inputs, report, &analysis)?;
    }

    let under = |curve| Box::new(AgeStructured::new(&stock, &Assumptions { curve, ..assumptions.clone() })) as Box<_>;
    bounds::check(inputs, report, &mut analysis, assumptions.curve, &under);
    let history = History { stock: &stock, assumptions: &assumptions, fit: &fit, level };
    describe(report, &stock, &assumptions);
    let chosen = productivity.chosen(&inputs.options, report, &analysis, &fit.courses)?;
    crate::fishery::goals::results::write(report, (&analysis, chosen.as_ref()), &history.broods(), review.goal);
    let years = history.write(report);
    classical::write(report, &stock, analysis.conventions);
    advice::on_concentration(report, &history);
    advice::on_harvest_rates(report, &stock, &assumptions);
    if let Some(calibration) = &assumptions.calibration {
        calibration::write(calibration, report, inputs.table("calibration")?, level);
    }
    if let Some(chosen) = &chosen {
        productivity.write(report, (&analysis, chosen), &fit.courses, &history.pairs());
    }
    status::plot(report, &analysis, &years);
    if inputs.options.switch("simulate") {
        simulation::write(
            inputs,
            report,
            (&analysis, chosen.as_ref()),
            review.goal,
            &years,
            &history.latest_maturity(),
        )?;
    }
    review.write(
        report,
        (&analysis, chosen.as_ref()),
        then.as_deref().map(analyse).as_ref(),
        &history.broods(),
        &years,
    );
    chains.check(report, &analysis, &history.maturity_mixing());
    crate::fishery::goals::results::hand_on(report, &analysis, &years);
    Ok(())
}

/// To the years up to the one in which the oldest fish of the last of the `kept` broods returned.
fn fit_earlier(inputs: &Inputs, stock: &Stock, assumptions: &Assumptions, kept: usize) -> Result<Chains> {
    let mut stock = stock.clone();
    if kept + stock.oldest() >= stock.years.len() {
        let problem = "This brood's oldest fish return in the last year or after it, so no year is new.";
        return Err(Error::new(problem, "Give an earlier brood.").for_option("last_brood"));
    }
    stock.years.truncate(kept + stock.oldest());
    let last_brood = stock.first_brood() + stock.broods() as i32 - 1;
    let second_maturity_from = assumptions.second_maturity_from.filter(|year| *year < last_brood - 1);
    let assumptions = Assumptions { second_maturity_from, ..assumptions.clone() };
    Ok(Chains::run(inputs, &|| Box::new(AgeStructured::new(&stock, &assumptions)))?.0)
}

fn assumptions(inputs: &Inputs, stock: &Stock, productivity: &Productivity) -> Result<Assumptions> {
    const FEWEST_IN_A_SCHEDULE: i32 = 3;
    let options = &inputs.options;
    let second_maturity_from = options.optional_number("second_maturity_from").map(|year| year as i32);
    let earliest = stock.first_brood() + FEWEST_IN_A_SCHEDULE;
    let latest = stock.first_brood() + stock.broods() as i32 - FEWEST_IN_A_SCHEDULE;
    if second_maturity_from.is_some_and(|year| !(earliest..=latest).contains(&year)) {
        let problem = format!("Each maturity schedule needs at least {FEWEST_IN_A_SCHEDULE} broods.");
        let remedy = format!("Give a brood year from {earliest} to {latest}, or leave it empty.");
        return Err(Error::new(problem, remedy).for_option("second_maturity_from"));
    }
    if options.switch("weir_coverage") && stock.years.iter().all(|year| year.escapement.is_none()) {
        let error = Error::new("No year has an escapement count.", "Turn this off, or add the weir's counts.");
        return Err(error.for_option("weir_coverage").offering(vec![Choice::setting(
            "Turn it off",
            "weir_coverage",
            false,
        )]));
    }
    let pair = |first, second| (options.number(first), options.number(second));
    Ok(Assumptions {
        curve: productivity.priors(shared::priors(options, stock.mean_count())?),
        drift: productivity.drift.clone(),
        harvest_rate: pair("harvest_rate_prior_a", "harvest_rate_prior_b"),
        learns_harvest_rate: match options.chosen() {
            HarvestRatePrior::Auto => {
                let has_own_prior =
                    ["harvest_rate_prior_a", "harvest_rate_prior_b"].iter().any(|one| options.is_given(one));
                stock.shares_errors() || (advice::is_noisy(stock) && !has_own_prior)
            }
            HarvestRatePrior::Fixed => false,
            HarvestRatePrior::Hierarchical => true,
        },
        early_precision: pair("early_prior_shape", "early_prior_rate"),
        least_concentration: options.number("concentration_prior_min"),
        second_maturity_from,
        weir_coverage: options.switch("weir_coverage").then(|| pair("coverage_prior_a", "coverage_prior_b")),
        unreturned_permits: pair("unreturned_prior_a", "unreturned_prior_b"),
        count_precision: pair("cv_prior_shape", "cv_prior_scale"),
        calibration: inputs.optional("calibration").map(calibration::read).transpose()?,
    })
}

fn describe(report: &mut Report, stock: &Stock, assumptions: &Assumptions) {
    let last_brood = stock.calendar(stock.first_brood() + stock.broods() as i32 - 1);
    let ages = if stock.ages.len() == 1 { &[stock.lines.generation][..] } else { &stock.ages };
    report.step(
        format!(
            "The {} years hold fish of broods {} to {last_brood}. From {} their spawners are in the model too, and their \
             returns follow a Ricker curve",
            stock.years.len(),
            stock.calendar(stock.first_brood()),
            stock.first_year
        ),
        if assumptions.drift.walks { "ln R = ln S + ln α − βS + error; ln α = last ln α + step" } else { "ln R = ln S + ln α − βS + φ × last residual + error" },
    );
    report.step(
        format!("Each brood divides among ages {}", sentence_list(ages)),
        "run = Σ return × share at age; spawners = run − harvest",
    );
    if !stock.shared_errors.is_empty() {
        let sources = sentence_list(&stock.shared_errors);
        report.step(
            format!("The measurements share the errors of {sources}"),
            "ln measured = ln true + Σ shift × shared error + own error",
        );
    }
    let rates =
        if assumptions.learns_harvest_rate { "; logit harvest rate ~ normal(μ; τ), both estimated" } else { "" };
    report.step("Priors", shared::priors_text(&assumptions.curve) + rates);
}
