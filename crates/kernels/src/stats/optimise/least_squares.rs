//! Nonlinear least squares for a few parameters, from residuals and their analytic derivatives.

use super::limits::{Limits, Minimum};
use super::marquardt::{Surface, descend};
use nalgebra::{DMatrix, DVector};

/// Given the parameters, calls its second argument with each residual and that residual's derivatives.
pub type Residuals<'a> = &'a dyn Fn(&[f64], &mut dyn FnMut(f64, &[f64]));

pub struct LeastSquares<'a> {
    residuals: Residuals<'a>,
    gradient: Vec<f64>,
    curvature: DMatrix<f64>,
}

impl<'a> LeastSquares<'a> {
    pub fn new(residuals: Residuals<'a>) -> Self {
        Self { residuals, gradient: Vec::new(), curvature: DMatrix::zeros(0, 0) }
    }

    /// For a profile, pass limits from [`super::holding`] and start from the last fit.
    pub fn fit(&mut self, start: &[f64], limits: &[Limits]) -> Minimum {
        descend(self, start, limits, 1e-14)
    }
}

impl Surface for LeastSquares<'_> {
    fn visit(&mut self, point: &[f64]) -> f64 {
        let size = point.len();
        let (mut sum, mut gradient, mut curvature) = (0.0, vec![0.0; size], DMatrix::zeros(size, size));
        (self.residuals)(point, &mut |residual, slopes| {
            sum += residual * residual;
            for (i, slope) in slopes.iter().enumerate() {
                gradient[i] += slope * residual;
                for (j, other) in slopes.iter().enumerate() {
                    curvature[(j, i)] += slope * other;
                }
            }
        });
        (self.gradient, self.curvature) = (gradient, curvature);
        if self.gradient.iter().all(|slope| slope.is_finite()) { sum } else { f64::INFINITY }
    }

    fn gradient(&self) -> &[f64] {
        &self.gradient
    }

    fn step(&self, free: &[bool], damping: f64) -> Option<Vec<f64>> {
        let size = free.len();
        let moves = |i: usize| free[i] && self.curvature[(i, i)] > 0.0;
        let system = DMatrix::from_fn(size, size, |i, j| match (moves(i) && moves(j), i == j) {
            (true, true) => self.curvature[(i, i)] * (1.0 + damping),
            (true, false) => self.curvature[(i, j)],
            (false, diagonal) => f64::from(diagonal),
        });
        let downhill = DVector::from_fn(size, |i, _| if moves(i) { -self.gradient[i] } else { 0.0 });
        Some(system.cholesky()?.solve(&downhill).data.into())
    }
}
