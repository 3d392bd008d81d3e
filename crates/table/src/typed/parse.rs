//! Parsing one column's cells as the kind that the method declared.

use crate::findings::{Findings, row_list};
use crate::names;
use crate::settings::Settings;
use crate::shape::frame::{Entry, Field};
use crate::spec::TableSpec;
use crate::typed::conventions::is_iso;
use crate::typed::table::{Column, Value};
use crate::usage::{Kind, Usage, Use};
use cells::date::{self, Date, Order};
use cells::number::{self, Decimal, Printed};
use cells::time::minutes_in;
use cells::words::words;
use messages::choice::Choice;
use messages::error::{Error, Result, quoted};
use messages::text::grouped;

/// No count of fish comes near this, and above it whole numbers lose digits.
const LARGEST_AMOUNT: f64 = 1e15;

pub(crate) struct Parser<'a> {
    pub decimal: Decimal,
    pub spec: &'a TableSpec,
    pub order: Order,
    /// Whether the dates that a spreadsheet stored have their day and month swapped.
    pub are_swapped: bool,
    /// Letters that have a note below the table. One alone in a cell stands for a missing number.
    pub footnotes: &'a [char],
    pub fields: &'a [Field<'a>],
    /// When records are columns, what each is called.
    pub across: &'a [String],
    /// What a setting calls each field, and what one multiplies it by.
    pub keys: &'a [String],
    pub scales: &'a [Option<f64>],
    pub settings: &'a Settings,
}

#[derive(Default)]
struct Parsed {
    value: Value,
    se: Option<Printed>,
    footnote: bool,
}

fn is_percentile(field: &Field) -> bool {
    field.header().strip_suffix('%').is_some_and(|number| number.trim().parse::<f64>().is_ok())
}

