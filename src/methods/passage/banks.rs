//! A bank that was missed on days when another was counted.
//!
//! It is filled along a line between its own days. Its usual ratio to the other banks takes over where that did better
//! on its known days, or where it has no count on one side.

use super::design::Design;
use super::rhythm::{FEWEST_TRIALS, by_ratio, nearest};
use super::variance::{BankDay, Scale};

/// With no trials to judge by, a longer gap takes the ratio, since a line would cut off the peak.
const LONGEST_LINE: i32 = 3;

/// `each` holds every bank's days.
pub(super) fn fill(each: &mut [Vec<Option<BankDay>>], design: &Design) {
    let fish: Vec<Vec<Option<f64>>> =
        each.iter().map(|days| days.iter().map(|day| Some(day.as_ref()?.fish())).collect()).collect();
    for (bank, days) in each.iter_mut().enumerate() {
        let is_missed = |at: &usize| fish[bank][*at].is_none() && fish.iter().any(|other| other[*at].is_some());
        let missed: Vec<usize> = (0..days.len()).filter(is_missed).collect();
        let is_whole = |at: &usize| fish[bank][*at].is_some() && design.banks[bank].is_whole(design.days[*at]);
        let known: Vec<usize> = (0..days.len()).filter(is_whole).collect();
        let gaps = Gaps { fish: &fish, bank, days: &design.days, known, scale: Scale::new(&design.banks[bank].counts) };
        for gap in missed.chunk_by(|one, next| one + 1 == *next) {
            let fills: Vec<Option<BankDay>> = gap.iter().map(|at| gaps.fill(*at)).collect();
            // The days of one gap err together.
            let se: f64 = fills.iter().flatten().map(|day| day.fill_variance.sqrt()).sum();
            for (at, fill) in gap.iter().zip(fills) {
                days[*at] = fill.map(|day| BankDay { fill_variance: day.fill_variance.sqrt() * se, ..day });
            }
        }
    }
}

struct Gaps<'a> {
    fish: &'a [Vec<Option<f64>>],
    bank: usize,
    days: &'a [i32],
    /// The places of the bank's whole days.
    known: Vec<usize>,
    scale: Scale,
}

/// A fill, and the `(predicted, actual)` of its rule on known days.
type Tried = (f64, Vec<(f64, f64)>);

impl Gaps<'_> {
    fn fill(&self, at: usize) -> Option<BankDay> {
        let measured = |tried: &Option<Tried>| {
            let (fish, trials) = tried.as_ref().filter(|(_, trials)| trials.len() >= FEWEST_TRIALS)?;
            let misses = trials.iter().map(|(predicted, actual)| (actual - predicted).powi(2));
            let fill_variance = self.scale.variance(*fish, trials);
            Some((
                misses.sum::<f64>() / trials.len() as f64,
                BankDay { filled: *fish, fill_variance, ..BankDay::default() },
            ))
        };
        let (line, ratio) = (self.line(at), self.ratio(at));
        let is_short = self.reach(at).is_some_and(|(back, on)| back + on <= LONGEST_LINE + 1);
        let better = match (measured(&line), measured(&ratio)) {
            (Some(line), Some(ratio)) => Some(if ratio.0 < line.0 { ratio } else { line }),
            (line, ratio) => line.or(ratio.filter(|(_, day)| !is_short || day.fill_variance < day.filled.powi(2))),
        };
        better.map(|(_, day)| day).or_else(|| {
            let mut day = BankDay::default();
            day.assume(if is_short { line } else { ratio.or(line) }?.0);
            Some(day)
        })
    }

    /// The days back and on to the bank's nearest counts.
    fn reach(&self, at: usize) -> Option<(i32, i32)> {
        let next = self.known.partition_point(|other| *other < at);
        let (before, after) = (self.known.get(next.checked_sub(1)?)?, self.known.get(next)?);
        Some((self.days[at] - self.days[*before], self.days[*after] - self.days[at]))
    }

    fn line(&self, at: usize) -> Option<Tried> {
        let (back, on) = self.reach(at)?;
        let own = |day: i32| {
            let at = self.days.binary_search(&day).ok().filter(|at| self.known.binary_search(at).is_ok())?;
            self.fish[self.bank][at]
        };
        let between = |day: i32| {
            Some((own(day - back)? * f64::from(on) + own(day + on)? * f64::from(back)) / f64::from(back + on))
        };
        let trials = nearest(&self.known, at).iter().filter_map(|at| between(self.days[*at]).zip(own(self.days[*at])));
        Some((between(self.days[at])?, trials.collect()))
    }

    fn ratio(&self, at: usize) -> Option<Tried> {
        let others =
            |day: usize| self.fish.iter().filter(|bank| bank[at].is_some()).map(|bank| bank[day]).sum::<Option<f64>>();
        let pairs = nearest(&self.known, at).iter().filter_map(|day| others(*day).zip(self.fish[self.bank][*day]));
        let (ratio, trials) = by_ratio(&pairs.collect::<Vec<_>>());
        Some((ratio * others(at)?, trials)).filter(|_| ratio.is_finite())
    }
}
