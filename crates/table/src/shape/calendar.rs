//! Columns that hold a part of a date.

use crate::findings::Findings;
use crate::names;
use crate::settings::Settings;
use crate::shape::frame::{Entry, Field, Frame};
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::date::{is_date, month_named, time_in};
use cells::number::parse_number;
use cells::words::squash;
use kernels::order::distinct;
use messages::error::quoted;

pub(crate) fn whole(text: &str) -> Option<i32> {
    parse_number(text).filter(|day| day.fract() == 0.0 && (-60.0..=500.0).contains(day)).map(|day| day as i32)
}

pub(crate) fn month(text: &str) -> Option<u8> {
    month_named(text.trim_end_matches('.'))
        .or_else(|| u8::try_from(whole(text)?).ok().filter(|month| (1..=12).contains(month)))
}

pub(crate) fn is_month(field: &Field) -> bool {
    let is_called = ["month", "mon", "mo", "mm", "mth"].contains(&squash(&field.header()).as_str());
    field.mostly(|text| month_named(text).is_some()) || (is_called && field.mostly(|text| month(text).is_some()))
}

/// Where several rows of a day have times beside their date, the times become a column of their own.
pub(crate) fn split_times(spec: &TableSpec, frame: &mut Frame, settings: &Settings, findings: &mut Findings) {
    /// Counts are made at set minutes of the hour, unlike the times at which single fish pass.
    const MOST_MINUTES: usize = 6;
    let Some(column) = spec.columns.iter().find(|column| column.is_time && column.kind == Kind::Text) else { return };
    let is_there = |field: &Field| {
        names::named(spec, &field.header()).is_some_and(|own| own.name == column.name) && !field.mostly(is_date)
    };
    let is_stamped = |field: &&Field| {
        let times: Vec<&str> = field.sample().filter(|text| is_date(text)).filter_map(time_in).collect();
        let days = distinct(
            field.sample().map(|text| &text[..time_in(text).and_then(|time| text.rfind(time)).unwrap_or(text.len())]),
        );
        let minutes = distinct(times.iter().filter_map(|time| time.split(':').nth(1)?.get(..2)));
        2 * times.len() > field.sample().count()
            && 3 * days.len() < times.len()
            && distinct(&times).len() > 2
            && minutes.len() <= MOST_MINUTES
    };
    let is_chosen = settings.columns.iter().any(|(_, name)| name == column.name);
    let Some(dates) = frame.fields.iter().find(is_stamped).filter(|_| !is_chosen && !frame.fields.iter().any(is_there))
    else {
        return;
    };
    findings.note(format!("{} gives the date and the {}.", quoted(&dates.header()), column.name));
    // A spreadsheet may write midnight as a bare date.
    let entries =
        dates.entries.iter().map(|entry| Entry { text: time_in(entry.text).unwrap_or("0:00"), ..*entry }).collect();
    frame.fields.push(Field { parts: vec![column.name.into()], columns: Vec::new(), position: None, entries });
}
