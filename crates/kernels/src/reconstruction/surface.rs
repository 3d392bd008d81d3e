//! The weighted sum of squares, with linear algebra that suits it.
//!
//! Years touch one another only through the few scalers and catchabilities, so JᵀJ is diagonal but for a narrow
//! border. Eliminating the years leaves a small system, and a step costs time in proportion to the years.

use super::model::{Model, Residual};
use crate::stats::optimise::Surface;
use nalgebra::{DMatrix, DVector};

/// Keeps the log of the sum finite when the model fits exactly.
const LEAST_SUM: f64 = 1e-12;

pub struct SumOfSquares<'a> {
    model: &'a Model,
    gradient: Vec<f64>,
    diagonal: Vec<f64>,
    /// One row for each year, with a place for each shared parameter.
    border: Vec<f64>,
}

impl<'a> SumOfSquares<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (years, parameters) = (model.years.len(), model.parameters());
        let border = vec![0.0; years * (parameters - years)];
        Self { model, gradient: vec![0.0; parameters], diagonal: vec![0.0; parameters], border }
    }

    fn shape(&self) -> (usize, usize) {
        (self.model.years.len(), self.diagonal.len() - self.model.years.len())
    }

    fn border(&self, year: usize) -> &[f64] {
        let (_, shared) = self.shape();
        &self.border[year * shared..][..shared]
    }

    /// The lower triangle of the Schur complement, and each parameter's inverse diagonal, zero where it cannot move.
    fn eliminate_years(&self, free: &[bool], damping: f64) -> (DMatrix<f64>, Vec<f64>) {
        let (years, shared) = self.shape();
        let invert = |(&diagonal, &free): (&f64, &bool)| {
            if free && diagonal > 0.0 { 1.0 / (diagonal * (1.0 + damping)) } else { 0.0 }
        };
        let inverses: Vec<f64> = self.diagonal.iter().zip(free).map(invert).collect();
        let mut complement = vec![0.0; shared * shared];
        for (year, inverse) in inverses[..years].iter().enumerate() {
            let row = self.border(year);
            for (i, entry) in row.iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
                for (cell, other) in complement[i * shared..][i..shared].iter_mut().zip(&row[i..]) {
                    *cell -= entry * inverse * other;
                }
            }
        }
        let mut complement = DMatrix::from_vec(shared, shared, complement);
        for (i, &inverse) in inverses[years..].iter().enumerate() {
            if inverse == 0.0 {
                complement.fill_row(i, 0.0);
                complement.fill_column(i, 0.0);
            }
            complement[(i, i)] += if inverse == 0.0 { 1.0 } else { 1.0 / inverse };
        }
        (complement, inverses)
    }

    /// The parts of (JᵀJ)⁻¹ that are needed, at the point last visited.
    pub fn covariance(&self) -> Option<Covariance> {
        let (years, _) = self.shape();
        let (complement, inverses) = self.eliminate_years(&vec![true; self.diagonal.len()], 0.0);
        let shared = complement.cholesky()?.inverse();
        let (mut variances, mut border) = (Vec::new(), Vec::new());
        for (year, inverse) in inverses[..years].iter().enumerate() {
            let lean = DVector::from_column_slice(self.border(year)) * -*inverse;
            let with_shared = &shared * &lean;
            variances.push(inverse + lean.dot(&with_shared));
            border.push(with_shared);
        }
        variances.extend(shared.diagonal().iter());
        Some(Covariance { variances, border, shared })
    }
}

impl Surface for SumOfSquares<'_> {
    fn visit(&mut self, point: &[f64]) -> f64 {
        let (years, shared) = self.shape();
        let Self { model, gradient, diagonal, border } = self;
        for sums in [&mut *gradient, diagonal, border] {
            sums.fill(0.0);
        }
        let mut sum = LEAST_SUM;
        model.residuals(point, |observation, Residual { value, year_slope, shared: other }| {
            let (year, precision) = (observation.year, 1.0 / (observation.weight * observation.weight));
            sum += precision * value * value;
            gradient[year] += precision * value * year_slope;
            diagonal[year] += precision * year_slope * year_slope;
            if let Some((position, slope)) = other {
                gradient[years + position] += precision * value * slope;
                diagonal[years + position] += precision * slope * slope;
                border[year * shared + position] += precision * slope * year_slope;
            }
        });
        sum
    }

    fn gradient(&self) -> &[f64] {
        &self.gradient
    }

    fn step(&self, free: &[bool], damping: f64) -> Option<Vec<f64>> {
        let (years, _) = self.shape();
        let (complement, inverses) = self.eliminate_years(free, damping);
        let mut downhill: Vec<f64> = self.gradient[years..].iter().map(|slope| -slope).collect();
        for (year, (slope, inverse)) in self.gradient.iter().zip(&inverses[..years]).enumerate() {
            downhill.iter_mut().zip(self.border(year)).for_each(|(sum, entry)| *sum += entry * inverse * slope);
        }
        downhill
            .iter_mut()
            .zip(&inverses[years..])
            .filter(|(_, inverse)| **inverse == 0.0)
            .for_each(|(sum, _)| *sum = 0.0);
        let mut shared = DVector::from_vec(downhill);
        complement.cholesky()?.solve_mut(&mut shared);
        let of_year = |year: usize| {
            let pull: f64 = self.border(year).iter().zip(shared.as_slice()).map(|(entry, step)| entry * step).sum();
            -(self.gradient[year] + pull) * inverses[year]
        };
        Some((0..years).map(of_year).chain(shared.as_slice().iter().copied()).collect())
    }
}

pub struct Covariance {
    /// Of every parameter.
    pub variances: Vec<f64>,
    /// Of each year with each shared parameter.
    border: Vec<DVector<f64>>,
    shared: DMatrix<f64>,
}

impl Covariance {
    /// How far each year moves with one SE of each shared parameter, less what those before it explain.
    pub fn shared_shifts(&self) -> Option<Vec<Vec<f64>>> {
        let factor = self.shared.clone().cholesky()?;
        let solve = |border: &DVector<f64>| {
            let mut shifts: Vec<f64> = Vec::new();
            for (at, covariance) in border.iter().enumerate() {
                let explained: f64 =
                    shifts.iter().enumerate().map(|(before, shift)| factor.l_dirty()[(at, before)] * shift).sum();
                shifts.push((covariance - explained) / factor.l_dirty()[(at, at)]);
            }
            shifts
        };
        Some(self.border.iter().map(solve).collect())
    }

    /// The variance of a fitted value on the log scale.
    pub fn of_fitted(&self, year: usize, residual: &Residual) -> f64 {
        let shared = residual.shared.map_or(0.0, |(position, slope)| {
            let own = self.variances[self.border.len() + position];
            slope * (slope * own + 2.0 * residual.year_slope * self.border[year][position])
        });
        residual.year_slope.powi(2) * self.variances[year] + shared
    }
}
