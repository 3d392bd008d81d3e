//! The score interval for a weighted sum of independent proportions (Martín Andrés and others 2011).

#[derive(Clone)]
pub(crate) struct Binomial {
    pub weight: f64,
    pub share: f64,
    /// Infinite for a census.
    pub size: f64,
}

/// The upper limit for a positive normal deviate, and the lower for a negative one. For one proportion it is Wilson's.
pub(crate) fn limit(parts: &[Binomial], deviate: f64) -> f64 {
    // With Lagrange multiplier λ, a part's likeliest proportion p solves p − share = λ weight p(1 − p) / size.
    let at = |multiplier: f64| {
        parts.iter().fold((0.0, 0.0), |(sum, statistic), part| {
            let pull = multiplier * part.weight / part.size;
            let share = if deviate > 0.0 { part.share } else { 1.0 - part.share };
            let root = ((1.0 - pull).powi(2) + 4.0 * pull * share).sqrt();
            let moved = if pull < 1.0 { 2.0 * share / (1.0 - pull + root) } else { (pull - 1.0 + root) / (2.0 * pull) };
            let step = part.weight * (moved - share);
            (sum + part.weight * part.share + step.copysign(deviate), statistic + multiplier * step)
        })
    };
    let halve = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if at(f64::exp(middle)).1 < deviate * deviate { (middle, high) } else { (low, middle) }
    };
    at((0..36).fold((-10.0, 30.0), halve).0.exp()).0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Newcombe (1998), Table II.
    #[test]
    fn one_proportion_has_wilsons_limits() {
        for (found, size, lower, upper) in [(81.0, 263.0, 0.2553, 0.3662), (0.0, 20.0, 0.0, 0.1611)] {
            let one = [Binomial { weight: 1.0, share: found / size, size }];
            assert!((limit(&one, -1.96) - lower).abs() < 1e-4 && (limit(&one, 1.96) - upper).abs() < 1e-4);
        }
    }
}
