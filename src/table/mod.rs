//! Text or a workbook, read into typed columns. Knows no statistics.

mod date;
mod number;
mod preview;
mod read;
mod settings;
mod spec;
mod text;
mod typed;

pub(crate) use date::{Date, parse_date};
pub(crate) use number::parse_number;
pub(crate) use preview::Preview;
pub(crate) use read::{preview, read};
pub(crate) use settings::Settings;
pub(crate) use spec::{ColumnSpec, Kind, TableSpec};
pub(crate) use text::decode;
pub(crate) use typed::{Row, Table};
