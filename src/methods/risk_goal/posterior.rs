//! The series that could have given the past escapements, for how well their risks are known.
//!
//! The logs are a stationary first-order autoregression, with flat priors on its mean and the log of its SD.
//! That on φ is 1 + φ, since escapements seldom alternate.

use crate::fishery::goals::autoregression::gaps;
use crate::stats::random::stream;
use crate::stats::summary::Sorted;
use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};

const DRAWS: f64 = 2_000.0;
const WINDOWS: usize = 4_000;
/// φ takes this many steps to either side of zero, and stops one short of ±1.
const STEPS: i32 = 20;

/// For each φ: the highest of some years running in standard units, and draws of the mean and SD.
pub(super) struct Posterior(Vec<(Sorted, Vec<(f64, f64)>)>);

/// By generalised least squares at one φ.
struct Fit {
    mean: f64,
    /// The independent years that the mean is worth.
    worth: f64,
    squares: f64,
    ln_density: f64,
}

impl Fit {
    fn new(logs: &[f64], gaps: &[Option<i32>], phi: f64) -> Self {
        let (mut worth, mut cross, mut squares, mut ln_scales) = (0.0, 0.0, 0.0, 0.0);
        for (at, gap) in gaps.iter().enumerate() {
            let (kept, before) = gap.map_or((0.0, 0.0), |gap| (phi.powi(gap), logs[at - 1]));
            let scale = (1.0 - kept * kept).sqrt();
            let (x, y) = ((1.0 - kept) / scale, (logs[at] - kept * before) / scale);
            (worth, cross, squares, ln_scales) =
                (worth + x * x, cross + x * y, squares + y * y, ln_scales + scale.ln());
        }
        let squares = (squares - cross * cross / worth).max(f64::MIN_POSITIVE);
        let ln_density = phi.ln_1p() - ln_scales - (worth.ln() + (logs.len() as f64 - 1.0) * squares.ln()) / 2.0;
        Self { mean: cross / worth, worth, squares, ln_density }
    }
}

impl Posterior {
    pub fn new(history: &[(i32, f64)], low_years: usize, seed: u64) -> Self {
        let (gaps, logs) =
            (gaps(history.iter().map(|one| one.0)), Vec::from_iter(history.iter().map(|one| one.1.ln())));
        let phis = (1 - STEPS..STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        let fits: Vec<(f64, Fit)> = phis.map(|phi| (phi, Fit::new(&logs, &gaps, phi))).collect();
        let peak = fits.iter().fold(f64::MIN, |peak, (_, fit)| peak.max(fit.ln_density));
        let whole: f64 = fits.iter().map(|(_, fit)| (fit.ln_density - peak).exp()).sum();
        let mut random = stream(seed, 1);
        let shocks: Vec<f64> = (0..WINDOWS * low_years).map(|_| random.sample(StandardNormal)).collect();
        let chi_square = ChiSquared::new(logs.len() as f64 - 1.0).expect("several years");
        let at_phi = |(phi, fit): (f64, Fit)| {
            let draw = |_| {
                let sd = (fit.squares / random.sample(chi_square)).sqrt();
                (fit.mean + sd / fit.worth.sqrt() * random.sample::<f64, _>(StandardNormal), sd)
            };
            let draws: Vec<_> =
                (0..(DRAWS * (fit.ln_density - peak).exp() / whole).round() as usize).map(draw).collect();
            let highest = |shocks: &[f64]| {
                let next = |(last, most): (f64, f64), shock: &f64| {
                    let now = phi * last + (1.0 - phi * phi).sqrt() * shock;
                    (now, most.max(now))
                };
                shocks[1..].iter().fold((shocks[0], shocks[0]), next).1
            };
            (!draws.is_empty()).then(|| (Sorted::new(shocks.chunks(low_years).map(highest).collect()), draws))
        };
        Self(fits.into_iter().filter_map(at_phi).collect())
    }

    /// Each draw's chance that the years running are all below this.
    pub fn chances(&self, ln_goal: f64) -> Vec<f64> {
        let chances = self
            .0
            .iter()
            .flat_map(|(highest, draws)| draws.iter().map(|(mean, sd)| share_below(highest, (ln_goal - mean) / sd)));
        chances.collect()
    }
}

pub(super) fn share_below(sample: &Sorted, limit: f64) -> f64 {
    sample.values().partition_point(|value| *value < limit) as f64 / sample.values().len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coverage::{measured, trials};

    /// Three normals with correlations r are all below their mean with chance 1/8 + Σ asin(r) / 4π.
    #[test]
    fn intervals_cover_the_risk_of_three_years_below_the_median() {
        let (count, mut random) = (trials(500, 2_000), stream(1, 0));
        for (years, step, phi) in [(6, 1, 0.5), (10, 1, 0.0), (10, 1, 0.7), (30, 1, 0.0), (30, 1, 0.7), (30, 3, 0.7)] {
            let truth = 0.125 + (2.0 * f64::asin(phi) + f64::asin(phi * phi)) / (4.0 * std::f64::consts::PI);
            let holds = |seed: &usize| {
                let mut last = 0.0;
                let next = |year| {
                    last = phi * last + random.sample::<f64, _>(StandardNormal);
                    (year, f64::exp(last))
                };
                let mut history: Vec<(i32, f64)> = (-30..years).map(next).collect();
                history.retain(|(year, _)| *year >= 0 && (step == 1 || year % step > 0));
                let (lower, upper) = Sorted::new(Posterior::new(&history, 3, *seed as u64).chances(0.0)).central(0.95);
                (lower..=upper).contains(&truth)
            };
            let case =
                format!("The risk, from {years} years{} with φ {phi}", if step > 1 { ", a third missed," } else { "" });
            let rate = (0..count).filter(holds).count() as f64 / count as f64;
            measured("risk-goal", case, 0.95, rate, count).assert_at_least_nominal();
        }
    }
}
