//! Simple linear regression, y = intercept + slope × x, by least squares.

use super::interval::Interval;
use super::summary::mean;
use statrs::distribution::{ContinuousCDF, StudentsT};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Regression {
    pub intercept: f64,
    pub slope: f64,
    /// The residual standard deviation, with divisor n − 2.
    pub sigma: f64,
    pub points: usize,
    x_mean: f64,
    x_squares: f64,
}

impl Regression {
    /// `None` with under three points, or when x does not vary.
    pub fn fit(x: &[f64], y: &[f64]) -> Option<Self> {
        if x.len() < 3 || x.iter().all(|value| *value == x[0]) {
            return None;
        }
        let (x_mean, y_mean) = (mean(x), mean(y));
        let centred = || x.iter().zip(y).map(|(x, y)| (x - x_mean, y - y_mean));
        let x_squares: f64 = centred().map(|(x, _)| x * x).sum();
        let slope = centred().map(|(x, y)| x * y).sum::<f64>() / x_squares;
        let squares: f64 = centred().map(|(x, y)| (y - slope * x).powi(2)).sum();
        let sigma = (squares / (x.len() as f64 - 2.0)).sqrt();
        let fit = Self { intercept: y_mean - slope * x_mean, slope, sigma, points: x.len(), x_mean, x_squares };
        sigma.is_finite().then_some(fit)
    }

    pub fn predict(&self, x: f64) -> f64 {
        self.intercept + self.slope * x
    }

    /// The standard error of one new observation at `x`.
    pub fn prediction_se(&self, x: f64) -> f64 {
        self.sigma * (1.0 + 1.0 / self.points as f64 + (x - self.x_mean).powi(2) / self.x_squares).sqrt()
    }

    /// Where one new observation at `x` falls with probability `level`.
    pub fn prediction_interval(&self, x: f64, level: f64) -> Interval {
        let reach = super::interval::t(level, self.degrees_of_freedom()) * self.prediction_se(x);
        Interval::new((self.predict(x) - reach, self.predict(x) + reach), "regression prediction interval")
    }

    pub fn slope_se(&self) -> f64 {
        self.sigma / self.x_squares.sqrt()
    }

    pub fn r_squared(&self) -> f64 {
        let explained = self.slope * self.slope * self.x_squares;
        explained / (explained + self.sigma * self.sigma * self.degrees_of_freedom())
    }

    /// Two-sided, for a slope of zero.
    pub fn p_value(&self) -> f64 {
        let t = (self.slope / self.slope_se()).abs();
        StudentsT::new(0.0, 1.0, self.degrees_of_freedom())
            .ok()
            .filter(|_| !t.is_nan())
            .map_or(f64::NAN, |law| 2.0 * law.sf(t))
    }

    fn degrees_of_freedom(&self) -> f64 {
        self.points as f64 - 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_lm_in_r() {
        let fit = Regression::fit(&[1.0, 2.0, 4.0, 7.0, 8.0], &[2.0, 5.0, 4.0, 9.0, 13.0]).unwrap();
        let interval = fit.prediction_interval(10.0, 0.9);
        let found = [fit.intercept, fit.slope, interval.lower, interval.upper];
        let expected = [0.709677, 1.338710, 7.794106, 20.399442];
        assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-5), "{found:?}");
    }

    #[test]
    fn needs_three_points_and_some_spread() {
        assert!(Regression::fit(&[1.0, 2.0], &[1.0, 2.0]).is_none());
        assert!(Regression::fit(&[0.1; 3], &[1.0, 2.0, 3.0]).is_none());
    }
}
