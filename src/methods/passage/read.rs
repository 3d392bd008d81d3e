//! Each season's counted days, from hourly or daily counts.

use super::design::{self, Design};
use super::sampling::{Counted, expand};
use super::{hours, schedule};
use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::fishery::daily::calendar::Calendar;
use crate::fishery::daily::read::{seasons, start};
use crate::fishery::daily::season::Season;
use crate::fishery::daily::zeros;
use crate::method::Inputs;
use crate::report::Findings;
use std::collections::BTreeMap;
use table::Table;

const MOST_SEASONS: usize = 500;

/// In order of year.
pub(super) fn read(inputs: &Inputs, findings: &mut Findings) -> Result<(Vec<Counted>, Calendar)> {
    let (table, options) = (inputs.table("counts")?, &inputs.options);
    let year = options.optional_number("year").map(|year| year as i32);
    let calendar = Calendar::new(start(options, table, findings), table, year);
    let mut counted = if table.has("hour") {
        hourly(inputs, table, calendar, findings)?
    } else {
        daily(inputs, table, calendar, findings)?
    };
    if let Some(year) = year {
        counted.iter_mut().for_each(|one| one.season.year = one.season.year.or(Some(year)));
        if counted.iter().all(|one| one.season.year != Some(year)) {
            return Err(Error::new(format!("There are no counts for {year}."), "Give a year that is in the table.")
                .for_option("year"));
        }
    }
    zeros::doubt(counted.iter_mut().map(|one| &mut one.season), calendar, table, options, findings);
    for Counted { season, hours, .. } in &mut counted {
        hours.retain(|(day, ..)| season.on(*day).is_some());
    }
    Ok((counted, calendar))
}

fn hourly(inputs: &Inputs, table: &Table, calendar: Calendar, findings: &mut Findings) -> Result<Vec<Counted>> {
    let mut hours = hours::read(inputs, table, calendar, findings)?;
    schedule::settle(&mut hours)?;
    let has_clarity = table.has("clarity") || inputs.optional("clarity").is_some();
    let sparse = match table.has("hour") && !has_clarity {
        true => schedule::blank_zeros(&mut hours, table, &inputs.options, findings),
        false => Vec::new(),
    };
    hours::by_hour(&mut hours.counts);
    drop_silent_banks(&mut hours.counts, calendar, table, inputs, findings);
    let years = hours.counts.chunk_by(|one, next| one.slot.year == next.slot.year);
    if years.clone().count() > MOST_SEASONS {
        return Err(table.error(format!("It has more than {MOST_SEASONS} seasons."), "Use the most recent ones."));
    }
    let thin =
        || table.error("No day has enough counts for an estimate.", "A day needs two shifts with four counts each.");
    let design = |counts: &[hours::Count]| {
        let writes_zeros = table.has("hour") && !sparse.contains(&counts[0].slot.year);
        Design::new(counts, &hours, writes_zeros, &inputs.options)
    };
    let designs: Vec<Design> = years.map(design).collect();
    design::ask(&designs, table, &inputs.options, findings);
    let seasons =
        designs.iter().map(|one| expand(one, &inputs.options).ok_or_else(thin)).collect::<Result<Vec<_>>>()?;
    if seasons.is_empty() { Err(table.error("It holds no counts.", "Fill some in.")) } else { Ok(seasons) }
}

/// One bank's counter may fail while the other's goes on, so the days' totals show no zero.
fn drop_silent_banks(
    counts: &mut Vec<hours::Count>,
    calendar: Calendar,
    table: &Table,
    inputs: &Inputs,
    findings: &mut Findings,
) {
    if counts.iter().all(|count| count.slot.bank == counts[0].slot.bank) {
        return;
    }
    let mut days: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for count in counts.iter() {
        days.entry((count.slot.year, count.slot.bank)).or_default().push((count.slot.day, count.fish));
    }
    let mut banks: Vec<_> = days.iter().filter_map(|(key, days)| Some((*key, Season::new(key.0, days)?))).collect();
    zeros::doubt(banks.iter_mut().map(|(_, season)| season), calendar, table, &inputs.options, findings);
    counts.retain(|hours::Count { slot, .. }| {
        let own = banks.binary_search_by_key(&(slot.year, slot.bank), |(key, _)| *key);
        own.is_ok_and(|at| banks[at].1.on(slot.day).is_some())
    });
}

fn daily(inputs: &Inputs, table: &Table, calendar: Calendar, findings: &mut Findings) -> Result<Vec<Counted>> {
    let options = &inputs.options;
    let remedy =
        "Give each count its hour in a column of its own, or else give daily totals that are already expanded.";
    if let Some(column) = ["minutes", "share_counted", "shift", "clarity"].into_iter().find(|column| table.has(column))
    {
        let error = table
            .error("This goes with hourly counts, and the table has no column of hours.", remedy)
            .in_column(column);
        return Err(error.offering([table.ignoring(column)].into_iter().chain(table.candidates("hour")).collect()));
    } else if let Some(clarity) = inputs.optional("clarity") {
        return Err(clarity.error("It goes with hourly counts, and the counts are daily.", "Remove it."));
    } else if options.number("minutes_counted") < 60.0 {
        let error = Error::new(
            "No column of hours was found, so the counts are read as daily, and cannot be expanded.",
            remedy,
        )
        .for_option("minutes_counted");
        return Err(error.offering(vec![Choice::setting("They are whole days' passage", "minutes_counted", 60)]));
    }
    if table.has("bank") {
        return Ok(hourly(inputs, table, calendar, findings)?
            .into_iter()
            .map(|one| Counted { sampled: None, ..one })
            .collect());
    }
    let whole = |season: Season| Counted { season, hours: Vec::new(), sampled: None, is_far_from_netting: false };
    Ok(seasons(table, options, calendar, findings)?.into_iter().map(whole).collect())
}
