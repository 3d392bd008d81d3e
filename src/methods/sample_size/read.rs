//! Reading the sources of variance, with their samples and costs.

use crate::error::Result;
use table::{Row, Table};

pub(super) const MOST_SOURCES: usize = 1_000;

/// Printed shares may add up to a little over 1.
pub(super) const MOST_SHARE: f64 = 1.02;

pub(super) struct Source<'a> {
    pub name: &'a str,
    /// Of the present variance.
    pub share: f64,
    /// `None` where more cannot be bought.
    pub sampling: Option<Sampling>,
}

#[derive(Clone, Copy)]
pub(super) struct Sampling {
    pub samples: f64,
    pub cost: f64,
    /// Infinite where none is given.
    pub population: f64,
}

pub(super) fn read(table: &Table) -> Result<Vec<Source<'_>>> {
    if table.rows().len() > MOST_SOURCES {
        return Err(table.error("It has more than 1,000 sources.", "Add the small ones together."));
    }
    let column = if table.has("variance") { "variance" } else { "share" };
    let parts: Vec<f64> = table.rows().map(|row| row.need(column, Row::number)).collect::<Result<_>>()?;
    let total: f64 = parts.iter().sum();
    if !total.is_normal() || (column == "share" && total > MOST_SHARE) {
        let error = table.error(
            "These do not add up to a whole variance.",
            "Give shares that sum to 1 or less, or variances above zero.",
        );
        return Err(error.in_column(column));
    }
    let whole = if column == "share" { total.max(1.0) } else { total };
    let source = |(row, part)| {
        Ok(Source { name: Row::need(row, "source", Row::text)?, share: part / whole, sampling: sampling(row)? })
    };
    table.rows().zip(parts).map(source).collect()
}

pub(super) fn sampling(row: Row) -> Result<Option<Sampling>> {
    let population = row.number("population").unwrap_or(f64::INFINITY);
    // Read before the cost, so that the column is not reported as unused while the costs are blank.
    let (_, Some(cost)) = (row.number("samples"), row.number("cost")) else { return Ok(None) };
    let samples = row.need("samples", Row::number)?;
    for (column, value) in [("samples", samples), ("cost", cost)] {
        if !(1e-9..=1e12).contains(&value) {
            return Err(row.error(
                column,
                "This is zero or out of range.",
                "Give a number above zero, or leave the cost blank.",
            ));
        }
    }
    if population <= samples {
        return Err(row.error(
            "population",
            "No fish are left to sample.",
            "Give more than the samples, or leave the cost blank.",
        ));
    }
    Ok(Some(Sampling { samples, cost, population }))
}
