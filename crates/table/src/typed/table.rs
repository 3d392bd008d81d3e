//! A table as a method sees it.

use crate::ledger::entry::Entry;
use crate::lexicon::Concept;
use crate::prove::sums::Numbers;
use crate::settings::Settings;
use crate::shape::frame::Field;
use crate::shape::labels::Label;
use crate::spec::TableSpec;
use crate::usage::{Kind, Usage};
use cells::date::{self, Date, Order};
use cells::number::Printed;
use kernels::order::Index;
use messages::error::{Error, Result, quoted};
use messages::question::Question;
use messages::text::sentence_list;
use std::cell::Cell;

#[derive(Clone, Default, PartialEq)]
pub(crate) enum Value {
    #[default]
    Missing,
    Number(Printed),
    Text(String),
    Dates(Date, Date),
}

impl Value {
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number.value) } else { None }
    }

    /// As text that is the same for equal values.
    pub fn label(&self) -> String {
        match self {
            Self::Missing => String::new(),
            Self::Number(number) => number.value.to_string(),
            Self::Text(text) => text.clone(),
            Self::Dates(first, last) if first == last => first.to_string(),
            Self::Dates(first, last) => format!("{first}–{last}"),
        }
    }
}

pub(crate) struct Column {
    pub name: String,
    pub header: String,
    /// What a setting calls it.
    pub key: String,
    pub kind: Kind,
    pub usage: Usage,
    pub values: Vec<Value>,
    /// The row that it was given in, when the table runs across the page.
    pub line: Option<usize>,
    pub used: Cell<bool>,
    /// Whether each row says "ND" or the like.
    pub missed: Vec<bool>,
}

impl Column {
    pub fn new(name: String, field: &Field, key: &str, kind: Kind, usage: Usage, values: Vec<Value>) -> Self {
        let cells = values.iter().zip(&field.entries);
        let missed =
            cells.map(|(value, cell)| *value == Value::Missing && !cells::number::is_blank(cell.text)).collect();
        Self {
            name,
            header: field.header(),
            key: key.into(),
            kind,
            usage,
            values,
            line: None,
            used: false.into(),
            missed,
        }
    }
}

pub struct Table {
    pub(crate) spec: TableSpec,
    /// With those that the reviews added.
    pub(crate) settings: Settings,
    pub(crate) columns: Vec<Column>,
    by_name: Index,
    /// Each row's number in what the user gave.
    pub(crate) lines: Vec<usize>,
    /// When the table runs across the page, what each record's column is called.
    pub(crate) across: Vec<String>,
    pub(crate) ledger: Vec<Entry>,
    pub(crate) labels: Vec<Label>,
    /// The text of each unused column that is the same in every row.
    pub(crate) constants: Vec<String>,
    /// Whether `mentions` has found what it was asked for.
    has_mentioned: Cell<bool>,
    /// The guesses made and the rows left out.
    pub(crate) readings: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) questions: Vec<Question>,
}

impl Table {
    pub(crate) fn new(spec: TableSpec, settings: Settings, lines: Vec<usize>, across: Vec<String>) -> Self {
        let (columns, by_name, ledger, labels, constants, readings, warnings, questions) = Default::default();
        Self {
            spec,
            settings,
            columns,
            by_name,
            lines,
            across,
            ledger,
            labels,
            constants,
            has_mentioned: false.into(),
            readings,
            warnings,
            questions,
        }
    }

    pub(crate) fn add(&mut self, column: Column) {
        self.by_name.insert(&column.name, self.columns.len());
        self.columns.push(column);
    }

    pub(crate) fn remove(&mut self, is_gone: &dyn Fn(&Column) -> bool) {
        self.columns.retain(|column| !is_gone(column));
        self.by_name = Index::default();
        self.columns.iter().zip(0..).for_each(|(column, at)| self.by_name.insert(&column.name, at));
    }

    pub fn name(&self) -> &'static str {
        self.spec.name
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The user's own header of a column.
    pub fn header(&self, column: &str) -> Option<&str> {
        self.column(column).map(|column| column.header.as_str())
    }

    /// Whether a setting or a review says which column this is, so that it is not to be asked about.
    pub fn is_chosen(&self, column: &str) -> bool {
        self.ledger.iter().any(|entry| entry.is_settled && entry.name() == Some(column))
    }

    /// Whether a column was made from the headers of others.
    pub fn is_stacked(&self, column: &str) -> bool {
        self.has(column) && !self.settings.gives(column) && self.ledger.iter().all(|entry| entry.name() != Some(column))
    }

