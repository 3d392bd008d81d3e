//! One draw's stock, fished towards a goal for some years.

use super::curve::{Curve, Parameters};
use crate::stats::elementary::{exp, ln};
use crate::stats::random::Generator;
use rand::RngExt;
use rand_distr::StandardNormal;

/// Time goes by runs, which are two years apart in one line of pink salmon.
pub struct Plan {
    /// The share of a brood that returns after 1, 2, … runs.
    pub maturity: Vec<f64>,
    /// The latest escapements, oldest first, one for each of those ages.
    pub spawners: Vec<f64>,
    /// Those that are scored. They follow one generation, which the goal had no part in.
    pub runs: usize,
    /// SDs on the log scale.
    pub assessment_error: f64,
    pub fishing_error: f64,
    pub has_process_error: bool,
    /// So many short runs in a row are a failure.
    pub short_runs: usize,
}

/// One goal's future under one draw. The last three are shares of the runs.
#[derive(Clone, Copy, Default)]
pub struct Record {
    pub mean_yield: f64,
    pub yield_cv: f64,
    pub closed: f64,
    pub short: f64,
    /// The runs that end a failure.
    pub failing: f64,
}

impl Plan {
    /// `curve` is of the mean return. Each goal is its lower end and the escapement aimed at. All meet the same luck, so that they compare closely.
    pub fn simulate(
        &self,
        curve: Curve,
        draw: &Parameters,
        goals: &[(f64, f64)],
        random: &mut Generator,
    ) -> Vec<Record> {
        let (oldest, steps) = (self.maturity.len(), self.runs + self.maturity.len());
        let mut normal = |sd: f64| sd * random.sample::<f64, _>(StandardNormal);
        let (sigma, bias) = if self.has_process_error { (draw.sigma, draw.bias()) } else { (0.0, 0.0) };
        let mut residual = normal(sigma / (1.0 - draw.phi * draw.phi).sqrt());
        let mut next_luck = |_| {
            residual = draw.phi * residual + normal(sigma);
            exp(residual - bias)
        };
        let luck: Vec<f64> = (0..oldest + steps).map(&mut next_luck).collect();
        let errors: Vec<[f64; 2]> =
            (0..steps).map(|_| [self.assessment_error, self.fishing_error].map(|sd| exp(normal(sd)))).collect();
        let mut returns: Vec<f64> =
            self.spawners.iter().zip(&luck).map(|(fish, luck)| curve.recruits(*fish) * luck).collect();
        let follow = |&(lower, aim): &(f64, f64)| {
            returns.truncate(oldest);
            let (mut record, mut squares, mut in_a_row) = (Record::default(), 0.0, 0);
            for (step, [seen, effort]) in errors.iter().enumerate() {
                let run: f64 = self.maturity.iter().zip(returns.iter().rev()).map(|(share, fish)| share * fish).sum();
                let is_closed = run * seen <= aim;
                // The error is in the fishing effort, so the catch never passes the run.
                let spawners = if is_closed { run } else { run * exp(effort * ln(aim / (run * seen))) };
                returns.push(curve.recruits(spawners) * luck[oldest + step]);
                in_a_row = if spawners < lower * (1.0 - 1e-9) { in_a_row + 1 } else { 0 };
                if step >= oldest {
                    record.mean_yield += run - spawners;
                    squares += (run - spawners).powi(2);
                    record.closed += f64::from(u8::from(is_closed));
                    record.short += f64::from(u8::from(in_a_row > 0));
                    record.failing += f64::from(u8::from(in_a_row >= self.short_runs));
                }
            }
            let [mean_yield, square, closed, short, failing] =
                [record.mean_yield, squares, record.closed, record.short, record.failing]
                    .map(|sum| sum / self.runs as f64);
            let yield_cv = (square - mean_yield * mean_yield).max(0.0).sqrt() / mean_yield;
            Record { mean_yield, yield_cv, closed, short, failing }
        };
        goals.iter().map(follow).collect()
    }
}
