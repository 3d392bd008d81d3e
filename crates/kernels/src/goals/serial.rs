//! The error of a plain fit when good and bad years may come in runs.
//!
//! φ and σ are drawn from what the residuals say of them, and the plain fit is repeated on returns with such errors.
//! So the estimate stays the regression's, and its interval allows for φ being unknown.

use super::autoregression::{Link, gaps};
use super::changing::Changing;
use super::curve::Parameters;
use super::drift::Drift;
use super::fitter::Pairs;
use crate::stats::random::Generator;
use rand::RngExt;
use rand_distr::StandardNormal;

/// Nearer to 1 the errors are a trend, which has no mean to estimate.
const MOST_PHI: f64 = 0.92;

/// One history of errors that the residuals allow.
pub struct Runs {
    pub phi: f64,
    /// Of the errors, and not of their new parts.
    pub sd: f64,
    pub errors: Vec<f64>,
}

/// `residuals` holds them in place of ln(R/S), and the term that β multiplies in place of the spawners.
pub fn runs(residuals: &Pairs, drift: &Drift, count: usize, random: &mut Generator) -> Vec<Runs> {
    // Salmon's errors seldom alternate, and a flat prior covered too little in short, strongly correlated series.
    let prior = |phi: f64| if phi < MOST_PHI { phi.ln_1p() } else { f64::NEG_INFINITY };
    let draws = Changing::new(residuals, drift, true).weighted_draws(count, random, &prior, &|_| {});
    let gaps = gaps(residuals.years.iter().copied());
    let history = |Parameters { sigma, phi, .. }: Parameters| {
        let mut error = 0.0;
        let next = |link: Link| {
            error = link.carry * error + sigma * random.sample::<f64, _>(StandardNormal) / link.weight.sqrt();
            error
        };
        let errors = gaps.iter().map(|gap| Link::new(phi, *gap)).map(next).collect();
        Runs { phi, sd: sigma / (1.0 - phi * phi).sqrt(), errors }
    };
    draws.into_iter().map(|course| course.parameters).map(history).collect()
}
