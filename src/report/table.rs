use super::format::Format;
use super::plausible::bounded;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A table of results: unrounded values for programs and spreadsheets, and the same cells as text for people.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct ResultTable {
    pub name: String,
    pub title: String,
    pub note: String,
    pub columns: Vec<String>,
    /// Each cell is a number, text or null.
    pub rows: Vec<Vec<Value>>,
    /// Empty in a table that is only for download.
    pub display: Vec<Vec<String>>,
    /// The page keeps it closed until asked.
    pub folded: bool,
    /// The cells of a table that is only for download, column by column, until they are made into `rows`.
    #[serde(skip)]
    pub numbers: Vec<f64>,
}

pub(crate) enum Cell {
    Number(f64, Format),
    Text(String),
    Empty,
}

impl Format {
    /// A missing or non-finite value gives a cell with no number.
    pub fn cell(self, value: impl Into<Option<f64>>) -> Cell {
        Cell::Number(bounded(value.into().unwrap_or(f64::NAN), self), self)
    }
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }
}

impl ResultTable {
    pub fn new(name: &str, title: impl Into<String>, columns: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            note: String::new(),
            columns: columns.into_iter().map(|column| column.to_string()).collect(),
            rows: Vec::new(),
            display: Vec::new(),
            folded: false,
            numbers: Vec::new(),
        }
    }

    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    pub fn folded(self) -> Self {
        Self { folded: true, ..self }
    }

    /// Makes this a table of plain numbers, such as posterior draws, that is offered for download and not shown.
    pub fn download_only(self, columns: &[&[f64]]) -> Self {
        Self { numbers: columns.concat(), ..self }
    }

    pub(super) fn fill_rows(&mut self) {
        let numbers = std::mem::take(&mut self.numbers);
        let rows = numbers.len() / self.columns.len().max(1);
        self.rows.extend((0..rows).map(|row| numbers[row..].iter().step_by(rows).map(|x| Value::from(*x)).collect()));
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let (values, texts): (Vec<Value>, Vec<String>) = cells
            .into_iter()
            .map(|cell| match cell {
                Cell::Number(day, Format::Day) if day.is_finite() => {
                    (Format::Day.text(day).into(), Format::Day.text(day))
                }
                Cell::Number(value, format) => (value.into(), format.text(value)),
                Cell::Text(text) => (text.as_str().into(), text),
                Cell::Empty => (Value::Null, String::new()),
            })
            .unzip();
        debug_assert_eq!(values.len(), self.columns.len(), "a row of {} has the wrong length", self.name);
        self.rows.push(values);
        self.display.push(texts);
    }
}
