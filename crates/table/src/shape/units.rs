//! A unit that is given apart from the headers: in a title, a note or a column of its own.

use super::header::Header;
use super::rows::Body;
use crate::prove::draft::Noted;
use cells::words::{letters, scale};
use formats::grid::Grid;

/// Titles and notes are looked for in so many rows at each end.
const REACH: usize = 40;

pub(crate) fn heads_units(header: &str) -> bool {
    matches!(letters(header).as_str(), "unit" | "units")
}

pub(crate) fn noted<'a>(grid: &'a Grid, header: &Header, body: &Body) -> Option<Noted<'a>> {
    let (first, last) = (*body.rows.first()?, *body.rows.last()?);
    let outside = (0..first.min(REACH)).chain((last + 1..grid.rows()).take(REACH));
    let notes = outside.filter(|row| !header.rows.contains(row)).flat_map(|row| grid.filled(row)).map(|(_, cell)| cell);
    // "3 million fish were taken" gives no unit.
    let is_unit = |note: &&str| {
        ["thousands", "millions", "000s", "000's", "x1000", "×10", "10^"]
            .iter()
            .any(|unit| note.to_lowercase().contains(unit))
    };
    let is_uniform = |at: &usize| body.rows.iter().all(|row| grid.cell(*row, *at) == grid.cell(first, *at));
    let columns = (0..header.parts.len()).filter(|at| heads_units(&header.parts[*at].join(" "))).filter(is_uniform);
    let mut all = notes.filter(is_unit).chain(columns.map(|at| grid.cell(first, at)));
    all.find_map(|words| Some(Noted { words, scale: scale(words) }).filter(|noted| noted.scale > 1.0))
}
