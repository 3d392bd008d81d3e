//! The Bayesian age-structured state-space Ricker model.

mod advice;
mod age_figures;
mod calibration;
mod classical;
mod common_errors;
mod errors;
mod estimator;
mod indices;
mod read;
mod results;
mod samples;
mod sensitivity;
pub(super) mod spec;

use crate::error::{Error, Result};
use crate::fishery::goals::analysis::{Analysis, beta_presses_on_zero};
use crate::fishery::goals::bounds;
use crate::fishery::goals::chains;
use crate::fishery::goals::curve::Model;
use crate::fishery::goals::options::{self as shared, Goal};
use crate::handoff::Handoff;
use crate::method::Inputs;
use crate::report::Report;
use crate::text::sentence_list;
use estimator::AgeStructured;
use kernels::state_space::stock::{Assumptions, Stock};
use results::History;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (goal, level) = (Goal::from_options(&inputs.options)?, inputs.level());
    let stock = read::read(inputs, report)?;
    let assumptions = assumptions(inputs, &stock)?;
    report.resolve_option("harvest_rate_prior", if assumptions.learns_harvest_rate { "hierarchical" } else { "fixed" });
    let fit = inputs.recall("fit", || estimator::fit(inputs, &stock, &assumptions))?;
    let chains = &fit.chains;
    let mut analysis = Analysis {
        conventions: shared::conventions(&inputs.options, Model::Ricker),
        draws: chains.draws.clone(),
        best: None,
        has_phi: assumptions.curve.has_phi(),
        unbounded: beta_presses_on_zero(&chains.draws),
        flat: false,
        is_propped_up: false,
        intervals: Vec::new(),
        level,
    };
    if inputs.options.switch("sensitivity") {
        sensitivity::scenarios(&stock, &assumptions, chains::plan(inputs)).write(inputs, report, &analysis)?;
    }

    let under = |curve| Box::new(AgeStructured::new(&stock, &Assumptions { curve, ..assumptions.clone() })) as Box<_>;
    bounds::check(inputs, report, &mut analysis, assumptions.curve, &under);
    let history = History { stock: &stock, assumptions: &assumptions, fit: &fit, level };
    describe(report, &stock, &assumptions);
    crate::fishery::goals::results::write(report, &analysis, &history.broods(), goal);
    let years = history.write(report);
    classical::write(report, &stock, analysis.conventions);
    advice::on_concentration(report, &history);
    advice::on_harvest_rates(inputs, report, &stock, &assumptions, &analysis);
    if let Some(calibration) = &assumptions.calibration {
        calibration::write(calibration, report, inputs.table("calibration")?, level);
    }
    chains.check(report, &analysis, &history.maturity_mixing());
    crate::fishery::goals::results::hand_on(report, &analysis, &years);
    Ok(())
}

fn assumptions(inputs: &Inputs, stock: &Stock) -> Result<Assumptions> {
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
        return Err(error.for_option("weir_coverage").offering(vec![Handoff::setting(
            "Turn it off",
            "weir_coverage",
            false,
        )]));
    }
    let pair = |first, second| (options.number(first), options.number(second));
    Ok(Assumptions {
        curve: shared::priors(options, stock.mean_count())?,
        harvest_rate: pair("harvest_rate_prior_a", "harvest_rate_prior_b"),
        learns_harvest_rate: match options.text("harvest_rate_prior") {
            "auto" => stock.shares_errors(),
            chosen => chosen == "hierarchical",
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
    let last_brood = stock.first_brood() + stock.broods() as i32 - 1;
    report.step(
        format!(
            "The {} years hold fish of broods {} to {last_brood}. From {} their spawners are in the model too, and their \
             returns follow a Ricker curve",
            stock.years.len(),
            stock.first_brood(),
            stock.first_year
        ),
        "ln R = ln S + ln α − βS + φ × last residual + error",
    );
    report.step(
        format!("Each brood divides among ages {}", sentence_list(&stock.ages)),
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
