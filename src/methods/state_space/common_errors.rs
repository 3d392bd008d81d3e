//! Parting each measurement's own error from those that it shares.

use super::errors::LEAST_CV;
use crate::fishery::shared_errors::SharedErrors;
use kernels::state_space::stock::{Below, Measured, Shift, Year};

/// An own error of this share of the shared one adds 1% to the variance, and keeps the posterior from a knife's edge.
const LEAST_OWN: f64 = 0.1;

/// Takes from each measurement's CV the part that it shares.
pub(super) fn split(year: &mut Year, number: i32, errors: &SharedErrors) {
    if let Below::Known(value) = year.below
        && value > 0.0
        && !errors.shifts("harvest_below", Some(number)).is_empty()
    {
        year.below = Below::Measured(Measured { value, cv: Some(LEAST_CV) });
    }
    let mut all = Vec::new();
    for (size, measured) in year.measurements().filter(|(_, measured)| measured.value > 0.0) {
        let column = ["", "escapement", "harvest", "inriver_run", "total_run", "harvest_below"][size as usize];
        let shifts = errors.shifts(column, Some(number));
        let square: f64 = shifts.iter().map(|(_, shift)| shift * shift).sum();
        if square > 0.0 {
            let own = |cv: f64| ((1.0 + cv * cv) / (1.0 + square) - 1.0).max(LEAST_OWN.powi(2) * square).sqrt();
            measured.cv = measured.cv.map(|cv| own(cv).max(LEAST_CV));
            let on_logs = (square.ln_1p() / square).sqrt();
            all.extend(shifts.into_iter().map(|(source, shift)| Shift { size, source, reach: shift * on_logs }));
        }
    }
    year.shifts = all;
}
