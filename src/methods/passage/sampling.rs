//! A day's passage and its variance, from counts of part of each hour.

use super::hours::Count;
use crate::fishery::daily::season::Season;
use crate::order::distinct;
use crate::stats::summary::{mean, variance};
use std::collections::{BTreeMap, BTreeSet};

const FEWEST_IN_A_SHIFT: usize = 4;
const FEWEST_SHIFTS: usize = 2;
/// A day whose counted hours usually have less of the fish than this is treated as missed.
const LEAST_SHARE: f64 = 0.25;
const FEWEST_COMPLETE_DAYS: usize = 5;
/// The days nearest in time say most of the daily rhythm.
const MOST_COMPLETE_DAYS: usize = 30;
/// As for missed days: errors grow faster than Poisson, and slower than in proportion.
const ERROR_POWER: f64 = 0.75;

/// One season, before any day is filled in.
#[derive(Clone)]
pub(super) struct Counted {
    /// With each day's missed hours in it.
    pub season: Season,
    /// Each day's missed hours: the day, their fish and its variance.
    pub hours: Vec<(i32, f64, f64)>,
    pub sampled: Option<Sampled>,
}

/// What a season of hourly counts was like.
#[derive(Clone, Default)]
pub(super) struct Sampled {
    pub fish_seen: f64,
    pub shifts: Option<usize>,
    /// The hours of the day that are usually counted, on the bank that has fewest.
    pub hours: usize,
    /// Days with counts, but too few to use.
    pub thin_days: Vec<i32>,
    /// In a design with shifts, the part of the counted passage that stands for hours with no count.
    pub expanded_over_missed: f64,
    pub is_pattern_assumed: bool,
}

/// The variance of the mean of some hours of one bank, in order. `share` is how much of their time was counted.
fn variance_of_mean(counts: &[Count], share: f64, is_five_term: bool, divisor: Option<usize>) -> f64 {
    let runs = |length: usize| {
        counts.windows(length).filter(move |run| run[length - 1].slot.hour == run[0].slot.hour + length - 1)
    };
    let squares = |weights: &[f64]| {
        let contrast = |run: &[Count]| {
            run.iter().zip(weights).map(|(count, weight)| weight * count.expanded()).sum::<f64>().powi(2)
        };
        runs(weights.len()).map(contrast).sum::<f64>() / weights.iter().map(|weight| weight * weight).sum::<f64>()
    };
    let spread = match (runs(5).count(), runs(2).count()) {
        (fives @ 1.., _) if is_five_term => squares(&[0.5, -1.0, 1.0, -1.0, 0.5]) / fives as f64,
        (_, pairs @ 1..) => squares(&[1.0, -1.0]) / divisor.unwrap_or(pairs) as f64,
        _ if counts.len() > 1 => variance(&counts.iter().map(Count::expanded).collect::<Vec<_>>()),
        // A lone count is taken as Poisson.
        _ => counts[0].expanded().abs() * 60.0 / counts[0].minutes,
    };
    (1.0 - share).max(0.0) * spread / counts.len() as f64
}

fn minutes(counts: &[Count]) -> f64 {
    counts.iter().map(|count| count.minutes).sum()
}

fn sum(counts: &[Count]) -> f64 {
    counts.iter().map(Count::expanded).sum()
}

fn banks(day: &[Count]) -> impl Iterator<Item = &[Count]> {
    day.chunk_by(|one, next| one.slot.bank == next.slot.bank)
}

