//! Cells between tabs, commas, semicolons or pipes.
//!
//! The `csv` crate passes over blank lines, which would shift row numbers, and lets one stray quote swallow the rest
//! of the file, so the splitting is done here.

use crate::error::Result;
use crate::table::grid::{Grid, Origin};
use crate::table::names::as_year;
use crate::table::number::is_number;
use std::borrow::Cow;
use std::collections::BTreeMap;

const SAMPLE_LINES: usize = 300;
const LONGEST_QUOTED: usize = 10_000;

/// The character between cells, which is a space when there is no other.
pub(super) fn separator(text: &str) -> char {
    let lines: Vec<String> =
        text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).map(outside_quotes).collect();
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

/// The line with each quoted stretch as one letter.
fn outside_quotes(line: &str) -> String {
    let line = &line[..line.char_indices().nth(4_000).map_or(line.len(), |(at, _)| at)];
    if line.matches('"').count() % 2 == 1 {
        line.into()
    } else {
        line.split('"').step_by(2).collect::<Vec<_>>().join("q")
    }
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

pub(super) fn grid(text: &str, separator: char) -> Result<Grid> {
    let mut grid = Grid::default();
    grid.origin = match separator {
        ',' => Origin::Commas,
        ';' => Origin::Semicolons,
        _ => Origin::Other,
    };
    let mut rest = text;
    while !rest.is_empty() {
        if separator == '|' {
            let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
            if line.trim_start().starts_with(['|', '+']) || is_rule(line) {
                markdown_row(line, &mut grid)?;
                rest = after;
                continue;
            }
        }
        loop {
            let (cell, after) = quoted(rest, separator).unwrap_or_else(|| {
                let (cell, after) = rest.split_at(rest.find([separator, '\n']).unwrap_or(rest.len()));
                (cell.into(), after)
            });
            grid.push(&cell)?;
            rest = after.get(1..).unwrap_or_default();
            if !after.starts_with(separator) {
                break;
            }
        }
        grid.end_row()?;
    }
    Ok(grid)
}

/// A cell in quotes and what follows it. A quote that does not close at the end of a cell is ordinary text.
fn quoted(text: &str, separator: char) -> Option<(Cow<'_, str>, &str)> {
    let inner = text.trim_start_matches(' ').trim_start_matches('=').strip_prefix('"')?;
    let mut end = 0;
    loop {
        end += inner.bytes().skip(end).take(LONGEST_QUOTED.checked_sub(end)?).position(|byte| byte == b'"')?;
        if !inner[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let (cell, after) = (&inner[..end], inner[end + 1..].trim_start_matches(' '));
    // Two ditto marks, one above the other, are not the ends of one cell.
    let dittos = cell.starts_with([separator, '\n']) && cell.contains('\n');
    let cell = if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() };
    (!dittos && (after.is_empty() || after.starts_with([separator, '\n']))).then_some((cell, after))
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
