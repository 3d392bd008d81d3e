//! Errors that several measurements share, each a standard normal with a coordinate of its own.
//!
//! An exact weir count times one uncertain factor ties every year's spawners to that factor, which no step size suits.
//! So the sampler moves the years relative to the shared errors, and `carry` adds what those errors do to them.

use super::stock::{Size, Year};

pub(super) struct Shared {
    /// Where its coordinates start.
    pub at: usize,
    /// For each error, the coordinates that it moves and how far.
    loadings: Vec<Vec<(usize, f64)>>,
}

impl Shared {
    /// `face_values` gives the coordinates at which some years match their measurements. Appends its own to `start`.
    pub fn new(years: &[Year], errors: usize, face_values: &dyn Fn(&[Year]) -> Vec<f64>, start: &mut Vec<f64>) -> Self {
        const STEP: f64 = 1e-6;
        let of_error = |source: usize| {
            let mut moved = years.to_vec();
            for year in &mut moved {
                let shifts: Vec<(Size, f64)> =
                    year.shifts.iter().filter(|one| one.source == source).map(|one| (one.size, one.reach)).collect();
                for (size, measured) in year.measurements() {
                    measured.value *= 1.0 - STEP * shifts.iter().find(|one| one.0 == size).map_or(0.0, |one| one.1);
                }
            }
            let slopes = face_values(&moved).into_iter().zip(&*start).map(|(moved, plain)| (moved - plain) / STEP);
            // Any loadings give the same posterior, so a wild one is merely dropped.
            slopes.enumerate().filter(|(_, slope)| (1e-4..10.0).contains(&slope.abs())).collect()
        };
        let (at, loadings) = (start.len(), (0..errors).map(of_error).collect());
        start.resize(at + errors, 0.0);
        Self { at, loadings }
    }

    pub fn is_empty(&self) -> bool {
        self.loadings.is_empty()
    }

    pub fn carry(&self, position: &mut [f64]) {
        for (loadings, at) in self.loadings.iter().zip(self.at..) {
            let error = position[at];
            loadings.iter().for_each(|(moved, loading)| position[*moved] += loading * error);
        }
    }

    /// Starts the errors' gradients, to which the measurements add.
    pub fn ln_prior(&self, position: &[f64], gradient: &mut [f64]) -> f64 {
        let own = self.at..self.at + self.loadings.len();
        own.clone().for_each(|at| gradient[at] = -position[at]);
        position[own].iter().fold(0.0, |sum, error| sum - error * error / 2.0)
    }

    /// From the gradient at the carried position to that at the sampler's.
    pub fn carry_back(&self, gradient: &mut [f64]) {
        for (loadings, at) in self.loadings.iter().zip(self.at..) {
            gradient[at] += loadings.iter().map(|(moved, loading)| loading * gradient[*moved]).sum::<f64>();
        }
    }
}