/// Of one season's counts, in order. `None` when no day has enough.
pub(super) fn expand(counts: &[Count], is_five_term: bool) -> Option<Counted> {
    let days: Vec<&[Count]> = counts.chunk_by(|one, next| one.slot.day == next.slot.day).collect();
    let schedule = schedule(counts);
    let shifts = distinct(schedule.iter().map(|slot| slot / 100)).len();
    let mut sampled = Sampled { fish_seen: counts.iter().map(|count| count.fish).sum(), ..Sampled::default() };
    let mut hours = Vec::new();
    let estimates = match shifts {
        2.. => by_shifts(counts, &days, (&schedule, shifts), is_five_term, &mut sampled),
        _ => by_pattern(counts, &days, is_five_term, &mut sampled, &mut hours),
    };
    let (mut fish, mut variances) = (Vec::new(), Vec::new());
    for (day, estimate) in days.iter().map(|day| day[0].slot.day).zip(estimates) {
        sampled.thin_days.extend(estimate.is_none().then_some(day));
        fish.extend(estimate.map(|(fish, _)| (day, fish)));
        variances.extend(estimate.map(|(_, variance)| (day, variance)));
    }
    let season = Season { variances, ..Season::new(counts[0].slot.year, &fish)? };
    Some(Counted { season, hours, sampled: Some(sampled) })
}

fn place(count: &Count) -> usize {
    100 * count.slot.shift + count.slot.hour
}

/// The shifts' hours, without those that were counted on only a few days.
fn schedule(counts: &[Count]) -> BTreeSet<usize> {
    let mut times: BTreeMap<usize, usize> = BTreeMap::new();
    counts.iter().for_each(|count| *times.entry(place(count)).or_default() += 1);
    let most = times.values().copied().max().unwrap_or(0);
    distinct(times.into_iter().filter(|(_, times)| 4 * times >= most).map(|(place, _)| place))
}

/// Two-stage expansion, as on the Chena and Salcha Rivers.
fn by_shifts(
    counts: &[Count],
    days: &[&[Count]],
    (slots, shifts): (&BTreeSet<usize>, usize),
    is_five_term: bool,
    sampled: &mut Sampled,
) -> Vec<Option<(f64, f64)>> {
    let length = |shift: usize| slots.range(100 * shift..100 * (shift + 1)).count();
    let (all_banks, all) = (distinct(counts.iter().map(|count| count.slot.bank)).len(), shifts as f64);
    (sampled.shifts, sampled.hours) = (Some(shifts), slots.len());
    let of_bank = |bank: &[Count]| {
        let (bank, extra): (Vec<Count>, Vec<Count>) = bank.iter().partition(|count| slots.contains(&place(count)));
        let (mut totals, mut within, mut seen) = (Vec::new(), 0.0, 0.0);
        for shift in bank.chunk_by(|one, next| one.slot.shift == next.slot.shift) {
            let hours = length(shift[0].slot.shift);
            if shift.len() >= FEWEST_IN_A_SHIFT.min(hours.div_ceil(2)) {
                let (hours, counted) = (hours as f64, shift.len());
                totals.push(hours * sum(shift) / counted as f64);
                within += hours
                    * hours
                    * variance_of_mean(shift, minutes(shift) / (60.0 * hours), is_five_term, Some(counted - 1));
                seen += sum(shift);
            }
        }
        let (used, fish) = (totals.len() as f64, all * mean(&totals));
        let between = (1.0 - used / all) * all * all * variance(&totals) / used;
        (totals.len() >= FEWEST_SHIFTS).then(|| [fish + sum(&extra), between + all / used * within, fish - seen])
    };
    let of_day = |day: &&[Count]| {
        let each: Vec<[f64; 3]> =
            banks(day).map(of_bank).collect::<Option<Vec<_>>>().filter(|each| each.len() == all_banks)?;
        let [fish, variance, unseen] = [0, 1, 2].map(|at| each.iter().map(|bank| bank[at]).sum::<f64>());
        sampled.expanded_over_missed += unseen;
        Some((fish, variance))
    };
    days.iter().map(of_day).collect()
}

