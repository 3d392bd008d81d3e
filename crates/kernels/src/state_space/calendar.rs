//! One calendar year's fish, from its coordinates.
//!
//! The sampler moves the spawners, the harvest and the age shares, and the run is their sum. So no position can
//! harvest more fish than returned, and each measurement bears on few coordinates.

use super::stock::{Assumptions, Below, Measured, Size, Year};
use crate::goals::process::Logistic;
use crate::stats::elementary::ln;

/// A number for each [`Size`].
pub(super) type Sizes = [f64; 6];

/// What a year's first two coordinates are.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Form {
    /// ln counted spawners and ln harvest.
    Parts,
    /// ln counted spawners, and a spare.
    Unfished,
    /// ln inriver run and the logit of the harvest rate, for when the whole is known better than its parts.
    Whole,
}

pub(super) struct CalendarYear {
    at: usize,
    form: Form,
    below: Below,
    below_prior: (f64, f64),
    harvest_prior: (f64, f64),
    /// The power of the Jacobian from the run to the inriver run. A flat prior on the logit of the rate below cancels it.
    jacobian: f64,
    /// The coordinate and prior of the weir's coverage.
    coverage: Option<(usize, (f64, f64))>,
    below_at: usize,
    coverage_share: Logistic,
    below_share: Logistic,
    pub spawners: f64,
    pub inriver: f64,
    pub run: f64,
}

impl CalendarYear {
    /// Appends its coordinates to `start`. `typical` is the spawners and harvest to guess where they are not given.
    pub fn new(year: &Year, assumptions: &Assumptions, typical: (f64, f64), start: &mut Vec<f64>) -> Self {
        let error =
            |measured: Option<Measured>| measured.map_or(f64::INFINITY, |one| one.value * one.cv.unwrap_or(0.2));
        let form = if !year.is_fished() {
            Form::Unfished
        } else if error(year.inriver_run).min(error(year.total_run)) < error(year.escapement).min(error(year.harvest)) {
            Form::Whole
        } else {
            Form::Parts
        };
        let (spawners, harvest) = year.face_values();
        let (spawners, harvest) = (spawners.unwrap_or(typical.0), harvest.unwrap_or(typical.1));
        let at = start.len();
        start.extend(match form {
            Form::Parts => [spawners.ln(), harvest.ln()],
            Form::Unfished => [spawners.ln(), 0.0],
            Form::Whole => {
                [year.count().map_or(spawners + harvest, |count| count.value).ln(), (harvest / spawners).ln()]
            }
        });
        let mut add_share = |(a, b): (f64, f64)| {
            start.push((a / b).ln());
            start.len() - 1
        };
        let coverage =
            assumptions.weir_coverage.filter(|_| year.escapement.is_some()).map(|prior| (add_share(prior), prior));
        let below_prior = if matches!(year.below, Below::Unknown) {
            assumptions.harvest_rate
        } else {
            assumptions.unreturned_permits
        };
        let below_at = match year.below {
            Below::Known(_) => 0,
            Below::Measured(below) => add_share((below.value, 1.0)),
            _ => add_share(below_prior),
        };
        Self {
            at,
            form,
            below: year.below,
            below_prior,
            harvest_prior: if assumptions.learns_harvest_rate { (0.0, 0.0) } else { assumptions.harvest_rate },
            jacobian: if assumptions.learns_harvest_rate { 0.0 } else { 1.0 },
            coverage,
            below_at,
            coverage_share: Logistic { share: 1.0, ..Logistic::default() },
            below_share: Logistic::default(),
            spawners,
            inriver: spawners + harvest,
            run: spawners + harvest + year.harvest_below().unwrap_or(0.0),
        }
    }

