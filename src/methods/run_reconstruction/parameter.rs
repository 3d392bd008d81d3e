//! A fitted parameter with its profile.

use super::estimator::Fit;
use crate::report::Format::{Count, Significant};
use crate::report::{Axis, Reported};
use crate::stats::interval::{Interval, z};
use crate::stats::profile::Profile;
use kernels::reconstruction::model::Year;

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

    /// This run, its escapement and its harvest rate. The fit takes the harvest as known, and `added` is the error
    /// that the harvest's SE brings to the run.
    pub fn with_harvest(&self, year: &Year, added: f64, level: f64) -> [(f64, f64, Interval); 3] {
        let (Interval { lower, upper, .. }, run, harvest) = (self.interval, self.value, year.harvest);
        let (fish, rate) = (run - harvest, harvest / run);
        let widened = |value: f64, se: f64, (lower, upper): (f64, f64), more: f64, most: f64| {
            let reach = |end: f64| (end - value).hypot(z(level) * more);
            (
                value,
                se.hypot(more),
                Interval::new((value - reach(lower), value + reach(upper)), METHOD).within(0.0, most),
            )
        };
        [
            widened(run, self.se, (lower, upper), added, f64::INFINITY),
            (fish, self.se, Interval::new((lower - harvest, upper - harvest), METHOD)),
            widened(
                rate,
                rate * self.se / run,
                (harvest / upper, harvest / lower),
                year.harvest_se * (1.0 - rate) / run,
                1.0,
            ),
        ]
    }
}
