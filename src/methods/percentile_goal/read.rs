//! Reading the escapements.

use crate::error::Result;
use crate::method::Options;
use crate::order::Order;
use crate::report::Report;
use crate::stats::summary::mean;
use crate::table::{Row, Table};
use crate::text::sentence_list;

pub(super) const FEWEST_YEARS: usize = 3;

pub(super) const MOST_YEARS: usize = 1000;

fn is_wanted(year: i32, options: &Options) -> bool {
    options.text("years") != if year % 2 == 0 { "odd" } else { "even" }
}

/// The mean of the yearly rates, in the years that have one.
pub(super) fn harvest_rate(table: &Table, options: &Options) -> Option<f64> {
    let mut rates = Vec::new();
    for row in table.rows().filter(|row| row.year("year").is_some_and(|year| is_wanted(year, options))) {
        let (escapement, harvest, run) = (row.number("escapement"), row.number("harvest"), row.number("total_run"));
        let of_run = || Some(1.0 - escapement? / run?);
        let of_harvest = || Some(harvest? / (escapement? + harvest?));
        let rate = row.number("harvest_rate").or_else(of_run).or_else(of_harvest);
        rates.extend(rate.filter(|rate| (-0.005..=1.0).contains(rate)));
    }
    (!rates.is_empty()).then(|| mean(&rates))
}

pub(super) fn read(table: &Table, options: &Options, report: &mut Report) -> Result<Vec<(i32, f64)>> {
    if table.rows().len() > MOST_YEARS {
        return Err(table.error(format!("There are more than {MOST_YEARS} rows."), "Give one row for each year."));
    }
    let (mut history, mut blank) = (Vec::new(), Vec::new());
    for row in table.rows() {
        let year = row.need("year", Row::year)?;
        match row.number("escapement") {
            _ if !is_wanted(year, options) => {}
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
    if !options.is_given("years") {
        super::lines::ask(table, &history, report);
    }
    Ok(history)
}
