//! Each stream and year's events, from capture histories or from totals.

use super::options::Model;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::spellings::Spellings;
use crate::fishery::streams::{StreamYear, by_stream_year};
use crate::method::Inputs;
use crate::order::Order;
use crate::report::Findings;
use table::{Date, Row};

const MOST_EVENTS: usize = 64;
const MOST_STUDIES: usize = 500;

/// Fish that were caught at the same events and met the same end.
pub(super) struct History {
    /// A bit for each event, the first lowest.
    pub caught: u64,
    pub is_removed: bool,
    pub fish: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Event {
    pub caught: f64,
    pub recaptured: f64,
    /// Marked fish let go, new or old.
    pub released: f64,
    /// From histories: of those let go, the fish caught again, and of the recaptures, those last caught at the event before.
    pub seen_again: f64,
    pub just_released: f64,
    /// Caught before and after, but not now.
    pub missed: f64,
}

pub(super) struct Study<'a> {
    pub place: StreamYear<'a>,
    pub first_row: Row<'a>,
    pub events: Vec<Event>,
    /// Empty when totals were given.
    pub histories: Vec<History>,
}

impl Study<'_> {
    pub fn fish_seen(&self) -> f64 {
        self.events.iter().map(|event| event.caught - event.recaptured).sum()
    }
}

pub(super) fn read<'a>(inputs: &'a Inputs, findings: &mut Findings) -> Result<Vec<Study<'a>>> {
    let table = match (inputs.optional("histories"), inputs.optional("events")) {
        (Some(_), Some(events)) => {
            return Err(events.error("Both histories and event totals are given.", "Remove one of the two tables."));
        }
        (None, Some(events)) if inputs.options.is(Model::JollySeber) => {
            let error = Error::new(
                "Jolly–Seber needs each fish's capture history, which totals do not give.",
                "Give the table histories, or use another model.",
            );
            return Err(error.in_table(events.name()).for_option("model").offering(vec![Choice::setting(
                "Use Schnabel",
                "model",
                "schnabel",
            )]));
        }
        (None, Some(events)) => events,
        _ => inputs.table("histories")?,
    };
    // Visits that run on past New Year are of the year in which they began.
    let dates = || table.rows().filter_map(|row| Some(row.dates("date")?.0));
    let is_winter = dates().any(|date| date.month == 12)
        && dates().any(|date| date.month == 1)
        && dates().all(|date| date.month != 6);
    let is_carried = |date: Date| is_winter && date.month < 6;
    let spellings = Spellings::new("stream", &(0..).zip(table.rows()).collect::<Vec<_>>(), &inputs.options, findings);
    let placed = |row: Row<'a>| {
        let stream = table.has("stream").then(|| row.need("stream", Row::text)).transpose()?;
        let year = table.has("year").then(|| row.need("year", Row::year)).transpose()?;
        Ok((
            StreamYear {
                year: year
                    .or_else(|| row.dates("date").and_then(|(date, _)| Some(date.year? - i32::from(is_carried(date))))),
                stream: stream.map(|name| spellings.of(name)),
            },
            row,
        ))
    };
    let groups = by_stream_year(table.rows().map(placed).collect::<Result<_>>()?);
    if groups.len() > MOST_STUDIES {
        return Err(table.error(format!("It has more than {MOST_STUDIES} streams and years."), "Split it."));
    }
    let joined = joined(inputs)?;
    if joined != 0 && table.name() == "events" {
        return Err(
            Error::new("Totals cannot be joined.", "Give capture histories, or leave it empty.").for_option("join")
        );
    }
    let study = |(place, rows): (StreamYear<'a>, Vec<Row<'a>>)| {
        let first_row = rows[0];
        let (events, histories) = if table.name() == "events" {
            (totals(rows, &is_carried)?, Vec::new())
        } else {
            histories(&rows, joined, inputs.options.switch("leading_zeros"))?
        };
        Ok(Study { place, first_row, events, histories })
    };
    groups.into_iter().map(study).collect()
}

/// A bit for each event that is joined to the next.
fn joined(inputs: &Inputs) -> Result<u64> {
    let parts = inputs.options.optional_text("join").unwrap_or_default().split([',', ';', ' ']);
    parts.filter(|part| !part.is_empty()).try_fold(0, |bits, part| {
        let event = part.parse::<usize>().ok().filter(|event| (1..MOST_EVENTS).contains(event));
        let error = || Error::new(format!("{} is not an event.", quoted(part)), "Give numbers such as 1, 5.");
        Ok(bits | 1 << (event.ok_or_else(|| error().for_option("join"))? - 1))
    })
}

