//! Text or a workbook, read into typed columns. Knows no statistics.
//!
//! `source` turns bytes into a grid of cells. `header` and `rows` find the table in the grid, `frame` turns it to one
//! record a row, `assign` names its columns, and `cells` parses them. Each step tells `findings` what it guessed.

mod assign;
mod cells;
mod conventions;
mod date;
mod findings;
mod frame;
mod grid;
mod header;
mod names;
mod number;
mod preview;
mod read;
mod rows;
mod settings;
mod source;
mod spec;
#[cfg(test)]
mod tests;
mod typed;

pub(crate) use date::{Date, parse_date};
pub(crate) use number::{Printed, parse_number, parse_printed};
pub(crate) use preview::Preview;
pub(crate) use read::{as_text, preview, read};
pub(crate) use settings::Settings;
pub(crate) use source::decode;
pub(crate) use spec::{ColumnSpec, Kind, TableSpec};
pub(crate) use typed::{Row, Table};
