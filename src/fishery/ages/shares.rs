//! The variances of an age composition.

/// Few projects age more fish than this in a usual year.
pub(crate) const LARGE_SAMPLE: f64 = 2_000.0;

/// The simple random sample whose variances p(1 − p)/(n − 1) would sum to the same, from each `(p, variance)`.
pub(crate) fn effective_sample_size(classes: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let (spread, variance) =
        classes.fold((0.0, 0.0), |sums, (p, variance)| (sums.0 + p * (1.0 - p), sums.1 + variance));
    (variance > 1e-18).then(|| spread / variance + 1.0)
}

/// Goodman's formula solved for var(p), since the variance of a number at age includes its total's.
pub(crate) fn share_variance(share: f64, variance: f64, total: f64, total_variance: f64) -> f64 {
    ((variance - share * share * total_variance) / (total * total - total_variance).max(f64::MIN_POSITIVE))
        .clamp(0.0, 0.25)
}
