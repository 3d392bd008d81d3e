//! Columns of fish by age.

use crate::table::Table;

/// The open-ended columns that name an age, with their total ages, youngest first.
pub(crate) fn columns(table: &Table) -> Vec<(i32, &str)> {
    let mut columns: Vec<(i32, &str)> =
        table.others().into_iter().filter_map(|header| Some((total_age(header)?, header))).collect();
    columns.sort_unstable();
    columns
}

/// "age5", "A5" and the European "1.3" are all five years from spawning to return.
fn total_age(header: &str) -> Option<i32> {
    let lower = header.to_lowercase();
    let age =
        lower.strip_prefix("age").or(lower.strip_prefix('a')).unwrap_or(&lower).trim_matches([' ', '_', '-', '.']);
    let years = |text: &str| text.parse::<u8>().ok().map(i32::from);
    match age.split_once('.') {
        Some((freshwater, ocean)) => Some(years(freshwater)? + years(ocean)? + 1),
        None => years(age),
    }
}
