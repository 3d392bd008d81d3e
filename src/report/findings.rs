//! What reading found, as data. A reader is given this and never the report, which takes it in afterwards.

use super::table::ResultTable;
use crate::question::Question;
use serde_json::Value;

pub(super) enum Finding {
    Warning(String),
    Note(String),
    NoteOnTable(String, String),
    Question(String, Question),
    QuestionIfRoom(String, Question),
    Step(String, String),
    Option(String, Value),
    Listing(ResultTable),
}

/// Each becomes what the report's function of the same name adds.
#[derive(Default)]
pub(crate) struct Findings(pub(super) Vec<Finding>);

impl Findings {
    pub fn warn(&mut self, message: impl Into<String>) {
        self.0.push(Finding::Warning(message.into()));
    }

    pub fn note(&mut self, message: impl Into<String>) {
        self.0.push(Finding::Note(message.into()));
    }

    pub fn note_on_table(&mut self, table: &str, message: String) {
        self.0.push(Finding::NoteOnTable(table.into(), message));
    }

    pub fn ask(&mut self, table: &str, question: Question) {
        self.0.push(Finding::Question(table.into(), question));
    }

    pub fn ask_if_room(&mut self, table: &str, question: Question) {
        self.0.push(Finding::QuestionIfRoom(table.into(), question));
    }

    pub fn step(&mut self, text: impl Into<String>, formula: impl Into<String>) {
        self.0.push(Finding::Step(text.into(), formula.into()));
    }

    pub fn resolve_option(&mut self, name: &str, value: impl Into<Value>) {
        self.0.push(Finding::Option(name.into(), value.into()));
    }

    /// A finding too long for a sentence.
    pub fn list(&mut self, table: ResultTable) {
        self.0.push(Finding::Listing(table));
    }
}
