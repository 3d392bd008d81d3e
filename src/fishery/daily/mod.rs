//! Daily series of counts or CPUE.

pub(crate) mod calendar;
mod columns;
pub(crate) mod hindcast;
pub(crate) mod read;
pub(crate) mod season;
pub(crate) mod series;
