//! Zeros that may stand for days with no count: in the thick of the run, or still to come.

use super::calendar::{Calendar, Days};
use super::season::{Season, average_share};
use crate::fishery::broods::ZEROS;
use crate::method::{OneOf, OptionSpec, Options, one_of};
use crate::report::Findings;
use crate::text::sentence_list;
use std::ops::Range;
use table::Table;

/// The days looked at on each side of some zeros.
const BESIDE: usize = 3;
/// With fewer fish a day beside them, zeros can be chance.
const FEWEST_FISH: f64 = 10.0;
/// The share of the busiest week's passage that makes the thick of the run, for one zero and for several.
const BUSY: [f64; 2] = [0.5, 0.25];
/// A run that comes in pulses may pause for a day, so one zero needs every day beside it to have this share of their mean.
const STEADY: f64 = 0.4;

one_of! {
    pub(crate) enum ZeroDays for "zero_days" {
        Auto = ("auto", "Told from the counts"),
        Missed = ("missed", "Were not counted"),
        Counted = ("counted", "Had no fish"),
    }
}

pub(crate) const ZERO_DAYS: OptionSpec = OptionSpec::one_of::<ZeroDays>("Days of zero in the thick of the run");

/// The places of the zeros that have steady, heavy passage on both sides.
fn amid_the_run(counts: &[Option<f64>]) -> Vec<Range<usize>> {
    let mean = |days: &[Option<f64>]| days.iter().flatten().sum::<f64>() / days.iter().flatten().count() as f64;
    let busiest = counts.windows(2 * BESIDE + 1).map(mean).fold(0.0, f64::max);
    let (mut found, mut at) = (Vec::new(), 0);
    for days in counts.chunk_by(|one, next| one.unwrap_or(0.0) == 0.0 && next.unwrap_or(0.0) == 0.0) {
        let (from, to) = (at, at + days.len());
        at = to;
        let is_busy = |side: &[Option<f64>]| {
            side.iter().flatten().all(|fish| *fish >= FEWEST_FISH)
                && mean(side) >= BUSY[usize::from(days.len() > 1)] * busiest
        };
        let sides = [&counts[from.saturating_sub(BESIDE)..from], &counts[to..counts.len().min(to + BESIDE)]];
        let is_steady = || {
            let beside = sides.concat();
            days.len() > 1 || beside.iter().flatten().all(|fish| *fish >= STEADY * mean(&beside))
        };
        if days.contains(&Some(0.0))
            && sides.into_iter().all(|side| side.len() == BESIDE && is_busy(side))
            && is_steady()
        {
            found.push(from..to);
        }
    }
    found
}

/// Makes such zeros missed days, unless they are known to be real. For methods that declare `ZERO_DAYS`.
pub(crate) fn doubt<'a>(
    seasons: impl Iterator<Item = &'a mut Season>,
    calendar: Calendar,
    table: &Table,
    options: &Options,
    findings: &mut Findings,
) {
    let mut told = Vec::new();
    for season in seasons.filter(|_| !options.is(ZeroDays::Counted)) {
        for places in amid_the_run(&season.counts) {
            let days = season.first + places.start as i32..season.first + places.end as i32;
            let [first, last] = [days.start, days.end - 1].map(|day| calendar.of(season.year).date(day));
            let year = season.year.map(|year| format!(" of {year}")).unwrap_or_default();
            let when = if first == last { format!("{first}{year}") } else { format!("{first} to {last}{year}") };
            told.extend((!told.contains(&when)).then_some(when));
            season.counts[places].fill(None);
            season.variances.retain(|(day, _)| !days.contains(day));
        }
    }
    if !told.is_empty() && options.is(ZeroDays::Auto) {
        let choices =
            vec![ZeroDays::Missed.choice("They were not counted"), ZeroDays::Counted.choice("No fish passed")];
        let message = format!(
            "A count is zero on {}, with many fish on both sides. Those days are read as missed.",
            sentence_list(told)
        );
        findings.ask(table.name(), table.question(&message, choices));
    }
}

/// The last day that was really counted. A sheet made for the whole season shows zeros, or a total carried on, ahead of it.
pub(crate) fn last_counted(
    season: &Season,
    past: &[&Season],
    own: Days,
    table: &Table,
    findings: &mut Findings,
) -> i32 {
    let with_fish = season.days().filter(|(_, count)| *count != 0.0).map(|(day, _)| day).last();
    let Some(last) = with_fish.filter(|last| *last < season.last()) else { return season.last() };
    let peak = season.days().map(|(_, count)| count).fold(0.0, f64::max);
    let is_abrupt = season.last() - last >= 3
        && season.total_through(last) - season.total_through(last - 3) >= 0.5 * peak
        && season.days().count() > 6;
    let is_early = !past.is_empty()
        && season.last() - last >= 2
        && average_share(past, season.last()) - average_share(past, last) > 0.1;
    let is_small = past.iter().all(|other| season.total() < 0.5 * other.total());
    let values = match table.given(&ZEROS) {
        Some(given) => return if given == "counted" { season.last() } else { last },
        None if is_abrupt && (is_early || past.is_empty()) || (is_early && is_small) => ["unknown", "counted"],
        None if is_early => ["counted", "unknown"],
        None => return season.last(),
    };
    let read = if values[0] == "unknown" { "days still to come" } else { "days with no fish" };
    let message = format!(
        "No fish are counted in {} after {}, when the run would still be going. The rest are read as {read}.",
        season.name(),
        own.date(last)
    );
    findings.ask(table.name(), table.question(&message, table.values(&ZEROS, &values)));
    if values[0] == "unknown" { last } else { season.last() }
}