impl Parser<'_> {
    /// The column, and a second one when its cells hold standard errors too.
    pub fn columns(&self, at: usize, used: &Use, findings: &mut Findings) -> Vec<Column> {
        let field = &self.fields[at];
        let (header, scale) = (field.header(), self.scale(at, used, findings));
        let (mut values, mut ses) = (Vec::<Value>::with_capacity(field.entries.len()), Vec::new());
        let (mut marked, mut unread) = (Vec::new(), Vec::new());
        for (index, entry) in field.entries.iter().enumerate() {
            // Fish are sampled many to a day, and a date is slow to parse.
            if used.kind == Kind::Date
                && index > 0
                && field.entries[index - 1].text == entry.text
                && values[index - 1] != Value::Missing
            {
                values.push(values[index - 1].clone());
                continue;
            }
            let parsed = self.cell(entry.text, used, scale).unwrap_or_else(|error| {
                if used.name.starts_with("published_") && used.usage != Usage::Declared {
                    unread.push(entry.row as usize);
                } else if !findings.is_full() {
                    let error = error.in_column(self.across.get(index).unwrap_or(&header));
                    let error = error.offering(self.ways_round(at, index, used));
                    findings.problem(Some(entry.row as usize), Some(entry.column as usize), error);
                }
                Parsed::default()
            });
            if let Some(se) = parsed.se {
                ses.resize(field.entries.len(), Value::Missing);
                ses[index] = Value::Number(se);
            }
            if parsed.footnote {
                marked.push(entry.row as usize);
            }
            values.push(parsed.value);
        }
        if let Some(traced) = &mut findings.trace {
            traced[at].take(&values, scale);
        }
        let name = quoted(&header);
        if !marked.is_empty() {
            findings.note(format!("Footnote marks in {name} are passed over in {}.", row_list(&marked)));
        }
        if !unread.is_empty() {
            findings.note(format!("{name} has no number to check in {}.", row_list(&unread)));
        }
        let line = field.position.filter(|_| !self.across.is_empty()).map(|row| row + 1);
        let column =
            |name, usage, values| Column { line, ..Column::new(name, field, &self.keys[at], used.kind, usage, values) };
        let mut columns =
            vec![match used.name.strip_suffix("_logsd").filter(|_| matches!(used.usage, Usage::Spread(_))) {
                Some(owner) => {
                    column(format!("{owner}_cv"), used.usage, values.into_iter().map(lognormal_cv).collect())
                }
                None => column(used.name.clone(), used.usage, values),
            }];
        if !ses.is_empty() {
            findings.note(format!("In {name}, a number in brackets or after ± is read as the standard error."));
            columns.push(column(format!("{}_se", used.name), Usage::Spread(Some(at)), ses));
        }
        columns
    }

    /// The settings that would get past a bad cell, where it is more likely a mark or a label than a slip.
    fn ways_round(&self, at: usize, index: usize, used: &Use) -> Vec<Choice> {
        let (entry, key) = (self.fields[at].entries[index], &self.keys[at]);
        let value = number::read(entry.text, self.decimal).map(|cell| cell.number.value);
        let is_key = matches!(used.kind, Kind::Year | Kind::Date);
        let is_mark = value.map_or(!entry.text.contains(|c: char| c.is_ascii_digit()), |value| {
            value < 0.0 || number::is_nines(entry.text)
        });
        let is_percent = used.kind == Kind::Proportion && value.is_some_and(|value| (1.0..=100.0).contains(&value));
        let (settings, header) = (self.settings, quoted(&self.fields[at].header()));
        let choices = [
            (is_mark && !is_key).then(|| settings.marking_missing(entry.text)),
            is_percent.then(|| settings.choice(format!("{header} holds percentages"), &format!("scale.{key}"), "0.01")),
            (is_key && self.across.is_empty()).then(|| settings.skipping(&self.rows_like(at, index, used))),
            (used.usage != Usage::Declared)
                .then(|| settings.choice(format!("Leave out {header}"), &format!("column.{key}"), "ignore")),
        ];
        choices.into_iter().flatten().collect()
    }

    /// The row of a bad key. Rows that have words for a key are settled together, at the first of them.
    fn rows_like(&self, at: usize, index: usize, used: &Use) -> Vec<usize> {
        let entries = &self.fields[at].entries;
        let is_wordy =
            |entry: &&Entry| entry.text.starts_with(char::is_alphabetic) && self.cell(entry.text, used, 1.0).is_err();
        let is_first = is_wordy(&&entries[index]) && !entries[..index].iter().any(|entry| is_wordy(&entry));
        let mut lines: Vec<usize> = entries[index..]
            .iter()
            .take(if is_first { usize::MAX } else { 1 })
            .filter(|entry| !is_first || is_wordy(entry))
            .map(|entry| entry.row as usize + 1)
            .collect();
        lines.dedup();
        lines
    }

    /// What the numbers must be multiplied by. A standard error is in the units of its estimate.
    fn scale(&self, at: usize, used: &Use, findings: &mut Findings) -> f64 {
        let field = &self.fields[at];
        let header = field.header();
        let own = self.spec.scale(&header);
        let units = self.spec.columns.iter().filter(|column| column.name == used.name).flat_map(|column| column.units);
        let said = words(&header);
        let size = units
            .into_iter()
            .find(|(names, _)| said.iter().any(|word| names.contains(&word.as_str())))
            .map_or(1.0, |unit| unit.1);
        // A time such as 1:30 has its own units.
        if size != 1.0 && self.scales[at].is_none() && !field.sample().any(|text| text.contains(':')) {
            findings.note(format!("{} is converted to {}.", quoted(&header), used.name));
            return size;
        }
        let scale = match used.usage {
            _ if !used.kind.is_numeric() || used.kind == Kind::Year => 1.0,
            _ if self.scales[at].is_some() => return self.scales[at].unwrap_or(own),
            Usage::Declared if used.kind == Kind::Proportion && is_percentile(field) => self.unit_of_percentiles(),
            Usage::Spread(Some(owner))
                if own == 1.0 && !used.name.ends_with("_cv") && !used.name.ends_with("_logsd") =>
            {
                let (given, owner) = (self.scales[owner], &self.fields[owner]);
                let signed = |field: &Field| field.entries.iter().any(|entry| entry.text.contains('%'));
                let units = if signed(owner) && !signed(field) {
                    self.beside_percentages(at, findings)
                } else {
                    given.unwrap_or(names::scale(&owner.header()))
                };
                if used.name.ends_with("_variance") { units * units } else { units }
            }
            _ => own,
        };
        if scale == 0.01 {
            findings.note(format!("{} is read as percentages.", quoted(&header)));
        } else if scale != 1.0 {
            findings.note(format!(
                "{} is multiplied by {}, as the header says.",
                quoted(&header),
                grouped(&scale.to_string())
            ));
        }
        scale
    }

    /// The sign in "5%" is no unit, so the limits of proportions are percentages only if one of them is above 1.
    fn unit_of_percentiles(&self) -> f64 {
        let cells = self.fields.iter().filter(|field| is_percentile(field)).flat_map(|field| &field.entries);
        let mut numbers = cells.filter_map(|entry| number::read(entry.text, self.decimal));
        if numbers.any(|cell| cell.number.value > 1.0) { 0.01 } else { 1.0 }
    }

    /// No proportion has an SE above a half, so larger ones are percentage points. Smaller ones could be either.
    fn beside_percentages(&self, at: usize, findings: &mut Findings) -> f64 {
        let field = &self.fields[at];
        let numbers = field
            .entries
            .iter()
            .filter_map(|entry| Some((entry, number::read(entry.text, self.decimal)?.number.value)));
        if let Some((entry, _)) =
            numbers.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, most)| *most > 0.0 && *most <= 0.5)
        {
            let problem = format!(
                "{} is ambiguous beside a percentage: it may be percentage points or a proportion.",
                quoted(entry.text)
            );
            let error = Error::new(problem, "Write both columns as percentages, or both as proportions.");
            let choice = |(label, scale)| self.settings.choice(label, &format!("scale.{}", self.keys[at]), scale);
            let error = error.offering([("Percentage points", "0.01"), ("A proportion", "1")].map(choice).into());
            findings.problem(Some(entry.row as usize), Some(entry.column as usize), error.in_column(&field.header()));
        }
        0.01
    }

    fn cell(&self, text: &str, used: &Use, scale: f64) -> Result<Parsed> {
        let only = |value| Ok(Parsed { value, ..Parsed::default() });
        match used.kind {
            _ if text == formats::marked::UNSAVED => Err(formats::marked::unsaved()),
            Kind::Text if number::is_blank(text) => only(Value::Missing),
            Kind::Text => only(Value::Text(text.into())),
            _ if number::is_missing(text) => only(Value::Missing),
            _ if text.len() == 1 && text.starts_with(self.footnotes) => {
                Ok(Parsed { footnote: true, ..Parsed::default() })
            }
            Kind::Date => {
                let dates = date::read(text, self.order);
                let (first, last) = dates.ok_or_else(|| {
                    refuse(
                        text,
                        "is not a date",
                        "Write it like 23 July or 2014-07-23, with the same order in every row.",
                    )
                })?;
                let swapped =
                    Date::new(first.year, first.day, first.month).filter(|_| self.are_swapped && is_iso(text));
                only(Value::Dates(swapped.unwrap_or(first), swapped.unwrap_or(last)))
            }
            _ if text.contains(':')
                && self.spec.columns.iter().any(|column| column.is_time && column.name == used.name) =>
            {
                let value =
                    minutes_in(text).ok_or_else(|| refuse(text, "is not a length of time", "Give the minutes."))?;
                only(Value::Number(Printed { value, rounding: 0.0, percent: false }))
            }
            _ => self.number(text, used, scale),
        }
    }

    fn number(&self, text: &str, used: &Use, scale: f64) -> Result<Parsed> {
        // Tables often print a column of standard errors in brackets.
        let bare = match used.usage {
            Usage::Spread(_) => text.trim_start_matches(['(', '±', ' ']).trim_end_matches(')'),
            _ => text.strip_prefix('\'').unwrap_or(text),
        };
        let Some(cell) = number::read(bare, self.decimal) else {
            return Err(match number::is_number(bare) {
                true => refuse(
                    text,
                    "does not have the same decimal mark as the other numbers",
                    "Write them all the same way.",
                ),
                false => formats::marked::refusal(text)
                    .unwrap_or_else(|| refuse(text, "is not a number", "Give a number, or leave it blank.")),
            });
        };
        let mut number = scaled(cell.number, scale);
        let value = number.value;
        let whole = matches!(used.kind, Kind::Count | Kind::Year);
        let (problem, remedy) = match used.kind {
            _ if !value.is_finite() => ("is too large", "Check the number and its units."),
            Kind::Number => ("", ""),
            _ if value < 0.0 && used.kind != Kind::Net => {
                ("is negative", "Give zero or more, or leave it blank if it is missing.")
            }
            Kind::Proportion if value > 1.0 => {
                ("is above 1", "Give a proportion from 0 to 1. For percentages, put % in the cells or the header.")
            }
            Kind::Year if value > 9999.0 || value.fract() != 0.0 => ("is not a year", "Write it like 2014."),
            _ if whole && (value.fract() != 0.0 || number.percent) => ("is not whole", "Give a whole number."),
            _ if value.abs() > LARGEST_AMOUNT && !used.name.ends_with("_variance") => {
                ("is too large", "Check the number and its units.")
            }
            _ => ("", ""),
        };
        if !problem.is_empty() {
            return Err(refuse(text, problem, remedy));
        }
        // A proportion written as a bare 0 or 1 means none or all.
        if whole || (used.kind == Kind::Proportion && number.rounding >= 0.5) {
            number.rounding = 0.0;
        }
        Ok(Parsed { value: Value::Number(number), se: cell.se.map(|se| scaled(se, scale)), footnote: cell.footnote })
    }
}

/// The CV of a quantity whose logarithm has this SD.
fn lognormal_cv(sd: Value) -> Value {
    let Value::Number(sd) = sd else { return sd };
    Value::Number(Printed { value: (sd.value * sd.value).exp_m1().sqrt().min(LARGEST_AMOUNT), ..sd })
}

fn scaled(number: Printed, scale: f64) -> Printed {
    if scale == 1.0 || (number.percent && scale < 1.0) {
        return number;
    }
    if (scale.log10() - scale.log10().round()).abs() > 1e-9 {
        return Printed { value: number.value * scale, rounding: number.rounding * scale, ..number };
    }
    // Through text, so that 1.001 thousand is exactly 1,001.
    let shift = |value: f64| format!("{value}e{}", scale.log10().round()).parse().unwrap_or(f64::NAN);
    Printed { value: shift(number.value), rounding: shift(number.rounding), percent: scale < 1.0 }
}

fn refuse(text: &str, problem: &str, remedy: &str) -> Error {
    Error::new(format!("{} {problem}.", quoted(text)), remedy)
}
