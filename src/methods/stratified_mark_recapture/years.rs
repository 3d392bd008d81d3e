//! A table's rows by year, for the checks that take several years at once.

use crate::error::Result;
use crate::report::Reported;
use std::collections::BTreeMap;
use table::{Row, Table};

const MOST_ROWS: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Year(Option<i32>);

impl Year {
    pub fn keyed(self, estimate: Reported) -> Reported {
        self.0.into_iter().fold(estimate, |estimate, year| estimate.key("year", year))
    }

    /// Such as "2002", or nothing.
    pub fn text(self) -> String {
        self.0.map(|year| year.to_string()).unwrap_or_default()
    }

    /// Such as " in 2002", or nothing.
    pub fn phrase(self) -> String {
        self.0.map(|year| format!(" in {year}")).unwrap_or_default()
    }
}

pub(super) fn split(table: &Table) -> Result<BTreeMap<Year, Vec<Row<'_>>>> {
    if table.rows().len() > MOST_ROWS {
        return Err(table.error("It has more than 1,000 rows.", "Split it by year."));
    }
    let mut years = BTreeMap::<Year, Vec<Row>>::new();
    for row in table.rows() {
        years.entry(Year(table.has("year").then(|| row.need("year", Row::year)).transpose()?)).or_default().push(row);
    }
    Ok(years)
}
