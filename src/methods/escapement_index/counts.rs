//! The table of years by streams.

pub(super) struct Counts<'a> {
    /// In order, and only those with a count.
    pub years: Vec<i32>,
    pub streams: Vec<&'a str>,
    /// By year, then stream.
    pub fish: Vec<Vec<Option<f64>>>,
    /// Of each year's sum, from the errors given with its counts.
    pub ses: Vec<f64>,
}
