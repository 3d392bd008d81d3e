use crate::error::Result;
use serde_json::{Map, Value};

/// The user's say in how one table is read, from the options named `table.setting`.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    /// From `table.column.HEADER_OR_NUMBER`: the name that column is to have, or `ignore`.
    pub(super) columns: Vec<(String, String)>,
}

impl Settings {
    pub fn from_options(table: &str, options: &Map<String, Value>) -> Result<Self> {
        let prefix = format!("{table}.column.");
        let named = |(key, value): (&String, &Value)| Some((key.strip_prefix(&prefix)?.into(), value.as_str()?.into()));
        Ok(Self { columns: options.iter().filter_map(named).collect() })
    }
}
