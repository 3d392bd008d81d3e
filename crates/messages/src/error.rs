use crate::choice::Choice;
use crate::question::MOST_CHOICES;
use serde::Serialize;
use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

/// What is wrong with the input, where it is, and what to do about it. `Display` gives all three.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Default, Serialize)]
struct Details {
    problem: String,
    remedy: String,
    table: Option<String>,
    /// Counted as a spreadsheet or editor would, so a header in the first line is row 1.
    row: Option<usize>,
    column: Option<String>,
    option: Option<String>,
    /// The settings that would settle it.
    choices: Vec<Choice>,
}

// These are for Fishwheel's own crates.
#[doc(hidden)]
impl Error {
    /// Both parts are whole sentences.
    pub fn new(problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Box::new(Details { problem: problem.into(), remedy: remedy.into(), ..Details::default() }))
    }

    pub fn in_table(mut self, table: &str) -> Self {
        self.0.table = Some(table.into());
        self
    }

    pub fn at_row(mut self, row: usize) -> Self {
        self.0.row = Some(row);
        self
    }

    pub fn in_column(mut self, column: &str) -> Self {
        self.0.column = Some(column.into());
        self
    }

    pub fn for_option(mut self, option: &str) -> Self {
        self.0.option = Some(option.into());
        self
    }

    pub fn offering(mut self, choices: Vec<Choice>) -> Self {
        for choice in choices {
            if self.0.choices.len() < MOST_CHOICES && !self.0.choices.contains(&choice) {
                self.0.choices.push(choice);
            }
        }
        self
    }

    pub fn option(&self) -> Option<&str> {
        self.0.option.as_deref()
    }

    pub fn row(&self) -> Option<usize> {
        self.0.row
    }

    /// The table that the choices are about, and the choices.
    pub fn choices_mut(&mut self) -> (Option<&str>, &mut Vec<Choice>) {
        (self.0.table.as_deref(), &mut self.0.choices)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Details { problem, remedy, table, row, column, option, .. } = &*self.0;
        let parts = [
            table.as_ref().map(|name| format!("table \"{name}\"")),
            row.map(|row| format!("row {row}")),
            column.as_ref().map(|name| format!("column \"{name}\"")),
            option.as_ref().map(|name| format!("option \"{name}\"")),
        ];
        let place: Vec<String> = parts.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(f, "In {}: ", place.join(", "))?;
        }
        write!(f, "{problem} {remedy}")
    }
}

impl std::error::Error for Error {}

/// The user's text in quotes, cut short so that one huge cell cannot flood a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
