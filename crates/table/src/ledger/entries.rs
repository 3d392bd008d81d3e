//! Writing the ledger from a reading.

use super::entry::{Basis, Entry};
use crate::prove::draft::MOST_ROWS;
use crate::prove::rounds::Reviewed;
use crate::prove::sums::Numbers;
use crate::shape::frame::{Field, Frame};
use crate::spec::TableSpec;
use crate::usage::{Claim, Usage};
use cells::number::{self, Decimal, is_number};

/// One for each field that the user wrote, apart from `month`, which is a part of the date.
pub(crate) fn write(
    spec: &TableSpec,
    frame: &Frame,
    reviewed: &Reviewed,
    month: Option<usize>,
    decimal: Decimal,
) -> Vec<Entry> {
    let entry = |(at, field): (usize, &Field)| {
        let (header, used) = (field.header(), reviewed.uses[at].clone());
        let is_guess = used.as_ref().is_none_or(|used| used.claim >= Claim::Word);
        let basis = reviewed.bases[at].unwrap_or(if is_guess { Basis::Open } else { Basis::Known });
        let is_settled = reviewed.bases[at].is_some_and(|basis| basis != Basis::Open);
        Entry {
            header,
            key: reviewed.keys[at].clone(),
            used,
            basis,
            is_settled,
            is_numeric: field.mostly(is_number),
            numbers: None,
            row_sums: None,
        }
    };
    let fields =
        || frame.fields.iter().enumerate().filter(|(at, field)| field.position.is_some() && Some(*at) != month);
    let mut entries: Vec<Entry> = fields().map(entry).collect();
    // A tidy table has nothing to audit.
    if entries.iter().any(Entry::is_open) {
        for (entry, (_, field)) in entries.iter_mut().zip(fields()) {
            let is_error = entry.used.as_ref().is_some_and(|used| matches!(used.usage, Usage::Spread(_)));
            // Words may stand for most of a stream's counts.
            let has_numbers = 5 * field.sample().filter(|text| is_number(text)).count() > field.sample().count();
            let is_zero = || field.entries.iter().all(|cell| !cell.text.contains(|c| ('1'..='9').contains(&c)));
            let is_numbering = || entry.used.is_none() && field.is_serial();
            if has_numbers && !is_error && !is_zero() && !is_numbering() {
                let cells = field.entries.iter().take(MOST_ROWS).map(|cell| number::read(cell.text, decimal));
                entry.numbers = Some(Numbers::new(cells.map(|cell| Some(cell?.number)), spec.scale(&entry.header)));
                entry.row_sums =
                    entry.numbers.as_ref().filter(|_| field.columns.len() > 1).map(|own| row_sums(field, own));
            }
        }
    }
    entries
}

fn row_sums(field: &Field, own: &Numbers) -> Numbers {
    let cells: Vec<_> = field.entries.iter().zip(&own.values).collect();
    let rows = cells.chunk_by(|one, next| one.0.row == next.0.row);
    let sums = rows.flat_map(|row| vec![Some(row.iter().filter_map(|cell| *cell.1).sum()); row.len()]);
    Numbers { values: sums.collect(), rounding: own.rounding }
}
