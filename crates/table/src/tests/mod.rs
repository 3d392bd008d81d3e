//! The reader against small specs of its own, so that these tests do not move with the methods.

mod forms;
mod layouts;
mod properties;
mod workbooks;

use super::{ColumnSpec, Concept, Kind, Lexicon, Nature, Preview, Settings, Table, TableSpec};
use messages::error::Result;

const CATCH: &Concept = &Concept::new("catch", Nature::Amount, "harvest, catch");
static LEXICON: Lexicon = Lexicon::new(&[CATCH], &["year yr"], "number no of fish estimated in thousand million");

const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "");
const HARVEST: ColumnSpec = ColumnSpec::new("harvest", Kind::Amount, "").uncertain().means(&[CATCH]);

const ANNUAL: TableSpec = TableSpec::new(
    &LEXICON,
    "t",
    "",
    "",
    &[
        YEAR,
        HARVEST,
        ColumnSpec::new("rate", Kind::Proportion, "").optional().uncertain(),
        ColumnSpec::new("site", Kind::Text, "").optional(),
    ],
)
.unique(&["year", "site"]);
const OPEN: TableSpec =
    TableSpec::new(&LEXICON, "t", "", "", &[YEAR]).others(ColumnSpec::new("index", Kind::Amount, ""));
const DAILY: TableSpec = TableSpec::new(
    &LEXICON,
    "t",
    "",
    "",
    &[ColumnSpec::new("date", Kind::Date, ""), YEAR.optional(), ColumnSpec::new("count", Kind::Count, "")],
);

type Options<'a> = &'a [(&'a str, &'a str)];

fn settings(options: Options) -> Result<Settings> {
    Settings::from_options("t", &options.iter().map(|(name, value)| (format!("t.{name}"), (*value).into())).collect())
}

fn read(spec: &TableSpec, data: impl AsRef<[u8]>, options: Options) -> Result<Table> {
    super::read(spec, data.as_ref(), &settings(options)?, &|_, _| None)
}

fn preview(spec: &TableSpec, data: impl AsRef<[u8]>, options: Options) -> Preview {
    super::preview(spec, data.as_ref(), &settings(options).unwrap(), &|_, _| None)
}

/// These columns, with commas between cells and semicolons between rows.
fn cells(table: &Table, columns: &str) -> String {
    let row = |row: super::Row| columns.split(',').map(|column| row.key(column)).collect::<Vec<_>>().join(",");
    table.rows().map(row).collect::<Vec<_>>().join(";")
}

/// The data reads as `expected`, and so does the page's grid of it, with the same row numbers.
#[track_caller]
fn assert_reads(spec: &TableSpec, data: impl AsRef<[u8]>, options: Options, columns: &str, expected: &str) -> Table {
    let shown = String::from_utf8_lossy(data.as_ref()).into_owned();
    let grid = preview(spec, &data, options).grid;
    let table = read(spec, &data, options).unwrap_or_else(|error| panic!("{error}\n{shown}\n{grid:?}"));
    assert_eq!(cells(&table, columns), expected, "{shown}\n{grid:?}");
    let again = read(spec, &grid, options).unwrap_or_else(|error| panic!("{error}\n{grid:?}"));
    assert_eq!((cells(&again, columns).as_str(), &again.lines), (expected, &table.lines), "{grid:?}");
    table
}
