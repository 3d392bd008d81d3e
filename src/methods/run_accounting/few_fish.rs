//! Intervals for a class of which some sample holds few fish, or nearly all. An SE is a poor guide there.
//!
//! Each such sample is moved to its own limits, and those moves are added in quadrature to the other errors.

use super::ages::Divided;
use super::ledger::{Ledger, Part};
use crate::fishery::ages::class::Class;
use crate::stats::Estimate;
use crate::stats::interval::Interval;

/// With fewer of a class, or of the rest, an interval from the SE holds the truth under 93% of the time.
const FEW_FISH: f64 = 20.0;

/// For each such sample of one class in one year: its share, and the class's ledger at each of its limits.
pub(super) struct FewFish(Vec<(Estimate, [Ledger; 2])>);

impl FewFish {
    pub fn new(year: &Divided, (class, ledger): &(Class, Ledger), level: f64) -> Self {
        let sample = |source: usize| {
            let (_, shares) = year.sources[source].as_ref().filter(|(own, _)| *own == source)?;
            let share = shares.by_class.get(class).cloned().unwrap_or_default();
            let (p, size) = (share.value().clamp(0.0, 1.0), shares.size?);
            let ends = (p.min(1.0 - p) * size < FEW_FISH).then(|| Interval::jeffreys(p, size, level))?;
            let moved = |end: f64| {
                let part = |(at, part): (usize, &Part)| {
                    let is_moved = year.sources[at].as_ref().is_some_and(|(own, _)| *own == source);
                    let fish = if is_moved {
                        year.whole.parts[at].fish.as_ref().map(|fish| fish.value() * end)
                    } else {
                        part.fish.as_ref().map(Estimate::value)
                    };
                    Part { name: String::new(), role: part.role, fish: fish.map(Estimate::exact) }
                };
                Ledger { year: ledger.year, parts: ledger.parts.iter().enumerate().map(part).collect() }
            };
            Some((share, [moved(ends.lower), moved(ends.upper)]))
        };
        Self((0..year.sources.len()).filter_map(sample).collect())
    }

    /// `of` works the estimate out from a ledger, and `usual` gives its interval from an SE.
    pub fn interval(
        &self,
        estimate: &Estimate,
        of: &dyn Fn(&Ledger) -> Option<Estimate>,
        usual: &dyn Fn(&Estimate) -> Interval,
    ) -> Interval {
        let (value, mut rest, mut down, mut up) = (estimate.value(), estimate.variance(), 0f64, 0f64);
        for (share, ledgers) in &self.0 {
            let [one, other] = ledgers.each_ref().map(|ledger| of(ledger).map_or(0.0, |moved| moved.value() - value));
            if (one - other).abs() > 1e-9 * value {
                (down, up) = (down.hypot(one.min(other).min(0.0)), up.hypot(one.max(other).max(0.0)));
                rest -= estimate.covariance(share).powi(2) / share.variance().max(f64::MIN_POSITIVE);
            }
        }
        if down + up == 0.0 {
            return usual(estimate);
        }
        let ends = usual(&Estimate::input("", value, rest.max(0.0).sqrt()));
        let ends = (value - down.hypot(value - ends.lower), value + up.hypot(ends.upper - value));
        Interval::new(ends, "Jeffreys' limits for samples with few fish").within(0.0, f64::INFINITY)
    }
}
