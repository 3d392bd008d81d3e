//! The scenarios that test S_MSY from spawners and returns.

use super::estimator::{Fitter, Pairs};
use super::likelihood::Likelihood;
use super::read::FEWEST_BROODS;
use crate::fishery::goals::analysis::Analysis;
use crate::fishery::goals::curve::{Conventions, Model};
use crate::fishery::goals::drift::Drift;
use crate::fishery::goals::process::Priors;
use crate::fishery::goals::quantity::Quantity::SMsy;
use crate::fishery::goals::scenarios::{SCALINGS, Scenarios, Verdict, omissions, other_priors, sampled};
use crate::stats::nuts::Plan;
use crate::stats::random::Generator;
use kernels::goals::changing::Changing;
use kernels::goals::exact_pairs;
use rand::RngExt;

const RESTARTS: usize = 8;

/// `priors` is `None` unless the fit is Bayesian.
pub(super) fn scenarios(
    base: &Fitter,
    drift: &Drift,
    priors: Option<Priors>,
    plan: Plan,
    analysis: &Analysis,
    has_years: bool,
) -> Scenarios<'static> {
    let mut scenarios = Scenarios::default();
    let mut add = |test, change: String, fitter: Fitter, priors: Option<Priors>, restart: bool| {
        let priors_bound_it = priors.is_some() && base.model == Model::BevertonHolt && !analysis.flat;
        let likelihood = Likelihood::new(&fitter, analysis.level);
        let place = |year: &i32| base.pairs.years.partition_point(|own| own < year);
        let drift = drift.keeping(&fitter.pairs.years.iter().map(place).collect::<Vec<_>>());
        let verdict = if drift.is_changing() {
            Verdict::Sound
        } else if likelihood.allows_constant_returns() && !priors_bound_it {
            Verdict::Flat
        } else if priors.is_none() && likelihood.allows_no_density_dependence() {
            Verdict::Unbounded
        } else {
            Verdict::Sound
        };
        let fit = move |mut random: Generator| {
            if let Some(priors) = priors {
                return sampled(
                    exact_pairs::posterior(&fitter.pairs, fitter.model, priors, &drift),
                    plan,
                    fitter.model,
                    random,
                );
            }
            let best = if drift.is_changing() {
                Changing::new(&fitter.pairs, &drift, fitter.ar1).best(fitter.by_likelihood).parameters
            } else if restart {
                let start = fitter.start(random.random_range(-3.0..3.0_f64).exp(), random.random_range(-0.9..0.9));
                fitter.fit_from(&start, &fitter.limits()).parameters
            } else {
                fitter.best()
            };
            Conventions::all(fitter.model).map(|conventions| (SMsy.of(&best, conventions), Verdict::Sound))
        };
        scenarios.add(test, change, Box::new(fit), verdict);
    };
    for (test, change, pairs) in other_data(&base.pairs, has_years) {
        add(test, change, Fitter::new(pairs, base.model, base.ar1, base.by_likelihood), priors, false);
    }
    let rival = |model, ar1| Fitter::new(base.pairs.clone(), model, ar1, base.by_likelihood);
    let model = if base.model == Model::Ricker { Model::BevertonHolt } else { Model::Ricker };
    if !drift.is_changing() {
        add("the shape of the curve", format!("a {} curve", model.title()), rival(model, base.ar1), priors, false);
    }
    if has_years && !drift.walks {
        let (change, phi) =
            if base.ar1 { ("dropping AR(1) errors", (0.0, 0.0)) } else { ("adding AR(1) errors", (-1.0, 1.0)) };
        let priors = priors.map(|priors| Priors { phi, ..priors });
        add("autocorrelation", change.into(), rival(base.model, !base.ar1), priors, false);
    }
    for (change, priors) in priors.map(|priors| other_priors(priors, base.mean_spawners)).unwrap_or_default() {
        add("the priors", change.into(), base.clone(), Some(priors), false);
    }
    // Changing productivity is fitted with no starting point.
    for restart in (1..=RESTARTS).filter(|_| priors.is_some() || !drift.is_changing()) {
        add("where the fit starts", format!("restart {restart}"), base.clone(), priors, true);
    }
    scenarios
}

fn other_data(pairs: &Pairs, has_years: bool) -> Vec<(&'static str, String, Pairs)> {
    let mut others = Vec::new();
    for (test, change, (first, last)) in omissions(&pairs.years, if has_years { "" } else { "pair " }) {
        let kept = pairs.years.iter().zip(pairs.spawners.iter().zip(&pairs.ln_ratios));
        let (years, (spawners, ln_ratios)): (Vec<i32>, (Vec<f64>, Vec<f64>)) =
            kept.filter(|(year, _)| !(first..=last).contains(year)).map(|(year, (s, r))| (*year, (*s, *r))).unzip();
        if years.len() >= FEWEST_BROODS - 1 {
            others.push((test, change, Pairs { years, spawners, ln_ratios }));
        }
    }
    for (factor, words) in SCALINGS {
        let shifted = |shift: f64| pairs.ln_ratios.iter().map(|ln_ratio| ln_ratio + shift).collect();
        let returns = Pairs { ln_ratios: shifted(factor.ln()), ..pairs.clone() };
        others.push(("the scale of the returns", format!("making the returns {words}"), returns));
        let spawners = pairs.spawners.iter().map(|spawners| spawners * factor).collect();
        let spawners = Pairs { spawners, ln_ratios: shifted(-factor.ln()), ..pairs.clone() };
        others.push(("the scale of the spawners", format!("making the spawners {words}"), spawners));
    }
    others
}
