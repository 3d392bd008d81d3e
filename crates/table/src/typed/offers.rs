//! The choices that a method can offer about a table that it has been given.

use crate::ledger::entry::Entry;
use crate::lexicon::Nature;
use crate::spec::SettingSpec;
use crate::typed::table::{Row, Table, Value};
use crate::usage::{Claim, Usage};
use kernels::order::Order;
use messages::choice::Choice;
use messages::error::{Error, quoted};
use messages::question::Question;

impl Table {
    /// A question about this table. The first choice is the reading in use.
    pub fn question(&self, message: &str, choices: Vec<Choice>) -> Question {
        Question::about(self.name(), message, choices)
    }

    /// The value of one of the settings that the table's spec declares.
    pub fn given(&self, setting: &SettingSpec) -> Option<&'static str> {
        setting.values.iter().map(|(value, _)| *value).find(|value| Some(*value) == self.settings.own(setting.name))
    }

    /// A choice for each of these values of a setting.
    pub fn values(&self, setting: &SettingSpec, values: &[&str]) -> Vec<Choice> {
        let labelled = values.iter().filter_map(|value| setting.values.iter().find(|(own, _)| own == value));
        labelled.map(|(value, label)| self.settings.choice(*label, setting.name, value)).collect()
    }

    /// The choice to read one of the method's columns as another, or as `ignore`.
    pub fn renaming(&self, label: impl Into<String>, column: &str, name: &str) -> Choice {
        let key = self.column(column).map_or(column, |column| &column.key);
        self.settings.choice(label, &format!("column.{key}"), name)
    }

    pub fn naming(&self, label: impl Into<String>, spare: &Entry, name: &str) -> Choice {
        self.settings.choice(label, &format!("column.{}", spare.key), name)
    }

    pub fn ignoring(&self, column: &str) -> Choice {
        self.renaming(format!("Leave out {}", quoted(self.header(column).unwrap_or(column))), column, "ignore")
    }

    /// The choice to multiply these columns.
    pub fn scaling(&self, label: impl Into<String>, columns: &[&str], scale: &str) -> Choice {
        let options =
            columns.iter().filter_map(|column| self.column(column)).map(|column| format!("scale.{}", column.key));
        options.fold(Choice::new(label), |choice, setting| choice.option(&self.settings.option(&setting), scale))
    }

    /// Whether a setting gives the units of one of these columns.
    pub fn is_scaled(&self, columns: &[&str]) -> bool {
        let mut named = columns.iter().filter_map(|column| self.column(column));
        named.any(|column| {
            self.settings.scales.iter().any(|(key, _)| [&column.key, &column.name, &column.header].contains(&key))
        })
    }

    /// The unused and open-ended columns that could be the one that is missing.
    pub fn candidates(&self, name: &str) -> Vec<Choice> {
        let needs_numbers = self.spec.columns.iter().any(|column| column.name == name && column.kind.is_numeric());
        let is_free = |entry: &&Entry| {
            entry.used.as_ref().is_none_or(|used| used.usage == Usage::Other || used.claim == Claim::Word)
        };
        let mut free: Vec<&Entry> =
            self.ledger.iter().filter(is_free).filter(|entry| entry.is_numeric || !needs_numbers).collect();
        let concepts =
            self.spec.columns.iter().find(|column| column.name == name).map_or(&[][..], |column| column.concepts);
        free.order_by_key(|entry| {
            let meaning = self.spec.lexicon.read(&entry.header);
            (!meaning.has(concepts), meaning.nature() >= Some(Nature::Share), entry.is_numeric != needs_numbers)
        });
        let label = |entry: &Entry| format!("Read {} as {}", quoted(&entry.header), name.replace('_', " "));
        free.into_iter().map(|entry| self.naming(label(entry), entry, name)).collect()
    }

    /// The error for a column that this run needs.
    pub fn lacks(&self, column: &str, remedy: &str) -> Error {
        self.error("The column is missing.", remedy).in_column(column).offering(self.candidates(column))
    }

    /// The choices to fill a label down, to do without it if it is optional, or to do without the rows where it is blank.
    pub fn without_blanks(&self, name: &str) -> Vec<Choice> {
        let Some(column) = self.column(name) else { return Vec::new() };
        let blank = self.lines.iter().zip(&column.values).filter(|(_, value)| **value == Value::Missing);
        let mut lines: Vec<usize> = blank.map(|(line, _)| *line).collect();
        // Where one row holds several records, leaving it out would lose the others.
        let is_plain =
            self.across.is_empty() && self.lines.is_sorted_by(|one, next| one < next) && lines.len() < self.lines.len();
        lines.retain(|_| is_plain);
        let is_optional =
            self.spec.columns.iter().any(|own| own.name == name && !own.required && !own.kind.is_additive());
        let can_fill = !column.kind.is_additive()
            && column.values[0] != Value::Missing
            && !self.settings.fill_down.contains(&column.key);
        let filled: String = self.settings.fill_down.iter().chain([&column.key]).map(|key| format!("{key};")).collect();
        let fill = can_fill.then(|| {
            self.settings.choice(
                "A blank repeats the cell above",
                "fill_down",
                if filled.contains(',') { &filled } else { filled.trim_end_matches(';') },
            )
        });
        let choices = [
            fill,
            is_optional.then(|| self.ignoring(name)),
            (!lines.is_empty()).then(|| self.settings.skipping(&lines)),
        ];
        choices.into_iter().flatten().collect()
    }
}

impl Row<'_> {
    /// Whether the user has said to use this row, so that it is not to be asked about.
    pub fn is_kept(self) -> bool {
        self.table().settings.keep_rows.holds(self.line() - 1) || !self.table().across.is_empty()
    }

    /// The choice to leave this row out, where it is a row of its own.
    pub fn skipping(self) -> Vec<Choice> {
        let table = self.table();
        table.across.is_empty().then(|| table.settings.skipping(&[self.line()])).into_iter().collect()
    }
}
