//! A random walk that is seen through noise: the Kalman filter and smoother.

use crate::stats::elementary::ln;

/// The beta prior on ρ, the noise's share of the variance, that Fisheries and Oceans Canada uses.
pub const SHARE_PRIOR: (f64, f64) = (3.0, 3.0);

pub struct Walk {
    /// The steps since the value before.
    gaps: Vec<f64>,
    /// The variances of the noise and of one step.
    noise: f64,
    step: f64,
    /// The level's variance just before each value is seen, and its mean just after.
    before: Vec<f64>,
    means: Vec<f64>,
}

impl Walk {
    pub fn new(gaps: &[Option<i32>]) -> Self {
        let gaps: Vec<f64> = gaps.iter().map(|gap| gap.map_or(0.0, f64::from)).collect();
        Self { noise: 1.0, step: 1.0, before: gaps.clone(), means: gaps.clone(), gaps }
    }

    pub fn set_variances(&mut self, noise: f64, step: f64, first: f64) {
        let mut after = first;
        for (before, gap) in self.before.iter_mut().zip(&self.gaps) {
            *before = after + step * gap;
            after = *before * noise / (*before + noise);
        }
        (self.noise, self.step) = (noise, step);
    }

    /// Gives `each` value's place, its innovation, and that innovation's variance.
    pub fn filter(&mut self, values: &[f64], start: f64, mut each: impl FnMut(usize, f64, f64)) {
        let mut mean = start;
        for (at, (value, before)) in values.iter().zip(&self.before).enumerate() {
            each(at, value - mean, before + self.noise);
            mean += (value - mean) * before / (before + self.noise);
            self.means[at] = mean;
        }
    }

    /// How far the level at `at` follows the next one, and its variance given that.
    fn backward(&self, at: usize) -> (f64, f64) {
        let after = self.before[at] * self.noise / (self.before[at] + self.noise);
        self.before
            .get(at + 1)
            .map_or((0.0, after), |next| (after / next, after * self.step * self.gaps[at + 1] / next))
    }

    /// After `filter`: a draw of the levels from standard normal `shocks`, or their smoothed means from zeros.
    pub fn path(&self, shocks: &mut dyn FnMut() -> f64, levels: &mut [f64]) {
        let mut next = 0.0;
        for (at, level) in levels.iter_mut().enumerate().rev() {
            let (pull, variance) = self.backward(at);
            *level = self.means[at] + pull * (next - self.means[at]) + variance.sqrt() * shocks();
            next = *level;
        }
    }

    /// The log density with the levels integrated out, and its derivatives by the logs of the two variances.
    pub fn ln_density(&mut self, values: &[f64], start: f64, by_value: &mut [f64]) -> (f64, [f64; 2]) {
        let mut misfit = 0.0;
        self.filter(values, start, |_, innovation, variance| {
            misfit += innovation * innovation / variance + ln(variance)
        });
        // The gradient of the integral is the mean gradient under the smoother.
        let (mut slopes, mut next, mut next_variance) = ([0.0; 2], 0.0, 0.0);
        for (at, value) in values.iter().enumerate().rev() {
            let (pull, given_next) = self.backward(at);
            let mean = self.means[at] + pull * (next - self.means[at]);
            let variance = given_next + pull * pull * next_variance;
            by_value[at] = (mean - value) / self.noise;
            slopes[0] += (((value - mean).powi(2) + variance) / self.noise - 1.0) / 2.0;
            if let Some(gap) = self.gaps.get(at + 1) {
                let square = (next - mean).powi(2) + given_next + (1.0 - pull).powi(2) * next_variance;
                slopes[1] += (square / (self.step * gap) - 1.0) / 2.0;
            }
            (next, next_variance) = (mean, variance);
        }
        (-misfit / 2.0, slopes)
    }
}
