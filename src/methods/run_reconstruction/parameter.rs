//! A fitted parameter with its profile.

use super::estimator::Fit;
use crate::report::Format::{Count, Significant};
use crate::report::{Axis, Reported};
use crate::stats::interval::Interval;
use crate::stats::profile::Profile;

pub(super) const METHOD: &str = "profile likelihood";

/// A run size, scaler or catchability, in its own units.
pub(super) struct Parameter {
    /// As it reads within a sentence.
    pub what: String,
    pub axis: Axis,
    pub profile: Profile,
    pub se: f64,
    pub on_bound: bool,
    pub value: f64,
    pub interval: Interval,
}

impl Parameter {
    pub fn new(fit: &Fit, position: usize, level: f64) -> Self {
        let model = &fit.model;
        let (what, axis, harvest) = if let Some(year) = model.years.get(position) {
            (format!("the {} run", year.year), Axis::new("Total run (fish)", Count), year.harvest)
        } else if let Some(index) = model.indices.get(position - model.years.len()) {
            (format!("the scaler for {index}"), Axis::new("Spawners per fish counted", Significant(3)), 0.0)
        } else {
            let stratum = &model.strata[position - model.catchabilities().start];
            let what = if model.strata.len() > 1 { format!("catchability ({stratum})") } else { "catchability".into() };
            (what, Axis::new("Catchability (per unit of effort)", Significant(3)), 0.0)
        };
        let (best, (least, most)) = (fit.best.at[position], fit.limits[position]);
        let on_bound = best <= least + 1e-6 || best >= most - 1e-6;
        let se = if on_bound { f64::NAN } else { best.exp() * fit.standard_errors[position] };
        let profile = fit.profile(position, level).map(|ln| harvest + ln.exp());
        let upper = if profile.upper.crossed { profile.upper.at } else { f64::INFINITY };
        let interval = Interval::new((profile.lower.at, upper), METHOD);
        Self { what, axis, value: profile.best, profile, se, on_bound, interval }
    }

    pub fn reported(&self, name: &str, label: &str) -> Reported {
        Reported::new(name, label, self.value, self.axis.format).with_se(self.se).with_interval(self.interval)
    }

    /// The escapement and harvest rate that follow from this run. Harvest is known, so their limits follow too.
    pub fn less_harvest(&self, harvest: f64) -> [(f64, Interval); 2] {
        let Interval { lower, upper, .. } = self.interval;
        [
            (self.value - harvest, Interval::new((lower - harvest, upper - harvest), METHOD)),
            (harvest / self.value, Interval::new((harvest / upper, harvest / lower), METHOD)),
        ]
    }
}
