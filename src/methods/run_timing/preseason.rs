//! A preseason forecast, weighed against the projection from the count so far.
//!
//! The projection already leans on the usual run, and so does a forecast. That part is divided out, so that it counts once.

use super::estimator::Projection;
use crate::error::{Error, Result};
use crate::method::Options;
use crate::stats::summary::{mean, variance};

/// The cells of a grid over the projection's deviate, which is the sinh of an even one from −7 to 7.
const CELLS: u16 = 1400;

#[derive(Clone, Copy)]
pub(super) struct Preseason {
    /// The forecast run, and the part of it that is taken before the count.
    pub fish: f64,
    pub harvest: f64,
    pub is_harvest_given: bool,
    /// On the log scale.
    sd: f64,
}

impl Preseason {
    pub fn read(options: &Options) -> Result<Option<Self>> {
        let (Some(fish), harvest) = (options.optional_number("forecast"), options.number("forecast_harvest")) else {
            return Ok(None);
        };
        if harvest >= fish {
            return Err(Error::new("The harvest is all of the forecast, or more.", "Check both.")
                .for_option("forecast_harvest"));
        }
        Ok(Some(Self {
            fish,
            harvest,
            is_harvest_given: options.is_given("forecast_harvest"),
            sd: options.number("forecast_cv").powi(2).ln_1p().sqrt(),
        }))
    }

    /// The chance that the deviate is below each of a grid of values. `totals` are those of the past seasons.
    pub fn weigh(self, projection: &Projection, totals: &[f64]) -> Vec<(f64, f64)> {
        let logs: Vec<f64> =
            totals.iter().map(|total| (total.max(0.0) + self.harvest + projection.offset).ln()).collect();
        let (seasons, usual) = (logs.len() as f64, mean(&logs));
        let spread = (variance(&logs) * (1.0 + 1.0 / seasons)).sqrt().max(self.sd);
        let student = |deviate: f64, freedom: f64| -(freedom + 1.0) / 2.0 * (deviate * deviate / freedom).ln_1p();
        let edge = |cell: f64| (14.0 * cell / f64::from(CELLS) - 7.0).sinh();
        let ln_weight = |cell: u16| {
            let deviate = edge(f64::from(cell) + 0.5);
            let ln_run = (projection.at(deviate) + self.harvest + projection.offset).ln().min(700.0);
            let surprise = (ln_run - (self.fish + projection.offset).ln()) / self.sd;
            student(deviate, seasons - 2.0) + deviate.hypot(1.0).ln()
                - surprise * surprise / 2.0
                - student((ln_run - usual) / spread, seasons - 1.0)
        };
        let weights: Vec<f64> = (0..CELLS).map(ln_weight).collect();
        let most = weights.iter().copied().fold(f64::MIN, f64::max);
        let (all, mut passed) = (weights.iter().map(|ln| (ln - most).exp()).sum::<f64>(), 0.0);
        let point = |(cell, ln): (u16, f64)| {
            passed += (ln - most).exp() / all;
            (edge(f64::from(cell)), passed)
        };
        [(edge(0.0), 0.0)].into_iter().chain((1..).zip(weights).map(point)).collect()
    }
}
