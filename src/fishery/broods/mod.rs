//! Tables of returns by age: which broods are unfinished, and whether the rows are broods or calendar years.

pub(crate) mod reviews;
mod unfinished;
pub(crate) mod years;

pub(crate) use unfinished::{Returns, ZEROS, check_last_total};
