//! Cells between tabs, commas, semicolons or pipes.
//!
//! The `csv` crate passes over blank lines, which would shift row numbers, and lets one stray quote swallow the rest
//! of the file, so the splitting is done here.

use crate::grid::{Grid, LONGEST_CELL, Origin};
use cells::number::is_number;
use cells::words::as_year;
use messages::error::Result;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// How Excel's comma and accounting styles write a zero.
const ACCOUNTING_ZERO: &str = " -   ";
const SAMPLE_LINES: usize = 300;
const LONGEST_SAMPLED: usize = 4_000;
/// Quotes further apart than this, with rows between them, are strays.
const LONGEST_OVER_ROWS: usize = 10_000;

/// The character between cells, which is a space when there is no other.
pub fn separator(text: &str) -> char {
    let lines: Vec<String> =
        records(text).filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).map(outside_quotes).collect();
    let commas =
        |rival: char| agreement(lines.iter().filter(|line| !line.contains(rival) || has_comma_beside_text(line)), ',');
    let tabbed = lines.iter().filter(|line| line.trim().contains('\t')).count();
    let untabbed = lines.iter().filter(|line| !line.trim().contains('\t') && !is_prose(line));
    if tabbed > 0 && [',', ';'].iter().all(|rival| 2 * tabbed >= agreement(untabbed.clone(), *rival)) {
        return '\t';
    }
    let wins = |rival: &char| {
        let count = agreement(lines.iter().filter(|line| !is_prose(line) || line.matches(*rival).count() > 1), *rival);
        count >= commas(*rival).max(lines.len().min(2)).max(lines.len() / 10)
    };
    ['|', ';'].into_iter().find(wins).unwrap_or(if commas_separate(&lines) { ',' } else { ' ' })
}

/// The lines, with those that a quoted cell runs over kept together.
fn records(mut text: &str) -> impl Iterator<Item = &str> {
    const EDGES: [char; 5] = [',', ';', '\t', '|', '\n'];
    let is_open = |line: &str| line.matches('"').count() % 2 == 1;
    std::iter::from_fn(move || {
        let mut lines = text.split_inclusive('\n');
        let first = lines.next()?;
        let mut end = first.len();
        let opens_cell = |(at, _)| at == 0 || first[..at].ends_with(EDGES);
        if is_open(first) && first.match_indices('"').any(opens_cell) {
            let mut reach = end;
            let last = lines.take(SAMPLE_LINES).inspect(|line| reach += line.len()).find(|line| is_open(line));
            let closes_cell =
                |last: &str| last.split('"').skip(1).any(|after| after.is_empty() || after.starts_with(EDGES));
            if last.is_some_and(closes_cell) {
                end = reach;
            }
        }
        let (record, rest) = text.split_at(end);
        text = rest;
        Some(record.strip_suffix('\n').unwrap_or(record))
    })
}

/// The line with each quoted stretch as one letter.
fn outside_quotes(line: &str) -> String {
    if line.matches('"').count() % 2 == 1 {
        return line.chars().take(LONGEST_SAMPLED).collect();
    }
    line.split('"')
        .step_by(2)
        .flat_map(|part| ['q'].into_iter().chain(part.chars()))
        .skip(1)
        .take(LONGEST_SAMPLED)
        .collect()
}

/// How many lines have the commonest number of this separator, leaving aside those with none.
fn agreement<'a>(lines: impl Iterator<Item = &'a String>, separator: char) -> usize {
    let mut tally = BTreeMap::new();
    for count in lines.map(|line| line.matches(separator).count()).filter(|count| *count > 0) {
        *tally.entry(count).or_insert(0) += 1;
    }
    tally.into_values().max().unwrap_or(0)
}

fn has_comma_beside_text(line: &str) -> bool {
    line.as_bytes()
        .windows(3)
        .any(|three| three[1] == b',' && !(three[0].is_ascii_digit() && three[2].is_ascii_digit()))
}

