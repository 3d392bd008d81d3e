//! Tables with only spaces between their cells, as they come off a PDF or a terminal.
//!
//! An empty cell leaves no trace in such text unless the columns line up, so a short row is marked and never filled.

use crate::grid::{Grid, LONGEST_CELL, LOST_CELLS, MOST_ROWS, too_large};
use cells::number::is_number;
use cells::pieces::{Piece, join, join_close, join_words, pieces};
use cells::words::is_note;
use kernels::order::Order;
use messages::error::Result;
use std::collections::BTreeMap;
use std::ops::Range;

struct Line<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
}

/// Whether some words are one header that the caller knows.
type IsHeader<'a> = &'a dyn Fn(&str) -> bool;

type Joiner = fn(&[Piece]) -> Vec<Piece>;

/// How the lines of data are cut, and which line names their cells.
struct Plan {
    joiner: Joiner,
    width: usize,
    header: Option<(usize, Vec<Piece>)>,
}

impl<'a> Line<'a> {
    fn is_data(&self) -> bool {
        let values = self.pieces.iter().filter(|piece| piece.value).count();
        let words = self.pieces.len() - values;
        values > 0 && 2 * values >= words && self.text.contains(char::is_alphanumeric) && !is_note(self.text.trim())
    }

    /// Mostly words, but still a row of data: it has a number and either fills the columns or ends in that number.
    fn has_long_label(&self, full: bool) -> bool {
        let numbered =
            |piece: &Piece| piece.value && self.text[piece.span.clone()].contains(|c: char| c.is_ascii_digit());
        let ends_in_number =
            self.pieces.len() <= 8 && self.pieces.last().is_some_and(numbered) && !self.text.trim_end().ends_with('.');
        !is_note(self.text.trim()) && (ends_in_number || (full && self.pieces.iter().any(numbered)))
    }

    fn cells(&self, pieces: &[Piece]) -> Vec<&'a str> {
        pieces.iter().map(|piece| self.text[piece.span.clone()].trim_matches('"')).collect()
    }

    /// Where a piece lies, in characters.
    fn place(&self, piece: &Piece) -> Range<usize> {
        if self.text.is_ascii() {
            return piece.span.clone();
        }
        self.text[..piece.span.start].chars().count()..self.text[..piece.span.end].chars().count()
    }

    /// The ways to cut a header, likeliest first.
    fn headings(&self, is_header: IsHeader) -> [Vec<Piece>; 4] {
        let known = |before: &Piece, piece: &Piece| {
            let both = &self.text[before.span.start..piece.span.end];
            is_header(both) || self.text[piece.span.clone()].starts_with('(')
        };
        let continues = |_: &Piece, piece: &Piece| !self.text[piece.span.clone()].starts_with(char::is_uppercase);
        [join_close(&self.pieces), self.pieces.clone(), join(&self.pieces, known), join(&self.pieces, continues)]
    }
}

/// Unless it is all one column, also gives the rows in which one wide gap is read as an empty cell.
pub fn grid(text: &str, is_header: IsHeader) -> Result<(Grid, Option<Vec<usize>>)> {
    if text.lines().count() > MOST_ROWS {
        return Err(too_large(MOST_ROWS, "rows"));
    }
    if let Some(row) = text.lines().position(|line| line.len() > LONGEST_CELL) {
        return Err(too_large(LONGEST_CELL, "bytes in a line with no tabs or commas").at_row(row + 1));
    }
    let lines: Vec<Line> = text.lines().map(|text| Line { text, pieces: pieces(text) }).collect();
    let plan = plan(is_header, &lines);
    let mut grid = Grid::default();
    if plan.width < 2 {
        lines.iter().try_for_each(|line| grid.push_row(&[line.text.trim().trim_matches('"')]))?;
        return Ok((grid, None));
    }
    let header_at = plan.header.as_ref().map(|(at, _)| *at);
    let below = &lines[header_at.map_or(0, |at| at + 1)..];
    let data: Vec<(&Line, Vec<Piece>)> =
        below.iter().filter(|line| line.is_data()).map(|line| (line, (plan.joiner)(&line.pieces))).collect();
    let columns = plan.header.as_ref().and_then(|(at, header)| aligned_columns(&lines[*at], header, &data));
    let evenly_spaced = data.iter().all(|(_, pieces)| pieces.len() != plan.width || wide_gaps(pieces).is_empty());
    let header = plan.header.as_ref().map(|(at, header)| lines[*at].cells(header)).unwrap_or_default();
    let mut placed = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let pieces = (plan.joiner)(&line.pieces);
        let mut cells = line.cells(&pieces);
        let repeats = |first: &&str| {
            line.text.trim_start().starts_with(first)
                && line.headings(is_header).iter().any(|cut| line.cells(cut) == header)
        };
        if header_at == Some(at) || header.first().filter(|first| !first.is_empty()).is_some_and(repeats) {
            cells.clone_from(&header);
        } else if header_at.is_some_and(|header_at| at < header_at) {
            cells = over_blocks(&line.cells(&join_close(&line.pieces)), &header).unwrap_or(vec![line.text]);
        } else if !line.is_data() && (header_at.is_none() || !line.has_long_label(pieces.len() == plan.width)) {
            cells = vec![line.text];
        } else if let (Some(columns), true) = (&columns, pieces.len() < plan.width) {
            let under =
                |column: &Range<usize>| pieces.iter().position(|piece| column.contains(&line.place(piece).start));
            cells = columns.iter().map(|column| under(column).map_or("", |index| cells[index])).collect();
        } else if let ([gap], true) = (&wide_gaps(&pieces)[..], evenly_spaced && pieces.len() + 1 == plan.width) {
            cells.insert(*gap, "");
            placed.push(at);
        } else if (2..plan.width).contains(&cells.len()) {
            cells.push(LOST_CELLS);
        }
        grid.push_row(&cells)?;
    }
    Ok((grid, Some(placed)))
}

