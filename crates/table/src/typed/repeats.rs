//! Rows that share a key, and tables that hold several series where the method takes one.

use crate::findings::Findings;
use crate::shape::frame::Frame;
use crate::shape::labels::Label;
use crate::typed::adding;
use crate::typed::table::{Column, Row, Table, Value};
use crate::usage::{Kind, Usage};
use cells::words::{has_word, letters};
use messages::choice::Choice;
use messages::error::{Error, Result, quoted};
use messages::question::MOST_CHOICES;
use messages::text::sentence_list;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Rows enough to show that records are not one to a key.
const FIRST_ROWS: usize = 500;
/// A longer header is a title, with notes under it.
const MOST_HEADER_WORDS: usize = 8;

pub(crate) fn settle(table: &mut Table, frame: &Frame, findings: &mut Findings) -> Result<()> {
    if table.settings.sums_repeats {
        subtract_returns(table, findings)?;
        adding::add_rows(table, &firsts(&keys(table, usize::MAX), None), frame, findings)?;
    } else if table
        .spec
        .unique
        .iter()
        .any(|name| table.has(name) && (!table.spec.margins || *name == table.spec.unique[0]))
    {
        refuse(table, findings);
    }
    let series = table.labels.iter().find(|label| findings.error.is_none() && names_series(table, label));
    if findings.preview.editable {
        offer_pickers(table, series, findings);
    }
    if let Some(label) = series {
        let message = format!(
            "{} holds {}, which may be separate series. They are used together.",
            quoted(&label.header),
            sentence_list(label.named().map(quoted))
        );
        let together = table.settings.choice("Use them together", &format!("column.{}", label.key), "ignore");
        let choices = [together].into_iter().chain(label.choices(&table.settings)).take(MOST_CHOICES - 1);
        findings.ask(&message, choices.chain(netting(table, label)).collect());
    }
    Ok(())
}

fn offer_pickers(table: &Table, series: Option<&Label>, findings: &mut Findings) {
    let has_key = !table.spec.key.is_empty() && !table.labels.is_empty();
    let asked = series.or_else(|| has_key.then(|| separator(table, &keys(table, usize::MAX)))?);
    for label in table.labels.iter().filter(|label| !table.settings.filters.iter().any(|(key, _)| *key == label.key)) {
        let is_asked = asked.is_some_and(|asked| asked.key == label.key);
        if is_asked || !label.is_numeric {
            label.offer((!is_asked).then_some(""), findings);
        }
    }
}

/// The columns that tell records apart: the declared key, or else every label that the method takes.
fn key_columns(table: &Table) -> impl Iterator<Item = &Column> {
    table.columns.iter().filter(|column| match table.spec.key {
        [] => column.usage == Usage::Declared && matches!(column.kind, Kind::Text | Kind::Year | Kind::Date),
        key => key.contains(&column.name.as_str()),
    })
}

/// A digest of each row's key, for up to `most` rows.
fn keys(table: &Table, most: usize) -> Vec<u64> {
    let columns: Vec<&Column> = key_columns(table).collect();
    let key = |row: usize| {
        let mut hasher = DefaultHasher::new();
        for column in &columns {
            match &column.values[row] {
                Value::Missing => 0.hash(&mut hasher),
                Value::Number(number) => number.value.to_bits().hash(&mut hasher),
                Value::Text(text) => text.hash(&mut hasher),
                Value::Dates(first, last) => {
                    [first, last].map(|date| (date.year, date.month, date.day)).hash(&mut hasher)
                }
            }
        }
        hasher.finish()
    };
    (0..table.lines.len().min(most)).map(key).collect()
}

/// For each row, the first with the same key, and the same label if there is one.
fn firsts(keys: &[u64], label: Option<&Label>) -> Vec<usize> {
    let mut seen = HashMap::with_capacity(keys.len());
    let first =
        |(row, key): (usize, &u64)| *seen.entry((*key, label.map_or(0, |label| label.of_row[row]))).or_insert(row);
    keys.iter().enumerate().map(first).collect()
}

fn repeats(keys: &[u64], label: Option<&Label>) -> usize {
    firsts(keys, label).into_iter().enumerate().filter(|(row, first)| row != first).count()
}

