//! Errors that the plain fit leaves out, and that its draws take in: runs of years, and one that all years share.

use super::estimator::{Fitter, Pairs};
use crate::fishery::goals::curve::{Model, Parameters};
use crate::fishery::goals::drift::{Course, Drift};
use crate::stats::random::Generator;
use crate::stats::summary::mean;
use kernels::goals::changing::Changing;
use kernels::goals::serial;
use rand::RngExt;
use rand_distr::StandardNormal;

/// Refits to returns whose errors come in runs, and the φ of each. `best` is the plain fit.
pub(super) fn with_runs(
    (fitter, drift): (&Fitter, &Drift),
    best: &Course,
    count: usize,
    random: &mut Generator,
    progress: &dyn Fn(f64),
) -> (Vec<Course>, Vec<f64>) {
    let (pairs, beta) = (&fitter.pairs, best.parameters.beta);
    let residuals: Vec<f64> = pairs
        .residuals(fitter.model, &best.parameters)
        .enumerate()
        .map(|(at, own)| own - drift.shift(&best.effects, at))
        .collect();
    let is_curved = fitter.model == Model::BevertonHolt && beta > 0.0;
    let term = |spawners: &f64| if is_curved { (beta * spawners).ln_1p() } else { *spawners };
    let linear = Pairs {
        years: pairs.years.clone(),
        spawners: pairs.spawners.iter().map(term).collect(),
        ln_ratios: residuals.clone(),
    };
    let mut other = fitter.clone();
    let refit = |(done, runs): (usize, serial::Runs)| {
        progress(done as f64 / count as f64);
        for (at, error) in runs.errors.iter().enumerate() {
            other.pairs.ln_ratios[at] = pairs.ln_ratios[at] - residuals[at] + error;
        }
        let mut course = if drift.is_changing() {
            Changing::new(&other.pairs, drift, false).best(false)
        } else {
            Course::steady(other.fit_from(&best.parameters, &other.limits()).parameters)
        };
        course.parameters.sigma = runs.sd;
        (course, runs.phi)
    };
    serial::runs(&linear, drift, count, random).into_iter().enumerate().map(refit).unzip()
}

/// What an error with this CV in every year's spawners does to one draw: a factor on β, and a shift in ln α.
///
/// The returns share it only so far as they were escapement. They are not split here, so the sizes in fish take the
/// whole error, and productivity takes that of the harvested part as well.
pub(super) fn shared_error(pairs: &Pairs, cv: f64) -> impl Fn(&mut Generator) -> (f64, f64) {
    let (sd, harvested) = (cv.powi(2).ln_1p().sqrt(), -(-mean(&pairs.ln_ratios).max(0.0)).exp_m1());
    move |random| {
        let [size, productivity]: [f64; 2] = [(); 2].map(|()| sd * random.sample::<f64, _>(StandardNormal));
        (size.exp(), harvested * productivity)
    }
}

pub(super) fn moved(draw: &Parameters, (factor, shift): (f64, f64)) -> Parameters {
    Parameters { ln_alpha: draw.ln_alpha + shift, beta: draw.beta * factor, ..*draw }
}
