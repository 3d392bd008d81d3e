use crate::stats::Estimate;
use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// A result made ready as input to a method, this one included. The page offers it as a button.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Handoff {
    label: String,
    method: &'static str,
    tables: BTreeMap<&'static str, String>,
    options: Map<String, Value>,
    /// Whether the method's other tables and options stay as the user has them.
    merge: bool,
}

impl Handoff {
    pub fn new(label: impl Into<String>, method: &'static str) -> Self {
        Self { label: label.into(), method, tables: BTreeMap::new(), options: Map::new(), merge: false }
    }

    /// Adds a table from its rows, the header first. Write numbers with `to_string`, which keeps every digit.
    pub fn table(mut self, name: &'static str, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        self.tables.insert(name, super::export::join_rows(rows, b','));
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

/// A value and its SE as a hand-off's cells, which are blank when it is not known.
pub(crate) fn handed(estimate: Option<&Estimate>) -> [String; 2] {
    let se = estimate.map(Estimate::se).filter(|se| *se > 0.0);
    [estimate.map(Estimate::value), se].map(|number| number.map(|number| number.to_string()).unwrap_or_default())
}