    /// `exps` holds the exponential of every coordinate. Writes the logs that need no new logarithm of a sum.
    pub fn move_to(&mut self, position: &[f64], exps: &[f64], logs: &mut Sizes) {
        let (first, second) = (self.at, self.at + 1);
        if let Some((at, _)) = self.coverage {
            self.coverage_share = Logistic::new(position[at]);
        }
        let ln_spawners;
        if self.form == Form::Whole {
            ln_spawners = position[first] - ln(1.0 + exps[second]);
            (self.spawners, self.inriver) = (exps[first] / (1.0 + exps[second]), exps[first]);
            logs[Size::Harvest as usize] = ln_spawners + position[second];
        } else {
            ln_spawners = position[first] - self.coverage_share.ln_share;
            self.spawners = exps[first] / self.coverage_share.share;
            self.inriver = self.spawners + if self.form == Form::Parts { exps[second] } else { 0.0 };
            logs[Size::Harvest as usize] = position[second];
        }
        logs[Size::Spawners as usize] = ln_spawners;
        logs[Size::Counted as usize] = ln_spawners + self.coverage_share.ln_share;
        if matches!(self.below, Below::Permits { .. } | Below::Unknown) {
            self.below_share = Logistic::new(position[self.below_at]);
        }
        self.run = match self.below {
            Below::Known(fish) => self.inriver + fish,
            Below::Measured(_) => {
                logs[Size::Below as usize] = position[self.below_at];
                self.inriver + exps[self.below_at]
            }
            Below::Permits { reported, unreported } => self.inriver + reported + unreported * self.below_share.share,
            Below::Unknown => self.inriver * (1.0 + exps[self.below_at]),
        };
    }

    /// Carries `slopes`, the derivatives by each log size, back to the coordinates, and returns the year's priors.
    pub fn ln_density(&self, logs: &Sizes, slopes: &Sizes, gradient: &mut [f64]) -> f64 {
        let [ln_spawners, _, ln_harvest, ln_inriver, ln_run, _] = *logs;
        let [mut by_spawners, by_counted, mut by_harvest, mut by_inriver, by_run, by_below] = *slopes;
        let (mut value, beyond_jacobian) = (0.0, by_run - self.jacobian);
        if let Below::Unknown = self.below {
            by_inriver += by_run;
        } else {
            // The Jacobian from the run, which the broods' density is of, to the inriver run.
            value += self.jacobian * (ln_inriver - ln_run);
            by_inriver += self.jacobian + beyond_jacobian * self.inriver / self.run;
        }
        if let Below::Measured(_) = self.below {
            gradient[self.below_at] = by_below + beyond_jacobian * (1.0 - self.inriver / self.run);
        } else if !matches!(self.below, Below::Known(_)) {
            let (share, (prior, slope)) = (self.below_share.share, self.below_share.beta_prior(self.below_prior));
            value += prior;
            gradient[self.below_at] = slope
                + match self.below {
                    Below::Permits { unreported, .. } => {
                        beyond_jacobian * unreported * share * (1.0 - share) / self.run
                    }
                    _ => by_run * share,
                };
        }
        if self.form == Form::Unfished {
            value -= ln_harvest * ln_harvest / 2.0;
            by_harvest = -ln_harvest;
        } else {
            let (a, b) = self.harvest_prior;
            value += a * ln_harvest + b * ln_spawners - (a + b) * ln_inriver;
            (by_harvest, by_spawners, by_inriver) = (by_harvest + a, by_spawners + b, by_inriver - a - b);
        }
        let escaping = self.spawners / self.inriver;
        let by_ln_coverage = if self.form == Form::Whole {
            gradient[self.at] = by_inriver + by_spawners + by_counted + by_harvest;
            gradient[self.at + 1] = by_harvest * escaping - (by_spawners + by_counted) * (1.0 - escaping);
            by_counted
        } else {
            by_spawners += by_inriver * escaping;
            gradient[self.at] = by_spawners + by_counted;
            gradient[self.at + 1] = by_harvest + by_inriver * (1.0 - escaping);
            -by_spawners
        };
        if let Some((at, prior)) = self.coverage {
            let (prior, slope) = self.coverage_share.beta_prior(prior);
            value += prior;
            gradient[at] = slope + by_ln_coverage * (1.0 - self.coverage_share.share);
        }
        value
    }
}
