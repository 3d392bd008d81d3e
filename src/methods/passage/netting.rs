//! Sharing a sonar's counts among species by a netting sample.

use super::sampling::Counted;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::daily::calendar::Calendar;
use crate::fishery::daily::read::dated;
use crate::fishery::daily::season::Season;
use crate::fishery::spellings::Spellings;
use crate::method::{Inputs, Options};
use crate::order::{Order, distinct};
use crate::report::Format::{Count, Percent};
use crate::report::{Cell, Findings, Report, ResultTable};
use crate::stats::interval::z;
use crate::text::sentence_list;
use table::{Row, Table};

/// A sample further than this from a day with many fish says little of them.
const FURTHEST_DAYS: i32 = 7;

/// Days that take one pooled sample's share.
pub(super) struct Period {
    /// The last of them. The last period has no end.
    pub until: i32,
    pub share: f64,
    /// The SE of the share.
    pub se: f64,
    /// The fish in a simple sample that would be as precise.
    size: f64,
    /// The part of its fish that passed far from any netting, whose share could be anything.
    far: f64,
    /// The fish of all species on its counted days.
    pub counted: Vec<(i32, f64)>,
}

impl Period {
    /// How far Wilson's limits for the share lie below and above it.
    pub fn reach(&self, level: f64) -> [f64; 2] {
        let (share, size, added) = (self.share, self.size, z(level).powi(2));
        let centre = (size * share + added / 2.0) / (size + added);
        let half = (added * (size * share * (1.0 - share) + added / 4.0)).sqrt() / (size + added);
        [
            (share - centre + half).hypot(self.far * share).min(share),
            (centre + half - share).hypot(self.far * (1.0 - share)).min(1.0 - share),
        ]
    }
}

#[derive(Clone, Copy)]
struct Sample {
    first: i32,
    last: i32,
    wanted: f64,
    all: f64,
}

/// Turns the counts into those of one species, and gives each season's periods.
pub(super) fn apportion(
    table: &Table,
    seasons: &mut [Counted],
    calendar: Calendar,
    inputs: &Inputs,
    report: &mut Report,
) -> Result<Vec<Vec<Period>>> {
    let catches = report.hear(|findings| catches(table, calendar, &inputs.options, findings))?;
    let mut shown = ResultTable::new(
        "netting",
        "Netting samples",
        ["Season", "From", "To", "Netted", "Of the species", "Share", "SE"],
    )
    .folded();
    let (mut all, is_alone) = (Vec::new(), seasons.len() == 1);
    for counted in seasons {
        let season = &mut counted.season;
        let is_own = |year: Option<i32>| year == season.year || (is_alone && (year.is_none() || season.year.is_none()));
        let own: Vec<Sample> = catches.iter().filter(|(year, _)| is_own(*year)).map(|catch| catch.1).collect();
        let netted = pooled(own.iter().copied().filter(|day| day.all > 0.0).collect(), 0.0);
        let samples = pooled(netted.clone(), inputs.options.number("fewest_netted"));
        let weights = passage_by_netting_day(season, &netted);
        if samples.iter().all(|sample| sample.all < 2.0) {
            return Err(table.error(
                format!("Under two fish were netted in {}.", season.name()),
                "Give that season's netting, or leave out its counts.",
            ));
        }
        let is_far =
            |day: i32| own.iter().all(|sample| sample.all == 0.0 || (sample.first - day).abs() > FURTHEST_DAYS);
        if season.days().filter(|(day, _)| is_far(*day)).map(|(_, fish)| fish).sum::<f64>() > 0.05 * season.total() {
            report.warn(format!("Many fish of {} passed over a week from any netting. They take the nearest sample's share, and the limits allow for any.", season.name()));
            counted.is_far_from_netting = true;
        }
        let mut periods: Vec<Period> = Vec::new();
        for (at, &Sample { first, last, wanted, all }) in samples.iter().enumerate() {
            let pool = netted.iter().zip(&weights).filter(|(day, _)| (first..=last).contains(&day.first));
            let (share, size) = weighted_share(&pool.map(|(day, weight)| (*day, *weight)).collect::<Vec<_>>());
            // With none or all of the species in a sample, the plain formula would claim no error.
            let smoothed = (share * size + 0.5) / (size + 1.0);
            let se = (smoothed * (1.0 - smoothed) / size * all / (all - 1.0)).sqrt();
            let until = samples.get(at + 1).map_or(i32::MAX, |next| (last + next.first).div_euclid(2));
            let days = periods.last().map_or(i32::MIN, |before| before.until + 1)..=until;
            let counted: Vec<(i32, f64)> = season.days().filter(|(day, _)| days.contains(day)).collect();
            let fish = |is_so: &dyn Fn(i32) -> bool| {
                counted.iter().filter(|one| is_so(one.0)).map(|one| one.1.abs()).sum::<f64>()
            };
            let far = fish(&is_far) / fish(&|_| true).max(f64::MIN_POSITIVE);
            // The root mean square gap between this share and one that is uniform.
            let se = se.hypot(far * (share - 0.5).hypot(12f64.sqrt().recip()));
            periods.push(Period { until, share, se, size, far, counted });
            let dates =
                [Cell::Text(season.name()), calendar.of(season.year).cell(first), calendar.of(season.year).cell(last)];
            shown.push(dates.into_iter().chain([
                Count.cell(all),
                Count.cell(wanted),
                Percent(1).cell(share),
                Percent(1).cell(se),
            ]));
        }
        let every_species = season.total().max(f64::MIN_POSITIVE);
        let share = |day: i32| periods[periods.partition_point(|period| period.until < day)].share;
        season
            .counts
            .iter_mut()
            .zip(season.first..)
            .for_each(|(count, day)| *count = count.map(|fish| fish * share(day)));
        season.variances.iter_mut().for_each(|(day, variance)| *variance *= share(*day).powi(2));
        counted.hours.iter_mut().for_each(|(day, fish, variance)| {
            (*fish, *variance) = (*fish * share(*day), *variance * share(*day).powi(2))
        });
        if let Some(sampled) = &mut counted.sampled {
            sampled.assumed *= counted.season.total() / every_species;
        }
        all.push(periods);
    }
    report.tables.push(shown);
    Ok(all)
}