fn plan(is_header: IsHeader, lines: &[Line]) -> Plan {
    let joiners: [Joiner; 3] = [<[Piece]>::to_vec, join_words, join_close];
    let mut headless = None;
    for widest in [true, false] {
        for joiner in joiners {
            let width_of = |line: &Line| if line.is_data() { joiner(&line.pieces).len() } else { 0 };
            let widths: Vec<usize> = lines.iter().map(width_of).collect();
            let mut tally = BTreeMap::new();
            widths.iter().filter(|width| **width > 0).for_each(|width| *tally.entry(*width).or_insert(0) += 1);
            let Some((&width, &count)) =
                tally.iter().max_by_key(|(width, count)| if widest { **width } else { **count })
            else {
                return Plan { joiner, width: 1, header: None };
            };
            let first = widths.iter().position(|own| *own == width).unwrap_or(0);
            let fits = |at: usize| {
                let cut = lines[at]
                    .headings(is_header)
                    .into_iter()
                    .find(|cut| cut.len() == width && lines[at].cells(cut).iter().all(|cell| is_heading(cell)));
                // R prints row numbers under an empty corner.
                let numbered = lines[at].text.starts_with(' ')
                    && lines[first].text.trim_start().starts_with("1 ")
                    && lines[at].pieces.len() + 1 == width;
                let cornered = || [&[Piece { span: 0..0, value: false }], &lines[at].pieces[..]].concat();
                cut.or_else(|| numbered.then(cornered)).filter(|_| !is_note(lines[at].text.trim())).map(|cut| (at, cut))
            };
            let header = (0..first).rev().find(|at| !lines[*at].is_data() && has_words(&lines[*at])).and_then(fits);
            // Two numbers with a space between them are one number only under a header that says so.
            let sound = |line: &Line| line.cells(&joiner(&line.pieces)).iter().all(|cell| !is_two_numbers(cell));
            if header.is_some() && lines[first..].iter().filter(|line| line.is_data()).all(sound) {
                return Plan { joiner, width, header };
            }
            if !widest && lines[first..].iter().all(sound) && headless.as_ref().is_none_or(|(most, _)| count > *most) {
                headless = Some((count, Plan { joiner, width, header: None }));
            }
        }
    }
    headless.map_or(Plan { joiner: join_words, width: 1, header: None }, |(_, plan)| plan)
}

/// A sentence cut into words leaves stray dashes and brackets.
fn is_heading(cell: &str) -> bool {
    cell.contains(|c: char| c.is_alphanumeric() || "%#".contains(c))
        && cell.matches('(').count() == cell.matches(')').count()
}

fn has_words(line: &Line) -> bool {
    line.text.contains(char::is_alphabetic)
}

fn is_two_numbers(cell: &str) -> bool {
    cell.contains(' ') && !is_number(cell) && pieces(cell).iter().filter(|piece| piece.value).count() > 1
}

/// The index of each piece that has more than one space before it.
fn wide_gaps(pieces: &[Piece]) -> Vec<usize> {
    (1..pieces.len()).filter(|at| pieces[*at].span.start > pieces[at - 1].span.end + 1).collect()
}

/// Each column's extent, when blank gutters run down between the columns from the header to the last row.
fn aligned_columns(line: &Line, header: &[Piece], data: &[(&Line, Vec<Piece>)]) -> Option<Vec<Range<usize>>> {
    if data.iter().all(|(_, pieces)| pieces.len() != header.len() || wide_gaps(pieces).is_empty()) {
        return None;
    }
    let mut places: Vec<Range<usize>> = header.iter().map(|piece| line.place(piece)).collect();
    places.extend(data.iter().flat_map(|(line, pieces)| pieces.iter().map(|piece| line.place(piece))));
    places.order_by_key(|place| place.start);
    let mut columns: Vec<Range<usize>> = Vec::new();
    for place in places {
        match columns.last_mut() {
            Some(column) if place.start <= column.end => column.end = column.end.max(place.end),
            _ => columns.push(place),
        }
    }
    let column_of = |line: &Line, piece: &Piece| columns.partition_point(|column| column.end < line.place(piece).start);
    let apart = |line: &Line, pieces: &[Piece]| {
        pieces.windows(2).all(|pair| column_of(line, &pair[0]) < column_of(line, &pair[1]))
    };
    let aligned =
        columns.len() == header.len() && apart(line, header) && data.iter().all(|(line, pieces)| apart(line, pieces));
    aligned.then_some(columns)
}

/// Sets "Week 3  Week 4" over the blocks of a header such as "Year Harvest Effort Harvest Effort".
fn over_blocks<'a>(groups: &[&'a str], header: &[&str]) -> Option<Vec<&'a str>> {
    let last = header.last()?;
    let period = header.iter().rev().skip(1).position(|name| name == last)? + 1;
    let lead = header.len().checked_sub(period * groups.len())?;
    if groups.len() < 2 || header.iter().filter(|name| *name == last).count() != groups.len() {
        return None;
    }
    let group =
        |column: usize| column.checked_sub(lead).filter(|at| at % period == 0).map_or("", |at| groups[at / period]);
    Some((0..header.len()).map(group).collect())
}
