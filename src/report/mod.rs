//! Estimates, tables, figures and notices as plain data.

mod check;
pub(crate) mod export;
pub(crate) mod figure;
mod findings;
mod format;
mod plausible;
pub(crate) mod published;
mod reported;
mod rounding;
pub(crate) mod sensitivity;
mod soundness;
mod standard_figures;
mod table;

pub(crate) use figure::{Axis, Datum, Figure, Layer, Tone};
pub(crate) use findings::Findings;
pub(crate) use format::{Format, chance_text};
pub(crate) use plausible::is_swamped;
pub use reported::Reported;
pub(crate) use reported::Shown;
pub(crate) use rounding::Rounding;
pub(crate) use table::{Cell, ResultTable};

use crate::choice::Choice;
use crate::handoff::Handoff;
use crate::order::Order;
use crate::question::{MOST_CHOICES, Question};
use findings::Finding;
use serde::Serialize;
use serde_json::{Map, Value};

/// The result of one analysis. It serialises to the JSON that the JavaScript API and the command give.
#[derive(Debug, Clone, Serialize)]
pub struct Report {
    method: &'static str,
    version: &'static str,
    options: Map<String, Value>,
    /// The answer in one plain sentence.
    pub summary: String,
    /// What was done, as a paragraph for a report's methods section.
    pub(crate) methods: String,
    /// Whether a question is open, so that the numbers rest on a guess.
    pub provisional: bool,
    pub estimates: Vec<Reported>,
    pub(crate) tables: Vec<ResultTable>,
    pub(crate) figures: Vec<Figure>,
    pub notices: Vec<Notice>,
    working: Vec<Step>,
    pub(crate) handoffs: Vec<Handoff>,
    #[serde(skip)]
    level: f64,
}

#[derive(Debug, Clone, Serialize)]
pub struct Notice {
    /// `warning` when the numbers may mislead, otherwise `note`.
    pub severity: &'static str,
    pub message: String,
    /// The input table whose reading this describes.
    pub(crate) table: Option<String>,
    /// In a warning, the answers to a question, with the reading in use first. In a note, a setting to try.
    pub(crate) choices: Vec<Choice>,
    #[serde(skip)]
    pub(crate) is_tentative: bool,
}

impl Notice {
    fn new(severity: &'static str, message: String) -> Self {
        Self { severity, message, table: None, choices: Vec::new(), is_tentative: false }
    }

    pub(crate) fn is_question(&self) -> bool {
        self.severity == "warning" && !self.choices.is_empty()
    }
}

/// One line of "How this was calculated", with the user's own numbers in it.
#[derive(Debug, Clone, Serialize)]
struct Step {
    text: String,
    formula: String,
}

impl Report {
    pub(crate) fn new(method: &'static str, options: Map<String, Value>, level: f64) -> Self {
        Self {
            method,
            version: env!("CARGO_PKG_VERSION"),
            options,
            summary: String::new(),
            methods: String::new(),
            provisional: false,
            estimates: Vec::new(),
            tables: Vec::new(),
            figures: Vec::new(),
            notices: Vec::new(),
            working: Vec::new(),
            handoffs: Vec::new(),
            level,
        }
    }

    pub(crate) fn add(&mut self, estimate: Reported) {
        self.estimates.push(estimate.finished(self.level));
    }

    /// The numbers on the card of the last headline with this name, for the summary to repeat.
    pub(crate) fn card(&self, name: &str) -> Shown {
        let found = self.estimates.iter().rfind(|estimate| estimate.headline && estimate.name == name);
        found.map(Reported::rounded).unwrap_or_default()
    }

    pub(crate) fn option(&self, name: &str) -> Option<&Value> {
        self.options.get(name)
    }

    /// Shown above the numbers: a reason that they may mislead.
    pub(crate) fn warn(&mut self, message: impl Into<String>) {
        self.notices.push(Notice::new("warning", message.into()));
    }

    pub(crate) fn note(&mut self, message: impl Into<String>) {
        self.notices.push(Notice::new("note", message.into()));
    }

