//! The profile likelihood of abundance.
//!
//! Recaptures are hypergeometric for Chapman and binomial for the others, as in each one's variance. Estimated marks
//! are a lognormal observation of the true marks, which are profiled out.

use crate::fishery::tagging::estimator::{Estimator, Sample};
use crate::stats::interval::Interval;
use crate::stats::profile::Profile;
use crate::stats::scalar::minimise;
use statrs::function::gamma::ln_gamma;

/// The search for an upper limit stops at this many times the Petersen estimate.
const FURTHEST: f64 = 1e4;

pub(super) fn profile(estimator: Estimator, sample: &Sample, level: f64) -> Profile {
    let (marks, examined, recaptured) = (sample.marks.value(), sample.examined, sample.recaptured);
    let unmarked = examined - recaptured;
    let log_variance = (sample.marks.variance() / (marks * marks)).ln_1p();
    let of_recaptures = |abundance: f64, marks: f64| match estimator {
        Estimator::Chapman => {
            ln_falling(abundance, examined) - ln_falling(marks, recaptured) - ln_falling(abundance - marks, unmarked)
        }
        _ if unmarked == 0.0 => -recaptured * (marks / abundance).ln(),
        _ => -recaptured * (marks / abundance).ln() - unmarked * (-marks / abundance).ln_1p(),
    };
    let negative_log_likelihood = |ln_abundance: f64| {
        let abundance = ln_abundance.exp();
        if log_variance == 0.0 {
            return of_recaptures(abundance, marks);
        }
        let joint = |ln_true: f64| {
            of_recaptures(abundance, ln_true.exp()) + (ln_true - marks.ln()).powi(2) / (2.0 * log_variance)
        };
        let most = if estimator == Estimator::Chapman { abundance - unmarked } else { abundance };
        joint(minimise(recaptured.ln(), most.max(recaptured).ln(), 1e-3 * log_variance.sqrt().min(1e-2), joint))
    };

    let limits = (sample.fish_seen().ln(), (FURTHEST * marks * examined / recaptured).ln());
    let best = minimise(limits.0, limits.1, 1e-8, negative_log_likelihood);
    let least = negative_log_likelihood(best);
    let rise = |ln_abundance| negative_log_likelihood(ln_abundance) - least;
    Profile::search(best, (1.0 / recaptured + log_variance).sqrt(), limits, level, rise)
        .with_curve(limits, rise)
        .map(f64::exp)
}

/// The lower search limit is the fish seen, which is a real limit. The upper one is not, so reaching it means open.
pub(super) fn interval(profile: &Profile) -> Interval {
    let upper = if profile.upper.crossed { profile.upper.at } else { f64::INFINITY };
    Interval::new((profile.lower.at, upper), "profile likelihood")
}

/// ln of n(n − 1)…(n − k + 1), for any real n of at least k.
fn ln_falling(n: f64, k: f64) -> f64 {
    ln_gamma(n + 1.0) - ln_gamma(n - k + 1.0)
}
