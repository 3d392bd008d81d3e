//! How far the proportions of a stratum with no sample may lie from those that it borrows.

use super::interval::{t, z};

/// A proportion of one half with this scale could be anything from 0 to 1, all alike.
pub(crate) const UNKNOWN: f64 = 1.0 / 3.0;

/// The variance of that difference for each unit of p(1 − p), from pairs of the `strata` that were sampled.
///
/// A few strata may agree by chance, so it is raised by Student's t. With no pair, nothing is known.
pub(crate) fn scale<'a>(pairs: impl Iterator<Item = (&'a [f64], &'a [f64])>, strata: usize) -> f64 {
    let (mut squares, mut spread) = (0.0, 0.0);
    for (one, other) in pairs.flat_map(|(one, other)| one.iter().zip(other)) {
        squares += (one - other).powi(2);
        spread += (one + other) / 2.0 * (1.0 - (one + other) / 2.0);
    }
    if spread > 0.0 { squares / spread * (t(0.95, strata as f64 - 1.0) / z(0.95)).powi(2) } else { UNKNOWN }
}
