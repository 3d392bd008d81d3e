//! Daily series of counts or CPUE.

pub(crate) mod calendar;
pub(crate) mod columns;
pub(crate) mod gaps;
pub(crate) mod hindcast;
pub(crate) mod read;
pub(crate) mod season;
pub(crate) mod series;
pub(crate) mod zeros;
