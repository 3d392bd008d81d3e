//! Reading the table of recaptures, in any of its layouts.

use super::counts::Counts;
use crate::error::{Result, quoted};
use crate::fishery::tagging::experiments::examined;
use crate::order::distinct;
use crate::report::Findings;
use crate::report::Format::Count;
use table::{Row, Table};

const MOST_STRATA: usize = 60;
const MOST_FISH: f64 = 1e12;

const LAYOUT: &str = "Give a row for each release stratum and a column for each recovery stratum, then a column \
                      not_recaptured and a last row labelled unmarked.";

pub(super) fn read(table: &Table, findings: &mut Findings) -> Result<Counts> {
    let (rows, columns): (Vec<Row>, _) = (table.rows().collect(), table.others());
    let years = distinct(table.rows().filter_map(|row| row.year("year")));
    if years.len() > 1 {
        let only = |year: &i32| table.settings().choice(format!("Use only {year}"), "where.year", &year.to_string());
        let error = table.error("Its strata are of several years, which are not one population.", "Choose a year.");
        return Err(error.in_column("year").offering(years.iter().rev().map(only).collect()));
    }
    let too_many =
        || table.error(format!("It has more than {MOST_STRATA} release or recovery strata."), "Pool some first.");
    if rows.len().max(columns.len()) > MOST_STRATA + 1 {
        return Err(too_many());
    }
    let counts = if (table.has("examined") || table.has("unmarked")) && table.has("recaptured") {
        paired(&rows)?
    } else {
        crossed(table, &rows, columns, findings)?
    };
    if counts.releases.len().max(counts.recoveries.len()) > MOST_STRATA {
        return Err(too_many());
    }
    if counts.totals()[2] == 0.0 {
        return Err(
            table.error("There are no recaptures, so the data set no upper limit on abundance.", "Check the counts.")
        );
    }
    Ok(counts)
}

fn count(row: Row, column: &str) -> Result<f64> {
    match row.need(column, Row::number)? {
        count if count > MOST_FISH => {
            Err(row.error(column, "This is more fish than there can be.", "Check the count."))
        }
        count => Ok(count),
    }
}

/// A total less the recaptures that it includes.
fn rest(row: Row, column: &str, recaptured: f64) -> Result<f64> {
    let rest = count(row, column)? - recaptured;
    if rest < 0.0 {
        let problem = format!("This is fewer than the {} recaptures that it should include.", Count.text(recaptured));
        return Err(row.error(column, problem, "Check the counts."));
    }
    Ok(rest)
}

fn names(rows: &[Row]) -> Vec<String> {
    rows.iter().zip(1..).map(|(row, number)| row.text("release").map_or(number.to_string(), String::from)).collect()
}

/// Strata that no fish moves between, such as sizes or sexes: one row each.
fn paired(rows: &[Row]) -> Result<Counts> {
    let (mut recaptures, mut unseen, mut unmarked) = (vec![vec![0.0; rows.len()]; rows.len()], Vec::new(), Vec::new());
    for (at, &row) in rows.iter().enumerate() {
        recaptures[at][at] = count(row, "recaptured")?;
        unseen.push(rest(row, "marked", recaptures[at][at])?);
        examined(row)?;
        unmarked.push(if row.number("unmarked").is_some() {
            count(row, "unmarked")?
        } else {
            rest(row, "examined", recaptures[at][at])?
        });
    }
    Ok(Counts { releases: names(rows), recoveries: names(rows), recaptures, unseen, unmarked })
}

/// A row for each release stratum, and a last one of the fish unmarked or examined in each recovery stratum.
fn crossed(table: &Table, rows: &[Row], mut columns: Vec<&str>, findings: &mut Findings) -> Result<Counts> {
    let (&last, rows) = rows.split_last().expect("a table has a row");
    let declared = ["not_recaptured", "marked"].into_iter().find(|column| table.has(column));
    let margin = declared.or_else(|| columns.pop()).filter(|_| !columns.is_empty() && !rows.is_empty());
    let margin = margin.ok_or_else(|| table.error("It has too few rows or columns.", LAYOUT).at_row(last.line()))?;
    let last_is_examined = is_examined(last)?;
    if declared.is_none() {
        if last.number(margin).is_some_and(|corner| corner > 0.0) {
            return Err(last.error(margin, "The last cell should be zero or blank.", LAYOUT));
        }
        findings.note_on_table(
            table.name(),
            format!("The last column, {}, is read as marked fish never seen again.", quoted(margin)),
        );
    }
    if last.text("release").is_none() {
        findings.note_on_table(table.name(), "The last row is read as unmarked fish.".into());
    }
    let cell = |row: Row, column: &str| row.number(column).map_or(Ok(0.0), |_| count(row, column));
    let cells = |row: &Row| columns.iter().map(|column| cell(*row, column)).collect();
    let recaptures: Vec<Vec<f64>> = rows.iter().map(cells).collect::<Result<_>>()?;
    let unseen = rows.iter().zip(&recaptures).map(|(&row, found)| unseen(row, margin, found.iter().sum()));
    let unmarked = columns.iter().enumerate().map(|(at, column)| {
        rest(last, column, if last_is_examined { recaptures.iter().map(|row| row[at]).sum() } else { 0.0 })
    });
    Ok(Counts {
        releases: names(rows),
        recoveries: columns.iter().map(|column| column.trim_start_matches("Column ").into()).collect(),
        unseen: unseen.collect::<Result<_>>()?,
        unmarked: unmarked.collect::<Result<_>>()?,
        recaptures,
    })
}

fn unseen(row: Row, margin: &str, recaptured: f64) -> Result<f64> {
    let unseen = rest(row, margin, if margin == "marked" { recaptured } else { 0.0 })?;
    if row.number("marked").is_some_and(|marked| marked != unseen + recaptured) {
        return Err(row.error(
            "marked",
            "This is not the sum of the fish recaptured and not recaptured.",
            "Check the row.",
        ));
    }
    Ok(unseen)
}

/// Whether the last row counts every fish examined, and not only the unmarked.
fn is_examined(last: Row) -> Result<bool> {
    let Some(label) = last.text("release").map(str::to_lowercase) else { return Ok(false) };
    let says = |words: &[&str]| words.iter().any(|word| label.contains(word));
    if says(&["unmarked", "untagged", "not marked", "not tagged"]) {
        return Ok(false);
    }
    if says(&["examined", "inspected", "caught"]) {
        return Ok(true);
    }
    Err(last.error("release", "The last row should be labelled unmarked or examined.", LAYOUT))
}
