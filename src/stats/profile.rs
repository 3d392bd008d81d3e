//! Profile-likelihood intervals: the values at which the negative log-likelihood, minimised over every other
//! parameter, has risen by less than half the chi-square quantile with one degree of freedom.

use super::interval::{t, z};
use super::scalar;
use crate::order::Order;
use statrs::distribution::{ContinuousCDF, Normal};

/// Points drawn on each side of the best value.
const CURVE_POINTS: usize = 14;

#[derive(Debug, Clone)]
pub(crate) struct Profile {
    pub best: f64,
    pub lower: End,
    pub upper: End,
    /// The rise that bounds the interval: 1.92 at 0.95.
    pub cutoff: f64,
    /// `(value, rise)` in ascending order of value. Empty until `with_curve`.
    pub curve: Vec<(f64, f64)>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct End {
    pub at: f64,
    /// False when the search reached its limit with the profile still under the cut-off.
    pub crossed: bool,
}

/// The chi-square level whose cut-off is (n/2) ln(1 + t²/(n − p)), which is exact for a linear model whose variance
/// is estimated. With `is_variance_known` the cut-off is t²/2.
pub(crate) fn calibrated_level(level: f64, observations: f64, parameters: f64, is_variance_known: bool) -> f64 {
    let freedom = observations - parameters;
    let t = t(level, freedom);
    let deviate = if is_variance_known { t } else { (observations * (t * t / freedom).ln_1p()).sqrt() };
    2.0 * Normal::standard().cdf(deviate.min(8.0)) - 1.0
}

/// The chi-square level at which a profile's interval holds one found by simulation, as far as `limits` go.
pub(crate) fn level_reaching((lower, upper): (f64, f64), limits: (f64, f64), rise: &dyn Fn(f64) -> f64) -> f64 {
    let deviate = |end: f64| (2.0 * rise(end.clamp(limits.0, limits.1)).max(0.0)).sqrt();
    // The margin leaves open an end that lies at its limit.
    let deviate = deviate(lower).max(deviate(upper)) + 1e-3;
    2.0 * Normal::standard().cdf(deviate.min(8.0)) - 1.0
}

impl Profile {
    /// `rise(x)` is the profiled negative log-likelihood at `x` less its minimum, and infinite where `x` is impossible.
    /// `se` is a rough standard error that sets the first step. Each side is walked outward from `best`, the lower
    /// one first, so `rise` can start each fit from the last. Both `limits` are finite.
    pub fn search(best: f64, se: f64, limits: (f64, f64), level: f64, mut rise: impl FnMut(f64) -> f64) -> Self {
        let z = z(level);
        // The root of the rise is nearly linear in x, so the secant converges in a few steps.
        let mut excess = |x: f64| match rise(x) {
            rise if rise.is_nan() => f64::INFINITY,
            rise => (2.0 * rise.max(0.0)).sqrt() - z,
        };
        let mut end = |limit: f64| {
            let room = (limit - best).abs();
            let mut reach = if se > 0.0 && se.is_finite() { z * se } else { room / 64.0 };
            let mut inside = (best, -z);
            while inside.0 != limit && room > 0.0 {
                let x = if reach < room { best + reach.copysign(limit - best) } else { limit };
                let next = (x, excess(x));
                if next.1 >= 0.0 {
                    return End { at: scalar::root(inside, next, 1e-6, &mut excess), crossed: true };
                }
                inside = next;
                reach *= (1.1 * z / (next.1 + z)).clamp(1.1, 4.0);
            }
            End { at: limit, crossed: false }
        };
        Self { best, lower: end(limits.0), upper: end(limits.1), cutoff: z * z / 2.0, curve: Vec::new() }
    }

    /// Traces the profile to a little past each end, for a plot.
    pub fn with_curve(mut self, limits: (f64, f64), mut rise: impl FnMut(f64) -> f64) -> Self {
        self.curve = vec![(self.best, 0.0)];
        let crossed = [self.lower, self.upper].into_iter().find(|end| end.crossed);
        // An open side runs far, so it is drawn only until it has plainly levelled off.
        let furthest = crossed.map_or(f64::INFINITY, |end| 5.0 * (end.at - self.best).abs());
        for end in [self.lower, self.upper] {
            let reach =
                if end.crossed { 1.4 * (end.at - self.best) } else { (end.at - self.best).clamp(-furthest, furthest) };
            let reach = (self.best + reach).max(limits.0).min(limits.1) - self.best;
            let steps = (1..=CURVE_POINTS).map(|step| self.best + reach * step as f64 / CURVE_POINTS as f64);
            let points = steps.filter(|_| reach != 0.0).map(|x| (x, rise(x))).filter(|(_, rise)| rise.is_finite());
            self.curve.extend(points.map(|(x, rise)| (x, rise.max(0.0))));
        }
        self.curve.order_by(|a, b| a.0.total_cmp(&b.0));
        self
    }

    /// The same profile on another scale, by an increasing function such as `f64::exp`.
    pub fn map(self, scale: impl Fn(f64) -> f64) -> Self {
        Self {
            best: scale(self.best),
            lower: End { at: scale(self.lower.at), ..self.lower },
            upper: End { at: scale(self.upper.at), ..self.upper },
            curve: self.curve.iter().map(|&(x, rise)| (scale(x), rise)).collect(),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_normal_likelihood_gives_the_wald_interval_from_a_poor_first_step() {
        let profile = Profile::search(10.0, 0.01, (-1e3, 1e3), 0.95, |x| (x - 10.0).powi(2) / 8.0);
        assert!((profile.lower.at - 6.080_072).abs() < 1e-5 && (profile.upper.at - 13.919_928).abs() < 1e-5);
    }

    #[test]
    fn a_flat_side_is_open() {
        let profile = Profile::search(0.0, 1.0, (-50.0, 50.0), 0.95, |x| x.min(0.0).powi(2));
        assert!(profile.lower.crossed && !profile.upper.crossed);
    }
}
