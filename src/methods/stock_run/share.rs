//! Proportions, and the random numbers that belong to each input.

use crate::error::Result;
use crate::stats::Estimate;
use table::Row;

/// Each input has its own stream of random numbers, of one of these kinds.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    Proportion,
    Ratio,
    Survey,
    Harvest,
    Marks,
    Recaptures,
    Drift,
}

impl Stream {
    pub fn at(self, position: usize) -> usize {
        8 * position + self as usize
    }
}

/// A proportion. Strata that hold the same one get the same draws, and so share its error.
#[derive(Clone)]
pub(super) struct Share {
    pub estimate: Estimate,
    pub stream: usize,
    /// The fish sampled, where they and not an SE give its error.
    pub sample: Option<f64>,
}

/// How an unsampled stratum's proportion may differ from the one that it borrows.
#[derive(Clone)]
pub(super) struct Drift {
    /// With a value of zero.
    pub error: Estimate,
    /// A proportion typical of such strata, which gives the error its skew.
    pub centre: f64,
    pub stream: usize,
}

impl Share {
    /// No beta fits a proportion far nearer to 0 or 1 than its SE. It is drawn as the sample whose posterior has that SD.
    pub fn sample_at_edge(&self) -> Option<f64> {
        let (edge, se) = (self.estimate.value().min(1.0 - self.estimate.value()), self.estimate.se());
        (edge < se / 2.0).then(|| (edge + (edge * edge + 2.0 * se * se).sqrt()) / (2.0 * se * se))
    }

    pub fn checked(estimate: Estimate, row: Row, column: &str, stream: usize) -> Result<Self> {
        if estimate.se() > 0.5 {
            let problem = "Its SE is above 0.5, which no proportion can have.";
            return Err(row.error(column, problem, "Give the SE as a proportion too."));
        }
        Ok(Self { estimate, stream, sample: None })
    }
}
