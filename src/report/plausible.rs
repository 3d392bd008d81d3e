//! What one number must be, to be worth showing.

use super::format::Format;
use crate::stats::interval::z;

/// All the salmon in the sea are a few thousand million, so a count past this is a division by nearly nothing.
const MOST_FISH: f64 = 1e13;

/// The number, or infinity where it is too large to mean anything else.
pub(super) fn bounded(number: f64, format: Format) -> f64 {
    if format == Format::Count && number.abs() > MOST_FISH { f64::INFINITY.copysign(number) } else { number }
}

/// An SE over twice what its interval implies comes from a few extreme draws, and would only mislead.
pub(crate) fn is_swamped(se: f64, (lower, upper): (f64, f64), level: f64) -> bool {
    se > (upper - lower) / z(level)
}

/// One under a quarter of that comes from a sample too small to show its own error.
pub(super) fn is_dwarfed(se: f64, (lower, upper): (f64, f64), level: f64) -> bool {
    8.0 * se < (upper - lower) / z(level)
}
