//! From a grid to records, however they were laid out.

pub(crate) mod calendar;
pub(crate) mod frame;
pub(crate) mod header;
pub(crate) mod labels;
pub(crate) mod orientation;
pub(crate) mod row_sums;
pub(crate) mod rows;
pub(crate) mod select;
pub(crate) mod spread;
pub(crate) mod stack;
pub(crate) mod totals;
pub(crate) mod units;