fn totals(mut rows: Vec<Row>, is_carried: &dyn Fn(Date) -> bool) -> Result<Vec<Event>> {
    let table = rows[0].table();
    if let Some(column) = ["event", "date"].into_iter().find(|column| table.has(column)) {
        let when = |row: &Row| {
            row.number("event").filter(|_| column == "event").or_else(|| {
                row.dates(column).map(|(date, _)| {
                    f64::from(12 * u8::from(is_carried(date)) + date.month) + f64::from(date.day) / 32.0
                })
            })
        };
        rows.iter().try_for_each(|row| row.need(column, |row, _| when(&row)).map(drop))?;
        rows.order_by(|one, other| when(one).unwrap_or(0.0).total_cmp(&when(other).unwrap_or(0.0)));
        if let Some(pair) = rows.windows(2).find(|pair| when(&pair[0]) == when(&pair[1])) {
            return Err(pair[1].repeating(pair[0], column));
        }
    }
    let (mut at_large, mut events) = (0.0, Vec::new());
    for (at, row) in rows.iter().enumerate() {
        let recaptured =
            if at == 0 { row.number("recaptured").unwrap_or(0.0) } else { row.need("recaptured", Row::number)? };
        let caught = if table.has("caught") {
            row.need("caught", Row::number)?
        } else {
            row.need("unmarked", Row::number)? + recaptured
        };
        let is_given = table.has("marked") && (at + 1 < rows.len() || row.number("marked").is_some());
        let marked = if is_given { row.need("marked", Row::number)? } else { caught - recaptured };
        let marked = match rows.get(at + 1).filter(|_| table.has("at_large")) {
            Some(next) => next.need("at_large", Row::number)? - at_large,
            None if table.has("at_large") || table.has("marked") => marked,
            None => {
                row.number("released").map_or(marked - row.number("removed").unwrap_or(0.0), |all| all - recaptured)
            }
        };
        if at == 0 && row.number("at_large").is_some_and(|marks| marks > 0.0) {
            let remedy = "Add a row for the event at which they were marked, or give the marks before each event.";
            return Err(row.error("at_large", "There are marks at large before the first event.", remedy));
        } else if recaptured > caught.min(at_large) {
            let than = if recaptured > caught { "fish caught" } else { "marks let go before this event" };
            let error = row.error(
                "recaptured",
                format!("There are more recaptures than {than}."),
                "Check the counts, and the order of the events.",
            );
            return Err(error.offering(row.skipping()));
        } else if marked > caught - recaptured {
            let problem = "There are more new marks than unmarked fish caught.";
            let column = if table.has("at_large") { "at_large" } else { "marked" };
            let error = row.error(
                column,
                problem,
                "Give the fish newly marked at each event as marked, or the marks before it as at_large.",
            );
            return Err(error.offering(vec![table.ignoring(column)]));
        }
        at_large += marked;
        events.push(Event { caught, recaptured, released: recaptured + marked, ..Event::default() });
    }
    Ok(events)
}

fn histories(rows: &[Row], joined: u64, pads: bool) -> Result<(Vec<Event>, Vec<History>)> {
    let columns = rows[0].table().others();
    let marks = |row: &Row| match row.table().has("history") || columns.len() < 2 {
        true => Ok(row.need("history", Row::text)?.replace([' ', '\'', ';'], "")),
        false => Ok(columns.iter().map(|event| if row.number(event) == Some(1.0) { '1' } else { '0' }).collect()),
    };
    let mut texts: Vec<String> = rows.iter().map(marks).collect::<Result<_>>()?;
    let events = texts.iter().map(String::len).max().unwrap_or(0);
    texts.iter_mut().filter(|_| pads).for_each(|text| *text = format!("{text:0>events$}"));
    let place = |event: usize| event - (joined & ((1 << event) - 1)).count_ones() as usize;
    let mut all = Vec::new();
    for (row, text) in rows.iter().zip(&texts) {
        let refuse =
            |problem: String, remedy: &str| Err(row.error("history", problem, remedy).offering(row.skipping()));
        if !text.bytes().all(|mark| b"01".contains(&mark)) || !text.contains('1') || text.len() > MOST_EVENTS {
            return refuse(
                format!("{} is not a capture history.", quoted(text)),
                "Write a 0 or 1 for each of at most 64 events, with at least one 1.",
            );
        }
        let caught = text.bytes().enumerate().fold(0, |bits, (at, mark)| bits | u64::from(mark == b'1') << place(at));
        let fish = if row.table().has("fish") { row.need("fish", Row::number)? } else { 1.0 };
        let removed = row.number("removed").unwrap_or(0.0);
        if removed > fish {
            return Err(row.error("removed", "More fish were removed than have this history.", "Check both counts."));
        }
        all.extend([(false, fish - removed), (true, removed)].map(|(is_removed, fish)| History {
            caught,
            is_removed,
            fish,
        }));
    }
    if let Some((row, text)) = rows.iter().zip(&texts).find(|(_, text)| text.len() != events) {
        let problem =
            format!("This history has {} events, and another of the same stream and year has {events}.", text.len());
        let remedy = "Write every event. A spreadsheet drops leading zeros unless the column is formatted as text.";
        let zeros = Choice::setting("Put leading zeros back", "leading_zeros", true);
        let could_be = texts.iter().all(|text| text.starts_with('1'));
        return Err(row.error("history", problem, remedy).offering(could_be.then_some(zeros).into_iter().collect()));
    }
    // Merged and in order, so that the bootstrap does not depend on how the rows were written.
    all.order_by_key(|history| (history.caught, history.is_removed));
    let alike = all.chunk_by(|one, next| (one.caught, one.is_removed) == (next.caught, next.is_removed));
    let merged = alike.map(|same| History { fish: same.iter().map(|one| one.fish).sum(), ..same[0] });
    let histories: Vec<History> = merged.filter(|history| history.fish > 0.0).collect();
    Ok((tally(&histories, &mut |history| history.fish, place(events - 1) + 1), histories))
}

/// With as many fish of each history as `fish` says.
pub(super) fn tally(histories: &[History], fish: &mut dyn FnMut(&History) -> f64, events: usize) -> Vec<Event> {
    let mut tallies = vec![Event::default(); events];
    for history in histories {
        let (fish, first, last) =
            (fish(history), history.caught.trailing_zeros() as usize, history.caught.ilog2() as usize);
        let was_caught = |at: usize| history.caught >> at & 1 == 1;
        for (at, event) in tallies.iter_mut().enumerate().take(last + 1).skip(first) {
            let of = |is_so: bool| if is_so { fish } else { 0.0 };
            if was_caught(at) {
                event.caught += fish;
                event.recaptured += of(at > first);
                event.just_released += of(at > first && was_caught(at - 1));
                event.released += of(at < last || !history.is_removed);
                event.seen_again += of(at < last);
            } else {
                event.missed += fish;
            }
        }
    }
    tallies
}
