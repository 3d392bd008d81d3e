//! What has been read so far, and the checks that every table shares.

use crate::error::Result;
use crate::method::Options;
use crate::report::Findings;
use kernels::reconstruction::model::{Observation, Source, Year};
use std::collections::BTreeMap;
use table::{Row, Table};

/// Numbers outside this range are mistakes, and would overflow.
pub(super) const PLAUSIBLE: std::ops::RangeInclusive<f64> = 1e-9..=1e12;

/// Observations by year, before it is known which years can be fitted.
pub(super) type ByYear = BTreeMap<i32, (Year, Vec<Observation>)>;

pub(super) struct Reader<'a> {
    pub options: &'a Options,
    pub findings: &'a mut Findings,
    pub annual: &'a Table,
    pub years: ByYear,
}

pub(super) fn amount(row: Row, column: &str) -> Result<Option<f64>> {
    match row.number(column) {
        Some(value) if value != 0.0 && !PLAUSIBLE.contains(&value) => {
            Err(row.error(column, "The number is too large or too small to be right.", "Check it and its units."))
        }
        value => Ok(value),
    }
}

pub(super) fn observation(source: Source, observed: f64, weight: f64) -> Observation {
    Observation {
        year: 0,
        source,
        observed,
        ln_scaled: observed.ln(),
        weight,
        known_variance: 0.0,
        week: String::new(),
    }
}

impl Reader<'_> {
    /// The row's year, which the annual table must have.
    pub fn year_of(&self, row: Row) -> Result<i32> {
        let year = row.need("year", Row::year)?;
        if self.years.contains_key(&year) || self.annual.rows().any(|other| other.year("year") == Some(year)) {
            return Ok(year);
        }
        Err(row.error(
            "year",
            format!("The table \"annual\" has no {year}."),
            "Add the year there, or remove this row.",
        ))
    }
}
