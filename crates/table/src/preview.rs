//! How a table was understood, for the page's grid.

use serde::Serialize;

#[derive(Debug, Clone, Default, Serialize)]
pub struct Preview {
    /// Every row as the user gave it, one to a line, with tabs between cells. Line n is the row that messages call n.
    /// The page edits cells in this text and hands it back as the table, so it must read the same as the original.
    pub grid: String,
    /// False for a raw table, whose `grid` holds only its first lines.
    pub editable: bool,
    pub header_rows: Vec<usize>,
    /// One for each column of the grid.
    pub columns: Vec<ColumnUse>,
    pub left_out: Vec<LeftOut>,
    /// Each guess, in a sentence.
    pub notes: Vec<String>,
    pub choices: Vec<Picker>,
    pub problems: Vec<Problem>,
}

impl Preview {
    /// The reading in use, for one of the table's settings.
    pub fn chosen(&self, setting: &str) -> Option<&str> {
        let is_it = |choice: &&Picker| choice.option.split_once('.').is_some_and(|(_, own)| own == setting);
        self.choices.iter().find(is_it)?.chosen.as_deref()
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct ColumnUse {
    pub header: String,
    /// The name that the method knows it by, or `None` when it is not used.
    pub name: Option<String>,
    /// Whether it is one of the open-ended columns.
    pub other: bool,
    /// Why a column that is not used is left out, or what else it serves for.
    pub reason: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct LeftOut {
    pub row: usize,
    pub reason: &'static str,
}

/// A reading that the user can, or must, settle by setting `option`.
#[derive(Debug, Clone, Serialize)]
pub struct Picker {
    pub option: String,
    pub title: String,
    /// `(value, label)`.
    pub choices: Vec<(String, String)>,
    /// `None` while the table is ambiguous.
    pub chosen: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Problem {
    pub row: Option<usize>,
    /// Counted from 0 across the grid.
    pub column: Option<usize>,
    pub message: String,
}
