//! One year's harvests and counts.

use crate::fishery::components::roles::Role;
use crate::stats::Estimate;

#[derive(Clone)]
pub(super) struct Part {
    pub name: String,
    pub role: Role,
    /// `None` when it is not known.
    pub fish: Option<Estimate>,
}

#[derive(Clone)]
pub(super) struct Ledger {
    pub year: Option<i32>,
    pub parts: Vec<Part>,
}

pub(super) fn dated(what: &str, year: Option<i32>) -> String {
    year.map_or(what.into(), |year| format!("{what} in {year}"))
}