    /// A column's numbers, for a test that does not count as using it.
    pub fn peek(&self, column: &str) -> Option<Numbers> {
        let printed = |value: &Value| if let Value::Number(number) = value { Some(*number) } else { None };
        Some(Numbers::new(self.column(column)?.values.iter().map(printed), 1.0))
    }

    /// One in the last digit to which any amount is given: a fish, unless the table is in larger units.
    pub fn last_digit(&self) -> f64 {
        let is_fish = |column: &&Column| column.kind.is_additive() && !matches!(column.usage, Usage::Spread(_));
        let cells = self.columns.iter().filter(is_fish).flat_map(|column| &column.values);
        let roundings =
            cells.filter_map(|value| if let Value::Number(one) = value { Some(one.rounding) } else { None });
        roundings.filter(|rounding| *rounding > 0.0).fold(1.0, |least, rounding| (2.0 * rounding).min(least))
    }

    /// Whether a header, a column that is the same throughout, or a choice of rows speaks of this.
    pub fn mentions(&self, concept: &Concept) -> bool {
        let chosen = self.settings.filters.iter().map(|(_, wanted)| wanted);
        let mut texts = self.columns.iter().map(|column| &column.header).chain(&self.constants).chain(chosen);
        let is_found = texts.any(|text| self.spec.lexicon.read(text).has(&[concept]));
        self.has_mentioned.set(self.has_mentioned.get() || is_found);
        is_found
    }

    /// Whether a column of text holds this label.
    pub fn holds(&self, column: &str, label: &str) -> Option<bool> {
        let is_it = |value: &Value| matches!(value, Value::Text(text) if text.eq_ignore_ascii_case(label));
        Some(self.column(column)?.values.iter().any(is_it))
    }

    /// There is always at least one.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + DoubleEndedIterator + Clone {
        (0..self.lines.len()).map(|index| Row { table: self, index })
    }

    pub fn has(&self, column: &str) -> bool {
        self.column(column).is_some()
    }

    /// The names of the open-ended columns, without their SE, CV, variance and `published_` columns.
    pub fn others(&self) -> Vec<&str> {
        self.columns.iter().filter(|column| column.usage == Usage::Other).map(|column| column.name.as_str()).collect()
    }

    /// The one open-ended column that means what this header would, as "Weir count" does "count".
    pub fn other_meaning(&self, header: &str) -> Option<&str> {
        let sense = self.spec.others?.sense?;
        let wanted = sense(header)?;
        let alike: Vec<&str> = self.others().into_iter().filter(|name| sense(name) == Some(wanted)).collect();
        if let [only] = alike[..] { Some(only) } else { None }
    }

    /// The names of the `published_` columns, without their standard errors and any that the method took as input.
    pub fn published(&self) -> Vec<&str> {
        let spare = |column: &Column| {
            column.usage == Usage::Declared && column.name.starts_with("published_") && !column.used.get()
        };
        let columns = self.columns.iter().filter(|column| column.usage == Usage::Published || spare(column));
        columns.map(|column| column.name.as_str()).collect()
    }

    pub fn is_covariate(&self, name: &str) -> bool {
        self.column(name).is_some_and(|column| column.usage == Usage::Covariate)
    }

    /// The columns that have no use.
    pub fn spares(&self) -> impl Iterator<Item = &Entry> + Clone {
        self.ledger.iter().filter(|entry| entry.used.is_none())
    }

    /// Guesses that would change the numbers if wrong, and that nothing in the table confirms.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    /// An estimate's key in the form that `Row::key` gives for this column, so that the two can be compared.
    pub fn key_like(&self, column: &str, key: &str) -> String {
        let dated = self
            .column(column)
            .is_some_and(|column| column.values.iter().take(50).any(|value| matches!(value, Value::Dates(..))));
        let dates = dated.then(|| date::range(key, Order::MonthFirst)).flatten();
        dates.map_or(key.into(), |(first, last)| Value::Dates(first, last).label()).to_lowercase()
    }

    pub fn error(&self, problem: impl Into<String>, remedy: impl Into<String>) -> Error {
        Error::new(problem, remedy).in_table(self.name())
    }

    /// Guesses, rows left out, and columns that the method never looked at. Call it after the method has run.
    pub fn notes(&self) -> Vec<String> {
        let unread = self.columns.iter().filter(|column| !column.used.get()).map(|column| &column.header);
        let unused = sentence_list(unread.chain(self.spares().map(|spare| &spare.header)).map(|header| quoted(header)));
        let unused = (!unused.is_empty()).then(|| format!("Columns not used in table \"{}\": {unused}.", self.name()));
        self.readings.iter().map(|reading| format!("Table \"{}\": {reading}", self.name())).chain(unused).collect()
    }

    /// What a setting calls each column that the method never looked at. Call it after the method has run.
    pub fn unread_keys(&self) -> Vec<&str> {
        let is_read = |key: &&str| self.columns.iter().any(|column| column.key == *key && column.used.get());
        self.columns.iter().map(|column| column.key.as_str()).filter(|key| !is_read(key)).collect()
    }

    /// Text that is the same for tables that give a method the same values.
    pub fn contents(&self, only_read: bool) -> String {
        let mut text = format!("\n{} {}", self.name(), self.has_mentioned.get());
        for column in self.columns.iter().filter(|column| column.used.get() || !only_read) {
            // A column with no header is called by its number, which a cut changes.
            text.extend(["\n", column.name.strip_prefix("Column ").map_or(&column.name, |_| "")]);
            for (at, value) in column.values.iter().enumerate() {
                text.extend([if column.missed.get(at) == Some(&true) { "\t-" } else { "\t" }, &value.label()]);
            }
        }
        text
    }

    pub(crate) fn column(&self, name: &str) -> Option<&Column> {
        self.by_name.get(name).map(|index| &self.columns[index])
    }
}

