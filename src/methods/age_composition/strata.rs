//! Sorting one group's fish and totals into strata: by name, by date breaks or by ranges of dates.

use super::doubts::Doubts;
use super::groups::Group;
use super::read::Reader;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::ages::stratified::Stratum;
use crate::fishery::daily::calendar::Start;
use crate::method::Options;
use crate::order::Order;
use crate::report::Format;
use crate::stats::Estimate;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{Date, Row, parse_date};

const MOST_STRATA: usize = 400;

enum Scheme {
    One,
    Named,
    /// The first day of each stratum but the first.
    Breaks(Vec<i32>),
    /// The name of the stratum that each day of the season is in.
    Days(BTreeMap<i32, String>),
}

fn days(row: Row, start: Start) -> Result<(i32, i32)> {
    let (first, last) = row.need("date", Row::dates)?;
    if start.day(last) < start.day(first) {
        return Err(row.error(
            "date",
            "The dates run backwards, or past the end of the season.",
            "Correct them, or name the strata instead.",
        ));
    }
    Ok((start.day(first), start.day(last)))
}

fn span(first: i32, last: i32) -> String {
    let [from, to] = [first, last].map(Date::from_season_day);
    if first == last { from.to_string() } else { format!("{from}–{to}") }
}

impl Scheme {
    fn choose(group: &Group, options: &Options) -> Result<Self> {
        let any = |rows: &[Row], column: &str| rows.iter().any(|row| !row.key(column).is_empty());
        let (samples, totals) = (&group.samples[..], &group.totals[..]);
        let ranged = |row: &Row| row.dates("date").is_some_and(|(first, last)| first != last);
        Ok(match breaks(group, options)? {
            Some(breaks) => Self::Breaks(breaks),
            None if any(samples, "stratum") && (totals.is_empty() || any(totals, "stratum")) => Self::Named,
            None if totals.len() > 1
                && any(samples, "date")
                && any(totals, "date")
                && (any(totals, "stratum") || totals.iter().any(ranged)) =>
            {
                Self::Days(calendar(totals, group.start)?)
            }
            None => Self::One,
        })
    }

    /// Rows that agree in these are in the same stratum.
    fn deciding_cells<'a>(&self, row: Row<'a>) -> (Option<&'a str>, Option<(Date, Date)>) {
        match self {
            Self::One => (None, None),
            Self::Named => (row.text("stratum"), None),
            Self::Breaks(_) | Self::Days(_) => (None, row.dates("date")),
        }
    }

    /// What orders the row's stratum, and its name.
    fn place(&self, row: Row, start: Start) -> Result<(i32, String)> {
        match self {
            Self::One => Ok((0, "All".into())),
            Self::Named => Ok((0, row.need("stratum", Row::text)?.into())),
            Self::Breaks(breaks) => {
                let (first, last) = days(row, start)?;
                let at = breaks.partition_point(|day| *day <= first);
                let name = match (at.checked_sub(1).map(|before| breaks[before]), breaks.get(at)) {
                    (_, Some(next)) if last >= *next => {
                        return Err(row.error(
                            "date",
                            "These dates cross a break.",
                            "Move the break, or split the row.",
                        ));
                    }
                    (Some(start), Some(next)) => span(start, next - 1),
                    (Some(start), None) => format!("From {}", Date::from_season_day(start)),
                    (None, Some(next)) => format!("To {}", Date::from_season_day(next - 1)),
                    (None, None) => "All".into(),
                };
                Ok((at as i32, name))
            }
            Self::Days(calendar) => {
                let (first, last) = days(row, start)?;
                let name = calendar.get(&first).filter(|name| calendar.get(&last) == Some(name));
                let name = name.ok_or_else(|| {
                    row.error("date", "This date is not within one stratum.", "Correct it, or widen a stratum's dates.")
                })?;
                Ok((calendar.iter().find(|(_, own)| *own == name).map_or(first, |(day, _)| *day), name.clone()))
            }
        }
    }
}

fn breaks(group: &Group, options: &Options) -> Result<Option<Vec<i32>>> {
    let day = |text: &str| {
        let error = || {
            Error::new(format!("{} is not a date.", quoted(text)), "Write dates like 1 July; 16 July.")
                .for_option("breaks")
        };
        parse_date(text).map(|date| group.start.day(date)).ok_or_else(error)
    };
    let given = options.list("breaks").unwrap_or_default();
    let mut breaks = given.into_iter().map(day).collect::<Result<Vec<i32>>>()?;
    breaks.order();
    breaks.dedup();
    let Some(length) = options.optional_number("stratum_days") else {
        return Ok(Some(breaks).filter(|breaks| !breaks.is_empty()));
    };
    if breaks.len() > 1 {
        return Err(Error::new(
            "Strata are set both by breaks and by their length.",
            "Give at most one break, to start from.",
        )
        .for_option("stratum_days"));
    }
    let dated = group.samples.iter().chain(&group.totals).filter_map(|row| row.dates("date"));
    let start = breaks.first().copied().or(dated.map(|(first, _)| group.start.day(first)).min()).unwrap_or(1);
    Ok(Some((group.start.0 + 1..group.start.0 + 365).filter(|day| (day - start) % length as i32 == 0).collect()))
}

fn calendar(totals: &[Row], start: Start) -> Result<BTreeMap<i32, String>> {
    let mut calendar = BTreeMap::new();
    for row in totals {
        let (first, last) = days(*row, start)?;
        let named = totals.iter().any(|row| row.text("stratum").is_some());
        let name = if named { row.need("stratum", Row::text)?.into() } else { span(first, last) };
        if (first..=last).any(|day| calendar.insert(day, name.clone()).is_some_and(|other| other != name)) {
            return Err(row.error("date", "These dates overlap another stratum's.", "Put each day in one stratum."));
        }
    }
    Ok(calendar)
}

