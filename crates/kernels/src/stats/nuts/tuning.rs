//! The warm-up: each coordinate's scale from the draws, and the step size by dual averaging.

use super::trajectory::{Outcome, Trajectory};
use crate::stats::random::Generator;
use rand::RngExt;

#[derive(Debug, Clone, Copy)]
pub struct Plan {
    pub warm_up: usize,
    pub draws: usize,
    /// The step size is tuned to this acceptance rate. Higher is slower, and diverges less.
    pub acceptance: f64,
}

/// The shares of the warm-up at which the scales are set afresh. The last window is the longest, and the rest of the
/// warm-up suits the step size to it.
const WINDOW_ENDS: [f64; 5] = [0.04, 0.08, 0.15, 0.3, 0.85];
const FEWEST_DRAWS: f64 = 5.0;
const ENOUGH_DRAWS: f64 = 40.0;
/// Varying the step keeps a path from coming full circle between two checks.
const JITTER: f64 = 0.1;

pub(super) struct Tuning {
    plan: Plan,
    positions: Spread,
    gradients: Spread,
    ln_step: f64,
    averaging: Averaging,
}

impl Tuning {
    pub fn new(plan: Plan, trajectory: &mut Trajectory, random: &mut Generator) -> Self {
        for (scale, slope) in trajectory.scales.iter_mut().zip(&trajectory.here.gradient) {
            *scale = slope.abs().max(1.0).sqrt().recip();
        }
        let mut steps = (0..60).map(|halvings| 0.5_f64.powi(halvings));
        let ln_step = steps.find(|step| trajectory.try_step(*step, random) > 0.5).unwrap_or(f64::EPSILON).ln();
        let spread = Spread::new(trajectory.scales.len());
        Self { plan, positions: spread.clone(), gradients: spread, ln_step, averaging: Averaging::around(ln_step) }
    }

    pub fn step_size(&self, random: &mut Generator) -> f64 {
        self.ln_step.exp() * random.random_range(1.0 - JITTER..1.0 + JITTER)
    }

    pub fn learn(&mut self, done: usize, outcome: &Outcome, trajectory: &mut Trajectory) {
        self.ln_step = self.averaging.next(self.plan.acceptance - outcome.acceptance());
        self.positions.add(&trajectory.here.position);
        self.gradients.add(&trajectory.here.gradient);
        let ends_window = WINDOW_ENDS.iter().any(|end| (end * self.plan.warm_up as f64) as usize == done);
        if done + 1 == self.plan.warm_up {
            self.ln_step = self.averaging.mean;
        } else if ends_window && self.positions.count >= FEWEST_DRAWS {
            self.rescale(&mut trajectory.scales);
        }
    }

    fn rescale(&mut self, scales: &mut [f64]) {
        for (at, scale) in scales.iter_mut().enumerate() {
            // A few draws have not yet spread out, but their gradients already show the curvature.
            let sd = self.positions.sd(at);
            let new = if self.positions.count < ENOUGH_DRAWS { (sd / self.gradients.sd(at)).sqrt() } else { sd };
            if new.is_normal() {
                *scale = new;
            }
        }
        (self.positions, self.gradients) = (Spread::new(scales.len()), Spread::new(scales.len()));
        self.averaging.in_window = 0.0;
    }
}

/// Running means and sums of squares, by Welford's method.
#[derive(Clone)]
struct Spread {
    count: f64,
    moments: Vec<(f64, f64)>,
}

impl Spread {
    fn new(size: usize) -> Self {
        Self { count: 0.0, moments: vec![(0.0, 0.0); size] }
    }

    fn add(&mut self, values: &[f64]) {
        self.count += 1.0;
        for ((mean, squares), value) in self.moments.iter_mut().zip(values) {
            let change = value - *mean;
            *mean += change / self.count;
            *squares += change * (value - *mean);
        }
    }

    fn sd(&self, at: usize) -> f64 {
        (self.moments[at].1 / (self.count - 1.0)).sqrt()
    }
}

/// Nesterov's dual averaging of the log step size, with Hoffman and Gelman's constants.
struct Averaging {
    centre: f64,
    count: f64,
    shortfall: f64,
    /// Of the log step sizes since the scales were set, and their number.
    mean: f64,
    in_window: f64,
}

impl Averaging {
    fn around(ln_step: f64) -> Self {
        Self { centre: ln_step + 1.0, count: 0.0, shortfall: 0.0, mean: ln_step, in_window: 0.0 }
    }

    /// `shortfall` is the target acceptance less the last draw's.
    fn next(&mut self, shortfall: f64) -> f64 {
        self.count += 1.0;
        self.shortfall += (shortfall - self.shortfall) / (self.count + 10.0);
        let ln_step = self.centre - self.shortfall * self.count.sqrt() / 0.05;
        self.in_window += 1.0;
        self.mean += (ln_step - self.mean) / self.in_window;
        ln_step
    }
}
