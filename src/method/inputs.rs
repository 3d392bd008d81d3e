use super::options::Options;
use super::spec::Method;
use crate::error::{Error, Result};
use crate::host::Host;
use crate::kept::Kept;
use serde_json::{Map, Value};
use std::cell::RefCell;
use std::rc::Rc;
use table::{Excerpt, Table};

/// What a method read of a raw table.
pub(crate) struct FileRead {
    pub table: &'static str,
    /// All the cells, where they came from a workbook or from HTML.
    pub sheet: Option<String>,
    pub excerpt: Excerpt,
    /// The same for files that give the method the same.
    pub digest: u64,
}

/// Everything a method is given.
pub(crate) struct Inputs<'a> {
    pub method: &'static Method,
    pub tables: Vec<Table>,
    /// The bytes of the tables declared `raw`.
    pub files: Vec<(&'static str, &'a [u8])>,
    /// Given only when the tables are being cut down for sharing.
    pub files_read: Option<RefCell<Vec<FileRead>>>,
    pub options: Options,
    pub host: &'a Host<'a>,
    pub kept: &'a Kept,
    /// The options as the user gave them.
    pub given: &'a Map<String, Value>,
}

impl Inputs<'_> {
    /// A table that this run cannot do without.
    pub fn table(&self, name: &str) -> Result<&Table> {
        self.optional(name).ok_or_else(|| self.missing(name))
    }

    pub fn optional(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name() == name)
    }

    /// A raw table that this run cannot do without.
    pub fn file(&self, name: &str) -> Result<&[u8]> {
        self.optional_file(name).ok_or_else(|| self.missing(name))
    }

    pub fn optional_file(&self, name: &str) -> Option<&[u8]> {
        self.files.iter().find(|(file, _)| *file == name).map(|(_, data)| *data)
    }

    /// Says what was read of a raw table. Nothing of one goes into a link or an export without this.
    pub fn has_read(&self, file: impl FnOnce() -> FileRead) {
        if let Some(files) = &self.files_read {
            files.borrow_mut().push(file());
        }
    }

    pub fn level(&self) -> f64 {
        self.options.number("level")
    }

    /// For methods that declare `OptionSpec::SEED`.
    pub fn seed(&self) -> u64 {
        self.options.number("seed") as u64
    }

    /// The result of `work`, or of the same work in the last run. It must not depend on any option that `redraws`.
    pub fn recall<T: 'static>(&self, name: &str, work: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        self.kept.recall(format!("{name} {}", self.method.fitting(self.given)), work)
    }

    fn missing(&self, name: &str) -> Error {
        self.method.tables.iter().find(|spec| spec.name == name).expect("a declared table").missing()
    }
}
