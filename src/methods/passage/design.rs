//! The hours that a season's counts were meant to cover, on each bank.

use super::hours::{Count, Hours, Slot, by_hour};
use super::options::Uncounted;
use crate::method::{OneOf, Options};
use crate::order::{Order, distinct};
use crate::report::Findings;
use std::collections::{BTreeMap, BTreeSet};
use table::Table;

/// Fish pass in up to so many hours between two counts as they do in those. A longer break may be a closed weir.
pub(super) const LONGEST_PAUSE: usize = 5;

/// A count's shift and period, in the order of the day.
pub(super) fn place(slot: &Slot) -> usize {
    100 * slot.shift + slot.hour
}

pub(super) struct Bank {
    /// In order. Each is of a period, which is an hour unless the bank was counted only every few hours.
    pub counts: Vec<Count>,
    /// The hours in a period.
    step: usize,
    /// The places that a day should have.
    pub schedule: BTreeSet<usize>,
    /// The periods of the day that are left out of the schedule.
    pub left_out: usize,
    /// The season's first and last, as day and place. Nothing was missed outside them.
    pub span: [(i32, usize); 2],
    /// Whether it has pauses between counts of whole hours, which might then be totals since the count before.
    may_be_totals: bool,
}

pub(super) struct Design {
    pub year: Option<i32>,
    pub banks: Vec<Bank>,
    /// Those with a count, in order.
    pub days: Vec<i32>,
    pub shifts: usize,
    pub fish_seen: f64,
    /// Whether the hours that are left out are to be filled in.
    pub fills_breaks: bool,
    is_plain: bool,
}

impl Design {
    /// Of one season's counts, in order. Unless it `writes_zeros`, an hour with no count may just have had no fish.
    pub fn new(counts: &[Count], hours: &Hours, writes_zeros: bool, options: &Options) -> Self {
        let year = counts[0].slot.year;
        let days: Vec<i32> = distinct(counts.iter().map(|count| count.slot.day)).into_iter().collect();
        let is_own = |slot: &Slot| slot.year == year && days.binary_search(&slot.day).is_ok();
        let marked: Vec<Slot> = hours.missed.iter().copied().filter(is_own).collect();
        let blank: Vec<Slot> = hours.blanks.iter().map(|count| count.slot).filter(is_own).collect();
        let when = |slot: &Slot| (slot.day, place(slot));
        // Blanks that run to the end of the day are a form still to be filled in, and not missed counts.
        let is_open = |day: i32| blank.iter().any(|slot| slot.day == day && slot.hour >= 23);
        let last = days[days.len() - 1];
        let late = blank.iter().filter(|slot| slot.day == last && slot.shift == 0).filter(|_| writes_zeros);
        let late = late.take(if is_open(last) { 0 } else { usize::MAX });
        let times = || counts.iter().map(|count| &count.slot).chain(&marked).map(when);
        // The other banks' counts of the latest hour may be on their way.
        let (day, latest) = counts.iter().map(|count| when(&count.slot)).max().unwrap_or_default();
        let latest = (day, latest + usize::from(!hours.rows[0].1.table().has("hour")));
        let end = marked.iter().chain(late).map(|slot| (slot.day, place(slot) + 1)).fold(latest, Ord::max);
        let span = [times().min().unwrap_or_default(), end];

        let expands = match options.chosen() {
            Uncounted::Auto => writes_zeros,
            chosen => chosen != Uncounted::Zero,
        };
        let origin = usize::from(counts.iter().all(|count| count.slot.hour > 0));
        let names = distinct(counts.iter().map(|count| count.slot.bank));
        let bank = |name: &usize| {
            let own = counts.iter().copied().filter(|count| count.slot.bank == *name).collect();
            let listed = marked.iter().chain(&blank).copied().filter(|slot| slot.bank == *name).collect();
            Bank::new(own, listed, span, origin, expands)
        };
        let banks: Vec<Bank> = names.iter().map(bank).collect();
        Self {
            year,
            shifts: distinct(banks.iter().flat_map(|bank| &bank.schedule).map(|place| place / 100)).len(),
            banks,
            fish_seen: counts.iter().map(|count| count.fish).sum(),
            fills_breaks: options.is(Uncounted::Fill),
            is_plain: !writes_zeros || days.len() < 2,
            days,
        }
    }
}

