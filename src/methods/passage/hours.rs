//! Counts of part of a day: reading them, and leaving out those made in poor water.

use crate::choice::Choice;
use crate::error::{Result, quoted};
use crate::fishery::daily::calendar::Calendar;
use crate::fishery::daily::read::{MOST_FISH, by_species, dated};
use crate::fishery::spellings::Spellings;
use crate::method::{Inputs, Options};
use crate::order::Order;
use crate::report::Findings;
use cells::time::hour;
use table::{Row, Table};

pub(super) const MOST_NAMES: usize = 12;

/// When and where a count was made. Banks and shifts go by their places in the lists of their names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub year: Option<i32>,
    pub day: i32,
    pub bank: usize,
    pub shift: usize,
    pub hour: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Count {
    pub slot: Slot,
    pub fish: f64,
    pub minutes: f64,
}

impl Count {
    /// For its whole hour.
    pub fn expanded(&self) -> f64 {
        self.fish * 60.0 / self.minutes
    }
}

fn minutes(row: Row) -> Option<f64> {
    row.number("minutes").or_else(|| Some(60.0 * row.number("share_counted")?))
}

type Rows<'a> = Vec<(Slot, Row<'a>)>;

/// Each in order of slot.
pub(super) struct Hours<'a> {
    /// An hour has one for each time that it was counted.
    pub counts: Vec<Count>,
    /// Each slot's first row.
    pub rows: Rows<'a>,
    /// The counts left blank, as zeros.
    pub blanks: Vec<Count>,
    /// Where a cell says that there was no count.
    pub missed: Vec<Slot>,
}

