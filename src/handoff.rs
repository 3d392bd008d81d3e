//! A request made ready for the user to take up: a result as another method's input, or an answer to a question.

use crate::text::join_rows;
use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// The page offers it as a button.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Handoff {
    pub label: String,
    /// Empty in a choice for the method being run, until the engine fills it in.
    pub method: &'static str,
    pub tables: BTreeMap<&'static str, String>,
    pub options: Map<String, Value>,
    /// Whether the method's other tables and options stay as the user has them.
    pub merge: bool,
    /// The table in question is to become this table of `method`. The engine copies it.
    #[serde(skip)]
    pub moves_to: Option<&'static str>,
}

impl Handoff {
    pub fn new(label: impl Into<String>, method: &'static str) -> Self {
        Self { label: label.into(), method, tables: BTreeMap::new(), options: Map::new(), merge: false, moves_to: None }
    }

    /// A choice that sets options of the method being run.
    pub fn choice(label: impl Into<String>) -> Self {
        Self::new(label, "").merge()
    }

    /// A choice that sets one option.
    pub fn setting(label: impl Into<String>, option: &str, value: impl Into<Value>) -> Self {
        Self::choice(label).option(option, value)
    }

    /// A choice that takes the table in question to the method that it suits.
    pub fn moving(label: impl Into<String>, method: &'static str, table: &'static str) -> Self {
        Self { moves_to: Some(table), ..Self::new(label, method) }
    }

    /// Adds a table from its rows, the header first. Write numbers with `to_string`, which keeps every digit.
    pub fn table(mut self, name: &'static str, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        self.tables.insert(name, join_rows(rows, b','));
        self
    }

    pub fn option(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.options.insert(name.into(), value.into());
        self
    }

    pub fn merge(self) -> Self {
        Self { merge: true, ..self }
    }
}
