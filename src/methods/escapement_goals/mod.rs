//! What the spawner–recruit methods share: the curve, its posterior, and the report of a goal.

pub(super) mod analysis;
pub(super) mod autoregression;
pub(super) mod chains;
pub(super) mod curve;
pub(super) mod figures;
pub(super) mod options;
pub(super) mod process;
pub(super) mod quantity;
pub(super) mod results;
pub(super) mod scenarios;
mod yields;

use super::age_composition::age::Age;
use crate::table::Table;

/// The open-ended columns that name an age, with their total ages, youngest first.
pub(super) fn age_columns(table: &Table) -> Vec<(i32, &str)> {
    let aged = |header| Some((i32::from(Age::from_header(header)?.total), header));
    let mut columns: Vec<(i32, &str)> = table.others().into_iter().filter_map(aged).collect();
    columns.sort_unstable();
    columns
}