fn is_prose(line: &str) -> bool {
    let is_word = |token: &&str| token.trim_end_matches([',', '.', ';', ':']).chars().all(char::is_alphabetic);
    let words = line.split_whitespace().filter(is_word).count();
    words >= 4 && 2 * words > line.split_whitespace().count()
}

/// Commas also group thousands, and stand in titles and notes.
fn commas_separate(lines: &[String]) -> bool {
    let after_year = |token: &str| token.split_once(',').is_some_and(|(first, _)| as_year(first).is_some());
    let inside_number =
        |token: &str| is_number(token.trim_matches(['(', ')', '±'])) && !after_year(token) && !token.ends_with(',');
    let is_listed = |line: &&String| line.split(' ').any(|token| token.contains(',') && !inside_number(token));
    let with_digits = lines.iter().filter(|line| line.contains(|c: char| c.is_ascii_digit()) && !is_prose(line));
    let (listed, unclear): (Vec<&String>, Vec<&String>) = with_digits.partition(is_listed);
    let count = |line: &String| line.matches(',').count();
    let packed: Vec<&&String> = unclear.iter().filter(|line| !line.trim().contains(' ') && count(line) > 0).collect();
    let headed = |line: &&&String| lines.iter().filter(is_listed).any(|header| count(header) == count(line));
    let spaced = unclear.iter().filter(|line| line.split_whitespace().filter(|token| is_number(token)).count() > 1);
    if lines.iter().all(|line| count(line) == 0) {
        return false;
    }
    listed.len() >= unclear.len()
        || packed.first().is_some_and(headed)
        || (is_listed(&&lines[0]) && lines.iter().all(|line| count(line) == count(&lines[0])))
        || (!listed.is_empty() && spaced.count() == 0 && agreement(lines.iter().filter(is_listed), ',') > 1)
}

/// Also gives the rows with a quoted cell whose lines look like rows.
pub fn grid(text: &str, separator: char) -> Result<(Grid, Vec<usize>)> {
    let mut grid = Grid::default();
    grid.origin = match separator {
        ',' => Origin::Commas,
        ';' => Origin::Semicolons,
        _ => Origin::Other,
    };
    let (mut rest, mut swallowing) = (text, Vec::new());
    while !rest.is_empty() {
        if separator == '|' {
            let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
            if line.trim_start().starts_with(['|', '+']) || is_rule(line) {
                markdown_row(line, &mut grid)?;
                rest = after;
                continue;
            }
        }
        let above = grid.rows().checked_sub(1).map_or(0, |row| grid.length(row));
        for column in 0.. {
            let place = Place { separator, column, above };
            let in_quotes = if rest.starts_with(['"', ' ', '=']) { quoted(rest, &place) } else { None };
            let after = if let Some((cell, after)) = in_quotes {
                if place.spans_rows(cell, after) {
                    swallowing.push(grid.rows());
                }
                grid.push(&if cell.contains('"') { Cow::from(cell.replace("\"\"", "\"")) } else { cell.into() })?;
                after
            } else {
                let end = rest.bytes().position(|byte| byte == separator as u8 || byte == b'\n');
                let (cell, after) = rest.split_at(end.unwrap_or(rest.len()));
                grid.push(if cell == ACCOUNTING_ZERO { "0" } else { cell })?;
                after
            };
            rest = after.get(1..).unwrap_or_default();
            if after.as_bytes().first() != Some(&(separator as u8)) {
                break;
            }
        }
        grid.end_row()?;
    }
    Ok((grid, swallowing))
}

/// Whether the header lacks a cell over a first column that only numbers the rows.
pub fn has_row_names(grid: &Grid) -> bool {
    let (width, rows) = (grid.width(), || (1..grid.rows()).filter(|row| !grid.is_blank(*row)));
    let number = |row: usize| grid.cell(row, 0).parse::<u32>().ok();
    grid.rows() > 2
        && grid.length(0) + 1 == width
        && grid.filled(0).count() == width - 1
        && rows().all(|row| grid.length(row) == width && number(row).is_some())
        && rows().zip(rows().skip(1)).all(|(row, next)| number(row) < number(next))
        && rows().any(|row| !grid.cell(row, width - 1).is_empty())
        && rows().next().and_then(number) == Some(1)
}

