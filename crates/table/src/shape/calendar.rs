//! Columns that hold a part of a date.

use crate::shape::frame::Field;
use cells::date::month_named;
use cells::number::parse_number;
use cells::words::squash;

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
