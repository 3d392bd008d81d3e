//! What a method expects of a table.

use crate::error::Error;
use serde::Serialize;

type Text = &'static str;

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct TableSpec {
    pub name: Text,
    pub title: Text,
    pub help: Text,
    pub required: bool,
    pub columns: &'static [ColumnSpec],
    /// Open-ended columns, such as one for each index or age, which keep the user's headers as their names.
    pub others: Option<ColumnSpec>,
    /// No two rows may agree in all of these columns. A column that is absent is passed over.
    pub unique: &'static [Text],
    /// The page offers these columns as a simple form while the table has at most one row.
    pub form: &'static [Text],
    /// The method is given the bytes, for formats that are not one plain table.
    pub raw: bool,
    /// Each row is something that the user names, so one called "total" or "mean" is data.
    #[serde(skip)]
    pub named_rows: bool,
}

impl TableSpec {
    pub const fn new(name: Text, title: Text, help: Text, columns: &'static [ColumnSpec]) -> Self {
        Self {
            name,
            title,
            help,
            required: true,
            columns,
            others: None,
            unique: &[],
            form: &[],
            raw: false,
            named_rows: false,
        }
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// The spec's name says what such a column is, as in "index".
    pub const fn others(self, others: ColumnSpec) -> Self {
        Self { others: Some(others), ..self }
    }

    pub const fn unique(self, unique: &'static [Text]) -> Self {
        Self { unique, ..self }
    }

    pub const fn form(self, form: &'static [Text]) -> Self {
        Self { form, ..self }
    }

    pub const fn raw(self) -> Self {
        Self { raw: true, ..self }
    }

    pub const fn named_rows(self) -> Self {
        Self { named_rows: true, ..self }
    }

    pub fn missing(&self) -> Error {
        Error::new("The table is missing or empty.", format!("Paste it in or give its file. {}", self.help))
            .in_table(self.name)
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct ColumnSpec {
    pub name: Text,
    pub help: Text,
    pub kind: Kind,
    /// The column must be there. Its cells may still be blank: see `Row::need`.
    pub required: bool,
    /// Other headers that people give it. Case, spaces and punctuation do not matter.
    pub synonyms: &'static [Text],
    /// It may come with `name_se`, `name_cv` or `name_variance`: see `Row::se`.
    pub uncertain: bool,
}

impl ColumnSpec {
    pub const fn new(name: Text, kind: Kind, help: Text) -> Self {
        Self { name, help, kind, required: true, synonyms: &[], uncertain: false }
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    pub const fn also(self, synonyms: &'static [Text]) -> Self {
        Self { synonyms, ..self }
    }

    pub const fn uncertain(self) -> Self {
        Self { uncertain: true, ..self }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Kind {
    Text,
    Year,
    /// A date, or a range of dates.
    Date,
    /// Counted exactly: a whole number, zero or more, with no rounding.
    Count,
    /// Zero or more, and perhaps rounded for print.
    Amount,
    /// From 0 to 1, or a percentage.
    Proportion,
    /// Of either sign.
    Number,
}

impl Kind {
    pub(super) fn takes_percentages(self) -> bool {
        matches!(self, Self::Proportion | Self::Number)
    }

    pub(super) fn is_numeric(self) -> bool {
        !matches!(self, Self::Text | Self::Date)
    }
}
