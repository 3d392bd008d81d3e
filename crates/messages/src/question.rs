//! What is put to the user when the values leave more than one reading standing.

use crate::choice::Choice;

/// More buttons than this are a list, which the page's pickers serve better.
pub const MOST_CHOICES: usize = 12;

#[derive(Debug, Clone)]
pub struct Question {
    pub message: String,
    /// The first is the reading in use, as the setting that confirms it. Each must close the question.
    pub choices: Vec<Choice>,
    /// The other choices are only what might be, so those that change nothing or are refused need not be offered.
    pub is_tentative: bool,
}

impl Question {
    pub fn new(message: impl Into<String>, choices: Vec<Choice>) -> Self {
        Self { message: message.into(), choices, is_tentative: false }
    }

    /// With the table named, since a method may take several.
    pub fn about(table: &str, message: &str, choices: Vec<Choice>) -> Self {
        Self::new(format!("Table \"{table}\": {message}"), choices)
    }
}
