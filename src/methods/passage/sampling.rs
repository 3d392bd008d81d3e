//! A season's days, from counts of part of each hour on each bank.

use super::design::Design;
use super::options::{Differences, Divisor};
use super::variance::{BankDay, Rule};
use super::{banks, rhythm, shifts};
use crate::fishery::daily::season::Season;
use crate::method::Options;

/// With only a few fish seen, the variance is still known to be near a Poisson count's.
const LEAST_FREEDOM: f64 = 5.0;

/// One season, before any day is filled in.
#[derive(Clone)]
pub(super) struct Counted {
    /// With each day's missed hours in it.
    pub season: Season,
    /// Each day's missed hours: the day, their fish and its variance.
    pub hours: Vec<(i32, f64, f64)>,
    pub sampled: Option<Sampled>,
    pub is_far_from_netting: bool,
}

/// What a season of hourly counts was like.
#[derive(Clone, Default)]
pub(super) struct Sampled {
    pub fish_seen: f64,
    /// The degrees of freedom of one day's variance.
    pub freedom: f64,
    pub shifts: Option<usize>,
    /// Days with counts, but too few to use.
    pub thin_days: Vec<i32>,
    /// In a design with shifts, the part of the counted passage that stands for hours with no count.
    pub expanded_over_missed: f64,
    /// The fish filled in with no complete days to go by.
    pub assumed: f64,
}

/// `None` when no day has enough counts.
pub(super) fn expand(design: &Design, options: &Options) -> Option<Counted> {
    let in_shifts = design.shifts > 1;
    let rule = Rule {
        is_five_term: options.is(Differences::FiveTerm),
        divides_by_counts: in_shifts && options.is(Divisor::Counts),
    };
    let of_bank = |bank| {
        let mut days =
            if in_shifts { shifts::expand(bank, &design.days, rule) } else { rhythm::expand(bank, &design.days, rule) };
        if design.fills_breaks {
            let ratio = bank.left_out as f64 / bank.schedule.len() as f64;
            days.iter_mut().flatten().for_each(|day| day.assume(ratio * day.fish()));
        }
        days
    };
    let mut each: Vec<Vec<Option<BankDay>>> = design.banks.iter().map(of_bank).collect();
    banks::fill(&mut each, design);

    // Differences overlap, and the few busy hours make most of their sum.
    let with_fish = design.banks.iter().map(|bank| bank.counts.iter().filter(|count| count.fish != 0.0).count()).max();
    let freedom = (with_fish.unwrap_or(0) as f64 / design.days.len() as f64 / 2.0).max(LEAST_FREEDOM);
    let mut sampled = Sampled {
        freedom,
        fish_seen: design.fish_seen,
        shifts: in_shifts.then_some(design.shifts),
        ..Sampled::default()
    };
    let (mut fish, mut variances, mut hours) = (Vec::new(), Vec::new(), Vec::new());
    for (at, &day) in design.days.iter().enumerate() {
        let Some(banks) = each.iter().map(|bank| bank[at]).collect::<Option<Vec<BankDay>>>() else {
            sampled.thin_days.push(day);
            continue;
        };
        let sum = |part: fn(&BankDay) -> f64| banks.iter().fold(0.0, |sum, bank| sum + part(bank));
        fish.push((day, sum(BankDay::fish)));
        variances.push((day, sum(|bank| bank.variance)));
        // The banks are often missed together, and then err together.
        let (filled, se) = (sum(|bank| bank.filled), sum(|bank| bank.fill_variance.sqrt()));
        hours.extend((filled != 0.0 || se > 0.0).then_some((day, filled, se * se)));
        sampled.expanded_over_missed += sum(|bank| bank.unseen);
        sampled.assumed += sum(|bank| bank.assumed);
    }
    let season = Season { variances, ..Season::new(design.year, &fish)? };
    Some(Counted { season, hours, sampled: Some(sampled), is_far_from_netting: false })
}