/// One row. A blank cell and an absent column both give `None`.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    pub(crate) index: usize,
}

impl<'a> Row<'a> {
    pub fn table(self) -> &'a Table {
        self.table
    }

    /// Whether two rows of one table are the same.
    pub fn is(self, other: Self) -> bool {
        self.index == other.index
    }

    /// The row's number as the user sees it.
    pub fn line(self) -> usize {
        self.table.lines[self.index]
    }

    pub fn number(self, column: &str) -> Option<f64> {
        self.printed(column).map(|number| number.value)
    }

    pub fn printed(self, column: &str) -> Option<Printed> {
        if let Value::Number(number) = self.value(column) { Some(*number) } else { None }
    }

    /// Whether the cell says that there was no count. A blank may mean that, or no fish.
    pub fn is_missed(self, column: &str) -> bool {
        self.table.column(column).is_some_and(|column| column.missed.get(self.index) == Some(&true))
    }

    /// A cell of any kind as lower-case text, for matching with an estimate's key. A blank gives an empty text.
    pub fn key(self, column: &str) -> String {
        self.value(column).label().to_lowercase()
    }

    pub fn year(self, column: &str) -> Option<i32> {
        self.number(column).map(|year| year as i32)
    }

    pub fn text(self, column: &str) -> Option<&'a str> {
        if let Value::Text(text) = self.value(column) { Some(text) } else { None }
    }

    /// The first and last day, which are the same for a single date.
    pub fn dates(self, column: &str) -> Option<(Date, Date)> {
        if let Value::Dates(first, last) = self.value(column) { Some((*first, *last)) } else { None }
    }

    /// The standard error of an `uncertain` column, however it was given.
    pub fn se(self, column: &str) -> Option<f64> {
        let given = |suffix: &str| self.number(&format!("{column}_{suffix}"));
        given("se")
            .or_else(|| given("variance").map(f64::sqrt))
            .or_else(|| Some(given("cv")? * self.number(column)?.abs()))
    }

    /// A cell that must be filled: `row.need("examined", Row::number)?`.
    pub fn need<T>(self, column: &str, read: impl FnOnce(Self, &str) -> Option<T>) -> Result<T> {
        read(self, column).ok_or_else(|| match self.table.column(column) {
            Some(_) => self
                .error(column, "The cell is empty.", "Fill it in, or remove the row.")
                .offering(self.table.without_blanks(column)),
            None => self
                .error(column, "The column is missing.", "Add it, or choose which column holds it.")
                .offering(self.table.candidates(column)),
        })
    }

    /// An error at this row, naming the column by the user's own header.
    pub fn error(self, column: &str, problem: impl Into<String>, remedy: impl Into<String>) -> Error {
        let found = self.table.column(column);
        let header = self.table.across.get(self.index).or(found.map(|column| &column.header));
        let line = found.and_then(|column| column.line).unwrap_or(self.line());
        self.table.error(problem, remedy).at_row(line).in_column(header.map_or(column, String::as_str))
    }

    fn value(self, column: &str) -> &'a Value {
        self.table.column(column).map_or(&Value::Missing, |column| {
            column.used.set(true);
            &column.values[self.index]
        })
    }
}
