//! CPUE from one set of the net (Equations 1 and 2).

use crate::error::{Result, quoted};
use table::Row;

const NET_TIMES: [&str; 4] = ["start_out", "full_out", "start_in", "full_in"];
const DAY: f64 = 24.0 * 60.0;
/// A longer set is taken for times in the wrong order, not one that ran past midnight.
const LONGEST_SET: f64 = 12.0 * 60.0;

/// Fish per 100 fathoms of gear per hour. `None` when the row has no catch, and so was not fished.
pub(super) fn cpue(row: Row, usual_fathoms: Option<f64>) -> Result<Option<f64>> {
    let Some(catch) = row.number("catch") else { return Ok(None) };
    if row.number("stations").is_some_and(|stations| stations > 1.0) {
        let problem = "The row sums several stations, and their CPUE cannot be worked out from the sums.";
        return Err(row.error("cpue", problem, "Give the day's CPUE, or one row for each set."));
    }
    let fathoms = row.number("fathoms").or(usual_fathoms).filter(|fathoms| *fathoms > 0.0).ok_or_else(|| {
        row.error("fathoms", "The length of the net is missing or zero.", "Give it here, or in the option fathoms.")
    })?;
    let (column, minutes) = match row.number("fishing_minutes") {
        Some(minutes) if row.text(NET_TIMES[0]).is_none() => ("fishing_minutes", minutes),
        _ => (NET_TIMES[3], mean_fishing_time(row)?),
    };
    if minutes == 0.0 {
        return Err(row.error(
            column,
            "The net fished for no time.",
            "Correct it, or clear the catch if it was not set.",
        ));
    }
    Ok(Some(100.0 * 60.0 * catch / (fathoms * minutes)))
}

/// The net counts as half fishing while it is set and while it is hauled.
fn mean_fishing_time(row: Row) -> Result<f64> {
    let (mut elapsed, mut start) = ([0.0; 4], None);
    for (at, column) in NET_TIMES.into_iter().enumerate() {
        let text = row.need(column, Row::text)?;
        let time = minutes_past_midnight(text)
            .ok_or_else(|| row.error(column, format!("{} is not a time.", quoted(text)), "Write it like 14:05."))?;
        elapsed[at] = (time - *start.get_or_insert(time)).rem_euclid(DAY);
        if elapsed[at] > LONGEST_SET || at > 0 && elapsed[at] < elapsed[at - 1] {
            let problem = "The net times are out of order, or span more than 12 hours.";
            return Err(row.error(column, problem, "Check them, and use the 24-hour clock."));
        }
    }
    let [a, b, c, d] = elapsed;
    Ok((c - b) + ((b - a) + (d - c)) / 2.0)
}

/// Reads 14:05, 14:05:30, 2:05 pm, 1405, and a spreadsheet's fraction of a day.
fn minutes_past_midnight(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(' ', "");
    if text.starts_with("0.") && text.len() > 4 {
        return text.parse::<f64>().ok().map(|share| share * DAY).filter(|minutes| *minutes < DAY);
    }
    let (clock, afternoon) = match (text.strip_suffix("am"), text.strip_suffix("pm")) {
        (Some(clock), _) => (clock, Some(0)),
        (_, Some(clock)) => (clock, Some(12)),
        _ => (text.as_str(), None),
    };
    let (hour, minute, second) = match clock.split(':').map(|part| part.parse().ok()).collect::<Option<Vec<u32>>>()?[..]
    {
        [military] if afternoon.is_none() => (military / 100, military % 100, 0),
        [hour, minute] => (hour, minute, 0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let hour = afternoon.map_or(Some(hour), |added| (1..=12).contains(&hour).then(|| hour % 12 + added))?;
    let is_time = (hour < 24 || (hour, minute, second) == (24, 0, 0)) && minute < 60 && second < 60;
    is_time.then(|| f64::from(hour * 60 + minute) + f64::from(second) / 60.0)
}

#[cfg(test)]
#[test]
fn times_are_read_as_crews_write_them() {
    for (text, minutes) in
        [("14:05", 845.0), ("2:05 PM", 845.0), ("1405", 845.0), ("12:10:30 am", 10.5), ("0.625", 900.0)]
    {
        assert_eq!(minutes_past_midnight(text), Some(minutes));
    }
    for text in ["25:00", "14:60", "13:00 pm", "noon", "14.05", "0.30", ""] {
        assert_eq!(minutes_past_midnight(text), None);
    }
}
