//! The columns of a table that are headed by ages.

use super::age::Age;
use crate::table::Table;

/// The open-ended columns that name an age, with their total ages, youngest first.
pub(crate) fn age_columns(table: &Table) -> Vec<(i32, &str)> {
    let aged = |header| Some((i32::from(Age::from_header(header)?.total), header));
    let mut columns: Vec<(i32, &str)> = table.others().into_iter().filter_map(aged).collect();
    columns.sort_unstable();
    columns
}
