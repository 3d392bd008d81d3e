//! One bank's hours, each by itself, with the missed ones filled in by their share of the fish on complete days.

use super::design::{Bank, place};
use super::hours::Count;
use super::variance::{BankDay, Rule, Scale, sum};

/// A day whose counted hours usually have less of the fish than this is treated as missed.
const LEAST_SHARE: f64 = 0.25;
pub(super) const FEWEST_TRIALS: usize = 5;
/// The days nearest in time say most of the daily rhythm.
const MOST_TRIALS: usize = 30;
/// With too few complete days, up to so many missed hours take the counts beside them.
const MOST_BRIDGED: usize = 5;

/// Of some places in order, those nearest to `at`.
pub(super) fn nearest(places: &[usize], at: usize) -> &[usize] {
    let from = places.partition_point(|other| *other < at).saturating_sub(MOST_TRIALS / 2);
    &places[from.min(places.len().saturating_sub(MOST_TRIALS))..][..MOST_TRIALS.min(places.len())]
}

/// Each `(known, hidden)` as `(predicted, hidden)`, by the ratio of the others.
pub(super) fn by_ratio(pairs: &[(f64, f64)]) -> (f64, Vec<(f64, f64)>) {
    let (known, hidden) = pairs.iter().fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
    let ratio = hidden.max(0.0) / known.max(0.0);
    let trial = |&(own, actual): &(f64, f64)| {
        (own * if known > own { (hidden - actual) / (known - own) } else { ratio }, actual)
    };
    (ratio, pairs.iter().map(trial).collect())
}

pub(super) fn expand(bank: &Bank, days: &[i32], rule: Rule) -> Vec<Option<BankDay>> {
    let slots: Vec<usize> = bank.schedule.iter().copied().collect();
    let by_slot = |day: &[Count]| -> Vec<Option<f64>> {
        let find = |slot| day.binary_search_by_key(slot, |count| place(&count.slot)).ok();
        slots.iter().map(|slot| Some(day[find(slot)?].expanded())).collect()
    };
    let grid: Vec<Vec<Option<f64>>> = days.iter().map(|day| by_slot(bank.on(*day))).collect();
    let complete: Vec<usize> = (0..days.len()).filter(|at| grid[*at].iter().all(Option::is_some)).collect();
    let scale = Scale::new(&bank.counts);
    let of_day = |(at, &day): (usize, &i32)| {
        let (counts, own) = (bank.on(day), &grid[at]);
        let (known, blank): (Vec<usize>, Vec<usize>) = (0..slots.len()).partition(|slot| own[*slot].is_some());
        let missed: Vec<usize> = blank.into_iter().filter(|slot| bank.is_due(day, slots[*slot])).collect();
        if counts.is_empty() {
            return missed.is_empty().then(BankDay::default);
        }
        let variance = rule.variance(counts, counts.len() as f64);
        let mut estimate = BankDay { counted: sum(counts), variance, ..BankDay::default() };
        if missed.is_empty() {
            return Some(estimate);
        }
        let part = |day: usize, slots: &[usize]| slots.iter().filter_map(|slot| grid[day][*slot]).sum::<f64>();
        let pairs: Vec<_> =
            nearest(&complete, at).iter().map(|day| (part(*day, &known), part(*day, &missed))).collect();
        let (ratio, trials) = by_ratio(&pairs);
        let is_measured = trials.len() >= FEWEST_TRIALS && !ratio.is_nan();
        let ratio = if is_measured { ratio } else { missed.len() as f64 / known.len() as f64 };
        if ratio > 1.0 / LEAST_SHARE - 1.0 {
            return None;
        } else if is_measured {
            estimate.filled = ratio * part(at, &known);
            // The fill is a multiple of the counts, so it moves with their sampling error.
            estimate.fill_variance = scale.variance(estimate.filled, &trials) + 2.0 * ratio * variance;
            return Some(estimate);
        }
        for gap in missed.chunk_by(|one, next| one + 1 == *next) {
            let beside = [gap[0].wrapping_sub(1), gap[gap.len() - 1] + 1].map(|slot| *own.get(slot)?);
            let (hours, sides) = (gap.len() as f64, beside.iter().flatten().count() as f64);
            if gap.len() <= MOST_BRIDGED && sides > 0.0 {
                estimate.filled += hours * beside.iter().flatten().sum::<f64>() / sides;
                estimate.fill_variance += (hours + hours * hours / sides) * rule.spread(counts)
                    + 2.0 * hours * variance / counts.len() as f64;
            } else {
                estimate.assume(hours * part(at, &known) / known.len() as f64);
            }
        }
        Some(estimate)
    };
    days.iter().enumerate().map(of_day).collect()
}
