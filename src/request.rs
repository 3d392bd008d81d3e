use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// A method's name with its tables and options.
#[derive(Debug, Clone)]
pub struct Request {
    pub(crate) method: String,
    pub(crate) tables: BTreeMap<String, Vec<u8>>,
    pub(crate) options: Map<String, Value>,
}

impl Request {
    pub fn new(method: &str) -> Self {
        Self { method: method.into(), tables: BTreeMap::new(), options: Map::new() }
    }

    /// Adds a table, as text or as the bytes of a file.
    #[must_use]
    pub fn table(mut self, name: &str, data: impl Into<Vec<u8>>) -> Self {
        self.tables.insert(name.into(), data.into());
        self
    }

    /// Sets an option. Numbers and booleans may also be given as text.
    #[must_use]
    pub fn option(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.options.insert(name.into(), value.into());
        self
    }
}