pub(super) fn read<'a>(
    inputs: &Inputs,
    table: &'a Table,
    calendar: Calendar,
    findings: &mut Findings,
) -> Result<Hours<'a>> {
    if !table.has("count") {
        return Err(table.lacks("count", "Give the fish of each count in a column called count."));
    }
    let options = &inputs.options;
    let mut names = [Vec::new(), Vec::new()];
    let [own, mut others] = by_species(table, options, findings)?;
    let (rows, halves) = joined(slots(&own, calendar, &mut names, options, findings)?)?;
    let year = rows
        .first()
        .and_then(|(slot, _)| slot.year)
        .filter(|year| rows.iter().all(|(slot, _)| slot.year == Some(*year)));
    let mut water = Vec::new();
    if let Some(clarity) = inputs.optional("clarity") {
        let rated: Vec<Row> = clarity.rows().filter(|row| row.number("clarity").is_some()).collect();
        water = joined(slots(&rated, calendar, &mut names, options, findings)?)?.0;
        water.iter_mut().for_each(|(slot, _)| {
            slot.year = slot.year.or(year).filter(|_| rows.first().is_some_and(|first| first.0.year.is_some()))
        });
    }
    let find = |all: &[(Slot, Row<'_>)], slot: Slot| all.binary_search_by(|(own, _)| own.cmp(&slot)).ok();
    let (worst, usual) = (options.number("worst_clarity"), options.number("minutes_counted"));
    let is_clear = |clarity: f64| (1.0..=worst).contains(&clarity);
    let has_banks = inputs.optional("clarity").is_some_and(|clarity| clarity.has("bank"));
    let (mut counts, mut dropped, mut zeros, mut unrated) = (Vec::new(), 0, 0, 0);
    let (mut blanks, mut missed) = (Vec::new(), Vec::new());
    let parts = |at: usize| {
        let (slot, row) = rows[at];
        let later = halves[halves.partition_point(|half| half.0 < slot)..].iter();
        [row].into_iter().chain(later.take_while(move |half| half.0 == slot).map(|half| half.1))
    };
    let clarity = |slot: Slot, row: Row| {
        let rated = || find(&water, if has_banks { slot } else { Slot { bank: 0, ..slot } });
        row.number("clarity").or_else(|| water[rated()?].1.number("clarity")).map(is_clear)
    };
    for (at, &(slot, _)) in rows.iter().enumerate() {
        let mut in_hour = 0.0;
        for row in parts(at) {
            let (fish, minutes) = (row.number("count"), minutes(row).unwrap_or(usual));
            in_hour += if fish.is_some() { minutes } else { 0.0 };
            check(row, fish, minutes, in_hour)?;
            match (fish, clarity(slot, row)) {
                (None, _) if minutes == 0.0 || row.is_missed("count") => missed.push(slot),
                (_, _) if minutes == 0.0 => {}
                (Some(_), Some(false)) => dropped += 1,
                (None, Some(false)) => {}
                (None, None) => blanks.push(Count { slot, fish: 0.0, minutes }),
                (fish, is_clear) => {
                    zeros += usize::from(fish.is_none());
                    unrated += usize::from(is_clear.is_none() && !water.is_empty());
                    counts.push(Count { slot, fish: fish.unwrap_or(0.0), minutes });
                }
            }
        }
    }
    // A field sheet's blank cells give no rows. Days beyond the counts may not have been typed in yet.
    let banks = if has_banks { 0..1 } else { 0..names[0].len().max(1) };
    for &(rated, _) in water.iter().filter(|(_, row)| row.number("clarity").is_some_and(is_clear)) {
        let (from, to) = (
            rows.partition_point(|(slot, _)| slot.year < rated.year),
            rows.partition_point(|(slot, _)| slot.year <= rated.year),
        );
        if from < to && (rows[from].0.day..=rows[to - 1].0.day).contains(&rated.day) {
            let slots = banks.clone().map(|bank| Slot { bank: rated.bank + bank, ..rated });
            for slot in slots.filter(|slot| find(&rows, *slot).is_none()) {
                counts.push(Count { slot, fish: 0.0, minutes: usual });
                zeros += 1;
            }
        }
    }
    // A count that has rows only for other species was made too.
    others.retain(|row| row.number("count").is_some());
    for same in slots(&others, calendar, &mut names, options, findings)?.chunk_by(|one, next| one.0 == next.0) {
        let (slot, own) = (same[0].0, find(&rows, same[0].0));
        let mut starts: Vec<u8> = own.into_iter().flat_map(parts).map(minute).collect();
        // In clear water by the table of clarity, an hour with no row is a zero already.
        for &(_, row) in same.iter().filter(|_| own.is_some() || water.is_empty()) {
            let is_new = !starts.contains(&minute(row)) && (starts.is_empty() || minutes(row).is_some());
            let minutes = minutes(row).unwrap_or(usual);
            if is_new && minutes > 0.0 && clarity(slot, row) != Some(false) {
                starts.push(minute(row));
                counts.push(Count { slot, fish: 0.0, minutes });
            }
        }
    }
    counts.order_by(|one, other| one.slot.cmp(&other.slot));
    if let Some(clarity) = inputs.optional("clarity").filter(|_| 2 * unrated > counts.len()) {
        return Err(clarity.error(
            "Most of the counts have no clarity here.",
            "Give the same dates, shifts and hours as in the counts.",
        ));
    }
    let told = [
        (dropped, "made in poor water are dropped"),
        (zeros, "left blank in clear water are read as zero"),
        (unrated, "with no clarity are used"),
    ];
    for (number, what) in told.into_iter().filter(|(number, _)| *number > 0) {
        findings.note(format!("Counts {what}: {number}."));
    }
    if table.has("hour")
        && !options.is_given("minutes_counted")
        && rows.iter().any(|(_, row)| row.number("count").is_some() && minutes(*row).is_none())
    {
        let choices = [60, 30, 20, 15, 10]
            .map(|minutes| Choice::setting(format!("{minutes} minutes"), "minutes_counted", minutes));
        findings.ask(
            table.name(),
            table.question("Each count is read as its whole hour's. How much of the hour was counted?", choices.into()),
        );
    }
    Ok(Hours { counts, rows, blanks, missed })
}

/// `in_hour` is the minutes counted so far in the row's hour.
fn check(row: Row, fish: Option<f64>, minutes: f64, in_hour: f64) -> Result<()> {
    let problem = if minutes.max(in_hour) > 60.0 {
        "This is more minutes than an hour has."
    } else if minutes < 0.0 || (minutes == 0.0 && fish.is_some_and(|fish| fish != 0.0)) {
        "Fish cannot be counted in no time."
    } else if fish.is_some_and(|fish| fish.abs() > MOST_FISH) {
        return Err(row.error("count", "The count is too large to be right.", "Check it and its units."));
    } else {
        return Ok(());
    };
    Err(row
        .error("minutes", problem, "Give the minutes counted in that one hour, from 0 to 60.")
        .offering(row.skipping()))
}

/// The minute of its hour at which a count began.
fn minute(row: Row) -> u8 {
    row.text("hour").map_or(0, cells::time::minute)
}

/// One count for each slot, from counts in order.
pub(super) fn by_hour(counts: &mut Vec<Count>) {
    counts.dedup_by(|next, kept| {
        let is_same = next.slot == kept.slot;
        if is_same {
            (kept.fish, kept.minutes) = (kept.fish + next.fish, kept.minutes + next.minutes);
        }
        is_same
    });
}

/// In order. `names` gathers the banks and the shifts.
fn slots<'a>(
    rows: &[Row<'a>],
    calendar: Calendar,
    names: &mut [Vec<String>; 2],
    options: &Options,
    findings: &mut Findings,
) -> Result<Rows<'a>> {
    let (mut all, rows) = (Vec::new(), if rows.is_empty() { Vec::new() } else { dated(rows, calendar, findings)? });
    let occasion = |&(year, day, row): &(Option<i32>, i32, Row<'a>)| {
        let hour = row.text("hour").and_then(hour).unwrap_or(0) as i64;
        (i64::from(1000 * year.unwrap_or(0) + day) * 100 + hour, row)
    };
    let banks = Spellings::new("bank", &rows.iter().map(occasion).collect::<Vec<_>>(), options, findings);
    for (year, day, row) in rows {
        let text = if row.table().has("hour") { row.need("hour", Row::text)? } else { "0" };
        let hour = hour(text).ok_or_else(|| {
            row.error("hour", format!("{} is not an hour.", quoted(text)), "Write it as 13, 13:00 or 1300.")
                .offering(row.skipping())
        })?;
        let mut places = [0; 2];
        for (at, column) in ["bank", "shift"].into_iter().enumerate().filter(|(_, column)| row.table().has(column)) {
            let (name, known) = (banks.of(row.need(column, Row::text)?), &mut names[at]);
            places[at] = known.iter().position(|one| one.eq_ignore_ascii_case(name)).unwrap_or(known.len());
            if places[at] == MOST_NAMES {
                let error = row.error(
                    column,
                    format!("There are more than {MOST_NAMES} of these."),
                    "Name each the same way every day.",
                );
                return Err(error.offering(vec![row.table().ignoring(column)]));
            }
            known.extend((places[at] == known.len()).then(|| name.into()));
        }
        all.push((Slot { year, day, bank: places[0], shift: places[1], hour }, row));
    }
    all.order_by(|one, other| one.0.cmp(&other.0));
    Ok(all)
}

/// The first row of each slot, and the rest, which must be counts of other minutes of that hour.
fn joined(rows: Rows) -> Result<(Rows, Rows)> {
    let (mut first, mut rest) = (Vec::new(), Vec::new());
    for same in rows.chunk_by(|one, next| one.0 == next.0) {
        for (at, &(_, row)) in same.iter().enumerate().skip(1) {
            if let Some((_, twin)) = same[..at].iter().find(|(_, other)| minute(*other) == minute(row)) {
                return Err(row.repeating(*twin, if row.table().has("hour") { "hour" } else { "date" }));
            } else if minutes(row).is_none() {
                let problem = format!("This is a second count in the hour of row {}.", same[0].1.line());
                return Err(row.error("hour", problem, "Add a column minutes, with the length of each count."));
            }
        }
        first.push(same[0]);
        rest.extend(&same[1..]);
    }
    Ok((first, rest))
}
