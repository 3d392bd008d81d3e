//! Chapman's estimator, for the whole table and stratum by stratum.

use super::counts::Counts;
use crate::fishery::tagging::estimator::{Estimator, Sample};
use crate::stats::Estimate;

fn estimate(estimator: Estimator, [marked, examined, recaptured]: [f64; 3]) -> Estimate {
    estimator.abundance(&Sample { marks: Estimate::exact(marked), examined, recaptured }, "Recaptures")
}

pub(super) fn pooled(counts: &Counts, estimator: Estimator) -> Estimate {
    estimate(estimator, counts.totals())
}

fn partners(counts: &Counts) -> Vec<usize> {
    counts.partners().unwrap_or((0..counts.releases.len()).collect())
}

/// Each release stratum goes with its own recovery stratum, and its marks count there wherever they were found.
/// `None` unless the table is square and every release has a recapture.
pub(super) fn by_stratum(counts: &Counts) -> Option<Vec<Estimate>> {
    let stratum = |(row, column): (usize, usize)| {
        let recaptured = counts.recaptured(row);
        (recaptured > 0.0).then(|| {
            estimate(Estimator::Chapman, [counts.marked(row), counts.unmarked[column] + recaptured, recaptured])
        })
    };
    (counts.releases.len() == counts.recoveries.len())
        .then(|| partners(counts).into_iter().enumerate().map(stratum).collect())?
}

/// The share of a square table's recaptures that are outside their own stratum.
pub(super) fn share_moved(counts: &Counts) -> f64 {
    1.0 - counts.recaptures.iter().zip(partners(counts)).map(|(row, own)| row[own]).sum::<f64>() / counts.totals()[2]
}
