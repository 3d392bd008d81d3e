//! Reading the escapements.

use crate::error::Result;
use crate::order::Order;
use crate::report::Report;
use crate::table::{Row, Table};
use crate::text::sentence_list;

pub(super) const FEWEST_YEARS: usize = 3;

pub(super) const MOST_YEARS: usize = 1000;

pub(super) fn read(table: &Table, report: &mut Report) -> Result<Vec<(i32, f64)>> {
    if table.rows().len() > MOST_YEARS {
        return Err(table.error(format!("There are more than {MOST_YEARS} rows."), "Give one row for each year."));
    }
    let (mut history, mut blank) = (Vec::new(), Vec::new());
    for row in table.rows() {
        let year = row.need("year", Row::year)?;
        match row.number("escapement") {
            Some(fish) => history.push((year, fish)),
            None => blank.push(year),
        }
    }
    let refuse = |problem: &str, remedy: &str| Err(table.error(problem, remedy).in_column("escapement"));
    if history.len() < FEWEST_YEARS {
        return refuse("Too few years have an escapement.", &format!("Give at least {FEWEST_YEARS}."));
    }
    if history.iter().all(|(_, fish)| *fish == history[0].1) {
        return refuse("Every escapement is the same, so there is no range to give.", "Check the column.");
    }
    if !blank.is_empty() {
        report.note(format!("Left out for want of an escapement: {}.", sentence_list(blank)));
    }
    history.order_by_key(|(year, _)| *year);
    Ok(history)
}
