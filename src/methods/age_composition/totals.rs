//! The fish that each row of the totals stands for, whether the counts are daily or cumulative.

use super::groups::Group;
use crate::error::Result;
use crate::fishery::daily::series::{COUNTS_ARE, CountsAre, Entry, Form};
use crate::method::Measured;
use crate::order::Order;
use crate::report::{Findings, Report};
use crate::stats::Estimate;
use table::Row;

/// A few strata may well grow one after another.
const FEWEST_RISES: usize = 5;

/// For each of the group's totals. Only a single day may be blank.
pub(super) fn own_fish(group: &Group, findings: &mut Findings) -> Result<Vec<Option<Estimate>>> {
    let is_blank_day =
        |row: Row| row.number("total").is_none() && row.dates("date").is_some_and(|(first, last)| first == last);
    let read = |row: &Row| {
        (!is_blank_day(*row)).then(|| row.need("total", |row, column| row.estimate(column, ""))).transpose()
    };
    let mut fish: Vec<Option<Estimate>> = group.totals.iter().map(read).collect::<Result<_>>()?;
    let entry = |(at, row): (usize, &Row<'_>)| Some((at, row.dates("date")?.1, row.number("total")?));
    let mut dated: Vec<_> = group.totals.iter().enumerate().filter_map(entry).collect();
    dated.order_by_key(|(_, date, _)| group.start.day(*date));
    let entries: Vec<Entry> = dated
        .iter()
        .map(|&(at, date, value)| Entry {
            row: group.totals[at],
            column: "total",
            date,
            day: group.start.day(date),
            days: 1,
            value,
        })
        .collect();
    let Some(table) = entries.first().map(|entry| entry.row.table()) else { return Ok(fish) };
    let form = Form::decide(
        &[&entries],
        &table.settings().option(COUNTS_ARE.name),
        CountsAre::of(table),
        FEWEST_RISES,
        false,
        findings,
    );
    if form.is_cumulative() {
        // The next count takes in the fish of a day with none.
        fish.fill(Some(Estimate::exact(0.0)));
        dated
            .iter()
            .zip(form.rises(&entries, true)?)
            .for_each(|((at, ..), rise)| fish[*at] = Some(Estimate::exact(rise)));
        if entries.iter().any(|entry| entry.row.se("total").is_some()) {
            findings.warn("The errors of a cumulative count cannot be shared among strata, and are left out. Give daily counts to keep them.");
        }
    }
    Ok(fish)
}

/// The fish of a group that has totals and no samples. `None` when a blank leaves that unknown.
pub(super) fn sum(group: &Group, report: &mut Report) -> Option<Estimate> {
    let fish: Vec<Estimate> = report.hear(|findings| own_fish(group, findings)).ok()?.into_iter().flatten().collect();
    (!fish.is_empty()).then(|| fish.iter().sum())
}
