//! The error of a sonar, learned from years when a better method ran beside it.
//!
//! ln(sonar / reference) is normal with mean ln q and variance σ² plus the reference's own.

/// The shape and rate of the gamma prior on a precision that data alone are to settle.
pub const VAGUE_PRECISION: (f64, f64) = (0.1, 0.1);

/// Each pair's log ratio, and the variance that its reference adds.
#[derive(Debug, Clone)]
pub struct Calibration(pub Vec<(f64, f64)>);

impl Calibration {
    /// The log-likelihood of σ² with ln q integrated out, and its derivative.
    pub fn ln_likelihood(&self, variance: f64) -> (f64, f64) {
        let (ln_q, information) = self.ln_q(variance);
        self.0.iter().fold((-information.ln() / 2.0, 0.0), |(value, slope), (ln_ratio, own)| {
            let (weight, square) = (1.0 / (variance + own), (ln_ratio - ln_q).powi(2));
            (
                value + (weight.ln() - weight * square) / 2.0,
                slope + weight * (weight * (square + 1.0 / information) - 1.0) / 2.0,
            )
        })
    }

    /// The mean and precision of ln q, given σ².
    pub fn ln_q(&self, variance: f64) -> (f64, f64) {
        let information: f64 = self.0.iter().map(|(_, own)| 1.0 / (variance + own)).sum();
        (self.0.iter().map(|(ln_ratio, own)| ln_ratio / (variance + own)).sum::<f64>() / information, information)
    }
}
