//! How far a table is what a method declares, even where the method would refuse it.

use crate::findings::Findings;
use crate::lexicon::Nature;
use crate::read::interpret;
use crate::settings::Settings;
use crate::spec::TableSpec;
use crate::typed::table::{Column, Table, Value};
use crate::usage::{Kind, Usage};
use crate::{names, source};
use kernels::order::distinct;

/// A refusal to choose among stocks, say, is followed this many times through its first choice.
const MOST_ANSWERS: usize = 3;
const MOST_CODES: usize = 300;

/// Why a column is taken to be one of the method's.
#[derive(Clone, Copy, PartialEq)]
pub enum Evidence {
    Name,
    Synonym,
    /// An open-ended column with a header such as the method expects.
    Likely,
    /// One word of its header says so.
    Word,
    /// By its place or its cells, or only because the method takes any column.
    Default,
    /// An SE or a published value, which goes with another column.
    Companion,
    /// It is not used, and its header says that it counts nothing.
    Aside,
    Unused,
}

pub struct Surveyed {
    pub header: String,
    pub evidence: Evidence,
    /// It holds what was measured, and not a year, a date or a label.
    pub is_measure: bool,
}

pub struct Survey {
    pub columns: Vec<Surveyed>,
    pub rows: usize,
    pub years: usize,
    pub is_daily: bool,
    pub has_header: bool,
    /// It lacks the column that the declaration is `best_with`.
    pub is_second_best: bool,
    /// Every row was read, so the counts above are right.
    pub is_sound: bool,
    /// Some cells are codes of a kind that the method knows, such as the age 1.3.
    pub has_codes: bool,
    /// An unused column gives nearly every row a name of its own, as in a list of people.
    pub names_rows: bool,
}

impl Survey {
    /// `None` when the table cannot be read as this one at all, or lacks a column that it must have.
    pub fn of(spec: &TableSpec, data: &[u8], given: &Settings) -> Option<Self> {
        let grid = source::grid(spec, data, given, &mut Findings::new(spec.name)).ok()?;
        let mut settings = given.clone();
        for _ in 0..=MOST_ANSWERS {
            let mut findings = Findings::new(spec.name);
            match interpret(spec, &grid, &settings, &|_, _| None, &mut findings) {
                Ok(table) => return Self::new(spec, &table, &findings),
                Err(mut error) => settings.take(&error.choices_mut().1.first()?.options).ok()?,
            }
        }
        None
    }

    fn new(spec: &TableSpec, table: &Table, findings: &Findings) -> Option<Self> {
        let mut required = spec.columns.iter().filter(|column| column.required);
        if !required.all(|column| table.has(column.name) || column.unless.iter().any(|other| table.has(other))) {
            return None;
        }
        let is_there = |name: &&str| {
            let is_likely =
                |column: &Column| column.usage == Usage::Other && evidence(spec, column) == Evidence::Likely;
            table.has(name)
                || (spec.others.is_some_and(|others| others.name == *name) && table.columns.iter().any(is_likely))
        };
        if !spec.about.is_empty() && !spec.about.iter().any(is_there) {
            return None;
        }
        let headers: Vec<String> =
            findings.preview.columns.iter().map(|column| names::letters(&column.header)).collect();
        // Columns headed by ages or years are stacked into two that the reader names itself.
        let is_stacked = |column: &Column| {
            let own = names::letters(&column.header);
            table.across.is_empty()
                && findings.labelling.is_empty()
                && !own.is_empty()
                && !headers.iter().any(|header| header.contains(&own))
        };
        let used = |column: &Column| Surveyed {
            header: column.header.clone(),
            evidence: match column.kind {
                _ if !is_stacked(column) || matches!(column.usage, Usage::Spread(_)) => evidence(spec, column),
                Kind::Text | Kind::Year => Evidence::Likely,
                _ => Evidence::Default,
            },
            is_measure: !matches!(column.kind, Kind::Text | Kind::Year | Kind::Date)
                || spec.heads(&column.name).is_some(),
        };
        let spares = table.spares().map(|spare| Surveyed {
            header: spare.header.clone(),
            evidence: if spare.is_numeric && !spare.is_open() {
                Evidence::Companion
            } else if spare.is_numeric && spec.lexicon.read(&spare.header).nature() >= Some(Nature::Share) {
                Evidence::Aside
            } else {
                Evidence::Unused
            },
            is_measure: spare.is_numeric,
        });
        let dated = |kind: Kind| table.columns.iter().find(|column| column.kind == kind);
        let year = |value: &Value| match value {
            Value::Dates(first, _) => first.year,
            other => other.number().map(|year| year as i32),
        };
        let in_rows = dated(Kind::Year).or(dated(Kind::Date)).into_iter().flat_map(|column| &column.values);
        let in_headers = table.others().into_iter().filter_map(names::as_year);
        Some(Self {
            columns: table.columns.iter().map(used).chain(spares).collect(),
            rows: table.lines.len(),
            years: distinct(in_rows.filter_map(year).chain(in_headers)).len(),
            is_daily: dated(Kind::Date).is_some(),
            has_header: !findings.preview.header_rows.is_empty(),
            is_second_best: !spec.best_with.is_empty() && !spec.best_with.iter().any(is_there),
            is_sound: findings.error.is_none(),
            names_rows: table
                .labels
                .iter()
                .any(|label| !label.is_numeric && 10 * label.values.len() > 9 * table.lines.len()),
            has_codes: table.columns.iter().any(|column| holds_codes(spec, column))
                || table
                    .others()
                    .iter()
                    .filter(|header| {
                        spec.is_headed_by(header)
                            || spec.others.is_some_and(|others| others.heads.is_some() && others.expects(header))
                    })
                    .filter(|header| header.contains(char::is_alphabetic))
                    .count()
                    > 2,
        })
    }
}

fn evidence(spec: &TableSpec, column: &Column) -> Evidence {
    let header = column.header.as_str();
    match column.usage {
        Usage::Spread(_) | Usage::Published | Usage::Covariate => Evidence::Companion,
        Usage::Other => match spec.others.and_then(|others| others.likely.or(others.heads)) {
            Some(is_likely) if is_likely(header) => Evidence::Likely,
            _ => Evidence::Default,
        },
        Usage::Declared if column.name.starts_with("published_") => Evidence::Companion,
        Usage::Declared | Usage::Part => match names::declared(spec, header) {
            Some((_, 0)) => Evidence::Name,
            Some(_) => Evidence::Synonym,
            None if names::loosely_declared(spec, header).is_some() => Evidence::Synonym,
            None if holds_codes(spec, column) => Evidence::Likely,
            None if column.kind.is_additive() && spec.lexicon.read(header).core.is_empty() => Evidence::Word,
            None if spec.lexicon.read(header).subject.is_some()
                && names::about(spec, &spec.lexicon.read(header)).any(|own| own.name == column.name) =>
            {
                Evidence::Word
            }
            None => Evidence::Default,
        },
    }
}

fn holds_codes(spec: &TableSpec, column: &Column) -> bool {
    let Some(heads) = spec.heads(&column.name) else { return false };
    let is_code = |value: &&Value| matches!(value, Value::Text(text) if text.contains('.') && heads(text));
    let first = &column.values[..column.values.len().min(MOST_CODES)];
    2 * first.iter().filter(is_code).count() > first.len()
}
