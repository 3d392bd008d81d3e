//! The Bayesian age-structured state-space Ricker model.

mod calendar;
mod calibration;
mod indices;
mod maturity;
mod measurements;
mod posterior;
mod results;
mod samples;
mod sensitivity;
mod states;
mod stock;
#[cfg(test)]
mod tests;
mod years;

use super::escapement_goals::analysis::{Analysis, beta_presses_on_zero};
use super::escapement_goals::chains::{self, Chains};
use super::escapement_goals::curve::Model;
use super::escapement_goals::options::{self as shared, Goal, shape};
use super::{Example, Inputs, Method, OptionSpec, Question, escapement_goals};
use crate::error::{Error, Result};
use crate::report::{Report, sentence_list};
use calibration::Calibration;
use posterior::AgeStructured;
use results::History;
use states::States;
use stock::{Assumptions, Stock};

const ON: &[&str] = &["true"];

pub(super) static METHOD: Method = Method {
    name: "state-space",
    title: "State-space spawner–recruit",
    question: Question::WhatGoal,
    summary: "Estimates the escapement that gives the most yield from yearly counts, harvests and ages, allowing for \
              error in each.",
    tables: &[years::TABLE, indices::TABLE, calibration::TABLE],
    options: &[
        shared::GOAL_LOWER,
        shared::GOAL_UPPER,
        shared::MSY,
        shared::BIAS_CORRECTION,
        OptionSpec::whole("second_maturity_from", "Second maturity schedule from", None, 0.0, 9999.0)
            .help("The first brood year that matures on a new schedule.")
            .group("Ages"),
        OptionSpec::whole("youngest_age", "Youngest age", None, 1.0, 12.0)
            .help("Younger fish are pooled with it. Left empty, ages with under 2% of the fish are pooled.")
            .group("Ages"),
        OptionSpec::whole("oldest_age", "Oldest age", None, 1.0, 12.0)
            .help("Older fish are pooled with it.")
            .group("Ages"),
        OptionSpec::number("effective_sample_size", "Effective sample size", None, 1.0, 10_000.0)
            .help("For each year that does not give its own. Left empty, it is the fish aged.")
            .group("Ages"),
        OptionSpec::number("assumed_cv", "CV where none is given", Some(0.1), 0.001, 3.0).group("Measurement"),
        OptionSpec::switch("weir_coverage", "The weir misses some fish", false)
            .help("Each year's escapement count covers an unknown share of the spawners.")
            .group("Measurement"),
        OptionSpec::switch("uncertain_cv", "Estimate the CV of the counts", false)
            .help("For a sonar whose error is not well known. A calibration table also turns this on.")
            .group("Measurement"),
        OptionSpec::whole("uncertain_cv_from", "Estimate that CV from", None, 0.0, 9999.0)
            .help("Earlier years keep the CVs that they are given.")
            .group("Measurement"),
        shared::LN_ALPHA_MEAN,
        shared::LN_ALPHA_SD,
        shared::BETA_MEAN,
        shared::BETA_SD,
        shared::PRECISION_SHAPE,
        shared::PRECISION_RATE,
        shared::PHI_MIN,
        shared::PHI_MAX,
        shape("harvest_rate_prior_a", "Harvest rate: a", 1.0).help("Of a beta(a, b) prior."),
        shape("harvest_rate_prior_b", "Harvest rate: b", 1.0),
        shape("early_prior_shape", "Early returns: shape", 0.1)
            .help("Of a gamma prior on the precision of ln R, for broods spawned before the first year."),
        shape("early_prior_rate", "Early returns: rate", 0.1),
        shape("concentration_prior_min", "Maturity: least D", 1.0).help("1/√D is uniform."),
        shape("coverage_prior_a", "Weir coverage: a", 30.0).help("Of a beta(a, b) prior.").when("weir_coverage", ON),
        shape("coverage_prior_b", "Weir coverage: b", 1.0).when("weir_coverage", ON),
        shape("unreturned_prior_a", "Unreturned permits: a", 5.6)
            .help("Of a beta(a, b) prior on their harvest, relative to a returned permit's."),
        shape("unreturned_prior_b", "Unreturned permits: b", 3.0),
        shape("cv_prior_shape", "Count variance: shape", 10.5)
            .help("Of an inverse gamma prior. A calibration table takes its place.")
            .when("uncertain_cv", ON),
        shape("cv_prior_scale", "Count variance: scale", 0.5).when("uncertain_cv", ON),
        shared::CHAINS,
        shared::DRAWS,
        shared::WARM_UP,
        shared::ACCEPTANCE,
        OptionSpec::SEED,
        super::sensitivity::OPTION,
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River sockeye, 1990–2017",
            note: "Weir counts, with harvests and ages rebuilt from the report's tables. The 300 aged fish a year and \
                   the harvest CVs are assumed. Data: Alaska Department of Fish and Game.",
            tables: &[("years", include_str!("../../../examples/state-space/buskin.csv"))],
            options: &[("msy", "hilborn"), ("goal_lower", "5000"), ("goal_upper", "8000")],
        },
        Example {
            name: "kenai",
            title: "Kenai River late-run Chinook, 1986–2006",
            note: "Inriver runs between two fisheries, rebuilt from the report's tables. The 300 aged fish a year and \
                   the sonar CV are assumed. Data: Alaska Department of Fish and Game.",
            tables: &[("years", include_str!("../../../examples/state-space/kenai.csv"))],
            options: &[
                ("msy", "hilborn"),
                ("second_maturity_from", "1991"),
                ("goal_lower", "17800"),
                ("goal_upper", "35700"),
            ],
        },
        Example {
            name: "simulated",
            title: "A simulated stock with every kind of data",
            note: "Simulated with ln α 1.7, β 0.0001, σ 0.3 and φ 0.3. It has gaps, a year with no fishing, unreturned \
                   permits, two indices, and from 2006 a counter whose error is calibrated.",
            tables: &[
                ("years", include_str!("../../../examples/state-space/simulated-years.csv")),
                ("indices", include_str!("../../../examples/state-space/simulated-indices.csv")),
                ("calibration", include_str!("../../../examples/state-space/simulated-calibration.csv")),
            ],
            options: &[("weir_coverage", "true"), ("uncertain_cv", "true"), ("uncertain_cv_from", "2006")],
        },
    ],
    published: &[],
    slow: true,
    run,
};

fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (goal, level) = (Goal::from_options(&inputs.options)?, inputs.level());
    let stock = years::read(inputs, report)?;
    let assumptions = assumptions(inputs, &stock)?;
    let chains = Chains::run(inputs, &|| Box::new(AgeStructured::new(&stock, &assumptions)))?;
    let analysis = Analysis {
        conventions: shared::conventions(&inputs.options, Model::Ricker),
        draws: chains.draws.clone(),
        best: None,
        has_phi: assumptions.curve.has_phi(),
        unbounded: beta_presses_on_zero(&chains.draws),
        flat: false,
        intervals: Vec::new(),
        level,
    };
    if inputs.options.switch("sensitivity") {
        sensitivity::scenarios(&stock, &assumptions, chains::plan(inputs), analysis.conventions)
            .write(inputs, report, &analysis)?;
    }

    let states = States::gather(&chains.states, &stock, &assumptions);
    let history = History { stock: &stock, assumptions: &assumptions, states, level };
    describe(report, &stock, &assumptions);
    escapement_goals::results::write(report, &analysis, &history.broods(), goal);
    let escapements = history.write(report);
    if let Some(calibration) = &assumptions.calibration {
        calibration.write(report, level);
    }
    chains.check(report, &analysis, &history.maturity_draws());
    escapement_goals::results::hand_on(report, escapements);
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
        return Err(error.for_option("weir_coverage"));
    }
    let pair = |first, second| (options.number(first), options.number(second));
    Ok(Assumptions {
        curve: shared::priors(options, stock.mean_count())?,
        harvest_rate: pair("harvest_rate_prior_a", "harvest_rate_prior_b"),
        early_precision: pair("early_prior_shape", "early_prior_rate"),
        least_concentration: options.number("concentration_prior_min"),
        second_maturity_from,
        weir_coverage: options.switch("weir_coverage").then(|| pair("coverage_prior_a", "coverage_prior_b")),
        unreturned_permits: pair("unreturned_prior_a", "unreturned_prior_b"),
        count_precision: pair("cv_prior_shape", "cv_prior_scale"),
        calibration: inputs.optional("calibration").map(Calibration::read).transpose()?,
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
    report.step("Priors", assumptions.curve.text());
}
