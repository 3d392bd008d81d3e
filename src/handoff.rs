//! A result made ready as another method's input.

use crate::text::join_rows;
use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// The page offers it as a button.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Handoff {
    pub label: String,
    pub method: &'static str,
    pub tables: BTreeMap<&'static str, String>,
    pub options: Map<String, Value>,
    /// Whether the method's other tables and options stay as the user has them.
    pub merge: bool,
}

impl Handoff {
    pub fn new(label: impl Into<String>, method: &'static str) -> Self {
        Self { label: label.into(), method, tables: BTreeMap::new(), options: Map::new(), merge: false }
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
