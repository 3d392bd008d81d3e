//! The closed-form estimators. M fish are marked, E are examined later, and T of those carry a mark.

use crate::stats::Estimate;
use crate::stats::interval::{Interval, z};

/// At least one recapture, and no more than either the marks or the fish examined.
pub(crate) struct Sample {
    pub marks: Estimate,
    pub examined: f64,
    pub recaptured: f64,
}

impl Sample {
    /// The distinct fish that were certainly there. Marks that are only estimated do not count.
    pub fn fish_seen(&self) -> f64 {
        self.examined + if self.marks.variance() == 0.0 { self.marks.value() - self.recaptured } else { 0.0 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Estimator {
    /// (M + 1)(E + 1)/(T + 1) − 1, for sampling without replacement.
    Chapman,
    /// M(E + 1)/(T + 1), for sampling with replacement.
    Bailey,
    /// ME/T.
    Petersen,
}

impl Estimator {
    /// Each estimator is the marks times an expansion factor. With known marks this has the textbook variance, and
    /// with estimated marks Goodman's. `label` names the recaptures in a variance breakdown.
    pub fn abundance(self, sample: &Sample, label: &str) -> Estimate {
        let (m, e, t) = (sample.marks.value(), sample.examined, sample.recaptured);
        let factor = |value: f64, variance: f64| Estimate::input(label, value, variance.sqrt());
        let bailey_variance = (e + 1.0) * (e - t) / ((t + 1.0).powi(2) * (t + 2.0));
        match self {
            Self::Chapman => {
                (&sample.marks + 1.0) * factor((e + 1.0) / (t + 1.0), bailey_variance * (m - t) / (m + 1.0)) - 1.0
            }
            Self::Bailey => &sample.marks * factor((e + 1.0) / (t + 1.0), bailey_variance),
            Self::Petersen => &sample.marks * factor(e / t, e * (e - t) / t.powi(3)),
        }
    }

    pub fn normal_interval(self, sample: &Sample, level: f64) -> Interval {
        let abundance = self.abundance(sample, "");
        Interval::normal(abundance.value(), abundance.se(), level).within(sample.fish_seen(), f64::INFINITY)
    }
}

/// A normal interval for T/E with finite population and continuity corrections, turned into one for abundance.
pub(crate) fn fraction_interval(sample: &Sample, level: f64) -> Interval {
    let (m, e, t) = (sample.marks.value(), sample.examined, sample.recaptured);
    let fraction = t / e;
    let sampling = (1.0 - t / m) * fraction * (1.0 - fraction) / (e - 1.0).max(1.0);
    let reach = z(level) * (sampling + (fraction * sample.marks.se() / m).powi(2)).sqrt() + 0.5 / e;
    let ends = (m / (fraction + reach), m / (fraction - reach).max(0.0));
    Interval::new(ends, "normal approximation to the marked fraction").within(sample.fish_seen(), f64::INFINITY)
}
