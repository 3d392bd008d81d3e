//! The final count from the count so far, by how the two were related on the same date in past years.
//!
//! ln(fish still to come + c) is regressed on ln(count so far + c). Early on the count says little and the projection
//! stays near the usual run. Dividing by the average share passed would instead take a late run for a weak one.

use crate::fishery::daily::season::Season;
use crate::stats::interval::Interval;
use crate::stats::regression::Regression;
use crate::stats::summary::mean;
use statrs::distribution::{ContinuousCDF, StudentsT};

pub(super) const FEWEST_SEASONS: usize = 4;
/// c as a share of the average season, which lets zeros be logged.
const OFFSET: f64 = 0.005;

pub(super) struct Projection {
    pub so_far: f64,
    pub offset: f64,
    pub regression: Regression,
    /// Whether the count so far lies outside those of every past season.
    pub unprecedented: bool,
    /// Of ln(fish still to come + c).
    centre: f64,
    spread: f64,
    errors: StudentsT,
    /// Deviates with the chance of being below each, where a forecast has moved them from `errors`.
    pub weighed: Vec<(f64, f64)>,
}

impl Projection {
    /// `so_far_se` is the error from missed days. `None` with too few seasons, or before their runs began.
    pub fn new(past: &[&Season], day: i32, so_far: f64, so_far_se: f64) -> Option<Self> {
        let totals: Vec<f64> = past.iter().map(|season| season.total()).collect();
        let offset = OFFSET * mean(&totals);
        let counts: Vec<f64> = past.iter().map(|season| season.total_through(day)).collect();
        let x: Vec<f64> = counts.iter().map(|count| (count.max(0.0) + offset).ln()).collect();
        let y: Vec<f64> =
            totals.iter().zip(&counts).map(|(total, count)| ((total - count).max(0.0) + offset).ln()).collect();
        let regression = Regression::fit(&x, &y).filter(|_| past.len() >= FEWEST_SEASONS)?;
        let today = (so_far.max(0.0) + offset).ln();
        let centre = regression.predict(today);
        let from_gaps = so_far_se * (1.0 / centre.exp() + regression.slope / (so_far.max(0.0) + offset));
        let spread = regression.prediction_se(today).hypot((from_gaps * from_gaps).ln_1p().sqrt()).max(1e-9);
        let unprecedented = counts.iter().all(|count| so_far > *count) || counts.iter().all(|count| so_far < *count);
        let errors = StudentsT::new(0.0, 1.0, past.len() as f64 - 2.0).ok()?;
        Some(Self { so_far, offset, regression, unprecedented, centre, spread, errors, weighed: Vec::new() })
    }

    pub fn at(&self, deviate: f64) -> f64 {
        self.so_far + ((self.centre + deviate * self.spread).exp() - self.offset).max(0.0)
    }

    pub fn median(&self) -> f64 {
        self.at(self.weighed_deviate(0.5).unwrap_or(0.0))
    }

    pub fn interval(&self, level: f64) -> Interval {
        if let [Some(lower), Some(upper)] = [1.0 - level, 1.0 + level].map(|twice| self.weighed_deviate(twice / 2.0)) {
            return Interval::new((self.at(lower), self.at(upper)), "regression weighed with the forecast");
        }
        let deviate = self.errors.inverse_cdf((1.0 + level) / 2.0);
        Interval::new((self.at(-deviate), self.at(deviate)), "regression prediction interval")
    }

    /// That the final count is at least `fish`.
    pub fn chance_of(&self, fish: f64) -> f64 {
        if fish <= self.so_far {
            return 1.0;
        }
        let deviate = ((fish - self.so_far + self.offset).ln() - self.centre) / self.spread;
        self.between(|point| point, deviate).map_or_else(|| self.errors.sf(deviate), |below| 1.0 - below)
    }

    fn weighed_deviate(&self, chance: f64) -> Option<f64> {
        self.between(|(deviate, chance)| (chance, deviate), chance)
    }

    /// Along a line between the two nearest of `weighed`, each taken as x and y.
    fn between(&self, axes: fn((f64, f64)) -> (f64, f64), x: f64) -> Option<f64> {
        let next = self.weighed.partition_point(|point| axes(*point).0 < x).clamp(1, self.weighed.len().max(2) - 1);
        let (before, after) = (axes(*self.weighed.get(next - 1)?), axes(self.weighed[next]));
        Some(before.1 + (after.1 - before.1) * ((x - before.0) / (after.0 - before.0)).clamp(0.0, 1.0))
    }
}
