//! Intervals from an estimate and its standard error.

use statrs::distribution::{Beta, ContinuousCDF, Normal, StudentsT};

/// An interval that says how it was made. An infinite end is open.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Interval {
    pub lower: f64,
    pub upper: f64,
    pub method: &'static str,
}

/// The standard normal deviate for a two-sided interval: 1.96 at 0.95.
pub(crate) fn z(level: f64) -> f64 {
    Normal::standard().inverse_cdf((1.0 + level) / 2.0)
}

/// Student's t for a two-sided interval. With no degrees of freedom it has no end.
pub(crate) fn t(level: f64, freedom: f64) -> f64 {
    StudentsT::new(0.0, 1.0, freedom).map_or(f64::INFINITY, |t| t.inverse_cdf((1.0 + level) / 2.0))
}

/// The SD of Jeffreys' posterior for a share of a sample. Unlike the binomial SE, it is never zero.
pub(crate) fn jeffreys_se(share: f64, size: f64) -> f64 {
    let mean = (share * size + 0.5) / (size + 1.0);
    (mean * (1.0 - mean) / (size + 2.0)).sqrt()
}

/// How far off an estimate may be, from the errors that its rule made on known values.
#[derive(Clone, Copy)]
pub(crate) struct Hidden {
    /// The root mean square of ln(actual / estimate).
    pub spread: f64,
    pub trials: usize,
}

impl Hidden {
    pub const METHOD: &str = "errors made on hidden known counts";

    pub fn of(ln_ratios: &[f64]) -> Self {
        let squares: f64 = ln_ratios.iter().map(|error| error * error).sum();
        Self { spread: (squares / ln_ratios.len() as f64).sqrt(), trials: ln_ratios.len() }
    }

    /// The SE and interval. `offset` was added to both sides of each ratio, so that a zero has a logarithm.
    pub fn around(self, estimate: f64, offset: f64, level: f64) -> (f64, Interval) {
        let (size, reach) = (estimate + offset, (t(level, self.trials as f64) * self.spread).exp());
        let ends = ((size / reach - offset).max(0.0), size * reach - offset);
        (size * self.spread.powi(2).exp_m1().sqrt(), Interval::new(ends, Self::METHOD))
    }
}

impl Interval {
    pub fn new((lower, upper): (f64, f64), method: &'static str) -> Self {
        Self { lower, upper, method }
    }

    pub fn normal(value: f64, se: f64, level: f64) -> Self {
        let reach = z(level) * se;
        Self::new((value - reach, value + reach), "normal approximation")
    }

    pub fn student(value: f64, se: f64, freedom: f64, level: f64) -> Self {
        let reach = t(level, freedom) * se;
        Self::new((value - reach, value + reach), "Student's t")
    }

    /// For a positive quantity. Falls back to a normal interval cut at zero when the estimate is not positive.
    pub fn lognormal(value: f64, se: f64, level: f64) -> Self {
        if value <= 0.0 {
            return Self::normal(value, se, level).within(0.0, f64::INFINITY);
        }
        let factor = (z(level) * (se / value).powi(2).ln_1p().sqrt()).exp();
        Self::new((value / factor, value * factor), "lognormal approximation")
    }

    /// For a proportion. Falls back to a normal interval cut at 0 and 1 when the estimate is on either.
    pub fn logit(value: f64, se: f64, level: f64) -> Self {
        if value <= 0.0 || value >= 1.0 {
            return Self::normal(value, se, level).within(0.0, 1.0);
        }
        let factor = (z(level) * se / (value * (1.0 - value))).exp();
        let odds_against = (1.0 - value) / value;
        Self::new(
            (1.0 / (1.0 + odds_against * factor), 1.0 / (1.0 + odds_against / factor)),
            "logit-normal approximation",
        )
    }

    /// Jeffreys' interval for a share of a sample, which has some width when none or all were of the kind.
    pub fn jeffreys(share: f64, size: f64, level: f64) -> Self {
        let mean = (share * size + 0.5) / (size + 1.0);
        let ends = Self::beta(mean, jeffreys_se(share, size), level);
        Self::new((ends.lower.min(share), ends.upper.max(share)), "Jeffreys' interval")
    }

    /// For a proportion whose mean and SD are a posterior's, which near 0 or 1 is far from logit-normal.
    pub fn beta(mean: f64, sd: f64, level: f64) -> Self {
        let size = mean * (1.0 - mean) / (sd * sd) - 1.0;
        let Some(beta) = Beta::new(mean * size, (1.0 - mean) * size).ok().filter(|_| size < 1e7) else {
            return Self::normal(mean, sd, level).within(0.0, 1.0);
        };
        let end = |tail: f64| {
            let halve = |(low, high): (f64, f64), _| {
                let middle = (low + high) / 2.0;
                if beta.cdf(middle) < tail { (middle, high) } else { (low, middle) }
            };
            (0..40).fold((0.0, 1.0), halve).0
        };
        Self::new((end((1.0 - level) / 2.0), end((1.0 + level) / 2.0)), "beta approximation")
    }

    /// Cuts both ends to what is possible, such as the fish already seen. An end that is not known stays so.
    pub fn within(self, least: f64, most: f64) -> Self {
        let cut = |end: f64| if end.is_nan() { end } else { end.max(least).min(most) };
        Self { lower: cut(self.lower), upper: cut(self.upper), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_ends(interval: Interval, lower: f64, upper: f64) {
        assert!((interval.lower - lower).abs() < 1e-5 && (interval.upper - upper).abs() < 1e-5, "{interval:?}");
    }

    #[test]
    fn ends_match_closed_forms() {
        assert_ends(Interval::normal(10.0, 1.0, 0.95), 8.040036, 11.959964);
        assert_ends(Interval::lognormal(1.0, (1f64.exp() - 1.0).sqrt(), 0.95), 0.140863, 7.099071);
        assert_ends(Interval::logit(0.5, 0.25, 0.95), 0.123471, 0.876529);
        assert_ends(Interval::beta(2.0 / 3.0, (1f64 / 18.0).sqrt(), 0.95), 0.025f64.sqrt(), 0.975f64.sqrt());
        assert_ends(Interval::logit(0.0, 0.1, 0.95), 0.0, 0.195996);
    }

    #[test]
    fn jeffreys_limit_matches_the_beta_quantiles_of_scipy() {
        for (size, expected) in [(10.0, 0.217_196), (100.0, 0.024_745)] {
            assert!((Interval::jeffreys(0.0, size, 0.95).upper / expected - 1.0).abs() < 1e-4);
        }
    }
}