/// The fish of the days that are nearest to each day of netting. A missed day is like the last one counted.
fn passage_by_netting_day(season: &Season, netted: &[Sample]) -> Vec<f64> {
    let ends: Vec<i32> = netted.windows(2).map(|pair| (pair[0].first + pair[1].first).div_euclid(2)).collect();
    let (mut weights, mut fish) = (vec![0.0; ends.len() + 1], 0.0);
    for (day, count) in (season.first..).zip(&season.counts) {
        fish = count.unwrap_or(fish);
        weights[ends.partition_point(|end| *end < day)] += fish.max(0.0);
    }
    weights
}

/// The species' share of the passage that some days stand for, and its effective sample size.
///
/// A net catches about as many on a slack day as on a busy one, so their catches cannot just be added.
fn weighted_share(days: &[(Sample, f64)]) -> (f64, f64) {
    let has_passage = days.iter().any(|(_, passage)| *passage > 0.0);
    let sum = |term: &dyn Fn(&Sample, f64) -> f64| {
        days.iter().map(|(day, passage)| term(day, if has_passage { *passage } else { day.all })).sum::<f64>()
    };
    let all = sum(&|_, weight| weight);
    (sum(&|day, weight| weight * day.wanted / day.all) / all, all * all / sum(&|day, weight| weight * weight / day.all))
}

/// Each row's catch, in order of day.
fn catches<'a>(
    table: &'a Table,
    calendar: Calendar,
    options: &Options,
    findings: &mut Findings,
) -> Result<Vec<(Option<i32>, Sample)>> {
    let rows = dated(&table.rows().collect::<Vec<_>>(), calendar, findings)?;
    let (is_long, chosen) = (table.has("species"), options.optional_text("species"));
    let occasions: Vec<_> =
        rows.iter().map(|&(year, day, row)| (i64::from(1000 * year.unwrap_or(0) + day), row)).collect();
    let spellings = Spellings::new("species", &occasions, options, findings);
    let chosen = chosen.map(|chosen| {
        let written = table.rows().filter_map(|row| row.text("species")).find(|name| name.eq_ignore_ascii_case(chosen));
        written.map_or(chosen, |name| spellings.of(name))
    });
    let names: Vec<&str> = if is_long {
        distinct(table.rows().filter_map(|row| Some(spellings.of(row.text("species")?)))).into_iter().collect()
    } else {
        table.others()
    };
    let is_chosen = |name: &str| chosen.is_some_and(|chosen| chosen.eq_ignore_ascii_case(name));
    if names.len() < 2 {
        return Err(
            table.error("It has under two species.", "Give every species that was netted, by row or by column.")
        );
    } else if !names.iter().any(|name| is_chosen(name)) {
        let choices = names.iter().map(|name| Choice::setting(quoted(name), "species", *name)).collect();
        let error = Error::new(format!("The netting has {}.", sentence_list(&names)), "Name the one that is wanted.");
        return Err(error.for_option("species").offering(choices));
    }
    findings.note(format!("The netting is read as of {}.", sentence_list(&names)));
    let catch = |(year, day, row): (Option<i32>, i32, Row<'a>)| {
        let fish = match is_long {
            true => vec![(
                spellings.of(row.need("species", Row::text)?),
                if table.has("catch") { row.need("catch", Row::number)? } else { 1.0 },
            )],
            false => names.iter().map(|name| (*name, row.number(name).unwrap_or(0.0))).collect(),
        };
        let sum = |only_chosen: bool| {
            fish.iter().filter(|(name, _)| !only_chosen || is_chosen(name)).fold(0.0, |sum, one| sum + one.1)
        };
        Ok((year, Sample { first: day, last: day, wanted: sum(true), all: sum(false) }))
    };
    let mut catches = rows.into_iter().map(catch).collect::<Result<Vec<_>>>()?;
    catches.order_by_key(|(_, sample)| sample.first);
    Ok(catches)
}

/// Whole days are joined until they have `fewest` fish, and what is left over joins the last.
fn pooled(days: Vec<Sample>, fewest: f64) -> Vec<Sample> {
    let join = |one: &mut Sample, next: Sample| {
        *one = Sample { last: next.last, wanted: one.wanted + next.wanted, all: one.all + next.all, ..*one }
    };
    let mut samples: Vec<Sample> = Vec::new();
    for day in days {
        match samples.last_mut().filter(|last| last.all < fewest || last.last == day.first) {
            Some(last) => join(last, day),
            None => samples.push(day),
        }
    }
    if let [.., before, last] = &mut samples[..]
        && last.all < fewest
    {
        join(before, *last);
        samples.pop();
    }
    samples
}
