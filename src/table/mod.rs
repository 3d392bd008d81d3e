//! Text or a workbook, read into typed columns. Knows no fish, and nothing of reports.
//!
//! `source` turns bytes into a grid of cells. `header` and `rows` find the table in the grid, and `frame` and `stack`
//! turn it to one record a row. `select` and `totals` choose the records, `assign` names the columns, and `draft` has
//! that reading tested against the values. `cells` parses them, and `repeats` looks for several series in one table.
//! Each step tells `findings` what it guessed.

mod adding;
mod assign;
mod cells;
mod conventions;
mod days;
mod doubts;
mod draft;
mod excerpt;
mod findings;
mod frame;
mod grid;
mod header;
mod labels;
mod names;
mod offers;
mod preview;
mod read;
mod repeats;
mod row_sums;
mod rows;
mod select;
mod settings;
mod source;
mod spec;
mod stack;
mod sums;
mod survey;
#[cfg(test)]
mod tests;
mod totals;
mod trace;
mod typed;

use kernels::text::{date, number};

pub(crate) use date::{Date, parse_date};
pub(crate) use draft::{Candidate, Draft, Reading, Review};
pub(crate) use excerpt::{Cutter, Excerpt, Extra, places};
pub(crate) use names::{as_year, has_word, letters, pick, words};
pub(crate) use number::{Printed, parse_number, parse_printed};
pub(crate) use preview::Preview;
pub(crate) use read::{as_text, preview, read, traced};
pub(crate) use settings::{Settings, UNCONFIRMED, items};
pub(crate) use source::{check_size, decode, is_document, is_html, is_workbook, sheet_names};
pub(crate) use spec::{ColumnSpec, Kind, LogSpec, SettingSpec, TableSpec};
pub(crate) use sums::Numbers;
pub(crate) use survey::{Basis, Survey, Surveyed};
pub(crate) use trace::Traced;
pub(crate) use typed::{Row, Table};
