//! One fit of the chosen model to some broods, with its uncertainty.

use super::estimator::Fitter;
use super::likelihood::Likelihood;
use crate::error::Result;
use crate::fishery::goals::analysis::{Analysis, beta_presses_on_zero};
use crate::fishery::goals::chains::Chains;
use crate::fishery::goals::curve::Parameters;
use crate::fishery::goals::draws::Draws;
use crate::fishery::goals::drift::{Course, Drift};
use crate::fishery::goals::options as shared;
use crate::fishery::goals::process::Priors;
use crate::fishery::goals::productivity::Courses;
use crate::fishery::goals::quantity::Quantity;
use crate::method::Inputs;
use crate::stats::profile::{Profile, calibrated_level};
use crate::stats::random::stream;
use kernels::goals::changing::Changing;
use kernels::goals::exact_pairs;
use std::rc::Rc;

/// At this β × mean spawners, a Beverton–Holt curve is within 5% of its ceiling at the mean.
const NEARLY_FLAT: f64 = 20.0;

pub(super) struct Fit {
    pub analysis: Analysis,
    pub chains: Option<Rc<Chains>>,
    pub courses: Rc<Courses>,
    /// Both only where productivity is constant.
    pub likelihood: Option<Likelihood>,
    pub profiles: Vec<(Quantity, Profile)>,
}

/// The level at which a profile allows for the parameters fitted.
pub(super) fn calibrated(inputs: &Inputs, fitter: &Fitter) -> f64 {
    calibrated_level(inputs.level(), fitter.broods(), fitter.parameters(), false)
}

/// `priors` makes it Bayesian.
pub(super) fn fit(inputs: &Inputs, fitter: &Fitter, drift: &Drift, priors: Option<Priors>) -> Result<Fit> {
    let (options, level, name) = (&inputs.options, inputs.level(), format!("{} broods", fitter.broods()));
    let refits = options.number("refits") as usize;
    let draw = || {
        let mut courses = Courses { best: None, draws: Vec::new() };
        let mut random = stream(inputs.seed(), 0);
        let (draws, chains) = if let Some(priors) = priors {
            let (chains, states) =
                Chains::run(inputs, &|| exact_pairs::posterior(&fitter.pairs, fitter.model, priors, drift))?;
            courses.draws = Course::gather(&states, drift);
            (chains.draws.clone(), Some(Rc::new(chains)))
        } else if drift.is_changing() {
            let model = Changing::new(&fitter.pairs, drift, fitter.ar1);
            let draws = model.draws(refits, &mut random, &|done| inputs.host.progress("Drawing", done));
            courses = Courses { best: Some(model.best(fitter.by_likelihood)), draws };
            (Draws::new(courses.draws.iter().map(|course| course.parameters).collect()), None)
        } else {
            let progress = |done| inputs.host.progress("Bootstrapping", done);
            (Draws::new(fitter.bootstrap(&fitter.best(), refits, &mut random, &progress)), None)
        };
        Ok((draws, chains, Rc::new(courses)))
    };
    let (draws, chains, courses) = Rc::unwrap_or_clone(inputs.recall(&name, draw)?);
    let has_phi = priors.map_or(fitter.ar1, |priors| priors.has_phi());
    let mut analysis = Analysis::of(draws.clone(), shared::conventions(options, fitter.model), has_phi, level);
    let is_often_without =
        draws.iter().filter(|draw| draw.beta <= 0.0).count() as f64 / draws.len() as f64 >= (1.0 - level) / 2.0;
    if drift.is_changing() {
        (analysis.best, analysis.is_drawn) = (courses.best.as_ref().map(|course| course.parameters), true);
        analysis.unbounded = if priors.is_some() { beta_presses_on_zero(&draws) } else { is_often_without };
        return Ok(Fit { analysis, chains, courses, likelihood: None, profiles: Vec::new() });
    }

    let is_calibrated = fitter.by_likelihood && options.switch("small_sample");
    let likelihood = Likelihood::new(fitter, if is_calibrated { calibrated(inputs, fitter) } else { level });
    let allows_zero = likelihood.allows_no_density_dependence();
    analysis.best = priors.is_none().then(|| fitter.best());
    analysis.unbounded = match priors {
        // An informative prior can supply the density dependence that the data lack.
        Some(_) => allows_zero && beta_presses_on_zero(&draws),
        None => allows_zero || (!fitter.by_likelihood && is_often_without),
    };
    // Only a prior on α or β can rule out a flat curve that the likelihood allows.
    let is_nearly_flat = |draw: &&Parameters| draw.beta * fitter.mean_spawners > NEARLY_FLAT;
    let is_ruled_out = priors.is_some() && draws.iter().filter(is_nearly_flat).count() * 40 < draws.len();
    analysis.flat = likelihood.allows_constant_returns() && !is_ruled_out;
    let mut profiles = Vec::new();
    if fitter.by_likelihood {
        (analysis.intervals, profiles) = likelihood.profiles(analysis.conventions);
    }
    Ok(Fit { analysis, chains, courses, likelihood: Some(likelihood), profiles })
}
