//! Passage on days when the weir was out.
//!
//! A gap is filled along a line from the days before it to the days after. Its error is found by hiding known days:
//! the same rule is tried on every counted stretch of that length, and those nearest in size show how wrong it can be.

use super::calendar::Days;
use super::season::Season;
use crate::order::Order;
use crate::stats::interval::{Interval, t, z};
use crate::stats::summary::Sorted;
use std::collections::BTreeMap;

/// Days averaged on each side: as many as were missed, within these limits.
const NEIGHBOURS: (usize, usize) = (2, 5);
const NEAREST_TRIALS: usize = 200;
const FEWEST_TRIALS: usize = 20;
/// A longer gap can hide the whole peak, so its trials must also hold so many stretches that do not overlap.
const LONG: usize = 3;
const FEWEST_APART: usize = 7;
/// Errors grow with passage faster than Poisson (0.5) and slower than in proportion (1).
const ERROR_POWER: f64 = 0.75;
pub(crate) const METHOD: &str = "errors made on hidden known days";

pub(crate) struct Gap {
    pub first: i32,
    pub days: usize,
    pub fish: f64,
    pub se: f64,
    pub interval: Interval,
    /// Whether there were enough counted stretches to measure the error. If not, the CV is taken as 1.
    pub measured: bool,
}

pub(crate) struct Filled {
    /// With no missed day.
    pub season: Season,
    pub gaps: Vec<Gap>,
}

impl Filled {
    /// On the days of a 365-day year.
    pub fn common(mut self, own: Days) -> Self {
        self.gaps.iter_mut().for_each(|gap| gap.first = own.common(gap.first));
        Self { season: self.season.common(own), ..self }
    }

    pub fn missed(&self) -> f64 {
        self.gaps.iter().fold(0.0, |sum, gap| sum + gap.fish)
    }

    pub fn se(&self) -> f64 {
        self.gaps.iter().fold(0.0, |sum, gap| gap.se.hypot(sum))
    }

    /// Of the season's total, from its gaps and from the errors given with its counts. `None` when it has neither.
    pub fn total_se(&self) -> Option<f64> {
        (!self.gaps.is_empty() || self.season.se() > 0.0).then(|| self.se().hypot(self.season.se()))
    }

    pub fn total_interval(&self, level: f64) -> Interval {
        let (total, missed, gaps) = (self.season.total(), self.missed(), self.interval());
        let reach = |end: f64| (end - missed).hypot(z(level) * self.season.se());
        let method = if self.gaps.is_empty() { "normal approximation" } else { gaps.method };
        Interval::new(((total - reach(gaps.lower)).max(0.0), total + reach(gaps.upper)), method)
    }

    /// For the passage missed. Gaps are independent, so the distances to their limits add in quadrature.
    pub fn interval(&self) -> Interval {
        let reach = |end: fn(&Gap) -> f64| self.gaps.iter().fold(0.0, |sum, gap| (end(gap) - gap.fish).hypot(sum));
        let (below, above) = (reach(|gap| gap.interval.lower), reach(|gap| gap.interval.upper));
        let method = if self.gaps.iter().all(|gap| gap.measured) { METHOD } else { "an assumed error for a gap" };
        Interval::new(((self.missed() - below).max(self.missed().min(0.0)), self.missed() + above), method)
    }
}

/// The daily means just before and just after `length` days from `start`. Both adjacent days have counts.
fn sides(counts: &[Option<f64>], start: usize, length: usize) -> (f64, f64) {
    let reach = length.clamp(NEIGHBOURS.0, NEIGHBOURS.1);
    let mean = |days: &[Option<f64>]| days.iter().flatten().sum::<f64>() / days.iter().flatten().count() as f64;
    let end = start + length;
    (mean(&counts[start.saturating_sub(reach)..start]), mean(&counts[end..counts.len().min(end + reach)]))
}

fn predict(counts: &[Option<f64>], start: usize, length: usize) -> f64 {
    let (before, after) = sides(counts, start, length);
    length as f64 * (before + after) / 2.0
}

fn error_scale(fish: f64, length: usize, one_fish: f64) -> f64 {
    (fish.abs() + length as f64 * one_fish).powf(ERROR_POWER)
}