fn refuse(table: &Table, findings: &mut Findings) {
    let column = key_columns(table).next().map_or("", |column| &column.name);
    let column = table.spec.unique.iter().copied().find(|name| table.has(name)).unwrap_or(column);
    let rows: Vec<Row> = table.rows().collect();
    let pairs =
        firsts(&keys(table, usize::MAX), None).into_iter().zip(&rows).filter(|(first, row)| *first != row.index);
    for (count, (first, row)) in pairs.enumerate() {
        let error =
            if count == 0 { row.repeating(rows[first], column) } else { row.repeat_error(rows[first], column, None) };
        findings.problem(Some(row.line() - 1), None, error);
        // One message serves where a column explains them all.
        if findings.is_full() || (count == 0 && separator(table, &keys(table, usize::MAX)).is_some()) {
            break;
        }
    }
}

/// The label that best explains why keys repeat.
fn separator<'a>(table: &'a Table, keys: &[u64]) -> Option<&'a Label> {
    let all = repeats(keys, None);
    let explains = |label: &'a Label| {
        let left = repeats(keys, Some(label));
        // A remark or a count that happens to differ in two rows explains nothing.
        let is_series =
            label.named().count() > 1 && (label.values.len() <= all + 1 || label.values.len() * 2 <= keys.len());
        let is_sparse =
            || 2 * label.of_row.iter().filter(|at| label.values[usize::from(**at)].is_empty()).count() > keys.len();
        (is_series && all > 0 && !is_sparse() && 2 * left <= all && (!label.is_numeric || all > 2))
            .then_some(((left, label.is_numeric, label.values.len()), label))
    };
    table.labels.iter().filter_map(explains).min_by_key(|(rank, _)| *rank).map(|(_, label)| label)
}

/// The choice to take one of two groups from the other, where its name says that it runs the other way.
fn netting(table: &Table, label: &Label) -> Option<Choice> {
    let is_back = |value: &&str| value.to_lowercase().starts_with("down") || has_word(&letters(value), &["d", "dn"]);
    let is_forth = |value: &str| value.to_lowercase().starts_with("up") || has_word(&letters(value), &["u"]);
    let back = label.named().find(is_back).filter(|_| label.values.len() == 2 || label.named().any(is_forth))?;
    Some(table.settings.choice(format!("Subtract {}", quoted(back)), &format!("subtract.{}", label.key), back))
}

/// Rows that went down are not added to those that went up.
fn subtract_returns(table: &mut Table, findings: &mut Findings) -> Result<()> {
    let open = table.labels.iter().filter(|label| !label.is_settled && table.settings.subtracted.is_none());
    let Some((label, taking)) = open.filter_map(|label| Some((label, netting(table, label)?))).next() else {
        return Ok(());
    };
    let adding = table.settings.choice("Add them all", &format!("column.{}", label.key), "ignore");
    let choices = [taking.clone(), adding].into_iter().chain(label.choices(&table.settings).into_iter().take(3));
    findings.ask(
        &format!("{} gives a direction, so the rows that went down are subtracted.", quoted(&label.header)),
        choices.collect(),
    );
    table.settings.take(&taking.options)
}

impl Table {
    /// For a method that meets a name twice: the choice of each value of a column that explains it.
    pub fn separating(&self) -> Vec<Choice> {
        separator(self, &keys(self, usize::MAX)).map(|label| label.choices(&self.settings)).unwrap_or_default()
    }
}

