//! Reading spawners and returns, as pairs or from a brood table.

use super::calendar::{self, Calendar};
use crate::error::Result;
use crate::fishery::ages::age_columns;
use crate::fishery::broods::{Returns, check_last_total, years};
use crate::fishery::goals::figures::{Brood, Ranged};
use crate::fishery::one_age;
use crate::method::Inputs;
use crate::order::Order;
use crate::report::Findings;
use crate::report::Format::{Count, Percent};
use crate::stats::interval::Interval;
use crate::stats::summary::mean;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{Row, Table};

pub(super) const FEWEST_BROODS: usize = 5;
const MOST_BROODS: usize = 200;
const MOST_FISH: f64 = 1e12;
/// Above this CV, error in the spawners biases the fit.
const LARGE_CV: f64 = 0.2;

/// The complete broods, oldest first, and what the table says of the calendar years.
pub(super) fn read(table: &Table, inputs: &Inputs, findings: &mut Findings) -> Result<(Vec<Brood>, Calendar)> {
    let (options, level) = (&inputs.options, inputs.level());
    if table.rows().len() > MOST_BROODS {
        return Err(table.error(format!("There are more than {MOST_BROODS} rows."), "Give one stock's broods."));
    }
    let ages = age_columns(table, findings)?;
    let lag = calendar::lag(table, options, &ages, findings)?;
    let spawned: Vec<i32> = table
        .rows()
        .filter_map(|row| row.number("spawners").filter(|fish| *fish > 0.0).and(row.year("brood_year")))
        .collect();
    let is_chosen = one_age::line(table, options, &spawned, one_age::return_age(options), findings);
    let in_line =
        |year: i32| is_chosen(year) && lag.is_none_or(|age| spawned.iter().any(|other| (year - other) % age == 0));
    let (mut broods, mut left_out, mut disagreeing, mut cvs) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let year = |row: Row| table.has("brood_year").then(|| row.need("brood_year", Row::year)).transpose();
    let by_age = |(row, place): (Row, i32)| {
        Ok((year(row)?.unwrap_or(place), ages.iter().map(|(_, header)| row.number(header)).collect()))
    };
    let mut returns = Returns::new(
        ages.iter().map(|(age, _)| age.total.into()).collect(),
        table.rows().zip(0..).map(by_age).collect::<Result<_>>()?,
    );
    returns.blank_unseen_zeros(table, findings);
    let (mut totals, last_digit) = (BTreeMap::new(), table.last_digit());
    for (at, row) in table.rows().enumerate() {
        let year = year(row)?;
        if year.is_some_and(|year| !in_line(year)) {
            continue;
        }
        let name = year.map_or_else(|| format!("row {}", row.line()), |year| year.to_string());
        let total = ["return", "published_return"].into_iter().find_map(|column| Some((column, row.number(column)?)));
        // A spreadsheet's total of an unfinished brood is only the sum of the ages so far.
        let so_far = returns.sum(at).unwrap_or(0.0);
        let total = total.filter(|(_, total)| {
            !returns.is_unfinished(at) || *total > 1.001 * so_far + ages.len() as f64 * last_digit
        });
        let sum = returns.sum(at).filter(|_| !returns.is_incomplete(at));
        if let Some(((_, total), sum)) =
            total.zip(sum).filter(|((_, total), sum)| (total - sum).abs() > 5.0 * last_digit + 0.01 * total)
        {
            disagreeing.push(format!("{name} ({} against {})", Count.text(sum), Count.text(total)));
        }
        let recruits = total.or_else(|| sum.map(|sum| (ages[0].1, sum)));
        let later = year.zip(lag).and_then(|(year, lag)| calendar::run_in(table, year + lag));
        let recruits = later.or(recruits.map(|(column, fish)| (row, column, fish)));
        let (Some(spawners), Some((source, column, recruits))) = (row.number("spawners"), recruits) else {
            left_out.push(name);
            continue;
        };
        let (spawners, recruits) = (fish(row, "spawners", spawners, level)?, fish(source, column, recruits, level)?);
        cvs.push(row.se("spawners").unwrap_or(0.0) / spawners.value);
        totals.extend(
            year.filter(|_| ages.is_empty() && lag.is_none()).map(|year| (year, (row, spawners.value, recruits.value))),
        );
        broods.push(Brood { year, spawners, recruits });
    }
    broods.order_by_key(|brood| brood.year);
    if broods.len() < FEWEST_BROODS {
        let problem = format!("Too few broods have both spawners and a complete return: {}.", broods.len());
        return Err(table.error(problem, format!("Give at least {FEWEST_BROODS}.")));
    }
    if broods.iter().all(|brood| (brood.spawners.value / broods[0].spawners.value - 1.0).abs() < 1e-4) {
        let error = table.error("Every brood has the same spawners, so no curve can be fitted.", "Check the column.");
        return Err(error.in_column("spawners"));
    }

    let columns: Vec<&str> = ["return", "published_return", "total_run", "harvest"]
        .into_iter()
        .take(if lag.is_some() { 4 } else { 2 })
        .chain(ages.iter().map(|(_, header)| *header))
        .collect();
    years::check_units(
        broods.iter().map(|brood| brood.recruits.value / brood.spawners.value).collect(),
        table,
        "spawners",
        &columns,
        findings,
    );
    check_last_total(&totals.into_values().collect::<Vec<_>>(), findings);
    if !left_out.is_empty() {
        findings.note(format!("Left out for want of spawners or a complete return: {}.", sentence_list(left_out)));
    }
    if !disagreeing.is_empty() {
        findings
            .warn(format!("The ages do not sum to the total in {}. The total is used.", sentence_list(disagreeing)));
    }
    if mean(&cvs) > LARGE_CV {
        findings.warn(format!(
            "The spawners have a mean CV of {}, and this method takes them as exact, which can bias S_MSY. The \
             state-space method allows for such error.",
            Percent(0).text(mean(&cvs))
        ));
    }
    Ok((broods, Calendar::new(table, &ages, &returns, &in_line)))
}

fn fish(row: Row, column: &str, value: f64, level: f64) -> Result<Ranged> {
    if !(1.0 / MOST_FISH..=MOST_FISH).contains(&value) {
        let (problem, remedy) = match value > 1.0 {
            true => ("This is too many fish.", "Check the number."),
            false => ("The curve is fitted to logarithms, so it cannot take a zero.", "Leave the cell blank."),
        };
        return Err(row.error(column, problem, remedy).offering(row.skipping()));
    }
    Ok(row.se(column).filter(|se| *se > 0.0).map_or(Ranged::exact(value), |se| {
        let Interval { lower, upper, .. } = Interval::lognormal(value, se, level);
        Ranged { value, lower, upper }
    }))
}
