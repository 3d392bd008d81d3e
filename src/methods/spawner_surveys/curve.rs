//! The Gaussian curve through one stream and year's counts.

use super::read::Series;
use crate::order::Order;
use crate::stats::bell::{Bell, BellFit};
use crate::stats::profile::Profile;
use nalgebra::{Matrix3, Vector3};

const FREE: (f64, f64) = (0.0, 0.0);
const TOLERANCE: f64 = 1e-13;
/// A curve wider than this many spans of the surveys is a line or a trough that the fit is running away to.
const WIDEST: f64 = 1.0;
/// The profile is searched to this factor of the estimate.
const FURTHEST: f64 = 1000.0;
/// In SDs from the peak, where the curve is down to a fiftieth.
const RUN_REACH: f64 = 2.8;
const FEWEST_IN_RUN: usize = 6;

pub(super) struct Curve {
    counts: Vec<(f64, f64)>,
    pub fit: BellFit,
}

impl Curve {
    /// `None` where under three surveys saw fish, or the counts do not bend down.
    pub fn new(series: &Series) -> Option<Self> {
        let counts: Vec<(f64, f64)> = series.surveys.iter().map(|survey| (survey.day, survey.fish())).collect();
        let total: f64 = counts.iter().map(|count| count.1).sum();
        let mean = |term: &dyn Fn(f64) -> f64| counts.iter().map(|(day, fish)| term(*day) * fish).sum::<f64>() / total;
        let (centre, span) = (mean(&|day| day), counts.last()?.0 - counts[0].0);
        let width = mean(&|day| (day - centre).powi(2)).sqrt();
        let is_enough = counts.iter().filter(|count| count.1 > 0.0).count() >= 3;
        let fit =
            Bell([(total * span / counts.len() as f64).ln(), centre, width.ln()]).fit(&counts, &[FREE; 3], TOLERANCE);
        (is_enough && fit.converged && fit.bell.0[2].exp() < WIDEST * span).then_some(Self { counts, fit })
    }

    /// The curve at each survey.
    pub fn means(&self) -> Vec<f64> {
        self.counts.iter().map(|(day, _)| self.fit.bell.at(*day)).collect()
    }

    /// For each survey, the slopes of the ln curve there, and how far one more fish moves each parameter.
    pub fn influences(&self) -> Vec<(Vector3<f64>, Vector3<f64>)> {
        let ([_, centre, ln_width], bell) = (self.fit.bell.0, self.fit.bell);
        let slopes = |day: f64| {
            let away = (day - centre) / ln_width.exp();
            Vector3::new(1.0, away, away * away - 1.0)
        };
        let information: Matrix3<f64> =
            self.counts.iter().map(|&(day, _)| slopes(day) * slopes(day).transpose() * bell.at(day)).sum();
        let inverse = information.try_inverse().unwrap_or_default();
        self.counts.iter().map(|&(day, _)| (slopes(day), inverse * slopes(day))).collect()
    }

    pub fn freedom(&self) -> f64 {
        self.counts.len() as f64 - 3.0
    }

    /// Pearson's, which the quasi-Poisson variance has.
    pub fn dispersion(&self) -> f64 {
        self.pearson(&self.counts)
    }

    fn pearson(&self, counts: &[(f64, f64)]) -> f64 {
        let term = |&(day, fish): &(f64, f64)| {
            Some(self.fit.bell.at(day)).filter(|mean| *mean > 0.0).map_or(0.0, |mean| (fish - mean).powi(2) / mean)
        };
        counts.iter().map(term).sum::<f64>() / (counts.len() as f64 - 3.0)
    }

    /// The dispersion for an interval, and its degrees of freedom. Surveys of an empty stream say nothing of either.
    pub fn within_run(&self) -> (f64, f64) {
        let ([_, centre, ln_width], mut counts) = (self.fit.bell.0, self.counts.clone());
        counts.order_by(|one, other| (one.0 - centre).abs().total_cmp(&(other.0 - centre).abs()));
        let near = counts.partition_point(|(day, _)| (day - centre).abs() < RUN_REACH * ln_width.exp());
        counts.truncate(near.max(FEWEST_IN_RUN));
        (self.pearson(&counts), counts.len() as f64 - 3.0)
    }

    /// The dispersion weighted to the large counts, which make an area. One stray fish far out in a tail would swamp Pearson's.
    pub fn bulk_dispersion(&self) -> f64 {
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            self.counts.iter().map(|&(day, fish)| term(fish, self.fit.bell.at(day))).sum::<f64>()
        };
        let effective = sum(&|_, mean| mean).powi(2) / sum(&|_, mean| mean * mean);
        // The curve follows the few large counts closely, and so hides more of their error than three parameters' share.
        let kept = (1.0 - 2.0 / effective).max(0.2).min(self.freedom() / self.counts.len() as f64);
        sum(&|fish, mean| (fish - mean).powi(2)) / sum(&|_, mean| mean) / kept
    }

    /// Of the fish-days. The rise is divided by `scale`, which holds the dispersion and the allowance for estimating it.
    pub fn profile(&self, scale: f64, level: f64) -> Profile {
        let (best, limits) =
            (self.fit.bell.0, (self.fit.bell.0[0] - FURTHEST.ln(), self.fit.bell.0[0] + FURTHEST.ln()));
        let rise = |area: f64| {
            let held = Bell([area, best[1], best[2]]).fit(&self.counts, &[(0.0, f64::INFINITY), FREE, FREE], 1e-11);
            (held.misfit - self.fit.misfit) / scale
        };
        Profile::search(best[0], (scale * self.fit.area_variance).sqrt(), limits, level, rise)
            .with_curve(limits, rise)
            .map(f64::exp)
    }
}
