//! Finding the header among titles and notes, and joining its rows.

use crate::findings::{Findings, row_list};
use crate::names;
use crate::settings::Settings;
use crate::spec::TableSpec;
use cells::number::{is_missing, is_number, without_marks};
use cells::words::is_value;
use formats::grid::Grid;
use kernels::order::Order;

/// How many rows that are not blank are searched for the header.
const SEARCHED: usize = 100;
const MOST_ROWS: usize = 5;
const MOST_WORDS: usize = 30;

pub(crate) struct Header {
    /// Empty when the table has none.
    pub rows: Vec<usize>,
    /// The row where the data may begin.
    pub end: usize,
    /// For each column, its header's cells from the top down.
    pub parts: Vec<Vec<String>>,
}

pub(crate) fn find(spec: &TableSpec, grid: &Grid, settings: &Settings, findings: &mut Findings) -> Header {
    let usable = |row: &usize| !grid.is_blank(*row) && !settings.skip_rows.holds(*row);
    let top: Vec<usize> = (0..grid.rows()).filter(usable).take(SEARCHED).collect();
    let search = Search::new(spec, grid, &top);
    let rows: Vec<usize> = match &settings.header_rows {
        Some(given) => (0..grid.rows()).filter(|row| given.holds(*row)).take(2 * MOST_ROWS).collect(),
        None => search.anchor().map(|anchor| search.around(anchor)).unwrap_or_default(),
    };
    let end = rows.last().map_or(0, |last| last + 1);
    if rows.len() > 1 {
        findings.note(format!("The header is read from {}.", row_list(&rows)));
    }
    offer(&rows, &top, findings);
    findings.preview.header_rows = rows.iter().map(|row| row + 1).collect();
    Header { parts: join(grid, &rows), rows, end }
}

fn offer(rows: &[usize], top: &[usize], findings: &mut Findings) {
    let name = |first: usize, last: usize| {
        if first == last { format!("{}", first + 1) } else { format!("{}-{}", first + 1, last + 1) }
    };
    let chosen = rows.first().zip(rows.last()).map_or("none".into(), |(first, last)| name(*first, *last));
    let mut values: Vec<String> =
        top.iter().take(6).flat_map(|row| (0..3).map(move |more| name(*row, row + more))).collect();
    values.push("none".into());
    if !values.contains(&chosen) {
        values.push(chosen.clone());
    }
    let choices: Vec<(&str, &str)> = values.iter().map(|value| (value.as_str(), value.as_str())).collect();
    findings.offer("header_rows", "Header rows", &choices, Some(&chosen));
}

struct Search<'a> {
    spec: &'a TableSpec,
    grid: &'a Grid,
    top: &'a [usize],
    /// The cells filled in a usual row.
    usual: usize,
}

impl<'a> Search<'a> {
    fn new(spec: &'a TableSpec, grid: &'a Grid, top: &'a [usize]) -> Self {
        let valued = |row: &&usize| grid.filled(**row).any(|(_, cell)| is_value(cell));
        let mut counts: Vec<usize> = top.iter().filter(valued).map(|row| grid.filled(*row).count()).collect();
        if counts.is_empty() {
            counts.extend(top.iter().map(|row| grid.filled(*row).count()));
        }
        counts.order();
        Self { spec, grid, top, usual: counts.get(counts.len() / 2).copied().unwrap_or(0) }
    }

    fn cells(&self, row: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.grid.filled(row).map(|(_, cell)| cell)
    }

    fn score(&self, row: usize) -> usize {
        names::count_declared(self.spec, &mut self.cells(row))
    }

    /// Words, or a run of years, ages or other rising numbers after a word or an empty corner.
    fn is_wordy(&self, row: usize) -> bool {
        let opens = self.top[0] == row;
        if !opens && is_value(self.grid.cell(row, 0)) {
            return false;
        }
        let values: Vec<&str> = self.cells(row).filter(|cell| is_value(cell)).collect();
        if values.is_empty() {
            return self.cells(row).any(|cell| !is_missing(cell));
        }
        let all = |test: fn(&str) -> bool| values.iter().all(|cell| test(cell));
        let (years, dates) = (all(|cell| names::as_year(cell).is_some()), all(|cell| !is_number(cell)));
        let score = self.score(row);
        if is_value(self.grid.cell(row, 0)) {
            return years && score > 0 && values.len() > 2;
        }
        // A whole number is as likely a count as a code, unless it follows the name of a column.
        let is_code = |cell: &&str| {
            self.spec.is_headed_by(cell) && (cell.contains(['.', ',']) || (score > 0 && values.len() > 1))
        };
        let codes = values.iter().all(is_code);
        if values.len() == 1 {
            return score > 1 || (score == 1 && (codes || (years && opens && self.cells(row).count() == self.usual)));
        }
        let next = |pair: &[&str]| pair[0].parse::<u8>().is_ok_and(|one| pair[1].parse() == Ok(u16::from(one) + 1));
        let series = codes || dates || values.windows(2).all(next);
        let introduced = score > 0 || opens || self.grid.cell(row, 0).is_empty();
        score > 1 || (values.windows(2).all(|pair| pair[0] != pair[1]) && (years || (series && introduced)))
    }

    fn is_title(&self, row: usize) -> bool {
        let first = self.cells(row).next().unwrap_or_default();
        let count = self.cells(row).count();
        (names::is_note(first) && self.score(row) < 2) || (count == 1 && self.usual > 1)
    }