    pub(crate) fn note_on_table(&mut self, table: &str, message: String) {
        self.notices.push(Notice { table: Some(table.into()), ..Notice::new("note", message) });
    }

    /// A note with a button. The result stands whether or not it is pressed.
    pub(crate) fn advise(&mut self, message: impl Into<String>, choice: Choice) {
        self.notices.push(Notice { choices: vec![choice], ..Notice::new("note", message.into()) });
    }

    /// A warning about how `table` was read, which keeps the result provisional until the user answers.
    pub(crate) fn ask(&mut self, table: &str, question: Question) {
        self.ask_about(Some(table), question);
    }

    /// With no table, the question is about the model.
    pub(crate) fn ask_about(&mut self, table: Option<&str>, Question { message, mut choices, is_tentative }: Question) {
        choices.truncate(MOST_CHOICES);
        if !self.notices.iter().any(|notice| notice.message == message) {
            self.notices.push(Notice {
                table: table.map(String::from),
                choices,
                is_tentative,
                ..Notice::new("warning", message)
            });
        }
    }

    /// A question that would make too many buttons waits, as a warning, until earlier ones are answered.
    pub(crate) fn ask_if_room(&mut self, table: &str, question: Question) {
        let open: usize = self.notices.iter().map(|notice| notice.choices.len()).sum();
        if open == 0 || open + question.choices.len() <= MOST_CHOICES {
            self.ask(table, question);
        } else {
            self.warn(question.message);
        }
    }

    /// Takes in what a reader finds, even if it then refuses, since the refusal offers the open questions' choices.
    pub(crate) fn hear<T>(&mut self, read: impl FnOnce(&mut Findings) -> T) -> T {
        let mut findings = Findings::default();
        let inputs = read(&mut findings);
        self.take_in(findings);
        inputs
    }

    fn take_in(&mut self, findings: Findings) {
        for finding in findings.0 {
            match finding {
                Finding::Warning(message) => self.warn(message),
                Finding::Note(message) => self.note(message),
                Finding::NoteOnTable(table, message) => self.note_on_table(&table, message),
                Finding::Question(table, question) => self.ask(&table, question),
                Finding::QuestionIfRoom(table, question) => self.ask_if_room(&table, question),
                Finding::Step(text, formula) => self.step(text, formula),
                Finding::Option(name, value) => self.resolve_option(&name, value),
                Finding::Listing(table) => self.tables.push(table),
            }
        }
    }

    /// Marks every part that can be shown or exported alone, if a question is open.
    pub(crate) fn mark_provisional(&mut self) {
        self.provisional = self.notices.iter().any(Notice::is_question);
        if self.provisional {
            self.summary.insert_str(0, "Provisional: ");
            let titles = self.tables.iter_mut().map(|table| &mut table.title);
            for title in titles.chain(self.figures.iter_mut().map(|figure| &mut figure.title)) {
                title.push_str(" (provisional)");
            }
        }
    }

    /// Adds a step of the working. The formula is plain text, and may be empty.
    pub(crate) fn step(&mut self, text: impl Into<String>, formula: impl Into<String>) {
        self.working.push(Step { text: text.into(), formula: formula.into() });
    }

    /// Records the value that the method worked out for an option left empty.
    pub(crate) fn resolve_option(&mut self, name: &str, value: impl Into<Value>) {
        self.options.insert(name.into(), value.into());
    }

    pub(crate) fn level(&self) -> f64 {
        self.level
    }

    /// The interval level as people write it, such as "95%".
    pub(crate) fn level_text(&self) -> String {
        format!("{}%", Format::Exact.text((self.level * 1e4).round() / 100.0))
    }

    pub(crate) fn with_rows(mut self) -> Self {
        self.tables.iter_mut().for_each(ResultTable::fill_rows);
        self
    }

    pub(crate) fn put_warnings_first(&mut self) {
        self.notices.order_by_key(|notice| notice.severity != "warning");
    }
}
