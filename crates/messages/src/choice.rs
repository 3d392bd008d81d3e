//! An answer to a question or a refusal, as the settings that give it.

use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// The page offers it as a button, and the command as flags.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Choice {
    pub label: String,
    /// Empty for the method being run, until the engine fills it in.
    pub method: &'static str,
    pub tables: BTreeMap<&'static str, String>,
    pub options: Map<String, Value>,
    /// Whether the method's other tables and options stay as the user has them.
    pub merge: bool,
    /// The table in question is to become this table of `method`. The engine copies it.
    #[serde(skip)]
    pub moves_to: Option<&'static str>,
}

impl Choice {
    /// One that will set options of the method being run.
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            method: "",
            tables: BTreeMap::new(),
            options: Map::new(),
            merge: true,
            moves_to: None,
        }
    }

    pub fn setting(label: impl Into<String>, option: &str, value: impl Into<Value>) -> Self {
        Self::new(label).option(option, value)
    }

    /// Takes the table in question to the method that it suits.
    pub fn moving(label: impl Into<String>, method: &'static str, table: &'static str) -> Self {
        Self { method, merge: false, moves_to: Some(table), ..Self::new(label) }
    }

    pub fn option(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.options.insert(name.into(), value.into());
        self
    }
}
