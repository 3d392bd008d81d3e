//! A table as a method sees it.

use super::Date;
use crate::error::{Error, Result, quoted};
use crate::report::sentence_list;
use crate::stats::Estimate;
use std::cell::Cell;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Value {
    Missing,
    Number { value: f64, rounding: f64 },
    Text(String),
    Dates(Date, Date),
}

#[derive(Debug)]
pub(super) struct Column {
    pub name: String,
    pub header: String,
    pub other: bool,
    pub values: Vec<Value>,
    pub used: Cell<bool>,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub(super) name: &'static str,
    pub(super) columns: Vec<Column>,
    /// Each row's number in what the user gave.
    pub(super) lines: Vec<usize>,
    pub(super) unknown_headers: Vec<String>,
}

impl Table {
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// There is always at least one.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + DoubleEndedIterator + Clone {
        (0..self.lines.len()).map(|index| Row { table: self, index })
    }

    pub fn has(&self, column: &str) -> bool {
        self.column(column).is_some()
    }

    /// The names of the open-ended columns, without their SE, CV, variance and `published_` columns.
    pub fn others(&self) -> Vec<&str> {
        self.columns.iter().filter(|column| column.other).map(|column| column.name.as_str()).collect()
    }

    pub fn error(&self, problem: impl Into<String>, remedy: impl Into<String>) -> Error {
        Error::new(problem, remedy).in_table(self.name)
    }

    /// Guesses, rows left out, and columns that the method never looked at. Call it after the method has run.
    pub fn notes(&self) -> Vec<String> {
        let unread = self.columns.iter().filter(|column| !column.used.get()).map(|column| &column.header);
        let unused = sentence_list(unread.chain(&self.unknown_headers).map(|header| quoted(header)));
        if unused.is_empty() {
            Vec::new()
        } else {
            vec![format!("Columns not used in table \"{}\": {unused}.", self.name)]
        }
    }

    fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }
}

/// One row. A blank cell and an absent column both give `None`.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    table: &'a Table,
    index: usize,
}

impl<'a> Row<'a> {
    pub fn table(self) -> &'a Table {
        self.table
    }

    /// The row's number as the user sees it.
    pub fn line(self) -> usize {
        self.table.lines[self.index]
    }

    pub fn number(self, column: &str) -> Option<f64> {
        if let Value::Number { value, .. } = self.value(column) { Some(*value) } else { None }
    }

    pub fn year(self, column: &str) -> Option<i32> {
        self.number(column).map(|year| year as i32)
    }

    pub fn text(self, column: &str) -> Option<&'a str> {
        if let Value::Text(text) = self.value(column) { Some(text) } else { None }
    }

    /// The first and last day, which are the same for a single date.
    pub fn dates(self, column: &str) -> Option<(Date, Date)> {
        if let Value::Dates(first, last) = self.value(column) { Some((*first, *last)) } else { None }
    }

    /// The standard error of an `uncertain` column, however it was given.
    pub fn se(self, column: &str) -> Option<f64> {
        let given = |suffix: &str| self.number(&format!("{column}_{suffix}"));
        given("se")
            .or_else(|| given("variance").map(f64::sqrt))
            .or_else(|| Some(given("cv")? * self.number(column)?.abs()))
    }

    /// The cell as a new independent input, with its standard error (zero if none is given) and its rounding.
    pub fn estimate(self, column: &str, label: &str) -> Option<Estimate> {
        let Value::Number { value, rounding } = self.value(column) else { return None };
        Some(Estimate::printed(label, *value, self.se(column).unwrap_or(0.0), *rounding))
    }

    /// A cell that must be filled: `row.need("examined", Row::number)?`.
    pub fn need<T>(self, column: &str, read: impl FnOnce(Self, &str) -> Option<T>) -> Result<T> {
        read(self, column).ok_or_else(|| match self.table.column(column) {
            Some(_) => self.error(column, "The cell is empty.", "Fill it in, or remove the row."),
            None => self.error(column, "The column is missing.", "Add it, or choose which column holds it."),
        })
    }

    /// An error at this row, naming the column by the user's own header.
    pub fn error(self, column: &str, problem: impl Into<String>, remedy: impl Into<String>) -> Error {
        let header = self.table.column(column).map_or(column, |column| &column.header);
        self.table.error(problem, remedy).at_row(self.line()).in_column(header)
    }

    fn value(self, column: &str) -> &'a Value {
        self.table.column(column).map_or(&Value::Missing, |column| {
            column.used.set(true);
            &column.values[self.index]
        })
    }
}