pub(crate) struct Filler<'a> {
    seasons: &'a [Season],
    level: f64,
    /// The smallest count, which stands for one fish whatever the unit.
    one_fish: f64,
    /// For each length of gap, `(predicted, scaled error)` in order of the prediction.
    trials: BTreeMap<usize, Vec<(f64, f64)>>,
}

impl<'a> Filler<'a> {
    pub fn new(seasons: &'a [Season], level: f64) -> Self {
        let sizes = || seasons.iter().flat_map(Season::days).map(|(_, count)| count.abs());
        let noise = 1e-9 * sizes().fold(0.0, f64::max);
        let one_fish = sizes().filter(|size| *size > noise).reduce(f64::min).unwrap_or(1.0);
        Self { seasons, level, one_fish, trials: BTreeMap::new() }
    }

    pub fn fill(&mut self, season: &Season) -> Filled {
        let (mut filled, mut gaps) = (season.clone(), Vec::new());
        let days: Vec<i32> = season.days().map(|(day, _)| day).collect();
        for pair in days.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
            let (start, length) = ((pair[0] + 1 - season.first) as usize, (pair[1] - pair[0] - 1) as usize);
            let (before, after) = sides(&season.counts, start, length);
            for (count, step) in filled.counts[start..][..length].iter_mut().zip(1..) {
                *count = Some(before + (after - before) * f64::from(step) / (length + 1) as f64);
            }
            gaps.push(self.gap(pair[0] + 1, length, predict(&season.counts, start, length)));
        }
        Filled { season: filled, gaps }
    }

    fn gap(&mut self, first: i32, days: usize, fish: f64) -> Gap {
        let one_fish = self.one_fish;
        let trials = self.trials.entry(days).or_insert_with(|| hide_known_days(self.seasons, days, one_fish));
        if trials.len() < FEWEST_TRIALS || (days > LONG && trials.len() < FEWEST_APART * (days + 1)) {
            let interval = if fish < 0.0 {
                Interval::normal(fish, -fish, self.level)
            } else {
                Interval::lognormal(fish, fish, self.level)
            };
            let interval = Interval { method: METHOD, ..interval };
            return Gap { first, days, fish, se: fish.abs(), interval, measured: false };
        }
        let place = trials.partition_point(|(predicted, _)| *predicted < fish);
        let count = (trials.len() / 3).clamp(FEWEST_TRIALS, NEAREST_TRIALS);
        let nearest = &trials[place.saturating_sub(count / 2).min(trials.len() - count)..][..count];
        let scale = |fish: f64| error_scale(fish, days, one_fish);
        // From a quieter stretch, an error is scaled up in full proportion.
        let grown = |predicted: f64| (scale(fish) / scale(predicted)).max(1.0).powf(1.0 / ERROR_POWER - 1.0);
        let errors =
            Sorted::new(nearest.iter().map(|(predicted, error)| error * scale(fish) * grown(*predicted)).collect());
        let se = (errors.values().iter().map(|error| error * error).sum::<f64>() / count as f64).sqrt();
        let (below, above) = errors.central(self.level);
        // The extremes of a few stretches, which overlap, fall short of the true ones. Student's t allows for that.
        let apart = count as f64 / (days + days.clamp(NEIGHBOURS.0, NEIGHBOURS.1)) as f64;
        let unsure = (t(self.level, apart) - z(self.level)) * se;
        let (below, above) = (below - unsure, above + unsure);
        let [lower, upper] = [below.min(0.0), above.max(0.0)].map(|error| (fish + error) / one_fish);
        let ends = (((lower + 1e-9).floor() * one_fish).max(fish.min(0.0)), (upper - 1e-9).ceil() * one_fish);
        Gap { first, days, fish, se, interval: Interval::new(ends, METHOD), measured: true }
    }
}

fn hide_known_days(seasons: &[Season], length: usize, one_fish: f64) -> Vec<(f64, f64)> {
    let mut trials = Vec::new();
    for Season { counts, .. } in seasons {
        for (before, stretch) in
            counts.windows(length + 2).enumerate().filter(|(_, days)| days.iter().all(Option::is_some))
        {
            let (predicted, actual) =
                (predict(counts, before + 1, length), stretch[1..=length].iter().flatten().sum::<f64>());
            trials.push((predicted, (actual - predicted) / error_scale(predicted, length, one_fish)));
        }
    }
    trials.order_by(|a, b| a.0.total_cmp(&b.0));
    trials
}