/// Where a cell starts.
struct Place {
    separator: char,
    column: usize,
    /// The cells in the row above.
    above: usize,
}

impl Place {
    fn separators(&self, line: Option<&str>) -> usize {
        line.unwrap_or_default().matches(self.separator).count()
    }

    /// The cells that follow the closing quote on its line.
    fn following(&self, after: &str) -> usize {
        let line = &after.as_bytes()[..after.len().min(LONGEST_CELL)];
        let mut inside = false;
        let separates = |byte: &&u8| {
            inside ^= **byte == b'"';
            !inside && **byte == self.separator as u8
        };
        line.iter().take_while(|byte| **byte != b'\n').filter(separates).count()
    }

    /// Whether the first and last lines of a quoted cell would be whole rows if its quotes were text.
    fn ends_are_rows(&self, cell: &str, after: &str) -> bool {
        cell.contains('\n')
            && self.column + self.separators(cell.split('\n').next()) + 1 == self.above
            && self.separators(cell.rsplit('\n').next()) + self.following(after) + 1 == self.above
    }

    /// A whole row lies between them too.
    fn spans_rows(&self, cell: &str, after: &str) -> bool {
        self.above > 1 && self.ends_are_rows(cell, after) && self.separators(cell.split('\n').nth(1)) + 1 == self.above
    }

    /// Whether the quotes are ditto marks in different rows, and not the ends of one cell.
    fn are_dittos(&self, cell: &str, after: &str) -> bool {
        if self.above == 0 || !cell.starts_with([self.separator, '\n']) || !cell.contains('\n') {
            return false;
        }
        let misfits = self.column + self.following(after) + 1 != self.above;
        if cell.trim_end_matches(' ').ends_with([self.separator, '\n']) {
            let in_line = self.column > 0 && self.separators(cell.rsplit('\n').next()) == self.column;
            // Where both readings fit, rows of data would have digits.
            misfits || ((in_line || self.ends_are_rows(cell, after)) && cell.contains(|c: char| c.is_ascii_digit()))
        } else {
            misfits && self.ends_are_rows(cell, after)
        }
    }
}

/// The inside of a cell in quotes, and what follows it. A quote that does not close at the end of a cell is text.
fn quoted<'a>(text: &'a str, place: &Place) -> Option<(&'a str, &'a str)> {
    let inner = text.trim_start_matches(' ').trim_start_matches('=').strip_prefix('"')?;
    let mut end = 0;
    loop {
        end += inner[end..].find('"')?;
        if !inner[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let (cell, after) = (&inner[..end], inner[end + 1..].trim_start_matches(' '));
    let closes = after.is_empty() || after.starts_with([place.separator, '\n']);
    let stray = || place.are_dittos(cell, after) || (end > LONGEST_OVER_ROWS && place.spans_rows(cell, after));
    (closes && !stray()).then_some((cell, after))
}

fn is_rule(line: &str) -> bool {
    line.contains("--") && line.chars().all(|c| "-=:|+ ".contains(c))
}

fn markdown_row(line: &str, grid: &mut Grid) -> Result<()> {
    let line = line.trim();
    let inner = line.strip_prefix('|').map_or(line, |inner| inner.strip_suffix('|').unwrap_or(inner));
    for cell in inner.replace("\\|", "\u{1}").split('|').filter(|_| !is_rule(line)) {
        let cell = cell.trim().replace('\u{1}', "|");
        let unstyled = ["**", "__", "`"].iter().find_map(|style| cell.strip_prefix(style)?.strip_suffix(style));
        grid.push(unstyled.unwrap_or(&cell))?;
    }
    grid.end_row()
}
