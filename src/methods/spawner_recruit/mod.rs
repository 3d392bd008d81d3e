//! Ricker and Beverton–Holt curves, fitted to spawners and returns that are taken as exact.

mod broods;
mod checks;
mod fit;
mod likelihood;
mod posterior;
mod sensitivity;

use super::escapement_goals::analysis::{Analysis, beta_presses_on_zero};
use super::escapement_goals::chains::{self, Chains};
use super::escapement_goals::curve::{Model, Parameters};
use super::escapement_goals::options::{self as shared, Goal};
use super::escapement_goals::process::Priors;
use super::escapement_goals::quantity::Quantity;
use super::escapement_goals::results;
use super::{Example, Inputs, Method, OptionSpec, Question};
use crate::error::Result;
use crate::report::{Figure, Report};
use crate::stats::profile::Profile;
use crate::stats::random::stream;
use fit::{Fitter, Pairs};
use likelihood::Likelihood;

/// At this β × mean spawners, a Beverton–Holt curve is within 5% of its ceiling at the mean.
const NEARLY_FLAT: f64 = 20.0;

const fn bayesian(option: OptionSpec) -> OptionSpec {
    option.when("fit", &["bayesian"])
}

const BUSKIN: &[(&str, &str)] = &[("broods", include_str!("../../../examples/spawner-recruit/buskin.csv"))];
const BUSKIN_NOTE: &str = "The last two returns include ages that the report imputed. \
                           Data: Alaska Department of Fish and Game.";

pub(super) static METHOD: Method = Method {
    name: "spawner-recruit",
    title: "Spawner–recruit",
    question: Question::WhatGoal,
    summary: "Fits a curve to each brood's spawners and return, and estimates the escapement that gives the most yield.",
    tables: &[broods::TABLE],
    options: &[
        OptionSpec::choice("model", "Curve", &[("ricker", "Ricker"), ("beverton-holt", "Beverton–Holt")])
            .help("Ricker returns fall at high escapement; Beverton–Holt returns level off."),
        OptionSpec::choice(
            "fit",
            "Fit",
            &[("least-squares", "Least squares"), ("likelihood", "Maximum likelihood"), ("bayesian", "Bayesian")],
        )
        .help("Intervals come from a bootstrap, the profile likelihood and the posterior, in that order."),
        OptionSpec::switch("ar1", "AR(1) errors", false).help("For when good and bad years come in runs."),
        shared::GOAL_LOWER,
        shared::GOAL_UPPER,
        shared::MSY.when("model", &["ricker"]),
        shared::BIAS_CORRECTION,
        bayesian(shared::LN_ALPHA_MEAN),
        bayesian(shared::LN_ALPHA_SD),
        bayesian(shared::BETA_MEAN),
        bayesian(shared::BETA_SD),
        bayesian(shared::PRECISION_SHAPE),
        bayesian(shared::PRECISION_RATE),
        bayesian(shared::PHI_MIN),
        bayesian(shared::PHI_MAX),
        OptionSpec::whole("refits", "Bootstrap refits", Some(2000.0), 100.0, 20_000.0)
            .group("Simulation")
            .when("fit", &["least-squares", "likelihood"]),
        bayesian(shared::CHAINS),
        bayesian(shared::DRAWS),
        bayesian(shared::WARM_UP),
        bayesian(shared::ACCEPTANCE),
        OptionSpec::SEED,
        super::sensitivity::OPTION,
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River sockeye, broods 1990–2012",
            note: BUSKIN_NOTE,
            tables: BUSKIN,
            options: &[("goal_lower", "5000"), ("goal_upper", "8000")],
        },
        Example {
            name: "buskin-likelihood",
            title: "Buskin River sockeye, with profile likelihoods",
            note: BUSKIN_NOTE,
            tables: BUSKIN,
            options: &[("fit", "likelihood"), ("goal_lower", "5000"), ("goal_upper", "8000")],
        },
    ],
    published: &[],
    slow: false,
    run,
};

fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (options, table) = (&inputs.options, inputs.table("broods")?);
    let goal = Goal::from_options(options)?;
    let broods = broods::read(table, inputs.level(), report)?;
    let (has_years, ar1) = (broods[0].year.is_some(), options.switch("ar1"));
    if ar1 && !has_years {
        return Err(table.error("AR(1) errors need the brood years.", "Add the column.").in_column("brood_year"));
    }
    let model = if options.text("model") == "ricker" { Model::Ricker } else { Model::BevertonHolt };
    let fitter = Fitter::new(Pairs::new(&broods), model, ar1, options.text("fit") == "likelihood");
    let priors =
        (options.text("fit") == "bayesian").then(|| shared::priors(options, fitter.mean_spawners)).transpose()?;
    let priors = priors.map(|priors| if ar1 { priors } else { Priors { phi: (0.0, 0.0), ..priors } });

    let chains =
        priors.map(|priors| Chains::run(inputs, &|| posterior::of(&fitter.pairs, model, priors))).transpose()?;
    let likelihood = Likelihood::new(&fitter, inputs.level());
    let mut analysis = analyse(inputs, &fitter, &likelihood, chains.as_ref());
    let mut profiles = Vec::new();
    if let Some(priors) = priors {
        analysis.has_phi = priors.has_phi();
        report.step("Priors", priors.text());
    } else if fitter.by_likelihood {
        (analysis.intervals, profiles) = likelihood.profiles(analysis.conventions);
    }
    if options.switch("sensitivity") {
        sensitivity::scenarios(&fitter, priors, chains::plan(inputs), &analysis, has_years)
            .write(inputs, report, &analysis)?;
    }

    results::write(report, &analysis, &broods, goal);
    plot_profiles(report, &profiles);
    warn(report, &likelihood, &analysis, broods.len());
    checks::compare_models(report, &fitter, &analysis, has_years);
    checks::residuals(report, &fitter, &analysis, &broods);
    if has_years {
        checks::history(report, &broods);
        results::hand_on(
            report,
            fitter.pairs.years.iter().copied().zip(fitter.pairs.spawners.iter().copied()).collect(),
        );
    }
    if let Some(chains) = chains {
        chains.check(report, &analysis, &[]);
    }
    Ok(())
}

fn analyse(inputs: &Inputs, fitter: &Fitter, likelihood: &Likelihood, chains: Option<&Chains>) -> Analysis {
    let (level, allows_zero) = (inputs.level(), likelihood.allows_no_density_dependence());
    let (draws, best, unbounded) = if let Some(chains) = chains {
        // An informative prior can supply the density dependence that the data lack.
        (chains.draws.clone(), None, allows_zero && beta_presses_on_zero(&chains.draws))
    } else {
        let (best, refits) = (fitter.best(), inputs.options.number("refits") as usize);
        let progress = |done| inputs.host.progress("Bootstrapping", done);
        let draws = fitter.bootstrap(&best, refits, &mut stream(inputs.seed(), 0), &progress);
        let share_without = draws.iter().filter(|draw| draw.beta <= 0.0).count() as f64 / refits as f64;
        (draws, Some(best), allows_zero || (!fitter.by_likelihood && share_without >= (1.0 - level) / 2.0))
    };
    let conventions = shared::conventions(&inputs.options, fitter.model);
    // Only a prior on α or β can rule out a flat curve that the likelihood allows.
    let is_nearly_flat = |draw: &&Parameters| draw.beta * fitter.mean_spawners > NEARLY_FLAT;
    let is_ruled_out = best.is_none() && draws.iter().filter(is_nearly_flat).count() * 40 < draws.len();
    let flat = likelihood.allows_constant_returns() && !is_ruled_out;
    Analysis { conventions, draws, best, has_phi: fitter.ar1, unbounded, flat, intervals: Vec::new(), level }
}

fn plot_profiles(report: &mut Report, profiles: &[(Quantity, Profile)]) {
    for (quantity, profile) in profiles {
        let ends = profile.curve.first().zip(profile.curve.last());
        let is_wide = ends.is_some_and(|(first, last)| first.0 > 0.0 && last.0 > 20.0 * first.0);
        let x = if is_wide { quantity.axis().log() } else { quantity.axis() };
        let name = format!("profile-{}", quantity.name());
        report.figures.push(Figure::profile(name, quantity.symbol(), x, profile, &report.level_text()));
    }
}

fn warn(report: &mut Report, likelihood: &Likelihood, analysis: &Analysis, broods: usize) {
    const FEW_BROODS: usize = 12;
    if broods < FEW_BROODS {
        report.warn(format!("With only {broods} broods the fit is rough, and its intervals may be too narrow."));
    }
    if !analysis.unbounded && likelihood.allows_no_density_dependence() {
        report.warn("These data alone do not rule out β = 0, so the upper limit of S_MSY leans on the priors.");
    }
    if analysis.flat {
        report.warn(
            "A return that does not depend on spawners fits these data too. So the Beverton–Holt α and β have no upper \
             limit, and S_MSY may be near zero. A goal should not rest on this curve.",
        );
    }
    if analysis.best.is_some_and(|best| best.phi.abs() > 0.95) {
        report.warn(
            "φ is near its limit, which suggests a trend or a shift in productivity rather than AR(1) errors. The bias \
             correction is then unreliable.",
        );
    }
}
