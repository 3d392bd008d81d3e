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

/// Release stratum i goes with recovery stratum i, and its marks count there wherever they were found.
/// `None` unless the table is square and every release has a recapture.
pub(super) fn by_stratum(counts: &Counts) -> Option<Vec<Estimate>> {
    let stratum = |row: usize| {
        let recaptured = counts.recaptured(row);
        (recaptured > 0.0)
            .then(|| estimate(Estimator::Chapman, [counts.marked(row), counts.unmarked[row] + recaptured, recaptured]))
    };
    (counts.releases.len() == counts.recoveries.len()).then(|| (0..counts.releases.len()).map(stratum).collect())?
}

/// The share of a square table's recaptures that are outside their own stratum.
pub(super) fn share_moved(counts: &Counts) -> f64 {
    1.0 - counts.recaptures.iter().enumerate().map(|(at, row)| row[at]).sum::<f64>() / counts.totals()[2]
}
