//! One year's run as the sum of its parts.
//!
//! Run = harvest before the count + the count. Escapement = the count − removals after it. A rate's harvest is also
//! inside its run, and `Estimate` carries that covariance.

use super::ledger::Ledger;
use crate::fishery::components::roles::Role;
use crate::stats::Estimate;
use crate::stats::interval::Interval;

impl Ledger {
    pub fn sum(&self, roles: &[Role]) -> Option<Estimate> {
        self.parts.iter().filter(|part| roles.contains(&part.role)).map(|part| part.fish.as_ref()).sum()
    }

    pub fn run(&self) -> Option<Estimate> {
        self.sum(&[Role::Before, Role::Count])
    }

    pub fn harvest(&self) -> Option<Estimate> {
        self.sum(&[Role::Before, Role::After])
    }

    pub fn escapement(&self) -> Option<Estimate> {
        Some(self.sum(&[Role::Count])? - self.sum(&[Role::After])?)
    }

    /// A harvest as a share of the run.
    pub fn rate(&self, harvest: &Estimate) -> Option<Estimate> {
        self.run().filter(|run| run.value() > 0.0).map(|run| harvest / run)
    }

    pub fn harvest_rate(&self) -> Option<Estimate> {
        self.rate(&self.harvest()?)
    }

    /// The fish in these parts that were counted exactly.
    pub fn seen(&self, roles: &[Role]) -> f64 {
        let parts = self.parts.iter().filter(|part| roles.contains(&part.role)).filter_map(|part| part.fish.as_ref());
        parts.filter(|fish| fish.variance() == 0.0).fold(0.0, |sum, fish| sum + fish.value())
    }

    pub fn run_interval(&self, run: &Estimate, level: f64) -> Interval {
        count_interval(run, self.seen(&[Role::Before, Role::Count]), level)
    }

    /// The count's skew carries over to what is left of it, so the interval is lognormal before the removals come off.
    pub fn escapement_interval(&self, escapement: &Estimate, level: f64) -> Interval {
        if escapement.variance() == 0.0 {
            return count_interval(escapement, 0.0, level);
        }
        let count = self.sum(&[Role::Count]).unwrap_or_default();
        if count.variance() < escapement.variance() / 2.0 {
            let most = if count.variance() == 0.0 { count.value() } else { f64::INFINITY };
            return Interval::normal(escapement.value(), escapement.se(), level).within(0.0, most);
        }
        let (ends, removed) =
            (Interval::lognormal(count.value(), escapement.se(), level), count.value() - escapement.value());
        Interval::new((ends.lower - removed, ends.upper - removed), ends.method).within(0.0, f64::INFINITY)
    }
}

/// Lognormal on the part beyond the `seen` fish that are certain.
pub(super) fn count_interval(fish: &Estimate, seen: f64, level: f64) -> Interval {
    if fish.variance() == 0.0 {
        return Interval::new((fish.value(), fish.value()), "exact, as no SE was given");
    }
    let ends = Interval::lognormal(fish.value() - seen, fish.se(), level);
    Interval::new((ends.lower + seen, ends.upper + seen), ends.method)
}

#[cfg(test)]
mod tests {
    use super::super::ledger::Part;
    use super::*;
    use crate::stats::random;
    use rand_distr::{Distribution, LogNormal};

    #[test]
    fn intervals_cover_the_truth_95_times_in_100() {
        const TRIALS: usize = 4_000;
        let mut generator = random::stream(1, 0);
        let buskin = [(6_290.0, 0.0), (4_237.0, 0.27), (13_976.0, 0.02), (0.0, 0.0)];
        let kenai = [(12_000.0, 0.0), (1_200.0, 0.13), (48_000.0, 0.22), (13_000.0, 0.08)];
        for (name, truth) in [("weir", buskin), ("sonar", kenai)] {
            let mut ledger = |noise: f64| {
                let part = |((fish, cv), role): (&(f64, f64), Role)| {
                    let seen = fish * LogNormal::from_mean_cv(1.0, cv * noise).unwrap().sample(&mut generator);
                    Part { name: String::new(), role, fish: Some(Estimate::input("", seen, seen * cv)) }
                };
                Ledger {
                    year: None,
                    parts: truth.iter().zip([Role::Before, Role::Before, Role::Count, Role::After]).map(part).collect(),
                }
            };
            let results =
                |ledger: &Ledger| [ledger.run(), ledger.escapement(), ledger.harvest_rate()].map(Option::unwrap);
            let (actual, mut rates) = (results(&ledger(0.0)), [0.0; 3]);
            for _ in 0..TRIALS {
                let ledger = ledger(1.0);
                let [run, escapement, rate] = results(&ledger);
                let intervals = [
                    ledger.run_interval(&run, 0.95),
                    ledger.escapement_interval(&escapement, 0.95),
                    Interval::logit(rate.value(), rate.se(), 0.95),
                ];
                for ((rate, interval), actual) in rates.iter_mut().zip(intervals).zip(&actual) {
                    *rate += f64::from((interval.lower..=interval.upper).contains(&actual.value())) / TRIALS as f64;
                }
            }
            for (what, rate) in ["Run", "Escapement", "Harvest rate"].into_iter().zip(rates) {
                crate::coverage::measured("run-accounting", format!("{what}, with a {name}"), 0.95, rate, TRIALS)
                    .assert_nominal();
            }
        }
    }
}
