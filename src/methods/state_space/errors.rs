//! The CV that a cell was given, however it was written.

use crate::error::Result;
use crate::report::Format;
use table::Row;

/// A lognormal needs some error. This stands in for a census.
pub(super) const LEAST_CV: f64 = 0.001;

pub(super) const MOST_CV: f64 = 3.0;

pub(super) fn given_cv(row: Row, column: &str, value: f64) -> Result<Option<f64>> {
    let name = format!("{column}_cv");
    match row.number(&name).or(row.se(column).filter(|_| value > 0.0).map(|se| se / value)) {
        Some(cv) if cv > MOST_CV => Err(row
            .error(
                &name,
                format!("The CV is {}, which is above {MOST_CV}.", Format::Significant(3).text(cv)),
                "Give it as a fraction: 0.1 for 10%.",
            )
            .offering(
                row.table()
                    .has(&name)
                    .then(|| row.table().scaling("They are percentages", &[&name], "0.01"))
                    .into_iter()
                    .collect(),
            )),
        cv => Ok(cv.map(|cv| cv.max(LEAST_CV))),
    }
}
