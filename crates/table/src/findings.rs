//! What the reader guessed, left out or could not read.

use crate::preview::{LeftOut, Picker, Preview, Problem};
use crate::settings::line_list;
use crate::trace::Traced;
use messages::choice::Choice;
use messages::error::{Error, quoted};
use messages::question::Question;
use messages::text::sentence_list;
use std::collections::BTreeMap;

const MOST_PROBLEMS: usize = 200;

#[derive(Clone)]
pub(crate) struct Findings {
    pub table: &'static str,
    pub preview: Preview,
    /// The first problem, which is the one that stops a run.
    pub error: Option<Error>,
    /// Guesses that would change the numbers if wrong, and that nothing in the table confirms.
    pub warnings: Vec<String>,
    pub questions: Vec<Question>,
    /// Filled in only if it is asked for, by being given.
    pub trace: Option<Vec<Traced>>,
    /// Where a long table is made wide, the columns of the grid that say what the value in their row is.
    pub labelling: Vec<usize>,
    /// The rows left out for each reason, as the report lists them.
    dropped: BTreeMap<&'static str, Vec<String>>,
}

impl Findings {
    pub fn new(table: &'static str) -> Self {
        Self {
            table,
            preview: Preview::default(),
            error: None,
            warnings: Vec::new(),
            questions: Vec::new(),
            trace: None,
            labelling: Vec::new(),
            dropped: BTreeMap::new(),
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.preview.notes.push(note.into());
    }

    /// Rows and columns are counted from 0 here.
    pub fn problem(&mut self, row: Option<usize>, column: Option<usize>, error: Error) {
        let error = row.into_iter().fold(error.in_table(self.table), |error, row| error.at_row(row + 1));
        if self.preview.problems.len() < MOST_PROBLEMS {
            self.preview.problems.push(Problem { row: row.map(|row| row + 1), column, message: error.to_string() });
        }
        self.error.get_or_insert(error);
    }

    pub fn is_full(&self) -> bool {
        self.preview.problems.len() >= MOST_PROBLEMS
    }

    pub fn leave_out(&mut self, row: usize, reason: &'static str, label: Option<&str>) {
        self.preview.left_out.push(LeftOut { row: row + 1, reason });
        let label = label.map(|label| format!(" ({})", quoted(label))).unwrap_or_default();
        self.dropped.entry(reason).or_default().push(format!("{}{label}", row + 1));
    }

    /// The full name of one of this table's settings.
    pub fn option(&self, setting: &str) -> String {
        format!("{}.{setting}", self.table)
    }

    /// A choice that gives one of this table's settings a value.
    pub fn choice(&self, label: impl Into<String>, setting: &str, value: &str) -> Choice {
        Choice::setting(label, &self.option(setting), value)
    }

    /// The first choice is the reading in use.
    pub fn ask(&mut self, message: &str, choices: Vec<Choice>) {
        self.questions.push(Question::about(self.table, message, choices));
    }

    pub fn offer(&mut self, setting: &str, title: &str, choices: &[(&str, &str)], chosen: Option<&str>) {
        self.preview.choices.push(Picker {
            option: self.option(setting),
            title: title.into(),
            choices: choices.iter().map(|(value, label)| ((*value).into(), (*label).into())).collect(),
            chosen: chosen.map(String::from),
        });
    }

    /// Shows in the preview what became of these columns of the grid.
    pub fn account_for(&mut self, columns: &[usize], reason: &str) {
        for column in columns {
            self.preview.columns[*column].reason = Some(reason.into());
        }
    }

    /// The guesses and the rows left out, for the report.
    pub fn sentences(&self) -> Vec<String> {
        let dropped = self.dropped.iter().map(|(reason, rows)| {
            let noun = if rows.len() == 1 { "row" } else { "rows" };
            format!("Left out as {reason}: {noun} {}.", sentence_list(rows))
        });
        self.preview.notes.iter().cloned().chain(dropped).collect()
    }
}

/// As `line_list`, from rows counted from 0.
pub(crate) fn row_list(rows: &[usize]) -> String {
    line_list(&rows.iter().map(|row| row + 1).collect::<Vec<_>>())
}
