//! Telling the rows of data from totals, headings, repeated headers and notes.

use crate::findings::{Findings, row_list};
use crate::names;
use crate::settings::Settings;
use crate::shape::header::Header;
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::date::parse_date;
use cells::number::{DASHES, is_blank, is_missing, is_number, parse_number};
use cells::words::is_value;
use formats::grid::{Grid, LOST_CELLS, Origin};
use kernels::order::distinct;
use messages::error::Error;
use std::collections::BTreeSet;

/// Columns are judged to hold values or names by this many rows.
const SAMPLE_ROWS: usize = 200;

#[derive(Default)]
pub(crate) struct Body {
    pub rows: Vec<usize>,
    /// For each row of data, the rows of the outermost and innermost headings above it.
    pub headings: Vec<Option<(usize, usize)>>,
    /// The letters that start notes below the table.
    pub footnotes: Vec<char>,
    /// Those of `rows` that are called totals, but whose labels may be names.
    pub called_totals: Vec<usize>,
}

enum RowKind<'a> {
    Data,
    Heading,
    Summary(&'a str),
    CalledTotal,
    Other(&'static str),
}

struct Sorter<'a> {
    spec: &'a TableSpec,
    grid: &'a Grid,
    header: &'a Header,
    /// Whether each column mostly holds numbers or dates.
    valued: Vec<bool>,
    /// The first column in use.
    left: usize,
    wide: bool,
    first_valued: usize,
    last_valued: usize,
    /// What the first column holds in rows with other cells.
    labels: BTreeSet<&'a str>,
}

/// With `across`, rows are the method's columns, so one called "Total run" is kept.
pub(crate) fn sort(
    spec: &TableSpec,
    grid: &Grid,
    header: &Header,
    across: bool,
    settings: &Settings,
    findings: &mut Findings,
) -> Body {
    let sorter = Sorter::new(spec, grid, header);
    let (mut body, mut open, mut short) = (Body::default(), Vec::<usize>::new(), Vec::new());
    for row in (0..grid.rows()).filter(|row| !grid.is_blank(*row) && !header.rows.contains(row)) {
        let is_plain = row >= header.end && sorter.is_plain(row);
        let role = match row {
            _ if settings.skip_rows.holds(row) => RowKind::Other("asked"),
            _ if row < header.end => RowKind::Other("text above the header"),
            _ if is_plain || settings.keep_rows.holds(row) => RowKind::Data,
            _ => sorter.role(row, across),
        };
        match role {
            RowKind::Data => {
                if !is_plain && let Some(error) = sorter.misshapen(row) {
                    findings.problem(Some(row), None, error);
                    continue;
                }
                if grid.length(row) < header.rows.iter().map(|row| grid.length(*row)).min().unwrap_or(0)
                    && !header.parts[grid.length(row)].is_empty()
                {
                    short.push(row);
                }
                body.rows.push(row);
                body.headings.push(open.first().copied().zip(open.last().copied()));
            }
            RowKind::CalledTotal => {
                body.called_totals.push(row);
                body.rows.push(row);
                body.headings.push(open.first().copied().zip(open.last().copied()));
            }
            RowKind::Heading => {
                open.retain(|above| grid.indent(*above) < grid.indent(row));
                open.push(row);
                findings.leave_out(row, "a heading", None);
            }
            RowKind::Summary(label) => findings.leave_out(row, "a total or average", Some(label)),
            RowKind::Other(reason) => {
                if let [letter @ b'a'..=b'z', b' ', ..] = grid.cell(row, sorter.left).trim_start_matches('^').as_bytes()
                {
                    body.footnotes.push(char::from(*letter));
                }
                findings.leave_out(row, reason, None);
            }
        }
    }
    if !short.is_empty() {
        let (table, rows) = (spec.name, row_list(&short));
        findings.warnings.push(format!("Table \"{table}\" has fewer cells than its header in {rows}. The last columns are read as blank, so check that no cell is missing further left."));
    }
    body
}

impl<'a> Sorter<'a> {
    fn new(spec: &'a TableSpec, grid: &'a Grid, header: &'a Header) -> Self {
        let below = header.end..grid.rows();
        let has_value = |row: &usize| grid.filled(*row).any(|(_, cell)| is_value(cell));
        let sample: Vec<usize> = below.clone().filter(has_value).take(SAMPLE_ROWS).collect();
        let valued = |column: usize| {
            let cells = sample.iter().map(|row| grid.cell(*row, column)).filter(|cell| !is_missing(cell));
            2 * cells.clone().filter(|cell| is_value(cell)).count() > cells.count()
        };
        let used =
            distinct(header.rows.iter().chain(&sample).flat_map(|row| grid.filled(*row)).map(|(column, _)| column));
        let left = used.first().copied().unwrap_or(0);
        let valued: Vec<bool> = (0..grid.width()).map(valued).collect();
        let named = below.clone().filter(|row| !valued[left] && grid.filled(*row).nth(1).is_some());
        Self {
            labels: distinct(named.map(|row| grid.cell(row, left))),
            last_valued: below
                .rev()
                .find(|row| has_value(row) && !names::is_note(grid.cell(*row, left)))
                .unwrap_or(grid.rows()),
            first_valued: sample.first().copied().unwrap_or(0),
            wide: used.len() > 1,
            spec,
            grid,
            header,
            valued,
            left,
        }
    }

