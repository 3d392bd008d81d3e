//! A bell curve fitted to counts by Poisson likelihood.

use super::elementary::exp;
use std::f64::consts::TAU;

const MOST_STEPS: usize = 300;

/// ln of the area under the curve, its centre, and ln of its width.
#[derive(Debug, Clone, Copy)]
pub struct Bell(pub [f64; 3]);

/// A normal penalty on each parameter, as `(mean, precision)`. An infinite precision holds it where it starts.
pub type Pulls = [(f64, f64); 3];

pub struct BellFit {
    pub bell: Bell,
    /// The negative log-likelihood with the penalties, up to a constant.
    pub misfit: f64,
    /// Of the ln area, if the counts are Poisson.
    pub area_variance: f64,
    pub converged: bool,
}

impl Bell {
    pub fn at(&self, x: f64) -> f64 {
        let [area, centre, width] = self.0;
        exp(area - width - ((x - centre) * exp(-width)).powi(2) / 2.0) / TAU.sqrt()
    }

    /// The misfit, its downhill gradient and the expected information.
    fn score(&self, counts: &[(f64, f64)], pulls: &Pulls) -> (f64, [f64; 3], [[f64; 3]; 3]) {
        let [area, centre, width] = self.0;
        let (per_width, ln_height) = (exp(-width), area - width - TAU.ln() / 2.0);
        let (mut misfit, mut downhill, mut information) = (0.0, [0.0; 3], [[0.0; 3]; 3]);
        for &(x, count) in counts {
            let away = (x - centre) * per_width;
            let ln_mean = ln_height - away * away / 2.0;
            let (mean, slopes) = (exp(ln_mean), [1.0, away * per_width, away * away - 1.0]);
            misfit += mean - count * ln_mean;
            for (row, slope) in slopes.iter().enumerate() {
                downhill[row] += (count - mean) * slope;
                information[row].iter_mut().zip(slopes).for_each(|(sum, other)| *sum += mean * slope * other);
            }
        }
        for (at, &(mean, precision)) in pulls.iter().enumerate() {
            if precision.is_finite() {
                misfit += precision * (self.0[at] - mean).powi(2) / 2.0;
                downhill[at] -= precision * (self.0[at] - mean);
                information[at][at] += precision;
            } else {
                (0..3).for_each(|other| (information[at][other], information[other][at]) = (0.0, 0.0));
                (downhill[at], information[at][at]) = (0.0, 1.0);
            }
        }
        (misfit, downhill, information)
    }

    /// Fisher scoring from this curve, until a step promises less than `tolerance` for each fish counted.
    pub fn fit(mut self, counts: &[(f64, f64)], pulls: &Pulls, tolerance: f64) -> BellFit {
        let least_gain = tolerance * counts.iter().map(|count| count.1).sum::<f64>();
        let (mut here, mut converged) = (self.score(counts, pulls), false);
        for _ in 0..MOST_STEPS {
            let step = inverse(&here.2).map(|row| dot(row, here.1));
            converged = dot(step, here.1).abs() <= least_gain;
            let longest = step[0].abs().max(step[2].abs()).max(1.0);
            let mut tries = (0..30).take_while(|_| !converged).map(|halvings| {
                let next = Self([0, 1, 2].map(|at| self.0[at] + step[at] * 0.5_f64.powi(halvings) / longest));
                (next, next.score(counts, pulls))
            });
            let Some(better) = tries.find(|(_, there)| there.0 < here.0) else { break };
            (self, here) = better;
        }
        BellFit { bell: self, misfit: here.0, area_variance: inverse(&here.2)[0][0], converged }
    }
}

fn dot(one: [f64; 3], other: [f64; 3]) -> f64 {
    one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
}

/// Of a symmetric matrix, by cofactors.
fn inverse(matrix: &[[f64; 3]; 3]) -> [[f64; 3]; 3] {
    let cell = |row: usize, column: usize| matrix[row % 3][column % 3];
    let cofactors = [0, 1, 2]
        .map(|i| [0, 1, 2].map(|j| cell(i + 1, j + 1) * cell(i + 2, j + 2) - cell(i + 1, j + 2) * cell(i + 2, j + 1)));
    let determinant = dot(matrix[0], cofactors[0]);
    cofactors.map(|row| row.map(|cofactor| cofactor / determinant))
}
