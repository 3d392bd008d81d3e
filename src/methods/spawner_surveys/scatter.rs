//! The error of one stream and year's counts.
//!
//! A curve of three parameters passes close to the few large counts whatever their error, so their scatter is worth one
//! or two degrees of freedom. It is weighed with the error that surveys usually have.

use super::curve::Curve;
use super::options::CountError;
use super::read::{Design, Series};

/// The usual CV of a count, and the degrees of freedom that it is worth.
const USUAL: (f64, f64) = (0.25, 2.0);
/// The same, for counts that trace no curve, and so say nothing of their error.
pub(super) const ASSUMED: (f64, f64) = (0.3, 4.0);
/// A count errs in proportion to its size, down to this share of the peak. Below it the CV grows.
const SMALL: f64 = 0.1;

pub(super) struct Scatter {
    /// Of each count.
    pub variances: Vec<f64>,
    /// Infinite where the errors are given.
    pub freedom: f64,
    pub is_assumed: bool,
}

impl Scatter {
    pub fn of(series: &Series, curve: Option<&Curve>, design: &Design) -> Self {
        let (surveys, rule) = (&series.surveys, design.count_error);
        let is_given = surveys.iter().all(|survey| survey.se.is_some());
        let curve = curve.filter(|curve| !is_given && curve.freedom() > 0.0);
        let (variances, freedom): (Vec<f64>, f64) = match (curve, rule) {
            (Some(curve), CountError::Moderated) => moderated(series, curve, design.one_fish),
            (Some(curve), CountError::Scatter) => {
                let dispersion = curve.bulk_dispersion();
                (curve.means().iter().map(|mean| dispersion * mean).collect(), curve.within_run().1)
            }
            (None, _) => {
                let variances = surveys.iter().map(|survey| (ASSUMED.0 * survey.fish()).powi(2)).collect();
                (variances, if is_given || rule == CountError::Scatter { f64::INFINITY } else { ASSUMED.1 })
            }
        };
        let own = surveys.iter().zip(variances).map(|(survey, variance)| survey.se.map_or(variance, |se| se * se));
        Self { variances: own.collect(), freedom, is_assumed: !is_given && curve.is_none() && series.peak().seen > 0.0 }
    }
}

fn moderated(series: &Series, curve: &Curve, one_fish: f64) -> (Vec<f64>, f64) {
    let (means, influences) = (curve.means(), curve.influences());
    let small = SMALL * means.iter().copied().fold(0.0, f64::max);
    let shapes: Vec<f64> = means.iter().map(|mean| mean * (mean + small)).collect();
    // How one SD of each count's error moves each weighted residual, at a CV of 1.
    let moved = |own: usize| -> Vec<f64> {
        let by = |other: usize| {
            let followed = means[own] * influences[own].0.dot(&influences[other].1);
            (f64::from(own == other) - followed) * (shapes[other] / (means[own] + small)).sqrt()
        };
        (0..means.len()).map(by).collect()
    };
    let moves: Vec<Vec<f64>> = (0..means.len()).map(moved).collect();
    let covariance = |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
    let expected: f64 = moves.iter().map(|one| covariance(one, one)).sum();
    let squares: f64 = moves.iter().flat_map(|one| moves.iter().map(|other| covariance(one, other).powi(2))).sum();
    let seen: f64 =
        series.surveys.iter().zip(&means).map(|(one, mean)| (one.fish() - mean).powi(2) / (mean + small)).sum();
    // Satterthwaite's degrees of freedom. They are nil where only three surveys are within the run.
    let is_informative = expected > 1e-3 * small;
    let (own, freedom) = if is_informative { (seen / expected, expected * expected / squares) } else { (0.0, 0.0) };
    // A few fish are at least as uneven as a Poisson count.
    let usual = USUAL.0 * USUAL.0 + one_fish / series.peak().seen.max(one_fish);
    let cv_squared = (USUAL.1 * usual + freedom * own.min(1.0)) / (USUAL.1 + freedom);
    // Counts are skewed, so their scatter is less sure than a normal sample's.
    (shapes.iter().map(|shape| cv_squared * shape).collect(), USUAL.1 + freedom * 2.0 / 3.0)
}
