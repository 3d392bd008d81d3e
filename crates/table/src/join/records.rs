//! One of the tables to be joined, as its headers and rows of data, written in forms that mean the same beside any other.

use super::keys::{Holds, clock};
use crate::findings::Findings;
use crate::prove::draft::Noted;
use crate::settings::Settings;
use crate::shape::frame::{Field, Frame};
use crate::shape::{header, orientation, rows, select, units};
use crate::source;
use crate::spec::TableSpec;
use crate::typed::conventions;
use crate::usage::{Claim, Kind, Usage, Use};
use cells::date::{self, Date, Order};
use cells::number::{self, Decimal};
use cells::words::scale;
use messages::error::{Error, Result, quoted};

/// A file, a sheet or a paste.
pub struct Part<'a> {
    /// What messages call it.
    pub name: &'a str,
    pub data: &'a [u8],
    pub settings: Settings,
}

#[derive(Clone)]
pub(super) struct Column {
    pub header: String,
    pub holds: Holds,
    /// The parts that it comes from, each with what `TABLE.column.NUMBER` called it there, counted from 0.
    pub sources: Vec<(usize, Option<usize>)>,
}

#[derive(Clone)]
pub(super) struct Record {
    pub cells: Vec<String>,
    /// The first part that holds it, and its row there, counted from 1.
    pub part: usize,
    pub line: usize,
}

#[derive(Clone)]
pub(super) struct Records {
    pub name: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Record>,
    /// What was left out or guessed.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// The order of day and month that its dates show.
    pub order: Option<Order>,
    /// The refusal to give if no other table shows that order.
    pub doubt: Option<Error>,
}

impl Records {
    pub fn read(spec: &TableSpec, part: &Part, place: usize) -> Result<Self> {
        let (settings, mut findings) = (&part.settings, Findings::new(spec.name));
        let grid = source::grid(spec, part.data, settings, &mut findings)?;
        let header = header::find(spec, &grid, settings, &mut findings);
        let across = orientation::is_across(spec, &grid, &header, settings, &mut findings);
        if header.rows.is_empty() && !across {
            return Err(Error::new(
                "It has no header, so its columns cannot be matched.",
                "Add a row that names them.",
            ));
        }
        let body = rows::sort(spec, &grid, &header, across, settings, &mut findings);
        let mut frame = if across && !body.rows.is_empty() {
            orientation::across(spec, &grid, &header, &body, &mut findings)?
        } else {
            orientation::down(&grid, &header, &body)
        };
        select::fill_down(&mut frame, settings)?;
        let mut columns = columns(&frame, place);
        if let Some(noted) = units::noted(&grid, &header, &body) {
            keep_unit(&mut columns, &frame, noted, &mut findings);
        }
        let uses: Vec<Option<Use>> = columns.iter().zip(&frame.fields).map(used_as).collect();
        let decimal = conventions::decimal(&frame.fields, &uses, grid.origin, settings, &mut findings);
        // The joined table keeps no trace of its files, so a question about one could not be asked later.
        let asked = findings.questions.first().map(|question| {
            Error::new(&question.message, "Choose how to read it, and then join it.").offering(question.choices.clone())
        });
        if let Some(error) = findings.error.take().or(asked) {
            return Err(error);
        }
        let order = conventions::date_order(&frame.fields, &uses, settings, &mut findings);
        let record = |(at, row): (usize, &usize)| Record {
            cells: frame.fields.iter().map(|field| with_point(field.entries[at].text, decimal)).collect(),
            part: place,
            line: row + 1,
        };
        let told = |sentence: &String| format!("{}: {sentence}", part.name);
        Ok(Self {
            name: part.name.into(),
            rows: frame.rows.iter().enumerate().map(record).collect(),
            notes: findings.sentences().iter().map(told).collect(),
            warnings: findings.warnings.iter().map(told).collect(),
            order: findings.preview.chosen("date_order").map(|_| order),
            doubt: findings.error,
            columns,
        })
    }

    /// Writes each date that could be read two ways so that it cannot.
    pub fn settle_dates(&mut self, order: Order) {
        let written = |date: Date| match date.year {
            Some(year) => format!("{year}-{:02}-{:02}", date.month, date.day),
            None => date.to_string(),
        };
        for at in (0..self.columns.len()).filter(|at| self.columns[*at].holds == Holds::Dates) {
            for cell in self.rows.iter_mut().map(|row| &mut row.cells[at]) {
                let is_plain = date::read(cell, Order::MonthFirst) == date::read(cell, Order::DayFirst);
                if let (false, Some((first, last))) = (is_plain, date::read(cell, order)) {
                    let end = if first == last { clock(cell).into() } else { format!("to {}", written(last)) };
                    *cell = format!("{} {end}", written(first)).trim_end().into();
                }
            }
        }
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.cells[column].as_str())
    }
}

fn columns(frame: &Frame, part: usize) -> Vec<Column> {
    let column = |(at, field): (usize, &Field)| {
        let header = field.parts.join(" ");
        let holds = Holds::of(&header, at == 0, field.entries.iter().map(|entry| entry.text));
        let header = if header.is_empty() && holds == Holds::Years { "Year".into() } else { header };
        Column { header, holds, sources: vec![(part, field.position)] }
    };
    frame.fields.iter().enumerate().map(column).collect()
}

/// Titles and notes are left behind, so the headers must take their unit.
fn keep_unit(columns: &mut [Column], frame: &Frame, noted: Noted, findings: &mut Findings) {
    if columns.iter().all(|column| scale(&column.header) <= 1.0) {
        let is_fish = |(column, field): &(&mut Column, &Field)| {
            used_as((column, field)).is_some_and(|used| used.kind.is_measure()) && scale(&column.header) == 1.0
        };
        for (column, _) in columns.iter_mut().zip(&frame.fields).filter(is_fish) {
            column.header += &format!(" (×10^{})", noted.scale.log10().round());
        }
        findings.warnings.push(format!("It says {}, which is taken to hold for all its figures.", quoted(noted.words)));
    }
}

fn used_as((column, field): (&Column, &Field)) -> Option<Use> {
    let kind = match column.holds {
        Holds::Dates => Kind::Date,
        Holds::Figures => Kind::Number,
        Holds::Years | Holds::Labels => return None,
    };
    Some(Use { name: field.header(), kind, usage: Usage::Other, claim: Claim::Open })
}

/// Only the marks change, so a number keeps its printed digits, its SE and its footnote.
fn with_point(cell: &str, decimal: Decimal) -> String {
    if decimal == Decimal::Point || number::read(cell, decimal).is_none() {
        return cell.into();
    }
    let mark = |(at, letter): (usize, char)| match letter {
        '.' | ',' if cell[at + 1..].starts_with(|next: char| next.is_ascii_digit()) => (letter == ',').then_some('.'),
        _ => Some(letter),
    };
    cell.char_indices().filter_map(mark).collect()
}