impl Bank {
    /// `listed` are the slots that have a row and no count, and `origin` is the number of the day's first hour.
    fn new(
        mut counts: Vec<Count>,
        mut listed: Vec<Slot>,
        span: [(i32, usize); 2],
        origin: usize,
        expands: bool,
    ) -> Self {
        let step = if expands { step(&counts) } else { 1 };
        let is_whole = counts.iter().all(|count| count.minutes == 60.0);
        let period = |hour: usize| if step > 1 { hour.saturating_sub(origin) / step } else { hour };
        for count in &mut counts {
            (count.slot.hour, count.minutes) = (period(count.slot.hour), count.minutes / step as f64);
        }
        by_hour(&mut counts);
        listed.iter_mut().for_each(|slot| slot.hour = period(slot.hour));
        let span = span.map(|(day, place)| (day, place - place % 100 + period(place % 100)));

        // An hour that was counted on only a few of the days that had it is no part of the schedule.
        let days = distinct(counts.iter().map(|count| count.slot.day));
        let mut times: BTreeMap<usize, usize> = BTreeMap::new();
        listed.iter().for_each(|slot| *times.entry(place(slot)).or_default() = usize::from(expands));
        counts.iter().for_each(|count| *times.entry(place(&count.slot)).or_default() += 1);
        let chances = |place: usize| days.iter().filter(|day| (span[0]..=span[1]).contains(&(**day, place))).count();
        let is_kept = |&(place, times): &(usize, usize)| times > 0 && 4 * times >= chances(place);
        let mut schedule = distinct(times.into_iter().filter(is_kept).map(|(place, _)| place));

        let kept: Vec<usize> = schedule.iter().copied().collect();
        let is_short = |periods: usize| expands && periods * step <= LONGEST_PAUSE;
        for pair in kept.windows(2).filter(|pair| is_short(pair[1] - pair[0] - 1)) {
            schedule.extend(pair[0]..pair[1]);
        }
        let may_be_totals = is_whole && (step > 1 || schedule.len() > kept.len());
        let first = if step > 1 { 0 } else { origin };
        // Where counts pause by day, a short pause over midnight is one more, and no break.
        let (day, pauses) = (first..first + 24 / step, schedule.len() > kept.len() || step > 1);
        if pauses && schedule.iter().all(|place| day.contains(place)) && is_short(day.len() - schedule.len()) {
            schedule.extend(day);
        }
        // On a log's first and last days, the hours outside it were not passed over.
        let is_passed_over = |hour: &usize| !schedule.contains(hour) && chances(*hour) > 0;
        let left_out = match distinct(schedule.iter().map(|place| place / 100)).len() {
            2.. => (24 / step).saturating_sub(schedule.len()),
            _ if kept.first().is_some_and(|place| *place >= 100) => (24 / step).saturating_sub(schedule.len()),
            _ => (first..first + 24 / step).filter(|hour| is_passed_over(&(hour % 24)) && is_passed_over(hour)).count(),
        };
        Self { counts, step, schedule, left_out, span, may_be_totals }
    }

    pub fn on(&self, day: i32) -> &[Count] {
        let after = |day: i32| self.counts.partition_point(|count| count.slot.day <= day);
        &self.counts[after(day - 1)..after(day)]
    }

    /// Whether a count was due then.
    pub fn is_due(&self, day: i32, place: usize) -> bool {
        (self.span[0]..self.span[1]).contains(&(day, place))
    }

    /// Whether the log ran for all of that day.
    pub fn is_whole(&self, day: i32) -> bool {
        self.schedule.iter().all(|place| (self.span[0]..=self.span[1]).contains(&(day, *place)))
    }
}

/// The fewest hours that always hold a count, where the usual day pauses again and again between its counts.
fn step(counts: &[Count]) -> usize {
    let of_day = |day: &[Count]| {
        let apart = day.windows(2).map(|pair| place(&pair[1].slot) - place(&pair[0].slot) - 1);
        if matches!(day.len(), 2 | 3) && apart.clone().all(|pause| (pause + 1) * day.len() == 24) {
            return 24 / day.len();
        }
        let mut pauses: Vec<usize> = apart.filter(|hours| (1..=LONGEST_PAUSE).contains(hours)).collect();
        pauses.order_by(usize::cmp);
        let is_regular = pauses.len() >= 3 && 3 * pauses.iter().sum::<usize>() >= day.len();
        let fits = |step: &usize| is_regular && *step > pauses[pauses.len() / 2];
        [2, 3, 4, 6].into_iter().find(fits).unwrap_or(1)
    };
    let mut steps: Vec<usize> = counts.chunk_by(|one, next| one.slot.day == next.slot.day).map(of_day).collect();
    steps.order_by(usize::cmp);
    steps[steps.len() / 2]
}

/// Only the camp knows whether fish can pass while nobody counts.
pub(super) fn ask(designs: &[Design], table: &Table, options: &Options, findings: &mut Findings) {
    let open = || designs.iter().filter(|design| !design.is_plain && options.is(Uncounted::Auto));
    let longest = open().flat_map(|design| &design.banks).map(|bank| bank.left_out * bank.step).max().unwrap_or(0);
    let may_be_totals = open().any(|design| matches!(&design.banks[..], [only] if only.may_be_totals));
    let (message, labels) = match (may_be_totals, longest) {
        (false, 0) => return,
        (false, hours) => (
            format!("Hours that are seldom or never counted ({hours} a day) are read as having no fish."),
            [Some("No fish pass then"), Some("Fish pass then: fill them in"), None],
        ),
        (true, hours) => (
            "The counts are some hours apart. Each is read as one hour's, and stands for the hours between.".into(),
            [
                Some("Each is of one hour"),
                (hours > 0).then_some("Each is of one hour, and fish pass in the long break too"),
                Some("They hold all the fish"),
            ],
        ),
    };
    let values = [Uncounted::Between, Uncounted::Fill, Uncounted::Zero];
    let choices = values.into_iter().zip(labels).filter_map(|(value, label)| Some(value.choice(label?)));
    findings.ask(table.name(), table.question(&message, choices.collect()));
}