/// The strata in order. `own_fish` has an entry for each of the group's totals.
pub(super) fn read(
    group: &Group,
    own_fish: &[Option<Estimate>],
    options: &Options,
    reader: &mut Reader,
    doubts: &mut Doubts,
) -> Result<Vec<Stratum>> {
    let scheme = Scheme::choose(group, options)?;
    let mut strata: Vec<(i32, Stratum)> = Vec::new();
    let mut totals: Vec<Estimate> = Vec::new();
    let mut counted = own_fish.iter();
    let mut previous: Option<(_, usize)> = None;
    for (row, is_total) in
        group.totals.iter().map(|row| (*row, true)).chain(group.samples.iter().map(|row| (*row, false)))
    {
        // Naming a stratum is slow, and a day's fish come together.
        let key = scheme.deciding_cells(row);
        if let Some((_, at)) = previous.filter(|(before, _)| !is_total && *before == key) {
            reader.add(row, &mut strata[at].1.fish)?;
            continue;
        }
        let (order, name) = scheme.place(row, group.start)?;
        let found = strata.iter().position(|(_, stratum)| stratum.name.eq_ignore_ascii_case(&name));
        if found.is_none() {
            if !is_total && !group.totals.is_empty() && matches!(scheme, Scheme::Named) {
                return Err(row.error(
                    "stratum",
                    format!("The stratum {} has no total.", quoted(&name)),
                    "Add it to the strata, or correct the name.",
                ));
            }
            if strata.len() == MOST_STRATA {
                return Err(row.error(
                    "stratum",
                    format!("There are more than {MOST_STRATA} strata."),
                    "Use longer strata.",
                ));
            }
            strata.push((order, Stratum { name, total: None, fish: Vec::new() }));
            totals.push(Estimate::exact(0.0));
        }
        let at = found.unwrap_or(strata.len() - 1);
        if is_total {
            totals[at] += counted.next().cloned().flatten().unwrap_or_default()
        } else {
            reader.add(row, &mut strata[at].1.fish)?
        }
        previous = Some((key, at));
    }
    if !group.totals.is_empty() {
        for ((_, stratum), sum) in strata.iter_mut().zip(&totals) {
            stratum.total = Some(total(sum, &stratum.name, group)?);
        }
        check_totals(group, own_fish, &scheme, &strata, options.switch("finite_population"), doubts)?;
    }
    strata.order_by_key(|(order, _)| *order);
    Ok(strata.into_iter().map(|(_, stratum)| stratum).collect())
}

/// One input for the stratum, however many days make it up.
fn total(sum: &Estimate, name: &str, group: &Group) -> Result<Estimate> {
    if sum.value() < 0.0 {
        let row = group
            .totals
            .iter()
            .find(|row| row.number("total").is_some_and(|fish| fish < 0.0))
            .unwrap_or(&group.totals[0]);
        return Err(row.error(
            "total",
            format!("The total of the stratum {} is negative.", quoted(name)),
            "Check the counts, or use longer strata.",
        ));
    }
    // A whole number with no standard error was counted, not rounded.
    let rounding = if sum.variance() == 0.0 && sum.value().fract() == 0.0 { 0.0 } else { sum.rounding() };
    Ok(Estimate::printed(&format!("Total, {name}"), sum.value(), sum.se(), rounding))
}

/// With no finite population correction the totals are only weights, and need not be in fish.
fn check_totals(
    group: &Group,
    own_fish: &[Option<Estimate>],
    scheme: &Scheme,
    strata: &[(i32, Stratum)],
    are_fish: bool,
    doubts: &mut Doubts,
) -> Result<()> {
    let sizes = strata.iter().map(|(_, stratum)| {
        (
            &stratum.name,
            stratum.fish.iter().map(|fish| fish.count).sum::<f64>(),
            stratum.total.as_ref().map_or(0.0, Estimate::value),
        )
    });
    let (sampled, total) =
        sizes.clone().fold((0.0, 0.0), |sums, (_, sampled, total)| (sums.0 + sampled, sums.1 + total));
    if (are_fish && sampled > total) || total == 0.0 {
        let problem = format!(
            "{} is {}, but {} fish were sampled.",
            group.label("The total"),
            Format::Count.text(total),
            Format::Count.text(sampled)
        );
        let thousands = group.totals[0].table().scaling("The totals are in thousands", &["total"], "1000");
        let weights = Choice::setting("The totals are only weights", "finite_population", false);
        return Err(group.totals[0]
            .error("total", problem, "Give the number of fish that the samples were drawn from.")
            .offering([thousands, weights].into_iter().filter(|_| total > 0.0).collect()));
    }
    for (name, ..) in sizes.filter(|(_, sampled, total)| are_fish && sampled > total) {
        doubts.add(group, "A stratum has more fish sampled than counted, so check its total and its dates", name);
    }
    let blank = group
        .totals
        .iter()
        .zip(own_fish)
        .filter(|(_, fish)| fish.is_none())
        .map(|(row, _)| format!("row {}", row.line()));
    if let Some(rows) = Some(sentence_list(blank)).filter(|rows| !rows.is_empty()) {
        doubts.add(group, "The total is too low if fish passed on days with no count", rows);
    }
    if matches!(scheme, Scheme::One) && group.totals.len() > 1 {
        doubts.add(
            group,
            "Without breaks, a stratum length or stratum names, the samples are not weighted by passage",
            "",
        );
    }
    Ok(())
}
