//! A prior on the harvest rates that is learned from the years.
//!
//! A flat prior on each year's rate pulls every noisy count towards twice its harvest, and the pulls add up. Here the
//! logits of the rates are normal, and their mean and precision are integrated out.

use super::calendar::Sizes;
use super::stock::Size;

/// The shape and rate of the gamma prior on that precision. It is weak, but keeps the spread above about 0.07.
const PRECISION: (f64, f64) = (1.0, 0.05);

/// Of the `fished` years. Adds the derivatives to `slopes`.
pub(super) fn ln_density(fished: &[usize], logs: &[Sizes], slopes: &mut [Sizes]) -> f64 {
    let (harvest, spawners) = (Size::Harvest as usize, Size::Spawners as usize);
    let logits = || fished.iter().map(|year| logs[*year][harvest] - logs[*year][spawners]);
    let centre = logits().sum::<f64>() / fished.len() as f64;
    let shape = PRECISION.0 + (fished.len() as f64 - 1.0) / 2.0;
    let rate = PRECISION.1 + logits().map(|logit| (logit - centre).powi(2)).sum::<f64>() / 2.0;
    for (year, logit) in fished.iter().zip(logits()) {
        let pull = shape / rate * (centre - logit);
        slopes[*year][harvest] += pull;
        slopes[*year][spawners] -= pull;
    }
    -shape * rate.ln()
}