/// Each hour by itself, with the missed ones filled in by their share of the fish on complete days.
fn by_pattern(
    counts: &[Count],
    days: &[&[Count]],
    is_five_term: bool,
    sampled: &mut Sampled,
    filled: &mut Vec<(i32, f64, f64)>,
) -> Vec<Option<(f64, f64)>> {
    let key = |count: &Count| 100 * count.slot.bank + count.slot.hour;
    // An hour that was counted on only a few days is no part of the schedule, and is not filled in on the rest.
    let mut times = vec![0; 1300];
    counts.iter().for_each(|count| times[key(count)] += 1);
    let slots: Vec<usize> = (0..times.len()).filter(|slot| 4 * times[*slot] >= days.len()).collect();
    sampled.hours = slots.chunk_by(|one, next| one / 100 == next / 100).map(<[usize]>::len).min().unwrap_or(0);
    let by_slot = |day: &[Count]| -> Vec<Option<f64>> {
        slots.iter().map(|slot| day.binary_search_by_key(slot, key).ok().map(|at| day[at].expanded())).collect()
    };
    let grid: Vec<Vec<Option<f64>>> = days.iter().map(|day| by_slot(day)).collect();
    let complete: Vec<usize> = (0..days.len()).filter(|at| grid[*at].iter().all(Option::is_some)).collect();
    let one_fish =
        counts.iter().map(|count| count.expanded().abs()).filter(|fish| *fish > 0.0).reduce(f64::min).unwrap_or(1.0);
    let of_day = |(at, day): (usize, &&[Count])| {
        let hours = || day.iter().map(|count| count.slot.hour);
        // Before the season's first count and after its latest, nothing was missed.
        let from = hours().min().filter(|_| at == 0).unwrap_or(0);
        let to = hours().max().filter(|_| at + 1 == days.len()).map_or(99, |last| last.saturating_sub(1));
        let missed: Vec<bool> = slots
            .iter()
            .zip(&grid[at])
            .map(|(slot, fish)| fish.is_none() && (from..=to).contains(&(slot % 100)))
            .collect();
        let of_bank = |bank: &[Count]| {
            (bank.len() as f64).powi(2)
                * variance_of_mean(bank, minutes(bank) / (60.0 * bank.len() as f64), is_five_term, None)
        };
        let (fish, variance) = (sum(day), banks(day).map(of_bank).sum::<f64>());
        let gap = missed.iter().filter(|is_missed| **is_missed).count() as f64;
        if gap == 0.0 {
            return Some((fish, variance));
        }
        let split = |hours: &[Option<f64>]| {
            let part = |wanted: &dyn Fn(usize) -> bool| {
                (0..slots.len()).filter(|slot| wanted(*slot)).filter_map(|slot| hours[slot]).sum::<f64>()
            };
            (part(&|slot| grid[at][slot].is_some()), part(&|slot| missed[slot]))
        };
        let near = complete
            .partition_point(|other| *other < at)
            .saturating_sub(MOST_COMPLETE_DAYS / 2)
            .min(complete.len().saturating_sub(MOST_COMPLETE_DAYS));
        let trials: Vec<(f64, f64)> =
            complete.iter().skip(near).take(MOST_COMPLETE_DAYS).map(|other| split(&grid[*other])).collect();
        let (kept, hidden) = trials.iter().fold((0.0, 0.0), |sum, trial| (sum.0 + trial.0, sum.1 + trial.1));
        let is_measured = trials.len() >= FEWEST_COMPLETE_DAYS && kept + hidden > 0.0;
        let ratio =
            if is_measured { hidden.max(0.0) / kept.max(0.0) } else { gap / grid[at].iter().flatten().count() as f64 };
        if ratio > 1.0 / LEAST_SHARE - 1.0 {
            return None;
        }
        let (fill, scale) = (ratio * split(&grid[at]).0, |fish: f64| (fish.abs() + one_fish).powf(ERROR_POWER));
        let error = |&(own, actual): &(f64, f64)| {
            let predicted = own * if kept > own { (hidden - actual) / (kept - own) } else { ratio };
            ((actual - predicted) / scale(predicted)).powi(2)
        };
        let spread = if is_measured {
            scale(fill).powi(2) * trials.iter().map(error).sum::<f64>() / trials.len() as f64
        } else {
            fill * fill
        };
        sampled.is_pattern_assumed |= !is_measured && fill != 0.0;
        // The fill is a multiple of the counts, so it moves with their sampling error.
        filled.push((day[0].slot.day, fill, spread + 2.0 * ratio * variance));
        Some((fish + fill, variance))
    };
    days.iter().enumerate().map(of_day).collect()
}