    /// A quick test that passes nearly every row of a long table, and only rows of data that are well shaped.
    fn is_plain(&self, row: usize) -> bool {
        let is_like = |top: &usize| {
            self.grid.length(*top) == self.grid.length(row) && self.grid.cell(*top, 0) != self.grid.cell(row, 0)
        };
        row != self.last_valued
            && !self.header.rows.is_empty()
            && self.header.rows.iter().all(is_like)
            && self.grid.is_ordinary(row)
            && (1..self.grid.length(row).min(3))
                .map(|column| self.grid.cell(row, column))
                .all(|cell| !cell.is_empty() && !names::is_summary(cell, false))
    }

    fn role(&self, row: usize, across: bool) -> RowKind<'a> {
        let cells = self.grid.filled(row);
        let Some((column, first)) = cells.clone().next() else { return RowKind::Data };
        let repeats = |other: &usize| {
            let mut theirs = self.grid.filled(*other);
            let same = |(_, own): (usize, &str)| theirs.next().is_some_and(|(_, cell)| cell.eq_ignore_ascii_case(own));
            cells.clone().all(same) && theirs.next().is_none()
        };
        if self.header.rows.iter().any(repeats) {
            return RowKind::Other("a repeated header");
        }
        let alone = cells.clone().nth(1).is_none();
        let values = || cells.clone().filter(|(_, cell)| is_value(cell)).count();
        if (names::is_note(first) && 2 * values() < cells.clone().count()) || (first.starts_with('#') && values() == 0)
        {
            return RowKind::Other("a note");
        }
        if first.len() > 2
            && self.wide
            && cells.clone().all(|(_, cell)| cell.chars().all(|c| DASHES.contains(&c) || "=_+ ".contains(c)))
        {
            return RowKind::Other("a ruled line");
        }
        if !across && row == self.last_valued && self.is_bare_total(row) {
            return RowKind::Summary("no label, but the sum of the rows above");
        }
        // A total that is the table's only row is its data.
        if let Some((column, label)) =
            self.summary_label(row).filter(|_| !across && self.first_valued != self.last_valued)
        {
            let is_open = !self.valued[column]
                && (names::may_be_a_name(label) || self.is_aside(column))
                && values() > 0
                && self.misshapen(row).is_none();
            if is_open && self.is_aside(column) && self.has_own_key(row) {
                return RowKind::Data;
            }
            return if is_open { RowKind::CalledTotal } else { RowKind::Summary(label) };
        }
        if self.wide && cells.clone().all(|(_, cell)| is_blank(cell)) {
            return RowKind::Other("holding no values");
        }
        if cells.clone().any(|(_, cell)| cell.bytes().all(|byte| byte.is_ascii_digit()))
            || values() > 0
            || (alone && (is_missing(first) || is_run_together(first)))
        {
            return RowKind::Data;
        }
        let after_gap = row > 0 && self.grid.is_blank(row - 1);
        let is_sentence = first.split(' ').count() > 2;
        if row > self.last_valued
            && ((self.valued[column] && is_sentence) || (after_gap && (is_sentence || self.wide && alone)))
        {
            return RowKind::Other("a note");
        }
        let is_record =
            self.labels.contains(first) || (!self.valued[column] && first.len() <= 3) || self.spec.named_rows;
        match alone && self.wide && column == self.left && !is_record {
            true if row > self.last_valued => RowKind::Other("a note"),
            true if self.last_valued < self.grid.rows() => RowKind::Heading,
            true if after_gap && is_sentence => RowKind::Other("a note"),
            _ => RowKind::Data,
        }
    }

    /// Whether the method has no use for the column, so that a word in it may be only a remark on the row.
    fn is_aside(&self, column: usize) -> bool {
        let header = self.header.parts[column].join(" ");
        !header.is_empty() && names::named(self.spec, &header).is_none()
    }

    /// Whether the row has a year or a date that the rows beside it do not share, as no total has.
    fn has_own_key(&self, row: usize) -> bool {
        let is_key = |(column, cell): (usize, &str)| {
            let kind = names::named(self.spec, &self.header.parts[column].join(" ")).map(|own| own.kind);
            let beside = [row.wrapping_sub(1), row + 1].into_iter().filter(|other| *other < self.grid.rows());
            (kind == Some(Kind::Year) && names::as_year(cell).is_some()
                || kind == Some(Kind::Date) && parse_date(cell).is_some())
                && beside.into_iter().all(|other| self.grid.cell(other, column) != cell)
        };
        self.grid.filled(row).any(is_key)
    }

    /// A row with nothing in the first column, where at least half of its numbers are the sums of their columns.
    fn is_bare_total(&self, row: usize) -> bool {
        let above = || (self.header.end..row).filter(|above| self.grid.filled(*above).any(|(_, cell)| !is_blank(cell)));
        let is_sum = |(column, cell): &(usize, &str)| {
            let terms: Vec<f64> = above()
                .filter_map(|above| parse_number(self.grid.cell(above, *column)))
                .filter(|term| *term > 0.0)
                .collect();
            terms.len() > 1
                && parse_number(cell).is_some_and(|total| (terms.iter().sum::<f64>() / total - 1.0).abs() < 1e-9)
        };
        self.grid.cell(row, self.left).is_empty()
            && above().all(|above| !self.grid.cell(above, self.left).is_empty())
            && 2 * self.grid.filled(row).filter(is_sum).count() >= self.grid.filled(row).count()
    }

    /// "Total" or the like, before the row's first number other than a year.
    fn summary_label(&self, row: usize) -> Option<(usize, &'a str)> {
        if !self.grid.filled(row).take(3).any(|(_, cell)| names::is_summary(cell, false)) {
            return None;
        }
        let leading =
            self.grid.filled(row).take(3).take_while(|(_, cell)| !is_number(cell) || names::as_year(cell).is_some());
        let mut labels = leading.enumerate().filter(|(_, (_, cell))| cell.contains(char::is_alphabetic));
        let sums_up = |(place, (column, cell)): &(usize, (usize, &str))| match self.valued[*column] {
            true => names::is_summary(cell, false),
            false => !self.spec.named_rows && (*place == 0 || !cell.contains(' ')) && names::is_summary(cell, true),
        };
        labels.find(sums_up).map(|(_, found)| found).filter(|_| self.last_valued < self.grid.rows())
    }

    /// Why the row's cells cannot be matched to the columns, if they cannot.
    fn misshapen(&self, row: usize) -> Option<Error> {
        let grid = self.grid;
        let width = self.header.rows.iter().map(|row| grid.length(*row)).max().unwrap_or(grid.width());
        let (mut first_lost, mut count, mut last) = (None, 0, (0, ""));
        for (column, cell) in grid.filled(row) {
            if cell == LOST_CELLS {
                first_lost.get_or_insert(column);
            } else {
                (count, last) = (count + 1, (column, cell));
            }
        }
        let named = self.header.parts.iter().rposition(|parts| !parts.is_empty()).map_or(width, |last| last + 1);
        if first_lost.is_some_and(|column| column < named) {
            return Some(Error::new(
                format!("The row has {count} values for {named} columns, so it is ambiguous which cells are empty."),
                format!(
                    "Insert empty cells until each value is under its header and clear {LOST_CELLS}, or write NA in each gap."
                ),
            ));
        }
        if self.wide && count == 1 && is_run_together(last.1) {
            return Some(Error::new("The row's numbers are all in one cell.", "Separate them as in the other rows."));
        }
        let split_number = |column: usize| {
            let [before, after] = [column - 1, column].map(|column| grid.cell(row, column));
            grid.origin == Origin::Commas
                && after.len() == 3
                && is_number(&format!("{before},{after}"))
                && !before.is_empty()
        };
        let longer_than_others = grid.length(row) > width
            && (self.header.end..grid.rows()).take(SAMPLE_ROWS).any(|other| grid.length(other) == width);
        let overflows = count > 0 && last.0 >= width;
        (overflows || (longer_than_others && (1..grid.length(row)).any(split_number))).then(|| {
            Error::new(
                format!("The row has {} cells, but the header has {width}.", grid.length(row)),
                "Remove the extra cell or give it a header. A number with a comma or a space in it may have been split: put it in quotes.",
            )
        })
    }
}

/// A row of data whose separators differ from the rest.
fn is_run_together(cell: &str) -> bool {
    let tokens = cell.split([' ', ',', ';', '|']).filter(|token| !token.is_empty());
    let numbers = tokens.clone().filter(|token| is_number(token)).count();
    numbers > 1 && 2 * numbers > tokens.count() && !is_value(cell)
}
