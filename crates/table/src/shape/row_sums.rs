//! Comparing each row of a table with the sums of other rows.

use crate::names;
use crate::prove::sums::{Numbers, adds_up, telling_digits};
use crate::shape::frame::{Field, Frame};
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::number::{self, Decimal, is_number};
use kernels::order::divide;

/// In a larger table only a grand total is looked for.
pub(crate) const MOST_CELLS: usize = 100_000;

pub(crate) const MOST_KEYS: usize = 4;

/// How a row compares with the sums of some others.
#[derive(Clone, Copy, Default)]
pub(crate) struct Match {
    pub columns: usize,
    pub misses: usize,
    pub digits: usize,
}

/// The sums of some rows, with the number of terms in each that are not zero.
#[derive(Clone)]
pub(crate) struct Sums(pub Vec<(f64, usize)>);

pub(crate) struct Finder<'a> {
    pub spec: &'a TableSpec,
    pub frame: &'a Frame<'a>,
    /// The columns that could be added up, and the fields that name the rows.
    pub amounts: Vec<Numbers>,
    pub keys: Vec<&'a Field<'a>>,
    /// The records that may be the terms of a sum.
    pub is_term: Vec<bool>,
}

pub(crate) fn declared_kind(spec: &TableSpec, field: &Field) -> Option<Kind> {
    names::declared(spec, &field.header()).map(|(column, _)| column.kind)
}

impl<'a> Finder<'a> {
    pub fn new(spec: &'a TableSpec, frame: &'a Frame<'a>, called: &[usize], decimal: Decimal) -> Option<Self> {
        let (mut amounts, mut keys) = (Vec::new(), Vec::new());
        for (at, field) in frame.fields.iter().enumerate().filter(|(_, field)| field.sample().next().is_some()) {
            let (header, kind) = (field.header(), declared_kind(spec, field));
            let is_yearly = kind.is_none() && at < 2 && field.mostly(|text| names::as_year(text).is_some());
            let is_rate = names::uncertainty(&header).is_some()
                || names::scale(&header) == 0.01
                || field.mostly(|text| text.starts_with("0.") || text.contains('%'));
            if is_yearly || matches!(kind, Some(Kind::Text | Kind::Year | Kind::Date)) || !field.mostly(is_number) {
                keys.push(field);
            } else if !is_rate && kind.is_none_or(Kind::is_additive) {
                amounts.push(field);
            }
        }
        let read = |text: &str| number::read(text, decimal).map(|cell| cell.number);
        let towers = |field: &&Field| {
            let value = |text: &str| read(text).map_or(0.0, |number| number.value);
            let usual: f64 = field.sample().skip(1).map(value).sum();
            [0, frame.rows.len() - 1].iter().any(|record| value(field.entries[*record].text) > usual)
        };
        let is_large = frame.rows.len() * (amounts.len() + keys.len()) > MOST_CELLS;
        let is_crossed = keys.iter().any(|field: &&Field| {
            names::declared(spec, &field.header()).is_some_and(|(column, _)| Some(column.name) == spec.crossed_by)
                && field.sample().any(|text| Some(text) != field.sample().next())
        });
        if called.is_empty()
            && (spec.named_rows || is_crossed || frame.rows.len() < 3 || (is_large && !amounts.iter().any(towers)))
        {
            return None;
        }
        let amounts =
            amounts.iter().map(|field| Numbers::new(field.entries.iter().map(|entry| read(entry.text)), 1.0)).collect();
        let is_term = frame.rows.iter().map(|row| called.binary_search(row).is_err()).collect();
        Some(Self { spec, frame, amounts, keys, is_term })
    }

    pub fn nothing(&self) -> Sums {
        Sums(vec![(0.0, 0); self.amounts.len()])
    }

    pub fn add(&self, sums: &mut Sums, record: usize) {
        for ((sum, terms), column) in sums.0.iter_mut().zip(&self.amounts) {
            let value = column.values[record].unwrap_or(0.0);
            (*sum, *terms) = (*sum + value, *terms + usize::from(value != 0.0));
        }
    }

    /// With `within`, the record is itself among the sums. A sum has at least `fewest` terms.
    pub fn compare(&self, record: usize, sums: &Sums, within: bool, fewest: usize) -> Option<Match> {
        let mut found = Match::default();
        for (&(sum, terms), column) in sums.0.iter().zip(&self.amounts) {
            let Some(value) = column.values[record].filter(|value| *value != 0.0 || sum != 0.0) else { continue };
            let (sum, terms) = if within { (sum - value, terms - usize::from(value != 0.0)) } else { (sum, terms) };
            if adds_up(value, sum, terms, column.rounding) {
                found.columns += 1;
                found.digits += if terms >= fewest { telling_digits(value) } else { 0 };
            } else {
                found.misses += 1;
            }
        }
        (found.digits > 0 && found.columns >= found.misses).then_some(found)
    }

    /// Each record's best match: with the rest of the table, of its group, or with the rows since the last sum.
    pub fn matches(&self) -> Vec<Option<Match>> {
        let terms = || (0..self.is_term.len()).filter(|record| self.is_term[*record]);
        let mut best: Vec<Option<Match>> = vec![None; self.is_term.len()];
        let mut consider = |record: usize, found: Option<Match>| {
            let rank = |found: Option<Match>| found.map(|found| (found.misses == 0, found.digits));
            if rank(found) > rank(best[record]) {
                best[record] = found;
            }
        };
        let is_large = self.is_term.len() * (self.amounts.len() + self.keys.len()) > MOST_CELLS;
        let keys = if is_large { 0 } else { self.keys.len().min(MOST_KEYS) };
        // No key, one key, or all but one.
        for mask in (0..1_usize << keys).filter(|mask| mask.count_ones() <= 1 || mask.count_ones() as usize + 1 == keys)
        {
            let (mut groups, mut count) = (vec![0; self.is_term.len()], 1);
            for at in (0..keys).filter(|at| mask >> at & 1 == 1) {
                count = divide(&mut groups, &|record| self.keys[at].entries[record].text);
            }
            let mut sums = vec![self.nothing(); count];
            terms().for_each(|record| self.add(&mut sums[groups[record]], record));
            terms().for_each(|record| consider(record, self.compare(record, &sums[groups[record]], true, 2)));
        }
        let mut running = self.nothing();
        for record in terms().filter(|_| !is_large) {
            let found = self.compare(record, &running, false, 2);
            consider(record, found);
            if found.is_some() { running = self.nothing() } else { self.add(&mut running, record) }
        }
        best
    }
}
