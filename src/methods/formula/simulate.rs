//! The formulas on random draws of the inputs, as a check on the linear approximation.

use super::correlation::Loadings;
use super::read::{Input, Sheet};
use crate::error::{Error, Result};
use crate::host::Host;
use crate::stats::interval::Interval;
use crate::stats::summary::{Sorted, mean, variance};
use crate::stats::{Estimate, random};
use rand_distr::{Distribution, StandardNormal};

/// The linear approximation is poor when an end of its interval is off by this share of the interval's half-width,
/// or its SE by this share of itself.
const TOLERANCE: f64 = 0.15;

pub(super) struct Simulated {
    /// The draws that gave a number.
    pub draws: Sorted,
    pub mean: f64,
    pub sd: f64,
    pub interval: Interval,
    /// The share of draws that gave none, such as the logarithm of a negative.
    pub undefined: f64,
}

impl Simulated {
    fn new(mut draws: Vec<f64>, level: f64) -> Self {
        let tried = draws.len() as f64;
        draws.retain(|draw| draw.is_finite());
        let (mean, sd, undefined) = (mean(&draws), variance(&draws).sqrt(), 1.0 - draws.len() as f64 / tried);
        let draws = Sorted::new(draws);
        Self { interval: Interval::new(draws.central(level), "simulation percentiles"), draws, mean, sd, undefined }
    }

    pub fn agrees_with(&self, estimate: &Estimate, level: f64) -> bool {
        let linear = Interval::normal(estimate.value(), estimate.se(), level);
        let noise = 1e-9 * estimate.value().abs().max(1e-3);
        let near = |a: f64, b: f64, scale: f64| (a - b).abs() <= TOLERANCE * scale + noise;
        let reach = linear.upper - estimate.value();
        self.undefined < 0.001
            && near(self.sd, estimate.se(), estimate.se())
            && near(self.interval.lower, linear.lower, reach)
            && near(self.interval.upper, linear.upper, reach)
    }
}

impl Input<'_> {
    fn log_sd(&self) -> f64 {
        (self.se / self.value).powi(2).ln_1p().sqrt()
    }

    /// The input's mean is its value, and its standard deviation its SE.
    fn at(&self, deviate: f64) -> f64 {
        if !self.lognormal {
            return self.value + self.se * deviate;
        }
        let sd = self.log_sd();
        self.value * (sd * deviate - sd * sd / 2.0).exp()
    }
}

/// The correlation of two normal deviates that gives the inputs made from them the stated one.
fn deviate_correlation(first: &Input, second: &Input, stated: f64) -> f64 {
    let cv = |input: &Input| input.se / input.value;
    match (first.lognormal, second.lognormal) {
        (false, false) => stated,
        (true, false) => stated * cv(first) / first.log_sd(),
        (false, true) => deviate_correlation(second, first, stated),
        (true, true) => (stated * cv(first) * cv(second)).ln_1p() / (first.log_sd() * second.log_sd()),
    }
}

/// One result for each formula.
pub(super) fn simulate(sheet: &Sheet, draws: usize, seed: u64, level: f64, host: &Host) -> Result<Vec<Simulated>> {
    let inputs = &sheet.inputs;
    let pairs: Vec<_> =
        sheet.pairs.iter().map(|&(a, b, stated)| (a, b, deviate_correlation(&inputs[a], &inputs[b], stated))).collect();
    let loadings = Loadings::new(inputs.len(), &pairs).map_err(|input| -> Error {
        let problem = "Lognormal inputs cannot be as strongly correlated as this one is said to be.";
        inputs[input].row.error("distribution", problem, "Make the correlated inputs normal.")
    })?;
    let mut generator = random::stream(seed, 0);
    let (mut deviates, mut stack) = (vec![0.0; inputs.len()], Vec::new());
    let mut known = vec![0.0; inputs.len() + sheet.formulas.len()];
    let mut results = vec![Vec::new(); sheet.formulas.len()];
    for draw in 0..draws {
        host.progress("Simulating", draw as f64 / draws as f64);
        deviates.fill_with(|| StandardNormal.sample(&mut generator));
        for ((value, input), loadings) in known.iter_mut().zip(inputs).zip(&loadings.0) {
            *value = input.at(loadings.iter().map(|&(deviate, loading)| loading * deviates[deviate]).sum());
        }
        for &formula in &sheet.order {
            let value = sheet.formulas[formula].program.value(&known, &mut stack);
            known[inputs.len() + formula] = value;
            results[formula].push(value);
        }
    }
    Ok(results.into_iter().map(|draws| Simulated::new(draws, level)).collect())
}
