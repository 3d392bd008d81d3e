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

impl Share {
    pub fn checked(estimate: Estimate, row: Row, column: &str, stream: usize) -> Result<Self> {
        if estimate.se() > 0.5 {
            let problem = "Its SE is above 0.5, which no proportion can have.";
            return Err(row.error(column, problem, "Give the SE as a proportion too."));
        }
        Ok(Self { estimate, stream, sample: None })
    }
}
