//! The chance that escapement stays below a goal for some years running.

use super::options::Distribution;
use super::posterior::{Posterior, share_below};
use crate::fishery::goals::autoregression::period;
use crate::method::Inputs;
use crate::stats::interval::Interval;
use crate::stats::random::stream;
use crate::stats::regression::Regression;
use crate::stats::scalar::root;
use crate::stats::summary::{Sorted, mean, variance};
use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// Enough to put a risk within about a quarter of a point.
const SIMULATED_YEARS: usize = 200_000;
const FEWEST_PAIRS: usize = 6;
/// Nearer to 1, the regression's own mean, c / (1 − φ), can lie far from every escapement.
const STEEPEST: f64 = 0.9;

pub(super) struct Risks {
    /// Of the logs.
    pub mean: f64,
    pub sd: f64,
    /// Of each log on the one before.
    pub serial: Option<Regression>,
    pub low_years: i32,
    law: Law,
    /// With `ar1`.
    posterior: Option<Posterior>,
}

enum Law {
    /// With the scale of a new year's error.
    Student(StudentsT, f64),
    Normal,
    /// The highest log in each window of a simulated series.
    Simulated(Sorted),
    /// The mean over the posterior, where the regression on the year before cannot be used.
    Posterior,
}

impl Risks {
    pub fn new(history: &[(i32, f64)], inputs: &Inputs) -> Self {
        let (options, logs) = (&inputs.options, history.iter().map(|one| one.1.ln()).collect::<Vec<f64>>());
        let (years, sd, low_years) = (logs.len() as f64, variance(&logs).sqrt(), options.number("low_years") as usize);
        let apart = period(&history.iter().map(|one| one.0).collect::<Vec<_>>());
        let pairs = history.windows(2).filter(|pair| pair[1].0 - pair[0].0 == apart);
        let (before, after): (Vec<f64>, Vec<f64>) = pairs.map(|pair| (pair[0].1.ln(), pair[1].1.ln())).unzip();
        let serial = Regression::fit(&before, &after).filter(|fit| fit.points >= FEWEST_PAIRS);
        let (is_normal, widening) = (options.is(Distribution::Normal), (1.0 + 1.0 / years).sqrt());
        let posterior = options.switch("ar1").then(|| Posterior::new(history, low_years, inputs.seed()));
        let law = if let Some(fit) = serial.filter(|fit| posterior.is_some() && fit.slope.abs() < STEEPEST) {
            let (mut random, mut last) = (stream(inputs.seed(), 0), fit.intercept / (1.0 - fit.slope));
            let chi_square = ChiSquared::new(years - 2.0).ok().filter(|_| !is_normal);
            let next = |_| {
                let scale = chi_square.map_or(1.0, |law| widening * ((years - 2.0) / random.sample(law)).sqrt());
                last = fit.predict(last) + fit.sigma * scale * random.sample::<f64, _>(StandardNormal);
                last
            };
            let series: Vec<f64> = (0..SIMULATED_YEARS).map(next).collect();
            Law::Simulated(Sorted::new(
                series.windows(low_years).map(|years| years.iter().copied().fold(f64::MIN, f64::max)).collect(),
            ))
        } else if posterior.is_some() {
            Law::Posterior
        } else {
            StudentsT::new(0.0, 1.0, years - 1.0)
                .ok()
                .filter(|_| !is_normal)
                .map_or(Law::Normal, |law| Law::Student(law, sd * widening))
        };
        Self { mean: mean(&logs), sd, serial, low_years: low_years as i32, law, posterior }
    }

    /// Of action, after mean escapement has dropped by this share. A drop moves every log alike, with or without correlation.
    pub fn action(&self, goal: f64, drop: f64) -> f64 {
        let ln_goal = goal.ln() - (-drop).ln_1p();
        match &self.law {
            Law::Student(law, scale) => law.cdf((ln_goal - self.mean) / scale).powi(self.low_years),
            Law::Normal => Normal::standard().cdf((ln_goal - self.mean) / self.sd).powi(self.low_years),
            Law::Simulated(highest) => share_below(highest, ln_goal),
            Law::Posterior => self.posterior.as_ref().map_or(f64::NAN, |posterior| mean(&posterior.chances(ln_goal))),
        }
    }

    /// Of `action`, stretched to hold it.
    pub fn interval(&self, goal: f64, drop: f64, level: f64) -> Option<Interval> {
        let chances = self.posterior.as_ref()?.chances(goal.ln() - (-drop).ln_1p());
        let ((lower, upper), risk) = (Sorted::new(chances).central(level), self.action(goal, drop));
        Some(Interval::new((lower.min(risk), upper.max(risk)), "posterior percentiles"))
    }

    /// The goal at which the two risks are equal.
    pub fn balance(&self, drop: f64) -> f64 {
        let excess = |ln_goal: f64| self.action(ln_goal.exp(), 0.0) + self.action(ln_goal.exp(), drop) - 1.0;
        let [low, high] =
            [-20.0, 20.0].map(|sds| self.mean + sds * self.sd + (-drop).ln_1p() * f64::from(u8::from(sds < 0.0)));
        root((low, excess(low)), (high, excess(high)), 1e-9, excess).exp()
    }
}
