//! CPUE from one set of the net (Equations 1 and 2).

use crate::error::{Result, quoted};
use cells::time::{MINUTES_A_DAY, time_of_day};
use table::Row;

const NET_TIMES: [&str; 4] = ["start_out", "full_out", "start_in", "full_in"];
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
        let time = time_of_day(text)
            .ok_or_else(|| row.error(column, format!("{} is not a time.", quoted(text)), "Write it like 14:05."))?;
        elapsed[at] = (time - *start.get_or_insert(time)).rem_euclid(MINUTES_A_DAY);
        if elapsed[at] > LONGEST_SET || at > 0 && elapsed[at] < elapsed[at - 1] {
            let problem = "The net times are out of order, or span more than 12 hours.";
            return Err(row.error(column, problem, "Check them, and use the 24-hour clock."));
        }
    }
    let [a, b, c, d] = elapsed;
    Ok((c - b) + ((b - a) + (d - c)) / 2.0)
}
