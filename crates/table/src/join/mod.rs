//! Several tables made into one. Those with the same columns stack, and the rest join by their key, losing no row.

mod keys;
mod pair;
mod records;

use crate::spec::TableSpec;
use formats::grid::{MOST_CELLS, too_large};
use messages::error::{Error, Result};
use messages::text::join_rows;
use pair::Pair;
use records::Records;
use serde::Serialize;

pub use keys::{Destination, destinations, key_length};
pub use records::Part;

#[derive(Debug, Serialize)]
pub struct Joined {
    /// Separated by commas, which tells the reader that its numbers have decimal points.
    pub text: String,
    /// For each column, the parts that it comes from, each with the column's number there, counted from 0.
    pub sources: Vec<Vec<(usize, Option<usize>)>>,
    /// How the parts were put together, and what was left out of each.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// Tables that have been read once, so that any of them can be joined.
pub struct Joiner<'a> {
    spec: &'a TableSpec,
    names: Vec<&'a str>,
    tables: Vec<Result<Records>>,
    other_years: &'a [&'a str],
}

impl<'a> Joiner<'a> {
    /// `spec` helps to find each header. `other_years` are the words that mark years counted from another event.
    pub fn new(spec: &'a TableSpec, parts: &[Part<'a>], other_years: &'a [&'a str]) -> Self {
        let read = |(at, part): (usize, &Part)| Records::read(spec, part, at).map_err(|error| within(part.name, error));
        let (names, tables) =
            (parts.iter().map(|part| part.name).collect(), parts.iter().enumerate().map(read).collect());
        Self { spec, names, tables, other_years }
    }

    /// Joins the parts at these places.
    pub fn join(&self, members: &[usize]) -> Result<Joined> {
        let whole = self.whole(members).map_err(|error| error.in_table(self.spec.name))?;
        let (headers, sources) = whole.columns.into_iter().map(|column| (column.header, column.sources)).unzip();
        let text = join_rows([headers].into_iter().chain(whole.rows.into_iter().map(|row| row.cells)), b',');
        Ok(Joined { text, sources, notes: whole.notes, warnings: whole.warnings })
    }

    fn pair<'b>(&'b self, one: &'b Records, other: &'b Records) -> Pair<'b> {
        Pair::new([one, other], &self.names, self.other_years)
    }

    fn whole(&self, members: &[usize]) -> Result<Records> {
        let mut tables: Vec<Records> = members.iter().map(|at| self.tables[*at].clone()).collect::<Result<_>>()?;
        settle_dates(&mut tables)?;
        let total = |size: fn(&Records) -> usize| tables.iter().map(size).sum::<usize>();
        if total(|table| table.rows.len() * table.columns.len()) > MOST_CELLS {
            return Err(too_large(MOST_CELLS, "cells"));
        }
        let mut stacks: Vec<Records> = Vec::new();
        for table in tables {
            match stacks.iter().position(|stack| self.pair(stack, &table).has_same_columns()) {
                Some(at) => stacks[at] = self.pair(&stacks[at], &table).stack()?,
                None => stacks.push(table),
            }
        }
        if stacks.is_empty() {
            return Err(Error::new("The list of tables is empty.", "Give at least one."));
        }
        let mut whole = stacks.remove(0);
        while !stacks.is_empty() {
            let next = stacks.remove(stacks.iter().position(|next| self.pair(&whole, next).has_key()).unwrap_or(0));
            if whole.rows.len().max(next.rows.len()) * whole.columns.len().max(next.columns.len()) > MOST_CELLS {
                return Err(too_large(MOST_CELLS, "cells"));
            }
            whole = self.pair(&whole, &next).join()?;
        }
        Ok(whole)
    }
}

/// A table whose dates could be either way round follows the others. If all are in doubt, the reader asks later.
fn settle_dates(tables: &mut [Records]) -> Result<()> {
    let shown: Vec<_> = tables.iter().filter_map(|table| table.order).collect();
    let agreed = shown.first().copied().filter(|first| shown.iter().all(|other| other == first));
    let has_dates = |table: &&Records| table.columns.iter().any(|column| column.holds == keys::Holds::Dates);
    if tables.iter().filter(has_dates).all(|table| table.doubt.is_some()) {
        return Ok(());
    }
    for table in tables {
        match (table.order.or(agreed), table.doubt.take()) {
            (Some(order), _) => table.settle_dates(order),
            (None, Some(doubt)) => return Err(within(&table.name, doubt)),
            (None, None) => {}
        }
    }
    Ok(())
}

/// A part's rows are not those of the joined table, so its place goes into the words of the refusal.
fn within(part: &str, mut error: Error) -> Error {
    let choices = std::mem::take(error.choices_mut().1);
    Error::new(format!("{part} cannot be joined as it is."), error.to_string()).offering(choices)
}
