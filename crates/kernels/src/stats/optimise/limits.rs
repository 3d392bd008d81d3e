//! The limits of a search, and where it ends.

/// The least and greatest value of one parameter. Either may be infinite.
pub type Limits = (f64, f64);

pub const UNLIMITED: Limits = (f64::NEG_INFINITY, f64::INFINITY);

#[derive(Debug, Clone)]
pub struct Minimum {
    pub at: Vec<f64>,
    /// For least squares, the sum of squares. Infinite when even the start was impossible.
    pub value: f64,
    pub converged: bool,
}

/// The same limits with one parameter held at `value`, as for a profile.
pub fn holding(limits: &[Limits], parameter: usize, value: f64) -> Vec<Limits> {
    let mut held = limits.to_vec();
    held[parameter] = (value, value);
    held
}

pub(super) fn confine(point: &mut [f64], limits: &[Limits]) {
    for (x, (least, most)) in point.iter_mut().zip(limits) {
        // Comparisons, because `max` and `min` are slow calls in WebAssembly.
        *x = if *x >= *least { if *x <= *most { *x } else { *most } } else { *least };
    }
}