    /// The row that names most of the method's columns, or else the last row of words above the numbers.
    fn anchor(&self) -> Option<usize> {
        let is_data = |row: &usize| {
            !self.is_wordy(*row)
                && !self.is_title(*row)
                && self.cells(*row).count() >= self.usual
                && !self.grid.cell(*row, 0).ends_with(':')
        };
        let data: Vec<usize> = self.top.iter().copied().filter(is_data).collect();
        let candidates = self.top.iter().copied().filter(|row| self.is_wordy(*row) && !self.is_title(*row));
        // Lines such as "Station, 12" above a narrow table look like data, so a well-named header may follow a few.
        let in_reach =
            |row: &usize| data.partition_point(|data| data < row) <= if self.score(*row) > 1 { 8 } else { 0 };
        let best = candidates.clone().filter(in_reach).rev().max_by_key(|row| self.score(*row))?;
        if self.score(best) > 0 {
            return Some(best);
        }
        let mut wide = candidates.filter(|row| in_reach(row) && 2 * self.cells(*row).count() >= self.usual);
        if data.is_empty() { wide.next() } else { wide.rev().max_by_key(|row| self.cells(*row).count()) }
    }

    fn around(&self, anchor: usize) -> Vec<usize> {
        let mut rows = vec![anchor];
        while let Some(below) = rows.last().map(|last| last + 1).filter(|row| rows.len() < 3 && self.top.contains(row))
            && self.continues_down(below - 1, below)
        {
            rows.push(below);
        }
        // Text from a PDF often has a blank line between the rows of a header that spans blocks of columns.
        let gap = if self.repeats(anchor) { 2 } else { 1 };
        while let Some(&above) = self.top.iter().rfind(|row| **row < rows[0])
            && rows.len() < MOST_ROWS
            && rows[0] - above <= gap
            && self.continues_up(above, &rows)
        {
            rows.insert(0, above);
        }
        rows
    }

    fn repeats(&self, row: usize) -> bool {
        let mut cells: Vec<&str> = self.cells(row).collect();
        cells.order();
        cells.windows(2).any(|pair| pair[0] == pair[1])
    }

    fn fills_gap(&self, row: usize, other: usize) -> bool {
        self.grid.filled(row).any(|(column, _)| self.grid.cell(other, column).is_empty())
    }

    /// Words over columns of numbers, in a row that is clearly not a record with a bad cell.
    fn continues_down(&self, above: usize, row: usize) -> bool {
        let over_numbers = |(column, cell): (usize, &str)| {
            !is_missing(cell) && self.top.iter().any(|later| *later > row && is_value(self.grid.cell(*later, column)))
        };
        let first = self.grid.cell(row, 0);
        let units = self.cells(row).all(|cell| cell.starts_with(['(', '[']));
        let valued = self.cells(row).any(is_value);
        let joined = first.is_empty() || first == self.grid.cell(above, 0) || self.fills_gap(row, above);
        let spanning = self.fills_gap(row, above) && self.cells(row).filter(|cell| is_value(cell)).count() > 1;
        let named = self.score(row) > 0 || self.cells(row).any(|cell| names::uncertainty(cell).is_some());
        let all_words = named && self.grid.filled(row).all(over_numbers);
        self.is_wordy(row)
            && if valued {
                spanning && joined
            } else {
                (units || joined || all_words) && self.grid.filled(row).any(over_numbers)
            }
            && (units || !self.is_title(row) || first.is_empty())
            && !self.cells(row).eq(self.cells(above))
    }

    fn continues_up(&self, row: usize, rows: &[usize]) -> bool {
        let Some((column, first)) = self.grid.filled(row).next() else { return false };
        let left = rows.iter().filter_map(|row| self.grid.filled(*row).next()).map(|(column, _)| column).min();
        if names::is_note(first) || first.ends_with(':') || self.cells(row).any(|cell| cell.len() > 60) {
            return false;
        }
        if Some(column) > left {
            return true;
        }
        let score = |rows: &[usize]| {
            let headers: Vec<String> = join(self.grid, rows).iter().map(|parts| parts.join(" ")).collect();
            names::count_declared(self.spec, &mut headers.iter().map(String::as_str))
        };
        let spans = self.fills_gap(row, rows[0]) || self.repeats(rows[0]) || first == self.grid.cell(rows[0], column);
        self.cells(row).count() > 1
            && !self.cells(row).any(is_value)
            && (spans || score(&[&[row], rows].concat()) > score(rows))
    }
}

fn join(grid: &Grid, rows: &[usize]) -> Vec<Vec<String>> {
    let Some(&bottom) = rows.last() else { return vec![Vec::new(); grid.width()] };
    let parts = |column: usize| {
        let own = grid.cell(bottom, column);
        // In a tall header a gap is seldom a span, unless the names beneath repeat.
        let repeated =
            || names::uncertainty(own).is_none() && grid.filled(bottom).filter(|(_, cell)| *cell == own).count() > 1;
        let bare = || rows.iter().all(|row| *row == bottom || grid.cell(*row, column).is_empty());
        let spanned = !own.is_empty() && rows.len() > 1 && (rows.len() == 2 || (bare() && repeated()));
        let part = |row: &usize| {
            let reach = if spanned && *row != bottom { 0 } else { column };
            let from = (reach..=column).rev().find(|at| !grid.cell(*row, *at).is_empty())?;
            let alone = from < column && [grid.cell(*row, from), ""].contains(&grid.cell(bottom, from));
            (!alone).then(|| {
                without_marks(grid.cell(*row, from)).split_whitespace().take(MOST_WORDS).collect::<Vec<_>>().join(" ")
            })
        };
        let mut parts: Vec<String> = rows.iter().filter_map(part).filter(|part| !part.is_empty()).collect();
        parts.dedup();
        parts
    };
    (0..grid.width()).map(parts).collect()
}
