//! The hours, shifts and banks that a camp keeps, and the counts that a sheet leaves blank.

use super::hours::{Count, Hours, MOST_NAMES, Slot};
use super::options::BlankHours;
use crate::error::{Result, quoted};
use crate::method::{OneOf, Options};
use crate::order::{Order, distinct};
use crate::report::Findings;
use std::collections::BTreeMap;
use table::{Row, Table};

/// Refuses names that would make a day of over 24 hours, or a river of more banks than were ever counted together.
///
/// Where the hours are by the clock, each is put in its usual shift, so that a late handover changes nothing.
pub(super) fn settle(Hours { counts, rows, blanks, missed }: &mut Hours) -> Result<()> {
    let rename = |column: &str, row: Row, problem: &str| {
        let problem = format!("The {column} {} {problem}.", quoted(row.text(column).unwrap_or_default()));
        Err(row.error(column, problem, format!("Name each {column} the same way every day.")))
    };
    let days = || rows.chunk_by(|one, next| (one.0.year, one.0.day) == (next.0.year, next.0.day));
    let rarest = |of: fn(&Slot) -> usize| {
        let names: Vec<usize> = (0..MOST_NAMES).filter(|name| rows.iter().any(|(slot, _)| of(slot) == *name)).collect();
        let kept = |name: usize| days().filter(|day| day.iter().any(|(slot, _)| of(slot) == name)).count();
        let (on_days, name) = names.iter().map(|name| (kept(*name), *name)).min()?;
        let together = days()
            .map(|day| day.iter().fold(0_u32, |seen, (slot, _)| seen | 1 << of(slot)).count_ones() as usize)
            .max()?;
        Some((rows.iter().find(|(slot, _)| of(slot) == name)?.1, 10 * on_days < days().count(), names.len() - together))
    };
    let Some((row, is_rare, apart)) = rarest(|slot| slot.bank) else { return Ok(()) };
    if apart > 0 || (is_rare && row.table().has("shift")) {
        return rename("bank", row, "is seldom counted beside all the others");
    } else if !row.table().has("shift") {
        return Ok(());
    }
    let mut by_clock: Vec<(Slot, Row)> = rows.iter().map(|(slot, row)| (Slot { shift: 0, ..*slot }, *row)).collect();
    by_clock.order_by(|one, other| one.0.cmp(&other.0));
    let twice: Vec<_> = by_clock.windows(2).filter(|pair| pair[0].0 == pair[1].0).collect();
    let mut times: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    rows.iter().for_each(|(slot, _)| *times.entry((slot.hour, slot.shift)).or_default() += 1);
    let usual = |hour: usize| times.range((hour, 0)..(hour + 1, 0)).max_by_key(|(_, times)| **times);
    let hours = distinct(times.keys().map(|key| key.0));
    let in_usual: usize = hours.iter().filter_map(|hour| Some(usual(*hour)?.1)).sum();
    if 4 * twice.len() < rows.len() && (hours.len() > 12 || 5 * in_usual > 3 * rows.len()) {
        if let Some(pair) = twice.first() {
            let problem = format!("This hour is also counted in row {}, under another shift.", pair[0].1.line());
            return Err(pair[1].1.error("hour", problem, "Keep one of the two.").offering(pair[1].1.skipping()));
        }
        let slots = counts.iter_mut().chain(blanks).map(|count| &mut count.slot).chain(missed.iter_mut());
        slots.for_each(|slot| slot.shift = usual(slot.hour).map_or(0, |(key, _)| key.1));
        missed.order_by(Slot::cmp);
        counts.order_by(|one, other| one.slot.cmp(&other.slot));
    } else if let Some((row, ..)) = rarest(|slot| slot.shift).filter(|rarest| rarest.1 || times.len() > 24) {
        return rename("shift", row, "is seldom used, or makes a day of over 24 hours");
    } else if let Some(row) = successor(rows) {
        return rename("shift", row, "begins when another ends, and so seems to be a new name for it");
    }
    Ok(())
}

/// The first row of a shift that is kept only after the last day of another, in one season.
fn successor<'a>(rows: &[(Slot, Row<'a>)]) -> Option<Row<'a>> {
    rows.chunk_by(|one, next| one.0.year == next.0.year).find_map(|season| {
        let span = |shift: usize| {
            let mut own = season.iter().filter(|(slot, _)| slot.shift == shift);
            Some((own.next()?, own.next_back()?.0.day)).filter(|(first, last)| last - first.0.day >= 3)
        };
        let spans: Vec<_> = (0..MOST_NAMES).filter_map(span).collect();
        spans.iter().find(|(first, _)| spans.iter().any(|(_, last)| *last < first.0.day)).map(|(first, _)| first.1)
    })
}

/// Some camps write nothing for an hour with no fish. A season with single fish and no zero is taken to be kept so.
///
/// Gives the years of such seasons.
pub(super) fn blank_zeros(
    hours: &mut Hours,
    table: &Table,
    options: &Options,
    findings: &mut Findings,
) -> Vec<Option<i32>> {
    let Hours { counts, blanks: unwritten, missed, .. } = hours;
    let (mut zeros, mut years) = (Vec::new(), Vec::new());
    for season in counts.chunk_by(|one, next| one.slot.year == next.slot.year) {
        let times = |fish: f64| season.iter().filter(|count| count.fish == fish).count();
        if options.is(BlankHours::Missed) || (options.is(BlankHours::Auto) && times(0.0) > 0) {
            continue;
        }
        let key = |slot: Slot| slot.bank * 10_000 + slot.shift * 100 + slot.hour;
        let (kept, last) = (distinct(season.iter().map(|count| key(count.slot))), season[season.len() - 1].slot.day);
        let mut blanks = Vec::new();
        for day in season.chunk_by(|one, next| one.slot.day == next.slot.day) {
            // The latest day may not be over.
            let end = day.iter().map(|count| key(count.slot) % 10_000).max().filter(|_| day[0].slot.day == last);
            let slot =
                |key: &usize| Slot { bank: key / 10_000, shift: key / 100 % 100, hour: key % 100, ..day[0].slot };
            let is_blank = |slot: &Slot| {
                day.binary_search_by(|count| count.slot.cmp(slot)).is_err() && missed.binary_search(slot).is_err()
            };
            let so_far = kept.iter().filter(|key| end.is_none_or(|end| *key % 10_000 < end));
            blanks.extend(so_far.map(slot).filter(is_blank).map(|slot| Count { slot, fish: 0.0, ..day[0] }));
        }
        // The other part of an hour that has a count.
        let is_part = |blank: &&Count| season.binary_search_by(|count| count.slot.cmp(&blank.slot)).is_ok();
        blanks.extend(unwritten.iter().filter(is_part));
        if options.is(BlankHours::Zero) || (times(1.0) >= 5 && 20 * times(1.0).min(blanks.len()) > season.len()) {
            zeros.append(&mut blanks);
            years.push(season[0].slot.year);
        }
    }
    if !zeros.is_empty() && options.is(BlankHours::Auto) {
        let choices = [("They had no fish", BlankHours::Zero), ("They were missed", BlankHours::Missed)];
        let choices = choices.map(|(label, value)| value.choice(label));
        let message = "No count is zero and many hours are blank, so the blanks of days with a count are read as zero.";
        findings.ask(table.name(), table.question(message, choices.into()));
    }
    counts.append(&mut zeros);
    counts.order_by(|one, other| one.slot.cmp(&other.slot));
    years
}