impl Row<'_> {
    /// The refusal of a row that has the key of an earlier one, with each setting that would settle it.
    pub fn repeating(self, first: Row, column: &str) -> Error {
        let (table, keys) = (self.table(), keys(self.table(), usize::MAX));
        let (settings, label) = (&table.settings, separator(table, &keys));
        let mut choices = match label {
            Some(label) => {
                label.choices(settings).into_iter().take(MOST_CHOICES - 3).chain(netting(table, label)).collect()
            }
            None => match key_columns(table).find(|key| key.values[self.index] == Value::Missing) {
                Some(blank) => table.without_blanks(&blank.name),
                None => [self, first].into_iter().flat_map(Row::skipping).collect::<Vec<_>>(),
            },
        };
        if let Some(label) = label.filter(|label| !label.is_numeric)
            && let Some(key) = table.spec.columns.iter().find(|column| {
                column.kind == Kind::Text && table.spec.unique.contains(&column.name) && !table.has(column.name)
            })
        {
            let reading = format!("Each {} is a {}", quoted(&label.header), key.name);
            choices.insert(0, settings.choice(reading, &format!("column.{}", label.key), key.name));
        }
        if !settings.sums_repeats && table.columns.iter().any(|column| column.kind.is_additive()) {
            // Where most rows repeat, leaving one out settles nothing.
            let is_usual = label.is_none() && 2 * repeats(&keys, None) >= keys.len().max(10);
            choices.insert(
                if is_usual { 0 } else { choices.len() },
                settings.choice("Add up the rows that repeat", "repeats", "sum"),
            );
        }
        if let Some(label) = label.filter(|label| table.spec.takes_any_header() && !label.is_numeric) {
            choices.push(settings.choice(
                format!("Make a column for each {}", quoted(&label.header)),
                "names_from",
                &label.key,
            ));
        }
        self.repeat_error(first, column, label).offering(choices)
    }

    fn repeat_error(self, first: Row, column: &str, label: Option<&Label>) -> Error {
        let table = self.table();
        let earlier = table
            .across
            .get(first.index)
            .map_or(format!("row {}", first.line()), |name| format!("column {}", quoted(name)));
        let remedy = label.map_or("Correct it, or remove one of the rows.".into(), |label| {
            let (values, option) =
                (sentence_list(label.named().map(quoted)), table.settings.option(&format!("where.{}", label.key)));
            format!("{} holds {values}. Choose one with {option}, or add the rows up.", quoted(&label.header))
        });
        self.error(column, format!("This repeats {earlier}."), remedy)
    }
}

/// Whether the label's header or its values suggest that each of its groups is a series of its own.
fn names_series(table: &Table, label: &Label) -> bool {
    let Some(hints) = table.spec.series.filter(|_| !label.is_settled && label.named().count() > 1) else {
        return false;
    };
    let starts: Vec<usize> =
        (1..label.of_row.len()).filter(|row| label.of_row[*row] != label.of_row[row - 1]).collect();
    // The method keeps these groups apart already, under another column's names.
    let follows = |column: &Column| {
        let mut seen: Vec<(&Value, u16)> = Vec::new();
        column.kind == Kind::Text
            && column.values.iter().zip(&label.of_row).all(|(value, own)| {
                let known = seen.iter().find(|(other, _)| *other == value).map(|(_, known)| *known);
                seen.extend(known.is_none().then_some((value, *own)));
                known.is_none_or(|known| known == *own) && seen.len() <= label.values.len()
            })
    };
    if key_columns(table).any(follows) {
        return false;
    }
    let in_blocks = starts.len() + 1 == label.values.len() && 2 * label.values.len() <= label.of_row.len();
    let time = |row: usize| {
        let when = |column: &Column| match &column.values[row] {
            Value::Dates(date, _) => (date.year.unwrap_or(0), date.season_day()),
            value => (value.number().filter(|_| column.kind == Kind::Year).unwrap_or(0.0) as i32, 0),
        };
        key_columns(table).map(when).fold((0, 0), |known, (year, day)| (known.0.max(year), known.1.max(day)))
    };
    let starts_again =
        in_blocks && (key_columns(table).count() == 0 || starts.iter().all(|row| time(*row) < time(row - 1)));
    let is_one_to_a_key = || {
        let is_so = |keys: &[u64]| repeats(keys, Some(label)) <= repeats(keys, None) / 2;
        is_so(&keys(table, FIRST_ROWS)) && {
            let keys = keys(table, usize::MAX);
            let (all, left) = (repeats(&keys, None), repeats(&keys, Some(label)));
            all > 0 && label.values.len() <= all + 1 && (left == 0 || (in_blocks && 4 * left <= all))
        }
    };
    let is_hinted =
        table.spec.lexicon.read(&label.header).has(hints) && label.header.split(' ').count() <= MOST_HEADER_WORDS;
    is_hinted || (!label.is_numeric && (starts_again || is_one_to_a_key()))
}
