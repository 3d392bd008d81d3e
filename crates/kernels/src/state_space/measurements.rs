//! The lognormal likelihood of counts, harvests and indices.

use super::calendar::Sizes;
use super::calibration::{Calibration, VAGUE_PRECISION};
use super::stock::{Assumptions, Measured, Size, Stock};
use crate::stats::summary::mean;

struct Measurement {
    year: usize,
    size: Size,
    ln_value: f64,
    /// `None` for one that takes its source's estimated precision.
    precision: Option<f64>,
    /// The coordinate of each error that it shares, and how far one SE of that moves it.
    shifts: Vec<(usize, f64)>,
}

/// The counts and harvests together, or one index.
#[derive(Default)]
pub(super) struct Source {
    measurements: Vec<Measurement>,
    /// The coordinates of ln scale and ln precision, where those are estimated.
    pub scale_at: Option<usize>,
    pub precision_at: Option<usize>,
    precision_prior: (f64, f64),
    calibration: Option<Calibration>,
}

/// The counts and harvests, then each index. Appends their coordinates to `start`.
pub(super) fn sources(
    stock: &Stock,
    assumptions: &Assumptions,
    spawners: &[f64],
    shared_at: usize,
    start: &mut Vec<f64>,
) -> Vec<Source> {
    let calibration = assumptions.calibration.clone();
    let precision_prior = if calibration.is_some() { VAGUE_PRECISION } else { assumptions.count_precision };
    let mut sources = vec![Source { precision_prior, calibration, ..Source::default() }];
    sources.resize_with(1 + stock.indices.len(), || Source { precision_prior: VAGUE_PRECISION, ..Source::default() });
    for (at, year) in stock.years.iter().enumerate() {
        let mut own = year.clone();
        let direct = own.measurements().map(|(size, measured)| (0, size, *measured));
        let indices = year.indices.iter().map(|&(index, measured)| (index + 1, Size::Spawners, measured));
        for (source, size, Measured { value, cv }) in direct.chain(indices).filter(|one| one.2.value > 0.0) {
            let precision = cv.map(|cv| (cv * cv).ln_1p().recip());
            let shifts = year.shifts.iter().filter(|shift| shift.size == size);
            let shifts = shifts.map(|shift| (shared_at + shift.source, shift.reach)).collect();
            sources[source].measurements.push(Measurement { year: at, size, ln_value: value.ln(), precision, shifts });
        }
    }
    let mut add = |value: f64| {
        start.push(value);
        start.len() - 1
    };
    for (number, source) in sources.iter_mut().enumerate().filter(|(_, source)| !source.measurements.is_empty()) {
        let ratios: Vec<f64> = source.measurements.iter().map(|one| one.ln_value - spawners[one.year].ln()).collect();
        source.scale_at = (number > 0).then(|| add(mean(&ratios)));
        source.precision_at = source.measurements.iter().any(|one| one.precision.is_none()).then(|| add(2.5));
    }
    sources
}

impl Source {
    /// Adds the derivatives by each year's log sizes to `slopes`, and writes the source's own to `gradient`.
    pub fn ln_density(&self, position: &[f64], logs: &[Sizes], slopes: &mut [Sizes], gradient: &mut [f64]) -> f64 {
        let ln_scale = self.scale_at.map_or(0.0, |at| position[at]);
        let (ln_shared, shared) = self.precision_at.map_or((0.0, 0.0), |at| (position[at], position[at].exp()));
        let (mut misfit, mut by_scale, (mut shape, rate), mut shared_misfit) = (0.0, 0.0, self.precision_prior, 0.0);
        for &Measurement { year, size, ln_value, precision, ref shifts } in &self.measurements {
            let error = ln_value - ln_scale - logs[year][size as usize];
            let error = shifts.iter().fold(error, |error, (at, reach)| error - reach * position[*at]);
            let pull = precision.unwrap_or(shared) * error;
            shifts.iter().for_each(|(at, reach)| gradient[*at] += reach * pull);
            slopes[year][size as usize] += pull;
            by_scale += pull;
            misfit += pull * error;
            if precision.is_none() {
                (shape, shared_misfit) = (shape + 0.5, shared_misfit + pull * error);
            }
        }
        if let Some(at) = self.scale_at {
            gradient[at] = by_scale;
        }
        let Some(at) = self.precision_at else { return -misfit / 2.0 };
        let (calibration, by_variance) =
            self.calibration.as_ref().map_or((0.0, 0.0), |own| own.ln_likelihood(1.0 / shared));
        gradient[at] = shape - rate * shared - shared_misfit / 2.0 - by_variance / shared;
        shape * ln_shared - rate * shared - misfit / 2.0 + calibration
    }
}
